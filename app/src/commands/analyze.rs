//! `acnode analyze`.

use acnode_compute::{Context, Enclosure, Equation, Formula, Real, Set, Singularity, Values};
use serde::Serialize;
use serde_json::json;

use super::arguments::{Common, Source};
use super::report::{backend, table, to_json};
use crate::error::{Error, Quote, Result};
use crate::mark::Mark;
use crate::notation::count;
use crate::numbers::abridged;
use crate::plot::Plot;

#[derive(clap::Args)]
pub struct Analyze {
    #[command(flatten)]
    pub source: Source,
    /// Describe each singular point: its name, multiplicity, Milnor number, tangents and minimal polynomials
    #[arg(long)]
    details: bool,
}

#[derive(Serialize)]
struct Point {
    x: String,
    y: String,
}

#[derive(Serialize)]
struct CriticalPoint {
    x: String,
    y: String,
    singular: bool,
    below: usize,
    above: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    details: Option<serde_json::Value>,
}

#[derive(Serialize)]
struct Stripe {
    from: Option<String>,
    to: Option<String>,
    starting_points: Vec<Point>,
}

/// The critical points and stripes of a curve, or of the border of a set.
#[derive(Serialize)]
struct Shape {
    horizontal_lines: Vec<String>,
    critical_points: Vec<CriticalPoint>,
    stripes: Vec<Stripe>,
    components: usize,
}

#[derive(Serialize)]
struct Counts {
    /// -1 for the empty set.
    dimension: i64,
    components: usize,
    isolated_points: usize,
}

#[derive(Serialize)]
struct Report {
    equation: String,
    denominator: Option<String>,
    #[serde(flatten)]
    shape: Shape,
    set: Counts,
    backend: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    eigenvalue_meetings: Vec<Meeting>,
}

impl Shape {
    fn new(
        points: &[acnode_compute::CriticalPoint],
        stripes: &[acnode_compute::Stripe],
        components: usize,
        digits: usize,
        context: &Context,
    ) -> Result<Self> {
        // Each height is printed once, and before the points that are lifted from it.
        let borders: Vec<&Real> = stripes.iter().filter_map(|stripe| stripe.to.as_ref()).collect();
        let borders = Real::decimals(&borders, digits, context)?;
        acnode_compute::Stripe::find_starting_points(stripes, context)?;
        let starts = stripes.iter().flat_map(|stripe| {
            stripe
                .starting_points
                .first()
                .map(|start| &start.y)
                .into_iter()
                .chain(stripe.starting_points.iter().map(|start| &start.x))
        });
        let others: Vec<&Real> = points.iter().map(|point| &point.x).chain(starts).collect();
        let mut others = Real::decimals(&others, digits, context)?.into_iter();
        let mut next = || others.next().unwrap_or_default();
        let critical_points = points
            .iter()
            .map(|p| CriticalPoint {
                x: next(),
                y: borders[p.border].clone(),
                singular: p.singular,
                below: p.below,
                above: p.above,
                details: None,
            })
            .collect();
        let stripe = |(place, stripe): (usize, &acnode_compute::Stripe)| {
            let y = if stripe.starting_points.is_empty() { String::new() } else { next() };
            let starting_points = stripe.starting_points.iter().map(|_| Point { x: next(), y: y.clone() }).collect();
            Stripe {
                from: place.checked_sub(1).map(|below| borders[below].clone()),
                to: borders.get(place).cloned(),
                starting_points,
            }
        };
        Ok(Self {
            horizontal_lines: stripes
                .iter()
                .zip(&borders)
                .filter(|(stripe, _)| stripe.line_on_top.is_some())
                .map(|(_, y)| y.clone())
                .collect(),
            critical_points,
            stripes: stripes.iter().enumerate().map(stripe).collect(),
            components,
        })
    }

    fn readable(&self, plot: &Plot, set: &Set) -> String {
        let [x, y] = &plot.axes;
        let mut lines = vec![format!("Read as {}", abridged(&plot.reading, 300))];
        lines.extend(plot.notes());
        lines.push(format!(
            "{}{}, {}, {}",
            if set.dimension() == Some(2) { "A region: " } else { "" },
            count(self.components, "component"),
            count(self.critical_points.len(), "critical point"),
            count(self.stripes.len(), "stripe")
        ));
        lines.extend(
            self.horizontal_lines.iter().map(|height| format!("The line {y} = {height} is part of the curve.")),
        );
        if !self.critical_points.is_empty() {
            let row = |(number, p): (usize, &CriticalPoint)| {
                vec![
                    p.x.clone(),
                    p.y.clone(),
                    Mark::from(set.kind(number)).name().into(),
                    p.below.to_string(),
                    p.above.to_string(),
                ]
            };
            lines.push(format!(
                "\nCritical points\n{}",
                table(&[x, y, "kind", "below", "above"], self.critical_points.iter().enumerate().map(row))
            ));
        }
        let border = |height: &Option<String>, infinity: &str| height.clone().unwrap_or(infinity.into());
        let row = |stripe: &Stripe| {
            vec![
                border(&stripe.from, "-infinity"),
                border(&stripe.to, "infinity"),
                stripe.starting_points.len().to_string(),
            ]
        };
        lines.push(format!("\nStripes\n{}", table(&["from", "to", "branches"], self.stripes.iter().map(row))));
        lines.join("\n")
    }
}

fn described(found: &Singularity) -> serde_json::Value {
    json!({
        "name": found.name,
        "symbol": found.symbol,
        "multiplicity": found.multiplicity,
        "milnor_number": found.milnor_number,
        "delta": found.delta,
        "branches": found.branches,
        "tangents": found.tangents.iter().map(|way| way.map(|part| format!("{part:.14}"))).collect::<Vec<_>>(),
        "minimal_polynomials": found.minimal_polynomials.each_ref().map(ToString::to_string),
        "radicals": found.radicals,
    })
}

/// A point at which eigenvalues meet.
#[derive(Serialize)]
struct Meeting {
    x: String,
    y: String,
    blocks: Vec<usize>,
}

fn eigenvalue_meetings(plot: &Plot, set: &Set, digits: usize, context: &Context) -> Result<Vec<Meeting>> {
    let Some((matrix, curve)) = plot.matrix.as_ref().zip(set.as_curve()) else { return Ok(Vec::new()) };
    let meetings = matrix.meetings(curve.polynomial(), context)?.into_iter();
    Ok(meetings
        .map(|(point, blocks)| Meeting { x: point.x.to_decimal(digits), y: point.y.to_decimal(digits), blocks })
        .collect())
}

impl Report {
    /// All but `set` is about the algebraic curve `equation`, which holds the set's border.
    fn new(
        plot: &Plot,
        set: &Set,
        equation: &Equation,
        details: bool,
        digits: usize,
        context: &Context,
    ) -> Result<Self> {
        let own = set.as_curve().is_none().then(|| set.analyse(&equation.polynomial, context)).transpose()?;
        let curve = own.as_ref().or(set.as_curve()).expect("the curve was just analysed");
        let mut shape = Shape::new(curve.critical_points(), curve.stripes(), curve.components(), digits, context)?;
        // One after the other, since conjugate points share their work.
        for (point, exact) in
            shape.critical_points.iter_mut().zip(curve.critical_points()).filter(|(_, exact)| details && exact.singular)
        {
            point.details = Some(described(&curve.singularity(exact, context)?));
        }
        let dimension = set.dimension().map_or(-1, |dimension| dimension as i64);
        Ok(Self {
            equation: equation.to_string(),
            denominator: equation.denominator.as_ref().map(|denominator| format!("{denominator:#}")),
            shape,
            set: Counts { dimension, components: set.components(), isolated_points: set.isolated_points() },
            eigenvalue_meetings: eigenvalue_meetings(plot, set, digits, context)?,
            backend: backend(context),
        })
    }
}

/// Names the command that can do something with a relation that is not algebraic.
fn with_advice(error: Error, formula: &Formula, values: &Values, context: &Context) -> Error {
    match error {
        Error::Input(message)
            if formula.may_be_transcendental(values) && Enclosure::new(formula, values, context).is_ok() =>
        {
            Error::Input(format!(
                "{message}\nnote: only algebraic relations are analysed, but `acnode render` draws this one"
            ))
        }
        other => other,
    }
}

pub fn analyze(Analyze { source, details }: &Analyze, common: &Common, context: &Context) -> Result<String> {
    let text = source.equation_text()?;
    let formulas = [common.formula(&text)?];
    let (formula, values) = (&formulas[0], common.values(&formulas));
    let plot = Plot::exact(formula, &values, context)
        .quoting(&text)
        .map_err(|error| with_advice(error, formula, &values, context))?;
    let set = plot.set().ok_or_else(|| Error::Input("only algebraic relations are analysed".into()))?;
    if common.json {
        let equation = set.curve(formula, &values, context).quoting(&text)?;
        return to_json(&Report::new(&plot, set, &equation, *details, common.digits(), context)?);
    }
    let shape = Shape::new(plot.critical_points(), plot.stripes(), set.components(), common.digits(), context)?;
    let mut lines = vec![shape.readable(&plot, set)];
    for (number, point) in shape.critical_points.iter().enumerate().filter(|(_, point)| *details && point.singular) {
        let facts = crate::derived::facts(&set.singularity(number, context)?);
        lines.push(format!("\nAt ({}, {})\n  {}", point.x, point.y, facts.join("\n  ")));
    }
    for Meeting { x, y, blocks } in eigenvalue_meetings(&plot, set, common.digits(), context)? {
        lines.push(format!("\nEigenvalues meet at ({x}, {y}), with Jordan blocks {}", crate::notation::list(&blocks)));
    }
    Ok(lines.join("\n"))
}
