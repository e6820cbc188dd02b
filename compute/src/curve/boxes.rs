//! Counting half-branches by boxes.
//!
//! Vertical segments are put between the points of a level, so short that the curve meets none of them and no other
//! level does. A branch that crosses the top or bottom line between two segments must then end at the point between
//! them, and one outside all of them must run off along an asymptote.

use rug::Rational;

use super::factors::Factors;
use super::level::Shape;
use super::stripe::separators;
use crate::algebraic::{Fibre, Real};
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::Poly;
use crate::roots::Root;
use crate::{Context, Result};

/// The shapes of the far left, of each point of the fibre, which must have them all, and of the far right.
pub fn shapes(
    factors: &Factors,
    fibre: &Fibre,
    neighbours: [Option<&Root>; 2],
    context: &Context,
) -> Result<Vec<Shape>> {
    let height = Real::root(fibre.height.clone());
    let walls = separators(&fibre.points.iter().map(|point| &point.x).collect::<Vec<_>>());
    let mut reach = fibre.height.size().max(0) - 2;
    for (side, neighbour) in neighbours.into_iter().enumerate() {
        let Some(other) = neighbour.cloned().map(Real::root) else { continue };
        let cut = if side == 0 { other.separator(&height) } else { height.separator(&other) };
        reach = reach.min(clearance(&Poly::with_root(&dyadic::to_rational(&cut)), &fibre.height, reach));
    }
    for wall in &walls {
        context.check()?;
        reach =
            factors.curved.iter().fold(reach, |reach, factor| clearance(&factor.column(wall), &fibre.height, reach));
    }
    // The rounded height is within a quarter of the reach, so these lines are on either side and within the reach.
    let middle = height.approximate(reach - 2);
    let mut shapes = vec![[0; 2]; walls.len() + 1];
    for (side, sign) in [-1, 1].into_iter().enumerate() {
        let y = &middle + (Rational::from(sign) << (reach - 1) as isize);
        for factor in &factors.curved {
            for root in crate::roots::distinct_roots(factor.row(&y), context)? {
                shapes[walls.partition_point(|wall| root.compare_rational(wall).is_gt())][side] += 1;
            }
        }
    }
    Ok(shapes)
}

/// An exponent e of at most `most` such that `poly`, which is not zero at `height`, has no root within 2^e of it.
fn clearance(poly: &Poly, height: &Root, most: i64) -> i64 {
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
