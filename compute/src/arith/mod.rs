//! Numbers: prime fields with their vector kernels, Chinese remaindering, and balls.

mod ball;
mod crt;
pub(crate) mod dyadic;
pub(crate) mod field;
mod magnitude;
mod prime;
pub(crate) mod simd;

pub(crate) use ball::Ball;
pub(crate) use crt::Remainders;
pub(crate) use magnitude::{Magnitude, power_of_two};
pub(crate) use prime::{Prime, PrimeSize, ROOT_ORDER};
