//! Acnode's own form: an optional line of variables, and equations parted by line ends, commas or semicolons.

use std::collections::BTreeSet;
use std::ops::Range;

use super::source::{Piece, Source};
use crate::syntax::comments::{blank, without_comments};
use crate::{Error, Result};

/// The text with its comments and its line of variables blanked, and those variables.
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
        body += &blank(&line[code.len()..]);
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

pub fn read(text: &str) -> Result<Source> {
    let (body, variables) = blank_preamble(text)?;
    let pieces = pieces(&body);
    for piece in &pieces {
        let around = body.as_bytes().get(piece.start.wrapping_sub(2)..piece.start + 1);
        if matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9']))
            && !body[piece.clone()].contains(char::is_alphabetic)
        {
            return Err(Error::at(piece.start - 1..piece.start, "a comma in a number is ambiguous")
                .hint("write a decimal with a point, as in 1.5"));
        }
    }
    let equations = pieces.into_iter().map(|place| Piece::verbatim(&body, place)).collect();
    Ok(Source { variables, equations, ..Source::default() })
}
