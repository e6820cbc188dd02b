//! "How it works": the steps of the method, on the current curve.

use eframe::egui::{self, Align2, Rect};

use super::widgets;
use crate::document::{Beside, Colouring, Layers};
use crate::notation::count;
use crate::plot::{ENCLOSED_NOTE, Plot};

const TITLES: [&str; 4] = ["Critical points", "Stripes", "Starting points", "Branches"];
const GROWING_SECONDS: f64 = 2.5;

#[derive(Default)]
pub struct Tutorial {
    step: usize,
    /// Seconds in this step.
    elapsed: f64,
}

impl Tutorial {
    pub fn layers(&self, usual: Layers) -> Layers {
        let (stripes, starting_points) = (self.step >= 1, self.step >= 2);
        Layers {
            critical_points: true,
            stripes,
            starting_points,
            colouring: Colouring::Branch,
            beside: Beside::Nothing,
            ..usual
        }
    }

    pub fn growth(&self) -> f64 {
        if self.step == 3 { (self.elapsed / GROWING_SECONDS).min(1.0) } else { 0.0 }
    }
}

fn explanation(step: usize, set: &acnode_compute::Set) -> String {
    let starts = set.stripes().iter().map(|stripe| stripe.starting_points.len()).sum();
    match step {
        0 => format!(
            "Where the curve is horizontal, crosses itself or stands alone, both f and its derivative in x vanish. A resultant gives these heights exactly. This curve has {}.",
            count(set.critical_points().len(), "critical point")
        ),
        1 => format!(
            "Cuts at those heights, and at horizontal lines and asymptotes, leave {}. Inside a stripe no branch can begin, end or meet another.",
            count(set.stripes().len(), "stripe")
        ),
        2 => format!(
            "So one line across a stripe meets each of its branches exactly once. The real roots on these lines are the {}.",
            count(starts, "starting point")
        ),
        _ => format!(
            "Each branch is followed up and down from its starting point, and checked on the way. They join into {}, and none can be missed.",
            count(set.components(), "component")
        ),
    }
}

pub fn show(shown: &mut Option<Tutorial>, plot: Option<&Plot>, egui: &egui::Context, canvas: Rect) {
    let Some(tutorial) = shown else { return };
    tutorial.elapsed += f64::from(egui.input(|input| input.stable_dt.min(0.1)));
    if tutorial.step == 3 && tutorial.elapsed < GROWING_SECONDS + 0.2 {
        egui.request_repaint();
    }
    let text = plot.map_or("Type an equation to see how its curve is found.".into(), |plot| {
        plot.set().map_or(ENCLOSED_NOTE.into(), |set| explanation(tutorial.step, set))
    });
    let step = widgets::card(egui, "tutorial", canvas, Align2::LEFT_BOTTOM, |ui| {
        ui.set_width(300.0);
        ui.heading(format!("{} of 4: {}", tutorial.step + 1, TITLES[tutorial.step]));
        ui.label(text);
        let buttons = ui.horizontal(|ui| {
            let back = ui.add_enabled(tutorial.step > 0, egui::Button::new("Back")).clicked();
            let next = ui.button(if tutorial.step < 3 { "Next" } else { "Done" }).clicked();
            tutorial.step + usize::from(next) - usize::from(back)
        });
        buttons.inner
    });
    if step != tutorial.step {
        *shown = (step < 4).then_some(Tutorial { step, elapsed: 0.0 });
        egui.request_repaint();
    }
}
