//! Modular images on the GPU: it evaluates and takes the univariate resultants, and the CPU interpolates.

use acnode_shaders::images::{self, Images, Modulus};
use rayon::prelude::*;

use super::grid::{self, Grid, Interpolation};
use super::{Image, Problem};
use crate::arith::field::{Kernel, LANES, Words};
use crate::arith::{Prime, PrimeSize};
use crate::{Context, Error, Result, Stage};

/// The values that are held at once.
const BATCH: usize = 1 << 22;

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
    let mut failed = false;
    let result =
        problem.gather(bits, PrimeSize::Narrow, context, |primes| {
            let mut found = Vec::new();
            for primes in primes.chunks((BATCH / grid.points()).max(1).next_multiple_of(LANES)) {
                let modulus = |prime: &Prime| Modulus {
                    prime: prime.value as u32,
                    coefficients: prime
                        .residues(a.iter().chain(b.iter()).flat_map(|row| row.iter()))
                        .into_iter()
                        .map(|c| c as u32)
                        .collect(),
                    points: points(grid, prime),
                };
                let moduli: Vec<Modulus> = context.task(Stage::Images, || primes.par_iter().map(modulus).collect());
                let job = Images { lengths: &lengths, first_length: a.len(), index, moduli: &moduli };
                let values = context.on_gpu(products, |gpu| job.run(gpu, &|| context.is_cancelled()));
                context.check()?;
                failed = values.is_none();
                let values = values.ok_or(Error::Cancelled)?;
                context.advance(values.len());
                let groups = primes.as_chunks().0.par_iter().zip(values.par_chunks(LANES * grid.points()));
                found.par_extend(groups.flat_map_iter(|(primes, values)| {
                    context.task(Stage::Images, || interpolate(grid, primes, values))
                }));
            }
            Ok(found)
        });
    (!failed).then_some(result)
}

fn interpolate(grid: Grid, primes: &[Prime; LANES], lanes: &[Option<u32>]) -> Vec<Image> {
    let lanes: Vec<_> = lanes.chunks(grid.points()).collect();
    let mut values: Vec<Words> =
        (0..grid.points()).map(|point| std::array::from_fn(|lane| lanes[lane][point].unwrap_or(0).into())).collect();
    let failed = Interpolation { grid, primes, values: &mut values }.dispatch(primes);
    let good = (0..LANES).filter(|&lane| failed >> lane & 1 == 0 && !lanes[lane].contains(&None));
    good.map(|lane| (primes[lane], values.iter().map(|words| words[lane]).collect())).collect()
}
