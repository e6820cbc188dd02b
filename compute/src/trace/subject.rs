//! What is to be drawn or framed: a whole curve, or the part of one that borders a set.

use crate::curve::{Analysis, Cell, CriticalPoint, End, Stripe, Topology};
use crate::sets::{Cutout, Set};

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub analysis: &'a Analysis,
    pub cutout: Option<&'a Cutout>,
}

impl<'a> Subject<'a> {
    pub fn of(set: &'a Set) -> Self {
        Self { analysis: &set.analysis, cutout: set.cutout.as_ref() }
    }

    pub fn critical_points(&self) -> &[CriticalPoint] {
        self.cutout.map_or(self.analysis.critical_points(), |cutout| &cutout.outline.points)
    }

    pub fn stripes(&self) -> &[Stripe] {
        self.cutout.map_or(self.analysis.stripes(), |cutout| &cutout.outline.stripes)
    }

    /// The component of one of the arrangement's branches, if it is drawn.
    pub fn component(&self, stripe: usize, branch: usize) -> Option<usize> {
        match self.cutout {
            Some(Cutout { selection, .. }) => {
                Some(selection.component[selection.border_part(Cell::Arc { stripe, branch })?])
            }
            None => Some(self.analysis.stripes()[stripe].starting_points[branch].component),
        }
    }

    /// The factors of which something is drawn, with their numbers.
    pub fn topologies(&self) -> impl Iterator<Item = (usize, &Topology)> {
        let carriers = self.cutout.map(|cutout| cutout.selection.carriers());
        let all = self.analysis.arrangement.topologies.iter().map(|topology| &**topology).enumerate();
        all.filter(move |(factor, _)| carriers.as_ref().is_none_or(|carriers| carriers.contains(factor)))
    }

    /// Whether a branch runs to infinity.
    pub fn is_unbounded(&self) -> bool {
        let mut ends = self.stripes().iter().flat_map(|stripe| &stripe.starting_points).flat_map(|start| start.ends);
        let mut segments = self.cutout.iter().flat_map(|cutout| &cutout.outline.segments);
        ends.any(|end| matches!(end, End::Left | End::Right | End::Unbounded))
            || segments.any(|segment| segment.ends.contains(&None))
    }
}
