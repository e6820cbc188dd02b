//! The sizes of Jordan blocks, from the ranks of powers.

use rayon::prelude::*;
use rug::Integer;

use super::rank::{Integers, product, rank};
use super::{Matrix, charpoly::charpoly};
use crate::algebraic::{Element, Interrupt, Tower};
use crate::poly::{Poly, Polynomial};
use crate::{Context, Result};

/// Above this size, factoring and integer ranks are faster than ranks in a tower.
const TOWER_SIDE: usize = 6;

/// Eigenvalues that have the same Jordan blocks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eigenvalues {
    /// Monic and square-free, with those eigenvalues for its roots.
    pub polynomial: Polynomial,
    /// The sizes of the blocks of each, descending.
    pub blocks: Vec<usize>,
}

/// From the nullity that each power adds, which is the number of blocks at least that long.
fn blocks_of(gains: &[usize]) -> Vec<usize> {
    (0..gains.first().copied().unwrap_or(0)).map(|block| gains.iter().filter(|&&gain| gain > block).count()).collect()
}

/// The blocks of one eigenvalue. The row space of each power of A - λ is that of the last times A - λ.
pub fn jordan_blocks(
    tower: &Tower,
    mut matrix: Vec<Vec<Element>>,
    eigenvalue: &Element,
) -> Result<Vec<usize>, Interrupt> {
    matrix.iter_mut().enumerate().for_each(|(i, row)| row[i] = &row[i] - eigenvalue);
    let (mut rows, mut gains) = (matrix.clone(), Vec::new());
    loop {
        let (before, mut basis) = (rows.len(), Vec::new());
        for column in 0..matrix.len() {
            let pivot = rows
                .iter()
                .enumerate()
                .find_map(|(place, row)| tower.inverse(&row[column]).transpose().map(|inverse| (place, inverse)));
            let Some((place, inverse)) = pivot else { continue };
            let (inverse, row) = (inverse?, rows.swap_remove(place));
            let row: Vec<Element> = row.iter().map(|c| tower.mul(c, &inverse)).collect();
            for other in &mut rows {
                let factor = other[column].clone();
                other.iter_mut().zip(&row).skip(column).for_each(|(c, d)| *c = &*c - &tower.mul(&factor, d));
            }
            basis.push(row);
        }
        if basis.len() == before {
            return Ok(blocks_of(&gains));
        }
        gains.push(before - basis.len());
        let entry = |row: &[Element], j: usize| {
            row.iter().zip(&matrix).fold(Element::from(0), |sum, (c, other)| &sum + &tower.mul(c, &other[j]))
        };
        rows = basis.iter().map(|row| (0..matrix.len()).map(|j| entry(row, j)).collect()).collect();
    }
}

/// For the roots of a square-free factor of the characteristic polynomial, by dynamic evaluation.
pub fn in_tower(matrix: &Integers, factor: &Poly, context: &Context) -> Result<Vec<(Poly, Vec<usize>)>> {
    let entries: Vec<Vec<Element>> = matrix.iter().map(|row| row.iter().map(Element::from).collect()).collect();
    let cases =
        Tower::of_poly(factor, context).for_all_roots(|tower| jordan_blocks(tower, entries.clone(), &tower.root(0)))?;
    Ok(cases.into_iter().map(|(tower, blocks)| (tower.polynomial(0).to_poly(), blocks)).collect())
}

/// The same by irreducible factors q, whose roots are all alike: the nullity of q(A)^k is deg q times that for one root.
pub fn by_factors(
    matrix: &Integers,
    factor: &Poly,
    multiplicity: usize,
    context: &Context,
) -> Result<Vec<(Poly, Vec<usize>)>> {
    let of_factor = |q: Poly| {
        let mut value: Integers = matrix.clone();
        for (i, c) in q.iter().enumerate().rev().skip(1) {
            context.check()?;
            value.iter_mut().enumerate().for_each(|(k, row)| row[k] += c);
            value = if i > 0 { product(&value, matrix) } else { value };
        }
        let (mut power, mut gains, mut nullity) = (value.clone(), Vec::<usize>::new(), 0);
        while nullity < multiplicity {
            // The gains never grow and sum to the multiplicity, which often leaves no choice.
            let gain = match gains.last() {
                Some(&last) if last == 1 || nullity + 1 == multiplicity => 1,
                last => {
                    power = if last.is_some() { product(&power, &value) } else { power };
                    (matrix.len() - rank(power.clone(), context)?.0) / q.degree() - nullity
                }
            };
            gains.push(gain);
            nullity += gain;
        }
        Ok((q, blocks_of(&gains)))
    };
    factor.irreducible_factors(context)?.into_par_iter().map(of_factor).collect()
}

impl Matrix {
    /// The Jordan blocks of all complex eigenvalues of a square matrix of numbers.
    pub fn jordan_form(&self, context: &Context) -> Result<Vec<Eigenvalues>> {
        let matrix: Vec<Vec<Integer>> = self.integers()?;
        let of_factor = |(factor, multiplicity): (Poly, usize)| match multiplicity {
            1 => Ok(vec![(factor, vec![1])]),
            _ if matrix.len() <= TOWER_SIDE => in_tower(&matrix, &factor, context),
            _ => by_factors(&matrix, &factor, multiplicity, context),
        };
        let found = charpoly(&matrix, context)?
            .square_free_factors(context)?
            .into_par_iter()
            .map(of_factor)
            .collect::<Result<Vec<_>>>()?;
        let mut merged = std::collections::BTreeMap::<Vec<usize>, Poly>::new();
        for (factor, blocks) in found.into_iter().flatten() {
            merged.entry(blocks).and_modify(|product| *product = &*product * &factor).or_insert(factor);
        }
        Ok(merged
            .into_iter()
            .rev()
            .map(|(blocks, poly)| Eigenvalues { polynomial: self.unscaled(&poly), blocks })
            .collect())
    }
}
