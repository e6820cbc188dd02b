//! Factoring modulo a small odd prime, by the method of Cantor and Zassenhaus.

use rug::Integer;

use crate::{Context, Result};

/// Coefficients from the constant term up. The last is not zero.
pub type Small = Vec<u64>;

/// Below 2^20, so that long sums of products fit into a word.
#[derive(Clone, Copy)]
pub struct Field {
    pub prime: u64,
    /// 2^64 / prime, rounded down.
    reciprocal: u64,
}

/// A product of monic irreducible factors of one degree. One that was not looked into counts as a single factor.
pub struct Part {
    degree: usize,
    product: Small,
}

impl Part {
    pub fn degrees(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::repeat_n(self.degree, (self.product.len() - 1) / self.degree)
    }
}

impl Field {
    pub const LIMIT: u64 = 1 << 20;

    /// The field of the least prime above a number, which is at least 2.
    pub fn above(number: u64) -> Self {
        let is_prime = |value: &u64| (2..=value.isqrt()).all(|divisor| !value.is_multiple_of(divisor));
        let prime = (number + 1..).find(is_prime).expect("there is no last prime");
        Self { prime, reciprocal: u64::MAX / prime }
    }

    pub fn reduce(self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = a.wrapping_sub(quotient.wrapping_mul(self.prime));
        rest.min(rest.wrapping_sub(self.prime))
    }

    pub fn residue(self, integer: &Integer) -> u64 {
        integer.mod_u(self.prime as u32).into()
    }

    pub fn is_square_free(self, poly: &[u64]) -> bool {
        let slope = self.trimmed(poly.iter().zip(0..).skip(1).map(|(c, i)| c * i).collect());
        self.gcd(poly.into(), slope).len() == 1
    }

    pub fn trimmed(self, mut a: Small) -> Small {
        a.iter_mut().for_each(|c| *c = self.reduce(*c));
        a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        a
    }

    fn invert(self, a: u64) -> u64 {
        let step = |power: u64, bit| self.reduce(power * power * if (self.prime - 2) >> bit & 1 == 1 { a } else { 1 });
        if a == 1 { 1 } else { (0..=self.prime.ilog2()).rev().fold(1, step) }
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Small {
        let mut product = vec![0u64; a.len() + b.len()];
        for (i, &c) in a.iter().enumerate().filter(|(_, c)| **c != 0) {
            product[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, &d)| *sum = sum.wrapping_add(u64::from(c as u32).wrapping_mul(u64::from(d as u32))));
        }
        self.trimmed(product)
    }

    fn difference(self, a: &[u64], b: &[u64]) -> Small {
        self.trimmed(
            (0..a.len().max(b.len())).map(|i| a.get(i).unwrap_or(&0) + self.prime - b.get(i).unwrap_or(&0)).collect(),
        )
    }

    /// The quotient and the remainder.
    fn divide(self, mut a: Small, b: &[u64]) -> [Small; 2] {
        let (inverse, mut quotient) = (self.invert(b[b.len() - 1]), vec![0; (a.len() + 1).saturating_sub(b.len())]);
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.reduce(self.reduce(a[shift + b.len() - 1]) * inverse);
            let factor = u64::from((self.prime - quotient[shift]) as u32);
            a[shift..]
                .iter_mut()
                .zip(b)
                .for_each(|(sum, &d)| *sum = sum.wrapping_add(factor.wrapping_mul(u64::from(d as u32))));
        }
        a.truncate(b.len() - 1);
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
        let times = |a: &[u64], b: &[u64]| self.times(a, b, modulus);
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            if exponent >> bit & 1 == 1 { times(&times(&power, &power), base) } else { times(&power, &power) }
        })
    }

    fn times(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Small {
        std::mem::take(&mut self.divide(self.product(a, b), modulus)[1])
    }

    /// The map a -> a^p modulo a monic polynomial. It is linear, so for many uses it is best kept as a matrix.
    fn frobenius(self, modulus: &[u64], uses: usize) -> impl Fn(&[u64]) -> Small {
        let (degree, mut powers) = (modulus.len() - 1, Vec::new());
        let row_cost = (self.prime as usize).min(2 * degree);
        if 3 * uses * self.prime.ilog2() as usize > row_cost {
            let first = self.power(&[0, 1], self.prime, modulus);
            powers = std::iter::successors(Some(vec![1]), |power| Some(self.times(&first, power, modulus)))
                .take(degree)
                .collect();
        }
        move |a| {
            if powers.is_empty() {
                return self.power(a, self.prime, modulus);
            }
            let mut sum = vec![0u64; degree];
            for (&c, power) in a.iter().zip(&powers) {
                sum.iter_mut().zip(power).for_each(|(sum, &d)| {
                    *sum = sum.wrapping_add(u64::from(c as u32).wrapping_mul(u64::from(d as u32)))
                });
            }
            self.trimmed(sum)
        }
    }

    /// The factors of a square-free polynomial by their degree, up to `most`. All others come as one last part.
    pub fn by_degree(self, poly: &[u64], most: usize, context: &Context) -> Result<Vec<Part>> {
        // A gcd costs several products, so one serves this many degrees.
        const BLOCK: usize = 6;
        let whole = self.gcd(poly.to_vec(), Vec::new());
        let frobenius = self.frobenius(&whole, most.min(whole.len() / 2));
        let (mut rest, mut power, mut parts, mut next) = (whole.clone(), vec![0, 1], Vec::new(), 1);
        while next <= most && rest.len() > 2 * next {
            context.check()?;
            let (mut differences, mut product) = (Vec::new(), vec![1]);
            for _ in next..=most.min((rest.len() - 1) / 2).min(next + BLOCK.min(next) - 1) {
                power = frobenius(&power);
                differences.push(self.difference(&power, &[0, 1]));
                product = self.times(&product, &differences[differences.len() - 1], &rest);
            }
            let mut found = self.gcd(rest.clone(), product);
            [rest, _] = self.divide(rest, &found);
            for difference in differences {
                let product = if found.len() > 1 { self.gcd(difference, found.clone()) } else { Vec::new() };
                if product.len() > 1 {
                    [found, _] = self.divide(found, &product);
                    parts.push(Part { degree: next, product });
                }
                next += 1;
            }
        }
        parts.extend((rest.len() > 1).then(|| Part { degree: rest.len() - 1, product: rest }));
        Ok(parts)
    }

    /// The factors of a product of monic irreducibles of one degree. The norm of a random element is a square modulo
    /// about half of them.
    pub fn split(self, Part { degree, product }: Part, context: &Context) -> Result<Vec<Small>> {
        let (mut open, mut factors, mut state) = (vec![product], Vec::new(), 1u64);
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
            let norm = (1..degree)
                .fold(element.clone(), |norm, _| self.product(&self.power(&norm, self.prime, &poly), &element));
            let part = self.gcd(poly.clone(), self.difference(&self.power(&norm, self.prime / 2, &poly), &[1]));
            let [rest, _] = self.divide(poly, &part);
            open.extend([part, rest].into_iter().filter(|part| part.len() > 1));
        }
        Ok(factors)
    }
}
