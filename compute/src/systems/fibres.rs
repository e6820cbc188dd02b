//! Polynomials that vanish on the components of highest dimension, found from a few generic fibres.
//!
//! An elimination order makes every isolated point raise the degrees, so a curve beside a hundred points can be out of its
//! reach. The fibres over random values of the free variables see the curve alone. What vanishes on enough of them
//! vanishes on the curve, and with that added the points are gone.

use std::collections::{BTreeMap, BTreeSet};

use super::f4::groebner;
use super::macaulay::normal_forms;
use super::modular::Modular;
use super::monomials::Blocks;
use super::ring::{Echelon, Ring, Step, ZERO, is_zero};
use crate::arith::field::Words;
use crate::poly::multi::{Exponents, divides, monomial, product};

/// With a smaller basis the elimination is quick, and with more monomials this is not.
const LEAST_BASIS: usize = 20;
const MOST_MONOMIALS: usize = 1000;

/// The irreducible monomials of the lowest degrees, up to that of the basis.
fn low_monomials(basis: &[Modular], variables: usize) -> Vec<Exponents> {
    let (mut all, mut layer) = (Vec::new(), BTreeSet::from([vec![0; variables]]));
    for _ in 0..=basis.iter().map(Modular::degree).max().unwrap_or(0) {
        if all.len() + layer.len() > MOST_MONOMIALS {
            break;
        }
        let above = layer
            .iter()
            .flat_map(|lower| (0..variables).map(move |variable| product(lower, &monomial(variables, variable, 1))));
        let above = above.filter(|exponents| !basis.iter().any(|poly| divides(poly.leading(), exponents))).collect();
        all.extend(std::mem::replace(&mut layer, above));
    }
    all
}

/// Members of the ideal of the components on which `free` stay independent, but for a chance of about 2^-40. `basis` is a
/// reduced grevlex basis, and `free` are as many variables as its dimension.
pub fn vanishing_on_top(basis: &[Modular], free: &[usize], ring: &Ring) -> Step<Vec<Modular>> {
    if basis.len() < LEAST_BASIS || !ring.has_large_primes() {
        return Ok(Vec::new());
    }
    let variables = basis[0].leading().len();
    let (order, monomials) = (Blocks::grevlex(variables), low_monomials(basis, variables));
    let as_poly = |row: &Vec<Words>| {
        Modular(monomials.iter().cloned().zip(row.iter().copied()).filter(|term| !is_zero(&term.1)).collect())
    };
    let unit = |place: usize| (0..monomials.len()).map(|other| if other == place { ring.one } else { ZERO }).collect();
    let mut kernel: Vec<Vec<Words>> = (0..monomials.len()).map(unit).collect();
    // Ends: each round but the last makes the kernel smaller.
    for draw in 1.. {
        let fixed = free.iter().zip(ring.random_weights(draw, free.len()));
        let fixed = fixed.map(|(&variable, value)| {
            Modular(vec![(monomial(variables, variable, 1), ring.one), (vec![0; variables], value)])
        });
        let fibre = groebner(&basis.iter().cloned().chain(fixed).collect::<Vec<_>>(), &order, ring)?;
        let forms = normal_forms(&kernel.iter().map(as_poly).collect::<Vec<_>>(), &fibre, &order, ring)?;
        let occurring: BTreeSet<&Exponents> = forms.iter().flat_map(|form| &form.0).map(|term| &term.0).collect();
        let places: BTreeMap<&Exponents, usize> = occurring.into_iter().zip(0..).collect();
        if places.is_empty() {
            break;
        }
        let mut echelon = Echelon::default();
        for (form, row) in forms.iter().zip(std::mem::take(&mut kernel)) {
            let mut values = vec![ZERO; places.len()];
            form.0.iter().for_each(|(exponents, c)| values[places[exponents]] = *c);
            kernel.extend(
                echelon.insert([values, row].concat(), places.len(), ring)?.map(|row| row[places.len()..].to_vec()),
            );
        }
    }
    Ok(kernel.iter().map(as_poly).collect())
}
