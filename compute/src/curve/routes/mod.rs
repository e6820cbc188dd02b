//! The choice of a route to the shape of one factor. It goes by the structure of the polynomial alone, and every route gives
//! the same levels.

mod deflation;
mod lifting;
mod mirror;
mod sideways;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rug::Rational;

use super::separated::{Separated, separate};
use super::topology::{Route, Topology};
use crate::algebraic::Unfolding;
use crate::poly::Bivariate;
use crate::{Context, Result};

pub use self::lifting::{Levels, lifted};

/// Below this degree lifting takes some hundred microseconds, and no other route repays its own start.
const STRUCTURED_DEGREE: usize = 6;

/// The parts in which a square-free factor is best analysed: its small factors over the rationals, and the rest.
pub fn parts(poly: Bivariate, context: &Context) -> Result<Vec<Bivariate>> {
    let is_cheap_whole = poly.degree() < STRUCTURED_DEGREE || poly.y_degree() == 0 || separate(&poly).is_some();
    if is_cheap_whole { Ok(vec![poly]) } else { poly.split_off_small_factors(context) }
}

/// For a square-free polynomial that is in x alone, or has no factor in one variable alone.
pub fn topology(poly: Arc<Bivariate>, context: &Context) -> Result<Topology> {
    if poly.degree() < STRUCTURED_DEGREE || poly.y_degree() == 0 {
        return lifted(poly, context);
    }
    if let Some(topology) = separated(&poly, context)? {
        return Ok(topology);
    }
    if let Some((unfolding, inner)) = Unfolding::of(&poly) {
        return deflation::unfolded(poly, topology(Arc::new(inner), context)?, unfolding, context);
    }
    if let Some((unfolding, folded)) = Unfolding::of(&poly.transposed()).filter(|(unfolding, _)| unfolding.is_mirror())
    {
        let half = by_projection(Arc::new(folded.transposed()), Some(Rational::ZERO), context)?;
        return Ok(mirror::mirrored(poly, half, unfolding));
    }
    by_projection(poly, None, context)
}

/// By the cheaper of the two projections. What lies below a `floor` may be left out.
fn by_projection(poly: Arc<Bivariate>, floor: Option<&Rational>, context: &Context) -> Result<Topology> {
    let found = if sideways::suits(&poly) { sideways::sideways(&poly, context)? } else { None };
    found.map_or_else(|| lifting::lifted_above(poly, floor, context), Ok)
}

fn separated(poly: &Arc<Bivariate>, context: &Context) -> Result<Option<Topology>> {
    let Some(functions) = separate(poly) else { return Ok(None) };
    let (separated, stripes) = Separated::new(poly, functions, context)?;
    Ok(Some(Topology::new(poly.clone(), stripes, Route::Separated(separated))))
}
