//! Rows of residues modulo eight primes, and the few operations on whole rows that all the algorithms are made of.

use std::hash::{DefaultHasher, Hash, Hasher};

use rug::Integer;

use crate::arith::Prime;
use crate::arith::field::{Field, Kernel, LANES, Words};
use crate::{Context, Error};

/// Why a pass ended early.
#[derive(Debug)]
pub enum Stop {
    /// Something vanished modulo some of the primes only.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Step<T> = Result<T, Stop>;

pub const ZERO: Words = [0; LANES];

/// In every form of a field, zero is all zero bits but perhaps a sign.
pub fn is_zero(a: &Words) -> bool {
    a.iter().all(|bits| bits << 1 == 0)
}

/// A monic row: its first column, which holds the 1, and the others.
#[derive(Clone, Copy)]
pub struct Pivot<'a> {
    pub columns: &'a [u32],
    pub coefficients: &'a [Words],
}

/// Elements are in the field's own form.
pub struct Ring<'a> {
    pub primes: [Prime; LANES],
    pub one: Words,
    pub minus_one: Words,
    pub context: &'a Context,
}

enum Operation<'a> {
    Encode(&'a mut [Words]),
    Decode(&'a mut [Words]),
    Scale(&'a mut [Words], Words),
    /// Subtracts a multiple of the second row from the first.
    Subtract(&'a mut [Words], Words, &'a [Words]),
    /// The same where the second row is given by its columns and its entries.
    SubtractSparse(&'a mut [Words], Words, &'a [u32], &'a [Words]),
    /// Subtracts multiples of many rows, which may be shorter.
    SubtractAll(&'a mut [Words], &'a [(Words, &'a [Words])]),
    /// Clears the pivot of each of some dense rows in turn.
    Reduce(&'a mut [Words], &'a [(usize, Vec<Words>)]),
    /// Clears each column that has a pivot.
    Eliminate(&'a mut [Words], &'a [Option<Pivot<'a>>]),
    /// Returns the lanes that are zero.
    Invert(&'a mut [Words; 1], &'a [Prime; LANES]),
}

#[inline(always)]
fn subtract<F: Field>(field: &F, row: &mut [Words], factor: Words, other: &[Words]) {
    for (a, b) in row.iter_mut().zip(other) {
        *a = F::bits(field.minus_product(F::from_bits(*a), F::from_bits(factor), F::from_bits(*b)));
    }
}

#[inline(always)]
fn subtract_sparse<F: Field>(field: &F, row: &mut [Words], factor: Words, columns: &[u32], entries: &[Words]) {
    for (&column, b) in columns.iter().zip(entries) {
        let a = &mut row[column as usize];
        *a = F::bits(field.minus_product(F::from_bits(*a), F::from_bits(factor), F::from_bits(*b)));
    }
}

impl Kernel for Operation<'_> {
    type Output = u8;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> u8 {
        match self {
            Self::Encode(row) => {
                for a in row {
                    *a = F::bits(field.encode(*a));
                }
            }
            Self::Decode(row) => {
                for a in row {
                    *a = field.decode(F::from_bits(*a));
                }
            }
            Self::Scale(row, factor) => {
                for a in row {
                    *a = F::bits(field.mul(F::from_bits(*a), F::from_bits(factor)));
                }
            }
            Self::Subtract(row, factor, other) => subtract(&field, row, factor, other),
            Self::SubtractSparse(row, factor, columns, entries) => {
                subtract_sparse(&field, row, factor, columns, entries)
            }
            Self::SubtractAll(row, others) => {
                for (factor, other) in others {
                    subtract(&field, row, *factor, other);
                }
            }
            Self::Reduce(row, others) => {
                for (pivot, other) in others {
                    let factor = row[*pivot];
                    if !is_zero(&factor) {
                        subtract(&field, &mut row[*pivot..], factor, &other[*pivot..]);
                    }
                }
            }
            Self::Eliminate(row, pivots) => {
                for (column, pivot) in pivots.iter().enumerate() {
                    let Some(pivot) = pivot.filter(|_| !is_zero(&row[column])) else { continue };
                    let factor = std::mem::take(&mut row[column]);
                    subtract_sparse(&field, row, factor, &pivot.columns[1..], &pivot.coefficients[1..]);
                }
            }
            Self::Invert([a], primes) => {
                let mut inverse = [F::from_bits(*a)];
                let zeros = field.invert_all(primes, &mut inverse);
                *a = F::bits(inverse[0]);
                return zeros;
            }
        }
        0
    }
}

impl<'a> Ring<'a> {
    /// The primes must not ascend. They may all be the same.
    pub fn new(primes: [Prime; LANES], context: &'a Context) -> Self {
        let mut units = [[1; LANES], primes.map(|prime| prime.value - 1)];
        Operation::Encode(&mut units).dispatch(&primes);
        Self { primes, one: units[0], minus_one: units[1], context }
    }

    pub fn encode(&self, integers: &[&Integer]) -> Vec<Words> {
        let lanes = self.primes.map(|prime| match prime.value {
            2 => integers.iter().map(|integer| integer.is_odd().into()).collect(),
            _ => prime.residues(integers.iter().copied()),
        });
        let mut row: Vec<Words> = (0..integers.len()).map(|i| lanes.each_ref().map(|lane| lane[i])).collect();
        Operation::Encode(&mut row).dispatch(&self.primes);
        row
    }

    /// From words below their primes.
    pub fn encode_words(&self, words: Words) -> Words {
        let mut row = [words];
        Operation::Encode(&mut row).dispatch(&self.primes);
        row[0]
    }

    pub fn decode(&self, row: &mut [Words]) {
        Operation::Decode(row).dispatch(&self.primes);
    }

    pub fn scale(&self, row: &mut [Words], factor: Words) {
        Operation::Scale(row, factor).dispatch(&self.primes);
    }

    pub fn mul(&self, mut a: Words, b: Words) -> Words {
        self.scale(std::slice::from_mut(&mut a), b);
        a
    }

    /// Subtracts `factor` times `other` from `row`.
    pub fn subtract(&self, row: &mut [Words], factor: Words, other: &[Words]) {
        if !is_zero(&factor) {
            Operation::Subtract(row, factor, other).dispatch(&self.primes);
        }
    }

    pub fn subtract_sparse(&self, row: &mut [Words], factor: Words, columns: &[u32], entries: &[Words]) {
        Operation::SubtractSparse(row, factor, columns, entries).dispatch(&self.primes);
    }

    /// Subtracts each factor times its row from `row`.
    pub fn subtract_all(&self, row: &mut [Words], others: &[(Words, &[Words])]) {
        Operation::SubtractAll(row, others).dispatch(&self.primes);
    }

    /// Whether a random choice is all but certain to be a generic one.
    pub fn has_large_primes(&self) -> bool {
        self.primes[LANES - 1].value > 1 << 40
    }

    /// Numbers of 40 bits, which come from the primes and `draw`. The primes come from the input, so the numbers differ in
    /// each pass and no input can suit them.
    pub fn random_weights(&self, draw: usize, count: usize) -> Vec<Words> {
        let weight = |place: usize| {
            let mut hasher = DefaultHasher::new();
            (self.primes[0].value, draw, place).hash(&mut hasher);
            [hasher.finish() >> 24; LANES]
        };
        let mut weights: Vec<Words> = (0..count).map(weight).collect();
        Operation::Encode(&mut weights).dispatch(&self.primes);
        weights
    }

    pub fn eliminate(&self, row: &mut [Words], pivots: &[Option<Pivot>]) {
        Operation::Eliminate(row, pivots).dispatch(&self.primes);
    }

    pub fn invert(&self, a: Words) -> Step<Words> {
        let mut inverse = [a];
        if Operation::Invert(&mut inverse, &self.primes).dispatch(&self.primes) == 0 {
            Ok(inverse[0])
        } else {
            Err(Stop::Unlucky)
        }
    }
}

/// Dense rows in echelon form. Each is 1 at its pivot, and zero before it and at the pivots of earlier rows.
#[derive(Clone, Default)]
pub struct Echelon {
    pub rows: Vec<(usize, Vec<Words>)>,
}

impl Echelon {
    /// A row may be longer than those before it.
    pub fn reduce(&self, row: &mut [Words], ring: &Ring) {
        Operation::Reduce(row, &self.rows).dispatch(&ring.primes);
    }

    /// Reduces a row and keeps it, unless its first `width` entries are then zero. In that case it is handed back.
    pub fn insert(&mut self, mut row: Vec<Words>, width: usize, ring: &Ring) -> Step<Option<Vec<Words>>> {
        ring.context.check()?;
        self.reduce(&mut row, ring);
        let Some(pivot) = row[..width].iter().position(|a| !is_zero(a)) else { return Ok(Some(row)) };
        let inverse = ring.invert(row[pivot])?;
        ring.scale(&mut row[pivot..], inverse);
        self.rows.push((pivot, row));
        Ok(None)
    }
}
