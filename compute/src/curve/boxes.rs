//! Counting branches near an algebraic height on rational lines.
//!
//! Vertical segments are put beside the points of a level, so short that the curve meets none of them and no other
//! level does. A branch that crosses the top or bottom line between two segments must then end at the point between
//! them, and one outside all of them must run off along an asymptote.

use rug::Rational;

use super::level::Shape;
use super::stripe::separators;
use crate::algebraic::{Fibre, Real, balls};
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::{Bivariate, Poly};
use crate::roots::distinct_roots;
use crate::{Context, Result};

/// A fraction left of a point of the curve, with no other point of that height from one to the other. The point is a root of
/// this `multiplicity` in x.
pub fn wall_left_of(poly: &Bivariate, [x, y]: [&Real; 2], multiplicity: usize, context: &Context) -> Result<Rational> {
    let (size, mut bits) = (x.current().magnitude().bits().max(0), 6);
    // Ends: that derivative is not zero at the point, and so not on a small enough ball around it. By Rolle's theorem the
    // ball then holds no other root.
    loop {
        context.check()?;
        let exponent = size - i64::from(bits);
        let around =
            Ball { mid: dyadic::round(&x.within(exponent - 2).mid, exponent - 2), radius: Magnitude::power(exponent) };
        let row = poly.approximate_row(&y.ball(bits + 64).with_precision(bits + 72));
        let derivative = (0..multiplicity).fold(row, |row, _| balls::derivative(&row));
        if balls::value(&derivative, &around).sign().is_some_and(|sign| sign.is_ne()) {
            return Ok(dyadic::to_rational(&around.ends()[0]));
        }
        bits *= 2;
    }
}

/// A height below `height` and one above, between which the curve meets none of the `walls` and no neighbour lies. It
/// must not meet a wall at the height itself.
pub fn bottom_and_top(
    poly: &Bivariate,
    height: &Real,
    walls: &[Rational],
    neighbours: [Option<&Real>; 2],
    context: &Context,
) -> Result<[Rational; 2]> {
    let mut reach = height.current().magnitude().bits().max(0) - 2;
    for (side, neighbour) in neighbours.into_iter().enumerate() {
        let Some(other) = neighbour else { continue };
        let cut = if side == 0 { other.separator(height) } else { height.separator(other) };
        reach = clearance(&Poly::with_root(&dyadic::to_rational(&cut)), height, reach);
    }
    for wall in walls {
        context.check()?;
        reach = clearance(&poly.column(wall), height, reach);
    }
    // The rounded height is within a quarter of the reach, so these lines are on either side and within the reach.
    let middle = height.approximate(reach - 2);
    Ok([-1, 1].map(|sign| &middle + (Rational::from(sign) << (reach - 1) as isize)))
}

/// The shapes of the far left, of each point of the fibre, which must have them all, and of the far right.
pub fn shapes(
    poly: &Bivariate,
    fibre: &Fibre,
    neighbours: [Option<&Real>; 2],
    context: &Context,
) -> Result<Vec<Shape>> {
    let walls = separators(&fibre.points.iter().map(|point| &point.x).collect::<Vec<_>>());
    let mut shapes = vec![[0; 2]; walls.len() + 1];
    for (side, y) in
        bottom_and_top(poly, &Real::root(fibre.height.clone()), &walls, neighbours, context)?.iter().enumerate()
    {
        for root in distinct_roots(poly.row(y), context)? {
            shapes[walls.partition_point(|wall| root.compare_rational(wall).is_gt())][side] += 1;
        }
    }
    Ok(shapes)
}

/// An exponent e of at most `most` such that `poly`, which is not zero at `height`, has no root within 2^e of it.
fn clearance(poly: &Poly, height: &Real, most: i64) -> i64 {
    if poly.degree() == 0 {
        return most;
    }
    let (mut exponent, mut step) = (most - 8, 24);
    let outer = height.within(exponent).magnitude() + Magnitude::power(most + 1);
    let slope = poly.slope_bound(outer);
    // Ends: the value at the height is not zero, and the ball around it shrinks to that value.
    loop {
        let y = height.within(exponent);
        let value = poly.value_within(&y.mid, slope.bits() + exponent);
        let value = Ball { radius: value.radius + slope * y.radius, mid: value.mid };
        if value.accuracy() >= 2 {
            return most.min(dyadic::bits(&value.mid) - 2 - slope.bits());
        }
        exponent -= step;
        step *= 2;
    }
}
