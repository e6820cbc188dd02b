//! What a figure for a paper needs besides its curves.

use eframe::egui::{self, Ui};

use crate::document::Slide;
use crate::rows::Rows;
use crate::window::typing;
use crate::window::widgets::{self, Icon};

pub fn show(slide: &mut Slide, ui: &mut Ui) {
    let layers = &mut slide.layers;
    ui.columns_const(|[left, right]| {
        (left.spacing_mut().item_spacing.y, right.spacing_mut().item_spacing.y) = (0.0, 0.0);
        left.checkbox(&mut layers.legend, "Legend");
        left.checkbox(&mut layers.labels, "Labels on curves");
        left.checkbox(&mut layers.frame, "Frame");
        right.checkbox(&mut layers.polar_grid, "Polar grid");
        right.checkbox(&mut layers.pi_x, "x in multiples of π");
        right.checkbox(&mut layers.pi_y, "y in multiples of π");
    });
    ui.columns_const(|[left, right]| {
        for ((ui, axis), title) in [(left, "x"), (right, "y")].into_iter().zip(&mut slide.axis_titles) {
            let name = format!("Title of the {axis}-axis");
            let field = egui::TextEdit::singleline(title).hint_text(&name).desired_width(ui.available_width() - 12.0);
            typing::prose(ui.add(field)).accessible_name(name);
        }
    });
    if ui.button("Tell the curves apart in grey").on_hover_text("Gives each its own dashes and fill").clicked() {
        Rows::use_patterns(slide);
    }
    let mut number = 0;
    slide.labels.retain_mut(|label| {
        number += 1;
        let row = ui.horizontal(|ui| {
            let field = egui::TextEdit::singleline(&mut label.text).desired_width(ui.available_width() - 40.0);
            typing::prose(ui.add(field)).accessible_name(format!("Label {number}"));
            widgets::icon_button(ui, Icon::Close, &format!("Remove label {number}")).clicked()
        });
        !row.inner
    });
}
