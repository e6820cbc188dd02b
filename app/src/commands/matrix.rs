//! `acnode matrix`.

use acnode_compute::{Context, Matrix};
use serde_json::json;

use super::arguments::{Common, Source};
use super::report::{table, to_json};
use crate::error::{Quote, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Form {
    /// det(xI - A)
    Charpoly,
    /// The sizes of the Jordan blocks of all eigenvalues
    Jordan,
    /// The invariant factors over Q[x]
    Smith,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_enum)]
    pub form: Form,
    #[command(flatten)]
    source: Source,
}

pub fn matrix(arguments: &Arguments, common: &Common, context: &Context) -> Result<String> {
    let text = arguments.source.equation_text()?;
    let matrix = Matrix::parse(&text, &common.all_values(), context).quoting(&text)?;
    let (fields, readable) = match arguments.form {
        Form::Charpoly => {
            let poly = matrix.characteristic_polynomial(context)?.to_string();
            (json!({"charpoly": poly}), poly)
        }
        Form::Jordan => {
            let groups: Vec<_> = matrix
                .jordan_form(context)?
                .into_iter()
                .map(|group| (group.polynomial.to_string(), group.blocks))
                .collect();
            let fields: Vec<_> =
                groups.iter().map(|(polynomial, blocks)| json!({"polynomial": polynomial, "blocks": blocks})).collect();
            let rows = groups.into_iter().map(|(polynomial, blocks)| vec![crate::notation::list(&blocks), polynomial]);
            (json!({"eigenvalues": fields}), table(&["blocks", "for each root of"], rows))
        }
        Form::Smith => {
            let factors: Vec<String> = matrix.invariant_factors(context)?.iter().map(ToString::to_string).collect();
            (json!({"invariant_factors": factors}), factors.join("\n"))
        }
    };
    if common.json { to_json(&fields) } else { Ok(readable) }
}
