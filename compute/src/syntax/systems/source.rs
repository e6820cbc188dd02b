//! What a reader finds in the text of a system.

use std::ops::Range;

use crate::{Error, Result, limits};

#[derive(Default)]
pub struct Source {
    /// The greatest first, if the text names them.
    pub variables: Option<Vec<String>>,
    /// Other names that are read whole.
    pub words: Vec<String>,
    pub equations: Vec<Piece>,
    pub characteristic: u64,
    pub asks_for_lex: bool,
}

/// One equation, in a notation that the lexer reads.
pub struct Piece {
    pub text: String,
    /// The bytes that it was made from.
    place: Range<usize>,
    is_verbatim: bool,
}

impl Piece {
    pub fn verbatim(whole: &str, place: Range<usize>) -> Self {
        Self { text: whole[place.clone()].into(), place, is_verbatim: true }
    }

    pub fn rewritten(whole: &str, place: Range<usize>, text: String) -> Self {
        Self { is_verbatim: whole[place.clone()] == text, text, place }
    }

    /// Points an error in this equation at the whole text.
    pub fn locate(&self, error: Error) -> Error {
        if self.is_verbatim { error.moved(self.place.start) } else { error.spanning(self.place.clone()) }
    }
}

/// Checks the variables that are named at `place`.
pub fn checked_variables(names: Vec<String>, place: Range<usize>) -> Result<Vec<String>> {
    if names.len() > limits::VARIABLES {
        return Err(Error::at(place, format!("these are more variables than the limit of {}", limits::VARIABLES)));
    }
    for (position, name) in names.iter().enumerate() {
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '\\') || name.contains(['+', '-', '*', '/', '^', '='])
        {
            return Err(Error::at(place, format!("\"{name:.40}\" is not the name of a variable")));
        }
        if names[..position].contains(name) {
            return Err(Error::at(place, format!("the variable {name:.40} is named twice")));
        }
    }
    Ok(names)
}

/// The number at `place`, which must be zero or a prime.
pub fn characteristic(number: &str, place: Range<usize>) -> Result<u64> {
    let value = number.trim().parse().ok().filter(|&value| value == 0 || crate::arith::Prime::any(value).is_some());
    let message =
        || format!("the characteristic {:.40} is neither 0 nor a prime below the limit of 2^50", number.trim());
    value.ok_or_else(|| Error::at(place, message()))
}
