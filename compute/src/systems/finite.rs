//! Ideals with finitely many solutions, as linear algebra in their quotient ring A.
//!
//! An ideal above the first is held as {f : f v lies in W} for a vector v and an ideal W of A. Then dividing it by q
//! multiplies v by q, and adding q to it adds q v A to W. The walk of Faugère, Gianni, Lazard and Mora finds its basis.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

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

/// The ring A, with the monomials under the staircase for a basis.
struct Algebra<'a> {
    basis: &'a [Modular],
    stairs: BTreeMap<Exponents, usize>,
    /// By variable and then by basis monomial. A walk through a generic ideal needs those of the last variable only.
    images: Vec<OnceLock<Vec<Image>>>,
    /// Of the monomial 1, by variable.
    variables: Vec<Image>,
}

impl Algebra<'_> {
    fn images_of(&self, monomials: &[Exponents], ring: &Ring) -> Step<Vec<Image>> {
        let border = monomials.iter().filter(|exponents| !self.stairs.contains_key(*exponents));
        let negatives: Vec<Modular> =
            border.map(|exponents| Modular(vec![(exponents.clone(), ring.minus_one)])).collect();
        let order = Blocks::grevlex(self.images.len());
        let mut forms =
            if negatives.is_empty() { Vec::new() } else { normal_forms(&negatives, self.basis, &order, ring)? }
                .into_iter();
        let image = |exponents: &Exponents| match self.stairs.get(exponents) {
            Some(&place) => Image::Basis(place),
            None => {
                let mut dense = vec![ZERO; self.stairs.len()];
                forms.next().unwrap_or_default().0.iter().for_each(|(stair, c)| dense[self.stairs[stair]] = *c);
                Image::Dense(dense)
            }
        };
        Ok(monomials.iter().map(image).collect())
    }

    fn images(&self, variable: usize, ring: &Ring) -> Step<&[Image]> {
        if let Some(images) = self.images[variable].get() {
            return Ok(images);
        }
        let factor = monomial(self.images.len(), variable, 1);
        let found =
            self.images_of(&self.stairs.keys().map(|stair| product(stair, &factor)).collect::<Vec<_>>(), ring)?;
        Ok(self.images[variable].get_or_init(|| found))
    }
}

#[derive(Clone)]
pub struct Part<'a> {
    algebra: &'a Algebra<'a>,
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
fn staircase(basis: &[Modular]) -> Step<BTreeMap<Exponents, usize>> {
    let variables = basis.first().map_or(0, |poly| poly.leading().len());
    let (mut found, mut open) = (BTreeSet::new(), vec![vec![0; variables]]);
    while let Some(exponents) = open.pop() {
        if !found.contains(&exponents) && !basis.iter().any(|poly| divides(poly.leading(), &exponents)) {
            open.extend((0..variables).map(|variable| product(&exponents, &monomial(variables, variable, 1))));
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
    /// Whether the ideal of a reduced grevlex basis has few enough solutions.
    pub fn is_within_limit(basis: &[Modular]) -> bool {
        staircase(basis).is_ok()
    }

    /// Hands `work` the ideal of a reduced grevlex basis.
    pub fn with_algebra<T>(basis: &[Modular], ring: &Ring, work: impl FnOnce(Part) -> Step<T>) -> Step<T> {
        let (stairs, count) = (staircase(basis)?, basis.first().map_or(0, |poly| poly.leading().len()));
        let start = (0..stairs.len()).map(|place| if place == 0 { ring.one } else { ZERO }).collect();
        let mut algebra =
            Algebra { basis, stairs, images: (0..count).map(|_| OnceLock::new()).collect(), variables: Vec::new() };
        algebra.variables =
            algebra.images_of(&(0..count).map(|variable| monomial(count, variable, 1)).collect::<Vec<_>>(), ring)?;
        work(Part { algebra: &algebra, ring, start, killed: Echelon::default() })
    }

    pub fn variables(&self) -> usize {
        self.algebra.images.len()
    }

    fn times_variable(&self, vector: &[Words], variable: usize) -> Step<Vector> {
        let is_constant = vector[1..].iter().all(is_zero);
        let images = if is_constant {
            &self.algebra.variables[variable..=variable]
        } else {
            self.algebra.images(variable, self.ring)?
        };
        let (mut result, mut dense) = (vec![ZERO; vector.len()], Vec::new());
        for (&c, image) in vector.iter().zip(images).filter(|(c, _)| !is_zero(c)) {
            match image {
                Image::Basis(place) => result[*place] = c,
                Image::Dense(negative) => dense.push((c, &negative[..])),
            }
        }
        self.ring.subtract_all(&mut result, &dense);
        Ok(result)
    }

    /// A monomial times v, by the fewest steps from one that is known.
    fn reach<'o>(&self, orbit: &'o mut BTreeMap<Exponents, Vector>, target: &Exponents) -> Step<&'o Vector> {
        let (mut exponents, mut path) = (target.clone(), Vec::new());
        while let Some(variable) =
            exponents.iter().rposition(|&power| power > 0).filter(|_| !orbit.contains_key(&exponents))
        {
            exponents[variable] -= 1;
            path.push(variable);
        }
        for variable in path.into_iter().rev() {
            let vector = self.times_variable(&orbit[&exponents], variable)?;
            exponents[variable] += 1;
            orbit.insert(exponents.clone(), vector);
        }
        Ok(&orbit[target])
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
                let row = [self.reach(&mut walk.orbit, &exponents)?, &vec![ZERO; stairs.len()], &[self.ring.one][..]]
                    .concat();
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
    pub fn divided(&self, walk: &mut Walk, poly: &Modular) -> Step<Self> {
        let mut start = vec![ZERO; self.start.len()];
        for (exponents, c) in &poly.0 {
            self.ring.subtract(&mut start, *c, self.reach(&mut walk.orbit, exponents)?);
        }
        Ok(Self { start, ..self.clone() })
    }

    /// This ideal plus a polynomial, where `quotient` is the walk of this ideal divided by it.
    pub fn plus(&self, quotient: &Walk) -> Self {
        let rows = quotient.span.rows.iter().map(|(pivot, row)| (*pivot, row[..self.start.len()].to_vec())).collect();
        Self { killed: Echelon { rows }, ..self.clone() }
    }
}
