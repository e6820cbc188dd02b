//! Finding work that no running window holds.

use std::fs;
use std::path::{Path, PathBuf};

use super::slot::Slot;
use super::unsaved::Unsaved;
use crate::document::EXTENSION;
use crate::error::{Error, Result};
use crate::files::read_text;

/// Work that this window has claimed.
pub struct Abandoned {
    pub work: Unsaved,
    pub slot: Slot,
}

#[derive(Default)]
pub struct Found {
    pub work: Option<Abandoned>,
    /// About a newer file that cannot be read, and is left as it is.
    pub complaint: Option<Error>,
}

fn newest_first(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION)).collect();
    files.sort_by_cached_key(|path| std::cmp::Reverse(fs::metadata(path).and_then(|data| data.modified()).ok()));
    files
}

fn read(path: &Path) -> Result<Unsaved> {
    Unsaved::parse(&read_text(path)?)
}

pub fn newest(folder: &Path) -> Found {
    let mut complaint = None;
    for slot in newest_first(folder).iter().filter_map(|path| Slot::claim(path).ok()) {
        match read(slot.path()) {
            Ok(work) => return Found { work: Some(Abandoned { work, slot }), complaint },
            // Its window has saved it meanwhile.
            Err(_) if !slot.path().exists() => {}
            Err(error) => {
                let file = slot.path().display();
                complaint.get_or_insert(Error::Failed(format!(
                    "the unsaved work in {file} cannot be brought back, so please mend or remove that file: {error}"
                )));
            }
        }
    }
    Found { work: None, complaint }
}

/// The newest unsaved changes to one file.
pub fn changes_to(file: &Path, folder: &Path) -> Option<Abandoned> {
    let read_changes =
        |path: &Path| read(path).ok().filter(|work| work.origin.as_ref().is_some_and(|origin| origin.is_at(file)));
    // Other work is not even locked for a moment, or a window that starts just then would pass over it.
    newest_first(folder).iter().filter(|path| read_changes(path).is_some()).find_map(|path| {
        let slot = Slot::claim(path).ok()?;
        Some(Abandoned { work: read_changes(path)?, slot })
    })
}
