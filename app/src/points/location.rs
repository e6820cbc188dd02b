//! Where a point is, to any number of digits.

use std::fmt;

use acnode_compute::{Point, Real, Solution, View};
use glam::DVec2;
use rug::Rational;

use crate::camera::pixel_of;
use crate::{notation, numbers};

/// Fractions with denominators up to this many bits are recognised.
const RATIONAL_BITS: u32 = 512;

#[derive(Debug)]
pub enum Location {
    Algebraic(Point),
    /// By the interval Newton method.
    Solved(Solution),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Coordinate {
    pub text: String,
    pub is_exact: bool,
}

impl Coordinate {
    /// A fraction is given as one if that takes no more than about twice the digits.
    pub fn of(value: &Real, digits: usize) -> Self {
        let bits = if digits < 15 { 24 } else { RATIONAL_BITS };
        let exact = value
            .to_rational(bits)
            .map(|exact| numbers::text(&exact))
            .filter(|text| digits >= 15 || text.len() <= 2 * digits);
        Self { is_exact: exact.is_some(), text: exact.unwrap_or_else(|| value.to_decimal(digits)) }
    }

    /// `(1, −2)`, with ≈ before a coordinate that is rounded.
    pub fn pair([x, y]: &[Self; 2]) -> String {
        format!("({}, {})", x.neat(), y.neat())
    }

    pub fn neat(&self) -> String {
        format!("{}{}", if self.is_exact { "" } else { "≈" }, notation::number(&self.text))
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", if self.is_exact { "" } else { "≈" }, self.text)
    }
}

impl Location {
    pub fn coordinates(&self, digits: usize) -> [Coordinate; 2] {
        match self {
            Self::Algebraic(Point { x, y }) => [x, y].map(|value| Coordinate::of(value, digits)),
            Self::Solved(solution) => solution.decimals(digits).map(|(text, is_exact)| Coordinate { text, is_exact }),
        }
    }

    /// Within about 2^`exponent`.
    pub fn approximate(&self, exponent: i64) -> [Rational; 2] {
        match self {
            Self::Algebraic(Point { x, y }) => [x, y].map(|value| value.approximate(exponent)),
            Self::Solved(solution) => solution.approximate(exponent),
        }
    }

    /// The pixel. That of a point far outside is cut off.
    pub fn locate(&self, view: &View) -> DVec2 {
        match self {
            Self::Algebraic(Point { x, y }) => view.locate(x, y),
            Self::Solved(solution) => {
                let [x, y] = solution.approximate(crate::camera::pixel_bits(view) - 12);
                pixel_of(view, [&x, &y]).clamp(DVec2::splat(-1e6), DVec2::splat(1e6))
            }
        }
    }
}
