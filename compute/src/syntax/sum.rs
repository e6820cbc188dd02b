//! A sum of terms over a common denominator, to which a term is added in constant time.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rug::{Integer, Rational};

use super::product::{Factor, Product};
use crate::limits;
use crate::poly::Bivariate;

#[derive(Default)]
pub struct Sum {
    /// By the powers of x and y, which may be negative.
    terms: BTreeMap<[i64; 2], Rational>,
    /// One over the denominator, without its scale.
    pub reciprocal: Vec<(std::rc::Rc<Factor>, i64)>,
}

/// A coefficient has grown past the limit.
pub struct TooLong;

fn within_limit(number: &Integer) -> Result<(), TooLong> {
    if number.significant_bits() as usize > 2 * limits::COEFFICIENT_BITS { Err(TooLong) } else { Ok(()) }
}

impl Sum {
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn add_term(&mut self, monomial: [i64; 2], coefficient: Rational) -> Result<(), TooLong> {
        match self.terms.entry(monomial) {
            Entry::Vacant(slot) => within_limit(slot.insert(coefficient).denom()),
            Entry::Occupied(mut slot) => {
                if coefficient.is_integer() {
                    *slot.get_mut() += coefficient.numer();
                } else {
                    *slot.get_mut() += coefficient;
                }
                within_limit(slot.get().denom())
            }
        }
    }

    /// The numerator, of which the common factors of the terms stand apart.
    pub fn take_numerator(&mut self) -> Result<Product, TooLong> {
        let mut terms = std::mem::take(&mut self.terms);
        terms.retain(|_, coefficient| *coefficient != 0);
        let monomial = [0, 1].map(|axis| terms.keys().map(|powers| powers[axis]).min().unwrap_or(0));
        if terms.len() <= 1 {
            return Ok(Product {
                scale: terms.into_values().next().unwrap_or_default(),
                monomial,
                factors: Vec::new(),
            });
        }
        let mut denominator = Integer::from(1);
        for coefficient in terms.values().filter(|coefficient| !coefficient.is_integer()) {
            denominator.lcm_mut(coefficient.denom());
            within_limit(&denominator)?;
        }
        let cleared = terms.into_iter().map(|([i, j], coefficient)| {
            let (numerator, divisor) = coefficient.into_numer_denom();
            let whole =
                if divisor == denominator { numerator } else { numerator * Integer::from(&denominator / &divisor) };
            ((i - monomial[0]) as usize, (j - monomial[1]) as usize, whole)
        });
        let (content, poly) = Bivariate::from_terms(cleared).primitive();
        Ok(Product { scale: (content, denominator).into(), monomial, factors: vec![(Factor::new(poly), 1)] })
    }

    /// How many coefficients a dense numerator would have.
    pub fn dense_terms(&self) -> f64 {
        let span = |axis: usize| {
            let powers = self.terms.keys().map(|powers| powers[axis]);
            (powers.clone().max().unwrap_or(0) - powers.min().unwrap_or(0) + 1) as f64
        };
        span(0) * span(1)
    }
}
