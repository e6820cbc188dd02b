//! What the reports of all commands have in common.

use std::io::Write;

use acnode_compute::Context;
use serde::Serialize;

use crate::error::{Error, Result};

/// A line on standard error, which may be closed.
pub fn tell(kind: &str, message: &str) {
    drop(writeln!(std::io::stderr(), "{kind}: {message}"));
}

pub fn to_json(report: &impl Serialize) -> Result<String> {
    serde_json::to_string(report).map_err(|error| Error::Failed(error.to_string()))
}

pub fn backend(context: &Context) -> &'static str {
    if context.adapter().is_some() { "gpu" } else { "cpu" }
}

/// Indented columns under a heading.
pub fn table(heading: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = [heading.iter().map(|&name| name.into()).collect()].into_iter().chain(rows).collect();
    let widths: Vec<usize> = (0..heading.len())
        .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0))
        .collect();
    let cell = |(text, width): (&String, &usize)| format!("  {text}{}", " ".repeat(width - text.chars().count()));
    rows.iter()
        .map(|row| row.iter().zip(&widths).map(cell).collect::<String>().trim_end().to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}
