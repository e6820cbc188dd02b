//! Calls, scripts and transcripts of other programs, rewritten in the plain notation. See `docs/pasting.md`.
//!
//! Nothing is run. The `parser` gives one kind of tree for all languages, the `reader` substitutes names and functions
//! in it within a budget and notes what would be drawn in a `figure`, and that is printed.

mod derivative;
mod evidence;
mod figure;
mod functions;
mod language;
mod lexer;
mod names;
mod outcome;
mod parser;
mod plots;
mod print;
mod reader;
#[cfg(test)]
mod tests;
mod tidy;
mod transcript;
mod tree;

use self::language::Language;
pub use self::outcome::*;
use crate::Result;

/// `None` for the plain notation and for LaTeX.
pub fn read(text: &str) -> Result<Option<Pasted>> {
    let Some(language) = evidence::language_of(text) else { return Ok(None) };
    let transcript = transcript::split(text, language)?;
    let pasted = reader::figure(text, &transcript, language).and_then(figure::Figure::finish);
    match pasted {
        // With no sign of a program, the plain parser knows better what is wrong.
        Err(_) if language == Language::Plain => Ok(None),
        _ => pasted.map(Some),
    }
}
