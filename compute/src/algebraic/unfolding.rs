//! The substitution u = (a x - b)^k, and the way back from a u to its x.

use std::sync::Arc;

use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::Real;
use super::images::{Images, RationalFunction};
use super::number::Number;
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::{Bivariate, Poly};
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Unfolding {
    /// b / a, in lowest terms.
    pub centre: Rational,
    /// k, which is at least 2.
    pub power: usize,
}

impl Unfolding {
    /// The substitution of greatest power that leaves a polynomial F(u, y), and that polynomial.
    pub fn of(poly: &Bivariate) -> Option<(Self, Bivariate)> {
        let [.., next, top] = &poly[..] else { return None };
        // The roots in x lie about the centre, so that is their mean at every height.
        let ratio = Rational::from((next.leading(), top.leading()));
        if next.scaled(ratio.denom()) != top.scaled(ratio.numer()) {
            return None;
        }
        let (centre, degree) = (-ratio / poly.x_degree(), poly.x_degree());
        let cleared = |column: Poly| column.map(|i, c| Integer::from(centre.denom().pow((degree - i) as u32)) * c);
        let shifted = match centre == 0 {
            true => poly.clone(),
            false => poly.transposed().map(|column| cleared(column).translated(centre.numer())).transposed(),
        };
        let power = shifted.x_stride();
        (power > 1).then(|| {
            (Self { centre, power }, Bivariate::new(shifted.iter().step_by(power).cloned().collect()).primitive().1)
        })
    }

    /// Whether each positive u stands for two x, and a negative one for none.
    pub fn is_mirror(&self) -> bool {
        self.power.is_multiple_of(2)
    }

    /// The x on the left or on the right of the centre that belongs to a u other than zero.
    pub fn unfold(&self, u: &Real, is_left: bool) -> Real {
        if let Some(value) = u.known_rational().map(Rational::abs) {
            let [numerator, denominator] =
                [value.numer(), value.denom()].map(|part| part.clone().root(self.power as u32));
            let offset = Rational::from((if is_left { -numerator } else { numerator }, denominator));
            if offset.clone().abs().pow(self.power as u32) == value {
                return (offset / self.centre.denom() + &self.centre).into();
            }
        }
        Real::other(Unfolded { unfolding: self.clone(), u: u.clone(), is_left })
    }

    /// The u of a fraction.
    pub fn fold_rational(&self, x: &Rational) -> Rational {
        (Rational::from(x - &self.centre) * self.centre.denom()).pow(self.power as u32)
    }

    /// The u of any number.
    pub fn fold(&self, x: &Real, context: &Context) -> Result<Real> {
        if let Some(unfolded) = x.held_as::<Unfolded>().filter(|unfolded| unfolded.unfolding == *self) {
            return Ok(unfolded.u.clone());
        }
        let line = Bivariate::from(Poly::with_root(&self.centre));
        let function =
            RationalFunction { numerator: line.power(self.power)[0].clone(), denominator: Poly::constant(1) };
        let root = x.to_root(context)?;
        Ok(Images::new(&Arc::new(function), root.poly()).at(&root))
    }

    /// All x that belong to ascending u, ascending.
    pub fn unfold_all(&self, all: &[Real]) -> Vec<Real> {
        let negative = all.partition_point(|u| u.compare(Rational::ZERO).is_lt());
        let has_zero = all.get(negative).is_some_and(|u| u.compare(Rational::ZERO).is_eq());
        let positive = &all[negative + usize::from(has_zero)..];
        let left: Vec<&Real> =
            if self.is_mirror() { positive.iter().rev().collect() } else { all[..negative].iter().collect() };
        let left = left.into_iter().map(|u| self.unfold(u, true));
        let centre = has_zero.then(|| self.centre.clone().into());
        left.chain(centre).chain(positive.iter().map(|u| self.unfold(u, false))).collect()
    }
}

#[derive(Debug)]
struct Unfolded {
    unfolding: Unfolding,
    u: Real,
    is_left: bool,
}

impl Unfolded {
    /// A ball around x, where u is taken to `bits` bits.
    fn enclose(&self, bits: u32) -> Ball {
        let Unfolding { centre, power } = &self.unfolding;
        let u = self.u.ball(bits);
        let [low, high] = Ball { mid: u.mid.abs(), radius: u.radius }.ends();
        let root = |end: &Float, round| Float::with_val_round(bits + 8, end.root_ref(*power as u32), round).0;
        let mut ball = Ball::spanning(&root(&low, Round::Down), &root(&high, Round::Up));
        if self.is_left {
            ball.negate();
        }
        if *centre == 0 {
            return ball;
        }
        let [numerator, denominator] = [centre.numer(), centre.denom()].map(|part| Ball::exact(dyadic::new(part, 0)));
        let mut sum =
            ball.with_precision(bits + 16 + (dyadic::bits(&numerator.mid) - dyadic::bits(&ball.mid)).max(0) as u32);
        sum.add(&numerator);
        sum.over(&denominator).expect("the denominator is exact")
    }
}

impl Number for Unfolded {
    fn current(&self) -> Ball {
        self.enclose(self.u.current().accuracy().clamp(12, 192) as u32 - 6)
    }

    fn within(&self, exponent: i64) -> Ball {
        let size = self.u.current().magnitude().bits() / self.unfolding.power as i64 + 2;
        let mut bits = (size - exponent).max(8) as u32;
        // Ends: the radius is in proportion to 2^-bits.
        loop {
            let ball = self.enclose(bits);
            if ball.radius <= Magnitude::power(exponent) {
                return ball;
            }
            bits += (ball.radius.bits() - exponent) as u32 + 2;
        }
    }

    fn equals(&self, value: &Rational) -> bool {
        (*value < self.unfolding.centre) == self.is_left && self.u.compare(&self.unfolding.fold_rational(value)).is_eq()
    }

    fn candidates(&self, context: &Context) -> Result<Vec<Root>> {
        let (Unfolding { centre, power }, of_u) = (&self.unfolding, Arc::clone(self.u.to_root(context)?.poly()));
        let translated = of_u.inflated(*power).translated(&-centre.numer().clone());
        distinct_roots(translated.map(|i, c| Integer::from(centre.denom().pow(i as u32)) * c), context)
    }
}
