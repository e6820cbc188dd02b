//! Acnode's own folder: the settings, and the place for unsaved work.

use std::fs;
use std::path::{Path, PathBuf};

use eframe::egui;
use serde::{Deserialize, Serialize};

use crate::commands::arguments::Device;
use crate::error::{Error, Result};
use crate::files::{read_text, write_atomically};

const SETTINGS_FILE: &str = "settings.toml";
const SETTINGS_VERSION: u32 = 1;
const RECENT_FILES: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ThemeChoice {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub theme: ThemeChoice,
    pub backend: Device,
    pub recent: Vec<PathBuf>,
    /// The size of the last window that was neither maximised nor full screen.
    pub window: Option<[f32; 2]>,
    pub maximised: bool,
}

pub struct Store {
    pub settings: Settings,
    /// Why the file of the settings could not be read. It is then left as it is.
    pub damage: Option<Error>,
    home: Option<PathBuf>,
}

fn read_settings(path: &Path) -> Result<Settings> {
    if !path.exists() {
        return Ok(Settings::default());
    }
    let parse = |text: String| toml::from_str(&text).map_err(|error| error.message().replace('\n', "; "));
    read_text(path).map_err(|error| error.to_string()).and_then(parse).map_err(|cause| {
        Error::Input(format!("the settings are not used until {} is mended or removed: {cause:.300}", path.display()))
    })
}

impl Store {
    pub fn open(home: Option<PathBuf>) -> Self {
        match home.as_ref().map(|home| read_settings(&home.join(SETTINGS_FILE))).transpose() {
            Ok(settings) => Self { settings: settings.unwrap_or_default(), damage: None, home },
            Err(error) => Self { settings: Settings::default(), damage: Some(error), home },
        }
    }

    /// A failure loses only a preference. The file of a newer release is left as it is.
    pub fn save_settings(&mut self) {
        if self.damage.is_some() {
            return;
        }
        self.settings.version = self.settings.version.max(SETTINGS_VERSION);
        if let (Some(home), Ok(text), SETTINGS_VERSION) =
            (&self.home, toml::to_string(&self.settings), self.settings.version)
        {
            drop(fs::create_dir_all(home).map(|()| write_atomically(&home.join(SETTINGS_FILE), text.as_bytes())));
        }
    }

    /// For the next start. It is saved when the window closes.
    pub fn note_window(&mut self, egui: &egui::Context) {
        let (is_full, maximised) =
            egui.input(|input| (input.viewport().fullscreen == Some(true), input.viewport().maximized == Some(true)));
        if !is_full {
            let size = (egui.content_rect().size() * egui.zoom_factor()).round().into();
            (self.settings.window, self.settings.maximised) =
                ((!maximised).then_some(size).or(self.settings.window), maximised);
        }
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or(path.into());
        self.settings.recent.retain(|other| *other != path);
        self.settings.recent.insert(0, path);
        self.settings.recent.truncate(RECENT_FILES);
        self.save_settings();
    }

    pub fn recovery_folder(&self) -> Option<PathBuf> {
        self.home.as_ref().map(|home| home.join("unsaved"))
    }
}
