//! Bernstein coefficients on a cell in fixed point, truncated to the digits that decide their signs.

use std::ops::Range;

use rug::{Assign, Integer};
use serde::{Deserialize, Serialize};

use super::cell::{Cell, Variations};
use super::floats::Floats;
use super::planes::{DIGIT, Planes};
use crate::arith::power_of_two;
use crate::poly::Poly;
use crate::{Context, Error, Result, limits};

/// With fewer guard digits, keeping them all costs less than cutting them block by block.
const BANDED_GUARD: usize = 16;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fixed {
    entries: Planes,
    /// Bounds the error of every entry.
    error: f64,
}

/// The Taylor expansion over a cell in units of 2^`unit`, and a bound on the sum of its errors. Since the cell lies in
/// [0, 1], a step of Horner's rule does not enlarge that sum. On a narrow cell the higher terms round to nothing and
/// are never carried, so the cost is linear in the degree.
fn taylor(poly: &Poly, cell: &Cell, unit: i64, context: &Context) -> Result<(Vec<Integer>, f64)> {
    let scaled = |c: &Integer| Integer::from(c >> unit as isize);
    if cell.depth == 0 {
        return Ok((poly.iter().map(scaled).collect(), poly.len() as f64));
    }
    let (mut terms, mut error, mut product) = (Vec::<Integer>::new(), 0.0, Integer::new());
    for c in poly.iter().rev() {
        context.check()?;
        terms.push(Integer::new());
        for j in (0..terms.len()).rev() {
            product.assign(&terms[j] * &cell.index);
            if j > 0 {
                product += &terms[j - 1];
            }
            terms[j].assign(&product >> cell.depth);
        }
        terms[0] += scaled(c);
        error += terms.len() as f64 + 1.0;
        while terms.len() > 1 && terms.pop_if(|term| term.significant_bits() <= 1).is_some() {
            error += 1.0;
        }
    }
    Ok((terms, error))
}

impl Fixed {
    /// The coefficients of `poly` on `cell`, in units of 2^`unit`.
    pub fn expand(poly: &Poly, cell: &Cell, unit: i64, context: &Context) -> Result<Self> {
        let degree = poly.degree();
        let bits = (i64::from(poly.height()) - unit).max(0) as usize + if cell.depth == 0 { degree } else { 0 };
        if bits / 5 * poly.len() > limits::RESULTANT_BYTES {
            let mebibytes = limits::RESULTANT_BYTES >> 20;
            return Err(Error::Limit(format!(
                "separating the roots needs {bits} bits at degree {degree}, past the limit of {mebibytes} MiB"
            )));
        }
        let (mut terms, error) = taylor(poly, cell, unit, context)?;
        // b_i is the sum of C(i, j) t_j / C(n, j). Guard digits absorb what the sums do to the error of the division.
        let widest = Integer::from(degree).binomial((terms.len() - 1).min(degree / 2) as u32);
        let guard = (widest.significant_bits() as usize).div_ceil(DIGIT);
        let mut binomial = Integer::from(1);
        for (j, term) in terms.iter_mut().enumerate() {
            *term <<= guard * DIGIT;
            *term /= &binomial;
            binomial = binomial * (degree - j) / (j + 1);
        }
        let entries = if guard >= BANDED_GUARD {
            Planes::banded_binomial_sums(&terms, degree, guard)
        } else {
            let mut entries = Planes::new(&terms).binomial_sums(degree);
            entries.drop_digits(guard);
            entries
        };
        Ok(Self { entries, error: error + terms.len() as f64 + 2.0 })
    }

    pub fn halves(self) -> [Self; 2] {
        let error = self.error + (3 + self.entries.len() / DIGIT) as f64;
        self.entries.halves().map(|entries| Self { entries, error })
    }

    /// About how many bits of an entry are right. From 1 up, its sign is.
    fn accuracy(&self, (mantissa, exponent): (f64, i64)) -> i64 {
        if mantissa == 0.0 { 0 } else { ((mantissa.abs() / self.error).to_bits() >> 52) as i64 - 1023 + exponent }
    }

    /// The bits that are right in both ends of `places`.
    pub fn end_accuracy(&self, places: &Range<usize>) -> i64 {
        let [first, last] = [places.start, places.end - 1].map(|i| self.accuracy(self.entries.approximate(i)));
        first.min(last)
    }

    /// Drops the digits that would leave the ends more than `bits` right.
    pub fn truncate(&mut self, bits: i64) {
        let spare = (self.end_accuracy(&(0..self.entries.len())) - bits).max(0) as usize / DIGIT;
        if spare > 0 {
            self.entries.drop_digits(spare);
            self.error = 2.0;
        }
    }

    pub fn variations(&self, places: Range<usize>) -> Option<Variations> {
        let sign = |entry: (f64, i64)| if self.accuracy(entry) >= 1 { entry.0.signum() as i8 } else { 0 };
        Variations::of(places.map(|i| sign(self.entries.approximate(i))))
    }

    pub fn floats(&self) -> Floats {
        let entries: Vec<_> = (0..self.entries.len()).map(|i| self.entries.approximate(i)).collect();
        let (values, shift) = Floats::common_scale(&entries);
        Floats::new(values, self.error * power_of_two(shift))
    }

    /// Which of 2^`levels` parts probably holds a tight cluster of roots. Seen from afar a cluster of k roots at t has
    /// p / p' = (x - t) / k, so the line through that quotient at the two ends vanishes at t.
    pub fn locate_cluster(&self, levels: u32) -> Option<Integer> {
        let last = self.entries.len() - 1;
        let [a, b, c, d] = [0, 1, last - 1, last].map(|i| self.entries.entry(i));
        let (left, right) = ((&d - c) * &a, (b - a) * d);
        let span = &left - right;
        (span != 0).then(|| ((left << levels) / span).clamp(&0, &((Integer::from(1) << levels) - 1)))
    }
}
