//! A rational function as a product of powers, in which sizes can be read off before anything is expanded.

use std::rc::Rc;

use rug::Rational;
use rug::ops::Pow;

use crate::poly::Bivariate;
use crate::{Context, Result};

/// A primitive polynomial of several terms that neither x nor y divides, with its measures.
#[derive(Debug)]
pub struct Factor {
    pub poly: Bivariate,
    /// In x, in y and in total.
    degrees: [f64; 3],
    height: f64,
    norm_bits: f64,
}

impl Factor {
    pub fn new(poly: Bivariate) -> Rc<Self> {
        let degrees = [poly.x_degree(), poly.y_degree(), poly.degree()].map(|degree| degree as f64);
        let height = f64::from(poly.iter().map(|row| row.height()).max().unwrap_or(0));
        Rc::new(Self { degrees, height, norm_bits: poly.norm().log2(), poly })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Product {
    pub scale: Rational,
    /// The powers of x and y.
    pub monomial: [i64; 2],
    pub factors: Vec<(Rc<Factor>, i64)>,
}

/// An estimate of an expanded polynomial.
#[derive(Clone, Copy, Default)]
pub struct Size {
    /// In x, in y and in total.
    pub degrees: [f64; 3],
    pub bits: f64,
}

impl Size {
    pub fn dense_terms(&self) -> f64 {
        (self.degrees[0] + 1.0) * (self.degrees[1] + 1.0)
    }
}

impl From<Rational> for Product {
    fn from(scale: Rational) -> Self {
        Self { scale, ..Self::default() }
    }
}

impl Product {
    /// x for axis 0, and y for axis 1.
    pub fn variable(axis: usize) -> Self {
        Self { scale: 1.into(), monomial: [[1, 0], [0, 1]][axis], factors: Vec::new() }
    }

    /// Every factor with its power, x and y too.
    pub fn powers(&self) -> impl Iterator<Item = (Bivariate, i64)> {
        let variables = [(1, 0), (0, 1)].map(|(i, j)| Bivariate::from_terms([(i, j, 1.into())]));
        let others = self.factors.iter().map(|(factor, power)| (factor.poly.clone(), *power));
        variables.into_iter().zip(self.monomial).filter(|(_, power)| *power != 0).chain(others)
    }

    pub fn constant(&self) -> Option<&Rational> {
        (self.monomial == [0, 0] && self.factors.is_empty()).then_some(&self.scale)
    }

    pub fn multiply(&mut self, other: Self) {
        if other.scale != 1 {
            self.scale *= other.scale;
        }
        self.monomial = [0, 1].map(|axis| self.monomial[axis] + other.monomial[axis]);
        for (factor, power) in other.factors {
            match self.factors.iter_mut().find(|known| known.0.poly == factor.poly) {
                Some(known) => known.1 += power,
                None => self.factors.push((factor, power)),
            }
        }
        self.factors.retain(|factor| factor.1 != 0);
        if self.scale == 0 {
            *self = Self::default();
        }
    }

    /// The scale must not be zero if `exponent` is negative.
    pub fn raise(&mut self, exponent: i32) {
        if self.scale != 1 {
            self.scale = std::mem::take(&mut self.scale).pow(exponent);
        }
        self.monomial = self.monomial.map(|power| power * i64::from(exponent));
        self.factors.iter_mut().for_each(|factor| factor.1 *= i64::from(exponent));
        self.factors.retain(|factor| factor.1 != 0);
    }

    /// Of the numerator for `side` 1 and the denominator for `side` -1, when raised to the power `times`.
    pub fn size(&self, side: i64, times: f64) -> Size {
        let [i, j] = self.monomial.map(|power| (power * side).max(0) as f64 * times);
        let number = if side > 0 { self.scale.numer() } else { self.scale.denom() };
        let (mantissa, exponent) = number.to_f64_exp();
        let mut size =
            Size { degrees: [i, j, i + j], bits: (mantissa.abs().log2() + f64::from(exponent)).max(0.0) * times };
        for (factor, power) in self.factors.iter().filter(|factor| factor.1 * side > 0) {
            let power = (power * side) as f64 * times;
            size.degrees = [0, 1, 2].map(|k| size.degrees[k] + factor.degrees[k] * power);
            size.bits += factor.height - 1.0 + factor.norm_bits * (power - 1.0);
        }
        size
    }

    /// The product of the factors, whose powers must be positive.
    pub fn expand_factors(&self, context: &Context) -> Result<Bivariate> {
        let mut parts: Vec<Bivariate> = Vec::new();
        for (factor, power) in &self.factors {
            context.check()?;
            parts.push(factor.poly.power(*power as usize));
        }
        // In pairs, so that long products are few.
        while parts.len() > 1 {
            parts =
                parts.chunks(2).map(|pair| context.check().map(|()| pair.iter().product())).collect::<Result<_>>()?;
        }
        Ok(parts.pop().unwrap_or_else(Bivariate::one))
    }

    /// Cancels what the numerator and the denominator have in common.
    pub fn reduce(&mut self, context: &Context) -> Result<()> {
        let (mut below, mut done): (Vec<_>, Vec<_>) = self.factors.drain(..).partition(|factor| factor.1 < 0);
        while let Some((factor, power)) = below.pop() {
            let mut shared = None;
            for (place, other) in done.iter().enumerate().filter(|(_, other)| other.1 > 0) {
                let parts = factor.poly.gcd(&other.0.poly, context)?;
                if parts[0].degree() > 0 {
                    shared = Some((place, parts));
                    break;
                }
            }
            let Some((place, parts)) = shared else {
                done.push((factor, power));
                continue;
            };
            let above = done.remove(place).1;
            for (part, power) in parts.into_iter().zip([power + above, power, above]) {
                if part.degree() > 0 && power != 0 {
                    if power < 0 { &mut below } else { &mut done }.push((Factor::new(part), power));
                }
            }
        }
        self.factors = done;
        Ok(())
    }
}
