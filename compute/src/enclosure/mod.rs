//! Pictures of any formula, by interval arithmetic. `docs/method.md` has the argument; in short:
//!
//! The formula is a tape of operations on intervals that also say whether it is defined and continuous. What an interval
//! rules out is empty, a change of sign where it is continuous proves a point, and what neither settles is shown as undecided.

mod compile;
mod curves;
mod derivative;
mod digits;
mod drawing;
mod functions;
mod ink;
mod interval;
mod logic;
mod machine;
mod number;
mod pieces;
mod plane;
mod points;
mod range;
mod sample;
mod screen;
mod sieve;
mod sketch;
mod tape;
#[cfg(test)]
mod tests;
mod transcendental;

pub use drawing::Enclosure;
pub use points::{Found, Landmark, Solution};
pub use sample::sample;
pub use sketch::sketch;
