//! The state of Desmos's graphing calculator, in JSON. Rows keep their LaTeX.

mod latex;
mod rows;

use std::collections::BTreeSet;

use serde_json::Value;

use self::latex::{THETA, plain_name, tokens};
use super::builder::{Imported, Outcome, number};
use super::definitions::{self, Definitions, Token, mentions};
use crate::error::{Error, Result};

const MOST_MEBIBYTES: usize = 2;
/// Acnode would take a slider t for the variable of a parametrised curve.
const RENAMED_T: &str = "t_{slider}";

struct Reader {
    imported: Imported,
    definitions: Definitions,
    /// Of the rows that draw nothing, because they are sliders.
    sliders: BTreeSet<usize>,
    /// Of the rows that define something else.
    defining: BTreeSet<usize>,
    has_degrees: bool,
}

pub fn read(bytes: &[u8]) -> Option<Result<Imported>> {
    let text = std::str::from_utf8(bytes).ok()?.trim_start_matches('\u{feff}').trim_start();
    if !text.strip_prefix('{')?.trim_start().starts_with('"') || !text.contains("\"expressions\"") {
        return None;
    }
    let file: Value = match serde_json::from_str(text) {
        Ok(file) => file,
        Err(error) => return Some(Err(Error::Input(format!("the Desmos graph is damaged: {error}")))),
    };
    let inner = file["state"].as_str().and_then(|state| serde_json::from_str::<Value>(state).ok());
    let state = inner.as_ref().or(file.get("state")).unwrap_or(&file);
    let rows = state["expressions"]["list"].as_array()?;
    Some(graph(&state["graph"], rows, file["title"].as_str().unwrap_or_default()))
}

fn graph(settings: &Value, rows: &[Value], title: &str) -> Result<Imported> {
    if rows.iter().map(|row| latex_of(row).len()).sum::<usize>() > MOST_MEBIBYTES << 20 {
        return Err(Error::Input(format!("the formulas of this graph pass the limit of {MOST_MEBIBYTES} MiB")));
    }
    if settings["product"] == "graphing-3d" {
        return Err(Error::Input("this is a graph in space, and Acnode draws plane curves".into()));
    }
    let mut reader = Reader {
        imported: Imported::default(),
        definitions: Definitions::new(["\\left(", "\\right)"]),
        sliders: BTreeSet::new(),
        defining: BTreeSet::new(),
        has_degrees: settings["degreeMode"] == true,
    };
    reader.imported.slide.title = title.into();
    reader.settings(settings);
    reader.define(rows);
    let is_hidden_folder = |row: &&Value| row["type"] == "folder" && row["hidden"] == true;
    let hidden: BTreeSet<&str> = rows.iter().filter(is_hidden_folder).filter_map(|row| row["id"].as_str()).collect();
    for (place, row) in rows.iter().enumerate() {
        let is_shown = !row["folderId"].as_str().is_some_and(|folder| hidden.contains(folder));
        let outcome = match row["type"].as_str().unwrap_or("expression") {
            _ if reader.sliders.contains(&place) => Ok(()),
            "expression" => reader.expression(row, reader.defining.contains(&place), is_shown),
            "table" => reader.table(row, is_shown),
            "folder" => Ok(()),
            "text" => Err("notes are not taken over".into()),
            other => Err(format!("a row of the kind {other:.40} is not taken over")),
        };
        if let Err(cause) = outcome {
            reader.imported.skip(format!("row {} {}", place + 1, latex_of(row)).trim_end(), &cause);
        }
    }
    reader.imported.finish()
}

fn latex_of(row: &Value) -> &str {
    row["latex"].as_str().unwrap_or_default()
}

/// Old states have numbers where new ones have LaTeX.
fn field(value: &Value) -> Option<String> {
    value
        .as_str()
        .map(|text| text.trim().to_owned())
        .or(value.as_number().map(ToString::to_string))
        .filter(|text| !text.is_empty())
}

impl Reader {
    fn settings(&mut self, settings: &Value) {
        let ends = ["xmin", "xmax", "ymin", "ymax"].map(|key| settings["viewport"][key].as_f64());
        if let [Some(left), Some(right), Some(bottom), Some(top)] = ends {
            self.imported.set_view([left, right], [bottom, top], (settings["squareAxes"] == false).then_some([4, 3]));
        }
        self.imported.slide.layers.grid = settings["showGrid"] != false;
        self.imported.slide.layers.axes = settings["showXAxis"] != false || settings["showYAxis"] != false;
        if settings["xAxisScale"] == "logarithmic" || settings["yAxisScale"] == "logarithmic" {
            self.imported.skip("the logarithmic axes", "the curves are drawn on linear ones");
        }
    }

    /// A row may use what any other defines, above or below it.
    fn define(&mut self, rows: &[Value]) {
        let uses_r = |row: Vec<Token>| row.get(1..).is_some_and(|rest| mentions(rest, "r")) && !mentions(&row, THETA);
        let uses_r = rows.iter().map(|row| tokens(latex_of(row))).any(uses_r);
        self.definitions.define("e", tokens("\\exp\\left(1\\right)"));
        for (place, row) in rows.iter().enumerate() {
            row["columns"].as_array().into_iter().flatten().for_each(|column| self.define_column(column));
            let written = tokens(latex_of(row));
            let Some((name, definition)) = definitions::definition(&written) else { continue };
            let is_polar =
                name == "r" && definition.parameters.is_empty() && (!uses_r || mentions(&definition.body, THETA));
            if matches!(name, "x" | "y") || is_polar || self.definitions.known.contains_key(name) {
                continue;
            }
            let is_digit = |token: &Token| token.text().bytes().all(|byte| b"0123456789.-".contains(&byte));
            let is_literal = definition.parameters.is_empty() && definition.body.iter().all(is_digit);
            let value = is_literal.then(|| number(&latex::written(&definition.body))).flatten();
            if value.is_some_and(|value| self.slider(name, value, &row["slider"]).is_ok()) {
                self.sliders.insert(place);
            } else {
                self.definitions.known.insert(name.into(), definition);
                self.defining.insert(place);
            }
        }
    }

    fn slider(&mut self, name: &str, value: rug::Rational, bounds: &Value) -> Outcome<()> {
        let ends = [("min", -10), ("max", 10)].map(|(key, usual)| {
            let written = field(&bounds[key]);
            let end = written.as_deref().and_then(number);
            if written.is_some() && end.is_none() {
                self.imported.skip(&format!("an end of the slider {name}"), "it is no plain number");
            }
            end.unwrap_or(usual.into())
        });
        self.imported.add_parameter(&plain_name(if name == "t" { RENAMED_T } else { name }), value, ends)?;
        if name == "t" {
            self.definitions.define(name, tokens(RENAMED_T));
        }
        Ok(())
    }

    fn define_column(&mut self, column: &Value) {
        let values: Vec<String> = column["values"].as_array().into_iter().flatten().filter_map(field).collect();
        if let [Token::Name(name)] = &tokens(latex_of(column))[..]
            && !matches!(name.as_str(), "x" | "y")
            && !values.is_empty()
        {
            self.definitions.define(name, tokens(&format!("\\left[{}\\right]", values.join(","))));
        }
    }
}
