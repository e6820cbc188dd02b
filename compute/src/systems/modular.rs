//! Sparse polynomials modulo eight primes.

use std::collections::BTreeMap;

use super::ring::{Ring, ZERO, is_zero};
use crate::arith::field::Words;
use crate::poly::Multi;
use crate::poly::multi::{Exponents, monomial, product};

/// Terms that are not zero in every lane. Those of a basis descend in its order.
#[derive(Clone, Debug, Default)]
pub struct Modular(pub Vec<(Exponents, Words)>);

impl Modular {
    pub fn new(poly: &Multi, ring: &Ring) -> Self {
        let terms = poly.keys().cloned().zip(ring.encode(&poly.values().collect::<Vec<_>>()));
        Self(terms.filter(|term| !is_zero(&term.1)).collect())
    }

    pub fn monomial(exponents: Exponents, ring: &Ring) -> Self {
        Self(vec![(exponents, ring.one)])
    }

    pub fn variable(variables: usize, variable: usize, ring: &Ring) -> Self {
        Self::monomial(monomial(variables, variable, 1), ring)
    }

    pub fn leading(&self) -> &Exponents {
        &self.0[0].0
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|term| term.0.iter().sum()).max().unwrap_or(0)
    }

    /// The terms for which `change` gives a monomial, with that monomial. It must not give one twice.
    pub fn renamed(&self, change: impl Fn(&[u32]) -> Option<Exponents>) -> Self {
        Self(self.0.iter().filter_map(|(exponents, c)| Some((change(exponents)?, *c))).collect())
    }

    /// The coefficient of the leading monomial's part in some variables.
    pub fn initial(&self, variables: &[usize]) -> Self {
        self.renamed(|exponents| {
            let matches = variables.iter().all(|&variable| exponents[variable] == self.leading()[variable]);
            matches.then(|| {
                (0..exponents.len())
                    .map(|variable| if variables.contains(&variable) { 0 } else { exponents[variable] })
                    .collect()
            })
        })
    }

    pub fn derivative(&self, variable: usize, ring: &Ring) -> Self {
        let powers: Vec<rug::Integer> = self.0.iter().map(|term| term.0[variable].into()).collect();
        let terms =
            self.0.iter().zip(ring.encode(&powers.iter().collect::<Vec<_>>())).filter(|(_, power)| !is_zero(power));
        let lower = |((exponents, c), power): (&(Exponents, Words), Words)| {
            let mut lower = exponents.clone();
            lower[variable] -= 1;
            (lower, ring.mul(*c, power))
        };
        Self(terms.map(lower).collect())
    }

    /// The sum of the products of some pairs.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>, ring: &Ring) -> Self {
        let mut sums = BTreeMap::new();
        for (a, b) in pairs {
            let coefficients: Vec<Words> = b.0.iter().map(|term| term.1).collect();
            for (exponents, c) in &a.0 {
                let keys: Vec<Exponents> = b.0.iter().map(|term| product(exponents, &term.0)).collect();
                let mut row: Vec<Words> = keys.iter().map(|key| sums.get(key).copied().unwrap_or(ZERO)).collect();
                ring.subtract(&mut row, ring.mul(*c, ring.minus_one), &coefficients);
                sums.extend(keys.into_iter().zip(row));
            }
        }
        Self(sums.into_iter().rev().filter(|term| !is_zero(&term.1)).collect())
    }
}
