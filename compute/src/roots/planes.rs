//! Vectors of long integers stored digit by digit, so that Pascal's triangle runs on whole vectors of machine words.
//!
//! Each plane holds one signed digit of every entry. Digits are much shorter than a word, so a plane can go through
//! many rows of additions on its own before carries have to move.

use rug::Integer;
use serde::{Deserialize, Serialize};

use crate::arith::power_of_two;
use crate::arith::simd::InstructionSet;

/// The bits of a digit. Between operations a digit is at most 2^(`DIGIT` - 1) in size.
pub const DIGIT: usize = 42;
/// The rows of additions that a word has room for.
const TILE: usize = DIGIT / 2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Planes {
    len: usize,
    planes: Vec<Vec<i64>>,
}

impl Planes {
    fn zeros(len: usize) -> Self {
        Self { len, planes: Vec::new() }
    }

    fn plane(&mut self, place: usize) -> &mut [i64] {
        while self.planes.len() <= place {
            self.planes.push(vec![0; self.len]);
        }
        &mut self.planes[place]
    }

    pub fn new(entries: &[Integer]) -> Self {
        let mut planes = Self::zeros(entries.len());
        for (i, entry) in entries.iter().enumerate() {
            let limb = |k: usize| u128::from(entry.as_limbs().get(k).copied().unwrap_or(0));
            for (place, bit) in (0..entry.significant_bits() as usize).step_by(DIGIT).enumerate() {
                let digit = ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as i64 & ((1 << DIGIT) - 1);
                planes.plane(place)[i] = if entry.is_negative() { -digit } else { digit };
            }
        }
        planes.carry();
        planes
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn entry(&self, i: usize) -> Integer {
        self.planes.iter().rev().fold(Integer::new(), |sum, plane| (sum << DIGIT) + plane[i])
    }

    /// An entry as mantissa · 2^exponent, right to two roundings. The mantissa is zero or from 1/4 to 2^`DIGIT`.
    pub fn approximate(&self, i: usize) -> (f64, i64) {
        let top = self.planes.iter().rposition(|plane| plane[i] != 0).unwrap_or(0);
        let digits = self.planes.iter().take(top + 1).skip(top.saturating_sub(2));
        (digits.fold(0.0, |sum, plane| sum * power_of_two(-(DIGIT as i64)) + plane[i] as f64), (top * DIGIT) as i64)
    }

    /// Divides by 2^(`DIGIT` `count`), with an error below 1.
    pub fn drop_digits(&mut self, count: usize) {
        self.planes.drain(..count.min(self.planes.len()));
    }

    #[inline(always)]
    fn carry(&mut self) {
        let mut carries = vec![0i64; self.len];
        let mut place = 0;
        while place < self.planes.len() || carries.iter().any(|&carry| carry != 0) {
            for (digit, carry) in self.plane(place).iter_mut().zip(&mut carries) {
                let sum = digit.wrapping_add(*carry);
                *carry = sum.wrapping_add(1 << (DIGIT - 1)) >> DIGIT;
                *digit = sum.wrapping_sub(*carry << DIGIT);
            }
            place += 1;
        }
        while self.planes.pop_if(|plane| plane[..self.len].iter().all(|&digit| digit == 0)).is_some() {}
    }

    /// Pascal's triangle down to row `height`: each row adds to every entry its right neighbour, and entries beyond
    /// the vector are zero. Returns the first and the last entry of each row. With `shrink`, the rows after each
    /// `DIGIT` rows are divided by 2^`DIGIT`.
    #[inline(always)]
    fn triangle(mut self, height: usize, shrink: bool) -> [Self; 2] {
        let mut edges = [Self::zeros(height + 1), Self::zeros(height + 1)];
        for done in (0..height.max(1)).step_by(TILE) {
            let [firsts, lasts] = &mut edges;
            for (place, plane) in self.planes.iter_mut().enumerate() {
                let (firsts, lasts) = (firsts.plane(place), lasts.plane(place));
                if done == 0 {
                    (firsts[0], lasts[0]) = (plane[0], plane[self.len - 1]);
                }
                for row in done + 1..=height.min(done + TILE) {
                    let entries = &mut plane[..self.len.min(height + 2 - row)];
                    for j in 1..entries.len() {
                        entries[j.wrapping_sub(1)] = entries[j.wrapping_sub(1)].wrapping_add(entries[j]);
                    }
                    (firsts[row], lasts[row]) = (entries[0], entries[entries.len().saturating_sub(2)]);
                }
            }
            self.len = self.len.min((height + 1).saturating_sub(done + TILE));
            self.carry();
            if shrink && (done + TILE).is_multiple_of(DIGIT) {
                self.drop_digits(1);
            }
        }
        edges
    }

    /// Entry i of the result is the sum of C(i, j) times entry j, for i up to `degree`.
    pub fn binomial_sums(self, degree: usize) -> Self {
        InstructionSet::best().run(
            #[inline(always)]
            || {
                let [mut sums, _] = self.triangle(degree, false);
                sums.carry();
                sums
            },
        )
    }

    /// Entry i of the result is the sum of C(i, j) times entry j, divided by 2^(`DIGIT` `guard`), with an error below 2.
    ///
    /// An error in column j of the triangle, with h rows to go, grows by at most C(h, j). So each block of columns keeps
    /// only the digits that can still matter, and those are few where the binomials are large and the entries small.
    pub fn banded_binomial_sums(entries: &[Integer], degree: usize, guard: usize) -> Self {
        const BLOCK: usize = 8 * TILE;
        let mut factorials = vec![0.0];
        (1..=degree).for_each(|k| factorials.push(factorials[k - 1] + (k as f64).log2()));
        // The digits that can go from columns `first` up to the overlap with the next block. Two are spared, for the
        // number of such cuts.
        let spare = |first: usize, rows: usize| {
            let j = (rows / 2).clamp(first, first + BLOCK + TILE).min(rows);
            guard.saturating_sub((factorials[rows] - factorials[j] - factorials[rows - j]) as usize / DIGIT + 3)
        };
        let block = |(place, columns): (usize, &[Integer])| {
            let base = spare(place * BLOCK, degree);
            (base, Self::new(&columns.iter().map(|entry| Integer::from(entry >> (base * DIGIT))).collect::<Vec<_>>()))
        };
        let mut blocks: Vec<(usize, Self)> = entries.chunks(BLOCK).enumerate().map(block).collect();
        let (mut sums, kept) = (Self::zeros(degree + 1), guard.saturating_sub(1));
        InstructionSet::best().run(
            #[inline(always)]
            || {
                for done in (0..degree.max(1)).step_by(TILE) {
                    blocks.truncate((degree - done) / BLOCK + 1);
                    for place in 0..blocks.len() {
                        let (own, later) = blocks.split_at_mut(place + 1);
                        let ((base, block), next) = (&mut own[place], later.first());
                        let cut = spare(place * BLOCK, degree - done).saturating_sub(*base);
                        block.drop_digits(cut);
                        *base += cut;
                        let top = next.map_or(0, |(other, next)| (other + next.planes.len()).saturating_sub(*base));
                        for level in 0..block.planes.len().max(top) {
                            let (plane, mut row) = (block.plane(level), [0i64; BLOCK + TILE + 1]);
                            row[..plane.len()].copy_from_slice(plane);
                            if let Some(overlap) =
                                next.and_then(|(other, next)| next.planes.get((*base + level).checked_sub(*other)?))
                            {
                                row[BLOCK..][..overlap.len().min(TILE)]
                                    .copy_from_slice(&overlap[..overlap.len().min(TILE)]);
                            }
                            let mut firsts = [row[0]; TILE + 1];
                            for first in &mut firsts[1..] {
                                for j in 0..BLOCK + TILE {
                                    row[j] = row[j].wrapping_add(row[j + 1]);
                                }
                                *first = row[0];
                            }
                            plane.copy_from_slice(&row[..plane.len()]);
                            if let Some(level) = (*base + level).checked_sub(kept).filter(|_| place == 0) {
                                sums.plane(level)[done..].iter_mut().zip(firsts).for_each(|(sum, first)| *sum = first);
                            }
                        }
                        block.carry();
                    }
                    // The next tile gives its first row again, in digits that have been carried.
                    sums.planes.iter_mut().filter(|_| done + TILE < degree).for_each(|plane| plane[done + TILE] = 0);
                }
            },
        );
        sums.carry();
        sums.drop_digits(guard - kept);
        sums
    }

    /// De Casteljau's two halves, each entry with an error below 2 + `len` / `DIGIT`.
    pub fn halves(self) -> [Self; 2] {
        let degree = self.len - 1;
        let shifts: Vec<u32> =
            (0..=degree).map(|row| row.checked_sub(1).map_or(0, |row| row % DIGIT + 1) as u32).collect();
        let mut halves = InstructionSet::best().run(
            #[inline(always)]
            || {
                let mut edges = self.triangle(degree, true);
                for edge in &mut edges {
                    edge.carry();
                    let mut spills = vec![0; edge.len];
                    for plane in edge.planes.iter_mut().rev() {
                        for ((digit, spill), &shift) in plane.iter_mut().zip(&mut spills).zip(&shifts) {
                            let rest = digit.wrapping_shl((DIGIT as u32).wrapping_sub(shift)) & ((1 << DIGIT) - 1);
                            (*digit, *spill) = (digit.wrapping_shr(shift).wrapping_add(*spill), rest);
                        }
                    }
                    edge.carry();
                }
                edges
            },
        );
        halves[1].planes.iter_mut().for_each(|plane| plane.reverse());
        halves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn banded_sums_agree_with_full_ones() {
        let mut rng = fastrand::Rng::with_seed(15);
        for (len, degree) in [(1, 1), (22, 21), (170, 169), (30, 700), (337, 336), (1200, 1199)] {
            let guard = degree / DIGIT + 1;
            let entry = |j: usize| {
                (random::integer(&mut rng, 200) << (guard * DIGIT)) / Integer::from(degree).binomial(j as u32)
            };
            let entries: Vec<_> = (0..len).map(entry).collect();
            let (full, banded) =
                (Planes::new(&entries).binomial_sums(degree), Planes::banded_binomial_sums(&entries, degree, guard));
            assert!((0..=degree).all(|i| (banded.entry(i) - (full.entry(i) >> (guard * DIGIT))).abs() <= 2), "{len}");
        }
    }

    #[test]
    fn triangles_agree_with_exact_sums() {
        let mut rng = fastrand::Rng::with_seed(12);
        for len in [1, 2, 5, 21, 22, 23, 42, 43, 44, 64, 130] {
            let entries: Vec<_> = (0..len).map(|_| random::integer(&mut rng, 300)).collect();
            let sum = |entries: &[Integer], row: usize| -> Integer {
                entries.iter().zip(0..).map(|(entry, j)| Integer::from(row).binomial(j) * entry).sum()
            };
            let ([left, right], sums) = (Planes::new(&entries).halves(), Planes::new(&entries).binomial_sums(150));
            for i in 0..len {
                assert!((left.entry(i) - (sum(&entries, i) >> i)).abs() <= 2 + len / DIGIT);
                assert!((right.entry(i) - (sum(&entries[i..], len - 1 - i) >> (len - 1 - i))).abs() <= 2 + len / DIGIT);
            }
            assert!((0..=150).all(|row| sums.entry(row) == sum(&entries, row)));
        }
    }
}
