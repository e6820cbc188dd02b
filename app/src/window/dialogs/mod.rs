//! Dialogs. One at most is open, and it has the keyboard.

mod bounds;
mod browser;
mod buttons;
mod export;
mod file;
mod gallery;
mod help;
mod questions;

use eframe::egui::{self, Ui};

pub use self::bounds::BoundsForm;
pub use self::export::ExportForm;
pub use self::file::{Purpose, choose_file};
pub use self::questions::Conflict;
use self::questions::{Changes, Replacement};
use super::App;
use super::actions::{Action, Leave, Save};
use super::recovery::Abandoned;

pub enum Dialog {
    /// With what would discard the changes.
    Unsaved(Leave),
    /// `outdated` is whether the file has changed since these changes were made to it.
    Restore {
        changes: Option<Box<Abandoned>>,
        outdated: bool,
    },
    Replace {
        save: Save,
        conflict: Conflict,
    },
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
            Dialog::Restore { changes, outdated } => restore(app, ui, changes, *outdated),
            Dialog::Replace { save, conflict } => replace(app, ui, save, *conflict),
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

fn unsaved(app: &mut App, ui: &mut Ui, then: &Leave) {
    let Some(answer) = questions::unsaved(ui, &app.editor.file_name()) else { return };
    ui.close();
    match answer {
        Changes::Keep => app.save(Some(then.clone())),
        Changes::Discard => app.actions.push(Action::Abandon(then.clone())),
        Changes::Cancel => {}
    }
}

fn restore(app: &mut App, ui: &mut Ui, changes: &mut Option<Box<Abandoned>>, outdated: bool) {
    let Some(answer) = questions::restore(ui, &app.editor.file_name(), outdated) else { return };
    ui.close();
    match (answer, changes.take()) {
        (Changes::Keep, Some(changes)) => app.restore(*changes),
        (Changes::Discard, Some(changes)) => changes.slot.discard(),
        _ => {}
    }
}

fn replace(app: &mut App, ui: &mut Ui, save: &Save, conflict: Conflict) {
    let Some(answer) = questions::replace(ui, &save.path, conflict) else { return };
    ui.close();
    match answer {
        Replacement::Replace => app.actions.push(Action::SaveTo(save.clone())),
        Replacement::OtherName => choose_file(app, Purpose::Save(save.then.clone())),
        Replacement::Cancel => {}
    }
}
