//! `acnode intersect`, `acnode resultant` and `acnode roots`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use acnode_compute::{Context, Formula, Real, Values};
use serde_json::json;

use super::arguments::{Common, Source, equation};
use super::report::{backend, table, to_json};
use crate::error::{Error, Quote, Result};
use crate::notation::count;

#[derive(clap::Args)]
pub struct Resultant {
    /// The first polynomial
    #[arg(allow_hyphen_values = true, value_parser = equation, requires = "second", required_unless_present = "file")]
    first: Option<String>,
    /// The second polynomial
    #[arg(allow_hyphen_values = true, value_parser = equation)]
    second: Option<String>,
    /// Read the two polynomials, one a line, from a file, or from standard input for -
    #[arg(long, value_name = "F", conflicts_with = "first")]
    file: Option<PathBuf>,
    /// The variable to eliminate
    #[arg(long, value_name = "NAME", default_value = "x")]
    var: String,
}

fn parse_both(texts: [&String; 2], common: &Common) -> Result<[Formula; 2]> {
    let (first, second) = rayon::join(|| common.formula(texts[0]), || common.formula(texts[1]));
    Ok([first?, second?])
}

/// The names that have no value, in alphabetical order.
fn unknowns<'a>(formulas: &'a [Formula], values: &Values) -> BTreeSet<&'a str> {
    let of_formula = |formula: &'a Formula| {
        let known = formula.values_of_names(values);
        formula.names().into_iter().filter(move |name| !known.contains_key(*name))
    };
    formulas.iter().flat_map(of_formula).collect()
}

pub fn intersect(texts: [&String; 2], common: &Common, context: &Context) -> Result<String> {
    let formulas = parse_both(texts, common)?;
    let values = common.values(&formulas);
    // Both curves are read on the axes of the one that names more.
    let [first, second] = formulas.each_ref().map(|formula| formula.plane_axes(&values));
    let names_more = unknowns(&formulas[1..], &values).len() > unknowns(&formulas[..1], &values).len();
    let axes = if names_more { second } else { first };
    let [first, second] = [0, 1].map(|i| formulas[i].operand(axes, &values, context).quoting(texts[i]));
    let found = first?.meet(&second?, context)?;
    let (shared, number) = (found.common.map(|factor| factor.to_string()), count(found.points.len(), "point"));
    let heading = match &shared {
        Some(factor) => format!("The curves share the factor {factor}, and meet in {number} apart from it"),
        None => format!("The curves meet in {number}"),
    };
    report_points(&found.points, &axes, heading, json!({"common": shared}), common, context)
}

/// A table under `heading`, or `fields` with the points added.
pub fn report_points(
    points: &[acnode_compute::Point],
    axes: &[&str],
    heading: String,
    mut fields: serde_json::Value,
    common: &Common,
    context: &Context,
) -> Result<String> {
    let coordinates: Vec<&Real> = points.iter().flat_map(|point| [&point.x, &point.y]).collect();
    let decimals = Real::decimals(&coordinates, common.digits(), context)?;
    if common.json {
        fields["points"] = decimals.chunks(2).map(|pair| json!({"x": pair[0], "y": pair[1]})).collect();
        return to_json(&fields);
    }
    Ok(if points.is_empty() {
        heading
    } else {
        format!("{heading}\n{}", table(axes, decimals.chunks(2).map(<[String]>::to_vec)))
    })
}

pub fn resultant(arguments: &Resultant, common: &Common, context: &Context) -> Result<String> {
    let texts: Vec<String> = match &arguments.file {
        Some(path) => crate::files::read_text(path)?
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(String::from)
            .collect(),
        None => arguments.first.iter().chain(&arguments.second).cloned().collect(),
    };
    let [first, second] = &texts[..] else {
        return Err(Error::Input(format!(
            "a resultant needs two polynomials, one a line, and the file has {}",
            count(texts.len(), "line")
        )));
    };
    let formulas = parse_both([first, second], common)?;
    let values = common.values(&formulas);
    let mut others = unknowns(&formulas, &values);
    if !others.remove(arguments.var.as_str()) && others.len() > 1 {
        return Err(Error::Input(format!(
            "{:.64} occurs in neither polynomial\nhint: name the variable to eliminate with --var",
            arguments.var
        )));
    }
    let variables: Vec<&str> = [arguments.var.as_str()].into_iter().chain(others).collect();
    let result = if variables.len() > 2 {
        let [a, b] = [0, 1].map(|i| formulas[i].multivariate(&variables, &values, context).quoting(&texts[i]));
        a?.resultant(&b?, &arguments.var, context)?.to_string()
    } else {
        let read = |i: usize| formulas[i].polynomial(&variables, &values, context).quoting(&texts[i]);
        let (a, b) = rayon::join(|| read(0), || read(1));
        a?.resultant(&b?, &arguments.var, context)?.to_string()
    };
    if common.json { to_json(&json!({"resultant": result, "backend": backend(context)})) } else { Ok(result) }
}

pub fn roots(source: &Source, common: &Common, context: &Context) -> Result<String> {
    let text = source.equation_text()?;
    let formula = [common.formula(&text)?];
    let values = common.values(&formula);
    let variables: Vec<&str> = unknowns(&formula, &values).into_iter().collect();
    if variables.len() > 1 {
        return Err(Error::Input(format!(
            "roots need one variable, and here are {:.200}\nhint: give the others values with --set",
            variables.join(", ")
        )));
    }
    let roots = Real::roots_of(&formula[0].polynomial(&variables, &values, context).quoting(&text)?, context)?;
    let decimals = Real::decimals(&roots.iter().map(|root| &root.0).collect::<Vec<_>>(), common.digits(), context)?;
    let rows = decimals.into_iter().zip(roots.iter().map(|root| root.1));
    if common.json {
        return to_json(
            &json!({"roots": rows.map(|(value, multiplicity)| json!({"value": value, "multiplicity": multiplicity})).collect::<Vec<_>>()}),
        );
    }
    let heading = count(roots.len(), "real root");
    Ok(if roots.is_empty() {
        heading
    } else {
        format!(
            "{heading}\n{}",
            table(&["value", "multiplicity"], rows.map(|(value, times)| vec![value, times.to_string()]))
        )
    })
}

pub fn factor(source: &Source, common: &Common, context: &Context) -> Result<String> {
    let text = source.equation_text()?;
    let formula = [common.formula(&text)?];
    let values = common.values(&formula);
    let variables: Vec<&str> = unknowns(&formula, &values).into_iter().collect();
    let factored = formula[0].polynomial(&variables, &values, context).quoting(&text)?.factored(context)?;
    let (constant, parts) = factored.parts();
    let factors: Vec<_> =
        parts.iter().map(|(factor, times)| json!({"polynomial": factor.to_string(), "multiplicity": times})).collect();
    match &parts[..] {
        _ if common.json => to_json(&json!({"constant": constant.to_string(), "factors": factors})),
        [(factor, 1)] if constant != 1 => Ok(format!("{constant}*({factor})")),
        _ => Ok(format!("{factored:#}")),
    }
}
