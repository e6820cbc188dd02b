//! One line of the console, to the words of a command line.

use std::collections::BTreeMap;

use crate::error::{Error, Result};

pub struct Line {
    pub name: Option<String>,
    body: String,
}

/// The name at the start of a text.
fn name_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

/// The place of the first comma outside brackets.
fn comma(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += i64::from(b"[{(".contains(&byte)) - i64::from(b"]})".contains(&byte));
        depth == 0 && byte == b','
    })
}

impl Line {
    /// In `y = x^2` the y is an axis, and no name for a result.
    pub fn new(text: &str) -> Self {
        let (text, name) = (text.trim(), name_at(text.trim()));
        let body = text[name.len()..].trim_start().strip_prefix('=').filter(|rest| !rest.starts_with('='));
        match body.filter(|_| name.starts_with(char::is_alphabetic) && !matches!(name, "x" | "y")) {
            Some(body) => Self { name: Some(name.into()), body: body.trim().into() },
            None => Self { name: None, body: text.into() },
        }
    }

    pub fn references(&self) -> Vec<&str> {
        self.body.split('$').skip(1).map(name_at).filter(|name| !name.is_empty()).collect()
    }

    /// The command and its arguments. A line that begins with no command is one word.
    pub fn words(&self, values: &BTreeMap<String, String>) -> Result<Vec<String>> {
        let filled = |text: &str| match values.get(text.trim().strip_prefix('$').unwrap_or_default()) {
            Some(whole) => whole.clone(),
            None => {
                let part = |(place, part): (usize, &str)| match values.get(name_at(part)).filter(|_| place > 0) {
                    Some(value) => format!("({value}){}", &part[name_at(part).len()..]),
                    None => part.into(),
                };
                text.trim().split('$').enumerate().map(part).collect()
            }
        };
        let command = name_at(&self.body);
        if !crate::commands::query::is_command(command) {
            super::spelling::refuse_mistyped_command(&self.body)?;
            return Ok(vec![filled(&self.body)]);
        }
        let (mut words, mut rest) = (vec![command.to_owned()], &self.body[command.len()..]);
        if command == "matrix" {
            let form = name_at(rest.trim_start());
            rest = &rest.trim_start()[form.len()..];
            words.extend((!form.is_empty()).then(|| form.into()));
        }
        let is_option = |&at: &usize| {
            rest[at..].starts_with(" -o ")
                || rest[at..].strip_prefix(" --").is_some_and(|name| name_at(name).len() >= 3)
        };
        let (operands, options) =
            rest.split_at(rest.match_indices(" -").map(|found| found.0).find(is_option).unwrap_or(rest.len()));
        let split =
            |text: &str| shlex::split(text).ok_or_else(|| Error::Input("a quotation mark is not closed".into()));
        match comma(operands).filter(|_| matches!(command, "intersect" | "resultant")) {
            _ if operands.trim_start().starts_with(['"', '\'']) => {
                words.extend(split(operands)?.iter().map(|word| filled(word)))
            }
            Some(at) => words.extend([&operands[..at], &operands[at + 1..]].map(filled)),
            None => words.extend((!operands.trim().is_empty()).then(|| filled(operands))),
        }
        Ok([words, split(options)?].concat())
    }
}
