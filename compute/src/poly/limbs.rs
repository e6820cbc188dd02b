//! The running sum of Horner's rule in fixed point. It moves by whole limbs, so a step is one product and one sum, with no
//! shift and no copy.

use gmp_mpfr_sys::gmp::{self, limb_t};
use rug::Integer;
use rug::integer::Order;

/// ±`limbs[start..end]` 2^(64 `scale`). The last limb is not zero.
#[derive(Default)]
pub struct Accumulator {
    limbs: Vec<limb_t>,
    start: usize,
    end: usize,
    is_negative: bool,
    scale: i64,
    spare: Vec<limb_t>,
}

#[inline(always)]
fn grow(limbs: &mut Vec<limb_t>, length: usize) {
    if limbs.len() < length {
        limbs.resize(length + 16, 0);
    }
}

impl Accumulator {
    #[inline(always)]
    fn trim(&mut self) {
        while self.end > self.start && self.limbs[self.end - 1] == 0 {
            self.end -= 1;
        }
    }

    /// Multiplies by `factor` 2^(64 `scale`), which must not be zero, and then drops what is below 2^(64 `unit`).
    #[inline(always)]
    pub fn multiply(&mut self, factor: &[limb_t], scale: i64, unit: i64) {
        let own = &self.limbs[self.start..self.end];
        if own.is_empty() || factor.is_empty() {
            return;
        }
        let (length, [long, short]) =
            (own.len() + factor.len(), if own.len() >= factor.len() { [own, factor] } else { [factor, own] });
        grow(&mut self.spare, length);
        let product = self.spare.as_mut_ptr();
        // SAFETY: the product has room and overlaps no operand, the first operand is the longer, and neither is empty.
        unsafe {
            match *short {
                [limb] => *product.add(long.len()) = gmp::mpn_mul_1(product, long.as_ptr(), long.len() as _, limb),
                _ => _ = gmp::mpn_mul(product, long.as_ptr(), long.len() as _, short.as_ptr(), short.len() as _),
            }
        }
        std::mem::swap(&mut self.limbs, &mut self.spare);
        self.scale += scale;
        (self.start, self.end) = (((unit - self.scale).max(0) as usize).min(length), length);
        self.scale = self.scale.max(unit);
        self.trim();
    }

    /// Adds `digits` or subtracts them. Less than 2^(64 `unit`) of them may be dropped.
    #[inline(always)]
    pub fn add(&mut self, digits: &[limb_t], subtract: bool, unit: i64) {
        if self.start == self.end {
            (self.scale, self.is_negative) = (unit.max(0), subtract);
        } else if self.scale > unit.max(0) {
            let count = (self.scale - unit.max(0)) as usize;
            self.limbs.splice(self.start..self.start, std::iter::repeat_n(0, count));
            (self.end, self.scale) = (self.end + count, unit.max(0));
        }
        let Some(digits) = digits.get(self.scale.max(0) as usize..).filter(|digits| !digits.is_empty()) else { return };
        let first = self.start + (-self.scale).max(0) as usize;
        let end = self.end.max(first + digits.len()) + 1;
        grow(&mut self.limbs, end);
        self.limbs[end - 1] = 0;
        if self.end < end - 1 {
            self.limbs[self.end..end - 1].fill(0);
        }
        self.end = end;
        let target = &mut self.limbs[first..end];
        let (place, length) = (target.as_mut_ptr(), target.len() as _);
        let operation = if subtract == self.is_negative { gmp::mpn_add } else { gmp::mpn_sub };
        // SAFETY: the target is longer than the digits, which are not empty, and GMP allows a sum in place.
        let borrow = unsafe { operation(place, place, length, digits.as_ptr(), digits.len() as _) };
        if borrow != 0 {
            let whole = &mut self.limbs[self.start..end];
            let place = whole.as_mut_ptr();
            // SAFETY: the limbs are not empty, and GMP allows a negation in place.
            unsafe { gmp::mpn_neg(place, place, whole.len() as _) };
            self.is_negative ^= true;
        }
        self.trim();
    }

    /// The integer, and the power of two that multiplies it.
    pub fn value(self) -> (Integer, i64) {
        let size = Integer::from_digits(&self.limbs[self.start..self.end], Order::Lsf);
        (if self.is_negative { -size } else { size }, 64 * self.scale)
    }
}
