//! Products by Kronecker's substitution: a polynomial is packed into one integer, and GMP multiplies.

use std::ops::Mul;

use rug::Integer;
use rug::integer::Order;

use super::Poly;

impl Poly {
    /// The value at 2^(64 `limbs`). Each coefficient must fit into that many limbs.
    pub fn packed(&self, limbs: usize) -> Integer {
        let [positive, negative] = [false, true].map(|negative| {
            let mut digits = vec![0u64; self.len() * limbs];
            for (slot, c) in digits.chunks_mut(limbs).zip(self.iter()).filter(|(_, c)| c.is_negative() == negative) {
                c.write_digits(slot, Order::Lsf);
            }
            Integer::from_digits(&digits, Order::Lsf)
        });
        positive - negative
    }

    /// The polynomial with the smallest coefficients whose value at 2^(64 `limbs`) is `value`.
    pub fn unpacked(value: &Integer, limbs: usize) -> Self {
        let (bits, mut carry) = (64 * limbs as u32, false);
        let digit = |slot: &[u64]| {
            let unsigned = Integer::from_digits(slot, Order::Lsf) + u8::from(carry);
            carry = unsigned.significant_bits() >= bits;
            let signed = unsigned.keep_signed_bits(bits);
            if value.is_negative() { -signed } else { signed }
        };
        Self::new(value.as_limbs().chunks(limbs).chain([&[][..]]).map(digit).collect())
    }

    /// Whether a polynomial that is not zero divides this one over the integers.
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        if divisor.len() > 24 {
            // Equal packed values are equal polynomials if no coefficient of either passes its slot.
            let limbs = (self.height().max(divisor.height()) as usize + 96).div_ceil(64);
            let (quotient, rest) = self.packed(limbs).div_rem(divisor.packed(limbs));
            if rest != 0 || (Self::unpacked(&quotient, limbs).norm() * divisor.norm()).bits() < 64 * limbs as i64 - 1 {
                return rest == 0;
            }
        }
        &self.quotient(divisor) * divisor == *self
    }

    fn terms(&self) -> impl Iterator<Item = (usize, &Integer)> + Clone {
        self.iter().enumerate().filter(|(_, c)| **c != 0)
    }

    fn schoolbook_product(&self, other: &Self) -> Self {
        let mut product = vec![Integer::new(); self.len() + other.len()];
        let others: Vec<_> = other.terms().collect();
        for (i, a) in self.terms() {
            others.iter().for_each(|&(j, b)| product[i + j] += a * b);
        }
        Self::new(product)
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        // Packing costs about as much as this many products for each coefficient of the result.
        const PACKING: usize = 12;
        if self.terms().count() * other.terms().count() <= PACKING * (self.len() + other.len()) {
            return self.schoolbook_product(other);
        }
        let limbs = ((self.norm() * other.norm()).bits() as usize + 2).div_ceil(64);
        Poly::unpacked(&(self.packed(limbs) * other.packed(limbs)), limbs)
    }
}

#[cfg(test)]
mod tests {
    use crate::random;

    #[test]
    fn packed_products_agree_with_the_schoolbook() {
        let mut rng = fastrand::Rng::with_seed(5);
        for bits in [1, 20, 31, 64, 200].repeat(8) {
            let (a, b) = (random::poly(&mut rng, 90, bits), random::poly(&mut rng, 70, bits));
            let product = &a * &b;
            assert_eq!(product, a.schoolbook_product(&b));
            assert_eq!(product.quotient(&b), a);
            let mut near = product.clone();
            near += &super::Poly::constant(1);
            assert!(product.is_multiple_of(&b) && !near.is_multiple_of(&b));
        }
    }
}
