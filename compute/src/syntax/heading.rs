//! What may stand before an equation: `f :=`, `C:`, `f(x, y) =`, `(x, y) ->`.

use super::token::{Kind, Tables, Token};

/// Whether `name = ...` is more likely to name the equation than to be a part of it.
pub fn is_label(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(stem, "f" | "g" | "F" | "G" | "eq" | "eqn" | "equation" | "expr" | "ans" | "poly" | "curve")
}

#[derive(Default)]
pub struct Heading {
    /// The number of its tokens.
    pub length: usize,
    /// The names in its brackets.
    pub arguments: Vec<u32>,
}

/// The names of `(a, b)` at the start of `tokens`, and the number of its tokens.
fn arguments(tokens: &[Token]) -> Option<(Vec<u32>, usize)> {
    let kinds: Vec<Kind> = tokens.iter().take(5).map(|token| token.kind).collect();
    match kinds[..] {
        [Kind::Open(_), Kind::Name(a), Kind::Close(_), ..] => Some((vec![a], 3)),
        [Kind::Open(_), Kind::Name(a), Kind::Comma, Kind::Name(b), Kind::Close(_)] => Some((vec![a, b], 5)),
        _ => None,
    }
}

/// Whether `name(argument) = body` defines a function. Otherwise its left side is a product.
fn is_graph(name: &str, argument: u32, body: &[Token], tables: &Tables, in_system: bool) -> bool {
    let is_other_axis = |token: &Token| matches!(token.kind, Kind::Name(place) if place != argument && matches!(&*tables.names[place as usize].text, "x" | "y"));
    let depends = body.iter().any(|token| token.kind == Kind::Name(argument)) && !body.iter().any(is_other_axis);
    matches!(name, "y" | "h" | "p" | "q" | "P") || depends && name != "x" && !in_system
}

impl Heading {
    /// With `in_system`, `g = ...` is an equation for g.
    pub fn of(tokens: &[Token], tables: &Tables, in_system: bool) -> Self {
        let mut heading = Self::default();
        // As in `f := (x, y) -> ...`, there can be two.
        for _ in 0..2 {
            let rest = &tokens[heading.length..];
            let name = if let Kind::Name(place) = rest[0].kind { Some(place) } else { None };
            let (arguments, length) = arguments(&rest[usize::from(name.is_some())..]).unwrap_or_default();
            let length = length + usize::from(name.is_some());
            let (sign, body) = (rest[length].kind, &rest[length + 1..]);
            let is_heading = match (sign, name) {
                (Kind::Define, _) => length > 0 && body[0].kind != Kind::End,
                (Kind::EQUALS, Some(place)) => {
                    let name = tables.names[place as usize].text.as_str();
                    let recurs = body.iter().any(|token| token.kind == Kind::Name(place));
                    // In `c = x^2 + y^2 == 1` only the doubled sign is an equation's.
                    let assigns = rest[length].length == 1
                        && !body.iter().any(|token| {
                            matches!(token.kind, Kind::And | Kind::Or | Kind::If | Kind::Comma | Kind::Open(b'}'))
                        })
                        && body.iter().any(|token| matches!(token.kind, Kind::Compare(_)) && token.length == 2);
                    let graph = matches!(arguments[..], [only] if is_graph(name, only, body, tables, in_system));
                    !recurs
                        && (arguments.len() == 2
                            || is_label(name) && !in_system
                            || graph
                            || assigns && !matches!(name, "x" | "y"))
                }
                _ => false,
            };
            if !is_heading {
                break;
            }
            heading.length += length + 1;
            if !arguments.is_empty() {
                heading.arguments = arguments;
            }
        }
        heading
    }
}
