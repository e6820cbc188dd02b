//! The keys and gestures that no menu shows.

use eframe::egui::{self, Ui};

/// winit reports a pinch on a touchpad on macOS alone.
const ZOOMING: &str = if cfg!(target_os = "macos") { "Wheel, pinch, + or −" } else { "Wheel, + or −" };
const MAGNIFYING: &str = if cfg!(target_os = "macos") { "Cmd with + or −" } else { "Ctrl with + or −" };

const GESTURES: [(&str, &str); 10] = [
    ("Drag, or the arrow keys", "Pan"),
    (ZOOMING, "Zoom, holding on to a point or curve"),
    ("Page Up, Page Down", "Zoom tenfold"),
    ("Shift or Alt with the wheel", "Zoom along x or y alone"),
    ("Shift with the arrow keys", "The same from the keyboard"),
    ("Shift or the right button, and drag", "Zoom into a box"),
    ("Click a point", "Show its exact coordinates"),
    ("Tab, Enter, Escape", "Move among controls, press, leave"),
    ("Arrows, Space or a clicker", "Change slides while presenting"),
    (MAGNIFYING, "Make everything larger or smaller"),
];

pub fn show(ui: &mut Ui) {
    ui.set_width(500.0);
    ui.heading(concat!("Acnode ", env!("CARGO_PKG_VERSION")));
    egui::Grid::new("gestures").spacing([20.0, 2.0]).show(ui, |ui| {
        for (gesture, effect) in GESTURES {
            ui.weak(gesture);
            ui.label(effect);
            ui.end_row();
        }
    });
    ui.label("Type y^2 = x^3 - x, paste LaTeX, or use < and > for a region. Other letters become sliders.");
    if ui.button("Close").clicked() {
        ui.close();
    }
}
