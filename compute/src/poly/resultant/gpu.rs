//! Modular images on the GPU, which evaluates, takes the univariate resultants and interpolates.

use std::ops::Range;

use acnode_shaders::images::{Images, MOST_COSETS, Modulus, Pace};
use acnode_shaders::{Error, Gpu};

use super::grid::{self, Grid};
use super::images::{good_lanes, interpolate};
use super::{Image, Problem};
use crate::arith::Prime;
use crate::arith::field::{LANES, Words};
use crate::arith::simd::InstructionSet;
use crate::poly::Poly;
use crate::{Context, Stage};

/// A problem as the kernels take it. It owns its data, so that another thread can have it.
pub struct GpuProblem {
    rows: Vec<Poly>,
    grid: Grid,
    kernel: Images,
}

/// The values of eight primes side by side.
fn interleaved(values: &[u32]) -> Vec<Words> {
    let points = values.len() / LANES;
    (0..points).map(|point| std::array::from_fn(|lane| values[lane * points + point].into())).collect()
}

impl GpuProblem {
    /// Unless it is too large for the kernels, which no curve within the limits makes it.
    pub(super) fn new(problem: &Problem) -> Option<Self> {
        let rows: Vec<Poly> = problem.evaluated().cloned().collect();
        let kernel = Images {
            lengths: [problem.a.len(), problem.b.len()],
            terms: rows.iter().map(|row| row.len()).collect(),
            index: problem.index,
            order: problem.grid.order,
            products: problem.products_per_point(),
        };
        Some(Self { rows, grid: problem.grid, kernel }).filter(|problem| problem.most_primes() > 0)
    }

    /// Of one call.
    pub fn most_primes(&self) -> usize {
        self.kernel.most_primes(self.grid.cosets) / LANES * LANES
    }

    /// The number of primes must be a multiple of this.
    pub fn granularity(&self) -> usize {
        if self.grid.cosets > MOST_COSETS { LANES } else { 1 }
    }

    pub fn products_per_prime(&self) -> f64 {
        (self.grid.points() * self.kernel.products) as f64
    }

    fn modulus(&self, prime: &Prime) -> Modulus {
        let terms = prime.residues(self.rows.iter().flat_map(|row| row.iter())).into_iter().map(|c| c as u32).collect();
        Modulus {
            prime: prime.value as u32,
            generator: grid::generator(prime) as u32,
            root: self.grid.root(prime) as u32,
            terms,
        }
    }

    /// The images for those of the narrow `primes` whose grids have distinct points.
    pub fn images(&self, gpu: &Gpu, primes: &[Prime], pace: Pace) -> Result<Vec<Image>, Error> {
        let grid @ Grid { order, cosets, valuation } = self.grid;
        let moduli = primes.iter().map(|prime| (*prime, self.modulus(prime)));
        if cosets > MOST_COSETS {
            let values =
                self.kernel.values(gpu, &moduli.map(|(_, modulus)| modulus).collect::<Vec<_>>(), 0..cosets, pace)?;
            let on_cpu = |(primes, values)| {
                let mut values = interleaved(values);
                let failed = interpolate(grid, primes, &mut values, InstructionSet::best(), &Context::default());
                good_lanes(primes, &values, failed)
            };
            return Ok(primes
                .as_chunks()
                .0
                .iter()
                .zip(values.chunks(LANES * grid.points()))
                .flat_map(on_cpu)
                .collect());
        }
        let (primes, moduli): (Vec<Prime>, Vec<Modulus>) =
            moduli.filter(|(_, modulus)| modulus.has_grid(order, cosets)).unzip();
        let coefficients = if primes.is_empty() {
            Vec::new()
        } else {
            self.kernel.coefficients(gpu, &moduli, cosets, valuation, pace)?
        };
        let images = coefficients.chunks(grid.points()).map(|image| image.iter().map(|&c| c.into()).collect());
        Ok(primes.into_iter().zip(images).collect())
    }
}

/// The values on a run of cosets, or `None` if they are left to the CPU.
pub fn values(
    problem: &Problem,
    primes: &[Prime; LANES],
    cosets: &Range<usize>,
    context: &Context,
) -> Option<Vec<Words>> {
    let (gpu, problem) = (context.devices().chosen_gpu()?, GpuProblem::new(problem)?);
    let (moduli, pace) =
        (primes.map(|prime| problem.modulus(&prime)), Pace { is_cautious: false, stop: &|| context.is_cancelled() });
    let values = context
        .gpu_ticket()
        .run(Stage::Images, &gpu, context.devices(), || problem.kernel.values(&gpu, &moduli, cosets.clone(), pace));
    Some(interleaved(&values?))
}

/// The images from the GPU alone, or `None` if they are left to the CPU.
pub fn images(problem: &Problem, bits: f64, context: &Context) -> Option<Vec<Image>> {
    let (gpu, own) = (context.devices().chosen_gpu()?, GpuProblem::new(problem)?);
    let (ticket, pace) = (context.gpu_ticket(), Pace { is_cautious: false, stop: &|| context.is_cancelled() });
    let batch = |primes: &[Prime]| {
        let images = ticket.run(Stage::Images, &gpu, context.devices(), || own.images(&gpu, primes, pace))?;
        context.advance(primes.len() * own.grid.points());
        Some(images)
    };
    let all = |primes: &[Prime]| {
        primes.chunks(own.most_primes()).map(batch).collect::<Option<Vec<_>>>().ok_or(crate::Error::Cancelled)
    };
    problem.gather(bits, crate::arith::PrimeSize::Narrow, context, |primes| Ok(all(primes)?.concat())).ok()
}
