//! Exact linear algebra over the integers.

use rayon::prelude::*;
use rug::Integer;

use crate::{Context, Result};

pub type Integers = Vec<Vec<Integer>>;

pub fn product(a: &Integers, b: &Integers) -> Integers {
    let row = |row: &Vec<Integer>| {
        let mut sums = vec![Integer::new(); b[0].len()];
        for (c, other) in row.iter().zip(b).filter(|(c, _)| **c != 0) {
            sums.iter_mut().zip(other).for_each(|(sum, d)| *sum += c * d);
        }
        sums
    };
    a.par_iter().map(row).collect()
}

/// The rank, and a minor of that size which is not zero, up to sign. By Bareiss's elimination, whose entries are minors.
pub fn rank(mut matrix: Integers, context: &Context) -> Result<(usize, Integer)> {
    let (mut rank, mut minor) = (0, Integer::from(1));
    for column in 0..matrix.first().map_or(0, Vec::len) {
        context.check()?;
        let Some(row) = (rank..matrix.len())
            .filter(|&row| matrix[row][column] != 0)
            .min_by_key(|&row| matrix[row][column].significant_bits())
        else {
            continue;
        };
        matrix.swap(rank, row);
        let (upper, lower) = matrix.split_at_mut(rank + 1);
        let pivot = &upper[rank];
        let task = 1 + 100_000 / (pivot.len() * (64 + minor.significant_bits() as usize));
        lower.par_iter_mut().with_min_len(task).for_each(|row| {
            let factor = std::mem::take(&mut row[column]);
            for (entry, other) in row.iter_mut().zip(pivot).skip(column + 1) {
                *entry *= &pivot[column];
                *entry -= &factor * other;
                entry.div_exact_mut(&minor);
            }
        });
        (rank, minor) = (rank + 1, pivot[column].clone());
    }
    Ok((rank, minor))
}
