//! An exact rectangle of the plane, and the pixels that show it.

use glam::DVec2;
use rug::{Float, Rational};

use crate::algebraic::Real;
use crate::arith::{Magnitude, dyadic};
use crate::{Error, Result, limits};

/// The part of the plane that a picture shows. Pixel coordinates begin at its top left corner, with y downward.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    bounds: [[Rational; 2]; 2],
    size: [u32; 2],
}

/// About the logarithm of a positive fraction: it is within a factor of two of 2^this.
pub(super) fn bits(value: &Rational) -> i64 {
    i64::from(value.numer().significant_bits()) - i64::from(value.denom().significant_bits())
}

/// (`value` - `origin`) / `unit` to 2^-12, and cut off at ±`reach`. A far value costs no more digits than it takes to
/// see that it is far.
pub(super) fn locate(value: &Real, origin: &Rational, unit: &Rational, reach: f64) -> f64 {
    let (target, mut step) = (bits(unit) - 14, 48);
    let mut ball = value.current();
    // Ends at the latest when the radius reaches the fixed target.
    loop {
        let offset = Float::with_val(64, &ball.mid - origin);
        let far = Magnitude::below(&offset) > ball.radius + Magnitude::power(bits(unit) + reach.log2() as i64 + 3);
        if far || ball.radius <= Magnitude::power(target) {
            return (offset / unit).to_f64().clamp(-reach, reach);
        }
        ball = value.within(target.max(ball.radius.bits().min(dyadic::bits(&ball.mid).max(target)) - step));
        step *= 4;
    }
}

impl View {
    /// `x` and `y` are the outer edges, ascending, and `size` is the width and height in pixels.
    pub fn new(x: [Rational; 2], y: [Rational; 2], size: [u32; 2]) -> Result<Self> {
        if x[0] >= x[1] || y[0] >= y[1] {
            return Err(Error::Invalid("a view needs each lower bound below its upper bound".into()));
        }
        if size.iter().any(|side| !(1..=limits::PIXELS).contains(side)) {
            return Err(Error::Limit(format!(
                "a side of a picture has from 1 pixel up to the limit of {}",
                limits::PIXELS
            )));
        }
        let length = |bound: &Rational| bound.numer().significant_bits().max(bound.denom().significant_bits());
        if x.iter().chain(&y).any(|bound| length(bound) > limits::VIEW_BITS) {
            return Err(Error::Limit(format!(
                "a bound of the view is longer than the limit of {} bits",
                limits::VIEW_BITS
            )));
        }
        Ok(Self { bounds: [x, y], size })
    }

    /// The left and right edge.
    pub fn x(&self) -> &[Rational; 2] {
        &self.bounds[0]
    }

    /// The bottom and top edge.
    pub fn y(&self) -> &[Rational; 2] {
        &self.bounds[1]
    }

    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The width and height of one pixel.
    pub fn pixel_size(&self) -> [Rational; 2] {
        [0, 1].map(|axis| Rational::from(&self.bounds[axis][1] - &self.bounds[axis][0]) / self.size[axis])
    }

    /// The pixel coordinates of a point. Those of a point far outside are cut off at a million.
    pub fn locate(&self, x: &Real, y: &Real) -> DVec2 {
        let [width, height] = self.pixel_size();
        DVec2::new(locate(x, &self.x()[0], &width, 1e6), -locate(y, &self.y()[1], &height, 1e6))
    }
}
