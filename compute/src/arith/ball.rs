//! Ball arithmetic: a midpoint of any precision with a bound on its error.
//!
//! An operation that does not round adds no error, so structural zeros stay exactly zero.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::{AddAssignRound, MulAssignRound, NegAssign, SubAssignRound};
use rug::{Float, Integer, Rational};
use serde::{Deserialize, Serialize};

use super::{Magnitude, dyadic};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ball {
    pub mid: Float,
    pub radius: Magnitude,
}

impl Ball {
    pub fn exact(mid: Float) -> Self {
        Self { mid, radius: Magnitude::ZERO }
    }

    pub fn zero(precision: u32) -> Self {
        Self::exact(Float::new(precision))
    }

    fn rounded((mid, rounding): (Float, Ordering), radius: Magnitude) -> Self {
        let mut ball = Self { mid, radius };
        ball.note(rounding);
        ball
    }

    pub fn from_integer(value: &Integer, precision: u32) -> Self {
        Self::rounded(Float::with_val_round(precision, value, Round::Nearest), Magnitude::ZERO)
    }

    pub fn from_rational(value: &Rational, precision: u32) -> Self {
        Self::rounded(Float::with_val_round(precision, value, Round::Nearest), Magnitude::ZERO)
    }

    /// A ball that contains the interval.
    pub fn spanning(low: &Float, high: &Float) -> Self {
        let radius = Magnitude::above(&dyadic::difference(high, low)).doubled(-1);
        Self { mid: dyadic::sum(low, high) >> 1u32, radius }
    }

    pub fn with_precision(&self, precision: u32) -> Self {
        Self::rounded(Float::with_val_round(precision, &self.mid, Round::Nearest), self.radius)
    }

    /// Adds the error of the rounding that produced the midpoint.
    #[inline]
    fn note(&mut self, rounding: Ordering) {
        if rounding != Ordering::Equal {
            self.radius = self.radius + Magnitude::power(dyadic::bits(&self.mid) - i64::from(self.mid.prec()) - 1);
        }
    }

    pub fn is_zero(&self) -> bool {
        self.mid.is_zero() && self.radius.is_zero()
    }

    /// The sign of every number in the ball, if they agree.
    pub fn sign(&self) -> Option<Ordering> {
        if self.radius.is_zero() || Magnitude::below(&self.mid) > self.radius { self.mid.cmp0() } else { None }
    }

    /// About how many leading bits of the midpoint are right. From 1 up, the sign is known.
    pub fn accuracy(&self) -> i64 {
        dyadic::bits(&self.mid) - 1 - self.radius.bits()
    }

    /// A bound on the size of every number in the ball.
    pub fn magnitude(&self) -> Magnitude {
        Magnitude::above(&self.mid) + self.radius
    }

    pub fn ends(&self) -> [Float; 2] {
        let radius = self.radius.to_float();
        [dyadic::difference(&self.mid, &radius), dyadic::sum(&self.mid, &radius)]
    }

    #[inline]
    fn product_error(&self, other: &Self) -> Magnitude {
        Magnitude::above(&self.mid) * other.radius + other.magnitude() * self.radius
    }

    pub fn negate(&mut self) {
        self.mid.neg_assign();
    }

    pub fn add(&mut self, other: &Self) {
        let rounding = self.mid.add_assign_round(&other.mid, Round::Nearest);
        self.radius = self.radius + other.radius;
        self.note(rounding);
    }

    pub fn multiply(&mut self, other: &Self) {
        self.radius = self.product_error(other);
        let rounding = self.mid.mul_assign_round(&other.mid, Round::Nearest);
        self.note(rounding);
    }

    pub fn times(&self, factor: usize) -> Self {
        let mut product = self.clone();
        product.multiply(&Self::exact(Float::with_val(64, factor)));
        product
    }

    pub fn add_product(&mut self, a: &Self, b: &Self) {
        let rounding = self.mid.add_assign_round(&a.mid * &b.mid, Round::Nearest);
        self.radius = self.radius + a.product_error(b);
        self.note(rounding);
    }

    pub fn sub_product(&mut self, a: &Self, b: &Self) {
        let rounding = self.mid.sub_assign_round(&a.mid * &b.mid, Round::Nearest);
        self.radius = self.radius + a.product_error(b);
        self.note(rounding);
    }

    /// The quotient, unless the divisor is too uncertain.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        if divisor.mid.is_zero() || divisor.accuracy() < 2 {
            return None;
        }
        let quotient = Float::with_val_round(self.mid.prec(), &self.mid / &divisor.mid, Round::Nearest);
        // |a'/b' - a/b| <= (|a' - a| + |a/b| |b' - b|) / |b'|, and 1 / |b'| <= (1 + 2 radius / |b|) / |b|.
        let size = Magnitude::below(&divisor.mid);
        let error = (self.radius + Magnitude::above(&self.mid).over(size) * divisor.radius).over(size);
        Some(Self::rounded(quotient, error + error * divisor.radius.doubled(1).over(size)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn a_chain_of_operations_encloses_the_exact_result() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let precision = rng.u32(8..150);
            let mut draw = || {
                let value = Rational::from((random::integer(&mut rng, 90), random::integer(&mut rng, 80) | 1));
                (Ball::from_rational(&value, precision), value)
            };
            let ((mut ball, mut exact), (a, exact_a), (b, exact_b)) = (draw(), draw(), draw());
            ball.sub_product(&a, &b);
            ball.multiply(&a);
            ball.add(&b.times(7));
            ball.add_product(&b, &b);
            exact = (exact - exact_a.clone() * &exact_b) * &exact_a + exact_b.clone() * 7 + exact_b.clone() * &exact_b;
            let [low, high] = ball.over(&a).unwrap().ends();
            exact /= exact_a;
            assert!(low <= exact && exact <= high);
        }
    }
}
