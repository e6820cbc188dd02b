//! Simple numbers between algebraic ones: the line of a stripe's starting points, and walls between points.

use rug::{Integer, Rational};

use crate::algebraic::Real;
use crate::arith::dyadic;

/// Fractions before, between and after ascending numbers. For no numbers it is one fraction.
pub fn separators(numbers: &[&Real]) -> Vec<Rational> {
    let (Some(first), Some(last)) = (numbers.first(), numbers.last()) else { return vec![Rational::new()] };
    let beyond = |number: &Real, side: i32| {
        let unit = (number.current().magnitude().bits() - 2).max(0);
        number.approximate(unit) + (Rational::from(2 * side) << unit as isize)
    };
    let inner = numbers.windows(2).map(|pair| dyadic::to_rational(&pair[0].separator(pair[1])));
    [beyond(first, -1)].into_iter().chain(inner).chain([beyond(last, 1)]).collect()
}

/// The coarsest grid 2^e on which the floors of two numbers are at least 8 apart, and those floors. It depends on
/// the numbers alone, and not on how many of their digits happen to be known.
fn grid(low: &Real, high: &Real) -> (i64, [Integer; 2]) {
    low.separator(high);
    let ([start, _], [_, end]) = (low.current().ends(), high.current().ends());
    let mut exponent = dyadic::bits(&dyadic::difference(&end, &start)) - 6;
    let mut floors = [low.floor(exponent), high.floor(exponent)];
    let apart = |floors: &[Integer; 2]| Integer::from(&floors[1] - &floors[0]) >= 8;
    // Ends: the two numbers differ.
    while !apart(&floors) {
        exponent -= 8;
        floors = [low.floor(exponent), high.floor(exponent)];
    }
    loop {
        let coarser = floors.clone().map(|floor| floor >> 1u32);
        if !apart(&coarser) {
            return (exponent, floors);
        }
        (exponent, floors) = (exponent + 1, coarser);
    }
}

/// A short height inside stripe number `place`, where `levels` are the borders of all stripes.
pub fn sample_height(levels: &[Real], place: usize) -> Rational {
    let (units, exponent) = match levels {
        [] => (Integer::new(), 0),
        [.., last] if place == 0 || place == levels.len() => {
            let exponent = if levels.len() == 1 { -2 } else { grid(&levels[0], last).0 };
            let margin = if levels.len() == 1 { 4 } else { 2 };
            (if place == 0 { levels[0].floor(exponent) - margin } else { last.floor(exponent) + margin }, exponent)
        }
        _ => {
            let (exponent, [low, high]) = grid(&levels[place - 1], &levels[place]);
            let width = Integer::from(&high - &low).to_u32_wrapping();
            let middle = (width / 3 + 1..=width - width / 3).map(|offset| Integer::from(&low + offset));
            (middle.max_by_key(|units| units.find_one(0).unwrap_or(u32::MAX)).unwrap_or(high), exponent)
        }
    };
    Rational::from(units) << exponent as isize
}
