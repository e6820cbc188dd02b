//! The usual chain of dimension zero: one polynomial f in the last variable, and each other variable a polynomial in that.
//! All questions about it are in one variable.

use super::modular::Modular;
use super::ring::{Ring, Step, ZERO, is_zero};
use crate::arith::field::Words;
use crate::poly::multi::monomial;

/// From the constant term up. The last is not zero.
type Dense = Vec<Words>;

pub struct Shape<'a> {
    chain: &'a [Modular],
    /// Monic.
    last: Dense,
    /// Of the other polynomials, what follows their variable.
    tails: Vec<Dense>,
}

fn trimmed(mut poly: Dense) -> Dense {
    poly.truncate(poly.iter().rposition(|c| !is_zero(c)).map_or(0, |last| last + 1));
    poly
}

/// By a monic divisor.
fn remainder(mut poly: Dense, divisor: &[Words], ring: &Ring) -> Dense {
    while poly.len() >= divisor.len() {
        let (shift, top) = (poly.len() - divisor.len(), poly.pop().unwrap_or(ZERO));
        ring.subtract(&mut poly[shift..], top, divisor);
    }
    trimmed(poly)
}

/// Minus the product, modulo a monic polynomial.
fn negated_product(a: &[Words], b: &[Words], modulus: &[Words], ring: &Ring) -> Dense {
    let mut product = vec![ZERO; a.len() + b.len()];
    a.iter().enumerate().for_each(|(shift, &c)| ring.subtract(&mut product[shift..], c, b));
    remainder(product, modulus, ring)
}

impl<'a> Shape<'a> {
    /// For a monic chain with a polynomial for every variable, from the least up.
    pub fn of(chain: &'a [Modular]) -> Option<Self> {
        let dense = |terms: &[(Vec<u32>, Words)]| {
            let mut poly = Vec::new();
            for (exponents, c) in terms {
                let (&power, others) = exponents.split_last()?;
                others.iter().all(|&power| power == 0).then_some(())?;
                poly.resize(poly.len().max(power as usize + 1), ZERO);
                poly[power as usize] = *c;
            }
            Some(poly)
        };
        let (last, others) = chain.split_first()?;
        let tail = |poly: &Modular| dense(&poly.0[1..]).filter(|_| poly.leading().iter().sum::<u32>() == 1);
        Some(Self { chain, last: dense(&last.0)?, tails: others.iter().map(tail).collect::<Option<_>>()? })
    }

    fn slope(&self, ring: &Ring) -> Dense {
        let mut slope = vec![ZERO; self.last.len()];
        for (exponents, c) in self.chain[0].derivative(self.chain.len() - 1, ring).0 {
            slope[exponents[self.chain.len() - 1] as usize] = c;
        }
        trimmed(slope)
    }

    fn is_unit(&self, mut b: Dense, ring: &Ring) -> Step<bool> {
        let mut a = self.last.clone();
        while b.len() > 1 {
            let inverse = ring.invert(b[b.len() - 1])?;
            ring.scale(&mut b, inverse);
            let rest = remainder(a, &b, ring);
            a = std::mem::replace(&mut b, rest);
        }
        // Inverting the constant shows whether the primes agree that it is not zero.
        b.first().map_or(Ok(false), |&constant| ring.invert(constant).map(|_| true))
    }

    /// Whether f is square-free and, with `coordinates`, each coordinate is zero at all solutions or at none.
    pub fn has_simple_solutions(&self, coordinates: bool, ring: &Ring) -> Step<bool> {
        let mut product = self.slope(ring);
        if coordinates && self.last.len() > 2 && is_zero(&self.last[0]) {
            return Ok(false);
        }
        for tail in self.tails.iter().filter(|tail| coordinates && !tail.is_empty()) {
            ring.context.check()?;
            product = negated_product(&product, tail, &self.last, ring);
        }
        self.is_unit(product, ring)
    }

    /// Each polynomial but f times f', reduced by f, if that is likely to shorten its coefficients over the rationals.
    pub fn shortened(&self, ring: &Ring) -> Vec<Modular> {
        let (variables, slope) = (self.chain.len(), self.slope(ring));
        let mut minus_slope = slope.clone();
        ring.scale(&mut minus_slope, ring.minus_one);
        let terms = |poly: &[Words], factor: &[u32]| {
            let present = poly.iter().enumerate().rev().filter(|(_, c)| !is_zero(c));
            let term = |(power, c): (usize, &Words)| {
                (crate::poly::multi::product(factor, &monomial(variables, variables - 1, power as u32)), *c)
            };
            present.map(term).collect::<Vec<_>>()
        };
        let short = |(poly, tail): (&Modular, &Dense)| match self.last.len() > 5 && poly.0.len() > 2 {
            true => {
                let lower = negated_product(tail, &minus_slope, &self.last, ring);
                Modular([terms(&slope, poly.leading()), terms(&lower, &vec![0; variables])].concat())
            }
            false => poly.clone(),
        };
        [self.chain[0].clone()].into_iter().chain(self.chain[1..].iter().zip(&self.tails).map(short)).collect()
    }
}
