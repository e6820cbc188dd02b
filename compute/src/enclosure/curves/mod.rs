//! Graphs, polar and parametrised curves, by subdividing their one input.
//!
//! Over a range where a curve is continuous, it strays from its chord by at most a quarter of the spread of its velocity
//! across that chord. Nothing is joined over any other range, so no stroke bridges a pole or a jump.

mod probe;
mod strip;

use glam::DVec2;
use rayon::prelude::*;

pub use self::probe::Prepared;
use self::probe::{Probe, Stop};
use self::strip::Strip;
use super::ink::{Ink, Rectangle};
use super::machine::Machine;
use super::number::Number;
use super::pieces::Along;
use super::screen::{MARGIN, Screen};
use crate::{Context, Result, Stage};

/// The pixels by which a curve may stray from what is drawn, before that is simplified.
const STRAY: f64 = 0.2;
const NEAR: f64 = 0.35;
/// The width of a strip of a graph, in pixels.
const STRIP: f64 = 0.25;
/// The parts in which a range is shared out.
const TASKS: usize = 16;

struct Walk<'a, N> {
    probe: Probe<'a, N>,
    ink: Ink,
    /// The path that ends at the last stop.
    path: Vec<DVec2>,
    /// The operations after which the rest is left undecided.
    budget: usize,
    context: &'a Context,
}

/// Whether a curve with these velocities goes steadily along a chord, and stays near it.
fn follows([low, high]: Rectangle, chord: DVec2) -> bool {
    let (way, middle, reach) = (chord.normalize_or_zero(), low.midpoint(high), (high - low) / 2.0);
    way.dot(middle) > way.abs().dot(reach) && way.perp().abs().dot(reach) / 2.0 <= STRAY
}

impl<N: Number> Walk<'_, N> {
    fn lift_pen(&mut self) {
        match std::mem::take(&mut self.path) {
            path if path.len() > 1 => self.ink.solid.push(path),
            path => self.ink.dots.extend(path),
        }
    }

    fn move_to(&mut self, pixel: DVec2) {
        if self.path.last() != Some(&pixel) {
            self.lift_pen();
            self.path.push(pixel);
        }
    }

    fn line_to(&mut self, pixel: DVec2) {
        self.path.extend((self.path.last() != Some(&pixel)).then_some(pixel));
    }

    fn strip(&mut self, from: &Stop<N>, to: &Stop<N>, along: usize, [low, high]: Rectangle) {
        let (axis, patience) = (1 - along, self.probe.machine.effort < self.budget);
        let Strip { mut proved, undecided } = Strip::new(&mut self.probe, from, to, axis, patience);
        let at =
            |across: f64, height: f64| if axis == 1 { DVec2::new(across, height) } else { DVec2::new(height, across) };
        self.ink
            .undecided
            .extend(undecided.into_iter().map(|[top, bottom]| [at(low[along], top), at(high[along], bottom)]));
        let limit = |pixel: DVec2| {
            at(pixel[along], pixel[axis].clamp(-2.0 * MARGIN, self.probe.screen.extent[axis] + 2.0 * MARGIN))
        };
        let ([first, last], middle) = ([from, to].map(|stop| stop.pixel.map(limit)), low[along].midpoint(high[along]));
        let holds =
            |heights: &[f64; 2], end: Option<DVec2>| end.filter(|end| (heights[0]..=heights[1]).contains(&end[axis]));
        proved.sort_by_key(|heights| (holds(heights, first).is_none(), holds(heights, last).is_some()));
        for mut heights in proved {
            let (start, end) = (holds(&heights, first), holds(&heights, last));
            if start.map_or(end.is_some_and(|end| end[axis] < heights[0].midpoint(heights[1])), |start| {
                start[axis] > heights[0].midpoint(heights[1])
            }) {
                heights.reverse();
            }
            self.move_to(start.unwrap_or(at(middle, heights[0])));
            heights.map(|height| at(middle, height)).into_iter().chain(end).for_each(|pixel| self.line_to(pixel));
        }
    }

    /// Draws a range if it can, and tells whether it did.
    fn settle(&mut self, from: &Stop<N>, to: &Stop<N>) -> bool {
        let Some(span) = self.probe.span(&from.at, &to.at).filter(|span| self.probe.is_in_sight(span.bounds)) else {
            return true;
        };
        let [low, high] = span.bounds;
        if let (Some(start), Some(end), true) =
            (from.pixel, to.pixel, span.is_unbroken && is_within_reach(from, to, self.probe.screen.extent))
            && (low.distance(high) <= NEAR
                || self.probe.velocities(&from.at, &to.at).is_some_and(|velocities| follows(velocities, end - start)))
        {
            self.move_to(start);
            self.line_to(end);
            return true;
        }
        if let Along::Axis(along) = self.probe.prepared.curve.along {
            let is_strip = high[along] - low[along] <= STRIP;
            if is_strip {
                self.strip(from, to, along, span.bounds);
            }
            return is_strip;
        }
        if span.is_unbroken {
            return false;
        }
        // Around a break, all of the curve may be near the two stops.
        let (sides, ends) = (self.probe.sides(&from.at, &to.at), [from.pixel, to.pixel]);
        let is_near = |[low, high]: &Rectangle, end: DVec2| (end - low).abs().max((end - high).abs()).length() <= NEAR;
        let is_settled = sides.iter().all(|side| ends.into_iter().flatten().any(|end| is_near(side, end)));
        ends.into_iter()
            .flatten()
            .filter(|&end| is_settled && sides.iter().any(|side| is_near(side, end)))
            .for_each(|end| self.move_to(end));
        is_settled
    }

    fn walk(mut self, from: N, to: N) -> Result<Ink> {
        let (mut from, mut ahead) = (self.probe.stop(from), vec![self.probe.stop(to)]);
        let (is_graph, most_depth) =
            (matches!(self.probe.prepared.curve.along, Along::Axis(_)), self.probe.screen.precision as usize + 16);
        while let Some(to) = ahead.last() {
            self.context.check()?;
            if !self.settle(&from, to) {
                let may_split = ahead.len() < most_depth && (is_graph || self.probe.machine.effort < self.budget);
                if let Some(middle) = may_split.then(|| self.probe.between(&from.at, &to.at)).flatten() {
                    ahead.push(middle);
                    continue;
                }
                let sides = self.probe.sides(&from.at, &to.at);
                self.ink.undecided.extend(sides);
            }
            from = ahead.pop().unwrap_or(from);
        }
        self.lift_pen();
        Ok(self.ink)
    }
}

/// Whether a chord is short enough for whatever draws it.
fn is_within_reach<N>(from: &Stop<N>, to: &Stop<N>, extent: DVec2) -> bool {
    [from, to]
        .iter()
        .filter_map(|stop| stop.pixel)
        .all(|pixel| (pixel - extent / 2.0).abs().cmplt(extent + 100.0).all())
}

/// Joins paths that follow each other, and drops the dots at which paths end.
fn joined(mut ink: Ink) -> Ink {
    ink.solid.dedup_by(|next, path| {
        let continues = path.last() == next.first();
        path.extend(next.iter().skip(1).filter(|_| continues));
        continues
    });
    let ends: Vec<DVec2> = ink.solid.iter().flat_map(|path| [path[0], path[path.len() - 1]]).collect();
    ink.dots.dedup_by(|a, b| a.distance(*b) < 1e-9);
    // A point beside a stroke needs no larger dot.
    let (beside, alone): (Vec<DVec2>, _) =
        ink.dots.iter().partition(|dot| ends.len() > 10_000 || ends.iter().any(|end| end.distance(**dot) < 1.0));
    ink.solid.extend(beside.into_iter().map(|dot| vec![dot, dot + 0.005]));
    Ink { dots: alone, ..ink }
}

/// `effort` is the operations that the curve may take.
pub fn draw<N: Number>(
    prepared: &Prepared,
    machine: &Machine<N>,
    screen: &Screen<N>,
    effort: usize,
    context: &Context,
) -> Result<Ink> {
    let [from, to] = match prepared.curve.along {
        Along::Axis(axis) => {
            let range = screen.coordinate(axis, -MARGIN - 0.137, screen.extent[axis] + MARGIN);
            [range.low, range.high]
        }
        Along::Range([from, to]) if from > to => return Ok(Ink::default()),
        Along::Range(ends) => ends.map(|end| N::of(end, screen.precision)),
    };
    let (length, tasks) = (to.plus(&from.negated(), false), if from == to { 1 } else { TASKS });
    let cut = |task: usize| {
        if task == tasks {
            to.clone()
        } else {
            length.times(&N::of(task as f64 / tasks as f64, screen.precision), false).plus(&from, false)
        }
    };
    let part = |task: usize| {
        let probe = Probe { prepared, screen, machine: machine.clone() };
        let walk = Walk { probe, ink: Ink::default(), path: Vec::new(), budget: effort / tasks, context };
        context.task(Stage::Tracing, || walk.walk(cut(task), cut(task + 1)))
    };
    let parts: Vec<Ink> = (0..tasks).into_par_iter().map(part).collect::<Result<_>>()?;
    Ok(joined(parts.into_iter().fold(Ink::default(), Ink::append)))
}
