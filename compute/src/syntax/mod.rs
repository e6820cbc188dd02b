//! From text to polynomials: tokens, a postfix program, and its evaluation within the limits.

mod ambiguity;
mod characters;
mod comments;
mod evaluate;
mod formula;
mod fraction;
mod heading;
mod lexer;
mod meaning;
mod parametric;
mod parser;
mod product;
mod sum;
mod systems;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod token;
mod words;

pub use formula::{Equation, Formula, Values, parse_number};
pub(crate) use systems::{ParsedSystem, parse_system};
pub use token::Relation;
