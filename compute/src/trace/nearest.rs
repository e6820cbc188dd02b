//! An exact point of the curve near a pixel.

use glam::DVec2;
use rug::Rational;

use super::View;
use crate::algebraic::Real;
use crate::curve::{Analysis, Point};
use crate::roots::distinct_roots;
use crate::{Context, Result};

impl Analysis {
    /// The nearest point at which the curve crosses the row or the column through `pixel`, if there is one.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn point_near(&self, view: &View, pixel: DVec2, context: &Context) -> Result<Option<Point>> {
        let ([width, height], [across, down]) =
            (view.pixel_size(), pixel.to_array().map(|at| Rational::from_f32(at as f32).unwrap_or_default()));
        let (x, y) = (width * across + &view.x()[0], &view.y()[1] - height * down);
        let mut points = Vec::new();
        for (factor, _) in self.polynomial().factors() {
            points.extend(
                distinct_roots(factor.row(&y), context)?
                    .into_iter()
                    .map(|root| Point { x: Real::root(root), y: y.clone().into() }),
            );
            points.extend(
                distinct_roots(factor.column(&x), context)?
                    .into_iter()
                    .map(|root| Point { x: x.clone().into(), y: Real::root(root) }),
            );
        }
        Ok(points.into_iter().min_by_key(|point| view.locate(&point.x, &point.y).distance(pixel).to_bits()))
    }
}
