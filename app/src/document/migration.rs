//! Slides of format version 1, rewritten so that each row means what it meant then.

use acnode_compute::{Formula, Values};

use super::Slide;

/// The text that now says what `formula` said in version 1, if its own no longer does.
fn rewritten(text: &str, formula: &Formula) -> Option<String> {
    let none = Values::new();
    let candidate = if formula.running_name().is_some() {
        format!("closure {text}")
    } else if formula.is_polar(&none) || formula.require_curve(&none).is_err() {
        // Any two letters were axes.
        let [horizontal, vertical] = formula.axes(&none);
        format!("({horizontal}, {vertical}) -> {text}")
    } else {
        return None;
    };
    // What was refused then had no meaning to keep.
    let read: Formula = candidate.parse().ok()?;
    (!read.is_more_than_rational()).then_some(candidate)
}

pub fn from_version_1(slide: &mut Slide) {
    for curve in &mut slide.curves {
        // These were letters like any other, and never a constant or a function.
        let plain = curve.equation.parse::<Formula>();
        for name in plain.iter().flat_map(Formula::names).filter(|name| ["τ", "γ", "Γ"].contains(name)) {
            let is_parameter = plain.as_ref().is_ok_and(|formula| formula.parameters(&Values::new()).contains(&name));
            if is_parameter && !slide.parameters.contains_key(name) {
                slide.parameters.insert(name.into(), Default::default());
            }
        }
        let values =
            Values::from_iter(slide.parameters.iter().map(|(name, parameter)| (name.clone(), parameter.value.clone())));
        let Ok(formula) = Formula::with_values(&curve.equation, &values) else { continue };
        // The z of a form in x, y and z was a slider like any other.
        if let Some(z) = formula.chart(&values) {
            slide.parameters.entry(z.into()).or_default();
        }
        if let Some(text) = rewritten(&curve.equation, &formula) {
            curve.equation = text;
        }
    }
}
