//! The real solutions of a square-free regular chain of dimension zero, one coordinate after the other, in balls.
//!
//! At each solution of the lower polynomials the next one has simple roots and a leading coefficient that is not zero.
//! Both are open conditions, so enough precision always decides.

use rug::Float;

use crate::algebraic::balls;
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::Multi;
use crate::roots::distinct_roots;
use crate::{Context, Result, Stage};

/// The value where the last variables take the values of `point`, which begins with the least.
fn value(poly: &Multi, point: &[Ball], precision: u32) -> Ball {
    let mut sum = Ball::zero(precision);
    for (upper, row) in poly.rows() {
        let mut term =
            balls::value(&row.iter().map(|c| Ball::from_integer(c, precision)).collect::<Vec<_>>(), &point[0]);
        for (&power, coordinate) in upper.iter().rev().zip(&point[1..]) {
            (0..power).for_each(|_| term.multiply(coordinate));
        }
        sum.add(&term);
    }
    sum
}

/// All real roots, or `None` if the precision is too low.
fn roots(poly: &[Ball], context: &Context) -> Option<Vec<Ball>> {
    if let [constant, slope] = poly {
        let mut root = constant.over(slope)?;
        root.negate();
        return Some(vec![root]);
    }
    let precision = poly.last().filter(|leading| leading.accuracy() >= 4 && !leading.is_zero())?.mid.prec();
    // The ends differ with the precision, so no root is hit by a cut at every attempt.
    let bound = dyadic::power(balls::root_bound(poly));
    let mut open = vec![[-bound.clone(), Float::with_val(64, &bound * (1.0 + 0.731 / f64::from(precision).sqrt()))]];
    let mut roots = Vec::new();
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
        if is_apart(&balls::derivative(&taylor)) {
            let [low, high] = ends
                .each_ref()
                .map(|end| balls::value(poly, &Ball::exact(end.clone())).sign().filter(|sign| sign.is_ne()));
            if low? != high? {
                roots.push(balls::enclose(poly, ends)?);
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

/// The real solutions, greatest variable first. Each coordinate has `bits` right or is exactly zero, which the chain
/// must say by having that variable for a polynomial.
pub fn real_solutions(chain: &[Multi], bits: u32, context: &Context) -> Result<Vec<Vec<Ball>>> {
    let Some((first, others)) = chain.split_first() else { return Ok(vec![Vec::new()]) };
    let others: Vec<Vec<Multi>> =
        others.iter().map(|poly| poly.coefficients(poly.main_variable().unwrap_or(0))).collect();
    let bases = distinct_roots(first.rows().remove(0).1, &context.quiet())?;
    let lists = context.map(Stage::Refinement, &bases, |base, context| {
        let mut precision = bits + 128;
        loop {
            context.check()?;
            let points = others.iter().try_fold(vec![vec![base.ball(precision)]], |points, coefficients| {
                let above = |point: Vec<Ball>| {
                    let found =
                        roots(&coefficients.iter().map(|c| value(c, &point, precision)).collect::<Vec<_>>(), context)?;
                    Some(found.into_iter().map(|root| [&point[..], &[root]].concat()).collect::<Vec<_>>())
                };
                Some(points.into_iter().map(above).collect::<Option<Vec<_>>>()?.concat())
            });
            match points.filter(|points| {
                points.iter().flatten().all(|ball| ball.is_zero() || ball.accuracy() >= i64::from(bits))
            }) {
                Some(points) => return Ok(points),
                None => precision *= 2,
            }
        }
    })?;
    Ok(lists.into_iter().flatten().map(|point| point.into_iter().rev().collect()).collect())
}
