//! An interval with a sign change, narrowed by Abbott's quadratic interval refinement.

use rug::Float;
use serde::{Deserialize, Serialize};

use crate::arith::dyadic;

/// An open interval around the only root of some function in it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bracket {
    pub ends: [Float; 2],
    /// Whether the function is negative at the left end.
    pub rising: bool,
    /// The function at the ends, where it is known.
    pub values: [Option<Float>; 2],
    /// The bits that the next secant is trusted to gain.
    stride: i64,
    /// A guess at the root, and the exponent of its likely error.
    pub guess: Option<(Float, i64)>,
}

/// The function at a point: exactly zero, or with the given number of right bits. The last argument, if any, is the
/// exponent that the value probably has.
pub trait Function: FnMut(&Float, i64, Option<i64>) -> Float {}
impl<F: FnMut(&Float, i64, Option<i64>) -> Float> Function for F {}

impl Bracket {
    pub fn new(ends: [Float; 2], rising: bool) -> Self {
        Self { ends, rising, values: [None, None], stride: 2, guess: None }
    }

    /// The least e such that the width is below 2^e.
    pub fn width(&self) -> i64 {
        dyadic::bits(&Float::with_val(32, &self.ends[1] - &self.ends[0]))
    }

    fn holds(&self, point: &Float) -> bool {
        self.ends[0] < *point && *point < self.ends[1]
    }

    /// Narrows the interval to less than 2^`target`. An error carries the root itself, should a point hit it.
    pub fn narrow(&mut self, target: i64, function: &mut impl Function) -> Result<(), Float> {
        // Ends: each round halves the interval or its range of exponents, or uses up the one guess.
        while self.width() > target {
            let width = self.width();
            let [low, high] = self.ends.each_ref().map(dyadic::bits);
            if let Some((guess, error)) = self.guess.take() {
                self.stride = (width - error).max(2);
                self.try_near(&guess, error.min(width - 2), function)?;
            } else if (low - high).abs() > 2 && (self.ends[0] > 0 || self.ends[1] < 0) {
                let middle = dyadic::power((low + high) / 2 - 1);
                self.cut(if self.ends[0] > 0 { middle } else { -middle }, 8, None, function)?;
            } else if let Some(guess) = self.secant() {
                // Stopping a little past the target costs less, and the next request may be met already.
                let stride = self.stride.min(width - target + 12);
                let hit = self.try_near(&guess, width - stride - 1, function)?;
                self.stride = if hit { self.stride.max(2 * stride - 1) } else { (stride / 2).max(2) };
                if !hit {
                    self.bisect(function)?;
                }
            } else {
                self.bisect(function)?;
            }
        }
        Ok(())
    }

    fn bisect(&mut self, function: &mut impl Function) -> Result<usize, Float> {
        let expected = self.values.iter().flatten().map(dyadic::bits).min().map(|bits| bits - 4);
        self.cut(dyadic::between(&self.ends[0], &self.ends[1]), self.stride + 4, expected, function)
    }

    fn secant(&self) -> Option<Float> {
        let [Some(left), Some(right)] = &self.values else { return None };
        let precision = self.stride as u32 + 8;
        let share = left / Float::with_val(precision, left - right);
        Some(dyadic::sum(&self.ends[0], &(share * dyadic::difference(&self.ends[1], &self.ends[0]))))
    }

    /// Tests the multiple of 2^`unit` next to `guess` and its neighbour towards the root.
    fn try_near(&mut self, guess: &Float, unit: i64, function: &mut impl Function) -> Result<bool, Float> {
        let largest = self.values.iter().flatten().map(dyadic::bits).max();
        let mut expected = largest.map(|bits| bits - self.width() + unit);
        let bits = 2 * (self.width() - unit) + 8;
        let mut point = dyadic::round(guess, unit);
        let mut side = usize::from(point >= self.ends[1]);
        if self.holds(&point) {
            side = self.cut(point.clone(), bits, expected, function)?;
            expected = self.values[side].as_ref().map(dyadic::bits);
        }
        point = [dyadic::sum, dyadic::difference][side](&point, &dyadic::power(unit));
        if self.holds(&point) {
            self.cut(point, bits, expected, function)?;
        }
        Ok(self.width() <= unit + 1)
    }

    /// Moves one end to `point`, and tells which.
    fn cut(
        &mut self,
        point: Float,
        bits: i64,
        expected: Option<i64>,
        function: &mut impl Function,
    ) -> Result<usize, Float> {
        let value = function(&point, bits, expected);
        if value.is_zero() {
            return Err(point);
        }
        let side = usize::from(value.is_sign_positive() == self.rising);
        (self.ends[side], self.values[side]) = (point, Some(value));
        Ok(side)
    }
}
