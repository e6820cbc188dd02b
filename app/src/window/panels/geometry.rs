//! The active curve as a whole: its genus, what it does at infinity, and its ovals.

use acnode_compute::Geometry;
use eframe::egui::{self, Ui};

use crate::derived::summary;
use crate::jobs::{Jobs, Memo, Same};
use crate::numbers::abridged;
use crate::plot::Plot;
use crate::window::row_work::SLOW;
use crate::window::widgets;

#[derive(Default)]
pub struct Card {
    lines: Memo<Same<Plot>, Vec<(&'static str, String)>>,
}

impl Card {
    pub fn show(&mut self, plot: Option<&Same<Plot>>, jobs: &Jobs, ui: &mut Ui) {
        let Some(plot) = plot else { return drop(widgets::note(ui, "Choose a row with a curve.")) };
        let own = plot.clone();
        self.lines.poll();
        self.lines.want(jobs, plot, 2 * SLOW, move |context| {
            Ok(summary(&Geometry::new(&own.0.curve(context)?, context)?, 6))
        });
        if let Some(error) = self.lines.failure(plot) {
            return drop(widgets::complaint(ui, &error.to_string()));
        }
        if self.lines.get(plot).is_none() {
            ui.multiply_opacity(0.4);
        }
        let Some((_, lines)) = &self.lines.value else { return drop(widgets::note(ui, "Finding out…")) };
        ui.spacing_mut().item_spacing.y = 3.0;
        for (heading, text) in lines {
            ui.add(
                egui::Label::new(format!("{heading}: {}", abridged(text, 600).replace('-', "−")))
                    .wrap()
                    .selectable(true),
            );
        }
    }
}
