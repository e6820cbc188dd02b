//! `acnode solve` and `acnode groebner`.

use acnode_compute::{Context, Multivariate, Order, System};
use serde_json::json;

use super::arguments::{Common, Source};
use super::report::tell;
use super::report::{table, to_json};
use crate::error::{Error, Quote, Result};
use crate::notation::count;
use crate::numbers::abridged;

#[derive(clap::Args)]
pub struct Solve {
    #[command(flatten)]
    source: Source,
    /// Work modulo this prime, which is below 2^50
    #[arg(long, value_name = "P")]
    modulus: Option<u64>,
}

#[derive(clap::Args)]
pub struct Groebner {
    #[command(flatten)]
    system: Solve,
    /// The monomial order [default: grevlex]
    #[arg(long, value_parser = ["grevlex", "lex"])]
    order: Option<String>,
    /// Use an order that eliminates this many of the greatest variables
    #[arg(long, value_name = "N", conflicts_with = "order")]
    eliminate: Option<usize>,
}

impl Solve {
    fn read(&self, common: &Common, context: &Context) -> Result<System> {
        let text = self.source.equation_text()?;
        let system = System::parse(&text, &common.all_values(), context).quoting(&text)?;
        Ok(self.modulus.into_iter().try_fold(system, System::modulo)?)
    }
}

/// What the result rests on.
fn certainty(system: &System) -> &'static str {
    if system.modulus().is_some() { "computed" } else { "checked" }
}

fn texts(polys: &[Multivariate]) -> Vec<String> {
    polys.iter().map(ToString::to_string).collect()
}

pub fn solve(arguments: &Solve, common: &Common, context: &Context) -> Result<String> {
    let system = arguments.read(common, context)?;
    let (solutions, variables) = (system.solve(context)?, system.variables());
    let (chains, real) = rayon::join(
        || solutions.chains.iter().map(|chain| texts(chain)).collect::<Vec<_>>(),
        || solutions.real_solutions(common.digits(), context),
    );
    let (real, over_rationals) = (real?, system.modulus().is_none());
    if system.cleared_a_denominator() && solutions.count.is_none() {
        tell("note", "A denominator may vanish at some points of these components, though on none of them throughout.");
    }
    if common.json {
        let dimension = solutions.dimension.map_or(-1, |dimension| dimension as i64);
        let mut report = json!({"variables": variables, "dimension": dimension, "chains": chains, "certainty": certainty(&system), "modulus": system.modulus()});
        if let Some(number) = solutions.count {
            report["solutions"] = number.into();
            report["real_solutions"] = over_rationals.then_some(real).into();
        }
        return to_json(&report);
    }
    let mut lines = vec![match (solutions.dimension, solutions.count) {
        (None, _) => "The system is inconsistent: it has no solution.".into(),
        (_, Some(number)) if over_rationals => {
            format!("{}, {} of them real", count(number, "complex solution"), real.len())
        }
        (_, Some(number)) => {
            format!("{} in the algebraic closure modulo {}", count(number, "solution"), system.modulus().unwrap_or(0))
        }
        (Some(dimension), _) => format!("The solutions have dimension {dimension}."),
    }];
    for (chain, number) in chains.iter().zip(1..) {
        lines.push(format!("\nChain {number}, of dimension {}", variables.len() - chain.len()));
        lines.extend(chain.iter().map(|poly| format!("  {}", abridged(poly, 200))));
    }
    if chains.iter().flatten().any(|poly| poly.len() > 201) {
        lines.push("\nLong polynomials are abridged here, and whole with --json.".into());
    }
    if !real.is_empty() {
        let heading: Vec<&str> = variables.iter().map(String::as_str).collect();
        lines.push(format!(
            "\n{} solutions\n{}",
            if solutions.count.is_some() { "Real" } else { "Isolated real" },
            table(&heading, real.into_iter())
        ));
    }
    lines.extend(over_rationals.then(|| {
        "\nEach solution is proved. That none is missing rests on the agreement of eight or more large primes.".into()
    }));
    Ok(lines.join("\n"))
}

pub fn groebner(arguments: &Groebner, common: &Common, context: &Context) -> Result<String> {
    let system = arguments.system.read(common, context)?;
    if system.cleared_a_denominator() {
        tell("note", "Denominators were cleared, so they may vanish at some solutions.");
    }
    if system.asks_for_lex() && arguments.order.is_none() && arguments.eliminate.is_none() {
        tell(
            "note",
            "The text asks for the lexicographic order, and this basis is in grevlex. Add --order lex for it.",
        );
    }
    let order = match arguments.eliminate {
        Some(number) if number > system.variables().len() => {
            return Err(Error::Input(format!(
                "there are only {} to eliminate",
                count(system.variables().len(), "variable")
            )));
        }
        Some(number) => Order::Eliminating(number),
        None => [Order::Grevlex, Order::Lex][usize::from(arguments.order.as_deref() == Some("lex"))],
    };
    let basis = texts(&system.groebner(order, context)?);
    if common.json {
        return to_json(
            &json!({"variables": system.variables(), "basis": basis, "certainty": certainty(&system), "modulus": system.modulus()}),
        );
    }
    let mut lines = vec![format!("variables: {}", system.variables().join(", "))];
    lines.extend((basis == ["1"]).then(|| "# The system is inconsistent: it has no solution.".into()));
    let caveat = "# Proved to be a Gröbner basis whose ideal holds the equations. That it holds no more rests on eight or more large primes.";
    Ok(lines
        .into_iter()
        .chain(basis)
        .chain(system.modulus().is_none().then(|| caveat.into()))
        .collect::<Vec<_>>()
        .join("\n"))
}
