//! Word-size primes and scalar arithmetic modulo one of them.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rug::Integer;
use serde::{Deserialize, Serialize};

/// Every prime of a [`PrimeSize`] has a root of unity of this order.
pub const ROOT_ORDER: u64 = 32;

/// The two sequences of primes. Each descends from its power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrimeSize {
    /// Below 2^50, for the vector kernels.
    Wide,
    /// Below 2^31, for shaders.
    Narrow,
}

impl PrimeSize {
    pub fn bits(self) -> u32 {
        match self {
            Self::Wide => 50,
            Self::Narrow => 31,
        }
    }

    /// The primes at these places of the sequence.
    pub fn primes(self, places: Range<usize>) -> Vec<Prime> {
        static FOUND: [Mutex<Vec<Prime>>; 2] = [const { Mutex::new(Vec::new()) }; 2];
        let mut found = FOUND[self as usize].lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = found.last().map_or((1 << self.bits()) + 1, |prime| prime.value);
        while found.len() < places.end {
            candidate -= ROOT_ORDER;
            found.extend(Prime::new(candidate));
        }
        found[places].to_vec()
    }
}

/// A proved prime with the constants of Montgomery's reduction for R = 2^64.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Prime {
    pub value: u64,
    /// 1 / value modulo R.
    pub inverse: u64,
    r_squared: u64,
    /// A root of unity of order [`ROOT_ORDER`].
    pub root: u64,
}

impl Prime {
    /// A prime below 2^50, without its root of unity. For 2 the methods that multiply mean nothing.
    pub fn any(value: u64) -> Option<Self> {
        let small = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
        if !(2..1 << 50).contains(&value) || small.iter().any(|&small| value != small && value.is_multiple_of(small)) {
            return None;
        }
        let inverse = (0..5).fold(value, |x, _| x.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(x))));
        let r_squared = ((u128::MAX % u128::from(value)) as u64 + 1) % value;
        let prime = Self { value, inverse, r_squared, root: 0 };
        // Sinclair's bases, which leave no strong pseudoprime below 2^64.
        let bases = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];
        let passes = |&base: &u64| base % value == 0 || prime.is_strong_probable_prime(base % value);
        (small.contains(&value) || bases.iter().all(passes)).then_some(prime)
    }

    /// Primes of 50 bits, descending from a place that `seed` chooses.
    pub fn wide_from(seed: u64) -> impl Iterator<Item = Self> {
        (0..).filter_map(move |step: u64| Self::any((1 << 50) - 1 - 2 * ((seed >> 18) + step)))
    }

    fn new(value: u64) -> Option<Self> {
        let prime = Self::any(value)?;
        let mut roots = (3..).map(|base| prime.pow(base, (value - 1) / ROOT_ORDER));
        Some(Self { root: roots.find(|&root| prime.pow(root, ROOT_ORDER / 2) != 1)?, ..prime })
    }

    fn is_strong_probable_prime(&self, base: u64) -> bool {
        let twos = (self.value - 1).trailing_zeros();
        let first = self.pow(base, (self.value - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == self.value - 1)
    }

    /// `wide` / R, for `wide` < value · R.
    #[inline(always)]
    pub fn reduce(&self, wide: u128) -> u64 {
        let quotient = (wide as u64).wrapping_mul(self.inverse);
        self.sub((wide >> 64) as u64, (wide_product(quotient, self.value) >> 64) as u64)
    }

    /// `a` · R, for any word.
    #[inline(always)]
    pub fn montgomery(&self, a: u64) -> u64 {
        self.reduce(wide_product(a, self.r_squared))
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.value))
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.value))
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(wide_product(self.montgomery(a), b))
    }

    pub fn pow(&self, base: u64, mut exponent: u64) -> u64 {
        let (mut power, mut square) = (1, self.montgomery(base));
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.reduce(wide_product(power, square));
            }
            square = self.reduce(wide_product(square, square));
            exponent >>= 1;
        }
        power
    }

    /// The inverse, and 0 for 0.
    pub fn invert(&self, a: u64) -> u64 {
        self.pow(a, self.value - 2)
    }

    /// The residues of some integers.
    pub fn residues<'a>(&self, integers: impl IntoIterator<Item = &'a Integer>) -> Vec<u64> {
        // Entry i is R^(i + 2), so that two reductions leave the plain residue.
        let mut weights = vec![self.r_squared];
        let residue = |integer: &Integer| {
            let limbs = integer.as_limbs();
            while weights.len() < limbs.len() {
                weights.push(self.montgomery(weights[weights.len() - 1]));
            }
            // A product is below 2^114, so 2^13 of them fit.
            let size = limbs.chunks(1 << 13).zip(weights.chunks(1 << 13)).fold(0, |size, (limbs, weights)| {
                let sum = limbs.iter().zip(weights).fold(0u128, |sum, (&a, &b)| sum.wrapping_add(wide_product(a, b)));
                let once = (sum >> 64) + u128::from(self.reduce(u128::from(sum as u64)));
                self.add(size, self.reduce(once))
            });
            if integer.is_negative() { self.sub(0, size) } else { size }
        };
        integers.into_iter().map(residue).collect()
    }
}

#[inline(always)]
pub fn wide_product(a: u64, b: u64) -> u128 {
    u128::from(a).wrapping_mul(u128::from(b))
}

#[cfg(test)]
mod tests {
    use rug::ops::RemRounding;

    use super::*;

    #[test]
    fn primes_and_residues_agree_with_gmp() {
        let mut rng = fastrand::Rng::with_seed(1);
        for prime in [PrimeSize::Wide, PrimeSize::Narrow].into_iter().flat_map(|size| size.primes(0..40)) {
            assert_ne!(Integer::from(prime.value).is_probably_prime(30), rug::integer::IsPrime::No);
            assert_eq!(prime.pow(prime.root, ROOT_ORDER / 2), prime.value - 1);
            let integers = [0, 1, 64, 65, 1000, 600_000].map(|bits| crate::random::integer(&mut rng, bits));
            for (residue, integer) in prime.residues(&integers).into_iter().zip(integers) {
                assert_eq!(residue, integer.rem_euc(Integer::from(prime.value)));
            }
        }
    }
}
