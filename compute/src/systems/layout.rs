//! Which multiples of which polynomials make up a Macaulay matrix. This part of a reduction needs no coefficients.

use std::collections::{BTreeMap, BTreeSet};

use super::monomials::{Blocks, Table};
use super::pairs::Pair;
use crate::poly::multi::{divides, quotient};
use crate::{Context, Error, Result, limits};

/// A polynomial times a monomial.
pub struct Multiple {
    /// The number of the polynomial.
    pub source: usize,
    /// One for each of its terms: numbers of a table at first, and columns once the matrix is laid out.
    pub monomials: Vec<u32>,
}

/// The multiples that are wanted of some polynomials, each given by its monomials.
pub struct Plan<'a> {
    supports: Vec<&'a [u32]>,
    table: &'a mut Table,
    rows: Vec<Multiple>,
    reducers: Vec<Multiple>,
}

pub struct Layout {
    /// What is to be reduced.
    pub rows: Vec<Multiple>,
    /// One for each column that is not free, which it leads with.
    pub reducers: Vec<Multiple>,
    /// The monomial of each column, descending.
    pub columns: Vec<u32>,
    /// The columns that no reducer leads with, ascending.
    pub free: Vec<u32>,
}

pub fn too_large() -> Error {
    Error::Limit(format!("a matrix of the Gröbner basis would pass the limit of {} MiB", limits::MATRIX_BYTES >> 20))
}

/// Bits that a multiple of a monomial has too.
fn mask(exponents: &[u32]) -> u64 {
    let width = 64 / exponents.len().max(2) as u32;
    exponents.iter().fold(0, |mask, &power| mask << width | ((1 << power.min(width)) - 1))
}

impl<'a> Plan<'a> {
    pub fn new(supports: Vec<&'a [u32]>, table: &'a mut Table) -> Self {
        Self { supports, table, rows: Vec::new(), reducers: Vec::new() }
    }

    /// The multiple that leads with `target`.
    fn reaching(&mut self, source: usize, target: &[u32]) -> Multiple {
        let support = self.supports[source];
        let factor = self.table.insert(&quotient(target, self.table.get(support[0])));
        Multiple { source, monomials: support.iter().map(|&monomial| self.table.product(monomial, factor)).collect() }
    }

    pub fn add_row(&mut self, source: usize) {
        self.rows.push(Multiple { source, monomials: self.supports[source].into() });
    }

    /// Of the multiples that lead with one lcm, the first reduces the others. Member k is polynomial `first` + k.
    pub fn add_pairs(&mut self, pairs: Vec<Pair>, first: usize) {
        let mut members: BTreeMap<_, BTreeSet<usize>> = BTreeMap::new();
        pairs.into_iter().for_each(|pair| members.entry(pair.lcm).or_default().extend(pair.members));
        for (lcm, members) in members {
            for (place, member) in members.into_iter().enumerate() {
                let multiple = self.reaching(first + member, &lcm);
                if place == 0 { &mut self.reducers } else { &mut self.rows }.push(multiple);
            }
        }
    }

    /// Adds a reducer for every monomial that can have one, from the first of the `divisors` that suits.
    pub fn lay_out(mut self, divisors: &[usize], order: &Blocks, context: &Context) -> Result<Layout> {
        const UNSEEN: u32 = u32::MAX;
        let (mut places, mut columns) = (vec![UNSEEN; self.table.len()], Vec::new());
        let note = |monomials: &[u32], places: &mut Vec<u32>, columns: &mut Vec<u32>| {
            columns.extend(
                monomials.iter().filter(|&&monomial| std::mem::replace(&mut places[monomial as usize], 0) == UNSEEN),
            );
        };
        self.reducers.iter().for_each(|reducer| note(&reducer.monomials[..1], &mut places, &mut columns));
        let (mut next, mut entries) = (columns.len(), 0);
        self.rows.iter().chain(&self.reducers).for_each(|row| note(&row.monomials, &mut places, &mut columns));
        let masks: Vec<u64> = divisors.iter().map(|&source| mask(self.table.get(self.supports[source][0]))).collect();
        while let Some(&monomial) = columns.get(next) {
            context.check()?;
            next += 1;
            let target = self.table.get(monomial);
            let bits = mask(target);
            let mut suitable =
                divisors.iter().zip(&masks).filter(|(_, mask)| *mask & !bits == 0).map(|(&source, _)| source);
            let Some(source) = suitable.find(|&source| divides(self.table.get(self.supports[source][0]), target))
            else {
                continue;
            };
            let target = target.to_vec();
            let reducer = self.reaching(source, &target);
            places.resize(self.table.len(), UNSEEN);
            note(&reducer.monomials, &mut places, &mut columns);
            entries += reducer.monomials.len();
            self.reducers.push(reducer);
            if 4 * entries + 200 * self.table.len() > limits::MATRIX_BYTES {
                return Err(too_large());
            }
        }
        let Self { mut rows, mut reducers, table, .. } = self;
        columns.sort_unstable_by(|&a, &b| order.compare(table.get(b), table.get(a)));
        columns.iter().zip(0..).for_each(|(&monomial, place)| places[monomial as usize] = place);
        rows.iter_mut()
            .chain(&mut reducers)
            .flat_map(|row| &mut row.monomials)
            .for_each(|monomial| *monomial = places[*monomial as usize]);
        let mut is_free = vec![true; columns.len()];
        reducers.iter().for_each(|reducer| is_free[reducer.monomials[0] as usize] = false);
        let free = (0..columns.len() as u32).filter(|&column| is_free[column as usize]).collect();
        Ok(Layout { rows, reducers, columns, free })
    }
}

impl Layout {
    /// For each column, the least of those that rows link it to. A system with a symmetry falls into blocks this way.
    pub fn blocks(&self) -> Vec<u32> {
        let mut parents: Vec<u32> = (0..self.columns.len() as u32).collect();
        let find = |parents: &mut [u32], mut column: u32| {
            while parents[column as usize] != column {
                parents[column as usize] = parents[parents[column as usize] as usize];
                column = parents[column as usize];
            }
            column
        };
        for row in self.rows.iter().chain(&self.reducers).filter(|row| !row.monomials.is_empty()) {
            let mut least = find(&mut parents, row.monomials[0]);
            for &column in &row.monomials[1..] {
                if parents[column as usize] != least {
                    let other = find(&mut parents, column);
                    parents[least.max(other) as usize] = least.min(other);
                    least = least.min(other);
                }
            }
        }
        (0..parents.len() as u32).map(|column| find(&mut parents, column)).collect()
    }
}
