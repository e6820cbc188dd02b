//! What lies under the pointer.

use acnode_compute::{Point, View};
use glam::DVec2;

use super::state::Canvas;
use crate::camera::Mapping;
use crate::mark::Mark;
use crate::points::{Coordinate, Location, MarkedPoint};
use crate::rows::PointRow;
use crate::window::row_work::RowWork;

pub struct PointHit {
    pub point: MarkedPoint,
    pub pixel: DVec2,
    /// If they are known already.
    pub coordinates: Option<[Coordinate; 2]>,
}

/// The point of a curve that is nearest to the pointer.
#[derive(Clone, Copy)]
pub struct Foot {
    pub row: usize,
    pub pixel: DVec2,
    /// The axis along which the curve mostly runs there.
    pub axis: usize,
}

/// On the curve of one row, if that may be within reach.
pub fn foot(row: usize, work: &RowWork, view: &View, pointer: DVec2, reach: f64) -> Option<Foot> {
    let (_, traced) = work.shown()?;
    let (mapping, back) = (Mapping::between(&traced.view, view)?, Mapping::between(view, &traced.view)?);
    if traced.geometry.occupancy.within([pointer - reach, pointer + reach].map(|corner| back.apply(corner))) == 0 {
        return None;
    }
    let paths = traced.figure.drawing.paths.iter().chain(&traced.figure.dashed);
    let feet = paths.flat_map(|path| path.points.windows(2)).map(|ends| {
        let [from, to] = [0, 1].map(|end| mapping.apply(ends[end]));
        let pixel =
            from.lerp(to, ((pointer - from).dot(to - from) / from.distance_squared(to).max(1e-12)).clamp(0.0, 1.0));
        Foot { row, pixel, axis: usize::from((to - from).y.abs() > 4.0 * (to - from).x.abs()) }
    });
    feet.min_by_key(|foot| foot.pixel.distance(pointer).to_bits()).filter(|foot| foot.pixel.distance(pointer) <= reach)
}

impl Canvas<'_> {
    fn visible(&self) -> impl Iterator<Item = (usize, &RowWork)> {
        self.computed.work.iter().enumerate().filter(|(place, _)| self.slide.curves[*place].visible)
    }

    pub(super) fn curve_at(&self, view: &View, pointer: DVec2, reach: f64) -> Option<Foot> {
        let feet = self.visible().filter_map(|(row, work)| foot(row, work, view, pointer, reach));
        feet.min_by_key(|foot| foot.pixel.distance(pointer).to_bits())
    }

    /// The row of a point that can be dragged.
    pub(super) fn movable_at(&self, view: &View, pointer: DVec2, reach: f64) -> Option<usize> {
        let distance = |(row, work): (usize, &RowWork)| {
            let (_, traced) = work.shown().filter(|_| work.row.drawn().is_some_and(|formula| formula.0.is_point()))?;
            let distance = Mapping::between(&traced.view, view)?
                .apply(traced.figure.drawing.dots.first()?.centre)
                .distance(pointer);
            (distance <= reach && PointRow::at(row, &self.computed.rows).is_some()).then_some((distance.to_bits(), row))
        };
        self.visible().filter_map(distance).min().map(|(_, row)| row)
    }

    /// The nearest marked point within reach. With `hidden`, critical points count even when their layer is off.
    pub(super) fn point_at(&self, view: &View, pointer: DVec2, reach: f64, hidden: bool) -> Option<PointHit> {
        let (layers, is_near) = (self.slide.layers, |pixel: &DVec2| pixel.distance(pointer) <= reach);
        let of_row = self.computed.of_row.located(view).into_iter().filter(|_| self.computed.shows_points);
        let listed = of_row.chain(self.computed.of_layers.located(view)).filter(|(_, _, pixel)| is_near(pixel));
        let mut found: Vec<_> = listed
            .map(|(point, own, pixel)| PointHit { point: point.clone(), pixel, coordinates: Some(own.clone()) })
            .collect();
        for (plot, traced) in self.visible().filter_map(|(_, work)| work.shown()) {
            let Some(mapping) = Mapping::between(&traced.view, view) else { continue };
            for (number, pixel) in
                mapping.all(&traced.critical_points).into_iter().enumerate().filter(|(_, pixel)| is_near(pixel))
            {
                let is_shown = |point: &MarkedPoint| {
                    hidden || layers.critical_points || matches!(point.mark, Mark::Isolated | Mark::Missing)
                };
                found.extend(MarkedPoint::critical(plot, number).filter(is_shown).map(|point| PointHit {
                    point,
                    pixel,
                    coordinates: None,
                }));
            }
            let stripes =
                plot.0.stripes().iter().zip(traced.starting_points.iter().flatten()).filter(|_| layers.starting_points);
            for (start, &pixel) in stripes.flat_map(|(stripe, pixels)| stripe.starting_points.iter().zip(pixels)) {
                let (pixel, location) =
                    (mapping.apply(pixel), || Location::Algebraic(Point { x: start.x.clone(), y: start.y.clone() }));
                found.extend(is_near(&pixel).then(|| PointHit {
                    point: MarkedPoint::new(location(), Mark::Start),
                    pixel,
                    coordinates: None,
                }));
            }
        }
        found.into_iter().min_by_key(|hit| (hit.pixel.distance(pointer) * 2.0) as u32)
    }

    pub(super) fn stripe_at(&self, view: &View, pointer: DVec2) -> Option<usize> {
        let (_, traced) = self.computed.active_work()?.shown()?;
        let y = Mapping::between(view, &traced.view)?.apply(pointer).y;
        Some(traced.figure.drawing.borders.partition_point(|&border| border > y))
    }
}
