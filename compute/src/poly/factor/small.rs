//! Factoring modulo a small odd prime, by the method of Cantor and Zassenhaus.

use crate::{Context, Result};

/// Coefficients from the constant term up. The last is not zero.
pub type Small = Vec<u64>;

/// Below 2^20, so that long sums of products fit into a word.
#[derive(Clone, Copy)]
pub struct Field(pub u64);

impl Field {
    pub fn trimmed(self, mut a: Small) -> Small {
        a.iter_mut().for_each(|c| *c %= self.0);
        a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        a
    }

    fn invert(self, a: u64) -> u64 {
        (0..20)
            .rev()
            .fold(1, |power, bit| power * power % self.0 * if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 } % self.0)
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Small {
        let mut product = vec![0u64; a.len() + b.len()];
        for (i, &c) in a.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, &d)| *sum = sum.wrapping_add(u64::from(c as u32) * u64::from(d as u32)));
        }
        self.trimmed(product)
    }

    fn difference(self, a: &[u64], b: &[u64]) -> Small {
        self.trimmed(
            (0..a.len().max(b.len())).map(|i| a.get(i).unwrap_or(&0) + self.0 - b.get(i).unwrap_or(&0)).collect(),
        )
    }

    /// The quotient and the remainder.
    fn divide(self, mut a: Small, b: &[u64]) -> [Small; 2] {
        let (inverse, mut quotient) = (self.invert(b[b.len() - 1]), vec![0; (a.len() + 1).saturating_sub(b.len())]);
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = a[shift + b.len() - 1] % self.0 * inverse % self.0;
            let factor = u64::from((self.0 - quotient[shift]) as u32);
            a[shift..].iter_mut().zip(b).for_each(|(sum, &d)| *sum = sum.wrapping_add(factor * u64::from(d as u32)));
        }
        [quotient, self.trimmed(a)]
    }

    pub fn gcd(self, mut a: Small, mut b: Small) -> Small {
        while !b.is_empty() {
            let [_, rest] = self.divide(a, &b);
            (a, b) = (b, rest);
        }
        self.product(&a, &[self.invert(a[a.len() - 1])])
    }

    /// s and t with s a + t b = 1, for coprime a and b.
    pub fn bezout(self, a: &[u64], b: &[u64]) -> [Small; 2] {
        let (mut old, mut new) = ([a.to_vec(), vec![1], vec![]], [b.to_vec(), vec![], vec![1]]);
        while new[0].len() > 1 {
            let [quotient, _] = self.divide(old[0].clone(), &new[0]);
            let next = [0, 1, 2].map(|k| self.difference(&old[k], &self.product(&quotient, &new[k])));
            old = std::mem::replace(&mut new, next);
        }
        [1, 2].map(|k| self.product(&new[k], &[self.invert(new[0][0])]))
    }

    fn power(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Small {
        let times = |a: &[u64], b: &[u64]| std::mem::take(&mut self.divide(self.product(a, b), modulus)[1]);
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            if exponent >> bit & 1 == 1 { times(&times(&power, &power), base) } else { times(&power, &power) }
        })
    }

    /// For each degree, the product of the monic irreducible factors of a square-free polynomial that have it.
    pub fn by_degree(self, poly: &[u64], context: &Context) -> Result<Vec<(usize, Small)>> {
        let (mut rest, mut frobenius, mut parts, mut degree) =
            (self.gcd(poly.to_vec(), Vec::new()), vec![0, 1], Vec::new(), 1);
        while rest.len() > 2 * degree {
            context.check()?;
            frobenius = self.power(&frobenius, self.0, &rest);
            let part = self.gcd(rest.clone(), self.difference(&frobenius, &[0, 1]));
            if part.len() > 1 {
                [rest, _] = self.divide(rest, &part);
                parts.push((degree, part));
            }
            degree += 1;
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(parts)
    }

    /// The factors of a product of monic irreducibles of one degree. The norm of a random element is a square modulo
    /// about half of them.
    pub fn split(self, poly: Small, degree: usize, context: &Context) -> Result<Vec<Small>> {
        let (mut open, mut factors, mut state) = (vec![poly], Vec::new(), 1u64);
        while let Some(poly) = open.pop() {
            context.check()?;
            if poly.len() == degree + 1 {
                factors.push(poly);
                continue;
            }
            let mut random = || {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                state >> 33
            };
            let element = self.trimmed((1..poly.len()).map(|_| random()).collect());
            let norm =
                (1..degree).fold(element.clone(), |norm, _| self.product(&self.power(&norm, self.0, &poly), &element));
            let part = self.gcd(poly.clone(), self.difference(&self.power(&norm, self.0 / 2, &poly), &[1]));
            let [rest, _] = self.divide(poly, &part);
            open.extend([part, rest].into_iter().filter(|part| part.len() > 1));
        }
        Ok(factors)
    }
}
