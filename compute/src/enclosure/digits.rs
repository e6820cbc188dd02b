//! The digits on which the ends of an interval agree.

use rug::Float;

use super::interval::Interval;
use crate::algebraic::Real;
use crate::arith::dyadic;
use crate::syntax::parse_number;

/// Beyond two to this power, a number is not written out.
const MOST_BITS: i64 = 1 << 20;

impl Interval<Float> {
    /// The value as a decimal, and whether that is exact. `None` if the interval is too wide for so many digits.
    pub fn decimal(&self, digits: usize) -> Option<(String, bool)> {
        if self.is_point() && self.low == 0 {
            return Some(("0".into(), true));
        }
        let width = Float::with_val(16, &self.high - &self.low);
        let size = (width.is_finite() && !self.holds_zero()).then(|| dyadic::bits(&self.low))?;
        let is_sharp = self.is_point() || size - dyadic::bits(&width) > digits as i64 * 4 + 8;
        let value = (is_sharp && size.abs() < MOST_BITS).then(|| self.low.to_rational())??;
        let text = Real::from(value.clone()).to_decimal(digits);
        let is_exact = self.is_point() && parse_number(&text) == Ok(value);
        Some((text, is_exact))
    }
}
