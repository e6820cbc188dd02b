//! The commands that ask about what is derived from a curve: `family`, `envelope`, `dual`, `offset`, `implicit` and `inflections`.

use acnode_compute::{Context, Formula, Values};
use rug::Rational;
use serde_json::json;

use super::algebra::report_points;
use super::arguments::{Common, Source, number};
use super::report::{table, to_json};
use crate::derived::{Derived, describe, places};
use crate::error::{Quote, Result};
use crate::notation::count;

#[derive(clap::Args)]
pub struct Family {
    #[command(flatten)]
    pub source: Source,
    /// The name of the parameter
    #[arg(long, value_name = "NAME", default_value = "a")]
    pub parameter: String,
}

#[derive(clap::Args)]
pub struct Offset {
    #[command(flatten)]
    pub source: Source,
    /// The distance, as an exact number
    #[arg(long, value_name = "D", value_parser = number, allow_hyphen_values = true)]
    pub distance: Rational,
}

/// Reads the equation, and quotes it in any error of `work`.
fn with_formula<T>(
    source: &Source,
    common: &Common,
    work: impl FnOnce(&Formula, &Values) -> acnode_compute::Result<T>,
) -> Result<T> {
    let text = source.equation_text()?;
    let formula = [common.formula(&text)?];
    work(&formula[0], &common.values(&formula)).quoting(&text)
}

pub fn family(Family { source, parameter }: &Family, common: &Common, context: &Context) -> Result<String> {
    let events = with_formula(source, common, |formula, values| formula.family(parameter, values, context))?;
    let values: Vec<String> = events.iter().map(|event| event.value.to_decimal(common.digits())).collect();
    let of_kind = |certain: bool| {
        events
            .iter()
            .zip(&values)
            .filter(|(event, _)| event.certain == certain)
            .map(|(_, value)| value)
            .collect::<Vec<_>>()
    };
    if common.json {
        let event = |(event, value): (&acnode_compute::Event, _)| json!({"value": value, "certain": event.certain, "singular_points": places(event), "at_infinity": event.at_infinity});
        return to_json(
            &json!({"values": of_kind(true), "candidates": of_kind(false), "events": events.iter().zip(&values).map(event).collect::<Vec<_>>()}),
        );
    }
    let heading = format!("The shape changes at {} of {parameter}", count(of_kind(true).len(), "value"));
    let rows = events.iter().zip(&values).map(|(event, value)| vec![value.clone(), describe(event)]);
    Ok(if events.is_empty() { heading } else { format!("{heading}\n{}", table(&[parameter, "what happens"], rows)) })
}

pub fn derived(source: &Source, derived: Derived, common: &Common, context: &Context) -> Result<String> {
    let derive = |formula: &Formula, values: &Values| {
        formula.require_curve(values)?;
        derived.of(formula, values, context)
    };
    let curve = with_formula(source, common, derive)?.to_string();
    if common.json {
        to_json(&json!({"polynomial": curve, "note": derived.note()}))
    } else {
        Ok(format!("{curve} = 0\n# {}", derived.note()))
    }
}

pub fn inflections(source: &Source, common: &Common, context: &Context) -> Result<String> {
    let find = |formula: &Formula, values: &Values| {
        Ok((formula.inflection_points(values, context)?, formula.plane_axes(values).map(str::to_owned)))
    };
    let (points, axes) = with_formula(source, common, find)?;
    report_points(
        &points,
        &axes.each_ref().map(String::as_str),
        count(points.len(), "inflection point"),
        json!({}),
        common,
        context,
    )
}
