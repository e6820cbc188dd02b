//! Tokens that would parse as a product, though their writer most likely meant something else.

use std::ops::Range;

use super::characters::superscript;
use super::token::{Kind, Tables, Token};
use crate::{Error, Result};

struct Text<'a> {
    text: &'a str,
    tokens: &'a [Token],
    tables: &'a Tables,
}

/// Refuses the first such place in `tokens`. Returns the names that stand directly before a round bracket.
pub fn check(text: &str, tokens: &[Token], tables: &Tables) -> Result<Vec<u32>> {
    let reader = Text { text, tokens, tables };
    let mut called = Vec::new();
    for (at, pair) in tokens.windows(2).enumerate() {
        match (pair[0].kind, pair[1].kind) {
            (Kind::Name(place), Kind::Open(b')' | b']')) if reader.touches_next(at) && !reader.ends_an_argument(at) => {
                reader.check_index(at)?;
                if !called.contains(&place) {
                    called.push(place);
                }
            }
            (Kind::Name(_), Kind::Name(_)) => reader.check_word(at)?,
            (_, Kind::Small(_) | Kind::Number(_)) => reader.check_before_number(at)?,
            _ => {}
        }
    }
    Ok(called)
}

fn is_axis(letter: char) -> bool {
    matches!(letter, 'x' | 'y' | 'X' | 'Y')
}

impl Text<'_> {
    fn kind(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    fn name(&self, at: usize) -> Option<&str> {
        if let Kind::Name(place) = self.kind(at) { Some(&self.tables.names[place as usize].text) } else { None }
    }

    fn span(&self, first: usize, last: usize) -> Range<usize> {
        self.tokens[first].span().start..self.tokens[last].span().end
    }

    /// What the lexer passed over after this token.
    fn gap(&self, at: usize) -> &str {
        self.text.get(self.tokens[at].span().end..self.tokens[at + 1].span().start).unwrap_or_default()
    }

    fn touches_next(&self, at: usize) -> bool {
        matches!(self.gap(at), "" | "_" | "\\left")
    }

    /// Whether the name is the bare argument of a root sign, as in `√x(x + 1)`.
    fn ends_an_argument(&self, at: usize) -> bool {
        matches!(self.kind(at.wrapping_sub(1)), Kind::Radical(_))
    }

    /// `x(1)`, `x[i]`, `x[[1]]` and `y(t)`.
    fn check_index(&self, at: usize) -> Result<()> {
        let name = self.name(at).unwrap_or_default();
        let is_square = self.kind(at + 1) == Kind::Open(b']');
        let inside = at + 2 + usize::from(is_square && self.kind(at + 2) == Kind::Open(b']'));
        if !matches!(self.kind(inside + 1), Kind::Close(_)) {
            return Ok(());
        }
        let is_index = match self.kind(inside) {
            Kind::Small(_) => true,
            Kind::Name(_) => is_square || name.chars().all(is_axis),
            _ => false,
        };
        if !is_index {
            return Ok(());
        }
        let span = self.span(at, inside + 1);
        let message = format!("{:.70} may be an indexed name, a call or a product", &self.text[span.clone()]);
        Err(Error::at(span, message).hint(format!("write names such as x, y or {name}_1, and * for a product")))
    }

    /// `x.1`, `x¹0` and `(x + 1)2`.
    fn check_before_number(&self, at: usize) -> Result<()> {
        let ends_raised = || self.text[self.tokens[at].span()].ends_with(|c| superscript(c).is_some());
        let number = &self.text[self.tokens[at + 1].span()];
        let (cause, hint) = match self.kind(at) {
            _ if !number.starts_with(|c: char| c.is_ascii_digit() || c == '.') => return Ok(()),
            Kind::Name(_) if matches!(self.gap(at), "" | "$" | "&") => {
                ("may be an indexed name or a product", "write names such as x, y or x_1, and * for a product")
            }
            Kind::Small(_) if self.gap(at).is_empty() && ends_raised() => {
                ("has an exponent of which only a part is raised", "write the whole exponent after ^, as in x^10")
            }
            Kind::Close(b')' | b'|') if self.gap(at).is_empty() && matches!(self.kind(at + 1), Kind::Small(2..)) => {
                ("may be a power that has lost its ^", "write ^ for a power, and * for a product")
            }
            _ => return Ok(()),
        };
        let span = self.span(at, at + 1);
        Err(Error::at(span.clone(), format!("{:.70} {cause}", &self.text[span])).hint(hint))
    }

    /// The single letters that follow each other without a space from this token on.
    fn letters(&self, mut at: usize) -> String {
        let mut word = String::new();
        while let Some(letter) = self.name(at).filter(|name| name.len() == 1) {
            word += letter;
            if !self.gap(at).is_empty() {
                break;
            }
            at += 1;
        }
        word
    }

    /// `xx`, `xmin`, `(x - xc)`, `x/rx` and `dy/dx`.
    fn check_word(&self, at: usize) -> Result<()> {
        let before = |steps: usize| at.wrapping_sub(steps);
        if self.name(before(1)).is_some_and(|name| name.len() == 1) && self.gap(before(1)).is_empty() {
            return Ok(());
        }
        let word = self.letters(at);
        let letters: Vec<char> = word.chars().collect();
        let [first, second, ..] = letters[..] else { return Ok(()) };
        let (is_pair, after) = (letters.len() == 2, at + letters.len());
        let span = self.span(at, after - 1);

        let is_differential = |at: usize| matches!(self.letters(at).as_bytes(), [b'd', b'x' | b'y' | b't']);
        let divisor = match (self.kind(before(2)), self.kind(after)) {
            (_, Kind::Over) => Some(after + 1),
            (Kind::Fraction, Kind::Close(_)) => Some(after + 2),
            _ => None,
        };
        if is_differential(at) && divisor.is_some_and(is_differential) {
            return Err(Error::at(span, "this is a derivative, and differential equations are not drawn"));
        }

        let is_repeated = letters.iter().all(|letter| *letter == first);
        let has_suffix = is_axis(first) && !is_pair && !letters[1..].iter().any(|&c| is_axis(c) || c == 'z');
        let shifts_an_axis = is_pair
            && matches!(self.kind(before(3)), Kind::Open(_))
            && matches!(self.kind(before(1)), Kind::Plus | Kind::Minus)
            && matches!(self.kind(after), Kind::Close(_))
            && is_axis(first) != is_axis(second)
            && self.name(before(2)).is_some_and(|name| name.chars().all(is_axis) && word.contains(name));
        let scales_an_axis =
            is_pair && self.kind(before(1)) == Kind::Over && matches!(first, 'r' | 's') && is_axis(second);
        if !(is_repeated || has_suffix || shifts_an_axis || scales_an_axis) {
            return Ok(());
        }
        let (head, tail) = word.split_at(1);
        Err(Error::at(span, format!("{word:.40} may be one name, or a product of its letters"))
            .hint(format!("write {head}_{tail:.40} for a name, and * or ^ for a product")))
    }
}
