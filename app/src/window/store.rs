//! Acnode's own folder: the settings, and the place for unsaved work.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::{read_text, write_atomically};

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
    pub recent: Vec<PathBuf>,
}

pub struct Store {
    pub settings: Settings,
    home: Option<PathBuf>,
}

impl Store {
    pub fn open(home: Option<PathBuf>) -> Self {
        let text = home.as_ref().and_then(|home| read_text(&home.join("settings.toml")).ok());
        let settings = text.and_then(|text| toml::from_str(&text).ok()).unwrap_or_default();
        Self { settings, home }
    }

    /// A failure loses only a preference. The file of a newer release is left as it is.
    pub fn save_settings(&mut self) {
        self.settings.version = self.settings.version.max(SETTINGS_VERSION);
        if let (Some(home), Ok(text), SETTINGS_VERSION) =
            (&self.home, toml::to_string(&self.settings), self.settings.version)
        {
            drop(fs::create_dir_all(home).map(|()| write_atomically(&home.join("settings.toml"), text.as_bytes())));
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
