//! What a file held at some moment, by which a later change to it is noticed.

use std::fs;
use std::path::Path;

use acnode_compute::limits::TEXT_BYTES;
use sha2::{Digest, Sha256};

/// A SHA-256 sum in hexadecimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fingerprint(pub String);

impl Fingerprint {
    pub fn of(bytes: &[u8]) -> Self {
        Self(format!("{:x}", Sha256::digest(bytes)))
    }

    /// `None` where writing would destroy nothing: there is no file, an empty one, or a device. A file that is
    /// unreadable, or larger than any document, is known by its size and time.
    pub fn of_file(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file() && metadata.len() > 0)?;
        let contents = (metadata.len() <= TEXT_BYTES as u64).then(|| fs::read(path).ok()).flatten();
        let description = || format!("{} {:?}", metadata.len(), metadata.modified()).into_bytes();
        Some(Self::of(&contents.unwrap_or_else(description)))
    }
}
