//! The ownership of a recovery file.
//!
//! A window keeps its work in `NAME.acnode` and holds a lock on `NAME.lock`. The system drops the lock when the process
//! ends in any way, so a file whose lock is free belongs to no running window.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::document::EXTENSION;

pub struct Slot {
    path: PathBuf,
    _lock: File,
}

impl Slot {
    /// Fails if a running window has it.
    pub fn claim(path: &Path) -> io::Result<Self> {
        let lock = File::create(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { path: path.into(), _lock: lock })
    }

    pub fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self::claim(&folder.join(format!("{now}-{}.{EXTENSION}", std::process::id())))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Deletes the work. A slot that is merely dropped leaves it for another window.
    pub fn discard(self) {
        drop(fs::remove_file(&self.path));
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        if !self.path.exists() {
            drop(fs::remove_file(self.path.with_extension("lock")));
        }
    }
}
