//! A graph over a quarter of a pixel, where it may oscillate, jump or have poles.
//!
//! Wherever the function is continuous it takes all heights between two that it has. Those proved heights grow until they
//! cover what the intervals allow.

use std::collections::VecDeque;

use super::probe::{Probe, Stop};
use crate::enclosure::number::Number;
use crate::enclosure::screen::MARGIN;

/// The pixels by which an allowed height may pass the proved ones.
const SLACK: f64 = 0.3;
/// The ranges that are looked at in one strip, and how often one is halved.
const MOST_RANGES: usize = 2500;
const MOST_DEPTH: usize = 60;

/// Each list has pixel heights, from the least to the greatest.
#[derive(Default)]
pub struct Strip {
    /// Disjoint.
    pub proved: Vec<[f64; 2]>,
    pub undecided: Vec<[f64; 2]>,
}

impl Strip {
    fn prove(&mut self, first: f64, second: f64) {
        let mut new = [first.min(second), first.max(second)];
        self.proved.retain(|old| {
            let is_apart = old[1] + SLACK < new[0] || new[1] + SLACK < old[0];
            new = if is_apart { new } else { [new[0].min(old[0]), new[1].max(old[1])] };
            is_apart
        });
        self.proved.push(new);
    }

    fn covers(&self, [low, high]: [f64; 2]) -> bool {
        self.proved.iter().any(|proved| proved[0] - SLACK <= low && high <= proved[1] + SLACK)
    }

    /// `axis` is that of the heights. With little `patience` it gives up early.
    pub fn new<N: Number>(probe: &mut Probe<N>, from: &Stop<N>, to: &Stop<N>, axis: usize, patience: bool) -> Self {
        let (mut strip, bottom) = (Self::default(), probe.screen.extent[axis] + MARGIN);
        let height = |stop: &Stop<N>| stop.pixel.map(|pixel| pixel[axis].clamp(-2.0 * MARGIN, bottom + MARGIN));
        let (mut open, mut left) =
            (VecDeque::from([(from.clone(), to.clone(), 0)]), if patience { MOST_RANGES } else { 16 });
        while let Some((from, to, depth)) = open.pop_front() {
            let Some(span) = probe.span(&from.at, &to.at) else { continue };
            match (height(&from), height(&to)) {
                (Some(first), Some(second)) if span.is_unbroken => strip.prove(first, second),
                (first, second) => first.into_iter().chain(second).for_each(|height| strip.prove(height, height)),
            }
            let rows = |[low, high]: [glam::DVec2; 2]| [low[axis].max(-MARGIN), high[axis].min(bottom)];
            if !probe.is_in_sight(span.bounds) || strip.covers(rows(span.bounds)) {
                continue;
            }
            let allowed: Vec<[f64; 2]> =
                probe.sides(&from.at, &to.at).into_iter().map(rows).filter(|&rows| !strip.covers(rows)).collect();
            match (!allowed.is_empty() && left > 0 && depth < MOST_DEPTH)
                .then(|| probe.between(&from.at, &to.at))
                .flatten()
            {
                Some(middle) => {
                    left -= 1;
                    open.extend([(from, middle.clone(), depth + 1), (middle, to, depth + 1)]);
                }
                None => strip.undecided.extend(allowed),
            }
        }
        let undecided = std::mem::take(&mut strip.undecided);
        strip.undecided = undecided.into_iter().filter(|&rows| !strip.covers(rows)).collect();
        strip
    }
}
