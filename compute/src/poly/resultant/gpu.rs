//! Modular images on the GPU: it evaluates, takes the univariate resultants and interpolates, while the CPU reduces the
//! input modulo the next batch of primes.

use std::ops::Range;

use acnode_shaders::Gpu;
use acnode_shaders::images::{self, Images, Modulus};
use acnode_shaders::interpolation::{self, Interpolation};
use rayon::prelude::*;

use super::grid::{self, Grid};
use super::images::{good_lanes, interpolate};
use super::{Image, Problem};
use crate::arith::field::{LANES, Words};
use crate::arith::simd::InstructionSet;
use crate::arith::{Prime, PrimeSize};
use crate::{Context, Error, Result, Stage};

/// The values that are held at once.
const BATCH: usize = 1 << 19;

/// The input modulo a prime, with the points of some cosets in the order that interpolation takes them.
fn modulus(Problem { a, b, grid, .. }: &Problem, prime: &Prime, cosets: &Range<usize>) -> Modulus {
    let (g, w) = (grid::generator(prime), grid.root(prime));
    let reversed = |t: usize| t.reverse_bits().checked_shr(usize::BITS - grid.order.ilog2()).unwrap_or(0) as u64;
    let roots: Vec<u64> = (0..grid.order).map(|t| prime.pow(w, reversed(t))).collect();
    let shifts = cosets.clone().map(|coset| prime.pow(g, coset as u64 + 1));
    let residues = prime.residues(a.iter().chain(b.iter()).flat_map(|row| row.iter()));
    Modulus {
        prime: prime.value as u32,
        coefficients: residues.into_iter().map(|c| c as u32).collect(),
        points: shifts.flat_map(|shift| roots.iter().map(move |&root| prime.mul(shift, root) as u32)).collect(),
    }
}

fn lengths(problem: &Problem) -> Vec<u32> {
    problem.a.iter().chain(problem.b.iter()).map(|row| row.len() as u32).collect()
}

/// The values of the points, prime by prime.
fn evaluate(
    gpu: &Gpu,
    problem: &Problem,
    moduli: &[Modulus],
    context: &Context,
) -> Result<Vec<Option<u32>>, acnode_shaders::Error> {
    Images { lengths: &lengths(problem), first_length: problem.a.len(), index: problem.index, moduli }
        .run(gpu, &|| context.is_cancelled())
}

/// The values of eight primes side by side, and the lanes in which one is missing.
fn interleave(found: &[Option<u32>]) -> (Vec<Words>, u8) {
    let points = found.len() / LANES;
    let words = |point: usize| std::array::from_fn(|lane| found[lane * points + point].unwrap_or(0).into());
    let failed = found.chunks(points).rfold(0, |failed, lane| failed << 1 | u8::from(lane.contains(&None)));
    ((0..points).map(words).collect(), failed)
}

/// The modular products of the job, if it is one for the GPU.
pub fn products(problem: &Problem, bits: f64, context: &Context) -> Option<f64> {
    let products = bits / 31.0 * (problem.grid.points() * problem.products_per_point()) as f64;
    let fits = || images::fits([problem.a.len(), problem.b.len()], lengths(problem).iter().sum::<u32>() as usize);
    (context.wants_gpu(products) && fits()).then_some(products)
}

/// The values on a run of cosets and the lanes that failed, or `None` if they are left to the CPU.
pub fn values(
    problem: &Problem,
    products: f64,
    primes: &[Prime; LANES],
    cosets: &Range<usize>,
    context: &Context,
) -> Option<(Vec<Words>, u8)> {
    let moduli = || primes.map(|prime| modulus(problem, &prime, cosets));
    Some(interleave(&context.on_gpu(products, |gpu| evaluate(gpu, problem, &moduli(), context))?))
}

/// The images, or `None` if they are left to the CPU.
pub fn images(problem: &Problem, bits: f64, context: &Context) -> Option<Result<Vec<Image>>> {
    let (grid, products) = (problem.grid, products(problem, bits, context)?);
    let prepare = |primes: &[Prime]| {
        context.task(Stage::Images, || {
            primes.par_iter().map(|prime| modulus(problem, prime, &(0..grid.cosets))).collect::<Vec<_>>()
        })
    };
    let mut failed = false;
    let result = problem.gather(bits, PrimeSize::Narrow, context, |primes| {
        let batches: Vec<&[Prime]> = primes.chunks((BATCH / grid.points()).max(1).next_multiple_of(LANES)).collect();
        let (mut found, mut moduli) = (Vec::new(), prepare(batches[0]));
        for (place, primes) in batches.iter().enumerate() {
            let run = || {
                context.task(Stage::Images, || {
                    context.on_gpu(products, |gpu| on_device(gpu, problem, &moduli, primes, context))
                })
            };
            let (images, next) = rayon::join(run, || batches.get(place + 1).map(|primes| prepare(primes)));
            context.check()?;
            failed = images.is_none();
            found.extend(images.ok_or(Error::Cancelled)?);
            context.advance(primes.len() * grid.points());
            moduli = next.unwrap_or_default();
        }
        // A faulty device could call every prime unlucky, and more would be asked of it for ever.
        failed = found.is_empty();
        if failed { Err(Error::Cancelled) } else { Ok(found) }
    });
    (!failed).then_some(result)
}

/// The images for those of `primes` that turn out to be good.
fn on_device(
    gpu: &Gpu,
    problem: &Problem,
    moduli: &[Modulus],
    primes: &[Prime],
    context: &Context,
) -> Result<Vec<Image>, acnode_shaders::Error> {
    let grid @ Grid { order, cosets, valuation } = problem.grid;
    let found = evaluate(gpu, problem, moduli, context)?;
    if cosets > interpolation::MOST_COSETS {
        let on_cpu = |(primes, found)| {
            let (mut values, mut failed) = interleave(found);
            failed |= interpolate(grid, primes, &mut values, InstructionSet::best(), &context.quiet());
            good_lanes(primes, &values, failed)
        };
        return Ok(primes
            .as_chunks()
            .0
            .par_iter()
            .zip(found.par_chunks(LANES * grid.points()))
            .flat_map_iter(on_cpu)
            .collect());
    }
    let values: Vec<u32> = found.iter().map(|value| value.unwrap_or(0)).collect();
    let constants: Vec<_> = primes
        .iter()
        .map(|prime| [prime.value, grid::generator(prime), grid.root(prime)].map(|word| word as u32))
        .collect();
    let coefficients = Interpolation { order, cosets, valuation, primes: &constants, values: &values }
        .run(gpu, &|| context.is_cancelled())?;
    let lanes = primes.iter().zip(found.chunks(grid.points()).zip(coefficients.chunks(grid.points())));
    let good = lanes.filter(|(_, (found, _))| !found.contains(&None));
    Ok(good
        .filter_map(|(prime, (_, lane))| Some((*prime, lane.iter().map(|c| c.map(u64::from)).collect::<Option<_>>()?)))
        .collect())
}
