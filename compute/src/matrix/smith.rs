//! The Smith form over Q[x], put together from its orders at each root of one minor.
//!
//! No gcd of entries is ever taken, so coefficients stay the size of minors and of short power series.

use rayon::prelude::*;
use rug::Integer;

use super::rank::rank;
use super::{Matrix, monic};
use crate::algebraic::{Element, Interrupt, Tower};
use crate::poly::{Poly, Polynomial};
use crate::{Context, Error, Result, limits};

/// The rank and a minor of that size. x is given a value so large that every minor can be read off its digits.
fn rank_and_minor(rows: &[Vec<Poly>], context: &Context) -> Result<(usize, Poly)> {
    let bits: i64 =
        rows.iter().map(|row| row.iter().map(Poly::norm).sum::<crate::arith::Magnitude>().bits().max(0)).sum();
    let (limbs, degree) =
        (bits as usize / 64 + 1, rows.iter().map(|row| row.iter().map(Poly::degree).max().unwrap_or(0)).sum::<usize>());
    if 2 * limbs * (degree + 1) * rows.len() * rows[0].len() > limits::MATRIX_BYTES {
        return Err(Error::Limit(format!(
            "the minors of this matrix would pass the limit of {} MiB",
            limits::MATRIX_BYTES >> 20
        )));
    }
    let (rank, minor) =
        rank(rows.iter().map(|row| row.iter().map(|entry| entry.packed(limbs)).collect()).collect(), context)?;
    Ok((rank, Poly::unpacked(&minor, limbs)))
}

/// The orders of the invariant factors at the tower's root, ascending, given that they sum to at most `most`. In the ring
/// of power series there, an entry of least order divides all others.
fn local_orders(tower: &Tower, rows: &[Vec<Poly>], rank: usize, most: usize) -> Result<Vec<usize>, Interrupt> {
    let series = |entry: &Poly| tower.taylor(entry.iter().map(Element::from).collect(), &tower.root(0), most + 1);
    let mut rows: Vec<Vec<Vec<Element>>> = rows.iter().map(|row| row.iter().map(series).collect()).collect();
    let (mut orders, mut order) = (Vec::new(), 0);
    while orders.len() < rank {
        let mut places = (0..rows.len()).flat_map(|i| (0..rows[i].len()).map(move |j| (i, j)));
        let Some((i, j, inverse)) =
            places.find_map(|(i, j)| tower.inverse(&rows[i][j][0]).transpose().map(|inverse| (i, j, inverse)))
        else {
            rows.iter_mut().flatten().for_each(|entry| drop(entry.remove(0)));
            order += 1;
            continue;
        };
        let (inverse, mut pivot_row) = (inverse?, rows.swap_remove(i));
        let pivot = pivot_row.swap_remove(j);
        for row in &mut rows {
            let mut factor = row.swap_remove(j);
            for k in 0..factor.len() {
                let known = (0..k).fold(factor[k].clone(), |sum, l| &sum - &tower.mul(&factor[l], &pivot[k - l]));
                factor[k] = tower.mul(&known, &inverse);
            }
            for (entry, other) in row.iter_mut().zip(&pivot_row) {
                entry.iter_mut().zip(tower.product(&factor, other)).for_each(|(c, d)| *c = &*c - &d);
            }
        }
        orders.push(order);
    }
    Ok(orders)
}

/// Each row plus multiples of the later ones, in reverse order, and transposed. The Smith form stays the same.
fn stirred(rows: &[Vec<Poly>]) -> Vec<Vec<Poly>> {
    let entry = |i: usize, j: usize| {
        let mut sum = Poly::default();
        rows.iter().enumerate().take(i + 1).for_each(|(k, row)| {
            sum += &row[j].scaled(&Integer::from(if k == i { 1 } else { (k * k + 3 * i + k * i) % 7 + 1 }))
        });
        sum
    };
    (0..rows[0].len()).map(|j| (0..rows.len()).rev().map(|i| entry(i, j)).collect()).collect()
}

impl Matrix {
    /// The diagonal of the Smith form over Q\[x\]: monic, each dividing the next, with zeros last.
    pub fn invariant_factors(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let (rank, mut minor) = rank_and_minor(&self.rows, context)?;
        let is_determinant = rank == self.rows.len() && rank == self.rows[0].len();
        if !is_determinant {
            // Most roots of one minor are not roots of another.
            [minor, _, _] = minor.gcd(&rank_and_minor(&stirred(&stirred(&self.rows)), context)?.1, context)?;
        }
        let of_factor = |(factor, times): (Poly, usize)| match is_determinant && times == 1 {
            true => Ok(vec![(factor, (0..rank).map(|place| usize::from(place + 1 == rank)).collect())]),
            false => {
                let cases = Tower::of_poly(&factor, context)
                    .for_all_roots(|tower| local_orders(tower, &self.rows, rank, times))?;
                Ok(cases.into_iter().map(|(tower, orders)| (tower.polynomial(0).to_poly(), orders)).collect())
            }
        };
        let parts = minor
            .square_free_factors(context)?
            .into_par_iter()
            .map(of_factor)
            .collect::<Result<Vec<Vec<(Poly, Vec<usize>)>>>>()?
            .concat();
        let invariant = |place: usize| {
            let powers = parts
                .iter()
                .flat_map(|(factor, orders)| std::iter::repeat_n(factor, orders.get(place).copied().unwrap_or(0)));
            monic(powers.fold(Poly::constant(u8::from(place < rank)), |product, factor| &product * factor))
        };
        Ok((0..self.rows.len().min(self.rows[0].len())).map(invariant).collect())
    }
}
