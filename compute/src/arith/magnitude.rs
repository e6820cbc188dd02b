//! Upper bounds of any size, as a double with a separate exponent.

use std::ops::{Add, Mul};

use rug::{Float, Integer};
use serde::{Deserialize, Serialize};

/// 2^`exponent` as a double: zero below the normal range and infinite above it.
#[inline]
pub fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

/// A non-negative number whose sums and products round up. The derived order is the numerical one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Magnitude {
    exponent: i64,
    /// In [1, 2), or 0 for zero.
    mantissa: f64,
}

/// More than the relative error of a few roundings.
const SLACK: f64 = 1.0 / (1u64 << 48) as f64;

impl Magnitude {
    pub const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };

    /// `value` · 2^`exponent`, for a normal or zero `value`.
    #[inline]
    fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
        Self { exponent: exponent + (bits >> 52) as i64 - 1023, mantissa }
    }

    #[inline]
    pub fn power(exponent: i64) -> Self {
        Self { exponent, mantissa: 1.0 }
    }

    #[inline]
    fn rounded(value: &Float, factor: f64) -> Self {
        let (Some(exponent), Some(significand)) = (value.get_exp(), value.get_significand()) else {
            return Self::ZERO;
        };
        let top = significand.as_limbs().last().map_or(0, |limb| limb >> 1);
        Self::new(top as i64 as f64 * factor, i64::from(exponent) - 63)
    }

    /// At least |`value`|.
    #[inline]
    pub fn above(value: &Float) -> Self {
        Self::rounded(value, 1.0 + SLACK)
    }

    /// At most |`value`|.
    #[inline]
    pub fn below(value: &Float) -> Self {
        Self::rounded(value, 1.0 - SLACK)
    }

    /// At least |`value`|.
    pub fn of_integer(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa.abs() * (1.0 + SLACK), exponent.into())
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The least e with `self` < 2^e.
    pub fn bits(self) -> i64 {
        self.exponent + 1
    }

    /// The logarithm, to rounding accuracy.
    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.log2()
    }

    /// At least `self` / `lower`.
    pub fn over(self, lower: Self) -> Self {
        Self::new(self.mantissa / lower.mantissa * (1.0 + SLACK), self.exponent - lower.exponent)
    }

    pub fn doubled(self, times: i64) -> Self {
        Self::new(self.mantissa, self.exponent + times)
    }

    pub fn to_float(self) -> Float {
        if self.is_zero() { Float::new(53) } else { Float::with_val(53, self.mantissa) << self.exponent as isize }
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let sum = large.mantissa + small.mantissa * power_of_two((small.exponent - large.exponent).max(-100));
        Self::new(sum * (1.0 + SLACK), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa * (1.0 + SLACK), self.exponent + other.exponent)
    }
}

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
