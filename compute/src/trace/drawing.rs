//! A curve in one view, as polylines in pixels.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::DVec2;
use rayon::prelude::*;

use super::frame::Frame;
use super::paths::{Path, Stretch};
use super::simplify::simplify;
use super::strands::{Strand, Sweep};
use super::{View, factor, paths};
use crate::curve::{Analysis, CriticalPoint};
use crate::{Context, Result, Stage};

/// The pixels that simplification may add to the error.
const SIMPLIFICATION: f64 = 0.08;
/// A component that fits into a square of this many pixels gets a dot.
const TINY: f64 = 2.0;

/// The part of the paths that is one branch of one stripe.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch {
    /// The number of the stripe.
    pub stripe: usize,
    /// Its place in the stripe, from the left.
    pub index: usize,
    /// From the bottom up. What lies beside the view runs along a line out of sight.
    pub points: Vec<DVec2>,
}

/// An isolated point, or a component too small to show as a path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dot {
    /// A point of the component.
    pub centre: DVec2,
    /// The number of the component.
    pub component: usize,
}

/// Every point of the curve in the view is within half a pixel of a path or a dot, and the reverse.
/// The paths go on for some pixels outside the view.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The whole curve but for its isolated points.
    pub paths: Vec<Path>,
    /// What a stroke alone would not show.
    pub dots: Vec<Dot>,
    /// The paths again, without horizontal lines, by stripe and then from the left.
    pub branches: Vec<Branch>,
    /// The pixel height of each border between stripes. Those outside the view are moved to a line out of sight.
    pub borders: Vec<f64>,
    /// The bottom left and top right corner of what was traced.
    pub(super) corners: [DVec2; 2],
}

/// The branches of an arrangement in one view.
pub(super) struct Strands {
    pub frame: Frame,
    pub strands: Vec<Strand>,
    /// The pixel height of each level.
    pub borders: Vec<f64>,
    /// The levels that are within the frame.
    pub inside: Range<usize>,
    /// The bottom left and top right corner of the frame.
    pub corners: [DVec2; 2],
}

impl Strands {
    /// The pixel columns of the frame's sides.
    pub fn edges(&self) -> [f64; 2] {
        self.corners.map(|corner| corner.x)
    }

    /// The pixel of a critical point on a level, moved into the frame.
    pub fn pixel(&self, point: &CriticalPoint, level: usize) -> DVec2 {
        DVec2::new(self.frame.x.pixel(self.frame.x.locate(&point.x)), self.borders[level])
    }
}

impl Analysis {
    /// The strands of a factor that is not `wanted` have only their ends.
    pub(super) fn strands(
        &self,
        view: &View,
        wanted: impl Fn(usize) -> bool + Sync,
        context: &Context,
    ) -> Result<Strands> {
        let frame = Frame::new(view);
        let levels = &self.arrangement.swept.levels;
        let located =
            levels.par_iter().map(|level| (frame.place(&level.height), frame.y.pixel(frame.y.locate(&level.height))));
        let (places, borders): (Vec<_>, Vec<f64>) = located.unzip();
        let inside = places.partition_point(|place| place.through == 0)
            ..places.partition_point(|place| place.below < frame.rows);
        context.begin(Stage::Tracing, 0);
        let factors = factor::trace(&self.arrangement, wanted, &frame, &places, context)?;
        let sweep = Sweep {
            analysis: self,
            frame: &frame,
            borders: &places,
            stripes: inside.start..=inside.end,
            heights: &borders,
            factors: &factors,
        };
        let mut strands = sweep.strands();
        strands.par_iter_mut().for_each(|strand| strand.points = simplify(&strand.points, SIMPLIFICATION));
        let corners = [0, 1].map(|side| frame.pixel(frame.x.edges()[side], frame.y.edges()[side]));
        Ok(Strands { frame, strands, borders, inside, corners })
    }

    /// Traces the curve in a view.
    pub fn draw(&self, view: &View, context: &Context) -> Result<Drawing> {
        let traced = self.strands(view, |_| true, context)?;
        let (Strands { strands, borders, inside, corners, .. }, edges) = (&traced, traced.edges());
        let component =
            |strand: &Strand| self.stripes()[strand.first_stripe].starting_points[strand.branches[0]].component;
        let mut paths = paths::join(strands.iter().map(|strand| Stretch::of(strand, component(strand))), edges);
        for (stripe, &y) in self.stripes()[inside.clone()].iter().zip(&borders[inside.clone()]) {
            let line = |component| Path { points: edges.map(|x| DVec2::new(x, y)).into(), closed: false, component };
            paths.extend(stripe.line_on_top.map(line));
        }
        let isolated =
            self.critical_points().iter().filter(|point| point.is_isolated() && inside.contains(&point.border));
        let dot = |point: &CriticalPoint| Dot { centre: traced.pixel(point, point.border), component: point.component };
        let mut dots: Vec<Dot> = isolated.map(dot).collect();
        dots.extend(tiny_components(&paths));
        dots.retain(|dot| !edges.contains(&dot.centre.x));
        let mut branches: Vec<Branch> = strands.iter().flat_map(|strand| cut(strand, borders)).collect();
        branches.sort_by_key(|branch| (branch.stripe, branch.index));
        Ok(Drawing { paths, dots, branches, corners: *corners, borders: traced.borders })
    }
}

pub(super) fn tiny_components(paths: &[Path]) -> Vec<Dot> {
    let mut boxes = BTreeMap::new();
    for (path, &point) in paths.iter().flat_map(|path| path.points.iter().map(move |point| (path, point))) {
        let [_, low, high] = boxes.entry(path.component).or_insert([point; 3]);
        (*low, *high) = (low.min(point), high.max(point));
    }
    let tiny = boxes.into_iter().filter(|(_, [_, low, high])| (*high - *low).max_element() < TINY);
    tiny.map(|(component, [centre, ..])| Dot { centre, component }).collect()
}

/// The parts of a strand in each of its stripes.
pub(super) fn cut(strand: &Strand, borders: &[f64]) -> Vec<Branch> {
    let (mut next, mut last) = (1, strand.points[0]);
    let part = |(step, &index): (usize, &usize)| {
        let (stripe, mut points) = (strand.first_stripe + step, vec![last]);
        let top = (step + 1 < strand.branches.len()).then(|| borders[stripe]);
        while let Some(&point) = strand.points.get(next).filter(|point| top.is_none_or(|top| point.y >= top)) {
            points.push(point);
            (next, last) = (next + 1, point);
        }
        if let (Some(top), Some(beyond)) = (top, strand.points.get(next).filter(|beyond| beyond.y < last.y)) {
            last = last.lerp(*beyond, ((last.y - top) / (last.y - beyond.y)).clamp(0.0, 1.0));
            points.push(last);
        }
        Branch { stripe, index, points }
    };
    strand.branches.iter().enumerate().map(part).collect()
}
