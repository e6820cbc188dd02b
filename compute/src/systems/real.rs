//! The real solutions of a square-free regular chain of dimension zero, one coordinate after the other, in balls.
//!
//! At each solution of the lower polynomials the next one has simple roots and a leading coefficient that is not zero.
//! Both are open conditions, so enough precision always decides.

use crate::algebraic::balls;
use crate::arith::Ball;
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
                    let found = balls::real_roots(
                        &coefficients.iter().map(|c| value(c, &point, precision)).collect::<Vec<_>>(),
                        context,
                    )?;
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
