//! What a real algebraic number must be able to do when it is not held as a root of an integer polynomial.

use std::any::Any;
use std::fmt::Debug;

use rug::Rational;

use crate::arith::Ball;
use crate::roots::Root;
use crate::{Context, Result};

pub trait Number: Any + Debug + Send + Sync {
    /// A ball around the number that costs nothing.
    fn current(&self) -> Ball;

    /// A ball of radius at most 2^`exponent` around the number.
    fn within(&self, exponent: i64) -> Ball;

    /// Decided exactly.
    fn equals(&self, value: &Rational) -> bool;

    /// The value, if it is already known to be rational.
    fn known_rational(&self) -> Option<Rational> {
        None
    }

    /// Distinct roots of integer polynomials, of which the number is one. This can cost a resultant.
    fn candidates(&self, context: &Context) -> Result<Vec<Root>>;
}
