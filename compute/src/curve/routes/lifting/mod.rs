//! The plain route, which suits every curve: the real roots of res_x(f, f_x) are lifted to the points of the curve on them.

mod draft;
mod shared;

use std::sync::Arc;

use rug::Rational;

use self::draft::{Candidate, Draft};
pub use self::shared::Levels;
use crate::algebraic::{Oracle, Real};
use crate::curve::level::Stripes;
use crate::curve::stripe::sample_height;
use crate::curve::topology::{Route, Row, Topology};
use crate::poly::Bivariate;
use crate::poly::resultant::resultant;
use crate::roots::{distinct_roots, real_roots};
use crate::{Context, Result, Stage};

/// For a square-free polynomial without a factor in y alone.
pub fn lifted(poly: Arc<Bivariate>, context: &Context) -> Result<Topology> {
    lifted_above(poly, None, context)
}

/// With a `floor`, the lowest stripe reaches only a little below that height, and what lies further down is left out.
pub fn lifted_above(poly: Arc<Bivariate>, floor: Option<&Rational>, context: &Context) -> Result<Topology> {
    let mut roots = match poly.y_degree() {
        0 => Vec::new(),
        _ => real_roots(resultant(&poly, &poly.x_derivative(), context)?, context)?,
    };
    // The last root below the floor is not lifted, and only bounds the lowest stripe.
    let below = floor.map_or(0, |floor| roots.partition_point(|(root, _)| root.compare_rational(floor).is_lt()));
    let first = below.min(1);
    roots.drain(..below - first);
    let candidates: Vec<Candidate> = roots.into_iter().map(|(height, order)| Candidate { height, order }).collect();
    let mut oracle = Oracle::new(poly.clone(), poly.y_derivative());
    let mut drafts = shared::lift(&poly, &candidates, first, &mut oracle, context)?;
    drafts.retain(Draft::matters);

    let bound = candidates[..first].iter().map(|candidate| &candidate.height);
    let heights: Vec<Real> =
        bound.chain(drafts.iter().map(|draft| &draft.fibre.height)).cloned().map(Real::root).collect();
    let places: Vec<usize> = (first..=heights.len()).collect();
    let rows = context.map(Stage::Stripes, &places, |&place, context| {
        let height = sample_height(&heights, place);
        let points = distinct_roots(poly.row(&height), context)?.into_iter().map(Real::root).collect();
        Ok(Row { height, points })
    })?;
    let branches: Vec<usize> = rows.iter().map(|row| row.points.len()).collect();
    drafts.iter_mut().zip(branches.windows(2)).for_each(|(draft, counts)| draft.complete([counts[0], counts[1]]));
    let levels = oracle.map(&drafts, context, Draft::finish)?;
    Ok(Topology::new(poly, Stripes { levels, branches }, Route::Lifted { answers: oracle.answers(), rows }))
}
