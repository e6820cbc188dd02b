//! The text of a system: an optional line of variables, and equations parted by line ends, commas or semicolons.

use std::collections::BTreeSet;
use std::ops::Range;

use super::formula::{Formula, Values};
use crate::poly::Multi;
use crate::{Context, Error, Result, limits};

/// The text with its comments blanked, so that places stay the same.
pub fn without_comments(text: &str) -> String {
    let mut body = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        // A spreadsheet's #DIV/0! or #N/A is a bad entry, and no comment. Its `sep=;` and a Markdown fence are skipped.
        let is_cell = |&at: &usize| {
            ["#DIV/", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#NULL!"]
                .iter()
                .any(|cell| line[at..].starts_with(cell))
        };
        let code = match ["%", "```", "sep="].iter().any(|start| line.trim_start().starts_with(start)) {
            true => 0,
            false => {
                line.find('#').filter(|at| !is_cell(at)).into_iter().chain(line.find("//")).min().unwrap_or(line.len())
            }
        };
        body.push_str(&line[..code]);
        body.extend(line[code..].bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { '\n' } else { ' ' }));
    }
    body
}

/// The same with the line of variables blanked too, and those variables.
fn blank_preamble(text: &str) -> Result<(String, Option<Vec<String>>)> {
    let (mut body, mut declared) = (String::with_capacity(text.len()), None);
    for line in without_comments(text).split_inclusive(['\n', '\r']) {
        let mut code = line;
        let heading = code
            .split_once([':', '='])
            .filter(|(word, _)| matches!(&*word.trim().to_lowercase(), "variables" | "vars"));
        if let Some((_, list)) = heading {
            let names: Vec<String> = list
                .split(|c: char| c.is_whitespace() || ",;>[]{}()=".contains(c))
                .filter(|name| !name.is_empty())
                .map(String::from)
                .collect();
            let is_name = |name: &String| {
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            };
            if declared.is_some()
                || !names.iter().all(is_name)
                || names.iter().collect::<BTreeSet<_>>().len() < names.len()
            {
                let error = Error::at(
                    body.len()..body.len() + code.trim_end().len(),
                    "the variables must be named once, and each only once",
                );
                return Err(error.hint("write the greatest first, as in `variables: z, y, x`"));
            }
            (declared, code) = (Some(names), "");
        }
        body.push_str(code);
        body.extend(line[code.len()..].bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { '\n' } else { ' ' }));
    }
    Ok((body, declared))
}

/// The inside of `[...]`, `{...}` or `name = [...];`, if the whole text is such a list.
fn inside_list(body: &str) -> Option<Range<usize>> {
    let (open, close) = (
        body.find(['[', '{', '('])?,
        body.trim_end_matches(|c: char| c.is_whitespace() || ";:.".contains(c)).len().checked_sub(1)?,
    );
    let heading = body[..open].trim();
    let named = heading.ends_with('=')
        && heading.trim_end_matches([':', '=']).split_whitespace().all(|word| word.chars().all(char::is_alphanumeric));
    let mut depth = 0;
    let (mut has_comma, mut bytes) = (false, body.bytes().enumerate().skip(open));
    let (end, _) = bytes.find(|(_, byte)| {
        depth += i64::from(b"[{(".contains(byte)) - i64::from(b"]})".contains(byte));
        has_comma |= depth == 1 && *byte == b',';
        depth == 0
    })?;
    (end == close && (heading.is_empty() || named && has_comma)).then_some(open + 1..close)
}

/// The places of the equations. A line end parts two unless a sign or an open bracket joins them.
fn pieces(body: &str) -> Vec<Range<usize>> {
    let list = inside_list(body).unwrap_or(0..body.len());
    let split = |by_lines: bool| {
        let (mut pieces, mut start, mut depth, mut last) = (Vec::new(), list.start, 0, b',');
        for (at, byte) in body.bytes().enumerate().take(list.end).skip(list.start) {
            depth += i64::from(b"[{(".contains(&byte)) - i64::from(b"]})".contains(&byte));
            let ends_line = || {
                by_lines
                    && byte == b'\n'
                    && !b"+-*/^=,;\\".contains(&last)
                    && !body[at..].trim_start().starts_with(['+', '*', '/', '^', '='])
            };
            if depth == 0 && (byte == b',' || byte == b';' || ends_line()) {
                pieces.push(start..at);
                (start, last) = (at + 1, b',');
            } else if !byte.is_ascii_whitespace() {
                last = byte;
            }
        }
        pieces.push(start..list.end);
        pieces.retain(|piece| !body[piece.clone()].trim().is_empty());
        pieces
    };
    // Where every equation but the last ends its line with a comma, lines may break anywhere.
    let by_commas = split(false);
    let ends_lines =
        by_commas.iter().skip(1).all(|piece| body[piece.clone()].trim_start_matches(' ').starts_with(['\n', '\r']));
    if by_commas.len() > 1 && ends_lines { by_commas } else { split(true) }
}

/// Sorts x2 before x10.
fn natural(name: &str) -> (String, usize, &str) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.to_lowercase(), name.len(), name)
}

/// The variables, the greatest first, and the numerator of each equation in lowest terms with its denominator.
pub fn parse_system(text: &str, values: &Values, context: &Context) -> Result<(Vec<String>, Vec<[Multi; 2]>)> {
    let (body, declared) = blank_preamble(text)?;
    let pieces = pieces(&body);
    if pieces.is_empty() || pieces.len() > limits::EQUATIONS {
        return Err(Error::Limit(format!(
            "a system has from 1 equation up to the limit of {}, and this has {}",
            limits::EQUATIONS,
            pieces.len()
        )));
    }
    let parse = |piece: &Range<usize>| {
        let formula = Formula::among(&body[piece.clone()], Some(declared.as_deref().unwrap_or_default()))
            .map_err(|error| error.moved(piece.start))?;
        let around = body.as_bytes().get(piece.start.wrapping_sub(2)..piece.start + 1);
        if formula.names().is_empty() && matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9'])) {
            return Err(Error::at(piece.start - 1..piece.start, "a comma in a number is ambiguous")
                .hint("write a decimal with a point, as in 1.5"));
        }
        Ok(formula)
    };
    let formulas: Vec<Formula> = pieces.iter().map(parse).collect::<Result<_>>()?;
    let variables = declared.clone().unwrap_or_else(|| {
        let unknowns = formulas.iter().flat_map(|formula| {
            let known = formula.values_of_names(values);
            formula.names().into_iter().filter(move |name| !known.contains_key(*name))
        });
        unknowns.map(natural).collect::<BTreeSet<_>>().into_iter().map(|key| key.2.into()).collect()
    });
    let names: Vec<&str> = variables.iter().map(String::as_str).collect();
    let fractions = formulas
        .iter()
        .zip(&pieces)
        .map(|(formula, piece)| formula.fraction(&names, values, context).map_err(|error| error.moved(piece.start)));
    Ok((variables.clone(), fractions.collect::<Result<_>>()?))
}
