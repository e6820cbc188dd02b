//! The pairs of a basis that still have to be reduced, pruned by the criteria of Gebauer and Möller.

use crate::poly::multi::{Exponents, divides, lcm};

pub struct Pair {
    pub members: [usize; 2],
    pub lcm: Exponents,
}

#[derive(Default)]
pub struct Pairs {
    pub leading: Vec<Exponents>,
    /// The elements whose leading monomial no later one divides.
    pub active: Vec<usize>,
    pub open: Vec<Pair>,
}

impl Pairs {
    /// Adds an element with this leading monomial.
    pub fn add(&mut self, new: Exponents) {
        let is_lcm =
            |old: &Exponents, pair: &Pair| old.iter().zip(&new).zip(&pair.lcm).all(|((a, b), c)| a.max(b) == c);
        self.open.retain(|pair| {
            !divides(&new, &pair.lcm) || pair.members.iter().any(|&member| is_lcm(&self.leading[member], pair))
        });

        // Of the new pairs only one for each minimal lcm is needed, and none if one of those has coprime members.
        let with = |&old: &usize| {
            let coprime = self.leading[old].iter().zip(&new).all(|(a, b)| a.min(b) == &0);
            (Pair { members: [old, self.leading.len()], lcm: lcm(&self.leading[old], &new) }, coprime)
        };
        let mut candidates: Vec<_> = self.active.iter().map(with).collect();
        candidates.sort_by_cached_key(|(pair, coprime)| (pair.lcm.iter().sum::<u32>(), !coprime));
        let mut minimal: Vec<(Pair, bool)> = Vec::new();
        for candidate in candidates {
            if !minimal.iter().any(|kept| divides(&kept.0.lcm, &candidate.0.lcm)) {
                minimal.push(candidate);
            }
        }
        self.open.extend(minimal.into_iter().filter(|(_, coprime)| !coprime).map(|(pair, _)| pair));
        self.active.retain(|&old| !divides(&new, &self.leading[old]));
        self.active.push(self.leading.len());
        self.leading.push(new);
    }

    /// Takes the pairs of least degree.
    pub fn select(&mut self) -> Vec<Pair> {
        let degree = |pair: &Pair| pair.lcm.iter().sum::<u32>();
        let least = self.open.iter().map(degree).min();
        self.open.extract_if(.., |pair| Some(degree(pair)) == least).collect()
    }

    /// The active elements whose leading monomial no other divides.
    pub fn minimal(&self) -> Vec<usize> {
        let is_minimal =
            |&i: &usize| !self.active.iter().any(|&j| j != i && divides(&self.leading[j], &self.leading[i]));
        self.active.iter().copied().filter(is_minimal).collect()
    }
}
