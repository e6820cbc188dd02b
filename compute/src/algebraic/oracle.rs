//! Exact answers to the one kind of question that numerics cannot settle: is this zero at that height?
//!
//! Answers are costly and serve every root of one polynomial. So a task that needs one stops and asks, the questions of
//! a round are answered once each, and the task runs again.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::poly::resultant::principal_subresultant;
use crate::poly::{Bivariate, Poly};
use crate::roots::Root;
use crate::{Context, Error, Result, Stage};

/// The polynomials that a question can be about: the first, its derivative in x, and a second one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    First,
    Derivative,
    Second,
}

/// A polynomial in y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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

/// A task's result, or the question that it needs answered first.
pub type Attempt<T> = Result<T, Question>;

#[derive(Serialize, Deserialize)]
pub struct Question {
    quantity: Quantity,
    /// The polynomial of the height.
    #[serde(skip)]
    poly: Arc<Poly>,
    /// How far the task had come.
    effort: u32,
}

impl Question {
    /// Puts back the polynomial, which is too long to send with each question.
    pub fn about(self, height: &Root) -> Self {
        Self { poly: height.poly().clone(), ..self }
    }
}

/// For each polynomial of some heights, its gcd with each quantity that was asked about.
pub type Answers = HashMap<Poly, HashMap<Quantity, Poly>>;

#[derive(Clone)]
pub struct Oracle {
    subjects: [Arc<Bivariate>; 3],
    quantities: HashMap<Quantity, Poly>,
    answers: Answers,
}

impl Oracle {
    pub fn new(first: Arc<Bivariate>, second: Bivariate) -> Self {
        let derivative = Arc::new(first.x_derivative());
        Self { subjects: [first, derivative, Arc::new(second)], quantities: HashMap::new(), answers: Answers::new() }
    }

    pub fn answers(self) -> Answers {
        self.answers
    }

    /// With the answers of an oracle about the same polynomials.
    pub fn knowing(self, answers: Answers) -> Self {
        Self { answers, ..self }
    }

    pub(super) fn subject(&self, subject: Subject) -> &Arc<Bivariate> {
        &self.subjects[subject as usize]
    }

    fn divisor(&self, quantity: Quantity, poly: &Poly) -> Option<&Poly> {
        self.answers.get(poly)?.get(&quantity)
    }

    pub(super) fn vanishes(&self, quantity: Quantity, height: &Root) -> Step<bool> {
        match self.divisor(quantity, height.poly()) {
            Some(divisor) => Ok(height.is_root_of_divisor(divisor)),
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

    /// Runs `work`, and doubles its argument each time that it finds itself imprecise.
    pub fn attempt<T>(mut effort: u32, context: &Context, work: impl Fn(u32) -> Step<T>) -> Result<Attempt<T>> {
        // Ends within the limit on effort. Every task leaves each question of equality to the oracle, and is imprecise
        // only about open conditions, so some finite effort is enough for it.
        loop {
            context.check()?;
            match work(effort) {
                Ok(result) => return Ok(Ok(result)),
                Err(Stop::Ask(quantity, poly)) => return Ok(Err(Question { quantity, poly, effort })),
                Err(Stop::Imprecise) if effort < 1 << 16 => effort *= 2,
                Err(Stop::Imprecise) => {
                    return Err(Error::Limit(
                        "two points of the curve are too close for the limit of precision".into(),
                    ));
                }
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
    }

    /// The results of `count` tasks. `round` attempts those that are open, each given by its place and its effort.
    pub fn rounds<T>(
        &mut self,
        count: usize,
        context: &Context,
        round: impl Fn(&Self, &[(usize, u32)]) -> Result<Vec<(usize, Attempt<T>)>>,
    ) -> Result<Vec<T>> {
        let mut results: Vec<Option<T>> = (0..count).map(|_| None).collect();
        let mut open: Vec<(usize, u32)> = (0..count).map(|place| (place, 1)).collect();
        // Ends: each round answers a new question of every open task, and there are finitely many.
        while !open.is_empty() {
            for (place, attempt) in round(self, &std::mem::take(&mut open))? {
                match attempt {
                    Ok(result) => results[place] = Some(result),
                    Err(question) => {
                        self.answer(&question, context)?;
                        open.push((place, question.effort));
                    }
                }
            }
        }
        Ok(results.into_iter().flatten().collect())
    }

    /// Runs `work` on every item in parallel. Its last argument is the effort.
    pub fn map<I: Sync, T: Send>(
        &mut self,
        items: &[I],
        context: &Context,
        work: impl Fn(&I, &Self, &Context, u32) -> Step<T> + Sync,
    ) -> Result<Vec<T>> {
        self.rounds(items.len(), context, |oracle, open| {
            context.map(Stage::Lifting, open, |&(place, effort), context| {
                Ok((place, Self::attempt(effort, context, |effort| work(&items[place], oracle, context, effort))?))
            })
        })
    }

    fn answer(&mut self, &Question { quantity, ref poly, .. }: &Question, context: &Context) -> Result<()> {
        if !self.quantities.contains_key(&quantity) {
            self.quantities.insert(quantity, self.compute(quantity, context)?);
        }
        if self.divisor(quantity, poly).is_none() {
            let [divisor, _] = super::dynamic::split(poly, &self.quantities[&quantity], context)?;
            self.answers.entry(Poly::clone(poly)).or_default().insert(quantity, divisor);
        }
        Ok(())
    }
}
