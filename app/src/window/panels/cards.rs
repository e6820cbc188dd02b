//! The zoom buttons, which float over the canvas.

use eframe::egui::{self, Align2, Rect};
use glam::DVec2;

use crate::window::action::Action;
use crate::window::widgets::{Icon, card, icon_button};

pub fn zoom(actions: &mut Vec<Action>, egui: &egui::Context, canvas: Rect) {
    card(egui, "zoom", canvas, Align2::RIGHT_TOP, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let buttons = [
            (Icon::Plus, "Zoom in", Action::Zoom(DVec2::splat(2.0))),
            (Icon::Minus, "Zoom out", Action::Zoom(DVec2::splat(0.5))),
            (Icon::Fit, "Fit the curves", Action::Fit),
            (Icon::Box, "Zoom into a box", Action::BoxZoom),
        ];
        actions.extend(
            buttons.into_iter().filter(|(icon, name, _)| icon_button(ui, *icon, name).clicked()).map(|button| button.2),
        );
    });
}
