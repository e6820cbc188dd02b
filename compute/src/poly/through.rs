//! The curve of a degree through as many points as determine one.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Bivariate;
use crate::{Context, Error, Result};

/// The elimination takes the cube of the number of points in products of long integers.
const MOST_DEGREE: usize = 20;

/// The one solution of n equations in n + 1 unknowns, up to a factor, unless there are more. This is Gauss and Jordan's
/// elimination in Bareiss's form, whose entries are minors.
fn kernel(mut rows: Vec<Vec<Integer>>, context: &Context) -> Result<Option<Vec<Integer>>> {
    let (mut pivots, mut minor) = (Vec::new(), Integer::from(1));
    for column in 0..=rows.len() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        rows.swap(rank, found);
        let pivot = rows[rank].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(place, _)| *place != rank) {
            context.check()?;
            let factor = row[column].clone();
            for (entry, other) in row.iter_mut().zip(&pivot) {
                *entry *= &pivot[column];
                *entry -= &factor * other;
                entry.div_exact_mut(&minor);
            }
        }
        minor = pivot[column].clone();
        pivots.push(column);
    }
    let free = (0..=rows.len()).find(|column| !pivots.contains(column)).unwrap_or_default();
    let mut solution = vec![minor; rows.len() + 1];
    pivots.iter().zip(&rows).for_each(|(&column, row)| solution[column] = -row[free].clone());
    Ok((pivots.len() == rows.len()).then_some(solution))
}

impl Bivariate {
    /// d (d + 3) / 2 points give one of degree d.
    pub fn through(points: &[[Rational; 2]], context: &Context) -> Result<Self> {
        let needed = |degree: usize| degree * (degree + 3) / 2;
        let degree = (1..=MOST_DEGREE).find(|&degree| needed(degree) >= points.len());
        let degree = degree.ok_or_else(|| Error::Limit(format!("the limit is {} points", needed(MOST_DEGREE))))?;
        let name = ["line", "conic", "cubic", "quartic", "quintic", "sextic"].get(degree - 1);
        let name = name.map_or(format!("curve of degree {degree}"), |name| (*name).into());
        if points.len() < needed(degree) {
            return Err(Error::Invalid(format!(
                "the points do not determine a {name}, which takes {}",
                needed(degree)
            )));
        }
        let powers: Vec<[usize; 2]> = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j])).collect();
        let row = |point: &[Rational; 2]| {
            let scale = point[0].denom().clone().lcm(point[1].denom());
            let [x, y] = point.each_ref().map(|value| Rational::from(value * &scale).into_numer_denom().0);
            let power = |base: &Integer, exponent: usize| Integer::from(base.pow(exponent as u32));
            powers.iter().map(|&[i, j]| power(&x, i) * power(&y, j) * power(&scale, degree - i - j)).collect()
        };
        let coefficients = kernel(points.iter().map(row).collect(), context)?
            .ok_or_else(|| Error::Invalid(format!("the points do not determine a {name}: many pass through them")))?;
        Ok(Self::from_terms(powers.into_iter().zip(coefficients).map(|([i, j], c)| (i, j, c))).primitive().1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_passes_through_its_points_unless_they_allow_many() {
        let (mut rng, context, mut refused) = (fastrand::Rng::with_seed(2), Context::default(), 0);
        for count in [2, 5, 9, 14].repeat(30) {
            let mut number = || Rational::from((rng.i32(-4..5), rng.i32(1..3)));
            let points: Vec<[Rational; 2]> = (0..count).map(|_| [number(), number()]).collect();
            let Ok(curve) = Bivariate::through(&points, &context) else {
                refused += 1;
                continue;
            };
            assert!(
                curve.degree() > 0
                    && points.iter().all(|point| curve.moved_to(point).terms().all(|(i, j, _)| i + j > 0))
            );
        }
        assert!((1..60).contains(&refused), "{refused}");
        let four_in_line = [[0, 0], [1, 1], [2, 2], [3, 3], [0, 1]].map(|point| point.map(Rational::from));
        assert!(
            Bivariate::through(&four_in_line, &context).unwrap_err().to_string().contains("do not determine a conic")
        );
    }
}
