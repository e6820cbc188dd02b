//! All that is computed for the current slide.

use std::sync::Arc;
use std::time::Duration;

use acnode_compute::{Point, Real, Singularity, View};
use glam::DVec2;

use super::live::{Live, SLOW};
use crate::camera::Mapping;
use crate::document::{Beside, Colouring, Layers, Slide};
use crate::jobs::{Jobs, Memo, Same};
use crate::mark::Mark;
use crate::plot::{Plot, Request};
use crate::relatives::Meetings;

/// The visible plots, each with whether its inflection points are wanted, and the layers that ask for more.
type Wanted = (Vec<(Same<Plot>, bool)>, Layers);

/// A point that the user can look at.
#[derive(Clone)]
pub struct Selection {
    pub point: Same<Point>,
    pub mark: Mark,
    pub note: String,
    /// For a critical point, its curve and its number there.
    pub critical: Option<(Same<Plot>, usize)>,
}

impl Selection {
    pub fn new(x: &Real, y: &Real, mark: Mark) -> Self {
        Self { point: Same(Arc::new(Point { x: x.clone(), y: y.clone() })), mark, note: String::new(), critical: None }
    }

    pub fn critical(plot: &Same<Plot>, number: usize) -> Self {
        let point = &plot.0.critical_points()[number];
        Self {
            critical: Some((plot.clone(), number)),
            ..Self::new(&point.x, &point.y, plot.0.decided().kind(number).into())
        }
    }

    pub fn meeting((point, mark, note): &(Point, Mark, String)) -> Self {
        Self { note: note.clone(), ..Self::new(&point.x, &point.y, *mark) }
    }
}

#[derive(Default)]
pub struct Studio {
    /// One for each curve of the slide.
    pub lives: Vec<Live>,
    /// The curve that the table of points is about.
    pub active: usize,
    pub selected: Option<Selection>,
    /// What the selected point is, if it is singular.
    pub singularity: Memo<(Same<Plot>, usize), Singularity>,
    pub highlighted_stripe: Option<usize>,
    wanted: Wanted,
    meeting: Memo<Wanted, Same<Meetings>>,
    locating: Memo<(Same<Meetings>, View), Vec<DVec2>>,
}

impl Studio {
    /// Parses what has changed, and takes in finished work.
    pub fn read(&mut self, slide: &Slide) {
        self.lives.resize_with(slide.curves.len(), Live::default);
        self.lives.iter_mut().zip(&slide.curves).for_each(|(live, curve)| live.read(&curve.equation, slide));
        self.active = self.active.min(slide.curves.len().saturating_sub(1));
        self.singularity.poll();
        self.meeting.poll();
        self.locating.poll();
    }

    /// For another slide: only the pictures of equations that it shares are kept.
    pub fn change_to(&mut self, slide: &Slide) {
        let mut old = std::mem::take(&mut self.lives);
        let mut take = |text: &str| old.iter().position(|live| live.text == text).map(|place| old.swap_remove(place));
        *self = Self {
            lives: slide.curves.iter().map(|curve| take(&curve.equation).unwrap_or_default()).collect(),
            ..Self::default()
        };
    }

    pub fn work(&mut self, jobs: &Jobs, slide: &Slide, request: &Request, cell: f64) {
        let view = &request.view;
        for (live, curve) in self.lives.iter_mut().zip(&slide.curves) {
            if curve.visible {
                live.work(jobs, request, cell, slide.layers.beside == Beside::Sampled)
            } else {
                live.rest()
            }
        }
        let shown = self.lives.iter().zip(&slide.curves).filter(|(_, curve)| curve.visible);
        let plots = shown.filter_map(|(live, curve)| Some((live.solved()?.plot.clone(), curve.inflections)));
        let colouring = if slide.layers.colouring == Colouring::Factor { Colouring::Factor } else { Colouring::Curve };
        let wanted =
            (plots.collect(), Layers { intersections: slide.layers.intersections, colouring, ..Layers::default() });
        if wanted != self.wanted {
            (self.wanted, self.selected) = (wanted.clone(), None);
        }
        let critical = self.selected.as_ref().and_then(|selected| selected.critical.clone());
        match critical.filter(|(plot, number)| plot.0.critical_points()[*number].singular) {
            Some((plot, number)) => {
                self.singularity.want(jobs, &(plot.clone(), number), Duration::ZERO, move |context| {
                    Ok(plot.0.decided().singularity(number, context)?)
                })
            }
            None => self.singularity = Memo::default(),
        }
        if !self.wants_meetings() {
            (self.meeting, self.locating) = Default::default();
            return;
        }
        self.meeting.want(jobs, &self.wanted, 2 * SLOW, move |context| {
            let plots: Vec<_> = wanted.0.iter().map(|(plot, inflections)| (&*plot.0, *inflections)).collect();
            Ok(Same(Arc::new(Meetings::new(&plots, wanted.1, context)?)))
        });
        if let Some(key) = self.meeting.value.as_ref().map(|value| (value.1.clone(), view.clone())) {
            let (meetings, view) = key.clone();
            self.locating.want(jobs, &key, Duration::MAX, move |_| {
                Ok(meetings.0.points.iter().map(|(point, ..)| view.locate(&point.x, &point.y)).collect())
            });
        }
    }

    pub fn wants_meetings(&self) -> bool {
        self.wanted.1 != Layers::default()
            || self.wanted.0.iter().any(|(plot, inflections)| *inflections || plot.0.matrix.is_some())
    }

    pub fn visible<'a>(&'a self, slide: &'a Slide) -> impl Iterator<Item = &'a Live> {
        self.lives.iter().zip(&slide.curves).filter(|(_, curve)| curve.visible).map(|(live, _)| live)
    }

    /// The intersections and inflection points of the curves as they are shown, once they are known.
    pub fn meetings(&self) -> Option<Result<&Same<Meetings>, &crate::error::Error>> {
        self.meeting.get(&self.wanted).map(Ok).or(self.meeting.failure(&self.wanted).map(Err))
    }

    /// The latest of those points, with their pixels in `view`.
    pub fn located_meetings(&self, view: &View) -> Vec<(&(Point, Mark, String), DVec2)> {
        let Some(((meetings, located), pixels)) = &self.locating.value else { return Vec::new() };
        Mapping::between(located, view)
            .map(|mapping| meetings.0.points.iter().zip(mapping.all(pixels)).collect())
            .unwrap_or_default()
    }

    pub fn is_proved(&self, slide: &Slide, view: &View) -> bool {
        let located = || {
            self.meeting
                .get(&self.wanted)
                .is_some_and(|meetings| self.locating.get(&(meetings.clone(), view.clone())).is_some())
        };
        self.visible(slide).all(|live| live.is_proved(view)) && (!self.wants_meetings() || located())
    }

    /// The parameters of all curves, in alphabetical order.
    pub fn parameters(&self) -> Vec<String> {
        self.lives
            .iter()
            .flat_map(Live::parameters)
            .cloned()
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }
}
