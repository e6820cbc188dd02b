//! Lifting all levels of a curve: on the thread pool, or as units that the processes of a cluster take.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::factors::{Candidate, Factors};
use super::level::{Level, PackedLevel};
use crate::algebraic::{Answers, Attempt, Oracle};
use crate::poly::{Bivariate, Poly};
use crate::roots::{PackedRoots, Root};
use crate::work::Work;
use crate::{Context, Result, Stage};

/// One round of the oracle.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Packed", into = "Packed")]
pub struct Levels {
    factors: Factors,
    candidates: Vec<Candidate>,
    oracle: Oracle,
}

#[derive(Serialize, Deserialize)]
struct Packed {
    horizontal: Vec<Poly>,
    curved: Vec<Bivariate>,
    heights: PackedRoots,
    orders: Vec<(usize, bool)>,
    answers: Answers,
}

impl From<Levels> for Packed {
    fn from(Levels { factors, candidates, oracle }: Levels) -> Self {
        Self {
            horizontal: factors.horizontal,
            curved: factors.curved,
            heights: PackedRoots::new(candidates.iter().map(|candidate| &candidate.height)),
            orders: candidates.iter().map(|candidate| (candidate.order, candidate.is_line)).collect(),
            answers: oracle.answers(),
        }
    }
}

impl From<Packed> for Levels {
    fn from(Packed { horizontal, curved, heights, orders, answers }: Packed) -> Self {
        let factors = Factors { horizontal, product: Arc::new(curved.iter().product()), curved };
        let candidate = |(height, (order, is_line)): (Root, _)| Candidate { height, order, is_line };
        let candidates = heights.unpack().zip(orders).map(candidate).collect();
        Self { oracle: factors.oracle().knowing(answers), factors, candidates }
    }
}

/// About the seconds of one level, measured on dense curves of degree 60 and 100.
fn seconds(factors: &Factors) -> f64 {
    (factors.product.len() as f64).powi(3) * 2e-8
}

impl Work for Levels {
    /// The place of a candidate, and the effort to start with.
    type Unit = (usize, u32);
    type Output = (usize, Attempt<PackedLevel>);
    const STAGE: Stage = Stage::Lifting;

    fn cost(&self, &(_, effort): &Self::Unit) -> f64 {
        seconds(&self.factors) * f64::from(effort)
    }

    fn run(&self, (place, effort): Self::Unit, _: &mut Vec<Self::Unit>, context: &Context) -> Result<Self::Output> {
        let lift = |effort| Level::lift(&self.factors, &self.candidates, place, &self.oracle, context, effort);
        Ok((place, Oracle::attempt(effort, context, lift)?.map(|level| level.pack())))
    }
}

/// The level of each candidate.
pub fn lift(factors: &Factors, candidates: &[Candidate], oracle: &mut Oracle, context: &Context) -> Result<Vec<Level>> {
    let sending = candidates.iter().map(|candidate| candidate.height.poly().sending_seconds()).fold(0.0, f64::max);
    if !context.wants_cluster(seconds(factors) * candidates.len() as f64 - sending) {
        let places: Vec<usize> = (0..candidates.len()).collect();
        return oracle.map(&places, context, |&place, oracle, context, effort| {
            Level::lift(factors, candidates, place, oracle, context, effort)
        });
    }
    oracle.rounds(candidates.len(), context, |oracle, open| {
        let work = Levels { factors: factors.clone(), candidates: candidates.into(), oracle: oracle.clone() };
        let unpack = |(place, attempt): (usize, Attempt<PackedLevel>)| {
            let (candidate, g) = (&candidates[place], &factors.product);
            (
                place,
                attempt.map(|level| level.unpack(g, candidate)).map_err(|question| question.about(&candidate.height)),
            )
        };
        Ok(work.share(open.into(), context)?.into_iter().map(unpack).collect())
    })
}
