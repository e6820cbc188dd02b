//! Modular images on the GPU: it evaluates, takes the univariate resultants and interpolates, while the CPU reduces the
//! input modulo the next batch of primes.

use acnode_shaders::images::{self, Images, Modulus};
use acnode_shaders::{Gpu, interpolation};
use rayon::prelude::*;

use super::grid::{self, Grid, Interpolation};
use super::{Image, Problem};
use crate::arith::field::{Kernel, LANES, Words};
use crate::arith::{Prime, PrimeSize};
use crate::{Context, Error, Result, Stage};

/// The values that are held at once.
const BATCH: usize = 1 << 19;

/// The points in the order that interpolation takes them.
fn points(grid: Grid, prime: &Prime) -> Vec<u32> {
    let (g, w) = (grid::generator(prime), grid.root(prime));
    let reversed = |t: usize| t.reverse_bits().checked_shr(usize::BITS - grid.order.ilog2()).unwrap_or(0) as u64;
    let roots: Vec<u64> = (0..grid.order).map(|t| prime.pow(w, reversed(t))).collect();
    let shifts = std::iter::successors(Some(g), |&shift| Some(prime.mul(shift, g))).take(grid.cosets);
    shifts.flat_map(|shift| roots.iter().map(move |&root| prime.mul(shift, root) as u32)).collect()
}

/// The images, or `None` if they are left to the CPU.
pub fn images(problem: &Problem, bits: f64, context: &Context) -> Option<Result<Vec<Image>>> {
    let Problem { a, b, index, grid, .. } = *problem;
    let products = bits / 31.0 * (grid.points() * problem.products_per_point()) as f64;
    let lengths: Vec<u32> = a.iter().chain(b.iter()).map(|row| row.len() as u32).collect();
    if !context.wants_gpu(products) || !images::fits([a.len(), b.len()], lengths.iter().sum::<u32>() as usize) {
        return None;
    }
    let modulus = |prime: &Prime| {
        let residues = prime.residues(a.iter().chain(b.iter()).flat_map(|row| row.iter()));
        Modulus {
            prime: prime.value as u32,
            coefficients: residues.into_iter().map(|c| c as u32).collect(),
            points: points(grid, prime),
        }
    };
    let prepare = |primes: &[Prime]| context.task(Stage::Images, || primes.par_iter().map(modulus).collect::<Vec<_>>());
    let mut failed = false;
    let result = problem.gather(bits, PrimeSize::Narrow, context, |primes| {
        let batches: Vec<&[Prime]> = primes.chunks((BATCH / grid.points()).max(1).next_multiple_of(LANES)).collect();
        let (mut found, mut moduli) = (Vec::new(), prepare(batches[0]));
        for (place, primes) in batches.iter().enumerate() {
            let job = Images { lengths: &lengths, first_length: a.len(), index, moduli: &moduli };
            let run = || {
                context
                    .task(Stage::Images, || context.on_gpu(products, |gpu| on_device(gpu, &job, grid, primes, context)))
            };
            let (images, next) = rayon::join(run, || batches.get(place + 1).map(|primes| prepare(primes)));
            context.check()?;
            failed = images.is_none();
            found.extend(images.ok_or(Error::Cancelled)?);
            context.advance(primes.len() * grid.points());
            moduli = next.unwrap_or_default();
        }
        Ok(found)
    });
    (!failed).then_some(result)
}

/// The images for those of `primes` that turn out to be good.
fn on_device(
    gpu: &Gpu,
    job: &Images,
    grid: Grid,
    primes: &[Prime],
    context: &Context,
) -> Result<Vec<Image>, acnode_shaders::Error> {
    let (stop, Grid { order, cosets, valuation }) = (|| context.is_cancelled(), grid);
    let found = job.run(gpu, &stop)?;
    let values: Vec<u32> = found.iter().map(|value| value.unwrap_or(0)).collect();
    let coefficients: Vec<Option<u32>> = if cosets <= interpolation::MOST_COSETS {
        let primes: Vec<_> = primes
            .iter()
            .map(|prime| [prime.value, grid::generator(prime), grid.root(prime)].map(|word| word as u32))
            .collect();
        interpolation::Interpolation { order, cosets, valuation, primes: &primes, values: &values }.run(gpu, &stop)?
    } else {
        let groups = primes.as_chunks().0.par_iter().zip(values.par_chunks(LANES * grid.points()));
        groups.flat_map_iter(|(primes, values)| interpolate(grid, primes, values)).collect()
    };
    let lanes = primes.iter().zip(found.chunks(grid.points()).zip(coefficients.chunks(grid.points())));
    let good = lanes.filter(|(_, (found, _))| !found.contains(&None));
    Ok(good
        .filter_map(|(prime, (_, lane))| Some((*prime, lane.iter().map(|c| c.map(u64::from)).collect::<Option<_>>()?)))
        .collect())
}

/// On the CPU, for more points than one invocation can take.
fn interpolate(grid: Grid, primes: &[Prime; LANES], lanes: &[u32]) -> Vec<Option<u32>> {
    let mut values: Vec<Words> = (0..grid.points())
        .map(|point| std::array::from_fn(|lane| lanes[lane * grid.points() + point].into()))
        .collect();
    let failed = Interpolation { grid, primes, values: &mut values }.dispatch(primes);
    (0..LANES)
        .flat_map(|lane| values.iter().map(move |words| (failed >> lane & 1 == 0).then_some(words[lane] as u32)))
        .collect()
}
