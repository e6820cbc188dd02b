//! Bernstein coefficients on an interval as doubles, each with a bound on its error.

use std::ops::Range;

use super::cell::Variations;
use crate::arith::power_of_two;
use crate::arith::simd::InstructionSet;

#[derive(Clone, Debug)]
pub struct Floats {
    values: Vec<f64>,
    errors: Vec<f64>,
}

/// The error given to every coefficient, which covers underflow.
const FLOOR: f64 = 1e-270;

/// A bound on the relative error of `count` roundings, with room for the roundings in the bounds themselves.
fn rounding(count: usize) -> f64 {
    (count + 2) as f64 * f64::EPSILON
}

/// b_i = sum of a_j C(i, j) / C(n, j), by Horner's rule. Entry k holds the coefficient k places from the right.
#[inline(always)]
fn to_bernstein(monomial: &[f64]) -> Vec<f64> {
    let places: Vec<f64> = (0..monomial.len()).map(|k| k as f64).collect();
    let mut bernstein = vec![0.0; monomial.len()];
    for (degree, &a) in monomial.iter().rev().enumerate() {
        let (size, reciprocal) = (degree as f64, (degree as f64).recip());
        for (b, &k) in bernstein[..degree].iter_mut().zip(&places) {
            *b = a + (size - k) * reciprocal * *b;
        }
        bernstein[degree] = a;
    }
    bernstein.reverse();
    bernstein
}

/// De Casteljau's triangle. `right` turns into the right part, and the left part is returned.
#[inline(always)]
fn triangle(right: &mut [f64], mean: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let mut left = Vec::with_capacity(right.len());
    for len in (1..=right.len()).rev() {
        let row = &mut right[..len];
        left.push(row[0]);
        for j in 1..len {
            row[j.wrapping_sub(1)] = mean(row[j.wrapping_sub(1)], row[j]);
        }
    }
    left
}

impl Floats {
    /// Numbers given as (mantissa, exponent) at one scale, with the largest near 2^900. Tiny ones become zero.
    pub fn common_scale(numbers: &[(f64, i64)]) -> (Vec<f64>, i64) {
        let top = numbers.iter().filter(|number| number.0 != 0.0).map(|number| number.1).max().unwrap_or(0);
        let shift = 850 - top;
        (
            numbers.iter().map(|&(mantissa, exponent)| mantissa * power_of_two((exponent + shift).min(850))).collect(),
            shift,
        )
    }

    /// From Bernstein coefficients that are right up to a rounding and the absolute `error`.
    pub fn new(values: Vec<f64>, error: f64) -> Self {
        Self { errors: values.iter().map(|value| value.abs() * rounding(2) + error + FLOOR).collect(), values }
    }

    /// On [0, 1], from the coefficients of the powers, each right to `roundings` roundings of its entry in `sizes`.
    pub fn from_powers(coefficients: &[f64], sizes: impl Iterator<Item = f64>, roundings: usize) -> Self {
        let slack = rounding(2 * coefficients.len() + roundings);
        let errors: Vec<f64> = sizes.map(|size| size * slack + FLOOR).collect();
        InstructionSet::best().run(
            #[inline(always)]
            || Self { values: to_bernstein(coefficients), errors: to_bernstein(&errors) },
        )
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn sign(&self, i: usize) -> i8 {
        i8::from(self.values[i] > self.errors[i]) - i8::from(self.values[i] < -self.errors[i])
    }

    pub fn variations(&self, places: Range<usize>) -> Option<Variations> {
        Variations::of(places.map(|i| self.sign(i)))
    }

    /// Descartes' bound on the roots in the closed interval, if neither end can be one.
    pub fn most_roots(&self) -> Option<usize> {
        self.variations(0..self.len()).map(|count| count.most)
    }

    /// Whether the polynomial times `sign` is proved convex, falling at the left end and rising at the right one.
    pub fn is_bowl(&self, sign: i8) -> bool {
        if self.len() < 3 {
            return false;
        }
        let slope = self.derivative();
        let bend = slope.derivative();
        slope.sign(0) == -sign && slope.sign(slope.len() - 1) == sign && (0..bend.len()).all(|i| bend.sign(i) == sign)
    }

    /// For a bowl: whether its bottom seems so near zero that its roots are far closer to each other than to the ends.
    pub fn nearly_touches(&self) -> bool {
        let rim = self.values[0].abs().min(self.values[self.len() - 1].abs());
        self.derivative().guess_root().is_none_or(|(bottom, _)| self.estimate(bottom).abs() < rim / 4096.0)
    }

    /// A multiple of the derivative.
    pub fn derivative(&self) -> Self {
        let values: Vec<f64> = self.values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let errors = self
            .errors
            .windows(2)
            .zip(&values)
            .map(|(pair, value)| (pair[0] + pair[1]) * (1.0 + rounding(1)) + value.abs() * rounding(1));
        Self { errors: errors.collect(), values }
    }

    /// The two halves. A row of averages rounds once, so the whole triangle errs by at most its height in roundings
    /// of the same triangle on the sizes.
    pub fn halves(mut self) -> [Self; 2] {
        let slack = rounding(self.len());
        self.errors.iter_mut().zip(&self.values).for_each(|(error, value)| *error += (*error + value.abs()) * slack);
        let left = InstructionSet::best().run(
            #[inline(always)]
            || Self {
                values: triangle(&mut self.values, |a, b| (a + b) * 0.5),
                errors: triangle(&mut self.errors, |a, b| (a + b) * 0.5),
            },
        );
        [left, self]
    }

    /// The parts before and after 0 < `t` < 1. A row of weighted means rounds three times.
    pub fn split(mut self, t: f64) -> [Self; 2] {
        let slack = rounding(3 * self.len());
        self.errors.iter_mut().zip(&self.values).for_each(|(error, value)| *error += (*error + value.abs()) * slack);
        let mean = |a: f64, b: f64| (1.0 - t) * a + t * b;
        [Self { values: triangle(&mut self.values, mean), errors: triangle(&mut self.errors, mean) }, self]
    }

    /// An estimate of the value at 0 < `t` < 1, from the terms around the heaviest.
    fn estimate(&self, t: f64) -> f64 {
        let n = self.len() - 1;
        let peak = (t * n as f64).round() as usize;
        let (mut sum, mut total) = (self.values[peak], 1.0);
        for (odds, first, upward) in [(t / (1.0 - t), peak, true), ((1.0 - t) / t, n - peak, false)] {
            let mut weight = 1.0;
            for i in first..n {
                weight *= odds * (n - i) as f64 / (i + 1) as f64;
                if weight < 1e-40 {
                    break;
                }
                sum += weight * self.values[if upward { i + 1 } else { n - i - 1 }];
                total += weight;
            }
        }
        sum / total
    }

    /// A guess at the only root in (0, 1), and at how many of its bits are right. The method is Anderson and Björck's.
    pub fn guess_root(&self) -> Option<(f64, i64)> {
        let (mut kept, mut latest) = ((0.0, self.values[0]), (1.0, self.values[self.len() - 1]));
        if self.sign(0) * self.sign(self.len() - 1) >= 0 {
            return None;
        }
        let mut slope = latest.1 - kept.1;
        for step in 0..60 {
            let secant = latest.0 - latest.1 / (latest.1 - kept.1) * (latest.0 - kept.0);
            let moved = (secant - latest.0).abs();
            if step > 1 && moved < 1e-15 {
                let noise = self.errors[(secant.clamp(0.0, 1.0) * (self.len() - 1) as f64).round() as usize];
                return Some((secant, ((slope / noise).abs().log2() as i64).clamp(2, 46)));
            }
            let inside = moved > 1e-15 && moved < (latest.0 - kept.0).abs() && step % 8 != 7;
            let t = if inside { secant } else { (latest.0 + kept.0) / 2.0 };
            let value = self.estimate(t);
            if (t - latest.0).abs() > 1e-9 {
                slope = (value - latest.1) / (t - latest.0);
            }
            if (value < 0.0) == (latest.1 < 0.0) {
                kept.1 *= Some(1.0 - value / latest.1).filter(|&factor| factor > 0.0).unwrap_or(0.5);
            } else {
                kept = latest;
            }
            latest = (t, value);
        }
        None
    }
}
