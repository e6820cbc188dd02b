//! The fields in doubles, with a fused multiply-add to recover the low half of a product.
//!
//! A residue is an integer of either sign and of size below p < 2^50.

#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::{Field, LANES, Words};
use crate::arith::Prime;

/// Eight doubles. The methods may be called only on a processor with the type's instructions.
pub trait Doubles: Copy {
    fn new(values: [f64; LANES]) -> Self;
    fn values(self) -> [f64; LANES];
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self` + `a` · `b`, rounded once.
    fn plus_product(self, a: Self, b: Self) -> Self;
    /// `self` - `a` · `b`, rounded once.
    fn minus_product(self, a: Self, b: Self) -> Self;
}

macro_rules! doubles {
    ($name:ident, $register:ty, $count:literal, $($method:ident($($argument:ident),*) $intrinsic:ident),*) => {
        #[derive(Clone, Copy)]
        pub struct $name([$register; $count]);

        impl Doubles for $name {
            #[inline(always)]
            fn new(values: [f64; LANES]) -> Self {
                // SAFETY: both types are 64 plain bytes.
                Self(unsafe { std::mem::transmute::<[f64; LANES], [$register; $count]>(values) })
            }

            #[inline(always)]
            fn values(self) -> [f64; LANES] {
                // SAFETY: both types are 64 plain bytes.
                unsafe { std::mem::transmute(self.0) }
            }

            $(doubles!(@method $method, $intrinsic, $count, $($argument),*);)*
        }
    };
    (@method $method:ident, $intrinsic:ident, $count:literal, $b:ident) => {
        #[inline(always)]
        fn $method(mut self, $b: Self) -> Self {
            for k in 0..$count {
                // SAFETY: see `Fused::new`.
                self.0[k] = unsafe { $intrinsic(self.0[k], $b.0[k]) };
            }
            self
        }
    };
    (@method $method:ident, $intrinsic:ident, $count:literal, $a:ident, $b:ident) => {
        #[inline(always)]
        fn $method(mut self, $a: Self, $b: Self) -> Self {
            for k in 0..$count {
                // SAFETY: see `Fused::new`.
                self.0[k] = unsafe { $intrinsic($a.0[k], $b.0[k], self.0[k]) };
            }
            self
        }
    };
}

#[cfg(target_arch = "x86_64")]
doubles!(Avx2, __m256d, 2, add(b) _mm256_add_pd, sub(b) _mm256_sub_pd, mul(b) _mm256_mul_pd,
    plus_product(a, b) _mm256_fmadd_pd, minus_product(a, b) _mm256_fnmadd_pd);
#[cfg(target_arch = "x86_64")]
doubles!(Avx512, __m512d, 1, add(b) _mm512_add_pd, sub(b) _mm512_sub_pd, mul(b) _mm512_mul_pd,
    plus_product(a, b) _mm512_fmadd_pd, minus_product(a, b) _mm512_fnmadd_pd);

#[cfg(target_arch = "aarch64")]
doubles!(Neon, float64x2_t, 4, add(b) vaddq_f64, sub(b) vsubq_f64, mul(b) vmulq_f64,
    plus_product(a, b) product_added, minus_product(a, b) product_subtracted);

/// NEON takes the addend first, and x86 last.
///
/// # Safety
/// The processor must have NEON.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
unsafe fn product_added(a: float64x2_t, b: float64x2_t, addend: float64x2_t) -> float64x2_t {
    // SAFETY: the caller's promise.
    unsafe { vfmaq_f64(addend, a, b) }
}

/// # Safety
/// The processor must have NEON.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
unsafe fn product_subtracted(a: float64x2_t, b: float64x2_t, addend: float64x2_t) -> float64x2_t {
    // SAFETY: the caller's promise.
    unsafe { vfmsq_f64(addend, a, b) }
}

#[derive(Clone, Copy)]
pub struct Fused<D> {
    prime: D,
    reciprocal: D,
}

impl<D: Doubles> Fused<D> {
    /// # Safety
    /// The processor must have the instructions of `D`.
    #[inline(always)]
    pub unsafe fn new(primes: &[Prime; LANES]) -> Self {
        let values = primes.map(|prime| prime.value as f64);
        Self { prime: D::new(values), reciprocal: D::new(values.map(f64::recip)) }
    }

    /// `a` less the nearest multiple of p, exactly. For `a` below p² the quotient is off by at most 5/8.
    #[inline(always)]
    fn reduce(&self, a: D) -> D {
        let rounder = D::new([(3u64 << 51) as f64; LANES]);
        a.minus_product(rounder.plus_product(a, self.reciprocal).sub(rounder), self.prime)
    }

    /// The rounding error of the product is at most p / 8, so the result is at most 3p / 4.
    #[inline(always)]
    fn product(&self, a: D, b: D) -> D {
        let rounded = a.mul(b);
        self.reduce(rounded).sub(rounded.minus_product(a, b))
    }
}

impl<D: Doubles> Field for Fused<D> {
    type Vector = D;

    #[inline(always)]
    fn encode(&self, words: Words) -> D {
        D::new(words.map(|word| word as i64 as f64))
    }

    #[inline(always)]
    fn decode(&self, a: D) -> Words {
        let (values, primes) = (a.values(), self.prime.values());
        std::array::from_fn(|lane| (values[lane] + if values[lane] < 0.0 { primes[lane] } else { 0.0 }) as i64 as u64)
    }

    #[inline(always)]
    fn bits(a: D) -> Words {
        a.values().map(f64::to_bits)
    }

    #[inline(always)]
    fn from_bits(bits: Words) -> D {
        D::new(bits.map(f64::from_bits))
    }

    #[inline(always)]
    fn zero_lanes(a: D) -> u8 {
        a.values().iter().rfold(0, |mask, &value| mask << 1 | u8::from(value == 0.0))
    }

    #[inline(always)]
    fn add(&self, a: D, b: D) -> D {
        self.reduce(a.add(b))
    }

    #[inline(always)]
    fn sub(&self, a: D, b: D) -> D {
        self.reduce(a.sub(b))
    }

    /// A residue and eight products are at most 7p, and so exact.
    #[inline(always)]
    fn accumulate(&self, sum: D, a: D, b: D) -> D {
        sum.add(self.product(a, b))
    }

    #[inline(always)]
    fn settle(&self, sum: D) -> D {
        self.reduce(sum)
    }

    #[inline(always)]
    fn dot<const N: usize>(&self, a: [D; N], b: [D; N]) -> D {
        let mut sum = self.product(a[0], b[0]);
        for k in 1..N {
            sum = sum.add(self.product(a[k], b[k]));
        }
        if N > 1 { self.reduce(sum) } else { sum }
    }
}
