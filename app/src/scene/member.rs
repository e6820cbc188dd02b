//! A visible curve, with whatever has been computed for it.

use acnode_compute::View;
use glam::DVec2;

use crate::camera::Mapping;
use crate::document::Curve;
use crate::geometry::Geometry;
use crate::plot::{Plot, Traced};
use crate::rows::Row;

/// A plot by signs on a grid.
#[derive(Debug)]
pub struct Sampled {
    pub view: View,
    pub segments: Vec<[DVec2; 2]>,
}

/// A coarse picture that misses nothing.
#[derive(Debug)]
pub struct Sketch {
    pub view: View,
    pub geometry: Geometry,
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    /// Of its row.
    pub place: usize,
    pub curve: &'a Curve,
    pub row: &'a Row,
    pub exact: Option<(&'a Plot, &'a Traced)>,
    /// Shown while there is no exact picture.
    pub sketch: Option<&'a Sketch>,
    /// Shown beside the exact picture when comparing.
    pub sampled: Option<&'a Sampled>,
    pub highlighted_stripe: Option<usize>,
    /// Whether the pointer is on it.
    pub is_lit: bool,
    /// From 0 to 1 as the picture of an earlier text fades.
    pub staleness: f64,
}

/// Where the curves are in a view, so that words can keep clear of them.
pub struct Obstacles<'a>(Vec<(&'a Traced, Mapping)>);

impl<'a> Obstacles<'a> {
    pub fn new(members: &[Member<'a>], view: &View) -> Self {
        let traced = members.iter().filter_map(|member| member.exact);
        Self(traced.filter_map(|(_, traced)| Some((traced, Mapping::between(view, &traced.view)?))).collect())
    }

    /// A measure of the curves in a rectangle of pixels, which is 0 if there are none.
    pub fn within(&self, bounds: [DVec2; 2]) -> usize {
        self.0
            .iter()
            .map(|(traced, mapping)| traced.geometry.occupancy.within(bounds.map(|corner| mapping.apply(corner))))
            .sum()
    }
}

pub fn overlap(first: [DVec2; 2], second: [DVec2; 2]) -> bool {
    first[0].cmplt(second[1]).all() && second[0].cmplt(first[1]).all()
}
