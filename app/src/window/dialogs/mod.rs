//! Dialogs. One at most is open, and it has the keyboard.

mod bounds;
mod export;
mod file;
mod gallery;
mod help;

use eframe::egui::{self, Ui};

pub use self::bounds::BoundsForm;
pub use self::export::ExportForm;
pub use self::file::{Purpose, choose_file};
use super::App;
use super::actions::Action;

pub enum Dialog {
    /// With what would discard the changes.
    Unsaved(Action),
    File(file::FileForm),
    Export(ExportForm),
    Bounds(BoundsForm),
    Gallery(Box<gallery::Gallery>),
    Help,
}

pub fn show(app: &mut App, egui: &egui::Context) {
    let Some(mut dialog) = app.dialog.take() else { return };
    let id = egui::Id::unique(("dialog", std::mem::discriminant(&dialog)));
    let frame = egui::Frame::popup(&egui.global_style()).inner_margin(18).corner_radius(12);
    let modal = egui::Modal::new(id).frame(frame).show(egui, |ui| {
        ui.set_width(420.0);
        ui.spacing_mut().item_spacing.y = 8.0;
        match &mut dialog {
            Dialog::Unsaved(then) => unsaved(app, ui, then),
            Dialog::File(form) => form.show(app, ui),
            Dialog::Export(form) => form.show(app, ui),
            Dialog::Bounds(form) => form.show(app, ui),
            Dialog::Gallery(gallery) => gallery.show(app, ui),
            Dialog::Help => help::show(ui),
        }
    });
    if modal.should_close() {
        egui.request_repaint();
    } else if app.dialog.is_none() {
        app.dialog = Some(dialog);
    }
}

/// The last row: `main`, which Enter in a field presses too, and Cancel. Either closes the dialog.
fn buttons(ui: &mut Ui, main: &str, enabled: bool, others: impl FnOnce(&mut Ui)) -> bool {
    ui.add_space(4.0);
    let entered =
        ui.input(|input| input.key_pressed(egui::Key::Enter)) && ui.memory(|memory| memory.focused().is_none());
    let row = ui.horizontal(|ui| {
        let pressed = ui.add_enabled(enabled, egui::Button::new(main).fill(ui.visuals().selection.bg_fill)).clicked()
            || entered && enabled;
        others(ui);
        (pressed, ui.button("Cancel").clicked())
    });
    if row.inner != (false, false) {
        ui.close();
    }
    row.inner.0
}

fn unsaved(app: &mut App, ui: &mut Ui, then: &Action) {
    ui.heading("Save the changes?");
    ui.label(format!("{} has changes that are not saved.", app.editor.name()));
    let discard = |ui: &mut Ui| {
        if ui.button("Discard").clicked() {
            app.actions.push(Action::Confirmed(then.clone().into()));
            ui.close();
        }
    };
    if buttons(ui, "Save", true, discard) {
        app.save(Some(then.clone().into()));
    }
}
