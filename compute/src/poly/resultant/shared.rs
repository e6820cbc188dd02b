//! A resultant on a cluster: the values on the grid and the Chinese remaindering, in units that other processes take.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;
use rug::Integer;
use serde::{Deserialize, Serialize};

use super::{Image, Problem, images};
use crate::arith::field::{LANES, Words};
use crate::arith::simd::InstructionSet;
use crate::arith::{Prime, PrimeSize, Remainders};
use crate::poly::{Bivariate, Poly};
use crate::work::Work;
use crate::{Context, Result, Stage};

/// Each unit repeats the reduction of the input, so there are no more than it takes to even out the load.
const UNITS_PER_THREAD: usize = 12;

/// The values of one subresultant coefficient.
#[derive(Serialize, Deserialize)]
pub struct Values {
    polys: [Bivariate; 2],
    index: usize,
    /// Whether the primes are narrow enough for a GPU.
    is_narrow: bool,
    coset_seconds: f64,
}

/// Eight primes and a run of cosets.
#[derive(Serialize, Deserialize)]
pub struct Patch {
    group: usize,
    primes: [Prime; LANES],
    cosets: Range<usize>,
}

impl Work for Values {
    type Unit = Patch;
    /// The patch, its values, and the lanes that failed. A patch of the whole grid gives coefficients for values.
    type Output = (Patch, Vec<Words>, u8);
    const STAGE: Stage = Stage::Images;

    fn cost(&self, patch: &Patch) -> f64 {
        patch.cosets.len() as f64 * self.coset_seconds
    }

    fn run(&self, patch: Patch, _: &mut Vec<Patch>, context: &Context) -> Result<Self::Output> {
        let problem = Problem::new(&self.polys[0], &self.polys[1], self.index).expect("the leader had this problem");
        let (Patch { primes, cosets, .. }, set) = (&patch, InstructionSet::best());
        let on_cpu = || images::values(&problem, primes, cosets, set, context);
        #[cfg(feature = "gpu")]
        let on_gpu = self.is_narrow.then(|| super::gpu::values(&problem, primes, cosets, context)).flatten();
        #[cfg(not(feature = "gpu"))]
        let on_gpu = None;
        let (mut values, mut failed) = on_gpu.map_or_else(on_cpu, |values| Ok((values, 0)))?;
        if cosets.len() == problem.grid.cosets {
            failed |= images::interpolate(problem.grid, primes, &mut values, set, context);
        }
        Ok((patch, values, failed))
    }
}

/// Images to `bits`, or `None` if the job is not for a cluster. Processes share each prime, so the size of all primes is
/// the one that suits this process.
pub(super) fn images(problem: &Problem, bits: f64, size: PrimeSize, context: &Context) -> Option<Result<Vec<Image>>> {
    let grid = problem.grid;
    let coset_seconds = (grid.order * problem.products_per_point()) as f64 * images::PRODUCT_SECONDS;
    if !context.wants_cluster(bits / (50 * LANES) as f64 * grid.cosets as f64 * coset_seconds) {
        return None;
    }
    Some(problem.gather(bits, size, context, |primes| {
        let groups: &[[Prime; LANES]] = primes.as_chunks().0;
        let run = grid.cosets.div_ceil((UNITS_PER_THREAD * context.all_threads()).div_ceil(groups.len()));
        let patches = groups.iter().enumerate().flat_map(|(group, &primes)| {
            (0..grid.cosets).step_by(run).map(move |first| Patch {
                group,
                primes,
                cosets: first..grid.cosets.min(first + run),
            })
        });
        let work = Values {
            polys: [problem.a.clone(), problem.b.clone()],
            index: problem.index,
            is_narrow: size == PrimeSize::Narrow,
            coset_seconds,
        };
        let mut patches = work.share(patches.collect(), context)?;
        patches.sort_by_key(|(patch, ..)| (patch.group, patch.cosets.start));
        let interpolate = |patches: &[(Patch, Vec<Words>, u8)]| {
            let mut values: Vec<Words> = patches.iter().flat_map(|(_, values, _)| values).copied().collect();
            let (primes, mut failed) =
                (&patches[0].0.primes, patches.iter().fold(0, |failed, (.., lanes)| failed | lanes));
            if patches.len() > 1 {
                failed |= images::interpolate(grid, primes, &mut values, InstructionSet::best(), context);
            }
            images::good_lanes(primes, &values, failed)
        };
        Ok(patches.par_chunk_by(|a, b| a.0.group == b.0.group).flat_map_iter(interpolate).collect())
    }))
}

/// Integers from their residues.
#[derive(Serialize, Deserialize)]
pub struct Coefficients {
    primes: Vec<Prime>,
    #[serde(skip)]
    remainders: OnceLock<Remainders>,
}

impl Work for Coefficients {
    /// The place of the first coefficient, and the residues of one after the other.
    type Unit = (usize, Vec<u64>);
    type Output = (usize, Poly);
    const STAGE: Stage = Stage::Remaindering;

    fn cost(&self, (_, residues): &Self::Unit) -> f64 {
        (residues.len() / self.primes.len()) as f64 * Remainders::seconds(self.primes.len())
    }

    fn run(&self, (first, residues): Self::Unit, _: &mut Vec<Self::Unit>, _: &Context) -> Result<Self::Output> {
        let remainders = self.remainders.get_or_init(|| Remainders::new(self.primes.clone()));
        Ok((
            first,
            Poly::new(residues.chunks(self.primes.len()).map(|row| remainders.lift(row.iter().copied())).collect()),
        ))
    }
}

/// Fills in the coefficients, or returns `None` if the job is not for a cluster.
pub(super) fn lift(images: &[Image], coefficients: &mut [Integer], context: &Context) -> Option<Result<()>> {
    // Sending a residue and getting its share of the integer back takes about 40 ns, which few primes do not repay.
    let (count, seconds) = (coefficients.len(), Remainders::seconds(images.len()));
    if !context.wants_cluster((seconds - 40e-9 * images.len() as f64) * count as f64) {
        return None;
    }
    let run = 1 + (1e-3 / seconds) as usize;
    let unit = |first: usize| {
        (first, (first..count.min(first + run)).flat_map(|i| images.iter().map(move |image| image.1[i])).collect())
    };
    let work = Coefficients { primes: images.iter().map(|image| image.0).collect(), remainders: OnceLock::new() };
    Some(work.share((0..count).step_by(run).map(unit).collect(), context).map(|runs| {
        for (first, run) in runs {
            coefficients[first..][..run.len()].clone_from_slice(&run);
        }
    }))
}
