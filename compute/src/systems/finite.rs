//! Ideals with finitely many solutions, as linear algebra in their quotient ring A.
//!
//! An ideal above the first is held as {f : f v lies in W} for a vector v and an ideal W of A. Then dividing it by q
//! multiplies v by q, and adding q to it adds q v A to W. The walk of Faugère, Gianni, Lazard and Mora finds its basis.

use std::collections::{BTreeMap, BTreeSet};

use super::ideal::Ideal;
use super::macaulay::normal_forms;
use super::modular::Modular;
use super::monomials::Blocks;
use super::ring::{Echelon, Ring, Step, ZERO, is_zero};
use crate::arith::field::Words;
use crate::poly::multi::{Exponents, divides, monomial, product};
use crate::{Error, Stage, limits};

type Vector = Vec<Words>;

/// A variable times a basis monomial of A.
enum Image {
    Basis(usize),
    /// Minus its normal form.
    Dense(Vector),
}

#[derive(Clone)]
pub struct Part<'a> {
    /// By variable and then by basis monomial.
    images: &'a [Vec<Image>],
    pub ring: &'a Ring<'a>,
    start: Vector,
    killed: Echelon,
}

pub struct Walk {
    /// Reduced and ascending.
    pub basis: Vec<Modular>,
    /// The number of solutions, with multiplicity.
    pub dimension: usize,
    /// Monomials times v.
    orbit: BTreeMap<Exponents, Vector>,
    /// W + v A, with some entries beyond the length of a vector.
    span: Echelon,
}

/// The monomials that no leading monomial divides.
fn staircase(ideal: &Ideal) -> Step<BTreeMap<Exponents, usize>> {
    let (mut found, mut open) = (BTreeSet::new(), vec![vec![0; ideal.variables]]);
    while let Some(exponents) = open.pop() {
        if !found.contains(&exponents) && !ideal.basis.iter().any(|poly| divides(poly.leading(), &exponents)) {
            open.extend(
                (0..ideal.variables).map(|variable| product(&exponents, &monomial(ideal.variables, variable, 1))),
            );
            found.insert(exponents);
        }
        if found.len() > limits::SOLUTIONS {
            return Err(Error::Limit(format!(
                "the system has more solutions than the limit of {}, counted with multiplicity",
                limits::SOLUTIONS
            ))
            .into());
        }
    }
    Ok(found.into_iter().zip(0..).collect())
}

impl Part<'_> {
    /// Hands `work` the ideal itself.
    pub fn with_algebra<T>(ideal: &Ideal, work: impl FnOnce(Part) -> Step<T>) -> Step<T> {
        let (stairs, ring, variables) = (staircase(ideal)?, ideal.ring, ideal.variables);
        let products: Vec<Vec<Exponents>> = (0..variables)
            .map(|variable| stairs.keys().map(|stair| product(stair, &monomial(variables, variable, 1))).collect())
            .collect();
        let border: BTreeSet<&Exponents> =
            products.iter().flatten().filter(|exponents| !stairs.contains_key(*exponents)).collect();
        let negatives: Vec<Modular> =
            border.iter().map(|&exponents| Modular(vec![(exponents.clone(), ring.minus_one)])).collect();
        let forms: BTreeMap<_, _> = border
            .into_iter()
            .zip(normal_forms(&negatives, &ideal.basis, &Blocks::grevlex(variables), ring)?)
            .collect();
        let image = |exponents: &Exponents| match stairs.get(exponents) {
            Some(&place) => Image::Basis(place),
            None => {
                let mut dense = vec![ZERO; stairs.len()];
                forms[exponents].0.iter().for_each(|(stair, c)| dense[stairs[stair]] = *c);
                Image::Dense(dense)
            }
        };
        let images: Vec<Vec<Image>> = products.iter().map(|row| row.iter().map(image).collect()).collect();
        let start = (0..stairs.len()).map(|place| if place == 0 { ring.one } else { ZERO }).collect();
        work(Part { images: &images, ring, start, killed: Echelon::default() })
    }

    pub fn variables(&self) -> usize {
        self.images.len()
    }

    fn times_variable(&self, vector: &[Words], variable: usize) -> Vector {
        let mut result = vec![ZERO; vector.len()];
        for (&c, image) in vector.iter().zip(&self.images[variable]) {
            if let Image::Basis(place) = image {
                result[*place] = c;
            }
        }
        for (&c, image) in vector.iter().zip(&self.images[variable]) {
            if let Image::Dense(negative) = image {
                self.ring.subtract(&mut result, c, negative);
            }
        }
        result
    }

    /// A monomial times v, by the fewest steps from one that is known.
    fn reach<'o>(&self, orbit: &'o mut BTreeMap<Exponents, Vector>, target: &Exponents) -> &'o Vector {
        let (mut exponents, mut path) = (target.clone(), Vec::new());
        while let Some(variable) =
            exponents.iter().rposition(|&power| power > 0).filter(|_| !orbit.contains_key(&exponents))
        {
            exponents[variable] -= 1;
            path.push(variable);
        }
        for variable in path.into_iter().rev() {
            let vector = self.times_variable(&orbit[&exponents], variable);
            exponents[variable] += 1;
            orbit.insert(exponents.clone(), vector);
        }
        &orbit[target]
    }

    pub fn walk(&self, order: &Blocks) -> Step<Walk> {
        self.ring.context.begin(Stage::Chains, 0);
        self.ring.context.task(Stage::Chains, || {
            let (width, one) = (self.start.len(), vec![0; self.variables()]);
            let mut walk = Walk {
                basis: Vec::new(),
                dimension: 0,
                orbit: [(one.clone(), self.start.clone())].into(),
                span: self.killed.clone(),
            };
            let (mut open, mut stairs) = (vec![one], Vec::new());
            while let Some(exponents) = open.pop() {
                if walk.basis.iter().any(|poly| divides(poly.leading(), &exponents)) {
                    continue;
                }
                // The entries after the vector record which monomials the row is made of.
                let row =
                    [self.reach(&mut walk.orbit, &exponents), &vec![ZERO; stairs.len()], &[self.ring.one][..]].concat();
                if let Some(row) = walk.span.insert(row, width, self.ring)? {
                    let terms = stairs.iter().chain([&exponents]).zip(&row[width..]).filter(|term| !is_zero(term.1));
                    let mut terms: Vec<_> = terms.map(|(exponents, c)| (exponents.clone(), *c)).collect();
                    terms.reverse();
                    walk.basis.push(Modular(terms));
                    continue;
                }
                for next in
                    (0..self.variables()).map(|variable| product(&exponents, &monomial(self.variables(), variable, 1)))
                {
                    if let Err(place) = open.binary_search_by(|other| order.compare(&next, other)) {
                        open.insert(place, next);
                    }
                }
                stairs.push(exponents);
            }
            Ok(Walk { dimension: stairs.len(), ..walk })
        })
    }

    /// The ideal of all f whose product with `poly` lies in this one, which `walk` is of.
    pub fn divided(&self, walk: &mut Walk, poly: &Modular) -> Self {
        let mut start = vec![ZERO; self.start.len()];
        poly.0
            .iter()
            .for_each(|(exponents, c)| self.ring.subtract(&mut start, *c, self.reach(&mut walk.orbit, exponents)));
        Self { start, ..self.clone() }
    }

    /// This ideal plus a polynomial, where `quotient` is the walk of this ideal divided by it.
    pub fn plus(&self, quotient: &Walk) -> Self {
        let rows = quotient.span.rows.iter().map(|(pivot, row)| (*pivot, row[..self.start.len()].to_vec())).collect();
        Self { killed: Echelon { rows }, ..self.clone() }
    }
}
