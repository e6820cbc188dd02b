//! The window while editing: the menu, the side panel, the canvas with its cards, and the status line.

pub mod cards;
mod console;
mod curves;
mod events;
pub mod layers;
mod menu;
mod points;
pub mod sliders;
mod slides;
mod status;
mod timeline;

use std::collections::BTreeMap;

use eframe::egui::{self, Margin, RichText, Ui};

use super::{App, canvas, tutorial};

/// What the panels remember that is no part of the document.
#[derive(Default)]
pub struct State {
    pub focus_equation: bool,
    pub box_zoom: bool,
    pub box_corner: Option<egui::Pos2>,
    pub timeline: bool,
    pub console: console::State,
    /// For each parameter that is playing, its phase: from 0 to 1 it rises, and from 1 to 2 it falls.
    pub playing: BTreeMap<String, f64>,
    /// What keys and buttons have asked of the zoom, until the canvas does it.
    pub zoom: Option<glam::DVec2>,
    offset: Option<rug::Rational>,
    events: events::State,
    points: points::State,
}

fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    egui::CollapsingHeader::new(RichText::new(title).strong())
        .id_salt((title, open))
        .default_open(open)
        .show_unindented(ui, contents);
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let frame = |ui: &Ui, x, y| egui::Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(x, y));
    app.studio.highlighted_stripe = None;
    egui::Panel::top("menu").frame(frame(ui, 8, 5)).show(ui, |ui| menu::show(app, ui));
    // The status line is filled in last, so that it speaks of this frame's picture.
    let status =
        egui::Panel::bottom("status").frame(frame(ui, 12, 2)).exact_size(28.0).show(ui, |ui| ui.max_rect()).inner;
    egui::Panel::left("side").frame(frame(ui, 12, 10)).default_size(340.0).size_range(280.0..=640.0).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            curves::show(app, ui);
            if !app.studio.parameters().is_empty() {
                section(ui, "Parameters", true, |ui| sliders::show(app, ui));
            }
            section(ui, "Layers", true, |ui| layers::show(&mut app.editor.slide_mut().layers, ui));
            section(ui, "Points", true, |ui| {
                if app.studio.lives.get(app.studio.active).is_some_and(|live| live.is_stale()) {
                    ui.multiply_opacity(0.4);
                }
                points::show(app, ui)
            });
            section(ui, "Slides", app.editor.document.slides.len() > 1, |ui| slides::show(app, ui));
        });
    });
    if app.panels.console.open {
        let panel =
            egui::Panel::bottom("console").frame(frame(ui, 12, 8)).resizable(true).default_size(240.0).min_size(120.0);
        panel.show(ui, |ui| console::show(app, ui));
    }
    if app.panels.timeline {
        egui::Panel::bottom("timeline").frame(frame(ui, 12, 8)).show(ui, |ui| timeline::show(app, ui));
    }
    let shown = egui::CentralPanel::no_frame().show(ui, |ui| canvas::show(app, ui, 1.0)).inner;
    cards::show(app, ui.ctx(), shown.rect);
    points::inspect(app, ui.ctx(), shown.rect);
    tutorial::show(app, ui.ctx(), shown.rect);
    let mut line =
        ui.new_child(egui::UiBuilder::new().max_rect(status).layout(egui::Layout::left_to_right(egui::Align::Center)));
    status::show(app, &mut line, shown.pointer);
}
