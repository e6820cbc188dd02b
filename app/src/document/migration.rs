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
    let values = slide.values();
    for curve in &mut slide.curves {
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
