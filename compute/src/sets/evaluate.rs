//! Terms and conditions on one part of a plane. Only the case that holds there is evaluated, so only its cuts are asked for.

use std::cmp::Ordering;

use super::plane::{Plane, raised, times};
use super::radicals::{Algebra, ValueId};
use super::terms::{Condition, ConditionId, Term, TermId, Terms};
use crate::Result;
use crate::syntax::descend;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Value(ValueId),
    Undefined,
    /// Cuts are missing, and were asked for.
    Open,
}

/// What is known of each term.
pub struct Memory {
    /// With the number of the evaluation that found it. That of a rational function holds for all.
    outcomes: Vec<(usize, Outcome)>,
    evaluation: usize,
}

pub struct Evaluation<'a, 'c> {
    terms: &'a Terms,
    memory: &'a mut Memory,
    algebra: &'a mut Algebra<'c>,
    plane: &'a mut Plane,
    part: usize,
}

impl Memory {
    pub fn new(terms: &Terms) -> Self {
        Self { outcomes: vec![(0, Outcome::Open); terms.terms.len()], evaluation: 0 }
    }

    pub fn on<'a, 'c>(
        &'a mut self,
        terms: &'a Terms,
        algebra: &'a mut Algebra<'c>,
        plane: &'a mut Plane,
        part: usize,
    ) -> Evaluation<'a, 'c> {
        self.evaluation += 1;
        Evaluation { terms, memory: self, algebra, plane, part }
    }
}

impl Evaluation<'_, '_> {
    /// Whether a condition holds on all of the part, or on none of it. `None` if cuts are missing.
    pub fn holds(&mut self, id: ConditionId) -> Result<Option<bool>> {
        match &self.terms.conditions[id.0] {
            Condition::Compare(term, comparison) => match self.term(*term)? {
                Outcome::Value(value) => Ok(self.sign(value)?.map(|sign| comparison.accepts(sign))),
                Outcome::Undefined => Ok(Some(false)),
                Outcome::Open => Ok(None),
            },
            Condition::All(parts) => self.unless_one_is(false, parts),
            Condition::Any(parts) => self.unless_one_is(true, parts),
            Condition::Not(inner) => Ok(descend(|| self.holds(*inner))?.map(|holds| !holds)),
        }
    }

    /// `decisive` if one of the conditions is, and else the opposite.
    pub fn unless_one_is(&mut self, decisive: bool, conditions: &[ConditionId]) -> Result<Option<bool>> {
        let mut result = Some(!decisive);
        for &condition in conditions {
            match descend(|| self.holds(condition))? {
                Some(holds) if holds == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => result = None,
            }
        }
        Ok(result)
    }

    fn sign(&mut self, value: ValueId) -> Result<Option<Ordering>> {
        let value = self.algebra.value(value);
        let mut product = Some(value.scale.cmp0());
        for (&element, &power) in &value.factors {
            let sign = self.plane.sign(self.algebra, self.part, element)?;
            product = product.zip(sign).map(|(product, sign)| times(product, raised(sign, power)));
        }
        Ok(product)
    }

    pub fn term(&mut self, id: TermId) -> Result<Outcome> {
        let (evaluation, known) = self.memory.outcomes[id.0];
        if evaluation >= self.memory.evaluation {
            return Ok(known);
        }
        let term = &self.terms.terms[id.0];
        let outcome = descend(|| self.fresh(term))?;
        let lasts = matches!(term, Term::Rational { .. });
        self.memory.outcomes[id.0] = (if lasts { usize::MAX } else { self.memory.evaluation }, outcome);
        Ok(outcome)
    }

    /// Applies `operation` to the values of all the `parts`.
    fn combined(
        &mut self,
        parts: &[TermId],
        operation: impl FnOnce(&mut Algebra, &[ValueId]) -> Result<ValueId>,
    ) -> Result<Outcome> {
        let mut values = Vec::with_capacity(parts.len());
        for &part in parts {
            match self.term(part)? {
                Outcome::Value(value) => values.push(value),
                Outcome::Undefined => return Ok(Outcome::Undefined),
                Outcome::Open => {}
            }
        }
        if values.len() < parts.len() {
            Ok(Outcome::Open)
        } else {
            operation(self.algebra, &values).map(Outcome::Value)
        }
    }

    /// Goes on with the value of a term and its sign.
    fn with_sign(
        &mut self,
        id: TermId,
        next: impl FnOnce(&mut Self, ValueId, Ordering) -> Result<Outcome>,
    ) -> Result<Outcome> {
        match self.term(id)? {
            Outcome::Value(value) => self.sign(value)?.map_or(Ok(Outcome::Open), |sign| next(self, value, sign)),
            other => Ok(other),
        }
    }

    fn fresh(&mut self, term: &Term) -> Result<Outcome> {
        match *term {
            Term::Rational { ref scale, ref factors } => self.algebra.rational(scale, factors).map(Outcome::Value),
            Term::Undefined | Term::Parameter => Ok(Outcome::Undefined),
            Term::Sum(ref parts) => self.combined(parts, |algebra, values| algebra.sum(values)),
            Term::Product(ref parts) => self.combined(parts, |algebra, values| algebra.product(values)),
            Term::Power { base, exponent: exponent @ 0.. } => {
                self.combined(&[base], |algebra, values| algebra.power(values[0], exponent))
            }
            Term::Power { base, exponent } => self.with_sign(base, |this, value, sign| match sign {
                Ordering::Equal => Ok(Outcome::Undefined),
                _ => this.algebra.power(value, exponent).map(Outcome::Value),
            }),
            Term::Root { radicand, index } => {
                self.with_sign(radicand, |this, value, sign| this.root(value, sign, index))
            }
            Term::BySign { test, cases } => {
                self.with_sign(test, |this, _, sign| this.term(cases[(sign as i8 + 1) as usize]))
            }
            Term::If { condition, then, otherwise } => match self.holds(condition)? {
                Some(holds) => self.term(if holds { then } else { otherwise }),
                None => Ok(Outcome::Open),
            },
        }
    }

    fn root(&mut self, radicand: ValueId, sign: Ordering, index: u32) -> Result<Outcome> {
        if sign.is_eq() {
            return self.algebra.rational(rug::Rational::ZERO, &[]).map(Outcome::Value);
        }
        if sign.is_lt() && index.is_multiple_of(2) {
            return Ok(Outcome::Undefined);
        }
        let parts = self.algebra.split(radicand, index)?;
        let Some(outside_sign) = self.sign(parts[0])? else { return Ok(Outcome::Open) };
        self.algebra.real_root(parts, index, sign, outside_sign).map(Outcome::Value)
    }
}
