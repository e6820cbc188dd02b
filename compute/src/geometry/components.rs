//! Into how many conjugate factors a polynomial that is irreducible over the rationals splits over the complex numbers.

use rug::Integer;

use crate::arith::Prime;
use crate::matrix::rank;
use crate::poly::{Bivariate, common_divisor};
use crate::{Context, Error, Result};

/// The equations below have the fourth power of the degree for entries.
const MOST_DEGREE: usize = 48;

/// For each unknown coefficient of g and h, its part in ∂(g/f)/∂y - ∂(h/f)/∂x, times f². The solutions are the logarithmic
/// derivatives of the factors (Gao, "Factoring multivariate polynomials via partial differential equations", 2003).
fn equations(f: &Bivariate) -> Vec<Vec<Integer>> {
    let (degree, degrees) = (f.degree(), [f.x_degree(), f.y_degree()]);
    let unknowns = (0..2).flat_map(|axis| (0..degree).flat_map(move |i| (0..degree - i).map(move |j| (axis, [i, j]))));
    let fits =
        |&(axis, powers): &(usize, [usize; 2])| powers[axis] < degrees[axis] && powers[1 - axis] <= degrees[1 - axis];
    let row = |(axis, powers): (usize, [usize; 2])| {
        let mut row = vec![Integer::new(); 2 * degree * degree];
        for (i, j, c) in f.terms() {
            let (mut sum, factor) = ([powers[0] + i, powers[1] + j], powers[1 - axis] as i64 - [i, j][1 - axis] as i64);
            if factor != 0 {
                sum[1 - axis] -= 1;
                row[(sum[0] + sum[1]) * (sum[0] + sum[1] + 1) / 2 + sum[0]] += Integer::from(c * factor);
            }
        }
        row
    };
    unknowns.filter(fits).map(row).collect()
}

/// It is at most the rank over the rationals.
fn modular_rank(rows: &[Vec<Integer>], prime: &Prime, context: &Context) -> Result<usize> {
    let mut echelon: Vec<(usize, Vec<u64>)> = Vec::new();
    for mut row in rows.iter().map(|row| prime.residues(row)) {
        context.check()?;
        for (column, pivot) in &echelon {
            let factor = row[*column];
            row.iter_mut()
                .zip(pivot)
                .filter(|_| factor != 0)
                .for_each(|(c, &d)| *c = prime.sub(*c, prime.mul(factor, d)));
        }
        if let Some(column) = row.iter().position(|&c| c != 0) {
            let inverse = prime.invert(row[column]);
            echelon.push((column, row.into_iter().map(|c| prime.mul(c, inverse)).collect()));
        }
    }
    Ok(echelon.len())
}

/// `half` is their number times their genus less one.
pub fn count(f: &Bivariate, half: usize, context: &Context) -> Result<usize> {
    // Conjugate factors have one Newton polygon, so their number divides every coordinate of a corner.
    let weights = [[1, 0], [0, 1], [1, 1], [-1, 0], [0, -1], [-1, -1]];
    let corner =
        |[a, b]: [i64; 2]| f.terms().map(|(i, j, _)| (a * i as i64 + b * j as i64, [i, j])).max().map(|found| found.1);
    let bound = common_divisor(weights.into_iter().filter_map(corner).flatten().chain([half]));
    let is_possible = |count: &usize| {
        let degree = f.degree() / count;
        bound.is_multiple_of(*count) && degree > 2 && half / count < (degree - 1) * (degree - 2) / 2
    };
    if !(2..=bound).any(|count| is_possible(&count)) {
        return Ok(1);
    }
    if f.degree() > MOST_DEGREE {
        return Err(Error::Limit(format!(
            "this curve is so singular that it may split over the complex numbers, and the limit for telling is degree {MOST_DEGREE}"
        )));
    }
    let (rows, prime) = (equations(f), Prime::wide_from(1).next().expect("there are primes"));
    if rows.len() - modular_rank(&rows, &prime, context)? == 1 {
        return Ok(1);
    }
    Ok(rows.len() - rank(rows, context)?.0)
}
