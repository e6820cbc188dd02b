//! What outlasts the window: settings, recent files, and unsaved work.
//!
//! Each window keeps its unsaved work in `NAME.acnode` and holds a lock on `NAME.lock`. The system drops the lock when
//! the process ends in any way, so a file whose lock is free belongs to no running window.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::editor::Editor;
use crate::document::{Document, EXTENSION};
use crate::error::{Error, Result};
use crate::files::{read_text, write_atomically};
use crate::jobs::{Jobs, Memo};

const SETTINGS_VERSION: u32 = 1;
const RECENT_FILES: usize = 8;
/// The longest that work goes unkept while it keeps changing.
const LONGEST_DELAY: Duration = Duration::from_secs(3);
/// Begins the comment that names the file which unsaved work belongs to.
const ORIGIN: &str = "# Unsaved changes to ";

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

type Unsaved = Option<(Document, Option<PathBuf>)>;

pub struct Store {
    pub settings: Settings,
    home: Option<PathBuf>,
    /// Our recovery file, and the lock on it.
    slot: Option<(PathBuf, File)>,
    writing: Memo<Arc<Unsaved>, ()>,
    last_kept: Instant,
    warned: bool,
}

fn lock(path: &Path) -> Option<(PathBuf, File)> {
    let file = File::create(path.with_extension("lock")).ok()?;
    file.try_lock().ok().map(|()| (path.into(), file))
}

fn write(path: &Path, unsaved: &Unsaved) -> Result<()> {
    let Some((document, origin)) = unsaved else { return fs::remove_file(path).or(Ok(())) };
    let origin = origin.as_ref().and_then(|origin| origin.to_str()).filter(|origin| !origin.contains(char::is_control));
    write_atomically(
        path,
        (origin.map(|origin| format!("{ORIGIN}{origin}\n")).unwrap_or_default() + &document.to_text()?).as_bytes(),
    )
}

fn unsaved(editor: &Editor) -> Unsaved {
    editor.is_modified().then(|| (editor.document.clone(), editor.path.clone()))
}

impl Store {
    pub fn open(home: Option<PathBuf>) -> Self {
        let text = home.as_ref().and_then(|home| read_text(&home.join("settings.toml")).ok());
        let settings = text.and_then(|text| toml::from_str(&text).ok()).unwrap_or_default();
        Self { settings, home, slot: None, writing: Memo::default(), last_kept: Instant::now(), warned: false }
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

    /// The newest work that no running window holds, and the file that it belongs to.
    pub fn recover(&mut self) -> Option<(Document, Option<PathBuf>)> {
        let entries = fs::read_dir(self.home.as_ref()?.join("unsaved")).ok()?.flatten().map(|entry| entry.path());
        let mut files: Vec<PathBuf> =
            entries.filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION)).collect();
        files.sort_by_key(|path| std::cmp::Reverse(fs::metadata(path).and_then(|data| data.modified()).ok()));
        files.iter().find_map(|path| {
            let (slot, text) = (lock(path)?, read_text(path).ok()?);
            let document = Document::parse(&text).ok()?;
            self.slot = Some(slot);
            Some((document, text.lines().next().and_then(|line| line.strip_prefix(ORIGIN)).map(PathBuf::from)))
        })
    }

    fn slot(&mut self) -> Option<PathBuf> {
        if self.slot.is_none() {
            let folder = self.home.as_ref()?.join("unsaved");
            fs::create_dir_all(&folder).ok()?;
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
            self.slot = lock(&folder.join(format!("{now}-{}.{EXTENSION}", std::process::id())));
        }
        self.slot.as_ref().map(|slot| slot.0.clone())
    }

    /// Brings the recovery file up to date in the background. Returns the first failure to do so.
    pub fn keep(&mut self, editor: &Editor, settled: bool, jobs: &Jobs) -> Option<Error> {
        self.writing.poll();
        let mut failure = self.writing.error.as_ref().map(|error| error.1.to_string());
        if (settled || self.last_kept.elapsed() > LONGEST_DELAY) && (self.slot.is_some() || editor.is_modified()) {
            self.last_kept = Instant::now();
            if let Some(path) = self.slot() {
                let unsaved = Arc::new(unsaved(editor));
                self.writing.want(jobs, &unsaved.clone(), Duration::MAX, move |_| write(&path, &unsaved));
            } else {
                failure = Some("the folder for it cannot be written".into());
            }
        }
        let failure = failure.filter(|_| !std::mem::replace(&mut self.warned, true))?;
        Some(Error::Failed(format!("unsaved work will not outlast this window: {failure}")))
    }

    pub fn close(&mut self, editor: &Editor) {
        self.writing.finish();
        if let Some(path) = (editor.is_modified() || self.slot.is_some()).then(|| self.slot()).flatten() {
            drop(write(&path, &unsaved(editor)));
            self.slot = None;
            drop(fs::remove_file(path.with_extension("lock")));
        }
    }
}
