//! Monomial orders, and a table that gives each monomial a number.

use std::cmp::Ordering;

/// Blocks of variables, compared one after the other, each by degree and then in reverse lexicographic order.
#[derive(Clone, Debug, PartialEq)]
pub struct Blocks(pub Vec<Vec<usize>>);

impl Blocks {
    pub fn grevlex(variables: usize) -> Self {
        Self(vec![(0..variables).collect()])
    }

    pub fn lex(variables: usize) -> Self {
        Self((0..variables).map(|variable| vec![variable]).collect())
    }

    /// Eliminates the variables that are `first`.
    pub fn eliminating(variables: usize, first: impl Fn(&usize) -> bool) -> Self {
        let (first, rest) = (0..variables).partition(first);
        Self(vec![first, rest])
    }

    pub fn variables(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        for block in &self.0 {
            let degree = |exponents: &[u32]| block.iter().map(|&variable| u64::from(exponents[variable])).sum::<u64>();
            if let Some(&last) = block.iter().rev().find(|&&variable| a[variable] != b[variable]) {
                return degree(a).cmp(&degree(b)).then(b[last].cmp(&a[last]));
            }
        }
        Ordering::Equal
    }
}

/// The hash of a monomial is linear in its exponents, so that of a product is a sum.
pub struct Table {
    variables: usize,
    exponents: Vec<u32>,
    hashes: Vec<u64>,
    /// Open addressing. An entry is a monomial's number plus one.
    slots: Vec<u32>,
}

impl Table {
    pub fn new(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), hashes: Vec::new(), slots: vec![0; 256] }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, number: u32) -> &[u32] {
        &self.exponents[number as usize * self.variables..][..self.variables]
    }

    pub fn insert(&mut self, exponents: &[u32]) -> u32 {
        let weight =
            |variable: u64| (variable + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23).wrapping_pow(3) | 1;
        let hash = exponents
            .iter()
            .zip(0..)
            .fold(0u64, |hash, (&power, variable)| hash.wrapping_add(weight(variable).wrapping_mul(power.into())));
        self.exponents.extend_from_slice(exponents);
        self.settle(hash)
    }

    pub fn product(&mut self, a: u32, b: u32) -> u32 {
        // Nearly every product is known, and is found without being written down.
        let hash = self.hashes[a as usize].wrapping_add(self.hashes[b as usize]);
        let mut slot = self.home(hash);
        while let Some(other) = self.slots[slot].checked_sub(1) {
            let differences = || {
                self.get(other)
                    .iter()
                    .zip(self.get(a))
                    .zip(self.get(b))
                    .fold(0, |all, ((c, a), b)| all | (c ^ a.wrapping_add(*b)))
            };
            if self.hashes[other as usize] == hash && differences() == 0 {
                return other;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        let [first, second] = [a, b].map(|number| number as usize * self.variables);
        for variable in 0..self.variables {
            self.exponents.push(self.exponents[first + variable] + self.exponents[second + variable]);
        }
        self.settle(hash)
    }

    fn home(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.slots.len() - 1)
    }

    fn slot(&self, hash: u64, number: u32) -> usize {
        let mut slot = self.home(hash);
        while self.slots[slot]
            .checked_sub(1)
            .is_some_and(|other| self.hashes[other as usize] != hash || self.get(other) != self.get(number))
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The number of the exponents that were just appended, which are taken back if they are known.
    fn settle(&mut self, hash: u64) -> u32 {
        let number = self.len() as u32;
        let slot = self.slot(hash, number);
        if let Some(known) = self.slots[slot].checked_sub(1) {
            self.exponents.truncate(self.len() * self.variables);
            return known;
        }
        self.slots[slot] = number + 1;
        self.hashes.push(hash);
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![0; 4 * self.slots.len()];
            for other in 0..=number {
                let slot = self.slot(self.hashes[other as usize], other);
                self.slots[slot] = other + 1;
            }
        }
        number
    }
}
