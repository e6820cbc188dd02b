//! An exact point of a set's border near a pixel.

use glam::DVec2;
use rug::Rational;

use super::View;
use crate::algebraic::Real;
use crate::curve::{Cell, Point};
use crate::roots::distinct_roots;
use crate::sets::Set;
use crate::{Context, Result};

impl Set {
    /// The points of the border's branches at a height, unless that is a level.
    fn row(&self, y: &Rational, context: &Context) -> Result<Vec<Point>> {
        let (swept, topologies) = (&self.analysis.arrangement.swept, &self.analysis.arrangement.topologies);
        let stripe = swept.levels.partition_point(|level| level.height.compare(y).is_lt());
        if swept.levels.get(stripe).is_some_and(|level| level.height.compare(y).is_eq()) {
            return Ok(Vec::new());
        }
        let rows = topologies.iter().map(|topology| topology.row(y, context)).collect::<Result<Vec<_>>>()?;
        let is_border = |branch| {
            self.cutout
                .as_ref()
                .is_none_or(|cutout| cutout.selection.border_part(Cell::Arc { stripe, branch }).is_some())
        };
        let owners = swept.owners[stripe].iter().enumerate().filter(|(branch, _)| is_border(*branch));
        Ok(owners.map(|(_, owner)| Point { x: rows[owner.factor][owner.place].clone(), y: y.clone().into() }).collect())
    }

    /// The nearest point at which the border crosses the row through `pixel`, or about the column, if there is one.
    pub fn point_near(&self, view: &View, pixel: DVec2, context: &Context) -> Result<Option<Point>> {
        let ([width, height], [across, down]) =
            (view.pixel_size(), pixel.to_array().map(|at| Rational::from_f32(at as f32).unwrap_or_default()));
        let fineness = super::view::bits(&height) - 64;
        let (x, y) = (width * across + &view.x()[0], &view.y()[1] - height * down);
        let distance = |point: &Point| view.locate(&point.x, &point.y).distance(pixel).to_bits();
        let mut column = Vec::new();
        for topology in &self.analysis.arrangement.topologies {
            let restricted = topology.poly.column(&x);
            let roots = if restricted.is_empty() { Vec::new() } else { distinct_roots(restricted, context)? };
            column.extend(roots.into_iter().map(|root| Point { x: x.clone().into(), y: Real::root(root) }));
        }
        column.sort_by_cached_key(distance);
        let mut points = self.row(&y, context)?;
        match self.cutout {
            None => points.append(&mut column),
            // Whether a point is on the border is known by its branch, which a rational height tells.
            Some(_) => column
                .iter()
                .take(2)
                .try_for_each(|near| self.row(&near.y.approximate(fineness), context).map(|row| points.extend(row)))?,
        }
        for segment in self.segments() {
            let [left, right] = segment.ends.map(|end| end.map(|point| self.critical_points()[point].x.compare(&x)));
            let is_above_x = left.is_none_or(|order| order.is_lt()) && right.is_none_or(|order| order.is_gt());
            points.extend(
                self.stripes()[segment.border]
                    .to
                    .clone()
                    .filter(|_| is_above_x)
                    .map(|y| Point { x: x.clone().into(), y }),
            );
        }
        Ok(points.into_iter().min_by_key(distance))
    }
}
