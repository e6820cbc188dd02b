//! The regions between branches, and the sign of the equation on each.

use std::cmp::Ordering;

use glam::DVec2;

use super::Drawing;
use crate::curve::Analysis;

/// The part of a stripe between two neighbouring branches, or between a branch and the side of the picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// Its left border, from the bottom up.
    pub left: Vec<DVec2>,
    /// Its right border, from the bottom up.
    pub right: Vec<DVec2>,
}

impl Analysis {
    /// Where in `drawing`, which must be of this curve, the polynomial has the given sign. Repeated factors count.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn regions(&self, drawing: &Drawing, sign: Ordering) -> Vec<Region> {
        let [low, high] = drawing.corners;
        let mut regions = Vec::new();
        for (place, stripe) in self.stripes().iter().enumerate() {
            let bottom = place.checked_sub(1).and_then(|below| drawing.borders.get(below)).map_or(low.y, |y| *y);
            let top = drawing.borders.get(place).map_or(high.y, |y| *y);
            let branches = &drawing.branches[drawing.branches.partition_point(|branch| branch.stripe < place)..];
            let branches = &branches[..branches.partition_point(|branch| branch.stripe == place)];
            if top >= bottom || branches.len() != stripe.starting_points.len() {
                continue;
            }
            let side = |x: f64| vec![DVec2::new(x, bottom), DVec2::new(x, top)];
            let walls: Vec<_> = [side(low.x)]
                .into_iter()
                .chain(branches.iter().map(|branch| branch.points.clone()))
                .chain([side(high.x)])
                .collect();
            let wanted = if *self.polynomial().scale() < 0 { sign.reverse() } else { sign };
            for (found, pair) in self.arrangement.signs_in(place).into_iter().zip(walls.windows(2)) {
                if found == wanted {
                    regions.push(Region { left: pair[0].clone(), right: pair[1].clone() });
                }
            }
        }
        regions
    }
}
