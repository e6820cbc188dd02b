//! A polynomial in the coordinates of a frame: shifted and scaled exactly, and only then rounded to doubles.

use super::frame::{Axis, Frame};
use crate::poly::{Bivariate, Poly};
use crate::roots::Floats;
use crate::{Context, Result};

/// The error given to every value, which covers underflow. The largest coefficient is near 2^850.
const FLOOR: f64 = 1e-280;

/// A positive multiple of the polynomial.
#[derive(Default)]
pub struct Local {
    /// Entry j holds the coefficients of v^j, by the power of u.
    pub coefficients: Vec<Vec<f64>>,
    /// The degree in u, plus one.
    pub width: usize,
    /// The multiple is 2 to this power.
    pub octaves: i64,
}

/// The polynomial in u on one row.
#[derive(Default)]
pub struct Row {
    pub values: Vec<f64>,
    /// The sums of the sizes of the terms that make up each value.
    pub sizes: Vec<f64>,
    /// The most roundings that a term has gone through.
    pub roundings: usize,
}

/// Substitutes (origin + t) 2^unit for y.
fn shift(poly: Bivariate, axis: &Axis, context: &Context) -> Result<Bivariate> {
    let degree = poly.y_degree();
    let shifted = poly.map(|row| {
        if context.is_cancelled() { Poly::default() } else { row.dilated(axis.unit, degree).translated(&axis.origin) }
    });
    context.check().map(|()| shifted)
}

impl Local {
    pub fn new(poly: &Bivariate, frame: &Frame, context: &Context) -> Result<Self> {
        let exact = shift(shift(poly.clone(), &frame.y, context)?.transposed(), &frame.x, context)?;
        let scaled = |(j, i, c): (usize, usize, &rug::Integer)| {
            let (mantissa, exponent) = c.to_f64_exp();
            (mantissa, i64::from(exponent) + i as i64 * frame.x.scale + j as i64 * frame.y.scale)
        };
        let (rounded, shift) = Floats::common_scale(&exact.terms().map(scaled).collect::<Vec<_>>());
        let cleared = |axis: &Axis, degree: usize| (-axis.unit).max(0) * degree as i64;
        let octaves = shift + cleared(&frame.x, poly.x_degree()) + cleared(&frame.y, poly.y_degree());
        let mut coefficients: Vec<_> = exact.iter().map(|row| vec![0.0; row.len()]).collect();
        exact.terms().zip(rounded).for_each(|((j, i, _), c)| coefficients[j][i] = c);
        Ok(Self { coefficients, width: poly.len(), octaves })
    }

    pub fn fill(&self, v: f64, row: &mut Row) {
        for sums in [&mut row.values, &mut row.sizes] {
            sums.clear();
            sums.resize(self.width, 0.0);
        }
        let mut used = 0;
        for coefficients in self.coefficients.iter().rev() {
            used = used.max(coefficients.len());
            let (values, sizes) = (&mut row.values[..used], &mut row.sizes[..used]);
            values.iter_mut().for_each(|value| *value *= v);
            sizes.iter_mut().for_each(|size| *size *= v.abs());
            values.iter_mut().zip(coefficients).for_each(|(value, c)| *value += c);
            sizes.iter_mut().zip(coefficients).for_each(|(size, c)| *size += c.abs());
        }
        row.roundings = 2 * self.coefficients.len() + 2;
    }
}

impl Row {
    pub fn value(&self, u: f64) -> f64 {
        self.values.iter().rfold(0.0, |sum, c| sum * u + c)
    }

    pub fn newton_step(&self, u: f64) -> f64 {
        let (value, slope) =
            self.values.iter().rfold((0.0, 0.0), |(value, slope), c| (value * u + c, slope * u + value));
        value / slope
    }

    /// Whether the polynomial is proved to have opposite signs at two points of the frame.
    pub fn changes_sign(&self, low: f64, high: f64) -> bool {
        let reach = low.abs().max(high.abs());
        let horner = |[a, b, size]: [f64; 3], (c, s): (&f64, &f64)| [a * low + c, b * high + c, size * reach + s];
        let [a, b, size] = self.values.iter().zip(&self.sizes).rfold([0.0; 3], horner);
        let error = size * (self.roundings + 2 * self.values.len()) as f64 * f64::EPSILON + FLOOR;
        a.min(b) < -error && a.max(b) > error
    }
}
