//! The two ways to the offset of a square-free curve f at a distance d.

use rug::{Integer, Rational};

use crate::poly::{Bivariate, Multi};
use crate::systems::System;
use crate::{Context, Result};

/// Whether the curve passes through the points at infinity that all circles share.
fn is_circular(f: &Bivariate) -> bool {
    let mut parts = [Integer::new(), Integer::new()];
    for (_, j, c) in f.terms().filter(|(i, j, _)| i + j == f.degree()) {
        if j % 4 < 2 { parts[j % 2] += c } else { parts[j % 2] -= c }
    }
    parts.iter().all(|part| *part == 0)
}

/// The centres of the circles of radius d that touch the curve, or `None` where this way proves nothing.
///
/// On the circle about (X, Y), taken as a function of t, the curve has a double root where it is touched or is singular.
/// So the discriminant in t is the offset times the circles about the singular points, each at least twice. If the repeated
/// factors have just the degree of those circles, the others are the offset.
pub fn by_discriminant(f: &Bivariate, distance: &Rational, context: &Context) -> Result<Option<Bivariate>> {
    if is_circular(f) || f.degree() < 3 {
        return Ok(None);
    }
    let [t, far_x, far_y] = [0, 1, 2].map(|variable| Multi::variable(3, variable));
    let (one, square) = (Multi::constant(3, 1), &t * &t);
    let weight = (one.clone() - &square.scaled(&(-1).into())).scaled(distance.denom());
    let x = &far_x * &weight - &(square - &one).scaled(distance.numer());
    let y = &far_y * &weight - &t.scaled(&(distance.numer().clone() * -2));
    let powers = |base: &Multi| {
        std::iter::successors(Some(one.clone()), |power| Some(power * base)).take(f.degree() + 1).collect::<Vec<_>>()
    };
    let (ys, weights, mut on_circle) = (powers(&y), powers(&weight), Multi::default());
    for (i, row) in f.iter().enumerate().rev() {
        context.check()?;
        on_circle = &on_circle * &x;
        for (j, c) in row.iter().enumerate().filter(|(_, c)| **c != 0) {
            on_circle += &(&ys[j] * &weights[f.degree() - i - j].scaled(c));
        }
    }
    let leading = on_circle.coefficients(0).pop().unwrap_or_default().to_bivariate([1, 2]);
    let resultant = on_circle.resultant(&on_circle.derivative(0), 0, context)?.to_bivariate([1, 2]);
    let Some(discriminant) = resultant.divided(&leading).filter(|poly| !poly.is_empty()) else { return Ok(None) };

    let (simple, repeated): (Vec<_>, Vec<_>) =
        discriminant.square_free_factors(context)?.into_iter().partition(|(_, times)| *times == 1);
    let repeated_degree: usize = repeated.iter().map(|(part, _)| part.degree()).sum();
    let singular_points = || {
        let polys = [f, &f.x_derivative(), &f.y_derivative()].map(|poly| Multi::from_bivariate(poly, 2));
        System::of(2, polys.into()).solve(context).map(|solutions| solutions.count.unwrap_or(0))
    };
    let is_explained = repeated_degree == 0 || repeated_degree == 2 * singular_points()?;
    Ok(is_explained.then(|| simple.iter().map(|(part, _)| part).product()))
}

/// A polynomial in the last two of five variables whose square-free part is the offset.
pub fn by_elimination(f: &Bivariate, distance: &Rational, context: &Context) -> Result<Multi> {
    // The variables are t, the foot (x, y), and the point (X, Y) = (x, y) + t grad f.
    let f = Multi::from_bivariate(f, 3).renamed(|exponents| [exponents, &[0, 0]].concat());
    let [t, x, y, far_x, far_y] = [0, 1, 2, 3, 4].map(|variable| Multi::variable(5, variable));
    let steps = [far_x - &x, far_y - &y];
    let mut square = &steps[0] * &steps[0];
    square += &(&steps[1] * &steps[1]);
    let circle =
        square.scaled(&distance.denom().clone().square()) - &Multi::constant(5, distance.numer().clone().square());
    let normals = [0, 1].map(|axis| &t * &f.derivative(1 + axis) - &steps[axis]);
    let basis = System::of(5, [f, circle].into_iter().chain(normals).collect()).eliminate(3, context)?;
    basis.iter().try_fold(Multi::default(), |gcd, poly| gcd.gcd(poly, context))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;

    #[test]
    fn the_discriminant_gives_the_offset_of_the_elimination() {
        let (mut rng, context, mut compared) = (fastrand::Rng::with_seed(46), Context::default(), 0);
        let fixed = [
            "y^2 - x^3",
            "y^2 - x^3 - x^2",
            "y - x^3",
            "x y (x + y - 1)",
            "x^3 + y^3 - 3x y",
            "x (x - 1)(y - 2)",
            "x^2 y - 1",
            "(y - x^2)(y - 1)",
        ];
        let fixed = fixed.map(|text| text.parse::<Polynomial>().unwrap().expanded());
        for f in fixed.into_iter().chain((0..12).map(|_| crate::random::multi(&mut rng, 2, 3, 6).to_bivariate([0, 1])))
        {
            let is_square_free = f.clone().square_free_factors(&context).unwrap().iter().all(|part| part.1 == 1);
            let found = is_square_free.then(|| by_discriminant(&f, &(1, 2).into(), &context).unwrap());
            let Some(found) = found.flatten() else { continue };
            let [_, plain] =
                by_elimination(&f, &(1, 2).into(), &context).unwrap().split_repeated(&[3, 4], &context).unwrap();
            assert_eq!(found, plain.to_bivariate([3, 4]).primitive().1, "{f:?}");
            compared += 1;
        }
        assert!(compared >= 10);
    }
}
