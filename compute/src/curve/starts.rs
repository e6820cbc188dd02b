//! The starting points of a stripe. A picture needs none of them, so they are found when the first is wanted.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::sweep::Owner;
use super::topology::Topology;
use crate::algebraic::{Real, Sequence};
use crate::{Context, Result};

pub struct Starts {
    factors: Arc<[Arc<Topology>]>,
    height: Rational,
    owners: Vec<Owner>,
    points: OnceLock<Vec<Real>>,
}

impl std::fmt::Debug for Starts {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Starts").field("height", &self.height).finish_non_exhaustive()
    }
}

impl Starts {
    pub fn new(factors: Arc<[Arc<Topology>]>, height: Rational, owners: Vec<Owner>) -> Self {
        Self { factors, height, owners, points: OnceLock::new() }
    }

    /// The x of each branch at the height, from the left.
    pub fn find(&self, context: &Context) -> Result<&[Real]> {
        if let Some(points) = self.points.get() {
            return Ok(points);
        }
        let mut rows = vec![Vec::new(); self.factors.len()];
        let mut points = Vec::with_capacity(self.owners.len());
        for &Owner { factor, place } in &self.owners {
            if place == 0 {
                rows[factor] = self.factors[factor].row(&self.height, context)?;
            }
            points.push(rows[factor][place].clone());
        }
        Ok(self.points.get_or_init(|| points))
    }
}

impl Sequence for Starts {
    fn get(&self, place: usize) -> &Real {
        let points = self.points.get().map_or_else(|| self.find(&Context::default().quiet()), |points| Ok(points));
        &points.expect("nobody can cancel this")[place]
    }
}
