//! Choosing a file: in the system's dialog where there is one, and else by typing its path.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use eframe::egui::{self, Ui};

use super::{Dialog, buttons};
use crate::document::EXTENSION;
use crate::window::actions::Action;
use crate::window::{App, widgets};

pub enum Purpose {
    Open,
    /// With what to do once it is saved.
    Save(Option<Box<Action>>),
}

pub enum Browsed {
    Chosen(PathBuf),
    Cancelled,
    /// The system has no file dialog.
    Unavailable,
}

/// The system's dialog, on a thread of its own.
pub struct Browser(Receiver<Browsed>);

impl Browser {
    /// To save, when a `suggestion` is given, and else to open.
    pub fn start(suggestion: Option<PathBuf>, extension: &'static str) -> Self {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            let (start, dialog) = (Instant::now(), rfd::FileDialog::new().add_filter(extension, &[extension]));
            let chosen = match &suggestion {
                Some(path) => dialog
                    .set_directory(path.parent().unwrap_or(path))
                    .set_file_name(path.file_name().unwrap_or_default().to_string_lossy())
                    .save_file(),
                None => dialog.add_filter("All files", &["*"]).pick_file(),
            };
            // Nobody cancels as quickly as a missing dialog fails.
            let nothing =
                if start.elapsed() < Duration::from_millis(500) { Browsed::Unavailable } else { Browsed::Cancelled };
            drop(sender.send(chosen.map_or(nothing, Browsed::Chosen)));
        });
        Self(receiver)
    }

    pub fn poll(&self, egui: &egui::Context) -> Option<Browsed> {
        egui.request_repaint_after(Duration::from_millis(100));
        self.0
            .try_recv()
            .map_or_else(|error| (error == TryRecvError::Disconnected).then_some(Browsed::Unavailable), Some)
    }
}

/// A path beside the document, or else in the working folder.
pub fn suggestion(app: &App, extension: &str) -> PathBuf {
    let folder = || {
        std::env::current_dir()
            .ok()
            .filter(|folder| folder.parent().is_some())
            .or_else(dirs::home_dir)
            .unwrap_or_default()
    };
    app.editor.path.clone().unwrap_or_else(|| folder().join("curves")).with_extension(extension)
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

pub fn choose_file(app: &mut App, purpose: Purpose) {
    let path = matches!(purpose, Purpose::Save(_)).then(|| suggestion(app, EXTENSION));
    let browser = app.system_dialogs.then(|| Browser::start(path.clone(), EXTENSION));
    app.dialog = Some(Dialog::File(FileForm {
        purpose,
        path: path.unwrap_or_default().to_string_lossy().into(),
        browser,
        focused: false,
    }));
}

impl FileForm {
    fn finish(&mut self, app: &mut App, path: PathBuf) {
        app.actions.push(match &mut self.purpose {
            Purpose::Open => Action::Confirmed(Action::OpenFile(path).into()),
            Purpose::Save(then) => Action::SaveTo(path, then.take()),
        });
    }

    pub fn show(&mut self, app: &mut App, ui: &mut Ui) {
        let saving = matches!(self.purpose, Purpose::Save(_));
        ui.heading(if saving { "Save the document" } else { "Open a document or an equation" });
        if let Some(browser) = &self.browser {
            ui.label("Choose the file in the other window.");
            match browser.poll(ui.ctx()) {
                // The system's dialog has asked only about the name as it was typed there.
                Some(Browsed::Chosen(path))
                    if saving && ending_in(&path, EXTENSION) != path && ending_in(&path, EXTENSION).exists() =>
                {
                    (self.path, self.browser) = (path.to_string_lossy().into(), None);
                }
                Some(Browsed::Chosen(path)) => {
                    self.finish(app, if saving { ending_in(&path, EXTENSION) } else { path });
                    ui.close();
                }
                Some(Browsed::Cancelled) => ui.close(),
                Some(Browsed::Unavailable) => self.browser = None,
                None => drop(self.browser.take_if(|_| ui.button("Type the path instead").clicked())),
            }
            return;
        }
        let field = ui
            .add(
                egui::TextEdit::singleline(&mut self.path)
                    .hint_text("The path of the file")
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Path");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
            field.request_focus();
        }
        let path = if saving { ending_in(&typed_path(&self.path), EXTENSION) } else { typed_path(&self.path) };
        let replaces = saving && path.exists() && app.editor.path.as_ref() != Some(&path);
        if replaces {
            widgets::note(ui, "A file of this name exists.");
        }
        if buttons(
            ui,
            if replaces {
                "Replace"
            } else if saving {
                "Save"
            } else {
                "Open"
            },
            !self.path.trim().is_empty(),
            |_| {},
        ) {
            self.finish(app, path);
        }
    }
}
