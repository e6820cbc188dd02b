//! A first word that is no command, but would be read as a product of letters or as a name.

use acnode_compute::Formula;

use crate::commands::query::command_names;
use crate::error::{Error, Result};

/// The command that `word` is a slip or an abbreviation for.
fn meant_command(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    let distance = |name: &String| if name.starts_with(&word) { 1 } else { strsim::damerau_levenshtein(&word, name) };
    let names = command_names().into_iter().chain(["help".into(), "cancel".into()]);
    names.min_by_key(distance).filter(|name| distance(name) <= if word.len() < 6 { 1 } else { 2 })
}

/// Whether the text after a word looks like the argument of a command, and not like the rest of a formula.
fn is_argument(rest: &str) -> bool {
    let after_space = rest.trim_start();
    let is_signed = after_space.strip_prefix('-').is_some_and(|rest| !rest.starts_with(char::is_whitespace));
    let is_operand = after_space.starts_with(|c: char| c.is_alphanumeric() || "$([{\"'\\".contains(c));
    rest.starts_with(char::is_whitespace) && (is_signed || is_operand)
}

/// Whether a word is mathematics as it stands: a short product with an axis in it, or the name of a Greek letter.
fn is_mathematics(word: &str) -> bool {
    let is_greek = |formula: Formula| formula.names().iter().any(|name| !name.is_ascii());
    word.len() <= 3 && word.contains(['x', 'y']) || word.parse().is_ok_and(is_greek)
}

/// For a line that does not begin with a command.
pub fn refuse_mistyped_command(text: &str) -> Result<()> {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
    if word.len() < 3 || is_mathematics(word) {
        return Ok(());
    }
    let meant = meant_command(word);
    // `Matrix([[1, 2], [3, 4]])` is a value, and `factr(x^2 - 1)` is not.
    let is_call = rest.starts_with(['(', '[']) && !word.eq_ignore_ascii_case("matrix");
    let lacks_space = command_names().into_iter().find(|name| word.len() > name.len() && word.starts_with(name));
    if !(rest.is_empty() || is_argument(rest) || is_call && meant.is_some() || lacks_space.is_some()) {
        return Ok(());
    }
    let hint = match meant.or(lacks_space) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "`help` lists the commands; in a product, write * after the first name".into(),
    };
    Err(Error::Input(format!("{word:.40} is not a command\nhint: {hint}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_names_the_command() {
        for (text, meant) in [
            ("anlyze x^2 + y^2 - 1", "analyze"),
            ("analzye -x^2 + y", "analyze"),
            ("analyzex^2 - y", "analyze"),
            ("Factor x^2 - 1", "factor"),
            ("factr(x^2 - 1)", "factor"),
            ("slove x = 1, y = 2", "solve"),
            ("root $1", "roots"),
            ("res x - y, x + y", "resultant"),
            ("hlep", "help"),
        ] {
            let message = refuse_mistyped_command(text).unwrap_err().to_string();
            assert!(message.ends_with(&format!("did you mean `{meant}`?")), "{text}: {message}");
        }
    }

    #[test]
    fn other_words_are_refused_and_formulas_are_not() {
        for text in ["plot x^2", "expand (x + 1)^2", "clear", "gcd x^2, x", "exit", "simplify -x"] {
            assert!(refuse_mistyped_command(text).unwrap_err().to_string().contains("is not a command"), "{text}");
        }
        for text in
            ["xyz", "axy (x + 1)", "abc + 1", "abc - x", "alpha x^2", "ab x", "mass*x", "Matrix([[1, 2], [3, 4]])"]
        {
            assert_eq!(refuse_mistyped_command(text), Ok(()), "{text}");
        }
    }
}
