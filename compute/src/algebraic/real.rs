//! The exact real numbers that the library hands out.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::{Float, Integer, Rational};

use super::lifted::Lifted;
use super::number::Number;
use crate::arith::{Ball, dyadic};
use crate::poly::{Poly, Polynomial};
use crate::roots::{Root, real_roots};
use crate::{Context, Error, Result, Stage};

/// A real algebraic number. It is held exactly, and gives as many digits as are asked of it.
#[derive(Clone, Debug)]
pub struct Real(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Root(Root),
    Lifted(Arc<Lifted>),
    Other(Arc<dyn Number>),
    Member(Arc<dyn Sequence>, usize),
}

/// Numbers that are computed together, when the first of them is wanted.
pub trait Sequence: std::fmt::Debug + Send + Sync {
    fn get(&self, place: usize) -> &Real;
}

enum Held<'a> {
    Root(&'a Root),
    Number(&'a dyn Number),
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::root(value.into())
    }
}

impl Real {
    pub(crate) fn root(root: Root) -> Self {
        Self(Kind::Root(root))
    }

    pub(super) fn lifted(lifted: Lifted) -> Self {
        Self(Kind::Lifted(Arc::new(lifted)))
    }

    pub(crate) fn other(number: impl Number + 'static) -> Self {
        Self(Kind::Other(Arc::new(number)))
    }

    pub(crate) fn member(sequence: Arc<dyn Sequence>, place: usize) -> Self {
        Self(Kind::Member(sequence, place))
    }

    fn held(&self) -> Held<'_> {
        match &self.0 {
            Kind::Root(root) => Held::Root(root),
            Kind::Lifted(lifted) => Held::Number(&**lifted),
            Kind::Other(number) => Held::Number(&**number),
            Kind::Member(sequence, place) => sequence.get(*place).held(),
        }
    }

    /// The number in the form in which it is held, if that is this one.
    pub(super) fn held_as<N: Number>(&self) -> Option<&N> {
        if let Held::Number(number) = self.held() { (number as &dyn std::any::Any).downcast_ref() } else { None }
    }

    /// Whether the two are clones of one number.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        matches!((self.held(), other.held()), (Held::Number(a), Held::Number(b)) if std::ptr::addr_eq(a, b))
    }

    /// The value, if it is already known to be rational.
    pub(crate) fn known_rational(&self) -> Option<Rational> {
        match self.held() {
            Held::Root(root) => root.known_rational(),
            Held::Number(number) => number.known_rational(),
        }
    }

    /// Distinct roots of integer polynomials, of which this is one.
    pub(super) fn candidates(&self, context: &Context) -> Result<Vec<Root>> {
        match self.held() {
            Held::Root(root) => Ok(vec![root.clone()]),
            Held::Number(number) => number.candidates(context),
        }
    }

    /// The distinct real roots of a polynomial in one variable, ascending, with their multiplicities.
    pub fn roots_of(polynomial: &Polynomial, context: &Context) -> Result<Vec<(Self, usize)>> {
        if polynomial.is_zero() {
            return Err(Error::Invalid("the polynomial is zero, so every point of the line is a root".into()));
        }
        let factors = polynomial.univariate_factors();
        let factors = factors.ok_or_else(|| Error::Invalid("roots need a polynomial in one variable".into()))?;
        let of_factor = |(factor, power): (Poly, usize)| {
            Ok(real_roots(factor, context)?.into_iter().map(|(root, times)| (root, times * power)).collect())
        };
        let roots = Root::merge(factors.into_iter().map(of_factor).collect::<Result<_>>()?, context)?;
        Ok(roots.into_iter().map(|(root, times)| (Self::root(root), times.iter().sum())).collect())
    }

    /// [`to_decimal`](Self::to_decimal) for many numbers, in parallel.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn decimals(numbers: &[&Self], digits: usize, context: &Context) -> Result<Vec<String>> {
        let runs: Vec<_> = numbers.chunks(1 + (numbers.len() / 64).min(255)).collect();
        let print =
            |run: &&[&Self], _: &Context| Ok(run.iter().map(|number| number.to_decimal(digits)).collect::<Vec<_>>());
        Ok(context.map(Stage::Refinement, &runs, print)?.concat())
    }

    /// A ball of radius at most 2^`exponent` around the number.
    pub(crate) fn within(&self, exponent: i64) -> Ball {
        match self.held() {
            Held::Root(root) => root.within(exponent),
            Held::Number(number) => number.within(exponent),
        }
    }

    /// A ball around the number that costs nothing.
    pub(crate) fn current(&self) -> Ball {
        match self.held() {
            Held::Root(root) => root.within(root.size()),
            Held::Number(number) => number.current(),
        }
    }

    /// A ball with `bits` right, or exactly zero.
    pub(crate) fn ball(&self, bits: u32) -> Ball {
        let number = match self.held() {
            Held::Root(root) => return root.within(root.size() - i64::from(bits) - 3),
            Held::Number(number) => number,
        };
        let mut ball = number.current();
        if ball.is_zero() || ball.accuracy() < 2 && number.equals(Rational::ZERO) {
            return Ball::zero(1);
        }
        // Ends: zero was just ruled out exactly.
        while ball.accuracy() < 2 {
            ball = number.within(ball.radius.bits() - ball.radius.bits().abs().max(64));
        }
        number.within(dyadic::bits(&ball.mid) - i64::from(bits) - 3)
    }

    /// The number as a root of an integer polynomial, if it is held as one.
    pub(crate) fn as_root(&self) -> Option<&Root> {
        if let Held::Root(root) = self.held() { Some(root) } else { None }
    }

    pub(super) fn as_lifted(&self) -> Option<&Lifted> {
        if let Kind::Lifted(lifted) = &self.0 { Some(lifted) } else { None }
    }

    /// A short float strictly between this number and a greater one, well away from both.
    pub(crate) fn separator(&self, greater: &Self) -> Float {
        let (mut balls, mut step) = ([self.current(), greater.current()], 8);
        // Ends: the numbers differ, and both balls shrink to their number.
        loop {
            let ([_, low], [high, _]) = (balls[0].ends(), balls[1].ends());
            if low < high {
                return dyadic::between(&low, &high);
            }
            let exponent = balls[0].radius.bits().max(balls[1].radius.bits()) - step;
            balls = [self.within(exponent), greater.within(exponent)];
            step *= 2;
        }
    }

    /// Compares exactly with a fraction.
    pub fn compare(&self, other: &Rational) -> Ordering {
        let number = match self.held() {
            Held::Root(root) => return root.compare_rational(other),
            Held::Number(number) => number,
        };
        let (mut ball, mut bits) = (number.current(), 64);
        // Ends: equality is tested exactly in the first round, and otherwise the ball shrinks away from the fraction.
        loop {
            let [low, high] = ball.ends();
            if low > *other || high < *other {
                return if low > *other { Ordering::Greater } else { Ordering::Less };
            }
            if bits == 64 && number.equals(other) {
                return Ordering::Equal;
            }
            ball = number.within(ball.radius.bits() - bits);
            bits *= 2;
        }
    }

    /// The number as a fraction, if it is one whose denominator has at most `bits` bits.
    pub fn to_rational(&self, bits: u32) -> Option<Rational> {
        match self.held() {
            Held::Root(root) => root.rational(bits).filter(|value| value.denom().significant_bits() <= bits),
            Held::Number(number) => {
                let [low, high] = number.within(-2 * i64::from(bits) - 40).ends();
                dyadic::simplest_fraction(&low, &high, bits).filter(|value| number.equals(value))
            }
        }
    }

    /// A fraction that is within 2^`exponent` of the number.
    pub fn approximate(&self, exponent: i64) -> Rational {
        dyadic::to_rational(&dyadic::round(&self.within(exponent - 1).mid, exponent))
    }

    /// The nearest double, or one next to it.
    pub fn to_f64(&self) -> f64 {
        self.ball(54).mid.to_f64()
    }

    /// The greatest integer that is at most the number over 2^`exponent`.
    pub(crate) fn floor(&self, exponent: i64) -> Integer {
        let scaled: Float = self.within(exponent - 8).mid >> exponent as isize;
        let nearest = scaled.to_integer().unwrap_or_default();
        let offset = Float::with_val(16, &scaled - &nearest).to_f64();
        if offset.abs() > 0.01 {
            return nearest - u8::from(offset < 0.0);
        }
        let below = self.compare(&(Rational::from(&nearest) << exponent as isize)).is_lt();
        nearest - u8::from(below)
    }
}
