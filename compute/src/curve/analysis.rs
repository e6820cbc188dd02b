//! The analysis of a curve, from its equation to the result that users see.

use std::sync::Arc;

use super::arrangement::Arrangement;
use super::connect::End;
use super::coordinates::Coordinates;
use super::starts::Starts;
use crate::algebraic::Real;
use crate::poly::Polynomial;
use crate::{Context, Result, Stage};

/// A real point with g = g_x = 0, or where g meets a horizontal line of the curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CriticalPoint {
    /// The horizontal coordinate.
    pub x: Real,
    /// The height.
    pub y: Real,
    /// Whether the curve is singular here. Otherwise it just has a horizontal tangent.
    pub singular: bool,
    /// The half-branches of g that end here from below.
    pub below: usize,
    /// The half-branches of g that end here from above.
    pub above: usize,
    /// Whether the point is on a horizontal line of the curve.
    pub on_line: bool,
    /// The number of the stripe on whose upper border it lies.
    pub border: usize,
    /// Its place among all points of g at this height, from the left.
    pub place: usize,
    /// The number of its connected component.
    pub component: usize,
}

impl CriticalPoint {
    /// Whether this is an acnode: no other point of the curve is near it.
    pub fn is_isolated(&self) -> bool {
        self.below + self.above == 0 && !self.on_line
    }
}

/// A point of one branch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StartingPoint {
    /// The horizontal coordinate.
    pub x: Real,
    /// The height, which is rational and the same for the whole stripe.
    pub y: Real,
    /// The lower and the upper end of the branch.
    pub ends: [End; 2],
    /// The number of its connected component.
    pub component: usize,
}

/// An open horizontal band in which the curve is a fixed number of graphs x(y) that never meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stripe {
    /// The lower border, or `None` for minus infinity.
    pub from: Option<Real>,
    /// The upper border, or `None` for infinity.
    pub to: Option<Real>,
    /// One for each branch, from the left.
    pub starting_points: Vec<StartingPoint>,
    /// If the upper border is a horizontal line of the curve, the number of its component.
    pub line_on_top: Option<usize>,
    starts: Arc<Starts>,
}

impl Stripe {
    /// Finds the starting points of some stripes in parallel, and so that it can be cancelled. Otherwise those of a
    /// stripe are found when the first of them is used.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn find_starting_points(stripes: &[Self], context: &Context) -> Result<()> {
        let runs: Vec<&[Self]> = stripes.chunks(1 + stripes.len() / 256).collect();
        let find =
            |run: &&[Self], context: &Context| run.iter().try_for_each(|stripe| stripe.starts.find(context).map(drop));
        context.map(Stage::Stripes, &runs, find).map(drop)
    }
}

/// The proved shape of a real curve. It is the same on every back end, and does not depend on a view.
///
/// The square-free part of the equation is written c(y) g(x, y), where g has no factor in y alone.
#[derive(Debug)]
pub struct Analysis {
    polynomial: Polynomial,
    horizontal_lines: Vec<Real>,
    critical_points: Vec<CriticalPoint>,
    stripes: Vec<Stripe>,
    pub(crate) arrangement: Arrangement,
    /// What is known of the minimal polynomials of the critical points.
    pub(super) coordinates: Coordinates,
}

fn critical_points(Arrangement { swept, connections, .. }: &Arrangement) -> Vec<CriticalPoint> {
    let mut points = Vec::new();
    for (border, level) in swept.levels.iter().enumerate() {
        for vertex in &level.vertices {
            points.push(CriticalPoint {
                x: vertex.x.clone(),
                y: level.height.clone(),
                singular: vertex.singular,
                below: vertex.shape[0],
                above: vertex.shape[1],
                on_line: !swept.lines[border].is_empty(),
                border,
                place: vertex.place,
                component: connections.component_of_point(points.len()),
            });
        }
    }
    points
}

fn stripes(Arrangement { swept, connections, topologies, .. }: &Arrangement) -> Vec<Stripe> {
    let factors: Arc<[_]> = topologies[..].into();
    let stripe = |place: usize| {
        let y = Real::from(swept.heights[place].clone());
        let starts = Arc::new(Starts::new(factors.clone(), swept.heights[place].clone(), swept.owners[place].clone()));
        let point = |(branch, &ends)| StartingPoint {
            x: Real::member(starts.clone(), branch),
            y: y.clone(),
            ends,
            component: connections.component_of_branch(place, branch),
        };
        let is_line = swept.lines.get(place).is_some_and(|lines| !lines.is_empty());
        Stripe {
            from: place.checked_sub(1).map(|below| swept.levels[below].height.clone()),
            to: swept.levels.get(place).map(|level| level.height.clone()),
            line_on_top: is_line.then(|| connections.component_of_line(place)),
            starting_points: connections.ends[place].iter().enumerate().map(point).collect(),
            starts,
        }
    };
    (0..swept.heights.len()).map(stripe).collect()
}

impl Analysis {
    /// Analyses the curve `polynomial` = 0. The zero polynomial is an error.
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        Self::after(None, polynomial, context)
    }

    /// The same, where the factors that an `earlier` curve has too keep their work.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn after(earlier: Option<&Self>, polynomial: &Polynomial, context: &Context) -> Result<Self> {
        Ok(Self::of(polynomial, Arrangement::new(polynomial, earlier.map(Self::arrangement), context)?))
    }

    pub(super) fn of(polynomial: &Polynomial, arrangement: Arrangement) -> Self {
        let stripes = stripes(&arrangement);
        let lines = stripes.iter().filter(|stripe| stripe.line_on_top.is_some());
        Self {
            polynomial: polynomial.clone(),
            horizontal_lines: lines.filter_map(|stripe| stripe.to.clone()).collect(),
            critical_points: critical_points(&arrangement),
            stripes,
            arrangement,
            coordinates: Coordinates::default(),
        }
    }

    /// The cells into which the factors cut the plane.
    pub(crate) fn arrangement(&self) -> &Arrangement {
        &self.arrangement
    }

    /// The polynomial that was analysed.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The real roots of c, ascending.
    pub fn horizontal_lines(&self) -> &[Real] {
        &self.horizontal_lines
    }

    /// The critical points, by y and then x.
    pub fn critical_points(&self) -> &[CriticalPoint] {
        &self.critical_points
    }

    /// From the bottom up, cut at critical points, horizontal lines, and the asymptotes that a real branch follows.
    pub fn stripes(&self) -> &[Stripe] {
        &self.stripes
    }

    /// The number of connected components. It is zero when the curve has no real point.
    pub fn components(&self) -> usize {
        self.arrangement.connections.components
    }
}
