//! What the window has to tell, and what a task leaves to do.

use std::path::PathBuf;

use eframe::egui;

/// A message that stays until it is dismissed or replaced.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// Of an export or a derivation.
pub enum Finished {
    File(PathBuf),
    Clipboard(egui::ColorImage),
    /// A polynomial to add, and a note on it.
    Curve(String, &'static str),
}
