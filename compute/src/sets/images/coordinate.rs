//! One coordinate of a parametrised curve on a piece of its line, and the polynomial that ties it to u.

use rug::Rational;

use crate::algebraic::{Real, balls};
use crate::arith::Ball;
use crate::curve::separators;
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Poly};
use crate::sets::plane::irreducible_factors;
use crate::sets::radicals::{Algebra, Element, ValueId};
use crate::{Context, Result};

/// One coordinate of the image. Its polynomials have the coordinate's value in the place of x, and u in that of y.
pub struct Coordinate {
    numerator: Element,
    denominator: Element,
    /// The value times the denominator, less the numerator.
    pub equation: Element,
    /// The irreducible polynomial that value and u satisfy.
    pub relation: Bivariate,
}

/// An open interval of the line, or one of its points, on which the coordinates have one form.
pub enum Domain {
    Interval([Option<Real>; 2]),
    Point(Real),
}

/// The lines on which the coordinate along an axis is a root.
pub fn lines(poly: &Poly, axis: usize) -> Bivariate {
    let horizontal = Bivariate::from(poly.clone());
    if axis == 1 { horizontal } else { horizontal.transposed() }
}

/// Drops the candidates whose balls do not hold zero, until one is left at most. It ends if no two of them vanish for ever.
pub fn exclude<T>(
    mut candidates: Vec<T>,
    context: &Context,
    mut balls: impl FnMut(&[T], u32) -> Option<Vec<Ball>>,
) -> Result<Option<T>> {
    let mut precision = 64;
    while candidates.len() > 1 {
        context.check()?;
        if let Some(balls) = balls(&candidates, precision) {
            let mut signs = balls.iter().map(Ball::sign);
            candidates.retain(|_| signs.next().flatten().is_none_or(|sign| sign.is_eq()));
        }
        precision += precision / 2;
    }
    Ok(candidates.pop())
}

impl Domain {
    /// One of its numbers. For an interval, each precision gives another.
    pub fn number(&self, precision: u32) -> Real {
        let ends = match self {
            Self::Point(point) => return point.clone(),
            Self::Interval(ends) => ends,
        };
        let first = separators(&ends.iter().flatten().collect::<Vec<_>>()).swap_remove(usize::from(ends[0].is_some()));
        let second = match &ends[1] {
            Some(end) => separators(&[&first.clone().into(), end]).swap_remove(1),
            None => first.clone() + 1,
        };
        ((second - &first) * Rational::from((37, precision + 3)) + first).into()
    }

    pub fn holds(&self, number: &Real, context: &Context) -> Result<bool> {
        let Self::Interval([from, to]) = self else { return Ok(false) };
        let is_below = |a: &Real, b: &Real| a.compare_with(b, context).map(std::cmp::Ordering::is_lt);
        Ok(from.as_ref().map_or(Ok(true), |from| is_below(from, number))?
            && to.as_ref().map_or(Ok(true), |to| is_below(number, to))?)
    }
}

impl Coordinate {
    pub fn new(value: ValueId, domain: &Domain, algebra: &Algebra) -> Result<Self> {
        let ([numerator, denominator], context) = (algebra.fraction(value)?, algebra.context);
        let equation = algebra.equation_of(value)?;
        let norm = algebra.ring.norm(&equation, context)?;
        let mut factors = irreducible_factors(norm.as_polynomial().cloned().unwrap_or_default(), context)?;
        factors.retain(|factor| factor.x_degree() > 0);
        let mut coordinate = Self { numerator, denominator, equation, relation: Bivariate::default() };
        if let Domain::Point(point) = domain {
            // Several may vanish at one point. Their values there are equal or coprime.
            let minimal = point.to_root(context)?;
            let mut values = Vec::new();
            for factor in &factors {
                let all = irreducible_factors(lines(&values_at(factor, minimal.poly(), context)?, 0), context)?;
                values.extend(all.into_iter().filter(|value| !values.contains(value)).collect::<Vec<_>>());
            }
            factors = values;
        }
        let found = exclude(factors, context, |factors, precision| {
            let u = domain.number(precision);
            let point = [coordinate.ball(&u, precision, algebra)?, u.ball(precision).with_precision(precision)];
            Some(factors.iter().map(|factor| at(factor, &point)).collect())
        })?;
        coordinate.relation = found.expect("the value is a root of the norm");
        Ok(coordinate)
    }

    pub fn ball(&self, u: &Real, precision: u32, algebra: &Algebra) -> Option<Ball> {
        let [numerator, denominator] =
            [&self.numerator, &self.denominator].map(|part| algebra.ring.ball(part, [u, u], precision));
        numerator?.over(&denominator?)
    }

    pub fn is_constant(&self) -> bool {
        self.relation.y_degree() == 0
    }

    /// The numerator of the derivative, if the coordinate is a rational function.
    pub fn slope(&self) -> Option<Poly> {
        let [p, q] = &self.relation[..] else { return None };
        let mut slope = &p.derivative() * q;
        slope -= &(p * &q.derivative());
        Some(slope)
    }
}

pub fn at(poly: &Bivariate, [x, y]: &[Ball; 2]) -> Ball {
    balls::value(&poly.approximate_row(y), x)
}

/// A polynomial whose roots include the x of the points of an irreducible `relation` at which y is a root of `heights`.
pub fn values_at(relation: &Bivariate, heights: &Poly, context: &Context) -> Result<Poly> {
    let sideways = relation.transposed();
    if sideways.x_degree() == 0 { Ok(sideways[0].clone()) } else { resultant(&sideways, &lines(heights, 0), context) }
}
