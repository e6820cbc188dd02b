//! From text to polynomials: tokens, a postfix program, and its evaluation within the limits.

mod characters;
mod evaluate;
mod formula;
mod fraction;
mod heading;
mod lexer;
mod parametric;
mod parser;
mod product;
mod sum;
mod system;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod token;
mod words;

pub use formula::{Equation, Formula, Values, parse_number};
pub(crate) use system::parse_system;
pub use token::Relation;
