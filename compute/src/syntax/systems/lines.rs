//! The two formats that begin with lines of a fixed meaning.
//!
//! msolve has a line of variables, a line with the characteristic, and polynomials parted by commas. PHCpack has the
//! number of polynomials, and of variables if that differs, and then each polynomial with a semicolon. Its variables come
//! in the order of their first use, and whatever follows the polynomials is commentary.

use super::script::Script;
use super::source::{Piece, Source, characteristic, checked_variables};
use super::spelling::Speller;
use super::text::{Place, is_word_character, split, trimmed};
use crate::syntax::comments::without_marked;
use crate::{Error, Result};

/// The first line from `start` on that is not blank.
fn line(text: &str, start: usize) -> Place {
    let start = text.len() - text[start..].trim_start().len();
    trimmed(text, start..text[start..].find('\n').map_or(text.len(), |length| start + length))
}

fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn read_msolve(text: &str) -> Result<Option<Source>> {
    let text = &without_marked(text, &[["#", "\n"]]);
    let first = line(text, 0);
    let second = line(text, first.end);
    let names: Vec<&str> = text[first.clone()].trim_end_matches(',').split(',').map(str::trim).collect();
    let is_name = |name: &&str| {
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| is_word_character(c) || "[]".contains(c))
    };
    let number = text[second.clone()].trim_end_matches(',');
    if !names.iter().all(is_name) || !is_whole_number(number) || text[second.end..].trim().is_empty() {
        return Ok(None);
    }
    Ok(Some(Source {
        variables: Some(checked_variables(names.into_iter().map(String::from).collect(), first)?),
        characteristic: characteristic(number, second.clone())?,
        equations: split(text, second.end..text.len(), ",")
            .into_iter()
            .map(|place| Piece::verbatim(text, place))
            .collect(),
        ..Source::default()
    }))
}

pub fn read_phcpack(text: &str) -> Result<Option<Source>> {
    let text = without_marked(text, &[["#", "\n"]]);
    let heading = line(&text, 0);
    let counts: Option<Vec<usize>> = text[heading.clone()]
        .split_whitespace()
        .map(|word| word.parse().ok().filter(|_| is_whole_number(word)))
        .collect();
    let Some(counts) =
        counts.filter(|counts| matches!(counts[..], [count] | [count, _] if count > 0) && text.contains(';'))
    else {
        return Ok(None);
    };
    let (mut places, mut start) = (Vec::new(), heading.end);
    while places.len() < counts[0] {
        let Some(length) = text[start..].find(';') else {
            let message =
                format!("this announces {} polynomials, and {} end with a semicolon", counts[0], places.len());
            return Err(Error::at(heading, message));
        };
        places.push(trimmed(&text, start..start + length));
        start += length + 1;
    }
    let script = Script::without_statements(text);
    let mut speller = Speller::new(&script, &[]).with_constants(&["i", "I"]);
    let equations = speller.equations(places)?;
    let (variables, announced) = (checked_variables(speller.words, heading.clone())?, counts[counts.len() - 1]);
    if counts.len() == 2 && variables.len() > announced {
        return Err(Error::at(heading, format!("this announces {announced} variables, and {} occur", variables.len())));
    }
    Ok(Some(Source { variables: Some(variables), equations, ..Source::default() }))
}
