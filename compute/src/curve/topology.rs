//! The shape of one factor on its own, whichever route found it, and its points at any height.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::boxes;
use super::level::{Level, Stripes};
use super::separated::Separated;
use crate::algebraic::{Answers, Fibre, Oracle, Real, Unfolding, Wanted, partition_point};
use crate::poly::Bivariate;
use crate::roots::distinct_roots;
use crate::{Context, Result};

/// The points of a curve at a rational height, from the left.
#[derive(Debug)]
pub struct Row {
    pub height: Rational,
    pub points: Vec<Real>,
}

/// What a route leaves behind that makes later questions cheaper.
#[derive(Debug)]
pub enum Route {
    /// With a row in each stripe.
    Lifted {
        answers: Answers,
        rows: Vec<Row>,
    },
    Separated(Separated),
    /// The curve is smooth, and its points are cheaper to find from their x.
    Sideways,
    Deflated {
        inner: Arc<Topology>,
        unfolding: Unfolding,
    },
    /// The curve is symmetric about a horizontal line. `half` is in the folded height v, and is right only for v >= 0.
    Mirrored {
        half: Arc<Topology>,
        unfolding: Unfolding,
    },
}

/// Where a height lies among the levels.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The stripe that it is in, or whose top it is.
    pub stripe: usize,
    pub on_border: bool,
}

/// A height at which a branch can turn in x.
#[derive(Debug)]
pub struct Turn {
    pub height: Real,
    pub position: Position,
    /// The x of the point that turns, where the route knows it.
    pub(super) x: Option<Real>,
    /// That point, or else all at this height that are not critical, each with its branch in the stripe. Lifted on demand.
    pub(super) points: OnceLock<Vec<(usize, Real)>>,
}

#[derive(Debug)]
pub struct Topology {
    /// Square-free, and without a factor in y alone.
    pub poly: Arc<Bivariate>,
    pub levels: Vec<Level>,
    /// Their number in each stripe.
    pub branches: Vec<usize>,
    pub route: Route,
    pub(super) turns: OnceLock<Vec<Turn>>,
}

impl Topology {
    pub fn new(poly: Arc<Bivariate>, Stripes { levels, branches }: Stripes, route: Route) -> Self {
        Self { poly, levels, branches, route, turns: OnceLock::new() }
    }

    pub fn position(&self, height: &Real, context: &Context) -> Result<Position> {
        let mut on_border = false;
        let stripe = partition_point(&self.levels, |level| {
            let order = level.height.compare_with(height, context)?;
            on_border |= order.is_eq();
            Ok(order.is_lt())
        })?;
        Ok(Position { stripe, on_border })
    }

    /// The number of points at a position.
    pub fn count(&self, Position { stripe, on_border }: Position) -> usize {
        if on_border { self.levels[stripe].count } else { self.branches[stripe] }
    }

    /// Whether there is a critical point at a position.
    pub fn is_critical(&self, Position { stripe, on_border }: Position) -> bool {
        on_border && !self.levels[stripe].vertices.is_empty()
    }

    /// The x of the points at a rational height, ascending.
    pub fn row(&self, y: &Rational, context: &Context) -> Result<Vec<Real>> {
        match &self.route {
            Route::Lifted { rows, .. } if let Ok(place) = rows.binary_search_by(|row| row.height.cmp(y)) => {
                Ok(rows[place].points.clone())
            }
            Route::Deflated { inner, unfolding } => Ok(unfolding.unfold_all(&inner.row(y, context)?)),
            Route::Mirrored { half, unfolding } => half.row(&unfolding.fold_rational(y), context),
            _ => Ok(distinct_roots(self.poly.row(y), context)?.into_iter().map(Real::root).collect()),
        }
    }

    /// The same at each of any heights.
    pub fn points_at(&self, heights: &[&Real], context: &Context) -> Result<Vec<Vec<Real>>> {
        let answers = match &self.route {
            Route::Lifted { answers, .. } => answers.clone(),
            Route::Separated(_) | Route::Sideways => Answers::new(),
            Route::Mirrored { half, unfolding } => {
                let folded =
                    heights.iter().map(|height| unfolding.fold(height, context)).collect::<Result<Vec<_>>>()?;
                return half.points_at(&folded.iter().collect::<Vec<_>>(), context);
            }
            Route::Deflated { inner, unfolding } => {
                return Ok(inner.points_at(heights, context)?.iter().map(|all| unfolding.unfold_all(all)).collect());
            }
        };
        let mut oracle = Oracle::new(self.poly.clone(), Bivariate::default()).knowing(answers);
        oracle.map(heights, context, |&height, oracle, context, effort| {
            let position = self.position(height, context)?;
            if self.count(position) == 0 {
                return Ok(Vec::new());
            }
            let height = if position.on_border { &self.levels[position.stripe].height } else { height };
            if let Route::Separated(separated) = &self.route
                && let Some(points) = separated.points_at(height, context)?
            {
                return Ok(points);
            }
            let fibre = Fibre::new(
                oracle,
                &height.to_root(context)?,
                self.is_critical(position),
                Wanted::All,
                context,
                effort,
            )?;
            Ok(fibre.points.into_iter().map(|point| point.x).collect())
        })
    }

    /// The place of a point of the curve among all at its height, which is at `position`.
    pub fn place_of(&self, x: &Real, y: &Real, position: Position, context: &Context) -> Result<usize> {
        if self.count(position) == 1 {
            return Ok(0);
        }
        if position.on_border {
            return x.place_among(&self.points_at(&[y], context)?[0], context);
        }
        let wall = boxes::wall_left_of(&self.poly, [x, y], 1, context)?;
        let neighbours =
            [position.stripe.checked_sub(1), Some(position.stripe)].map(|place| Some(&self.levels.get(place?)?.height));
        let [near, _] = boxes::bottom_and_top(&self.poly, y, std::slice::from_ref(&wall), neighbours, context)?;
        Ok(self.row(&near, context)?.partition_point(|other| other.compare(&wall).is_lt()))
    }
}
