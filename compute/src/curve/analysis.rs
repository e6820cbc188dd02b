//! The analysis of a curve, from its equation to the result that users see.

use std::sync::OnceLock;

use super::connect::Connections;
use super::factors::Factors;
use super::level::Level;
use super::stripe::sample_height;
use super::turns::Turn;
use crate::algebraic::Real;
use crate::poly::Polynomial;
use crate::roots::Root;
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

/// What becomes of a branch at the bottom or top of its stripe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It ends at the critical point of this number.
    Point(usize),
    /// It goes on as the branch of this number in the next stripe.
    Branch(usize),
    /// It runs off to the left along a horizontal asymptote.
    Left,
    /// It runs off to the right along a horizontal asymptote.
    Right,
    /// The stripe has no border on this side.
    Unbounded,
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
    pub(crate) height: rug::Rational,
}

/// What tracing needs of the border between two stripes.
#[derive(Debug)]
pub(crate) struct Border {
    pub height: Root,
    /// The component of the horizontal line here, if there is one.
    pub line: Option<usize>,
    pub points: std::ops::Range<usize>,
    /// For each point of g at this height, the branch below that passes through, unless the point is critical.
    pub passing: Vec<Option<usize>>,
    pub turn: Turn,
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
    components: usize,
    pub(crate) factors: Factors,
    pub(crate) borders: Vec<Border>,
    /// Heights at which a branch turns in x, found when the curve is first drawn.
    pub(crate) turns: OnceLock<Vec<Turn>>,
}

impl Analysis {
    /// Analyses the curve `polynomial` = 0. The zero polynomial is an error.
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        let factors = Factors::new(polynomial, context)?;
        let candidates = factors.candidates(context)?;
        let mut oracle = factors.oracle();
        let mut levels = super::levels::lift(&factors, &candidates, &mut oracle, context)?;
        levels.retain(Level::matters);

        let heights: Vec<Real> = levels.iter().map(|level| Real::root(level.fibre.height.clone())).collect();
        let places: Vec<usize> = (0..=levels.len()).collect();
        let rows = context.map(Stage::Stripes, &places, |&place, context| {
            let height = sample_height(&heights, place);
            Ok((factors.roots_at(&height, context)?, height))
        })?;
        let branches: Vec<usize> = rows.iter().map(|row| row.0.len()).collect();
        levels.iter_mut().zip(branches.windows(2)).for_each(|(level, counts)| level.complete([counts[0], counts[1]]));
        let singular = oracle.map(&levels, context, Level::singular)?;
        let connections = Connections::new(&levels, &branches);

        let (mut critical_points, mut borders) = (Vec::new(), Vec::new());
        for (place, level) in levels.iter().enumerate() {
            let first = critical_points.len();
            for (vertex, &singular) in level.vertices.iter().zip(&singular[place]) {
                let [below, above] = vertex.shape.unwrap_or_default();
                let (x, y, component) = (
                    vertex.point.x.clone(),
                    heights[place].clone(),
                    connections.component_of_point(critical_points.len()),
                );
                critical_points.push(CriticalPoint {
                    x,
                    y,
                    singular,
                    below,
                    above,
                    on_line: level.is_line,
                    border: place,
                    place: vertex.point.index,
                    component,
                });
            }
            borders.push(Border {
                height: level.fibre.height.clone(),
                line: level.is_line.then(|| connections.component_of_line(place)),
                points: first..critical_points.len(),
                passing: connections.passing[place].clone(),
                turn: Turn::at_border(level.fibre.height.clone(), place),
            });
        }
        let stripe = |(place, (roots, height)): (usize, (Vec<Root>, rug::Rational))| {
            let y = Real::from(height.clone());
            let point = |(branch, x)| StartingPoint {
                x: Real::root(x),
                y: y.clone(),
                ends: connections.ends[place][branch],
                component: connections.component_of_branch(place, branch),
            };
            let (from, to) = (place.checked_sub(1).map(|below| heights[below].clone()), heights.get(place).cloned());
            Stripe {
                from,
                to,
                line_on_top: borders.get(place).and_then(|border| border.line),
                starting_points: roots.into_iter().enumerate().map(point).collect(),
                height,
            }
        };
        Ok(Self {
            polynomial: polynomial.clone(),
            horizontal_lines: heights
                .iter()
                .zip(&levels)
                .filter(|(_, level)| level.is_line)
                .map(|(y, _)| y.clone())
                .collect(),
            critical_points,
            stripes: rows.into_iter().enumerate().map(stripe).collect(),
            components: connections.components,
            factors,
            borders,
            turns: OnceLock::new(),
        })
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
        self.components
    }
}
