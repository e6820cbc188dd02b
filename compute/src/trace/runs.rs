//! Runs: ranges of rows on which the same branches are in the frame.

use std::ops::Range;

use rayon::prelude::*;

use super::frame::{Frame, Place};
use super::local::Local;
use super::rows::{Tracer, exact_row};
use crate::algebraic::Real;
use crate::curve::Analysis;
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

/// Rows on which one factor has a fixed number of roots in the frame. Unknown roots are not numbers.
pub struct Band<'a> {
    pub rows: Range<usize>,
    pub roots: &'a mut [f64],
}

/// The runs of all rows that are not on a border, ascending.
pub fn trace(analysis: &Analysis, frame: &Frame, borders: &[Place], context: &Context) -> Result<Vec<Run>> {
    let quiet = context.quiet();
    let mut cuts: Vec<usize> =
        borders.iter().flat_map(|place| [place.below, place.through]).chain([0, frame.rows]).collect();
    let factors = &analysis.factors.curved;
    let walls: Vec<_> = factors.iter().flat_map(|factor| frame.x.exact_edges().map(|edge| (factor, edge))).collect();
    // A vertical line on the edge is there on every row, and so needs no cut.
    let crossings = context.map(Stage::Tracing, &walls, |(factor, edge), context| {
        let heights =
            distinct_roots(factor.column(edge), context)?.into_iter().map(|root| frame.place(&Real::root(root)));
        Ok(heights.flat_map(|place| [place.below, place.through]).collect::<Vec<_>>())
    })?;
    cuts.extend(crossings.into_iter().flatten());
    cuts.sort_unstable();
    cuts.dedup();
    let has_branches = |rows: &Range<usize>| {
        let stripe = borders.partition_point(|place| place.through <= rows.start);
        borders.get(stripe).is_none_or(|top| top.below > rows.start)
            && !analysis.stripes()[stripe].starting_points.is_empty()
    };
    let ranges: Vec<Range<usize>> = cuts.windows(2).map(|pair| pair[0]..pair[1]).filter(has_branches).collect();

    let of_factor = |factor| trace_factor(factor, frame, &ranges, context, &quiet);
    let mut parts = factors.par_iter().map(of_factor).collect::<Result<Vec<_>>>()?.into_iter();
    let mut runs = parts.next().unwrap_or_default();
    for others in parts {
        runs.par_iter_mut().zip(others).for_each(|(run, other)| run.merge(other));
    }
    Ok(runs)
}

fn trace_factor(
    factor: &Bivariate,
    frame: &Frame,
    ranges: &[Range<usize>],
    context: &Context,
    quiet: &Context,
) -> Result<Vec<Run>> {
    let start = |rows: &Range<usize>| {
        let (left, inside) =
            context.task(Stage::Tracing, || exact_row(factor, frame, (rows.start + rows.end) / 2, quiet))?;
        Ok(Run { rows: rows.clone(), left, count: inside.len(), roots: vec![f64::NAN; inside.len() * rows.len()] })
    };
    let mut runs: Vec<Run> = ranges.par_iter().map(start).collect::<Result<_>>()?;
    let mut bands = Vec::new();
    for run in runs.iter_mut().filter(|run| run.count > 0) {
        let parts = run.roots.chunks_mut(BAND * run.count).zip(run.rows.clone().step_by(BAND));
        bands.extend(parts.map(|(roots, first)| Band { rows: first..first + roots.len() / run.count, roots }));
    }
    if !bands.is_empty() {
        let tracer = Tracer { frame, factor, local: &Local::new(factor, frame, context)? };
        #[cfg(feature = "gpu")]
        super::gpu::trace(&tracer, &mut bands, quiet)?;
        bands.into_par_iter().try_for_each(|band| {
            context.check()?;
            context.task(Stage::Tracing, || tracer.trace(band.rows, band.roots, quiet))
        })?;
    }
    Ok(runs)
}

impl Run {
    /// Sorting approximations moves none of them further from the root of its rank than the largest error.
    fn merge(&mut self, other: Self) {
        self.left += other.left;
        if self.count == 0 {
            (self.count, self.roots) = (other.count, other.roots);
        } else if other.count > 0 {
            let mut roots = Vec::with_capacity(self.roots.len() + other.roots.len());
            for (first, second) in self.roots.chunks(self.count).zip(other.roots.chunks(other.count)) {
                let start = roots.len();
                roots.extend(first.iter().chain(second));
                roots[start..].sort_unstable_by(f64::total_cmp);
            }
            (self.count, self.roots) = (self.count + other.count, roots);
        }
    }
}
