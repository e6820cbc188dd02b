//! One curve of the list, and all that is computed for it while it is edited.

use std::sync::Arc;
use std::time::{Duration, Instant};

use acnode_compute::{Context, Formula, Task, Values, View};
use rug::Rational;

use crate::camera::Mapping;
use crate::document::Slide;
use crate::error::{Error, Result};
use crate::jobs::{Jobs, Memo, Same};
use crate::notation;
use crate::numbers::abridged;
use crate::plot::{Plot, Request, Traced};
use crate::scene::Sampled;

/// After this long a computation gets a preview and a progress bar.
pub const SLOW: Duration = Duration::from_millis(150);

pub type Input = (Same<Formula>, Values);

/// What a job took.
pub struct Effort {
    pub time: Duration,
    pub tasks: Vec<Task>,
    pub adapter: Option<String>,
    pub finished: Instant,
}

impl Effort {
    fn since(start: Instant, context: &Context) -> Self {
        let tasks = context.timeline();
        let adapter = context.adapter().filter(|_| tasks.iter().any(|task| task.on_gpu));
        Self { time: start.elapsed(), tasks, adapter, finished: Instant::now() }
    }
}

pub struct Solved {
    pub plot: Same<Plot>,
    /// How the equation was read.
    pub reading: String,
    pub notes: Vec<String>,
    pub effort: Effort,
    /// For the view at the time, so that an edit needs one job and not two.
    traced: Traced,
}

#[derive(Default)]
pub struct Live {
    pub text: String,
    /// `None` for a blank text.
    formula: Option<Result<Same<Formula>>>,
    values: Values,
    solving: Memo<Input, Solved>,
    tracing: Memo<(Same<Plot>, Request), (Traced, Effort)>,
    sampling: Memo<(Input, View), Sampled>,
    /// Since when no new exact picture has come, though one is wanted.
    waiting: Option<Instant>,
    previewing: bool,
    /// The ranges of the last pasted call that was drawn.
    stated_view: [Option<[Rational; 2]>; 2],
}

impl Live {
    pub fn read(&mut self, text: &str, slide: &Slide) {
        if text != self.text {
            if text.trim().is_empty() {
                *self = Self::default();
            }
            self.text = text.into();
            self.formula =
                (!text.trim().is_empty()).then(|| Ok(Same(Arc::new(Formula::with_values(text, &slide.values())?))));
            self.solving.stop();
            self.sampling = Memo::default();
        }
        if let Some(Ok(formula)) = &self.formula {
            self.values = slide.values_for(&formula.0);
        }
        if self.solving.poll() | self.tracing.poll() {
            (self.waiting, self.previewing) = (None, false);
        }
        self.sampling.poll();
    }

    pub fn input(&self) -> Option<Input> {
        Some((self.formula.clone()?.ok()?, self.values.clone()))
    }

    /// Whether a pasted call has brought other ranges since this was last asked.
    pub fn has_new_view(&mut self) -> bool {
        let Some(stated) = self.current().map(|solved| solved.plot.0.stated_view.clone()) else { return false };
        std::mem::replace(&mut self.stated_view, stated) != self.stated_view && self.stated_view != [None, None]
    }

    pub fn parameters(&self) -> impl Iterator<Item = &String> {
        self.values.keys()
    }

    /// Asks for whatever is missing. `cell` is the grid of a sampled plot, which is always wanted when `comparing`.
    pub fn work(&mut self, jobs: &Jobs, request: &Request, cell: f64, comparing: bool) {
        let (input, view) = (self.input(), &request.view);
        if let Some(input) = &input {
            let ((formula, values), request) = (input.clone(), request.clone());
            let earlier = self.solved().map(|solved| solved.plot.0.clone());
            self.solving.want(jobs, input, 2 * SLOW, move |context| {
                let start = Instant::now();
                let plot = Plot::after(earlier.as_deref(), &formula.0, &values, context)?;
                let traced = plot.trace(&request, context)?;
                let (reading, notes) =
                    (notation::formula(&abridged(&notation::with_decimals(&plot.reading), 160)), plot.notes());
                Ok(Solved { plot: Same(Arc::new(plot)), reading, notes, effort: Effort::since(start, context), traced })
            });
        }
        let traced = self.exact().is_some_and(|(_, traced)| traced.meets(request));
        if let Some(plot) = self.solved().map(|solved| solved.plot.clone()).filter(|_| !traced) {
            let key = (plot, request.clone());
            let (plot, request) = key.clone();
            let is_other_plot =
                self.tracing.value.as_ref().is_some_and(|(old, _)| old.0 != plot) && self.solving.job().is_some();
            if !is_other_plot {
                self.tracing.want(jobs, &key, Duration::MAX, move |context| {
                    let start = Instant::now();
                    Ok((plot.0.trace(&request, context)?, Effort::since(start, context)))
                });
            }
        }
        self.waiting = self.job().map(|_| self.waiting.unwrap_or_else(Instant::now));
        let lost = || self.exact().is_none_or(|(_, traced)| Mapping::between(&traced.view, view).is_none());
        let stale = self.current().is_none() && (self.error().is_none() || self.is_cancelled());
        self.previewing = (self.is_slow() || self.is_cancelled() || self.previewing) && (stale || lost());
        match input.filter(|_| self.previewing || comparing) {
            Some(input) => {
                let key = (input, view.clone());
                let ((formula, values), view) = key.clone();
                self.sampling.want(jobs, &key, Duration::MAX, move |context| {
                    let segments = acnode_compute::sample(&formula.0, &values, &view, cell, context)?;
                    Ok(Sampled { view, segments })
                });
            }
            None => self.sampling = Memo::default(),
        }
    }

    /// The last equation that was analysed, which may be an earlier one.
    pub fn solved(&self) -> Option<&Solved> {
        self.solving.value.as_ref().map(|value| &value.1)
    }

    /// The analysis of the equation as it is now.
    pub fn current(&self) -> Option<&Solved> {
        self.solving.get(&self.input()?)
    }

    fn retraced(&self) -> Option<&(Traced, Effort)> {
        self.tracing
            .value
            .as_ref()
            .filter(|(key, _)| self.solved().is_some_and(|solved| solved.plot == key.0))
            .map(|value| &value.1)
    }

    /// The last exact picture, unless a preview has taken its place.
    pub fn shown(&self) -> Option<(&Same<Plot>, &Traced)> {
        self.exact().filter(|_| !self.previewing || self.sampled().is_none())
    }

    fn exact(&self) -> Option<(&Same<Plot>, &Traced)> {
        let solved = self.solved()?;
        Some((&solved.plot, self.retraced().map_or(&solved.traced, |value| &value.0)))
    }

    pub fn sampled(&self) -> Option<&Sampled> {
        self.sampling.value.as_ref().map(|value| &value.1)
    }

    pub fn effort(&self) -> Option<&Effort> {
        self.retraced().map(|value| &value.1).or(self.solved().map(|solved| &solved.effort))
    }

    /// Whether the picture is the proved one of this text in this view.
    pub fn is_proved(&self, view: &View) -> bool {
        self.formula.is_none()
            || self.current().is_some() && self.exact().is_some_and(|(_, traced)| traced.view == *view)
    }

    pub fn error(&self) -> Option<&Error> {
        match &self.formula {
            Some(Err(error)) => Some(error),
            _ => self.solving.failure(&self.input()?).or(self
                .tracing
                .error
                .as_ref()
                .filter(|error| Some(&error.0.0) == self.current().map(|solved| &solved.plot))
                .map(|error| &error.1)),
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.error() == Some(&acnode_compute::Error::Cancelled.into())
    }

    /// Whether what is shown belongs to an earlier text, because this one is in error.
    pub fn is_stale(&self) -> bool {
        self.error().is_some() && !self.is_cancelled()
    }

    /// The exact work that is under way.
    pub fn job(&self) -> Option<&Context> {
        self.solving.job().map(|job| &job.context).or(self.tracing.job().map(|job| &job.context))
    }

    pub fn is_slow(&self) -> bool {
        self.job().is_some() && self.waiting.is_some_and(|since| since.elapsed() >= SLOW)
    }

    pub fn cancel(&mut self) {
        self.solving.cancel();
        self.tracing.cancel();
    }

    pub fn resume(&mut self) {
        (self.solving.error, self.tracing.error) = (None, None);
    }

    /// For a curve that is hidden.
    pub fn rest(&mut self) {
        self.solving.stop();
        self.tracing.stop();
    }
}
