//! Numbers and conditions that are built from rational functions, roots and cases. Every notation is reduced to these.

use rug::Rational;
use rug::ops::Pow;

use crate::poly::Bivariate;
use crate::syntax::{Comparison, Product, Relation, descend};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConditionId(pub usize);

/// It is undefined wherever a part that it needs is.
#[derive(Clone, Debug)]
pub enum Term {
    /// A product of powers. Those with negative exponents do not vanish where the term is used.
    Rational {
        scale: Rational,
        factors: Vec<(Bivariate, i64)>,
    },
    /// The parameter of a family.
    Parameter,
    Undefined,
    Sum(Vec<TermId>),
    Product(Vec<TermId>),
    Power {
        base: TermId,
        exponent: i64,
    },
    /// The real root, which has the sign of its radicand.
    Root {
        radicand: TermId,
        index: u32,
    },
    /// The cases for a negative, a zero and a positive test.
    BySign {
        test: TermId,
        cases: [TermId; 3],
    },
    If {
        condition: ConditionId,
        then: TermId,
        otherwise: TermId,
    },
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// With zero. It is false where the term is undefined.
    Compare(TermId, Comparison),
    All(Vec<ConditionId>),
    Any(Vec<ConditionId>),
    Not(ConditionId),
}

/// One of the sets whose union a text describes.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// The points (x, y) at which a condition holds.
    Implicit(ConditionId),
    Image(Image),
}

/// The points that the real numbers with a condition are sent to. Its terms have that number in the place of y.
#[derive(Clone, Copy, Debug)]
pub struct Image {
    pub coordinates: [TermId; 2],
    pub condition: ConditionId,
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub terms: Vec<Term>,
    pub conditions: Vec<Condition>,
}

/// A set, as the union of its pieces.
#[derive(Clone, Debug, Default)]
pub struct Description {
    pub terms: Terms,
    pub pieces: Vec<Piece>,
}

impl Terms {
    pub fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        TermId(self.terms.len() - 1)
    }

    pub fn add_condition(&mut self, condition: Condition) -> ConditionId {
        self.conditions.push(condition);
        ConditionId(self.conditions.len() - 1)
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> TermId {
        self.add(Term::Rational { scale: value.into(), factors: Vec::new() })
    }

    pub fn polynomial(&mut self, poly: Bivariate) -> TermId {
        if poly.is_empty() {
            return self.number(0);
        }
        self.add(Term::Rational { scale: 1.into(), factors: vec![(poly, 1)] })
    }

    pub fn rational(&mut self, product: &Product) -> TermId {
        self.add(Term::Rational { scale: product.scale.clone(), factors: product.powers().collect() })
    }

    pub fn product(&mut self, first: TermId, second: TermId) -> TermId {
        self.add(Term::Product(vec![first, second]))
    }

    pub fn scaled(&mut self, term: TermId, factor: impl Into<Rational>) -> TermId {
        let factor = self.number(factor);
        self.product(factor, term)
    }

    pub fn difference(&mut self, left: TermId, right: TermId) -> TermId {
        let negated = self.scaled(right, -1);
        self.add(Term::Sum(vec![left, negated]))
    }

    pub fn power(&mut self, base: TermId, exponent: i64) -> TermId {
        self.add(Term::Power { base, exponent })
    }

    pub fn quotient(&mut self, numerator: TermId, denominator: TermId) -> TermId {
        let reciprocal = self.power(denominator, -1);
        self.product(numerator, reciprocal)
    }

    pub fn root(&mut self, radicand: TermId, index: u32) -> TermId {
        if index == 1 { radicand } else { self.add(Term::Root { radicand, index }) }
    }

    /// `term` where the condition holds, and undefined elsewhere.
    pub fn restricted(&mut self, term: TermId, condition: ConditionId) -> TermId {
        let otherwise = self.add(Term::Undefined);
        self.add(Term::If { condition, then: term, otherwise })
    }

    pub fn compare(&mut self, term: TermId, relation: Relation) -> ConditionId {
        self.add_condition(Condition::Compare(term, Comparison::Is(relation)))
    }

    pub fn all(&mut self, conditions: impl Into<Vec<ConditionId>>) -> ConditionId {
        self.add_condition(Condition::All(conditions.into()))
    }

    pub fn any(&mut self, conditions: impl Into<Vec<ConditionId>>) -> ConditionId {
        self.add_condition(Condition::Any(conditions.into()))
    }

    /// The value of a term that is made of short fractions by arithmetic.
    pub fn constant(&self, id: TermId) -> Option<Rational> {
        let value = descend(|| match &self.terms[id.0] {
            Term::Rational { scale, factors } => factors.is_empty().then(|| scale.clone()),
            Term::Sum(parts) => parts.iter().map(|&part| self.constant(part)).sum(),
            Term::Product(parts) => parts.iter().map(|&part| self.constant(part)).product(),
            Term::Power { base, exponent: exponent @ -64..=64 } => {
                self.constant(*base).filter(|base| *base != 0).map(|base| base.pow(*exponent as i32))
            }
            _ => None,
        });
        value.filter(|value| value.numer().significant_bits().max(value.denom().significant_bits()) < 1 << 12)
    }
}

impl Description {
    /// What the first implicit piece compares with zero. Guards and ranges come first in a conjunction, so its last part counts.
    pub fn main_term(&self) -> Option<TermId> {
        let mut id =
            self.pieces.iter().find_map(|piece| if let Piece::Implicit(id) = piece { Some(*id) } else { None })?;
        loop {
            id = match &self.terms.conditions[id.0] {
                Condition::Compare(term, _) => return Some(*term),
                Condition::All(parts) => *parts.last()?,
                Condition::Any(parts) => *parts.first()?,
                Condition::Not(inner) => *inner,
            };
        }
    }
}
