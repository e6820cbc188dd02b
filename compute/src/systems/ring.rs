//! Rows of residues modulo eight primes, and the few operations on whole rows that all the algorithms are made of.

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
    /// Clears each column that has a pivot.
    Eliminate(&'a mut [Words], &'a [Option<Pivot<'a>>]),
    /// Returns the lanes that are zero.
    Invert(&'a mut [Words; 1], &'a [Prime; LANES]),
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
            Self::Subtract(row, factor, other) => {
                for (a, b) in row.iter_mut().zip(other) {
                    *a = F::bits(field.sub(F::from_bits(*a), field.mul(F::from_bits(factor), F::from_bits(*b))));
                }
            }
            Self::Eliminate(row, pivots) => {
                for (column, pivot) in pivots.iter().enumerate() {
                    let Some(pivot) = pivot.filter(|_| !is_zero(&row[column])) else { continue };
                    let factor = F::from_bits(std::mem::take(&mut row[column]));
                    for (&other, b) in pivot.columns[1..].iter().zip(&pivot.coefficients[1..]) {
                        let a = &mut row[other as usize];
                        *a = F::bits(field.sub(F::from_bits(*a), field.mul(factor, F::from_bits(*b))));
                    }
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
        for (pivot, other) in &self.rows {
            let factor = row[*pivot];
            ring.subtract(&mut row[*pivot..], factor, &other[*pivot..]);
        }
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
