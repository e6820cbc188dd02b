//! The fields in Montgomery form with R = 2^52, on the 52-bit multipliers of AVX-512 IFMA.

use std::arch::x86_64::*;

use super::{Field, LANES, Words};
use crate::arith::Prime;

#[derive(Clone, Copy)]
pub struct Ifma {
    prime: __m512i,
    inverse: __m512i,
    r_squared: __m512i,
}

impl Ifma {
    /// # Safety
    /// The processor must have AVX-512 F and IFMA. Every other unsafe block in this file rests on that.
    #[inline(always)]
    pub unsafe fn new(primes: &[Prime; LANES]) -> Self {
        Self {
            prime: Self::from_bits(primes.map(|prime| prime.value)),
            inverse: Self::from_bits(primes.map(|prime| prime.inverse)),
            r_squared: Self::from_bits(primes.map(|prime| prime.montgomery(1 << 40))),
        }
    }
}

impl Field for Ifma {
    type Vector = __m512i;

    #[inline(always)]
    fn encode(&self, words: Words) -> __m512i {
        self.mul(Self::from_bits(words), self.r_squared)
    }

    #[inline(always)]
    fn decode(&self, a: __m512i) -> Words {
        Self::bits(self.mul(a, Self::from_bits([1; LANES])))
    }

    #[inline(always)]
    fn bits(a: __m512i) -> Words {
        // SAFETY: both types are 64 plain bytes.
        unsafe { std::mem::transmute(a) }
    }

    #[inline(always)]
    fn from_bits(bits: Words) -> __m512i {
        // SAFETY: both types are 64 plain bytes.
        unsafe { std::mem::transmute(bits) }
    }

    #[inline(always)]
    fn zero_lanes(a: __m512i) -> u8 {
        // SAFETY: see `new`.
        unsafe { _mm512_testn_epi64_mask(a, a) }
    }

    #[inline(always)]
    fn add(&self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: see `new`.
        unsafe {
            let sum = _mm512_add_epi64(a, b);
            _mm512_min_epu64(sum, _mm512_sub_epi64(sum, self.prime))
        }
    }

    #[inline(always)]
    fn sub(&self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: see `new`.
        unsafe {
            let difference = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(difference, _mm512_add_epi64(difference, self.prime))
        }
    }

    /// Three products of residues below p < R / 4 sum to less than p · R, so the high half stays below p.
    #[inline(always)]
    fn dot<const N: usize>(&self, a: [__m512i; N], b: [__m512i; N]) -> __m512i {
        const { assert!(N <= 3) };
        let (mut low, mut high) = (self.zero(), self.zero());
        // SAFETY: see `new`.
        unsafe {
            for k in 0..N {
                low = _mm512_madd52lo_epu64(low, a[k], b[k]);
                high = _mm512_madd52hi_epu64(high, a[k], b[k]);
            }
            if N > 1 {
                high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
            }
            let quotient = _mm512_madd52lo_epu64(self.zero(), low, self.inverse);
            self.sub(high, _mm512_madd52hi_epu64(self.zero(), quotient, self.prime))
        }
    }
}
