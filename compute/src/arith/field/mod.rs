//! Eight prime fields side by side, one in each lane of a vector.
//!
//! An algorithm is written once, as a [`Kernel`] over any [`Field`], and compiled for each instruction set.

mod binary;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod fused;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod portable;

use super::Prime;
use super::simd::{InstructionSet, Level};

pub const LANES: usize = 8;

/// The products that [`Field::accumulate`] may add to a residue.
pub const BACKLOG: usize = 8;

/// One word for each lane.
pub type Words = [u64; LANES];

pub trait Field: Copy {
    /// One residue for each lane, in the field's own form.
    type Vector: Copy;

    /// From words below the lane's prime.
    fn encode(&self, words: Words) -> Self::Vector;
    /// To words below the lane's prime.
    fn decode(&self, a: Self::Vector) -> Words;
    /// The bits of the field's own form, for storage. Zero bits are the residue zero.
    fn bits(a: Self::Vector) -> Words;
    fn from_bits(bits: Words) -> Self::Vector;
    /// A mask with bit i set when lane i is zero.
    fn zero_lanes(a: Self::Vector) -> u8;
    fn add(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of at most three products, reduced once.
    fn dot<const N: usize>(&self, a: [Self::Vector; N], b: [Self::Vector; N]) -> Self::Vector;

    #[inline(always)]
    fn zero(&self) -> Self::Vector {
        Self::from_bits([0; LANES])
    }

    #[inline(always)]
    fn constant(&self, value: u64) -> Self::Vector {
        self.encode([value; LANES])
    }

    #[inline(always)]
    fn is_zero(a: Self::Vector) -> bool {
        Self::zero_lanes(a) == u8::MAX
    }

    #[inline(always)]
    fn neg(&self, a: Self::Vector) -> Self::Vector {
        self.sub(self.zero(), a)
    }

    #[inline(always)]
    fn mul(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.dot([a], [b])
    }

    /// `a` - `b` · `c`.
    #[inline(always)]
    fn minus_product(&self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.sub(a, self.mul(b, c))
    }

    /// `sum` + `a` · `b`, which is no residue until it is settled. That must follow within [`BACKLOG`] of these.
    #[inline(always)]
    fn accumulate(&self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(sum, self.mul(a, b))
    }

    #[inline(always)]
    fn settle(&self, sum: Self::Vector) -> Self::Vector {
        sum
    }

    /// `a` · `base`^`exponent`.
    #[inline(always)]
    fn mul_power(&self, mut a: Self::Vector, mut base: Self::Vector, mut exponent: usize) -> Self::Vector {
        loop {
            if exponent & 1 == 1 {
                a = self.mul(a, base);
            }
            exponent >>= 1;
            if exponent == 0 {
                return a;
            }
            base = self.mul(base, base);
        }
    }

    /// `first`, `first` · `ratio`, `first` · `ratio`², and so on.
    #[inline(always)]
    fn geometric(&self, mut first: Self::Vector, ratio: Self::Vector, count: usize) -> Vec<Self::Vector> {
        let mut terms = Vec::with_capacity(count);
        for _ in 0..count {
            terms.push(first);
            first = self.mul(first, ratio);
        }
        terms
    }

    /// Inverts all `values` with one exponentiation, and returns the lanes in which one of them was zero.
    #[inline(always)]
    fn invert_all(&self, primes: &[Prime; LANES], values: &mut [Self::Vector]) -> u8 {
        let mut before = Vec::with_capacity(values.len());
        let mut product = self.constant(1);
        for &value in values.iter() {
            before.push(product);
            product = self.mul(product, value);
        }
        // Fermat's a^(p - 2), with each lane taking or skipping a factor by the bits of its own prime.
        let one = Self::bits(self.constant(1));
        let (mut inverse, mut square) = (Self::from_bits(one), product);
        let exponents = primes.map(|prime| prime.value.wrapping_sub(2));
        let (in_all, in_any) =
            exponents.iter().fold((u64::MAX, 0), |(all, any), exponent| (all & exponent, any | exponent));
        for bit in 0..=primes[0].value.ilog2() {
            if in_all >> bit & 1 == 1 {
                inverse = self.mul(inverse, square);
            } else if in_any >> bit & 1 == 1 {
                let mut factor = Self::bits(square);
                for lane in 0..LANES {
                    factor[lane] = if exponents[lane] >> bit & 1 == 1 { factor[lane] } else { one[lane] };
                }
                inverse = self.mul(inverse, Self::from_bits(factor));
            }
            square = self.mul(square, square);
        }
        for (value, &before) in values.iter_mut().zip(&before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
        Self::zero_lanes(product)
    }
}

/// A computation in eight prime fields. `run` and all that it calls must be `#[inline(always)]`.
pub trait Kernel: Sized {
    type Output;

    fn run<F: Field>(self, field: F) -> Self::Output;

    /// Runs on the fastest instructions. The primes must not ascend.
    fn dispatch(self, primes: &[Prime; LANES]) -> Self::Output {
        self.dispatch_on(InstructionSet::best(), primes)
    }

    fn dispatch_on(self, set: InstructionSet, primes: &[Prime; LANES]) -> Self::Output {
        match set.level() {
            _ if primes[0].value == 2 => self.run(binary::Binary),
            Level::Portable => self.run(portable::Portable(*primes)),
            // SAFETY: every 64-bit Arm processor has NEON.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => self.run(unsafe { fused::Fused::<fused::Neon>::new(primes) }),
            // SAFETY: an `InstructionSet` exists only for features that the processor has.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe {
                super::simd::with_avx2(
                    #[inline(always)]
                    || self.run(fused::Fused::<fused::Avx2>::new(primes)),
                )
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe {
                super::simd::with_avx512(
                    #[inline(always)]
                    || self.run(fused::Fused::<fused::Avx512>::new(primes)),
                )
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Ifma => unsafe {
                super::simd::with_ifma(
                    #[inline(always)]
                    || self.run(ifma::Ifma::new(primes)),
                )
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::PrimeSize;

    struct Operations([Prime; LANES], [Words; 6]);

    impl Kernel for Operations {
        type Output = ([Words; 5], u8);

        #[inline(always)]
        fn run<F: Field>(self, field: F) -> Self::Output {
            let [a, b, c, d, e, f] = self.1.map(|words| field.encode(words));
            let mut inverse = [a];
            let zeros = field.invert_all(&self.0, &mut inverse);
            let mut sum = field.minus_product(a, b, c);
            for _ in 0..BACKLOG {
                sum = field.accumulate(sum, d, e);
            }
            let results =
                [field.add(a, b), field.sub(a, b), field.dot([a, b, c], [d, e, f]), inverse[0], field.settle(sum)];
            (results.map(|result| field.decode(result)), zeros)
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_scalar_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(3);
        for size in [PrimeSize::Wide, PrimeSize::Narrow].repeat(500) {
            let primes: [Prime; LANES] = size.primes(0..LANES).try_into().unwrap();
            let mut awkward =
                |p: u64| [0, 1, p - 1, p - 1, p / 2, p / 2 + 1, rng.u64(..p), rng.u64(..p)][rng.usize(..8)];
            let inputs = [(); 6].map(|()| primes.map(|prime| awkward(prime.value)));
            for &set in InstructionSet::available() {
                let (results, zeros) = Operations(primes, inputs).dispatch_on(set, &primes);
                for (lane, p) in primes.iter().enumerate() {
                    let [a, b, c, d, e, f] = inputs.map(|words| words[lane]);
                    let dot = p.add(p.add(p.mul(a, d), p.mul(b, e)), p.mul(c, f));
                    assert_eq!(
                        results.map(|words| words[lane]),
                        [
                            p.add(a, b),
                            p.sub(a, b),
                            dot,
                            p.invert(a),
                            p.add(p.sub(a, p.mul(b, c)), p.mul(p.mul(d, e), BACKLOG as u64))
                        ],
                        "{set:?}"
                    );
                    assert_eq!(zeros >> lane & 1 == 1, a == 0);
                }
            }
        }
    }
}
