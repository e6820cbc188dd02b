//! Two close roots, or a complex pair close to the axis, as nearly singular curves have by the hundred.
//!
//! On a cell where the polynomial is convex its one minimum decides which it is. That is a simple root of the derivative,
//! and so is found by values at points alone, with no further expansion.

use std::cmp::Ordering;

use rug::{Float, Integer};

use super::cell::Cell;
use super::{Bracket, Floats};
use crate::arith::dyadic;
use crate::poly::Poly;
use crate::{Context, Result};

fn value(poly: &Poly, point: &Float, bits: i64, expected: Option<i64>) -> Float {
    let expected = expected.unwrap_or_else(|| poly.likely_size(point));
    poly.value_near(point, bits, expected).mid
}

/// The bits to which the roots are placed in their cells.
const GUESS_BITS: i64 = 24;

/// A cell with one root, the root's likely place in it from 0 to 1, and the bits of that to trust.
type Isolated = (Cell, (f64, i64));

/// A cell with a sign change near `guess`. The polynomial has `sign` to the left of the root.
fn cell_near(poly: &Poly, guess: &Float, depth: u32, sign: Ordering, expected: i64) -> Option<Isolated> {
    let index: Integer = Float::with_val(guess.prec(), guess << depth).floor().to_integer()?;
    let mut cell = Cell { index, depth };
    let mut signs = [0, 1].map(|side| value(poly, &cell.end(side), 1, Some(expected)).cmp0());
    for _ in 0..4 {
        let side = match [signs[0]?, signs[1]?] {
            [left, right] if left == sign && right == sign.reverse() => {
                let place = (dyadic::difference(guess, &cell.end(0)) << depth).to_f64();
                return Some((cell, if (0.0..1.0).contains(&place) { (place, GUESS_BITS) } else { (0.5, 2) }));
            }
            [left, right] if left == right && left.is_ne() => usize::from(left == sign),
            _ => return None,
        };
        cell.index += [-1, 1][side];
        signs[side] = value(poly, &cell.end(side), 1, Some(expected)).cmp0();
    }
    None
}

/// The cells of the roots in `cell`, or `None` if they were not found where they were expected. The polynomial, which comes
/// with its derivative, is square-free. Its `floats` on the cell must be a bowl.
pub fn isolate(
    [poly, derivative]: [&Poly; 2],
    cell: &Cell,
    floats: &Floats,
    context: &Context,
) -> Result<Option<Vec<Isolated>>> {
    let is_positive = floats.sign(0) > 0;
    let outer = if is_positive { Ordering::Greater } else { Ordering::Less };
    let mut last_slope = None;
    let mut slope_at = |point: &Float, bits: i64, expected: Option<i64>| {
        let slope = value(derivative, point, bits, expected.or(last_slope));
        last_slope = Some(dyadic::bits(&slope)).filter(|_| !slope.is_zero());
        slope
    };
    let (mut bracket, mut step) = (Bracket::new([cell.end(0), cell.end(1)], is_positive), 16);
    bracket.guess = floats.derivative().guess_root().map(|(place, bits)| {
        (dyadic::sum(&cell.end(0), &(Float::with_val(53, place) >> cell.depth)), -i64::from(cell.depth) - bits)
    });
    // Ends: the minimum is not zero, and the bound on what is left of the way down to it goes to zero.
    let (point, least, curvature) = loop {
        context.check()?;
        if bracket.narrow(bracket.width() - step, &mut slope_at).is_err() {
            return Ok(None);
        }
        let slopes =
            [0, 1].map(|side| bracket.values[side].clone().unwrap_or_else(|| slope_at(&bracket.ends[side], 40, None)));
        // The curve lies above its tangent, so it falls by less than this from the left end. The slope has its leading
        // bit right.
        let fall = dyadic::bits(&slopes[0]) + 1 + bracket.width();
        let least = value(poly, &bracket.ends[0], 40, Some(fall));
        if dyadic::bits(&least) > fall + 2 * GUESS_BITS + 8 {
            let curvature =
                Float::with_val(48, &slopes[1] - &slopes[0]) / dyadic::difference(&bracket.ends[1], &bracket.ends[0]);
            break (bracket.ends[0].clone(), least, curvature);
        }
        step = (-i64::from(cell.depth) - bracket.width()).max(step);
    };
    if least.cmp0() == Some(outer) {
        return Ok(Some(Vec::new()));
    }
    let reach = (Float::with_val(48, &least / &curvature) * -2i32).sqrt();
    let depth = (3 - dyadic::bits(&reach)).max(i64::from(cell.depth) + 1) as u32;
    let near = |guess: Float, sign| cell_near(poly, &guess, depth, sign, dyadic::bits(&least) - 4);
    let found = near(dyadic::difference(&point, &reach), outer).zip(near(dyadic::sum(&point, &reach), outer.reverse()));
    // Two sign changes in a cell that has two roots at most.
    let is_inside = |(part, _): &Isolated| Integer::from(&part.index >> (depth - cell.depth)) == cell.index;
    Ok(found.filter(|(first, second)| is_inside(first) && is_inside(second)).map(|(first, second)| vec![first, second]))
}
