//! A smooth curve whose degree in y is far below that in x, from its projection onto the x-axis.
//!
//! Eliminating y finds the same critical points from a far smaller resultant. Each has its x as a root, and its height as a
//! point on that vertical line. Where f_xx and f_y are not zero their signs give the shape, and a rational row nearby gives
//! the point's place. Anything else is left to the plain route.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::algebraic::{Real, balls};
use crate::curve::boxes;
use crate::curve::intersect::Point;
use crate::curve::level::{Level, Stripes, Vertex};
use crate::curve::projection::common_points;
use crate::curve::stripe::sample_height;
use crate::curve::topology::{Route, Topology};
use crate::poly::Bivariate;
use crate::roots::distinct_roots;
use crate::{Context, Result, Stage};

/// Whether this route is likely to be the faster one. Halving the degree saves seven eighths of the images.
pub fn suits(poly: &Bivariate) -> bool {
    poly.x_degree() >= 12 && 2 * poly.y_degree() <= poly.x_degree()
}

/// The sign of a polynomial at a point, unless it is zero or all but zero.
fn sign_at(poly: &Bivariate, point: &Point) -> Option<Ordering> {
    let attempt = |bits: u32| {
        balls::value(&poly.approximate_row(&point.y.ball(bits).with_precision(bits + 64)), &point.x.ball(bits)).sign()
    };
    [128, 512].into_iter().find_map(attempt).filter(|sign| sign.is_ne())
}

/// A critical point, and the side of its level on which its two branches lie.
struct Extremum {
    x: Real,
    side: usize,
}

/// The level of some extrema, and the number of branches below it.
fn level(
    poly: &Bivariate,
    height: &Real,
    extrema: &[Extremum],
    neighbours: [Option<&Real>; 2],
    context: &Context,
) -> Result<(Level, usize)> {
    let walls = extrema.iter().map(|extremum| boxes::wall_left_of(poly, [&extremum.x, height], 2, context));
    let walls = walls.collect::<Result<Vec<_>>>()?;
    let [below, _] = boxes::bottom_and_top(poly, height, &walls, neighbours, context)?;
    let row = distinct_roots(poly.row(&below), context)?;
    // Each point that is not critical has one branch below, and an extremum has two or none.
    let (mut vertices, mut ended) = (Vec::new(), 0);
    for (Extremum { x, side }, wall) in extrema.iter().zip(&walls) {
        let place = row.partition_point(|root| root.compare_rational(wall).is_lt()) - ended + vertices.len();
        vertices.push(Vertex { x: x.clone(), place, shape: [[2, 0], [0, 2]][*side], singular: false });
        ended += 2 - 2 * side;
    }
    let count = row.len() - ended + vertices.len();
    Ok((Level { height: height.clone(), count, vertices, escapes: [[0; 2]; 2] }, row.len()))
}

/// `None` if the curve has an asymptote to look into, or a critical point that is no plain extremum.
pub fn sideways(poly: &Arc<Bivariate>, context: &Context) -> Result<Option<Topology>> {
    if !distinct_roots(poly.leading().clone(), context)?.is_empty() {
        return Ok(None);
    }
    let slope = poly.x_derivative();
    let points = common_points(poly, &slope, context)?;
    let (bend, rise) = (slope.x_derivative(), poly.y_derivative());
    let side = |point: &Point, _: &Context| {
        Ok(sign_at(&bend, point).zip(sign_at(&rise, point)).map(|(bend, rise)| usize::from(bend != rise)))
    };
    let Some(sides) = context.map(Stage::Lifting, &points, side)?.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let lists = points.into_iter().zip(sides).map(|(Point { x, y }, side)| vec![(y, Extremum { x, side })]);
    let (heights, extrema): (Vec<Real>, Vec<Vec<Extremum>>) =
        Real::merge(lists.collect(), context)?.into_iter().unzip();

    let places: Vec<usize> = (0..heights.len()).collect();
    let found = context.map(Stage::Lifting, &places, |&place, context| {
        let neighbours = [place.checked_sub(1), Some(place + 1)].map(|other| heights.get(other?));
        level(poly, &heights[place], &extrema[place], neighbours, context)
    })?;
    let (levels, mut branches): (Vec<Level>, Vec<usize>) = found.into_iter().unzip();
    branches.push(distinct_roots(poly.row(&sample_height(&heights, heights.len())), context)?.len());
    Ok(Some(Topology::new(poly.clone(), Stripes { levels, branches }, Route::Sideways)))
}
