//! The point of a curve at a round coordinate near a pixel, for tracing it with the pointer.

use acnode_compute::{Context, Values, View};
use glam::DVec2;
use rug::Rational;

use super::location::Coordinate;
use super::marked::{DIGITS, MarkedPoint, PointList};
use crate::camera::{pixel_bits, pixel_of, point_at};
use crate::error::Result;
use crate::mark::Mark;
use crate::numbers::{self, decade, round_step};
use crate::plot::Plot;

/// The pixels around the pointer's foot on the curve in which the point is sought.
const REACH: f64 = 12.0;

pub struct TracedPoint {
    pub coordinates: [Coordinate; 2],
    /// To well within a pixel.
    pub at: [Rational; 2],
    /// A unit vector in pixels, through a second point that is a millionth of a pixel away.
    pub tangent: Option<DVec2>,
}

impl TracedPoint {
    /// The round coordinate is the one along `axis`.
    pub fn near(plot: &Plot, view: &View, foot: DVec2, axis: usize, context: &Context) -> Result<Option<Self>> {
        let ([left, top], [right, bottom]) = (point_at(view, foot - REACH), point_at(view, foot + REACH));
        let (around, step) = (View::new([left, right], [bottom, top], [24; 2])?, round_step(&view.pixel_size()[axis]));
        let crossing = |value: &Rational, near: DVec2| -> Result<Option<(MarkedPoint, [Rational; 2])>> {
            let line = Plot::exact(&format!("{} = {value}", ["x", "y"][axis]).parse()?, &Values::new(), context)?;
            let mut list = PointList::default();
            list.add_meeting([plot, &line], Mark::End, &around, context)?;
            let distance = |point: &MarkedPoint| point.location.0.locate(view).distance(near);
            let nearest = list
                .points
                .into_iter()
                .filter(|point| distance(point) < REACH)
                .min_by_key(|point| distance(point).to_bits());
            Ok(nearest.map(|point| (point.clone(), point.location.0.approximate(pixel_bits(view) - 50))))
        };
        let value = (point_at(view, foot)[axis].clone() / &step).round() * &step;
        let Some((point, at)) = crossing(&value, foot)? else { return Ok(None) };
        let next = crossing(&(step.clone() / 1_000_000 + &value), pixel_of(view, [&at[0], &at[1]]))?;
        let slope = |next: [Rational; 2]| {
            let [across, up] =
                [0, 1].map(|axis| ((next[axis].clone() - &at[axis]) / &view.pixel_size()[axis]).to_f64());
            DVec2::new(across, -up).try_normalize()
        };
        let size = at.iter().filter(|value| **value != 0).map(decade).max().unwrap_or(0);
        let mut coordinates = point.location.0.coordinates(DIGITS.max((size - decade(&step) + 3).max(0) as usize));
        coordinates[axis] = Coordinate { text: numbers::text(&value), is_exact: true };
        Ok(Some(Self { tangent: next.and_then(|next| slope(next.1)), coordinates, at }))
    }
}
