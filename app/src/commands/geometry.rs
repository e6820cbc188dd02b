//! `acnode geometry`.

use acnode_compute::{Asymptote, Context, Formula, Geometry, Oval, Point, Real, Values};
use serde_json::{Value, json};

use super::arguments::{Common, Source};
use super::report::to_json;
use crate::derived::summary;
use crate::error::{Quote, Result};

fn nests(ovals: &[Oval]) -> Value {
    ovals.iter().map(|oval| nests(&oval.0)).collect()
}

fn of_formula(formula: &Formula, values: &Values, context: &Context) -> acnode_compute::Result<Geometry> {
    formula.require_curve(values)?;
    Geometry::new(&formula.curve(values, context)?.polynomial, context)
}

pub fn geometry(source: &Source, common: &Common, context: &Context) -> Result<String> {
    let text = source.equation_text()?;
    let formula = [common.formula(&text)?];
    let found = of_formula(&formula[0], &common.values(&formula), context).quoting(&text)?;
    if !common.json {
        let lines = summary(&found, common.digits()).into_iter().map(|(heading, text)| format!("{heading}: {text}"));
        return Ok(lines.collect::<Vec<_>>().join("\n"));
    }
    let number = |value: &Real| value.to_decimal(common.digits());
    let direction = |Point { x, y }: &Point| json!({"x": number(x), "y": number(y)});
    let line =
        |line: &Asymptote| json!({"slope": line.slope.as_ref().map(number), "intercept": number(&line.intercept)});
    to_json(&json!({
        "degree": found.degree,
        "genus": found.genus,
        "points_at_infinity": found.infinity.points.iter().map(direction).collect::<Value>(),
        "asymptotes": found.infinity.asymptotes.iter().map(line).collect::<Value>(),
        "ovals": found.ovals.as_ref().map(|ovals| nests(&ovals.outermost)),
        "one_sided": found.ovals.as_ref().map(|ovals| ovals.one_sided),
        "scheme": found.ovals.as_ref().map(ToString::to_string),
    }))
}
