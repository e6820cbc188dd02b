//! A dyadic rectangle a little larger than the view, with coordinates (u, v) in which floats see it well scaled.

use glam::DVec2;
use rug::{Integer, Rational};

use super::view::{View, bits, locate};
use crate::algebraic::Real;
use crate::arith::power_of_two;

/// The pixels by which the frame passes the view, so that no stroke along its edge can be seen.
const MARGIN: u32 = 32;

/// The coordinate t stands for (`origin` + 2^`scale` t) 2^`unit`. On the frame it is at most 1 in size.
pub struct Axis {
    pub origin: Integer,
    pub unit: i64,
    pub scale: i64,
    /// The edges, in units from the origin.
    pub edges: [i64; 2],
    /// The pixel coordinate of t is `offset` + `pixels` t.
    offset: f64,
    pixels: f64,
}

impl Axis {
    /// The unit is 2^-`fineness` pixels or somewhat less, and `start` is the bound at pixel 0.
    fn new(bounds: &[Rational; 2], pixel: &Rational, fineness: i64, start: &Rational, direction: f64) -> Self {
        let (unit, margin) = (bits(pixel) - 1 - fineness, Rational::from(pixel * MARGIN));
        let low = (Rational::from(&bounds[0] - &margin) >> unit as isize).floor().into_numer_denom().0;
        let high = (Rational::from(&bounds[1] + &margin) >> unit as isize).ceil().into_numer_denom().0;
        let width = Integer::from(&high - &low);
        // Expanding about the point nearest to zero adds no cancellation to what the equation has as typed.
        let nearest = Integer::new().clamp(&low, &high);
        let origin =
            if *nearest.as_abs() <= Integer::from(&width * 2) { nearest } else { Integer::from(&low + &high) >> 1u32 };
        let edges = [low, high].map(|edge| (edge - &origin).to_i64_wrapping());
        let scale = i64::from((edges[1].max(-edges[0]) as u64).ilog2() + 1);
        let offset = (((Rational::from(&origin) << unit as isize) - start) / pixel).to_f64() * direction;
        let pixels = (Rational::from(pixel.recip_ref()) << (unit + scale) as isize).to_f64() * direction;
        Self { origin, unit, scale, edges, offset, pixels }
    }

    /// The point so many units from the origin.
    pub fn exact(&self, units: i64) -> Rational {
        Rational::from(&self.origin + Integer::from(units)) << self.unit as isize
    }

    pub fn exact_edges(&self) -> [Rational; 2] {
        self.edges.map(|edge| self.exact(edge))
    }

    /// Exact, even as an `f32`.
    pub fn edges(&self) -> [f64; 2] {
        self.edges.map(|edge| edge as f64 * power_of_two(-self.scale))
    }

    /// The coordinate of a number, moved into the frame.
    pub fn locate(&self, value: &Real) -> f64 {
        let units = locate(value, &self.exact(0), &(Rational::from(1) << self.unit as isize), power_of_two(self.scale));
        units.clamp(self.edges[0] as f64, self.edges[1] as f64) * power_of_two(-self.scale)
    }

    pub fn pixel(&self, t: f64) -> f64 {
        self.offset + self.pixels * t
    }

    /// The units in a pixel.
    pub fn units_in_pixel(&self) -> f64 {
        power_of_two(self.scale) / self.pixels.abs()
    }

    pub fn coordinate(&self, pixel: f64) -> f64 {
        (pixel - self.offset) / self.pixels
    }
}

pub struct Frame {
    pub x: Axis,
    pub y: Axis,
    /// Row k is k times this many units above the bottom edge. That is at most a quarter of a pixel.
    pub spacing: i64,
    pub rows: usize,
}

/// Where a height lies among the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The rows strictly below it.
    pub below: usize,
    /// The rows at or below it.
    pub through: usize,
}

impl Frame {
    pub fn new(view: &View) -> Self {
        let [width, height] = view.pixel_size();
        let x = Axis::new(view.x(), &width, 0, &view.x()[0], 1.0);
        let mut y = Axis::new(view.y(), &height, 5, &view.y()[1], -1.0);
        let spacing = (height >> (y.unit + 2) as isize).floor().numer().to_i64_wrapping();
        let steps = (y.edges[1] - y.edges[0]) / spacing;
        y.edges[1] = y.edges[0] + steps * spacing;
        Self { x, y, spacing, rows: steps as usize + 1 }
    }

    pub fn row_height(&self, row: usize) -> Rational {
        self.y.exact(self.y.edges[0] + row as i64 * self.spacing)
    }

    /// The v of a row. Exact, even as an `f32`.
    pub fn v(&self, row: usize) -> f64 {
        (self.y.edges[0] + row as i64 * self.spacing) as f64 * power_of_two(-self.y.scale)
    }

    pub fn place(&self, height: &Real) -> Place {
        let nearest = ((self.y.locate(height) - self.v(0)) / (self.v(1) - self.v(0))).round() as usize;
        let order = height.compare(&self.row_height(nearest));
        Place { below: nearest + usize::from(order.is_gt()), through: nearest + usize::from(order.is_ge()) }
    }

    /// How far a located point may be from its branch in u: a power of two, and at most 1/16 pixel.
    pub fn tolerance(&self) -> f64 {
        power_of_two((self.x.pixels.recip() / 16.0).log2().floor() as i64)
    }

    pub fn pixel(&self, u: f64, v: f64) -> DVec2 {
        DVec2::new(self.x.pixel(u), self.y.pixel(v))
    }
}
