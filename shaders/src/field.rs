//! What the kernels of `field.wgsl` have in common on the host.

use crate::Error;
use crate::kernel::STAMP;

const UNDEFINED: u32 = 0x7fff_ffff;

/// The prime, its inverse modulo 2^32, and 2^64 modulo it.
pub fn constants(prime: u32) -> [u32; 3] {
    let inverse = (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x))));
    [prime, inverse, ((1u128 << 64) % u128::from(prime)) as u32]
}

/// A stamped result, which may be undefined.
pub fn residue(word: u32) -> Result<Option<u32>, Error> {
    word.checked_sub(STAMP).map(|value| (value != UNDEFINED).then_some(value)).ok_or(Error::Unfinished)
}
