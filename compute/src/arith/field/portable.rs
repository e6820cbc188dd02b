//! The fields in scalar Montgomery arithmetic, for any 64-bit processor.

use std::array::from_fn;

use super::{Field, LANES, Words};
use crate::arith::prime::{Prime, wide_product};

#[derive(Clone, Copy)]
pub struct Portable(pub [Prime; LANES]);

impl Field for Portable {
    type Vector = Words;

    fn encode(&self, words: Words) -> Words {
        from_fn(|lane| self.0[lane].montgomery(words[lane]))
    }

    fn decode(&self, a: Words) -> Words {
        from_fn(|lane| self.0[lane].reduce(a[lane].into()))
    }

    fn bits(a: Words) -> Words {
        a
    }

    fn from_bits(bits: Words) -> Words {
        bits
    }

    fn zero_lanes(a: Words) -> u8 {
        a.iter().rfold(0, |mask, &word| mask << 1 | u8::from(word == 0))
    }

    #[inline]
    fn add(&self, a: Words, b: Words) -> Words {
        from_fn(|lane| self.0[lane].add(a[lane], b[lane]))
    }

    #[inline]
    fn sub(&self, a: Words, b: Words) -> Words {
        from_fn(|lane| self.0[lane].sub(a[lane], b[lane]))
    }

    #[inline]
    fn dot<const N: usize>(&self, a: [Words; N], b: [Words; N]) -> Words {
        let sum = |lane: usize| (0..N).fold(0u128, |sum, k| sum.wrapping_add(wide_product(a[k][lane], b[k][lane])));
        from_fn(|lane| self.0[lane].reduce(sum(lane)))
    }
}
