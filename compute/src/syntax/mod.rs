//! From text to polynomials: tokens, a postfix program, and its evaluation within the limits.

mod characters;
mod evaluate;
mod formula;
mod heading;
mod lexer;
mod parser;
mod product;
mod sum;
#[cfg(test)]
mod tests;
mod token;
mod words;

pub use formula::{Equation, Formula, Values, parse_number};
pub use token::Relation;
