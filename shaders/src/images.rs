//! Modular images of a resultant: evaluation and a univariate resultant for every prime and point.

use crate::kernel::{Kernel, MOST_ROUNDS, STAMP_ROUNDS, WORKGROUP, batch};
use crate::{Error, Gpu, field};

pub(crate) const KERNEL: Kernel =
    Kernel { name: "images", source: concat!(include_str!("field.wgsl"), include_str!("images.wgsl")) };
/// The length of the kernel's private array.
const WORK: usize = 408;
/// Marks the last coefficient of a polynomial in y.
const LAST: u32 = 1 << 31;

/// The input modulo one prime.
pub struct Modulus {
    /// Odd, and below 2^31 - 1.
    pub prime: u32,
    /// The coefficients of both polynomials: by the power of x, and then by the power of y.
    pub coefficients: Vec<u32>,
    /// The values of y. Every prime has equally many.
    pub points: Vec<u32>,
}

/// The principal subresultant coefficient of `index` of two polynomials a and b, with deg a >= deg b > `index` in x.
pub struct Images<'a> {
    /// For each power of x in a and then in b, the length of its coefficient as a polynomial in y.
    pub lengths: &'a [u32],
    /// How many of the lengths belong to a.
    pub first_length: usize,
    /// 0 for the resultant.
    pub index: usize,
    /// The primes.
    pub moduli: &'a [Modulus],
}

/// About the loop rounds of one invocation.
fn rounds([a, b]: [usize; 2], terms: usize) -> usize {
    terms + terms / 32 + a * b + 21 * (a + b)
}

/// Whether the kernel can take polynomials of these lengths in x, with so many terms in all.
pub fn fits(lengths: [usize; 2], terms: usize) -> bool {
    lengths[0] + lengths[1] <= WORK && rounds(lengths, terms) <= MOST_ROUNDS
}

impl Images<'_> {
    /// The values, prime by prime. One is `None` where the leading coefficient of b vanishes.
    pub fn run(&self, gpu: &Gpu, stop: &dyn Fn() -> bool) -> Result<Vec<Option<u32>>, Error> {
        let Some(first) = self.moduli.first() else { return Ok(Vec::new()) };
        let rounds = rounds([self.first_length, self.lengths.len() - self.first_length], first.coefficients.len());
        let (all, terms) =
            (first.points.len(), self.lengths.iter().map(|&length| length.max(1) as usize).sum::<usize>());
        let padded = all.next_multiple_of(WORKGROUP);
        let at_once = padded.min(batch(rounds, 2, 1) / WORKGROUP * WORKGROUP).max(WORKGROUP);
        let primes = if at_once < all { 1 } else { batch(rounds * padded, 3 + terms + padded, padded) };
        let mut values = Vec::with_capacity(self.moduli.len() * all);
        for (moduli, start) in
            self.moduli.chunks(primes).flat_map(|moduli| (0..all).step_by(at_once).map(move |start| (moduli, start)))
        {
            if stop() {
                return Err(Error::Stopped);
            }
            let wanted = at_once.min(all - start);
            let points = wanted.next_multiple_of(WORKGROUP);
            let mut data = Vec::with_capacity(moduli.len() * (3 + terms + points));
            for Modulus { prime, coefficients, points: heights } in moduli {
                data.extend(field::constants(*prime));
                let mut rest = &coefficients[..];
                for &length in self.lengths {
                    let row;
                    (row, rest) = rest.split_at(length as usize);
                    data.extend(row.iter().skip(1).rev().chain([&(row.first().unwrap_or(&0) | LAST)]));
                }
                data.extend(heights[start..start + wanted].iter().chain(std::iter::repeat(&0)).take(points));
            }
            let sizes = [points, terms, self.first_length, self.lengths.len(), self.index].map(|size| size as u32);
            let (header, invocations) = ([&sizes[..], &[STAMP_ROUNDS]].concat(), moduli.len() * points);
            for &word in KERNEL
                .run(gpu, &[&header, &data], invocations, invocations)?
                .chunks(points)
                .flat_map(|words| &words[..wanted])
            {
                values.push(field::residue(word)?);
            }
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    /// res(x^2 + y, y x + 3) = y^3 + 9, on more points than one dispatch takes, with either kind of product.
    #[test]
    fn computes_a_known_resultant_in_batches() {
        let points: Vec<u32> = (0..700_000).collect();
        assert!(points.len() > batch(rounds([3, 2], 6), 2, 1));
        let moduli = [2_147_483_489, 1_000_003].map(|prime| Modulus {
            prime,
            coefficients: vec![0, 1, 1, 3, 0, 1],
            points: points.clone(),
        });
        let job = Images { lengths: &[2, 0, 1, 1, 2], first_length: 3, index: 0, moduli: &moduli };
        let mut gpu = Gpu::new(Adapters::Any).unwrap();
        let values = job.run(&gpu, &|| false).unwrap();
        (gpu.wide, gpu.pipelines) = Default::default();
        assert!(job.run(&gpu, &|| false).unwrap() == values);
        let expected = moduli.iter().flat_map(|modulus| {
            points.iter().map(|&y| (y > 0).then(|| ((u64::from(y).pow(3) + 9) % u64::from(modulus.prime)) as u32))
        });
        assert!(values.into_iter().eq(expected));
    }
}
