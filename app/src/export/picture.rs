//! From a slide to a finished scene, waiting for all the mathematics.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use acnode_compute::{Context, Formula, Values, View};
use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::camera::Camera;
use crate::document::{Beside, Curve, Slide};
use crate::error::{Quote, Result};
use crate::plot::{Plot, Request, Traced};
use crate::relatives::Meetings;
use crate::scene::{Composition, Member, SAMPLING_CELL, Sampled, Scene, Style, pane_size};

/// Everything about a picture but its slide.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Picture {
    pub size: [u32; 2],
    pub style: Style,
    pub transparent: bool,
    /// Bounds that are obeyed as given, in the place of the slide's view.
    pub bounds: Option<[[Rational; 2]; 2]>,
    /// Values that go before the slide's. They may name what would otherwise be an axis.
    pub values: Values,
    /// Whether a parameter without a value is an error. Otherwise it has the slide's.
    pub needs_values: bool,
}

/// The visible curves of a slide, analysed.
pub struct Prepared<'a> {
    slide: &'a Slide,
    pub plots: Vec<Analysed<'a>>,
}

pub struct Analysed<'a> {
    curve: &'a Curve,
    formula: Formula,
    values: Values,
    pub plot: Arc<Plot>,
}

/// Plots that the frames of an animation share, by equation and values.
pub type Known = Mutex<HashMap<(String, Values), Arc<Plot>>>;

impl Picture {
    pub fn new(size: [u32; 2], style: Style) -> Self {
        Self { size, style, transparent: false, bounds: None, values: Values::new(), needs_values: false }
    }

    /// A curve that does not depend on the parameter `swept` is taken from `known`, or added to it.
    pub fn prepare_with<'a>(
        &self,
        slide: &'a Slide,
        known: &Known,
        swept: &str,
        context: &Context,
    ) -> Result<Prepared<'a>> {
        let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
        let analysed = |curve: &'a Curve| -> Result<Analysed<'a>> {
            let mut named = slide.values();
            named.extend(self.values.clone());
            let formula = Formula::with_values(&curve.equation, &named)?;
            let mut values = if self.needs_values { Values::new() } else { slide.values_for(&formula) };
            values.extend(formula.values_of_names(&self.values));
            let key = (curve.equation.clone(), values.clone());
            let earlier = known().get(&key).cloned();
            let plot = earlier.map_or_else(|| Plot::new(&formula, &values, context).map(Arc::new), Ok)?;
            if formula.values_of_names(&[(swept.into(), Rational::new())].into()).is_empty() {
                known().insert(key, plot.clone());
            }
            Ok(Analysed { curve, formula, values, plot })
        };
        let shown = slide
            .curves
            .iter()
            .filter(|curve| curve.visible && (self.needs_values || !curve.equation.trim().is_empty()));
        Ok(Prepared {
            slide,
            plots: shown.map(|curve| analysed(curve).quoting(&curve.equation)).collect::<Result<_>>()?,
        })
    }

    pub fn prepare<'a>(&self, slide: &'a Slide, context: &Context) -> Result<Prepared<'a>> {
        self.prepare_with(slide, &Known::default(), "", context)
    }

    pub fn view(&self, prepared: &Prepared, context: &Context) -> Result<View> {
        let size = pane_size(self.size, prepared.slide.layers);
        match (self.bounds.clone(), &prepared.slide.view) {
            (Some([x, y]), _) => Ok(View::new(x, y, size)?),
            (None, Some(camera)) => camera.view(size),
            (None, None) => match &prepared.plots[..] {
                [only] if let Some(view) = only.plot.stated(size, context)? => Ok(view),
                all => Camera::framing(all.iter().map(|analysed| &*analysed.plot), size, context)?.view(size),
            },
        }
    }

    /// The scene, and what was traced for it.
    pub fn scene(&self, prepared: &Prepared, view: &View, context: &Context) -> Result<(Scene, Vec<Traced>)> {
        let (Prepared { slide, plots }, layers) = (prepared, prepared.slide.layers);
        let request = Request::new(view, slide.layers);
        let traced = plots.iter().map(|analysed| analysed.plot.trace(&request, context)).collect::<Result<Vec<_>>>()?;
        let sample = |Analysed { formula, values, .. }: &Analysed| {
            let segments = acnode_compute::sample(formula, values, view, SAMPLING_CELL * self.style.scale, context)?;
            Ok(Sampled { view: view.clone(), segments })
        };
        let sampled =
            plots.iter().filter(|_| layers.beside == Beside::Sampled).map(sample).collect::<Result<Vec<_>>>()?;
        let wanted: Vec<_> = plots.iter().map(|analysed| (&*analysed.plot, analysed.curve.inflections)).collect();
        let meetings = Meetings::new(&wanted, layers, context)?;
        let marks = meetings.points.iter().map(|(point, mark, _)| (view.locate(&point.x, &point.y), *mark)).collect();
        let member = |i: usize| Member {
            curve: plots[i].curve,
            exact: Some((&plots[i].plot, &traced[i])),
            sampled: sampled.get(i),
            highlighted_stripe: None,
            staleness: 0.0,
        };
        let members = (0..plots.len()).map(member).collect();
        let mut scene = Composition {
            size: self.size,
            view,
            layers,
            style: self.style,
            caption: &slide.caption,
            members,
            marks,
            growth: 1.0,
        }
        .scene();
        scene.background = scene.background.filter(|_| !self.transparent);
        Ok((scene, traced))
    }

    pub fn finished_scene(&self, slide: &Slide, context: &Context) -> Result<Scene> {
        let prepared = self.prepare(slide, context)?;
        Ok(self.scene(&prepared, &self.view(&prepared, context)?, context)?.0)
    }
}
