//! Interpolation from cosets of a group of roots of unity, for many primes.

use crate::kernel::{Kernel, STAMP_ROUNDS, batch};
use crate::{Error, Gpu, field};

pub(crate) const KERNEL: Kernel =
    Kernel { name: "interpolation", source: concat!(include_str!("field.wgsl"), include_str!("interpolation.wgsl")) };

/// The most cosets that the kernel takes.
pub const MOST_COSETS: usize = 200;

/// Polynomials given by their values at the points g^(j + 1) w^t.
pub struct Interpolation<'a> {
    /// The order of w: a power of two up to 32.
    pub order: usize,
    /// The number of values of j.
    pub cosets: usize,
    /// The lowest power that can occur.
    pub valuation: usize,
    /// Each prime with its g and w.
    pub primes: &'a [[u32; 3]],
    /// By prime, then by j, then by t with its bits reversed.
    pub values: &'a [u32],
}

impl Interpolation<'_> {
    /// The coefficients from the valuation up, prime by prime. They are `None` for a prime whose points are not distinct.
    pub fn run(&self, gpu: &Gpu, stop: &dyn Fn() -> bool) -> Result<Vec<Option<u32>>, Error> {
        let points = self.order * self.cosets;
        let at_once = batch(points * (self.cosets + 80), points + 5, self.order);
        let mut coefficients = Vec::with_capacity(self.values.len());
        for (primes, values) in self.primes.chunks(at_once).zip(self.values.chunks(at_once * points)) {
            if stop() {
                return Err(Error::Stopped);
            }
            let of_prime = |(&[prime, g, w], values): (&[u32; 3], &[u32])| {
                [&field::constants(prime)[..], &[g, w], values].concat()
            };
            let data: Vec<u32> = primes.iter().zip(values.chunks(points)).flat_map(of_prime).collect();
            let invocations = primes.len() * self.order;
            let header =
                [invocations as u32, self.order as u32, self.cosets as u32, self.valuation as u32, STAMP_ROUNDS];
            for word in KERNEL.run(gpu, &[&header, &data], invocations, values.len())? {
                coefficients.push(field::residue(word)?);
            }
        }
        Ok(coefficients)
    }
}
