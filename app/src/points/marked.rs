//! The special points of one curve, and what the layers mark among all curves.

use std::sync::Arc;

use acnode_compute::{Asymptote, Context, Found, Infinity, Landmark, Point, PointKind, Values, View};
use glam::DVec2;
use rayon::prelude::*;
use rug::Rational;

use super::location::{Coordinate, Location};
use crate::camera::{pixel_bits, pixel_of};
use crate::document::{Colouring, Layers};
use crate::error::Result;
use crate::jobs::Same;
use crate::mark::Mark;
use crate::notation::list;
use crate::plot::{Factors, Plot};

/// Of a table and a label.
pub const DIGITS: usize = 6;
/// Curves whose degrees have a larger product are intersected only for the layer.
const EAGER_DEGREES: usize = 400;

#[derive(Clone)]
pub struct MarkedPoint {
    pub location: Same<Location>,
    pub mark: Mark,
    /// Anything else that there is to say of it.
    pub note: String,
    /// For a singular point, its curve and its number among the critical points there.
    pub singular: Option<(Same<Plot>, usize)>,
}

#[derive(Default)]
pub struct PointList {
    pub points: Vec<MarkedPoint>,
    /// Whether some two curves share an arc.
    pub overlap: bool,
    /// Whether the list is of the view only.
    pub is_of_view: bool,
    /// Whether points may be missing even there.
    pub is_partial: bool,
}

/// What the layers ask for beyond each curve's own picture.
#[derive(Default)]
pub struct Extras {
    pub list: PointList,
    /// Each with the place of its curve.
    pub asymptotes: Vec<(usize, Asymptote)>,
}

impl MarkedPoint {
    pub fn new(location: Location, mark: Mark) -> Self {
        Self { location: Same(Arc::new(location)), mark, note: String::new(), singular: None }
    }

    /// The critical point with this number.
    pub fn critical(plot: &Same<Plot>, number: usize) -> Option<Self> {
        let (point, kind) = (plot.0.critical_points().get(number)?, plot.0.set()?.kind(number));
        let mark = match (kind, point.below, point.above) {
            (PointKind::Horizontal, 2, 0) => Mark::Maximum,
            (PointKind::Horizontal, 0, 2) => Mark::Minimum,
            _ => kind.into(),
        };
        let location = Location::Algebraic(Point { x: point.x.clone(), y: point.y.clone() });
        Some(Self { singular: point.singular.then(|| (plot.clone(), number)), ..Self::new(location, mark) })
    }
}

impl PointList {
    fn add(&mut self, points: Vec<Point>, mark: Mark) {
        self.points.extend(points.into_iter().map(|point| MarkedPoint::new(Location::Algebraic(point), mark)));
    }

    fn add_found(&mut self, Found { points, is_complete }: Found, mark: Mark) {
        (self.is_of_view, self.is_partial) = (true, self.is_partial || !is_complete);
        let mut points: Vec<_> = points.into_iter().map(|point| (point.approximate(-60), point)).collect();
        points.sort_by(|a, b| a.0.cmp(&b.0));
        self.points.extend(points.into_iter().map(|(_, point)| MarkedPoint::new(Location::Solved(point), mark)));
    }

    /// Where two plots meet. If one is not algebraic, that is within the view.
    pub(super) fn add_meeting(
        &mut self,
        [first, second]: [&Plot; 2],
        mark: Mark,
        view: &View,
        context: &Context,
    ) -> Result<()> {
        if let Some((first, second)) = first.set().zip(second.set()) {
            let found = first.meet(second, context)?;
            self.overlap |= found.common.is_some() && mark == Mark::Intersection;
            self.add(found.points, mark);
        } else if let Some((first, second)) = first.enclosure(context).zip(second.enclosure(context)) {
            self.add_found(first.meet(second, view, context)?, mark);
        } else {
            self.is_partial = true;
        }
        Ok(())
    }

    /// The critical points or extrema of a plot, its intercepts, and where it meets the `others`.
    pub fn of_plot(plot: &Same<Plot>, others: &[Same<Plot>], view: &View, context: &Context) -> Result<Self> {
        let critical = (0..plot.0.critical_points().len()).filter_map(|number| MarkedPoint::critical(plot, number));
        let mut all = Self { points: critical.collect(), ..Self::default() };
        if let (None, Some(enclosure)) = (plot.0.set(), plot.0.enclosure(context)) {
            all.add_found(enclosure.landmarks(Landmark::Extremum, view, context)?, Mark::Extremum);
            for axis in [1, 0] {
                all.add_found(enclosure.landmarks(Landmark::Intercept(axis), view, context)?, Mark::Intercept(axis));
            }
        } else {
            for (axis, text) in [(1, "y"), (0, "x")] {
                let line = Plot::exact(&text.parse()?, &Values::new(), context)?;
                all.add_meeting([&plot.0, &line], Mark::Intercept(axis), view, context)?;
            }
        }
        let degree = |plot: &Same<Plot>| plot.0.set().map_or(1, |set| set.degree());
        for other in others {
            if degree(plot) * degree(other) > EAGER_DEGREES {
                all.is_partial = true;
            } else {
                all.add_meeting([&plot.0, &other.0], Mark::Intersection, view, context)?;
            }
        }
        Ok(all)
    }

    pub fn coordinates(&self, context: &Context) -> Result<Vec<[Coordinate; 2]>> {
        let of_point = |point: &MarkedPoint| match context.is_cancelled() {
            true => Err(acnode_compute::Error::Cancelled.into()),
            false => Ok(point.location.0.coordinates(DIGITS)),
        };
        self.points.par_iter().map(of_point).collect()
    }

    pub fn locate(&self, view: &View) -> Vec<DVec2> {
        self.points.iter().map(|point| point.location.0.locate(view)).collect()
    }
}

impl Extras {
    /// Each plot comes with whether its inflection points are wanted. If the layers colour by factor, the plots learn theirs.
    pub fn new(plots: &[(&Plot, bool)], layers: Layers, view: &View, context: &Context) -> Result<Self> {
        let mut all = Self::default();
        for (place, &(plot, inflections)) in plots.iter().enumerate() {
            for (earlier, _) in plots[..place].iter().filter(|_| layers.intersections) {
                all.list.add_meeting([earlier, plot], Mark::Intersection, view, context)?;
            }
            let Some(set) = plot.set() else { continue };
            if layers.colouring == Colouring::Factor && plot.factors.get().is_none() {
                let equations = set.factors(context)?.iter().map(|factor| format!("{factor} = 0")).collect();
                let of_branches = set.factors_of_branches(context)?;
                plot.factors.get_or_init(|| Factors { equations, of_branches });
            }
            if let Some((matrix, curve)) = plot.matrix.as_ref().zip(set.as_curve()) {
                all.list.points.extend(matrix.meetings(curve.polynomial(), context)?.into_iter().map(
                    |(point, blocks)| MarkedPoint {
                        note: format!("Jordan blocks: {}", list(&blocks)),
                        ..MarkedPoint::new(Location::Algebraic(point), Mark::Eigenvalues)
                    },
                ));
            }
            if inflections {
                all.list.add(set.inflection_points(context)?, Mark::Inflection);
            }
            if layers.asymptotes && set.dimension() > Some(0) {
                let curve = plot.curve(context)?;
                let lines = if curve.degree() > 1 { Infinity::new(&curve, context)?.asymptotes } else { Vec::new() };
                all.asymptotes.extend(lines.into_iter().map(|line| (place, line)));
            }
        }
        Ok(all)
    }

    /// Each asymptote from one edge of a view to the opposite one, in pixels, with the place of its curve.
    pub fn lines(&self, view: &View) -> Vec<(usize, [DVec2; 2])> {
        let far = view.x().iter().map(|end| i64::from(end.numer().significant_bits())).max().unwrap_or(0);
        let ([width, height], exponent) = (view.pixel_size(), pixel_bits(view) - 40 - far);
        let ends = |Asymptote { slope, intercept }: &Asymptote| -> [[Rational; 2]; 2] {
            let intercept = intercept.approximate(exponent);
            match slope.as_ref().map(|slope| slope.approximate(exponent)) {
                None => view.y().clone().map(|y| [intercept.clone(), y]),
                Some(slope) if slope.clone().abs() * &width > height => {
                    view.y().clone().map(|y| [(y.clone() - &intercept) / &slope, y])
                }
                Some(slope) => view.x().clone().map(|x| [x.clone(), x * &slope + &intercept]),
            }
        };
        let lines =
            self.asymptotes.iter().map(|(place, line)| (*place, ends(line).map(|[x, y]| pixel_of(view, [&x, &y]))));
        lines.filter(|(_, ends)| ends.iter().all(|end| end.abs().max_element() < 1e5)).collect()
    }
}
