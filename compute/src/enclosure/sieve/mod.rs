//! A first look at many cells at once, in single precision. Where it tells the signs of a relation's atoms, no slower
//! arithmetic is needed.

mod bounds;
mod lanes;
mod program;
#[cfg(test)]
mod tests;

pub use lanes::{Grid, LANES, Register};
pub use program::{MOST_RESULTS, Program};
