//! Values of a polynomial: exact at a fraction, and with an error bound at a float.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::Poly;
use super::limbs::Accumulator;
use crate::arith::{Ball, Magnitude, dyadic};

/// The sum of c_i p^i q^(n - i), by halves so that long numbers meet fast multiplication.
fn homogeneous(coefficients: &[Integer], p: &Integer, q: &Integer) -> Integer {
    if coefficients.len() > 64 {
        let (low, high) = coefficients.split_at(coefficients.len() / 2);
        let sum = homogeneous(low, p, q) * Integer::from(q.pow(high.len() as u32));
        return sum + homogeneous(high, p, q) * Integer::from(p.pow(low.len() as u32));
    }
    let (mut sum, mut power) = (Integer::new(), Integer::from(1));
    for c in coefficients.iter().rev() {
        sum *= p;
        sum += c * &power;
        power *= q;
    }
    sum
}

impl Poly {
    /// The value at `x`, times the denominator of `x` to the power of the degree.
    pub fn cleared_value(&self, x: &Rational) -> Integer {
        homogeneous(self, x.numer(), x.denom())
    }

    pub fn sign_at(&self, x: &Rational) -> Ordering {
        self.cleared_value(x).cmp0()
    }

    pub fn vanishes_at(&self, x: &Rational) -> bool {
        let possible = |constant: &Integer| constant.is_divisible(x.numer()) && self.leading().is_divisible(x.denom());
        self.first().is_none_or(|constant| possible(constant) && self.sign_at(x).is_eq())
    }

    /// About the bits of the largest term at a point of size 2^`log`.
    pub fn largest_term(&self, log: f64) -> i64 {
        let terms = self.iter().enumerate().filter(|(_, c)| **c != 0);
        terms.map(|(i, c)| i64::from(c.significant_bits()) + (i as f64 * log) as i64).max().unwrap_or(0)
    }

    /// The value at `x` with an error of at most 2^`accuracy`, by Horner's rule in fixed point.
    pub fn value_within(&self, x: &Float, accuracy: i64) -> Ball {
        let Some((mut mantissa, exponent)) = x.to_integer_exp().filter(|_| !x.is_zero()) else {
            return Ball::exact(self.first().map_or(Float::new(1), |constant| dyadic::new(constant, 0)));
        };
        let zeros = mantissa.find_one(0).unwrap_or(0);
        mantissa >>= zeros;
        let exponent = i64::from(exponent) + i64::from(zeros);
        let log = Magnitude::above(x).log2();
        // What is cut off at the term of degree i is later multiplied by x^i. There are at most two cuts a term,
        // and one more bit covers the rounding of the logarithm.
        let last_unit = accuracy - i64::from(self.len().max(1).ilog2()) - 4;
        let (factor, mut sum) = (mantissa << (exponent & 63) as u32, Accumulator::default());
        let (digits, alternates) = (factor.as_limbs(), factor.is_negative());
        for (i, c) in self.iter().enumerate().rev() {
            let unit = (last_unit - (i as f64 * log) as i64 - 1) >> 6;
            sum.multiply(digits, exponent >> 6, unit);
            if !c.is_zero() {
                sum.add(c.as_limbs(), c.is_negative() != (alternates && i % 2 == 1), unit);
            }
        }
        let (sum, scale) = sum.value();
        Ball { mid: dyadic::new(&sum, scale), radius: Magnitude::power(accuracy) }
    }

    /// The value at `x` with at least `bits` right, or exactly zero. `expected` guesses the bits of its size.
    pub fn value_near(&self, x: &Float, bits: i64, expected: i64) -> Ball {
        let (mut accuracy, mut step) = (expected - bits - 16, 64);
        // Ends: zero is tested exactly, and any other value is in the end far above the error.
        loop {
            let value = self.value_within(x, accuracy);
            if value.accuracy() >= bits {
                return value;
            }
            if value.accuracy() >= 1 {
                accuracy -= bits + 2 - value.accuracy();
                continue;
            }
            if step == 64 && self.vanishes_at(&dyadic::to_rational(x)) {
                return Ball::zero(1);
            }
            // An attempt at a low accuracy costs much for its overhead, so the first steps are long.
            accuracy -= step;
            step *= if step < 1024 { 4 } else { 2 };
        }
    }

    /// The exact sign at `x`.
    pub fn sign_near(&self, x: &Float) -> Ordering {
        self.value_near(x, 1, self.likely_size(x)).sign().unwrap_or(Ordering::Equal)
    }

    /// A first guess at the bits of the value at a point near a root.
    pub fn likely_size(&self, x: &Float) -> i64 {
        if x.is_zero() { 0 } else { self.largest_term(Magnitude::above(x).log2()) - 100 }
    }

    /// A bound on the size of the derivative at points of size at most `reach`.
    pub fn slope_bound(&self, reach: Magnitude) -> Magnitude {
        let horner = |(value, slope): (Magnitude, Magnitude), c| {
            (value * reach + Magnitude::of_integer(c), slope * reach + value)
        };
        self.iter().rev().fold((Magnitude::ZERO, Magnitude::ZERO), horner).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn fixed_point_values_enclose_the_exact_ones() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..2000 {
            let (degree, bits, length) = (rng.usize(..90), rng.u32(1..400), rng.u32(..400));
            let poly = random::poly(&mut rng, degree, bits);
            let x = dyadic::new(&random::integer(&mut rng, length), rng.i64(-40..40) - i64::from(length));
            let point = dyadic::to_rational(&x);
            let exact = poly.iter().rev().fold(Rational::new(), |sum, c| sum * &point + c);
            assert_eq!(Rational::from((poly.cleared_value(&point), point.denom().clone().pow(degree as u32))), exact);
            let [low, high] = poly.value_within(&x, rng.i64(-500..500)).ends();
            assert!(low <= exact && exact <= high);
            assert_eq!(poly.sign_near(&x), exact.cmp0());
        }
    }
}
