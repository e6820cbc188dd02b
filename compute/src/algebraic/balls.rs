//! Polynomials in x with balls for coefficients, from the constant term up.

use rug::Float;

use crate::arith::{Ball, Magnitude, dyadic};
use crate::roots::Bracket;

pub fn value(poly: &[Ball], x: &Ball) -> Ball {
    let mut sum = Ball::zero(poly.first().map_or(1, |c| c.mid.prec()));
    for c in poly.iter().rev() {
        sum.multiply(x);
        sum.add(c);
    }
    sum
}

pub fn derivative(poly: &[Ball]) -> Vec<Ball> {
    poly.iter().enumerate().skip(1).map(|(i, c)| c.times(i)).collect()
}

/// Leaves in `a` its remainder by `b` and returns the quotient, unless the leading coefficient of `b` is too uncertain.
pub fn divide(a: &mut Vec<Ball>, b: &[Ball]) -> Option<Vec<Ball>> {
    let (leading, lower) = b.split_last()?;
    let mut quotient = Vec::with_capacity((a.len() + 1).saturating_sub(b.len()));
    while a.len() >= b.len() {
        let term = a.pop()?.over(leading)?;
        if !term.is_zero() {
            a.iter_mut()
                .rev()
                .zip(lower.iter().rev())
                .filter(|(_, d)| !d.is_zero())
                .for_each(|(c, d)| c.sub_product(&term, d));
        }
        quotient.push(term);
    }
    quotient.reverse();
    Some(quotient)
}

/// An exponent e such that every root is less than 2^e in size, by Fujiwara's bound.
pub fn root_bound(row: &[Ball]) -> i64 {
    let leading = dyadic::bits(&row[row.len() - 1].mid) - 2;
    let terms = row.iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
    terms.map(|(c, k): (_, i64)| (c.magnitude().bits() - leading).div_euclid(k) + 3).max().unwrap_or(0)
}

/// A narrow ball around the one root of `poly` between `ends`: guessed from the midpoints, and proved by two signs.
pub fn enclose(poly: &[Ball], ends: [Float; 2]) -> Option<Ball> {
    let at = |x: &Float| value(poly, &Ball::exact(x.clone()));
    let mut bracket = Bracket::new(ends.clone(), at(&ends[1]).mid.is_sign_positive());
    let unit = bracket.width() - i64::from(poly[0].mid.prec()) * 3 / 8;
    let guess =
        bracket.narrow(unit - 1, &mut |x: &Float, _, _| at(x).mid).err().unwrap_or_else(|| bracket.ends[0].clone());
    let ball = Ball { mid: guess, radius: Magnitude::power(unit) };
    let [low, high] = ball.ends();
    (ends[0] < low && high < ends[1] && at(&low).sign()? != at(&high).sign()?).then_some(ball)
}
