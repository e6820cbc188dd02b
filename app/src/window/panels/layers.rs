//! The switches for what is drawn besides the curves.

use eframe::egui::Ui;

use crate::document::{Colouring, Layers};

pub fn show(layers: &mut Layers, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.columns_const(|[left, right]| {
        left.checkbox(&mut layers.critical_points, "Critical points");
        left.checkbox(&mut layers.stripes, "Stripes");
        left.checkbox(&mut layers.starting_points, "Starting points");
        left.checkbox(&mut layers.field, "Field")
            .on_hover_text("The sign and size of the first curve's function. It illustrates, and is not proved.");
        right.checkbox(&mut layers.intersections, "Intersections");
        right.checkbox(&mut layers.axes, "Axes");
        right.checkbox(&mut layers.grid, "Grid");
    });
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        ui.label("Colour by ");
        for (colouring, name) in [
            (Colouring::Curve, "curve"),
            (Colouring::Branch, "branch"),
            (Colouring::Component, "component"),
            (Colouring::Factor, "factor"),
        ] {
            ui.selectable_value(&mut layers.colouring, colouring, name).accessible_name(format!("Colour by {name}"));
        }
    });
    ui.add_space(4.0);
}
