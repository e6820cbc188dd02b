//! The keys and gestures that no menu shows.

use eframe::egui::{self, Ui};

/// winit reports a pinch on a touchpad on macOS alone.
const ZOOMING: &str = if cfg!(target_os = "macos") { "Wheel, pinch, + or −" } else { "Wheel, + or −" };
const MAGNIFYING: &str = if cfg!(target_os = "macos") { "Cmd with + or −" } else { "Ctrl with + or −" };

const GESTURES: [(&str, &str); 12] = [
    ("Enter, ↑ and ↓, Backspace", "Start a row, change rows, remove an empty one"),
    ("Drag along a curve", "Trace it"),
    ("Drag, or the arrow keys", "Pan"),
    (ZOOMING, "Zoom, holding on to a point or curve"),
    ("Page Up, Page Down", "Zoom tenfold"),
    ("Shift or Alt with the wheel", "Zoom along x or y alone"),
    ("Shift with the arrow keys", "The same from the keyboard"),
    ("Shift or the right button, and drag", "Zoom into a box"),
    ("Click a point", "Pin its coordinates, and show more digits"),
    ("Tab, Enter, Escape", "Move among controls, press, leave"),
    ("Arrows, Space or a clicker", "Change slides while presenting"),
    (MAGNIFYING, "Make everything larger or smaller"),
];

const EXAMPLES: [(&str, &str); 11] = [
    ("f(x) = x^2 - a", "A function, for f(x - 1) and f'(x)"),
    ("P = (1, 2)", "A point to drag, with P.x and P.y"),
    ("through(A, B, C, D, E)", "The conic through five points"),
    ("y^2 = x^3 + a x", "Other letters become sliders"),
    ("y = e^-x sin(x)", "Also ln, log, floor, mod, erf, gamma"),
    ("|x| + sqrt(y) = 1", "Roots, powers, abs, min, max, sgn"),
    ("1 < x^2 + y^2 <= 4", "Regions, with and, or, not"),
    ("y = x^2 {x > 0}", "A restriction"),
    ("y = {x < 0: -1, x}", "Cases"),
    ("r = cos 3θ", "Polar; θ can be typed as theta"),
    ("(cos t, sin 2t)", "Parametric; (1, 2) is a point"),
];

pub fn show(ui: &mut Ui) {
    ui.set_width(560.0);
    ui.heading(concat!("Acnode ", env!("CARGO_PKG_VERSION")));
    egui::ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - 170.0)
        .min_scrolled_height(ui.ctx().content_rect().height() - 170.0)
        .show(ui, |ui| {
            egui::Grid::new("gestures").spacing([20.0, 2.0]).show(ui, |ui| {
                for (gesture, effect) in GESTURES {
                    ui.weak(gesture);
                    ui.label(effect);
                    ui.end_row();
                }
            });
            ui.separator();
            egui::Grid::new("examples").spacing([20.0, 2.0]).show(ui, |ui| {
                for (text, meaning) in EXAMPLES {
                    ui.monospace(text);
                    ui.label(meaning);
                    ui.end_row();
                }
            });
        });
    ui.label("Or paste LaTeX, or a plotting call of Mathematica, Python, Maple, MATLAB and others.");
    if ui.button("Close").clicked() {
        ui.close();
    }
}
