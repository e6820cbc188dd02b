//! Polynomials in x with balls for coefficients, from the constant term up.

use crate::arith::Ball;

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
