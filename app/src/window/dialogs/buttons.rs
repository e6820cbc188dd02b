//! The last row of a dialog.

use eframe::egui::{self, Ui};

/// Whether Enter was pressed, and no control has the keyboard. A field gives the keyboard up on Enter, so the answer
/// includes the fields that have been shown so far.
pub fn entered(ui: &Ui) -> bool {
    ui.input(|input| input.key_pressed(egui::Key::Enter)) && ui.memory(|memory| memory.focused().is_none())
}

/// The button that Enter presses.
pub fn main_button<'a>(ui: &Ui, label: &'a str) -> egui::Button<'a> {
    egui::Button::new(label).fill(ui.visuals().selection.bg_fill)
}

/// `main`, then `others`, and Cancel, which closes the dialog. True if `main` is clicked, or `entered`.
pub fn buttons(ui: &mut Ui, main: &str, enabled: bool, entered: bool, others: impl FnOnce(&mut Ui)) -> bool {
    ui.add_space(4.0);
    let row = ui.horizontal(|ui| {
        let clicked = ui.add_enabled(enabled, main_button(ui, main)).clicked();
        others(ui);
        if ui.button("Cancel").clicked() {
            ui.close();
        }
        clicked
    });
    row.inner || entered && enabled
}
