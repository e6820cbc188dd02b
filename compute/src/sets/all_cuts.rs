//! Every cut that a set can need, whatever the value of one parameter, as polynomials in x, y and that parameter.

use std::cmp::Ordering::{self, Greater, Less};
use std::collections::{BTreeSet, HashMap};

use super::plane::{raised, times};
use super::radicals::{Algebra, Element, ElementId, Symbol, ValueId};
use super::terms::{Condition, ConditionId, Description, Image, Piece, Term, TermId, Terms};
use crate::poly::{Bivariate, Multi};
use crate::roots::distinct_roots;
use crate::syntax::descend;
use crate::{Context, Error, Result};

/// The cases that one term may have.
const MOST_CASES: usize = 256;
/// The place of the number that runs along a parametrised curve, after x, y and the parameter.
const U: usize = 3;

/// Goes through every case, whether it occurs or not.
struct Cases<'a> {
    terms: &'a Terms,
    algebra: Algebra<'a>,
    known: HashMap<TermId, Vec<ValueId>>,
    /// The elements whose signs matter.
    tested: BTreeSet<ElementId>,
}

impl Cases<'_> {
    fn condition(&mut self, id: ConditionId) -> Result<()> {
        match &self.terms.conditions[id.0] {
            Condition::Compare(term, _) => self.test(*term).map(drop),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().try_for_each(|&part| descend(|| self.condition(part)))
            }
            Condition::Not(inner) => descend(|| self.condition(*inner)),
        }
    }

    /// The values of a term that are not zero.
    fn test(&mut self, id: TermId) -> Result<Vec<ValueId>> {
        let mut values = self.values(id)?;
        values.retain(|&value| self.algebra.value(value).scale != 0);
        self.tested.extend(values.iter().flat_map(|&value| self.algebra.value(value).factors.keys()));
        Ok(values)
    }

    fn values(&mut self, id: TermId) -> Result<Vec<ValueId>> {
        if !self.known.contains_key(&id) {
            let values = descend(|| self.fresh(&self.terms.terms[id.0]))?;
            self.known.insert(id, distinct(values)?);
        }
        Ok(self.known[&id].clone())
    }

    fn combined(
        &mut self,
        parts: &[TermId],
        operation: impl Fn(&mut Algebra, &[ValueId]) -> Result<ValueId>,
    ) -> Result<Vec<ValueId>> {
        let mut all = self.values(parts[0])?;
        for &part in &parts[1..] {
            let next = self.values(part)?;
            let pairs = all.iter().flat_map(|&first| next.iter().map(move |&second| [first, second]));
            all = distinct(pairs.map(|pair| operation(&mut self.algebra, &pair)).collect::<Result<_>>()?)?;
        }
        Ok(all)
    }

    fn union(&mut self, parts: &[TermId]) -> Result<Vec<ValueId>> {
        Ok(parts.iter().map(|&part| self.values(part)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn fresh(&mut self, term: &Term) -> Result<Vec<ValueId>> {
        match *term {
            Term::Rational { ref scale, ref factors } => Ok(vec![self.algebra.rational(scale, factors)?]),
            Term::Parameter => Ok(vec![self.algebra.of_element(Symbol::Parameter.into())?]),
            Term::Undefined => Ok(Vec::new()),
            Term::Sum(ref parts) => self.combined(parts, |algebra, pair| algebra.sum(pair)),
            Term::Product(ref parts) => self.combined(parts, |algebra, pair| algebra.product(pair)),
            Term::Power { base, exponent } => {
                let bases = if exponent < 0 { self.test(base)? } else { self.values(base)? };
                bases.into_iter().map(|base| self.algebra.power(base, exponent)).collect()
            }
            Term::Root { radicand, index } => {
                let mut roots = vec![self.algebra.rational(rug::Rational::ZERO, &[])?];
                let radicands = self.test(radicand)?;
                if radicands == self.values(radicand)? && radicands.iter().all(|&value| self.signs(value).len() == 1) {
                    roots.clear();
                }
                radicands.into_iter().try_for_each(|radicand| self.add_roots(radicand, index, &mut roots))?;
                Ok(roots)
            }
            Term::BySign { test, cases } => self.test(test).and_then(|_| self.union(&cases)),
            Term::If { condition, then, otherwise } => {
                self.condition(condition).and_then(|()| self.union(&[then, otherwise]))
            }
        }
    }

    /// Those that a value can have where it is not zero.
    fn signs(&self, value: ValueId) -> Vec<Ordering> {
        let value = self.algebra.value(value);
        if value.factors.is_empty() { vec![value.scale.cmp0()] } else { vec![Less, Greater] }
    }

    fn add_roots(&mut self, radicand: ValueId, index: u32, roots: &mut Vec<ValueId>) -> Result<()> {
        let [outside, inside] = self.algebra.split(radicand, index)?;
        for outside_sign in self.signs(outside) {
            for inside_sign in self.signs(inside) {
                let sign = times(raised(outside_sign, index.into()), inside_sign);
                if sign.is_gt() || index % 2 == 1 {
                    roots.push(self.algebra.real_root([outside, inside], index, sign, outside_sign)?);
                }
            }
        }
        Ok(())
    }

    /// With x as variable number `first`, y as number `second`, and `count` variables in all.
    fn norm(&self, element: &Element, [first, second]: [usize; 2], count: usize) -> Result<Multi> {
        let mut norm = Multi::default();
        for (power, part) in self.algebra.ring.norm(element, self.algebra.context)?.by_powers(Symbol::Parameter) {
            for (i, j, c) in part.as_polynomial().into_iter().flat_map(Bivariate::terms) {
                let mut exponents = vec![0; count];
                (exponents[first], exponents[second], exponents[2]) = (i as u32, j as u32, power);
                norm.add_term(exponents, c.clone());
            }
        }
        Ok(norm)
    }

    fn take_norms(&mut self, places: [usize; 2], count: usize) -> Result<Vec<Multi>> {
        let tested = std::mem::take(&mut self.tested);
        self.known.clear();
        tested.into_iter().map(|id| self.norm(self.algebra.element(id), places, count)).collect()
    }

    /// The curves of an image, and lines through the points where it can end or turn back.
    fn image(&mut self, image: Image) -> Result<Vec<Multi>> {
        let context = self.algebra.context;
        self.condition(image.condition)?;
        let mut relations = [Vec::new(), Vec::new()];
        for (axis, relations) in relations.iter_mut().enumerate() {
            for value in self.values(image.coordinates[axis])? {
                let norm = self.norm(&self.algebra.equation_of(value)?, [axis, U], 4)?;
                let [rest, relation] = norm.split_repeated(&[axis], context)?;
                relations.push((relation, rest));
            }
        }
        let mut ends = Multi::constant(4, 1);
        let contents = relations.iter().flatten().map(|relation| relation.1.clone()).collect::<Vec<_>>();
        for end in self.take_norms([0, U], 4)?.into_iter().chain(contents) {
            let is_fixed = end.degree() == end.degree_in(U) && end.degree_in(2) == 0;
            if !is_fixed || !distinct_roots(end.to_bivariate([0, U])[0].clone(), context)?.is_empty() {
                ends = &ends * &end;
            }
        }
        let [rest, ends] = ends.split_repeated(&[U], context)?;
        let eliminated =
            |first: &Multi, second: &Multi| match [first, second].into_iter().find(|poly| poly.degree_in(U) == 0) {
                Some(free) => Ok(free.clone()),
                None => first.resultant(second, U, context),
            };
        let mut cuts = vec![rest.coefficients(U).pop().unwrap_or_default(), eliminated(&ends, &ends.derivative(U))?];
        let mut may_fold = false;
        for ((first, _), (second, _)) in
            relations[0].iter().flat_map(|first| relations[1].iter().map(move |second| (first, second)))
        {
            let curve = eliminated(first, second)?;
            let [repeated, _] = curve.split_repeated(&[0, 1], context)?;
            may_fold |=
                repeated.degree_in(0) + repeated.degree_in(1) > 0 || first.degree_in(U).min(second.degree_in(U)) == 0;
            cuts.push(curve);
        }
        for (relation, _) in relations.iter().flatten() {
            cuts.extend([eliminated(relation, &ends)?].into_iter().chain(relation.coefficients(U).pop()));
            if may_fold {
                cuts.push(eliminated(relation, &relation.derivative(U))?);
            }
        }
        Ok(cuts.into_iter().map(|cut| cut.renamed(|exponents| exponents[..U].to_vec())).collect())
    }
}

fn distinct(mut values: Vec<ValueId>) -> Result<Vec<ValueId>> {
    values.sort_unstable();
    values.dedup();
    if values.len() > MOST_CASES {
        Err(Error::Limit(format!("the relation has more cases than the limit of {MOST_CASES}")))
    } else {
        Ok(values)
    }
}

/// None of them is zero.
pub fn all_cuts(description: &Description, context: &Context) -> Result<Vec<Multi>> {
    let mut cases = Cases {
        terms: &description.terms,
        algebra: Algebra::new(context),
        known: HashMap::new(),
        tested: BTreeSet::new(),
    };
    let mut cuts: Vec<Multi> = Vec::new();
    for &piece in &description.pieces {
        let found = match piece {
            Piece::Implicit(condition) => cases.condition(condition).and_then(|()| cases.take_norms([0, 1], 3))?,
            Piece::Image(image) => cases.image(image)?,
        };
        for cut in found.into_iter().filter(|cut| cut.degree() > 0).map(Multi::primitive) {
            cuts.extend((!cuts.contains(&cut)).then_some(cut));
        }
    }
    Ok(cuts)
}
