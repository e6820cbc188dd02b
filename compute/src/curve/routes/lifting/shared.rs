//! Lifting all levels of a curve: on the thread pool, or as units that the processes of a cluster take.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::draft::{Candidate, Draft, PackedDraft};
use crate::algebraic::{Answers, Attempt, Oracle};
use crate::poly::Bivariate;
use crate::roots::PackedRoots;
use crate::work::Work;
use crate::{Context, Result, Stage};

/// One round of the oracle.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Packed", into = "Packed")]
pub struct Levels {
    g: Arc<Bivariate>,
    candidates: Vec<Candidate>,
    oracle: Oracle,
}

#[derive(Serialize, Deserialize)]
struct Packed {
    g: Bivariate,
    heights: PackedRoots,
    orders: Vec<usize>,
    answers: Answers,
}

impl From<Levels> for Packed {
    fn from(Levels { g, candidates, oracle }: Levels) -> Self {
        Self {
            g: Arc::unwrap_or_clone(g),
            heights: PackedRoots::new(candidates.iter().map(|candidate| &candidate.height)),
            orders: candidates.iter().map(|candidate| candidate.order).collect(),
            answers: oracle.answers(),
        }
    }
}

impl From<Packed> for Levels {
    fn from(Packed { g, heights, orders, answers }: Packed) -> Self {
        let candidates = heights.unpack().zip(orders).map(|(height, order)| Candidate { height, order }).collect();
        let g = Arc::new(g);
        Self { oracle: Oracle::new(g.clone(), g.y_derivative()).knowing(answers), g, candidates }
    }
}

/// About the seconds of one level, measured on dense curves of degree 60 and 100.
fn seconds(g: &Bivariate) -> f64 {
    (g.len() as f64).powi(3) * 2e-8
}

impl Work for Levels {
    /// The place of a candidate, and the effort to start with.
    type Unit = (usize, u32);
    type Output = (usize, Attempt<PackedDraft>);
    const STAGE: Stage = Stage::Lifting;

    fn cost(&self, &(_, effort): &Self::Unit) -> f64 {
        seconds(&self.g) * f64::from(effort)
    }

    fn run(&self, (place, effort): Self::Unit, _: &mut Vec<Self::Unit>, context: &Context) -> Result<Self::Output> {
        let lift = |effort| Draft::lift(&self.g, &self.candidates, place, &self.oracle, context, effort);
        Ok((place, Oracle::attempt(effort, context, lift)?.map(|level| level.pack())))
    }
}

/// The level of each candidate from number `first` on.
pub fn lift(
    g: &Arc<Bivariate>,
    candidates: &[Candidate],
    first: usize,
    oracle: &mut Oracle,
    context: &Context,
) -> Result<Vec<Draft>> {
    let sending = candidates.iter().map(|candidate| candidate.height.poly().sending_seconds()).fold(0.0, f64::max);
    if !context.wants_cluster(seconds(g) * candidates.len() as f64 - sending) {
        let places: Vec<usize> = (first..candidates.len()).collect();
        return oracle.map(&places, context, |&place, oracle, context, effort| {
            Draft::lift(g, candidates, place, oracle, context, effort)
        });
    }
    oracle.rounds(candidates.len() - first, context, |oracle, open| {
        let work = Levels { g: g.clone(), candidates: candidates.into(), oracle: oracle.clone() };
        let unpack = |(place, attempt): (usize, Attempt<PackedDraft>)| {
            let candidate = &candidates[place];
            (
                place - first,
                attempt.map(|level| level.unpack(g, candidate)).map_err(|question| question.about(&candidate.height)),
            )
        };
        Ok(work
            .share(open.iter().map(|&(place, effort)| (first + place, effort)).collect(), context)?
            .into_iter()
            .map(unpack)
            .collect())
    })
}
