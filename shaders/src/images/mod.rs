//! Modular images of a resultant. One kernel evaluates and takes a univariate resultant for every prime and point, and
//! another interpolates its values, which stay on the device.

mod modulus;

use std::ops::Range;
use std::time::Instant;

pub use self::modulus::Modulus;
use crate::kernel::{
    BUFFER_WORDS, Kernel, MOST_ROUNDS, STAMP_ROUNDS, Submission, WORKGROUP, WORKGROUP_WORDS, unstamped,
};
use crate::{Error, Gpu};

pub(crate) const SUBRESULTANT: Kernel =
    Kernel { name: "subresultant", source: concat!(include_str!("modular.wgsl"), include_str!("subresultant.wgsl")) };
pub(crate) const INTERPOLATION: Kernel =
    Kernel { name: "interpolation", source: concat!(include_str!("modular.wgsl"), include_str!("interpolation.wgsl")) };

/// The most cosets that the device interpolates. With 32 points in each, they are enough for curves of degree 200.
pub const MOST_COSETS: usize = 1344;
/// The words of a prime before its terms.
const CONSTANTS: usize = 5;

/// The principal subresultant coefficient of `index` of two polynomials a and b, with deg a >= deg b > `index` in x.
#[derive(Clone, Debug)]
pub struct Images {
    /// The number of coefficients in x of a and of b.
    pub lengths: [usize; 2],
    /// For each coefficient of a and then of b, its number of terms in y. If b is the derivative of a, it has no entries.
    pub terms: Vec<usize>,
    /// 0 for the resultant.
    pub index: usize,
    /// The points of a coset: a power of two.
    pub order: usize,
    /// The modular products by which one prime and one point count in the device's rate.
    pub products: usize,
}

/// How the caller wants its work done.
#[derive(Clone, Copy)]
pub struct Pace<'a> {
    /// Whether to begin with small dispatches, while the device's rate is not known.
    pub is_cautious: bool,
    /// It is asked before each dispatch.
    pub stop: &'a dyn Fn() -> bool,
}

impl Images {
    /// The most teams that a workgroup has memory for, and whose members have few enough rounds.
    fn teams(&self) -> Option<usize> {
        let (rows, longest) = (self.lengths[0] + self.lengths[1], self.terms.iter().max().copied().unwrap_or(0));
        let rounds = |members: usize| {
            self.terms.len().div_ceil(members) * (longest + 2) + rows * (self.lengths[0].div_ceil(members) + 2) + 200
        };
        let choices = std::iter::successors(Some(WORKGROUP), |&teams| (teams > 1).then_some(teams / 2));
        choices.into_iter().find(|&teams| teams * rows <= WORKGROUP_WORDS && rounds(WORKGROUP / teams) <= MOST_ROUNDS)
    }

    /// How many primes one call can take with so many cosets. It is zero if the polynomials are too large.
    pub fn most_primes(&self, cosets: usize) -> usize {
        let words =
            (self.order * cosets).max(CONSTANTS + self.terms.iter().sum::<usize>()).max(4 + self.order + 4 * cosets);
        self.teams().map_or(0, |_| BUFFER_WORDS / words)
    }

    /// Compiles the kernels, so that the next call need not.
    pub fn prepare(gpu: &Gpu) -> Result<(), Error> {
        SUBRESULTANT.compiled(gpu).and_then(|_| INTERPOLATION.compiled(gpu)).map(drop)
    }

    /// Leaves the values on the device.
    fn evaluate(&self, gpu: &Gpu, moduli: &[Modulus], cosets: Range<usize>, pace: Pace) -> Result<wgpu::Buffer, Error> {
        let (pipeline, teams) =
            (SUBRESULTANT.compiled(gpu)?, self.teams().expect("the caller asked how many primes fit"));
        let ends = self.terms.iter().scan(CONSTANTS, |end, terms| {
            *end += terms;
            Some(*end)
        });
        let starts: Vec<usize> = [CONSTANTS].into_iter().chain(ends).collect();
        let (points, [first_length, second_length]) = (self.order * cosets.len(), self.lengths);
        let (input, values) = (
            gpu.input(&moduli.iter().flat_map(Modulus::words).collect::<Vec<u32>>()),
            gpu.output(moduli.len() * points),
        );
        let (all, mut done) = ((moduli.len() * points).div_ceil(teams), 0);
        while done < all {
            if (pace.stop)() {
                return Err(Error::Stopped);
            }
            // Of equal sizes, so that no small one is left over.
            let wanted = gpu.meter().workgroups(teams * self.products, pace.is_cautious);
            let workgroups = (all - done).div_ceil(((all - done) / wanted).max(1));
            let grid = [
                done * teams,
                moduli.len() * points,
                points,
                self.order,
                cosets.start,
                teams,
                starts[self.terms.len()],
            ];
            let shape =
                [first_length, first_length + second_length, self.terms.len(), self.index, STAMP_ROUNDS as usize];
            let header: Vec<u32> = [&grid[..], &shape, &starts].concat().into_iter().map(|word| word as u32).collect();
            let (mut submission, start) = (Submission::new(gpu), Instant::now());
            submission.dispatch(&pipeline, &[&gpu.input(&header), &input, &values], workgroups);
            submission.finish()?;
            gpu.meter().record(workgroups, teams * self.products, start.elapsed());
            done += workgroups;
        }
        Ok(values)
    }

    /// The values on some cosets: by prime, then by j, then by t with its bits reversed.
    pub fn values(&self, gpu: &Gpu, moduli: &[Modulus], cosets: Range<usize>, pace: Pace) -> Result<Vec<u32>, Error> {
        let words = gpu.attempt(|| {
            let values = self.evaluate(gpu, moduli, cosets, pace)?;
            Submission::new(gpu).read(&values)
        });
        words?.into_iter().map(unstamped).collect()
    }

    /// The coefficients from the power `valuation` up, prime by prime. Each modulus [has](Modulus::has_grid) the grid, whose
    /// cosets are at most [`MOST_COSETS`].
    pub fn coefficients(
        &self,
        gpu: &Gpu,
        moduli: &[Modulus],
        cosets: usize,
        valuation: usize,
        pace: Pace,
    ) -> Result<Vec<u32>, Error> {
        let words = gpu.attempt(|| {
            let values = self.evaluate(gpu, moduli, 0..cosets, pace)?;
            let tables: Vec<u32> = moduli.iter().flat_map(|modulus| modulus.tables(self.order, cosets)).collect();
            let (pipeline, tables) = (INTERPOLATION.compiled(gpu)?, gpu.input(&tables));
            let (coefficients, all) = (gpu.output(moduli.len() * self.order * cosets), moduli.len() * self.order);
            let wanted = gpu.meter().workgroups(cosets * (cosets + self.order + 20), false);
            let (mut submission, at_once) = (Submission::new(gpu), all.div_ceil((all / wanted).max(1)));
            for first in (0..all).step_by(at_once) {
                if first > 0 {
                    std::mem::replace(&mut submission, Submission::new(gpu)).finish()?;
                }
                let header = [first as u32, self.order as u32, cosets as u32, valuation as u32, STAMP_ROUNDS];
                submission.dispatch(
                    &pipeline,
                    &[&gpu.input(&header), &tables, &values, &coefficients],
                    at_once.min(all - first),
                );
            }
            submission.read(&coefficients)
        });
        words?.into_iter().map(unstamped).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    /// res(x^2 + y, y x + 3) = y^3 + 9, in several dispatches, with either kind of product.
    #[test]
    fn computes_a_known_resultant() {
        let moduli = [2_147_483_489, 1_000_003].map(|prime| Modulus {
            prime,
            generator: 7,
            root: prime - 1,
            terms: vec![0, 1, 1, 3, 0, 1],
        });
        let job = Images { lengths: [3, 2], terms: vec![2, 0, 1, 1, 2], index: 0, order: 2, products: 1 << 20 };
        let pace = Pace { is_cautious: true, stop: &|| false };
        let mut gpu = Gpu::new(Adapters::Any).unwrap();
        for _ in 0..2 {
            assert_eq!(
                job.values(&gpu, &moduli[1..], 1..2, pace),
                Ok(vec![49 * 49 * 49 + 9, 1_000_003 + 9 - 49 * 49 * 49])
            );
            let (found, mut expected) =
                (job.coefficients(&gpu, &moduli, MOST_COSETS, 0, pace).unwrap(), vec![0; 2 * MOST_COSETS]);
            (expected[0], expected[3]) = (9, 1);
            assert!(found == expected.repeat(2));
            gpu.wide = false;
            gpu.pipelines().clear();
        }
        assert!(gpu.counts().dispatches > 8);
    }

    #[test]
    fn takes_curves_of_degree_200() {
        let job = Images {
            lengths: [201; 2],
            terms: (1..=201).rev().chain((1..=201).rev()).collect(),
            index: 0,
            order: 32,
            products: 1,
        };
        assert!(job.most_primes(40_001usize.div_ceil(32)) > 100 && 40_001 <= 32 * MOST_COSETS);
    }
}
