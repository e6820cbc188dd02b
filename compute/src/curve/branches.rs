//! The branches through a singular point: how many there are, and the series of the real ones.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::puiseux::{Expansion, Germ, count};
use crate::algebraic::{Element, Embedding, Real, Site};
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

/// The terms of a series that are shown, unless it takes more to tell the branch from the others.
const TERMS: usize = 3;

/// A multiple of a power of t.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// To about 15 digits.
    pub coefficient: f64,
    /// The same, if it is a short fraction.
    pub exact: Option<Rational>,
    /// Of t.
    pub power: usize,
}

/// A real branch, as the offsets from its point for small real t.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// One term with the coefficient 1 or -1, or none for a vertical line.
    pub x: Vec<Term>,
    /// The first terms.
    pub y: Vec<Term>,
    /// Whether there are no others.
    pub is_whole: bool,
}

/// A singular point of a square-free polynomial.
pub struct Place<'a> {
    pub f: &'a Bivariate,
    pub point: [&'a Real; 2],
    /// The minimal polynomial of its height.
    pub of_y: &'a Poly,
}

impl Term {
    fn unit(sign: i32, power: usize) -> Self {
        Self { coefficient: sign.into(), exact: Some(sign.into()), power }
    }
}

/// The parameter is scaled so that x is ± its power.
fn series(expansion: &Expansion, embedding: &Arc<Embedding>) -> Series {
    let Expansion { tower, scale, ramification, .. } = expansion;
    let sign = |element: &Element| embedding.value([element.clone(), 1.into()]).compare(Rational::ZERO) as i32;
    // An odd power takes the scale's sign into t.
    let (is_odd, direction) = (ramification % 2 == 1, sign(scale));
    let term = |(c, power): &(Element, usize)| {
        let raised = embedding.value([tower.power(c, *ramification), tower.power(scale, *power)]);
        let sign = sign(c) * if is_odd && power % 2 == 1 { direction } else { 1 };
        let root = |part: &Integer| {
            let (root, rest) = part.clone().abs().root_rem(Integer::new(), *ramification as u32);
            (rest == 0).then_some(root)
        };
        let exact = raised
            .to_rational(64)
            .and_then(|value| Some(Rational::from((root(value.numer())? * sign, root(value.denom())?))));
        let size = raised.ball(64).mid.abs().root(*ramification as u32).to_f64();
        Term { coefficient: size * f64::from(sign), exact, power: *power }
    };
    let x = vec![Term::unit(if is_odd { 1 } else { direction }, *ramification)];
    Series { x, y: expansion.terms.iter().map(term).collect(), is_whole: expansion.is_whole }
}

impl Place<'_> {
    /// Whether the vertical line is a branch, the number of the others, and their expansions.
    fn expand(&self, terms: usize, context: &Context) -> Result<(bool, usize, Vec<Expansion>)> {
        let (polys, sideways) = ([self.f.x_derivative(), self.f.y_derivative(), self.f.clone()], self.f.transposed());
        Site::new(self.point[0], self.point[1], self.of_y, &polys, context)?.compute(|tower| {
            let (has_line, germ) = Germ::new(&sideways, [&tower.root(0), &tower.root(1)], tower).without_axis(tower)?;
            let expansions = germ.branches(false, terms, tower, context)?;
            Ok((has_line, count(&expansions, tower), expansions))
        })
    }

    /// Over the complex numbers.
    pub fn branches(&self, context: &Context) -> Result<usize> {
        self.expand(0, context).map(|(has_line, count, _)| usize::from(has_line) + count)
    }

    pub fn real_branches(&self, context: &Context) -> Result<Vec<Series>> {
        let ((has_line, _, expansions), base) =
            (self.expand(TERMS, context)?, [self.point[1].clone(), self.point[0].clone()]);
        let mut all =
            Vec::from_iter(has_line.then(|| Series { x: Vec::new(), y: vec![Term::unit(1, 1)], is_whole: true }));
        for expansion in &expansions {
            all.extend(Embedding::all(&expansion.tower, &base, context)?.iter().map(|real| series(expansion, real)));
        }
        Ok(all)
    }
}
