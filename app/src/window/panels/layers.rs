//! The switches for what is drawn besides the curves.

use eframe::egui::Ui;

use crate::document::{Colouring, Layers, Projection};
use crate::window::widgets;

pub fn show(layers: &mut Layers, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.columns_const(|[left, right]| {
        left.checkbox(&mut layers.critical_points, "Critical points");
        left.checkbox(&mut layers.stripes, "Stripes");
        left.checkbox(&mut layers.starting_points, "Starting points");
        left.checkbox(&mut layers.field, "Field")
            .on_hover_text("The sign and size of the first curve's function. It illustrates, and is not proved.");
        right.checkbox(&mut layers.intersections, "Intersections");
        right.checkbox(&mut layers.asymptotes, "Asymptotes");
        right.checkbox(&mut layers.axes, "Axes");
        right.checkbox(&mut layers.grid, "Grid");
    });
    ui.add_space(4.0);
    let colourings = [
        (Colouring::Curve, "curve"),
        (Colouring::Branch, "branch"),
        (Colouring::Component, "component"),
        (Colouring::Factor, "factor"),
    ];
    widgets::choice(ui, "Colour by", &mut layers.colouring, &colourings);
    ui.add_space(4.0);
}

/// Returns another one that is chosen.
pub fn projection(mut shown: Projection, ui: &mut Ui) -> Option<Projection> {
    let all = [(Projection::Plane, "plane"), (Projection::Disc, "disc"), (Projection::Sphere, "sphere")];
    let has_changed = widgets::choice(ui, "Show the", &mut shown, &all);
    if shown != Projection::Plane {
        widgets::note(
            ui,
            "The whole algebraic curve of each row. The dashed line is at infinity, and opposite points of the rim are one.",
        );
    }
    ui.add_space(4.0);
    has_changed.then_some(shown)
}
