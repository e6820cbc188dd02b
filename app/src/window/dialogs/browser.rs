//! The system's file dialog, on a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use eframe::egui;

use crate::window::logged;

/// Nobody cancels a dialog as quickly as this.
const SHORTEST_VISIT: Duration = Duration::from_millis(500);

pub enum Browsed {
    Chosen(PathBuf),
    Cancelled,
    /// The system has no file dialog.
    Unavailable,
}

pub struct Browser(Receiver<Browsed>);

fn to_save(suggestion: &Path, extension: &str) -> Option<PathBuf> {
    let suggestion = std::path::absolute(suggestion).unwrap_or_default();
    let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
    let dialog = rfd::FileDialog::new().add_filter(extension, &[extension]).set_file_name(name);
    // rfd starts zenity in this folder, and fails if there is none.
    match suggestion.ancestors().skip(1).find(|folder| folder.is_dir()) {
        Some(folder) => dialog.set_directory(folder).save_file(),
        None => dialog.save_file(),
    }
}

fn to_open(extension: &str) -> Option<PathBuf> {
    // On macOS rfd merges all filters into one list of extensions, in which `*` is no wildcard.
    if cfg!(target_os = "macos") {
        return rfd::FileDialog::new().pick_file();
    }
    let dialog = rfd::FileDialog::new().add_filter(extension, &[extension]);
    dialog.add_filter("Desmos and GeoGebra", &["json", "ggb"]).add_filter("All files", &["*"]).pick_file()
}

impl Browser {
    /// To save, when a `suggestion` is given, and else to open.
    pub fn start(suggestion: Option<PathBuf>, extension: &'static str) -> Self {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            let start = Instant::now();
            let chosen = suggestion.map_or_else(|| to_open(extension), |path| to_save(&path, extension));
            // rfd returns nothing for a failure too. It logs a dialog that is missing, but not one that ends at once.
            let failed = logged::take_error().is_some() || start.elapsed() < SHORTEST_VISIT;
            let nothing = if failed { Browsed::Unavailable } else { Browsed::Cancelled };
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
