//! A set's terms in doubles, as an ordinary plotter has them. Nothing here is proved.

use super::reading::Reading;
use super::terms::{Condition, ConditionId, Description, Image, Piece, Term, TermId};
use crate::poly::Bivariate;
use crate::syntax::{Formula, Values, descend};
use crate::{Context, Result};

pub struct Floats {
    description: Description,
    point: [f64; 2],
    /// By term. One that is undefined is not a number.
    values: Vec<Option<f64>>,
}

fn value(poly: &Bivariate, [x, y]: [f64; 2]) -> f64 {
    poly.iter().rev().fold(0.0, |sum, row| sum * x + row.iter().rev().fold(0.0, |sum, c| sum * y + c.to_f64()))
}

impl Floats {
    /// Unless the text has an equation of its own.
    pub fn new(formula: &Formula, values: &Values, context: &Context) -> Result<Option<Self>> {
        let reading = Reading { formula, values, axes: formula.plane_axes(values), parameter: None, context };
        if !formula.has_parametrised_part() && reading.has_equation()? {
            return Ok(None);
        }
        let description = reading.description()?;
        Ok(Some(Self { values: vec![None; description.terms.terms.len()], description, point: [0.0; 2] }))
    }

    fn move_to(&mut self, point: [f64; 2]) {
        self.point = point;
        self.values.fill(None);
    }

    /// The numbers of the comparisons.
    pub fn comparisons(&self) -> Vec<usize> {
        let conditions = self.description.terms.conditions.iter().enumerate();
        conditions
            .filter(|(_, condition)| matches!(condition, Condition::Compare(..)))
            .map(|(number, _)| number)
            .collect()
    }

    /// The left side less the right one, for each of some comparisons.
    pub fn differences(&mut self, comparisons: &[usize], point: [f64; 2]) -> Vec<f64> {
        self.move_to(point);
        let difference = |&number: &usize| match self.description.terms.conditions[number] {
            Condition::Compare(term, _) => term_value(&self.description, &mut self.values, point, term),
            _ => f64::NAN,
        };
        comparisons.iter().map(difference).collect()
    }

    /// Whether it depends on this comparison that a point is in the set.
    pub fn is_decided_by(&mut self, comparison: usize, point: [f64; 2]) -> bool {
        let Condition::Compare(term, _) = self.description.terms.conditions[comparison] else { return false };
        let [below, at, above] = [-1.0, 0.0, 1.0].map(|difference| {
            self.move_to(point);
            self.values[term.0] = Some(difference);
            let holds = |piece: &Piece| matches!(*piece, Piece::Implicit(id) if holds(&self.description, &mut self.values, point, id));
            self.description.pieces.iter().any(holds)
        });
        below != at || at != above
    }

    /// The point of each parametrised piece for one value of its number.
    pub fn images(&mut self, number: f64) -> Vec<Option<[f64; 2]>> {
        self.move_to([0.0, number]);
        let point = |piece: &Piece| {
            let Piece::Image(Image { coordinates, condition }) = *piece else { return None };
            let point = coordinates.map(|term| term_value(&self.description, &mut self.values, self.point, term));
            holds(&self.description, &mut self.values, self.point, condition).then_some(point)
        };
        self.description.pieces.iter().map(point).collect()
    }
}

fn holds(description: &Description, values: &mut [Option<f64>], point: [f64; 2], id: ConditionId) -> bool {
    descend(|| match &description.terms.conditions[id.0] {
        Condition::Compare(term, comparison) => {
            term_value(description, values, point, *term).partial_cmp(&0.0).is_some_and(|sign| comparison.accepts(sign))
        }
        Condition::All(parts) => parts.iter().all(|&part| holds(description, values, point, part)),
        Condition::Any(parts) => parts.iter().any(|&part| holds(description, values, point, part)),
        Condition::Not(inner) => !holds(description, values, point, *inner),
    })
}

fn term_value(description: &Description, values: &mut [Option<f64>], point: [f64; 2], id: TermId) -> f64 {
    if let Some(known) = values[id.0] {
        return known;
    }
    let term = &description.terms.terms[id.0];
    let is_first_case = matches!(*term, Term::If { condition, .. } if holds(description, values, point, condition));
    let mut of = |id: TermId| descend(|| term_value(description, values, point, id));
    let found = match *term {
        Term::Rational { ref scale, ref factors } => factors
            .iter()
            .fold(scale.to_f64(), |product, (poly, power)| product * value(poly, point).powi(*power as i32)),
        Term::Parameter | Term::Undefined => f64::NAN,
        Term::Sum(ref parts) => parts.iter().map(|&part| of(part)).sum(),
        Term::Product(ref parts) => parts.iter().map(|&part| of(part)).product(),
        Term::Power { base, exponent } => {
            Some(of(base)).filter(|base| !base.is_nan()).map_or(f64::NAN, |base| base.powi(exponent as i32))
        }
        Term::Root { radicand, index } => match of(radicand) {
            negative if negative < 0.0 && index % 2 == 1 => -(-negative).powf(f64::from(index).recip()),
            other => other.powf(f64::from(index).recip()),
        },
        Term::BySign { test, cases } => {
            of(test).partial_cmp(&0.0).map_or(f64::NAN, |sign| of(cases[(sign as i8 + 1) as usize]))
        }
        Term::If { then, otherwise, .. } => of(if is_first_case { then } else { otherwise }),
    };
    values[id.0] = Some(found);
    found
}
