//! Polynomials in x with balls for coefficients, from the constant term up.

use rug::Float;

use crate::Context;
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
///
/// It does not shrink as the precision grows. For c x^k with doubtful zeros below, Fujiwara's bound is the k-th root of
/// the doubt, and no precision would tell the root from the ends of its interval.
pub fn root_bound(row: &[Ball]) -> i64 {
    let leading = dyadic::bits(&row[row.len() - 1].mid) - 2;
    let terms = row.iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
    let bound = terms.map(|(c, k): (_, i64)| (c.magnitude().bits() - leading).div_euclid(k) + 3).max().unwrap_or(0);
    let has_nonzero_root = row[..row.len() - 1].iter().any(|c| c.sign().is_some_and(|sign| sign.is_ne()));
    if has_nonzero_root { bound } else { bound.max(0) }
}

/// A ball `bits` narrower than `ends` around the one root between them: guessed from the midpoints, and proved by two signs.
pub fn enclose(poly: &[Ball], ends: [Float; 2], bits: i64) -> Option<Ball> {
    let at = |x: &Float| value(poly, &Ball::exact(x.clone()));
    let mut bracket = Bracket::new(ends.clone(), at(&ends[1]).mid.is_sign_positive());
    let unit = bracket.width() - bits;
    let guess =
        bracket.narrow(unit - 1, &mut |x: &Float, _, _| at(x).mid).err().unwrap_or_else(|| bracket.ends[0].clone());
    let ball = Ball { mid: guess, radius: Magnitude::power(unit) };
    let [low, high] = ball.ends();
    (ends[0] < low && high < ends[1] && at(&low).sign()? != at(&high).sign()?).then_some(ball)
}

/// All real roots of a square-free polynomial, or `None` if the precision is too low.
pub fn real_roots(poly: &[Ball], context: &Context) -> Option<Vec<Ball>> {
    if let [constant, slope] = poly {
        let mut root = constant.over(slope)?;
        root.negate();
        return Some(vec![root]);
    }
    let precision = poly.last().filter(|leading| leading.accuracy() >= 4 && !leading.is_zero())?.mid.prec();
    let top = poly.iter().map(|c| dyadic::bits(&c.mid)).max()?;
    let known = poly.iter().map(|c| top - c.radius.bits()).fold(i64::from(precision), i64::min).max(8);
    // The ends differ with the precision, so no root is hit by a cut at every attempt.
    let bound = dyadic::power(root_bound(poly));
    let mut open = vec![[-bound.clone(), Float::with_val(64, &bound * (1.0 + 0.731 / f64::from(precision).sqrt()))]];
    let mut roots = Vec::new();
    // Ends: an interval whose midpoint needs more than twice the precision is given up.
    while let Some(ends) = open.pop() {
        context.check().ok()?;
        let Ball { mid, radius } = Ball::spanning(&ends[0], &ends[1]);
        let mut taylor = poly.to_vec();
        for (start, i) in (0..poly.len() - 1).flat_map(|start| (start..poly.len() - 1).rev().map(move |i| (start, i))) {
            let (lower, upper) = taylor[start..].split_at_mut(i + 1 - start);
            lower[i - start].add_product(&upper[0], &Ball::exact(mid.clone()));
        }
        let is_apart = |terms: &[Ball]| {
            let rest = terms[1..].iter().rfold(Magnitude::ZERO, |sum, term| (sum + term.magnitude()) * radius);
            Magnitude::below(&terms[0].mid) > rest + terms[0].radius
        };
        if is_apart(&taylor) {
            continue;
        }
        if is_apart(&derivative(&taylor)) {
            let [low, high] =
                ends.each_ref().map(|end| value(poly, &Ball::exact(end.clone())).sign().filter(|sign| sign.is_ne()));
            if low? != high? {
                roots.push(enclose(poly, ends, known * 3 / 4)?);
            }
        } else if taylor[..2].iter().all(|term| term.sign().is_none_or(|sign| sign.is_eq()))
            || mid.prec() > 2 * precision + 64
        {
            return None;
        } else {
            let [low, high] = ends;
            open.extend([[mid.clone(), high], [low, mid]]);
        }
    }
    Some(roots)
}
