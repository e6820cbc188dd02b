//! What floats over the canvas: the zoom buttons, notices, and offers.

use eframe::egui::{self, Align2, Rect, RichText};
use glam::DVec2;

use crate::window::actions::Action;
use crate::window::widgets::{Icon, card, icon_button};
use crate::window::{App, Notice};

fn dismissable(shown: &mut Option<Notice>, ui: &mut egui::Ui) {
    if let Some(notice) = &*shown {
        let ink = if notice.is_error { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
        let text = egui::WidgetText::from(RichText::new(&notice.text).color(ink)).into_galley(
            ui,
            Some(egui::TextWrapMode::Wrap),
            ui.available_width() - 36.0,
            egui::TextStyle::Body,
        );
        let dismissed = ui.horizontal(|ui| {
            ui.label(text);
            icon_button(ui, Icon::Close, "Dismiss").clicked()
        });
        shown.take_if(|_| dismissed.inner);
    }
}

/// While presenting, only a failure is worth an interruption.
pub fn failure(notice: &mut Option<Notice>, egui: &egui::Context, canvas: Rect) {
    if notice.as_ref().is_some_and(|notice| notice.is_error) {
        card(egui, "notices", canvas, Align2::CENTER_TOP, |ui| {
            ui.set_max_width(620.0);
            dismissable(notice, ui);
        });
    }
}

pub fn show(app: &mut App, egui: &egui::Context, canvas: Rect) {
    card(egui, "zoom", canvas, Align2::RIGHT_TOP, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let buttons = [
            (Icon::Plus, "Zoom in", Action::Zoom(DVec2::splat(2.0))),
            (Icon::Minus, "Zoom out", Action::Zoom(DVec2::splat(0.5))),
            (Icon::Fit, "Fit the curves", Action::Fit),
            (Icon::Box, "Zoom into a box", Action::BoxZoom),
        ];
        app.actions.extend(
            buttons.into_iter().filter(|(icon, name, _)| icon_button(ui, *icon, name).clicked()).map(|button| button.2),
        );
    });

    let slide = app.editor.slide();
    let settled = !app.navigation.is_moving()
        && app.navigation.view.as_ref().is_some_and(|view| app.studio.is_proved(slide, view));
    let shown: Vec<_> =
        app.studio.visible(slide).filter_map(|live| live.shown()).filter(|(plot, _)| plot.0.has_points()).collect();
    let lost = settled && !shown.is_empty() && shown.iter().all(|(_, traced)| traced.misses_the_curve());
    let previewing = app.studio.visible(slide).any(|live| live.shown().is_none() && live.sampled().is_some());
    if !(lost || previewing || app.notice.is_some() || app.errand.is_some() || app.panels.box_zoom) {
        return;
    }
    card(egui, "notices", canvas, Align2::CENTER_TOP, |ui| {
        ui.set_max_width((canvas.width() - 140.0).clamp(120.0, 620.0));
        dismissable(&mut app.notice, ui);
        let mut offer = |shown: bool, text: &str, button: &str| {
            let row = |ui: &mut egui::Ui| {
                ui.label(text);
                !button.is_empty() && ui.button(button).clicked()
            };
            shown && ui.horizontal(row).inner
        };
        offer(previewing, "Provisional preview: sampled on a grid, so parts may be missing", "");
        app.actions.extend(offer(lost, "The curve lies outside the view.", "Go to the curve").then_some(Action::Fit));
        app.actions
            .extend(offer(app.panels.box_zoom, "Drag a box to zoom into it.", "Never mind").then_some(Action::BoxZoom));
        if offer(app.errand.is_some(), "Working…", "Give up") {
            app.errand = None;
        }
    });
}
