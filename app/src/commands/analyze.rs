//! `acnode analyze`.

use acnode_compute::{Analysis, Context, Real};
use serde::Serialize;
use serde_json::json;

use super::arguments::{Common, Source};
use super::report::{backend, table, to_json};
use crate::error::{Quote, Result};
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

#[derive(Serialize)]
struct Report {
    equation: String,
    denominator: Option<String>,
    horizontal_lines: Vec<String>,
    critical_points: Vec<CriticalPoint>,
    stripes: Vec<Stripe>,
    components: usize,
    backend: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    eigenvalue_meetings: Vec<serde_json::Value>,
}

impl Report {
    fn new(plot: &Plot, digits: usize, context: &Context) -> Result<Self> {
        let analysis = &plot.analysis;
        let (points, stripes) = (analysis.critical_points(), analysis.stripes());
        // Each height is printed once, and before the points that are lifted from it.
        let borders: Vec<&Real> = stripes.iter().filter_map(|stripe| stripe.to.as_ref()).collect();
        let borders = Real::decimals(&borders, digits, context)?;
        analysis.find_starting_points(0..stripes.len(), context)?;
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
            equation: plot.equation.to_string(),
            denominator: plot.equation.denominator.as_ref().map(|denominator| format!("{denominator:#}")),
            horizontal_lines: stripes
                .iter()
                .zip(&borders)
                .filter(|(stripe, _)| stripe.line_on_top.is_some())
                .map(|(_, y)| y.clone())
                .collect(),
            critical_points,
            stripes: stripes.iter().enumerate().map(stripe).collect(),
            components: analysis.components(),
            backend: backend(context),
            eigenvalue_meetings: Vec::new(),
        })
    }

    fn readable(&self, analysis: &Analysis, notes: Vec<String>) -> String {
        let [x, y] = [0, 1].map(|axis| analysis.polynomial().variables()[axis].to_owned());
        let mut lines = vec![format!("Read as {}", abridged(&self.equation, 300))];
        lines.extend(notes);
        lines.push(format!(
            "{}, {}, {}",
            count(self.components, "component"),
            count(self.critical_points.len(), "critical point"),
            count(self.stripes.len(), "stripe")
        ));
        lines.extend(
            self.horizontal_lines.iter().map(|height| format!("The line {y} = {height} is part of the curve.")),
        );
        if !self.critical_points.is_empty() {
            let row = |(p, exact): (&CriticalPoint, _)| {
                vec![p.x.clone(), p.y.clone(), Mark::of(exact).name().into(), p.below.to_string(), p.above.to_string()]
            };
            lines.push(format!(
                "\nCritical points\n{}",
                table(
                    &[&x, &y, "kind", "below", "above"],
                    self.critical_points.iter().zip(analysis.critical_points()).map(row)
                )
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

pub fn analyze(Analyze { source, details }: &Analyze, common: &Common, context: &Context) -> Result<String> {
    let text = source.equation_text()?;
    let formula = [common.formula(&text)?];
    let plot = Plot::new(&formula[0], &common.values(&formula), context).quoting(&text)?;
    let (mut report, mut lines) = (Report::new(&plot, common.digits(), context)?, Vec::new());
    // One after the other, since conjugate points share their work.
    for (point, exact) in report.critical_points.iter_mut().zip(plot.analysis.critical_points()) {
        if !(*details && exact.singular) {
            continue;
        }
        let found = plot.analysis.singularity(exact, context)?;
        lines.push(format!("\nAt ({}, {})\n  {}", point.x, point.y, crate::relatives::facts(&found).join("\n  ")));
        point.details = Some(json!({
            "name": found.name,
            "symbol": found.symbol,
            "multiplicity": found.multiplicity,
            "milnor_number": found.milnor_number,
            "tangents": found.tangents.iter().map(|way| way.map(|part| format!("{part:.14}"))).collect::<Vec<_>>(),
            "minimal_polynomials": found.minimal_polynomials.each_ref().map(ToString::to_string),
            "radicals": found.radicals,
        }));
    }
    if let Some(matrix) = &plot.matrix {
        for (point, blocks) in matrix.meetings(&plot.equation.polynomial, context)? {
            let [x, y] = [point.x, point.y].map(|value| value.to_decimal(common.digits()));
            lines.push(format!(
                "\nEigenvalues meet at ({x}, {y}), with Jordan blocks {}",
                crate::notation::list(&blocks)
            ));
            report.eigenvalue_meetings.push(json!({"x": x, "y": y, "blocks": blocks}));
        }
    }
    if common.json {
        return to_json(&report);
    }
    lines.insert(0, report.readable(&plot.analysis, plot.notes()));
    Ok(lines.join("\n"))
}
