//! Presenting: the canvas alone in large type, still live, with its sliders.

use eframe::egui::{self, Align2, RichText};

use super::actions::Action;
use super::widgets::{self, Icon};
use super::{App, canvas, panels};

pub fn show(app: &mut App, ui: &mut egui::Ui) {
    let (egui, size) = (ui.ctx().clone(), ui.available_size());
    let magnification = (size.y / 520.0).min(size.x / 900.0).max(1.0);
    let fill = egui::Frame::NONE.fill(ui.visuals().extreme_bg_color);
    egui::Panel::top("title").frame(fill.inner_margin(12.0)).show(ui, |ui| {
        ui.vertical_centered(|ui| {
            let slide = app.editor.slide();
            if !slide.title.is_empty() {
                ui.add(egui::Label::new(RichText::new(&slide.title).size(26.0 * magnification)).truncate());
            }
            let readings: Vec<_> =
                app.studio.visible(slide).map(|live| crate::notation::formula(&live.text.replace('\n', " "))).collect();
            ui.add(
                egui::Label::new(RichText::new(readings.join("      ")).size(17.0 * magnification).weak()).truncate(),
            );
        });
    });
    let shown = egui::CentralPanel::no_frame().show(ui, |ui| canvas::show(app, ui, magnification.into())).inner;
    if !app.studio.parameters().is_empty() {
        widgets::card(&egui, "sliders", shown.rect.translate(egui::vec2(0.0, 50.0)), Align2::LEFT_TOP, |ui| {
            ui.set_width(300.0);
            panels::sliders::show(app, ui);
        });
    }
    panels::cards::failure(&mut app.notice, &egui, shown.rect);
    widgets::card(&egui, "position", shown.rect, Align2::RIGHT_TOP, |ui| {
        ui.horizontal(|ui| {
            if !app.navigation.view.as_ref().is_some_and(|view| app.studio.is_proved(app.editor.slide(), view)) {
                ui.weak("Provisional");
            }
            ui.label(format!("{} / {}", app.editor.current + 1, app.editor.document.slides.len()));
            app.actions
                .extend(widgets::icon_button(ui, Icon::Close, "Stop presenting").clicked().then_some(Action::Present));
        });
    });
}
