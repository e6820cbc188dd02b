//! Intercepts, extrema and intersections in a view, where they can be proved.

mod newton;
mod search;
mod solution;
mod system;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;
use rug::Float;

use self::search::Search;
pub use self::solution::Solution;
use self::system::{Strand, System};
use super::drawing::Enclosure;
use super::screen;
use crate::trace::View;
use crate::{Context, Result};

/// The operations in doubles for all systems of one question: some tenths of a second.
const EFFORT: usize = 6_000_000;
const MOST_SYSTEMS: usize = 64;

/// A kind of point that is marked on a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landmark {
    /// The coordinate along this axis is zero.
    Intercept(usize),
    /// The height is greatest or least.
    Extremum,
}

/// The points of one kind in a view.
#[derive(Clone, Debug)]
pub struct Found {
    /// Each is proved to exist.
    pub points: Vec<Solution>,
    /// Whether it is proved that there is no other isolated one. It is not where curves touch, or at a corner.
    pub is_complete: bool,
}

fn solve(systems: impl Iterator<Item = System>, view: &View, context: &Context) -> Result<Found> {
    let systems: Vec<Arc<System>> = systems.take(MOST_SYSTEMS).map(Arc::new).collect();
    let effort = EFFORT / systems.len().max(1);
    let search = |system: &Arc<System>| match screen::precision(view) {
        None => {
            Search::<f64>::new(system, view, 53).run(effort, context).map(|done| (done.solutions, done.is_complete))
        }
        Some(precision) => Search::<Float>::new(system, view, precision)
            .run(effort / screen::cost(precision), context)
            .map(|done| (done.solutions, done.is_complete)),
    };
    let mut found = Found { points: Vec::new(), is_complete: systems.len() < MOST_SYSTEMS };
    for (points, is_complete) in systems.par_iter().map(search).collect::<Result<Vec<_>>>()? {
        found.points.extend(points);
        found.is_complete &= is_complete;
    }
    Ok(found)
}

impl Enclosure {
    /// Of its curves, and of the borders of its regions.
    pub fn landmarks(&self, kind: Landmark, view: &View, context: &Context) -> Result<Found> {
        let system = |strand| match kind {
            Landmark::Intercept(axis) => System::meeting([strand, Strand::Axis(axis)]),
            Landmark::Extremum => System::turning(strand),
        };
        solve(self.strands().into_iter().map(system), view, context)
    }

    /// Where the curves and borders of the two cross.
    pub fn meet(&self, other: &Self, view: &View, context: &Context) -> Result<Found> {
        let (own, others) = (self.strands(), other.strands());
        solve(own.iter().flat_map(|&own| others.iter().map(move |&other| System::meeting([own, other]))), view, context)
    }
}
