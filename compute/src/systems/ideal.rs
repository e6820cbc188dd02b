//! Ideals of any dimension: other orders, saturation, and the part of highest dimension.

use super::f4::{groebner, interreduce};
use super::fibres;
use super::finite::Part;
use super::macaulay::normal_forms;
use super::modular::Modular;
use super::monomials::Blocks;
use super::ring::{Ring, Step};
use crate::poly::multi::divides;

#[derive(Clone)]
pub struct Ideal<'a> {
    pub variables: usize,
    /// The reduced basis in the grevlex order.
    pub basis: Vec<Modular>,
    pub ring: &'a Ring<'a>,
}

/// The largest set of the variables from `next` on that, with `chosen`, holds no monomial's variables. Later variables
/// are preferred. `best` is the largest so far.
fn independent(supports: &[u64], next: usize, chosen: u64, best: &mut u64) {
    if chosen.count_ones() > best.count_ones() {
        *best = chosen;
    }
    if next > 0 && chosen.count_ones() + next as u32 > best.count_ones() {
        let with = chosen | 1 << (next - 1);
        if supports.iter().all(|support| support & !with != 0) {
            independent(supports, next - 1, with, best);
        }
        independent(supports, next - 1, chosen, best);
    }
}

/// With a new first variable, to the given power in each term.
fn extended(poly: &Modular, power: u32) -> Modular {
    poly.renamed(|exponents| Some([&[power], exponents].concat()))
}

impl<'a> Ideal<'a> {
    pub fn new(variables: usize, generators: &[Modular], ring: &'a Ring<'a>) -> Step<Self> {
        Ok(Self { variables, basis: groebner(generators, &Blocks::grevlex(variables), ring)?, ring })
    }

    pub fn is_whole(&self) -> bool {
        self.basis.first().is_some_and(|poly| poly.degree() == 0)
    }

    /// As many variables as the dimension, among which the ideal has no relation.
    pub fn free_variables(&self) -> Vec<usize> {
        let support = |poly: &Modular| poly.leading().iter().rfold(0, |mask, &power| mask << 1 | u64::from(power > 0));
        let supports: Vec<u64> = self.basis.iter().map(support).collect();
        let (bound, mut best) = (supports.iter().filter(|support| support.is_power_of_two()).count(), 0);
        if bound < self.variables {
            independent(&supports, self.variables, 0, &mut best);
        }
        (0..self.variables).filter(|variable| best >> variable & 1 == 1).collect()
    }

    /// For ideals of which one contains the other.
    pub fn equals(&self, other: &Self) -> bool {
        self.basis.iter().map(Modular::leading).eq(other.basis.iter().map(Modular::leading))
    }

    pub fn with(&self, poly: &Modular) -> Step<Self> {
        Self::new(self.variables, &[&self.basis[..], std::slice::from_ref(poly)].concat(), self.ring)
    }

    /// A basis with minimal leading monomials in another order. The grevlex basis is made homogeneous, so that the
    /// computation goes degree by degree.
    fn minimal_basis(&self, order: &Blocks) -> Step<Vec<Modular>> {
        let homogeneous = |poly: &Modular| {
            poly.renamed(|exponents| {
                Some([exponents, &[poly.leading().iter().sum::<u32>() - exponents.iter().sum::<u32>()]].concat())
            })
        };
        let longer = Blocks([&order.0[..], &[vec![self.variables]]].concat());
        let found = groebner(&self.basis.iter().map(homogeneous).collect::<Vec<_>>(), &longer, self.ring)?;
        let mut basis: Vec<Modular> = Vec::new();
        for poly in found.iter().map(|poly| poly.renamed(|exponents| Some(exponents[..self.variables].to_vec()))) {
            if !basis.iter().any(|kept| divides(kept.leading(), poly.leading())) {
                basis.push(poly);
            }
        }
        Ok(basis)
    }

    /// The reduced basis in any order.
    pub fn basis_in(&self, order: &Blocks) -> Step<Vec<Modular>> {
        if self.is_whole() || *order == Blocks::grevlex(self.variables) {
            Ok(self.basis.clone())
        } else if self.free_variables().is_empty() {
            Part::with_algebra(&self.basis, self.ring, |part| Ok(part.walk(order)?.basis))
        } else {
            interreduce(self.minimal_basis(order)?, order, self.ring)
        }
    }

    /// What remains of generators in one more variable when that is eliminated.
    fn eliminate_first(&self, generators: Vec<Modular>) -> Step<Self> {
        let larger = Self::new(self.variables + 1, &generators, self.ring)?;
        let order = Blocks::eliminating(self.variables + 1, |&variable| variable == 0);
        let is_finite = larger.free_variables().is_empty() && Part::is_within_limit(&larger.basis);
        let basis = if is_finite { larger.basis_in(&order)? } else { larger.minimal_basis(&order)? };
        let kept = basis
            .iter()
            .filter(|poly| poly.leading()[0] == 0)
            .map(|poly| poly.renamed(|exponents| Some(exponents[1..].to_vec())));
        Ok(Self { basis: interreduce(kept.collect(), &Blocks::grevlex(self.variables), self.ring)?, ..*self })
    }

    /// Without the components on which `poly` vanishes.
    pub fn saturated(&self, poly: &Modular) -> Step<Self> {
        let mut inverse = extended(poly, 1);
        inverse.0.push((vec![0; self.variables + 1], self.ring.minus_one));
        self.eliminate_first(self.basis.iter().map(|poly| extended(poly, 0)).chain([inverse]).collect())
    }

    /// Without the components that lie in the variety of `other`, which must contain this ideal.
    pub fn without(&self, other: &Self) -> Step<Self> {
        let (ring, constant) = (self.ring, |c| Modular(vec![(vec![0; self.variables], c)]));
        let mut news = normal_forms(&other.basis, &self.basis, &Blocks::grevlex(self.variables), ring)?;
        news.retain(|poly| !poly.0.is_empty());
        if ring.has_large_primes() {
            // A random combination vanishes on no other component, but for a chance of 2^-40.
            let weights: Vec<Modular> = ring.random_weights(0, news.len()).into_iter().map(constant).collect();
            return self.saturated(&Modular::dot(weights.iter().zip(&news), ring));
        }
        // The intersection of A and B is what t A + (1 - t) B has without t.
        let one_less = Modular([extended(&constant(ring.minus_one), 1).0, extended(&constant(ring.one), 0).0].concat());
        news.iter().try_fold(Self { basis: vec![constant(ring.one)], ..*self }, |meet, poly| {
            let others = self
                .saturated(poly)?
                .basis
                .into_iter()
                .map(|poly| Modular::dot([(&one_less, &extended(&poly, 0))], ring));
            self.eliminate_first(meet.basis.iter().map(|poly| extended(poly, 1)).chain(others).collect())
        })
    }

    /// The components on which `free` stay independent. They have the highest dimension, and none is embedded. Over the
    /// field of rational functions in those variables, only leading coefficients of the basis are ever divided by.
    pub fn top(&self, free: &[usize]) -> Step<Self> {
        let order = Blocks::eliminating(self.variables, |variable| !free.contains(variable));
        let more = fibres::vanishing_on_top(&self.basis, free, self.ring)?;
        let mut top = if more.is_empty() {
            self.clone()
        } else {
            Self::new(self.variables, &[&self.basis[..], &more].concat(), self.ring)?
        };
        let (mut heads, mut initials) = (Vec::<Vec<u32>>::new(), Vec::<Modular>::new());
        for poly in top.basis_in(&order)? {
            let (head, initial) = (
                order.0[0].iter().map(|&variable| poly.leading()[variable]).collect::<Vec<_>>(),
                poly.initial(&order.0[0]),
            );
            if !heads.iter().any(|other| divides(other, &head)) {
                heads.push(head);
                if initial.degree() > 0 && !initials.iter().any(|known| known.0 == initial.0) {
                    top = top.saturated(&initial)?;
                    initials.push(initial);
                }
            }
        }
        Ok(top)
    }
}
