//! What runs of letters and LaTeX commands mean, and why some are refused.

use std::ops::Range;

use super::token::{Call, Kind, Relation};
use crate::Error;

const FUNCTIONS: &str = "arcsin arccos arctan asin acos atan sinh cosh tanh sqrt cbrt surd root floor ceil sign sgn \
                         sin cos tan cot sec csc exp log abs min max mod ln";
const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ \
                     lamda λ mu μ nu ν xi ξ rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω";

/// The letter that a word such as `alpha` spells.
pub fn greek(word: &str) -> Option<&'static str> {
    let mut words = GREEK.split_whitespace();
    words.find(|other| *other == word && word.is_ascii()).and_then(|_| words.next())
}

/// The function whose name is the word, or ends it after a coefficient or begins it before an argument.
pub fn function(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    let short = |rest: Option<&str>| rest.is_some_and(|rest| rest.len() <= 1 || rest.chars().all(|c| "xy".contains(c)));
    FUNCTIONS.split_whitespace().find(|name| {
        // Otherwise m a x, a usual product, could not be typed.
        let whole = matches!(*name, "max" | "min" | "mod" | "ln");
        word == *name
            || !whole
                && word.match_indices(name).any(|(at, _)| short(word.get(..at)) && short(word.get(at + name.len()..)))
    })
}

/// The function that two letters stand for before a bracket, in some countries' books or in other systems.
pub fn short_function(word: &str) -> Option<&'static str> {
    ["tg", "lg", "sh", "ch", "th", "Re", "Im", "Si", "Ci", "Ei", "Li"].into_iter().find(|name| *name == word)
}

/// Those of the names with values that would otherwise be read as products of their letters.
pub fn with_values<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let is_plain = |name: &&String| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    names.filter(is_plain).filter(|name| greek(name).is_none()).cloned().collect()
}

pub fn refuse_function(name: &str, span: Range<usize>) -> Error {
    let error = Error::at(span, format!("{name} is not a polynomial operation"));
    match name {
        "sqrt" => error.hint("isolate the root and square both sides: y = sqrt(x) is the upper half of y^2 = x"),
        "cbrt" | "root" | "surd" => error.hint("isolate the root and raise both sides to its power"),
        "abs" => error.hint("isolate it and square both sides: y = abs(x) is the upper half of y^2 = x^2"),
        _ => error.hint("an algebraic curve is built from numbers, names, + - * / and whole powers"),
    }
}

/// The refusal of a word that names a number which is not rational.
pub fn refuse_constant(word: &str, span: Range<usize>) -> Option<Error> {
    match word {
        "pi" | "Pi" | "PI" | "π" => Some(
            Error::at(span, "pi (π) is not a rational number").hint("write a fraction or a decimal, such as 355/113"),
        ),
        "oo" | "inf" | "Inf" | "infty" | "infinity" | "Infinity" | "∞" | "nan" | "NaN" => {
            Some(Error::at(span, format!("{word} is not a number")))
        }
        _ => None,
    }
}

/// The meaning of a word that stands before a bracket.
pub fn call(word: &str) -> Option<Call> {
    Some(match word {
        "Eq" | "Equal" => Call::Relation(Relation::Equal),
        "Lt" | "Less" => Call::Relation(Relation::Less),
        "Le" | "LessEqual" => Call::Relation(Relation::LessOrEqual),
        "Gt" | "Greater" => Call::Relation(Relation::Greater),
        "Ge" | "GreaterEqual" => Call::Relation(Relation::GreaterOrEqual),
        "Rational" | "Fraction" | "Divide" => Call::Quotient,
        "Pow" | "pow" | "Power" | "power" => Call::Power,
        "Add" | "Plus" => Call::Sum,
        "Mul" | "Times" => Call::Product,
        "Poly" | "Integer" | "Float" | "sym" | "expand" | "Expand" | "factor" | "Factor" | "simplify" | "Simplify" => {
            Call::Identity
        }
        _ => return None,
    })
}

pub enum Command {
    Token(Kind),
    /// Only layout.
    Ignored,
    /// Only layout, and so is the group in braces that follows.
    IgnoredWithGroup,
}

pub fn latex(command: &str) -> Option<Command> {
    Some(Command::Token(match command {
        "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Fraction,
        "cdot" | "times" | "ast" => Kind::Times,
        "div" => Kind::Over,
        "lt" => Kind::Relation(Relation::Less),
        "gt" => Kind::Relation(Relation::Greater),
        "le" | "leq" | "leqslant" => Kind::Relation(Relation::LessOrEqual),
        "ge" | "geq" | "geqslant" => Kind::Relation(Relation::GreaterOrEqual),
        "colon" | "coloneqq" | "mapsto" => Kind::Define,
        "lbrack" => Kind::Open(b']'),
        "rbrack" => Kind::Close(b']'),
        "begin" | "end" | "label" | "tag" | "hspace" => return Some(Command::IgnoredWithGroup),
        "left" | "right" | "mleft" | "mright" | "quad" | "qquad" | "displaystyle" | "textstyle" | "nonumber"
        | "notag" | "mathrm" | "mathit" | "mathbf" | "text" | "operatorname" => return Some(Command::Ignored),
        _ if command.to_ascii_lowercase().trim_end_matches(['l', 'r', 'g']) == "bi" => return Some(Command::Ignored),
        _ => return None,
    }))
}
