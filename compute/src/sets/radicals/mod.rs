//! Exact arithmetic with roots of polynomials in x and y.

mod norm;
mod ring;
mod sign;
mod values;

pub use ring::{Element, Symbol};
pub use values::{Algebra, ElementId, ValueId};
