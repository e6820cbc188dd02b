//! Exact answers to the one kind of question that numerics cannot settle: is this zero at that height?
//!
//! Answers are costly and serve every root of one polynomial. So a task that needs one stops and asks, the questions of
//! a round are answered once each, and the task runs again.

use std::collections::HashMap;
use std::sync::Arc;

use crate::poly::resultant::principal_subresultant;
use crate::poly::{Bivariate, Poly};
use crate::roots::Root;
use crate::{Context, Error, Result, Stage};

/// The polynomials that a question can be about: the first, its derivative in x, and a second one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    First,
    Derivative,
    Second,
}

/// A polynomial in y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Coefficient(Subject, usize),
    /// Of the first polynomial and `other`, cut down to these lengths in x.
    Subresultant {
        other: Subject,
        lengths: [usize; 2],
        index: usize,
    },
}

/// Why a task did not finish.
pub enum Stop {
    Ask(Quantity, Arc<Poly>),
    /// The working precision is too low.
    Imprecise,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Step<T> = Result<T, Stop>;

pub struct Oracle {
    subjects: [Arc<Bivariate>; 3],
    quantities: HashMap<Quantity, Poly>,
    /// The gcd of a quantity and the polynomial of some heights. The latter is kept so that its address stays its own.
    divisors: HashMap<(Quantity, usize), (Poly, Arc<Poly>)>,
}

impl Oracle {
    pub fn new(first: Arc<Bivariate>, second: Bivariate) -> Self {
        let derivative = Arc::new(first.x_derivative());
        Self { subjects: [first, derivative, Arc::new(second)], quantities: HashMap::new(), divisors: HashMap::new() }
    }

    pub(super) fn subject(&self, subject: Subject) -> &Arc<Bivariate> {
        &self.subjects[subject as usize]
    }

    pub(super) fn vanishes(&self, quantity: Quantity, height: &Root) -> Step<bool> {
        match self.divisors.get(&(quantity, Arc::as_ptr(height.poly()).addr())) {
            Some((divisor, _)) => Ok(height.is_root_of_divisor(divisor)),
            None => Err(Stop::Ask(quantity, height.poly().clone())),
        }
    }

    fn compute(&self, quantity: Quantity, context: &Context) -> Result<Poly> {
        match quantity {
            Quantity::Coefficient(subject, i) => Ok(self.subject(subject)[i].clone()),
            Quantity::Subresultant { other, lengths, index } => {
                let [a, b] = [(Subject::First, lengths[0]), (other, lengths[1])]
                    .map(|(subject, length)| Bivariate::new(self.subject(subject)[..length].to_vec()));
                principal_subresultant(&a, &b, index, context)
            }
        }
    }

    /// Runs `work` on every item in parallel. Its last argument doubles each time that it finds itself imprecise.
    pub fn map<I: Sync, T: Send>(
        &mut self,
        items: &[I],
        context: &Context,
        work: impl Fn(&I, &Self, &Context, u32) -> Step<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results: Vec<Option<T>> = items.iter().map(|_| None).collect();
        let mut open: Vec<(usize, u32)> = (0..items.len()).map(|i| (i, 1)).collect();
        while !open.is_empty() {
            let outcomes = context.map(Stage::Lifting, &open, |&(i, mut effort), context| {
                loop {
                    context.check()?;
                    match work(&items[i], self, context, effort) {
                        Ok(result) => return Ok((i, Ok(result))),
                        Err(Stop::Ask(quantity, poly)) => return Ok((i, Err((effort, quantity, poly)))),
                        Err(Stop::Imprecise) if effort < 1 << 16 => effort *= 2,
                        Err(Stop::Imprecise) => {
                            return Err(Error::Limit(
                                "two points of the curve are too close for the limit of precision".into(),
                            ));
                        }
                        Err(Stop::Failed(error)) => return Err(error),
                    }
                }
            })?;
            open.clear();
            for (i, outcome) in outcomes {
                match outcome {
                    Ok(result) => results[i] = Some(result),
                    Err((effort, quantity, poly)) => {
                        self.answer(quantity, poly, context)?;
                        open.push((i, effort));
                    }
                }
            }
        }
        Ok(results.into_iter().flatten().collect())
    }

    fn answer(&mut self, quantity: Quantity, poly: Arc<Poly>, context: &Context) -> Result<()> {
        if !self.quantities.contains_key(&quantity) {
            self.quantities.insert(quantity, self.compute(quantity, context)?);
        }
        if let std::collections::hash_map::Entry::Vacant(slot) =
            self.divisors.entry((quantity, Arc::as_ptr(&poly).addr()))
        {
            let [divisor, _] = super::dynamic::split(&poly, &self.quantities[&quantity], context)?;
            slot.insert((divisor, poly));
        }
        Ok(())
    }
}
