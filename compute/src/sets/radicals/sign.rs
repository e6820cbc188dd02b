//! The sign of an element at a point with algebraic coordinates: by balls, and by Liouville's bound where they hold zero.

use std::cmp::Ordering;
use std::collections::HashMap;

use rug::Float;
use rug::float::Round;

use super::ring::{Element, Ring, Symbol};
use crate::algebraic::{Real, balls};
use crate::arith::{Ball, Magnitude};
use crate::{Context, Error, Result};

/// The bits to which one sign is pursued.
const MOST_BITS: u32 = 1 << 24;

/// Unless the ball holds numbers that are not positive.
fn root(radicand: &Ball, index: u32, precision: u32) -> Option<Ball> {
    let [low, high] = radicand.ends();
    let end = |end: &Float, round| Float::with_val_round(precision, end.root_ref(index), round).0;
    (low > 0).then(|| Ball::spanning(&end(&low, Round::Down), &end(&high, Round::Up)).with_precision(precision))
}

fn value(element: &Element, [x, y]: &[Ball; 2], radicals: &HashMap<Symbol, Ball>) -> Ball {
    let mut sum = Ball::zero(y.mid.prec());
    for (monomial, poly) in &element.0 {
        let mut term = balls::value(&poly.approximate_row(y), x);
        for (symbol, power) in monomial {
            (0..*power).for_each(|_| term.multiply(&radicals[symbol]));
        }
        sum.add(&term);
    }
    sum
}

/// Bounds on the degree of a number, and on the bits of the Mahler measure of its minimal polynomial.
fn complexity(number: &Real, context: &Context) -> Result<[f64; 2]> {
    let root = match number.known_rational().or_else(|| number.to_rational(64)) {
        Some(value) => value.into(),
        None => number.to_root(context)?,
    };
    Ok([root.poly().degree() as f64, root.poly().norm().bits() as f64 + 1.0])
}

impl Ring {
    /// At a point where all radicands of the element are positive. `None` if the precision does not show that.
    pub fn ball(&self, element: &Element, point: [&Real; 2], precision: u32) -> Option<Ball> {
        let point = point.map(|value| value.within(-i64::from(precision)).with_precision(precision));
        let mut radicals = HashMap::new();
        for number in self.radicals_in(element) {
            let radical = &self.radicals[number];
            radicals.insert(
                Symbol::Radical(number),
                root(&value(&radical.radicand, &point, &radicals), radical.index, precision)?,
            );
        }
        Some(value(element, &point, &radicals))
    }

    /// A number b such that the value is zero, or at least 2^-b in size.
    ///
    /// A number of degree D and Weil height h that is not zero is at least 2^(-D h). The height of a polynomial's value is at
    /// most the bits of the sum of its coefficients, plus each variable's degree times its height. A root divides a height.
    fn separation(&self, element: &Element, point: [&Real; 2], context: &Context) -> Result<f64> {
        let numbers = self.radicals_in(element);
        let all = || numbers.iter().map(|&number| &self.radicals[number].radicand).chain([element]);
        let degrees = |element: &Element| {
            element.0.values().fold([0, 0], |[x, y], poly| [poly.x_degree().max(x), poly.y_degree().max(y)])
        };
        let of_axis = |axis: usize| match all().any(|element| degrees(element)[axis] > 0) {
            true => complexity(point[axis], context),
            false => Ok([1.0, 0.0]),
        };
        let ([x_degree, x_measure], [y_degree, y_measure]) = (of_axis(0)?, of_axis(1)?);
        let conjugates: f64 = numbers.iter().map(|&number| f64::from(self.radicals[number].index)).product();
        // Each is the height times the degree of the field of all numbers.
        let coordinates = [x_measure * y_degree * conjugates, y_measure * x_degree * conjugates];
        let weight = |element: &Element, radicals: &[(Symbol, f64)]| {
            let size = element.0.values().map(|poly| poly.norm()).sum::<Magnitude>().bits() as f64 + 1.0;
            let power = |symbol| {
                element.0.keys().flatten().filter(|part| part.0 == symbol).map(|part| part.1).max().unwrap_or(0)
            };
            let [in_x, in_y] = degrees(element).map(|degree| degree as f64);
            let of_radicals: f64 = radicals.iter().map(|&(symbol, weight)| f64::from(power(symbol)) * weight).sum();
            size * x_degree * y_degree * conjugates + in_x * coordinates[0] + in_y * coordinates[1] + of_radicals
        };
        let mut radicals = Vec::new();
        for &number in &numbers {
            let radical = &self.radicals[number];
            radicals.push((Symbol::Radical(number), weight(&radical.radicand, &radicals) / f64::from(radical.index)));
        }
        Ok(weight(element, &radicals) * 1.001 + 1.0)
    }

    /// At a point where all radicands of the element are positive.
    pub fn sign(&self, element: &Element, point: [&Real; 2], context: &Context) -> Result<Ordering> {
        let (mut precision, mut separation) = (64, None);
        // Ends: at the limit, if the ball has not left zero or passed the separation before.
        while precision <= MOST_BITS {
            context.check()?;
            let ball = self.ball(element, point, precision);
            if let Some(sign) = ball.as_ref().and_then(Ball::sign) {
                return Ok(sign);
            }
            if separation.is_none() && precision > 64 {
                separation = Some(self.separation(element, point, context)?);
            }
            let missing = ball.zip(separation).map(|(ball, bits)| ball.magnitude().bits() as f64 + bits + 1.0);
            if missing.is_some_and(|missing| missing < 0.0) {
                return Ok(Ordering::Equal);
            }
            precision += missing.map_or(3 * precision, |missing| {
                (missing as u32).saturating_add(64).clamp(precision / 4, 7 * precision)
            });
        }
        Err(Error::Limit(format!("deciding whether a sum of roots is zero would pass the limit of {MOST_BITS} bits")))
    }
}
