//! Resultants and principal subresultant coefficients in x, from modular images.
//!
//! For each prime the two polynomials are evaluated at many heights, a univariate resultant is taken at each, and the
//! values are interpolated. Chinese remaindering then runs to a proved bound.

mod bounds;
#[cfg(feature = "gpu")]
mod check;
mod euclid;
#[cfg(feature = "gpu")]
mod gpu;
mod grid;
mod images;
mod shared;
mod structure;
#[cfg(test)]
mod tests;
#[cfg(feature = "gpu")]
mod together;

use rayon::prelude::*;
use rug::Integer;

use self::grid::Grid;
pub use self::shared::{Coefficients, Values};
use super::{Bivariate, Poly};
use crate::arith::field::LANES;
use crate::arith::simd::InstructionSet;
use crate::arith::{Prime, PrimeSize, Remainders};
use crate::{Context, Error, Result, Stage, limits};

/// A prime and the coefficients modulo it, from the grid's valuation up.
type Image = (Prime, Vec<u64>);

/// psc_`index`(a, b) with deg a >= deg b > `index`.
struct Problem<'a> {
    a: &'a Bivariate,
    b: &'a Bivariate,
    index: usize,
    grid: Grid,
    /// Whether b is the derivative of a, so that its values follow from those of a.
    of_derivative: bool,
}

impl<'a> Problem<'a> {
    /// `None` if the degrees alone show that the answer is zero.
    fn new(a: &'a Bivariate, b: &'a Bivariate, index: usize) -> Option<Self> {
        let grid = Grid::new(&bounds::degrees(a, b, index)?);
        Some(Self { a, b, index, grid, of_derivative: a.len() == b.len() + 1 && a.x_derivative() == *b })
    }

    /// The polynomials in y that have to be evaluated.
    fn evaluated(&self) -> impl Iterator<Item = &Poly> {
        self.a.iter().chain(self.b.iter().filter(|_| !self.of_derivative))
    }

    /// An estimate of the modular products for one prime and one point.
    fn products_per_point(&self) -> usize {
        3 * self.a.len() * self.b.len() / 2 + 12 * (self.a.len() + self.b.len())
    }

    /// Good images whose primes multiply to more than 2^`bits`.
    fn gather(
        &self,
        bits: f64,
        size: PrimeSize,
        context: &Context,
        mut compute: impl FnMut(&[Prime]) -> Result<Vec<Image>>,
    ) -> Result<Vec<Image>> {
        let (mut images, mut missing, mut used) = (Vec::new(), bits, 0);
        // Ends: the only primes that give no image divide a leading coefficient.
        while missing > 0.0 {
            let count = ((missing / (f64::from(size.bits()) - 0.01)).ceil() as usize).next_multiple_of(LANES);
            context.begin(Stage::Images, count * self.grid.points());
            for image in compute(&size.primes(used..used + count))? {
                if missing > 0.0 {
                    missing -= (image.0.value as f64).log2();
                    images.push(image);
                }
            }
            used += count;
        }
        Ok(images)
    }

    fn solve(&self, set: InstructionSet, context: &Context) -> Result<Poly> {
        let bits = bounds::coefficient_bits(self.a, self.b, self.index) + 1.0;
        let (points, bytes) = (self.grid.points(), bits / 8.0 * self.grid.points() as f64);
        if bytes > limits::RESULTANT_BYTES as f64 || bits > limits::RESULTANT_BITS as f64 {
            return Err(Error::Limit(format!(
                "a resultant would have {points} coefficients of {bits:.0} bits; the limits are {} MiB in all and {} bits each",
                limits::RESULTANT_BYTES >> 20,
                limits::RESULTANT_BITS
            )));
        }
        #[cfg(feature = "gpu")]
        if let Some(result) = self.with_gpu(bits, set, context)? {
            return Ok(result);
        }
        let on_threads =
            || self.gather(bits, PrimeSize::Wide, context, |primes| images::images(self, primes, set, context));
        self.lifted(&shared::images(self, bits, PrimeSize::Wide, context).unwrap_or_else(on_threads)?, context)
    }

    /// The result, if a GPU was offered some of the work and did none of it wrong.
    #[cfg(feature = "gpu")]
    fn with_gpu(&self, bits: f64, set: InstructionSet, context: &Context) -> Result<Option<Poly>> {
        let found = if context.devices().chosen_gpu().is_some() {
            let on_cluster = shared::images(self, bits, PrimeSize::Narrow, context).transpose()?;
            on_cluster.or_else(|| gpu::images(self, bits, context)).map(|images| (images, true))
        } else if context.board().is_none() {
            together::images(self, bits, set, context)?
        } else {
            None
        };
        let Some((images, needs_check)) = found else { return Ok(None) };
        let candidate = self.lifted(&images, context)?;
        if needs_check && !check::holds(self, &candidate) {
            context.devices().gpu().inspect(|gpu| context.devices().give_up(gpu, &acnode_shaders::Error::Wrong));
            return Ok(None);
        }
        Ok(Some(candidate))
    }

    fn lifted(&self, images: &[Image], context: &Context) -> Result<Poly> {
        let mut coefficients = vec![Integer::new(); self.grid.valuation + self.grid.points()];
        let unknown = &mut coefficients[self.grid.valuation..];
        shared::lift(images, unknown, context).unwrap_or_else(|| lift(images, unknown, context))?;
        Ok(Poly::new(coefficients))
    }
}

fn lift(images: &[Image], coefficients: &mut [Integer], context: &Context) -> Result<()> {
    let remainders = Remainders::new(images.iter().map(|image| image.0).collect());
    let run = 1 + (50e-6 / Remainders::seconds(images.len())) as usize;
    context.begin(Stage::Remaindering, coefficients.len());
    coefficients.par_chunks_mut(run).enumerate().try_for_each(|(task, slots)| {
        context.advance(slots.len());
        context.task(Stage::Remaindering, || {
            for (slot, i) in slots.iter_mut().zip(task * run..) {
                if images.iter().any(|image| image.1[i] != 0) {
                    *slot = remainders.lift(images.iter().map(|image| image.1[i]));
                }
            }
        });
        context.check()
    })
}

/// The determinant that is the coefficient of x^`index` in the subresultant of that index, which must not exceed
/// either degree. For index 0 it is the resultant.
pub fn principal_subresultant(a: &Bivariate, b: &Bivariate, index: usize, context: &Context) -> Result<Poly> {
    if a.is_empty() || b.is_empty() {
        return Ok(Poly::default());
    }
    let (n, m) = (a.x_degree() - index, b.x_degree() - index);
    if n < m {
        let swapped = principal_subresultant(b, a, index, context)?;
        return Ok(if n * m % 2 == 1 { swapped.divided(&(-1).into()) } else { swapped });
    }
    if m == 0 {
        return Ok(Bivariate::from(b.leading().clone()).power(n).leading().clone());
    }
    if let Some(resultant) = structure::of_small(a, b).filter(|_| index == 0) {
        return Ok(resultant);
    }
    if let Some(structure::Deflated { polys: [a, b], valuations, stride }) = structure::Deflated::of([a, b]) {
        // The determinant has m rows of a, and n of b.
        let deflated = principal_subresultant(&a, &b, index, context)?;
        return Ok(deflated.inflated(stride).shifted_up(m * valuations[0] + n * valuations[1]));
    }
    Problem::new(a, b, index).map_or(Ok(Poly::default()), |problem| problem.solve(InstructionSet::best(), context))
}

/// The Sylvester determinant of `a` and `b` as polynomials in x.
pub fn resultant(a: &Bivariate, b: &Bivariate, context: &Context) -> Result<Poly> {
    principal_subresultant(a, b, 0, context)
}
