//! Choosing a file: in the system's dialog where there is one, and else by typing its path.

use std::path::{Path, PathBuf};

use eframe::egui::{self, Ui};

use super::browser::{Browsed, Browser};
use super::buttons::{buttons, entered};
use crate::document::{EXTENSION, Origin};
use crate::window::action::{Action, Leave, Purpose, Save};
use crate::window::{typing, widgets};

/// A path beside the document, or else in the working folder.
pub fn suggestion(origin: Option<&Origin>, extension: &str) -> PathBuf {
    let folder = || {
        std::env::current_dir()
            .ok()
            .filter(|folder| folder.parent().is_some())
            .or_else(dirs::home_dir)
            .unwrap_or_default()
    };
    origin.map_or_else(|| folder().join("curves"), |origin| origin.path.clone()).with_extension(extension)
}

/// A typed path, with `~` for the home folder.
pub fn typed_path(text: &str) -> PathBuf {
    text.trim().strip_prefix("~/").zip(dirs::home_dir()).map_or(text.trim().into(), |(rest, home)| home.join(rest))
}

pub fn ending_in(path: &Path, extension: &str) -> PathBuf {
    if path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
        path.into()
    } else {
        path.with_added_extension(extension)
    }
}

pub struct FileForm {
    purpose: Purpose,
    path: String,
    browser: Option<Browser>,
    focused: bool,
}

impl FileForm {
    pub fn new(purpose: Purpose, origin: Option<&Origin>, system_dialogs: bool) -> Self {
        let path = matches!(purpose, Purpose::Save(_)).then(|| suggestion(origin, EXTENSION));
        let browser = system_dialogs.then(|| Browser::start(path.clone(), EXTENSION));
        Self { purpose, path: path.unwrap_or_default().to_string_lossy().into(), browser, focused: false }
    }

    fn finish(&mut self, path: PathBuf) -> Action {
        match &mut self.purpose {
            Purpose::Open => Action::Abandon(Leave::OpenFile(path)),
            Purpose::Save(then) => {
                Action::SaveTo(Save { path: ending_in(&path, EXTENSION), replacing: None, then: then.take() })
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Action> {
        let saving = matches!(self.purpose, Purpose::Save(_));
        ui.heading(if saving { "Save the document" } else { "Open a document or an equation" });
        if let Some(browser) = &self.browser {
            ui.label("Choose the file in the other window.");
            match browser.poll(ui.ctx()) {
                Some(Browsed::Chosen(path)) => return Some(self.finish(path)),
                Some(Browsed::Cancelled) => ui.close(),
                Some(Browsed::Unavailable) => self.browser = None,
                None => drop(self.browser.take_if(|_| ui.button("Type the path instead").clicked())),
            }
            return None;
        }
        let id = egui::Id::unique("typed path");
        // Before the field is shown, so that it gets the first keys. They replace the suggestion.
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
            widgets::focus_and_select(ui.ctx(), id, &self.path);
        }
        let field = egui::TextEdit::singleline(&mut self.path).id(id).hint_text("The path of the file");
        typing::prose(ui.add(field.desired_width(f32::INFINITY))).accessible_name("Path");
        let is_chosen =
            buttons(ui, if saving { "Save" } else { "Open" }, !self.path.trim().is_empty(), entered(ui), |_| {});
        is_chosen.then(|| self.finish(typed_path(&self.path)))
    }
}
