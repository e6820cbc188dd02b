//! The field of two elements, which Montgomery's form cannot hold.

use std::array::from_fn;

use super::{Field, Words};

#[derive(Clone, Copy)]
pub struct Binary;

impl Field for Binary {
    type Vector = Words;

    fn encode(&self, words: Words) -> Words {
        words
    }

    fn decode(&self, a: Words) -> Words {
        a
    }

    fn bits(a: Words) -> Words {
        a
    }

    fn from_bits(bits: Words) -> Words {
        bits
    }

    fn zero_lanes(a: Words) -> u8 {
        super::portable::Portable::zero_lanes(a)
    }

    fn add(&self, a: Words, b: Words) -> Words {
        from_fn(|lane| a[lane] ^ b[lane])
    }

    fn sub(&self, a: Words, b: Words) -> Words {
        self.add(a, b)
    }

    fn dot<const N: usize>(&self, a: [Words; N], b: [Words; N]) -> Words {
        from_fn(|lane| (0..N).fold(0, |sum, k| sum ^ a[k][lane] & b[k][lane]))
    }
}
