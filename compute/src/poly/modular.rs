//! Gcds and square-free factors modulo one prime, with the coefficients across the lanes of a vector.

use crate::arith::Prime;
use crate::arith::field::{Field, Kernel, LANES, Words};

/// A polynomial in the field's own form, between margins of zeros so that a vector can hang over either end.
#[derive(Clone)]
struct Padded {
    bits: Vec<u64>,
    len: usize,
}

impl Padded {
    fn zeros(len: usize) -> Self {
        Self { bits: vec![0; len + 3 * LANES], len }
    }

    /// The coefficients from degree `i` up, where `i` may be as low as -`LANES`.
    #[inline(always)]
    fn load<F: Field>(&self, i: isize) -> F::Vector {
        let start = i.wrapping_add(LANES as isize) as usize;
        F::from_bits(*self.bits[start..].first_chunk().expect("the margin holds a vector"))
    }

    #[inline(always)]
    fn store<F: Field>(&mut self, i: usize, value: F::Vector) {
        self.bits[i.wrapping_add(LANES)..][..LANES].copy_from_slice(&F::bits(value));
    }

    /// One coefficient in all lanes.
    #[inline(always)]
    fn splat<F: Field>(&self, i: isize) -> F::Vector {
        F::from_bits([self.bits[i.wrapping_add(LANES as isize) as usize]; LANES])
    }

    #[inline(always)]
    fn trim<F: Field>(&mut self) {
        while self.len > 0 && F::is_zero(self.splat::<F>(self.len as isize - 1)) {
            self.len -= 1;
        }
    }
}

#[derive(Clone, Copy)]
struct Ring<'a, F> {
    field: F,
    prime: &'a Prime,
}

impl<F: Field> Ring<'_, F> {
    #[inline(always)]
    fn encode(self, residues: &[u64]) -> Padded {
        let mut poly = Padded::zeros(residues.len());
        for (i, chunk) in residues.chunks(LANES).enumerate() {
            let mut words: Words = [0; LANES];
            words[..chunk.len()].copy_from_slice(chunk);
            poly.store::<F>(i * LANES, self.field.encode(words));
        }
        poly.trim::<F>();
        poly
    }

    #[inline(always)]
    fn decode(self, poly: &Padded) -> Vec<u64> {
        let mut residues = Vec::with_capacity(poly.len + LANES);
        for i in (0..poly.len).step_by(LANES) {
            residues.extend(self.field.decode(poly.load::<F>(i as isize)));
        }
        residues.truncate(poly.len);
        residues
    }

    #[inline(always)]
    fn make_monic(self, poly: &mut Padded) {
        let leading = self.field.decode(poly.splat::<F>(poly.len as isize - 1))[0];
        let inverse = self.field.constant(self.prime.invert(leading));
        for i in (0..poly.len).step_by(LANES) {
            poly.store::<F>(i, self.field.mul(poly.load::<F>(i as isize), inverse));
        }
    }

    /// Leaves in `a` its remainder by the monic `b`, and returns the quotient.
    #[inline(always)]
    fn divide(self, a: &mut Padded, b: &Padded) -> Padded {
        let mut quotient = Padded::zeros((a.len + 1).saturating_sub(b.len));
        while a.len >= b.len {
            let (shift, term) = (a.len - b.len, a.splat::<F>(a.len as isize - 1));
            quotient.bits[LANES + shift] = F::bits(term)[0];
            // The vectors of `a` keep their places from one term to the next, which lets stores feed loads.
            for i in (shift / LANES * LANES..a.len).step_by(LANES) {
                let product = self.field.mul(term, b.load::<F>((i as isize).wrapping_sub(shift as isize)));
                a.store::<F>(i, self.field.sub(a.load::<F>(i as isize), product));
            }
            a.trim::<F>();
        }
        quotient
    }

    /// The monic gcd.
    #[inline(always)]
    fn gcd(self, mut a: Padded, mut b: Padded) -> Padded {
        while b.len > 1 {
            if a.len == b.len + 1 {
                let top = b.len as isize - 1;
                let leading = [a.splat::<F>(top + 1), a.splat::<F>(top), b.splat::<F>(top), b.splat::<F>(top - 1)];
                let weights = remainder_weights(&self.field, leading);
                for i in (0..a.len).step_by(LANES) {
                    let at = i as isize;
                    let terms = [a.load::<F>(at), b.load::<F>(at.wrapping_sub(1)), b.load::<F>(at)];
                    a.store::<F>(i, self.field.dot(weights, terms));
                }
                a.trim::<F>();
            } else {
                self.make_monic(&mut b);
                self.divide(&mut a, &b);
            }
            std::mem::swap(&mut a, &mut b);
        }
        if b.len == 1 {
            return self.encode(&[1]);
        }
        self.make_monic(&mut a);
        a
    }
}

/// For polynomials a and b whose degrees differ by one, the weights u, v, w that make u a + v x b + w b their
/// pseudo-remainder. The arguments are the two leading coefficients of a and then those of b.
#[inline(always)]
pub fn remainder_weights<F: Field>(field: &F, [a1, a0, b1, b0]: [F::Vector; 4]) -> [F::Vector; 3] {
    let minus_b1 = field.neg(b1);
    [field.mul(b1, b1), field.mul(minus_b1, a1), field.dot([a1, minus_b1], [b0, a0])]
}

struct Gcd<'a>(&'a Prime, [&'a [u64]; 2]);

impl Kernel for Gcd<'_> {
    type Output = [Vec<u64>; 3];

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Self::Output {
        let ring = Ring { field, prime: self.0 };
        let (mut a, mut b) = (ring.encode(self.1[0]), ring.encode(self.1[1]));
        let gcd = ring.gcd(a.clone(), b.clone());
        if gcd.len > 1 {
            (a, b) = (ring.divide(&mut a, &gcd), ring.divide(&mut b, &gcd));
        }
        [ring.decode(&gcd), ring.decode(&a), ring.decode(&b)]
    }
}

/// The monic gcd of `a` and `b`, of which `a` is not zero, and their quotients by it.
pub fn gcd(prime: &Prime, a: &[u64], b: &[u64]) -> [Vec<u64>; 3] {
    Gcd(prime, [a, b]).dispatch(&[*prime; LANES])
}

pub fn derivative(prime: &Prime, a: &[u64]) -> Vec<u64> {
    a.iter().zip(0..).skip(1).map(|(&c, i)| prime.mul(c, i)).collect()
}

/// Yun's algorithm: entry i is the monic product of the factors of multiplicity i + 1.
pub fn square_free_factors(prime: &Prime, a: &[u64]) -> Vec<Vec<u64>> {
    let [_, mut rest, mut slope] = gcd(prime, a, &derivative(prime, a));
    let mut factors = Vec::new();
    while rest.len() > 1 {
        slope.resize(rest.len() - 1, 0);
        slope.iter_mut().zip(derivative(prime, &rest)).for_each(|(c, d)| *c = prime.sub(*c, d));
        let factor;
        [factor, rest, slope] = gcd(prime, &rest, &slope);
        factors.push(factor);
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{PrimeSize, simd::InstructionSet};
    use crate::random;

    #[test]
    fn every_instruction_set_finds_a_planted_gcd() {
        let mut rng = fastrand::Rng::with_seed(7);
        let prime = PrimeSize::Wide.primes(0..1)[0];
        for _ in 0..100 {
            let degrees = [rng.usize(..20), rng.usize(..40), rng.usize(..9)];
            let [common, a, multiplier] = degrees.map(|degree| random::poly(&mut rng, degree, 40));
            let mut b = &a * &multiplier;
            b += &crate::poly::Poly::constant(1);
            let inputs = [&a, &b].map(|poly| prime.residues((poly * &common).iter()));
            let planted = prime.residues(common.iter());
            let inverse = prime.invert(planted[common.degree()]);
            let monic: Vec<_> = planted.iter().map(|&c| prime.mul(c, inverse)).collect();
            for &set in InstructionSet::available() {
                let [gcd, quotient, _] = Gcd(&prime, [&inputs[0], &inputs[1]]).dispatch_on(set, &[prime; LANES]);
                assert_eq!(gcd, monic);
                assert_eq!(quotient, prime.residues(a.scaled(common.leading()).iter()));
            }
        }
    }
}
