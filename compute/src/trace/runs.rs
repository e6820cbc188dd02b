//! Runs: ranges of rows on which the same branches of one factor are in the frame.

use std::ops::Range;

use rayon::prelude::*;

use super::frame::{Frame, Place};
use super::local::Local;
use super::rows::{Tracer, exact_row};
use crate::algebraic::Real;
use crate::curve::Topology;
use crate::poly::Bivariate;
use crate::roots::distinct_roots;
use crate::{Context, Result, Stage};

/// Long enough to pay for a start without a guess, and short enough to share out.
const BAND: usize = 384;

pub struct Run {
    pub rows: Range<usize>,
    /// The branches to the left of the frame.
    pub left: usize,
    /// The branches in the frame.
    pub count: usize,
    /// Their u, row by row.
    pub roots: Vec<f64>,
}

/// The runs of one factor, of whose roots those that are still unknown are not numbers.
pub struct Plan<'a> {
    factor: &'a Bivariate,
    pub local: Local,
    pub runs: Vec<Run>,
}

/// The rows of each stripe between `borders` that has any, with its number. A row on a border belongs to no stripe.
pub fn stripe_rows(frame: &Frame, borders: &[Place]) -> impl Iterator<Item = (usize, Range<usize>)> {
    let rows = |stripe: usize| {
        let start = stripe.checked_sub(1).map_or(0, |below| borders[below].through);
        (stripe, start..borders.get(stripe).map_or(frame.rows, |top| top.below))
    };
    (0..=borders.len()).map(rows).filter(|(_, rows)| !rows.is_empty())
}

/// The runs of all rows that are not on one of the factor's `borders`, ascending. `None` if it has no branch there.
pub fn plan<'a>(factor: &'a Topology, frame: &Frame, borders: &[Place], context: &Context) -> Result<Option<Plan<'a>>> {
    let stripes: Vec<_> = stripe_rows(frame, borders).filter(|(stripe, _)| factor.branches[*stripe] > 0).collect();
    if stripes.is_empty() {
        return Ok(None);
    }
    let quiet = context.quiet();
    // A vertical line on the edge is there on every row, and so needs no cut.
    let crossings = |edge| {
        let heights =
            distinct_roots(factor.poly.column(edge), &quiet)?.into_iter().map(|root| frame.place(&Real::root(root)));
        Ok(heights.flat_map(|place| [place.below, place.through]).collect::<Vec<_>>())
    };
    let cuts: Result<Vec<_>> =
        frame.x.exact_edges().par_iter().map(|edge| context.task(Stage::Tracing, || crossings(edge))).collect();
    let mut cuts = cuts?.concat();
    cuts.sort_unstable();
    cuts.dedup();
    let mut ranges = Vec::new();
    for (_, rows) in stripes {
        let inner = cuts.iter().copied().filter(|&cut| rows.start < cut && cut < rows.end);
        let ends: Vec<usize> = [rows.start].into_iter().chain(inner).chain([rows.end]).collect();
        ranges.extend(ends.windows(2).map(|pair| pair[0]..pair[1]));
    }
    let start = |rows: &Range<usize>| {
        let (left, inside) =
            context.task(Stage::Tracing, || exact_row(&factor.poly, frame, (rows.start + rows.end) / 2, &quiet))?;
        Ok(Run { rows: rows.clone(), left, count: inside.len(), roots: vec![f64::NAN; inside.len() * rows.len()] })
    };
    let runs: Vec<Run> = ranges.par_iter().map(start).collect::<Result<_>>()?;
    let local =
        if runs.iter().any(|run| run.count > 0) { Local::new(&factor.poly, frame, context)? } else { Local::default() };
    Ok(Some(Plan { factor: &factor.poly, local, runs }))
}

impl Plan<'_> {
    pub fn parts<'a>(&'a mut self, frame: &'a Frame) -> (Tracer<'a>, &'a mut [Run]) {
        (Tracer { frame, factor: self.factor, local: &self.local }, &mut self.runs)
    }

    /// Finds the roots that are still unknown.
    pub fn finish(mut self, frame: &Frame, context: &Context) -> Result<Vec<Run>> {
        let ((tracer, runs), quiet) = (self.parts(frame), context.quiet());
        let mut bands = Vec::new();
        for Run { rows, count, roots, .. } in runs.iter_mut().filter(|run| run.count > 0) {
            let parts = roots.chunks_mut(BAND * *count).zip(rows.clone().step_by(BAND));
            bands.extend(parts.map(|(roots, first)| (first..first + roots.len() / *count, roots)));
        }
        bands.into_par_iter().try_for_each(|(rows, roots)| {
            context.check()?;
            context.task(Stage::Tracing, || tracer.trace(rows, roots, &quiet))
        })?;
        Ok(self.runs)
    }
}
