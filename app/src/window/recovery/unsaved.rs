//! A recovery file: a document, after comments that name its origin.

use std::path::PathBuf;

use crate::document::{Document, Origin};
use crate::error::Result;
use crate::files::Fingerprint;

const PATH: &str = "# Unsaved changes to ";
const CONTENTS: &str = "# which had the SHA-256 sum ";

#[derive(Clone, Debug, PartialEq)]
pub struct Unsaved {
    pub document: Document,
    pub origin: Option<Origin>,
}

impl Unsaved {
    /// Acnode 0.1.0 wrote no sum, and the path as it was typed. A relative path could mean any file, so it is no origin.
    pub fn parse(text: &str) -> Result<Self> {
        let comment = |start: &str| {
            let mut heading = text.lines().take_while(|line| line.starts_with('#') || line.trim().is_empty());
            heading.find_map(|line| line.strip_prefix(start)).map(str::trim_end)
        };
        let path = comment(PATH).map(PathBuf::from).filter(|path| path.is_absolute());
        let contents = comment(CONTENTS).map(|sum| Fingerprint(sum.into()));
        Ok(Self { document: Document::parse(text)?, origin: path.map(|path| Origin { path, contents }) })
    }

    /// A path that a comment cannot hold is left out, and the work then comes back untitled.
    pub fn to_text(&self) -> Result<String> {
        let mut text = String::new();
        if let Some(Origin { path, contents }) = &self.origin
            && let Some(path) =
                path.to_str().filter(|path| !path.contains(char::is_control) && *path == path.trim_end())
        {
            text += &format!("{PATH}{path}\n");
            text.extend(contents.iter().map(|Fingerprint(sum)| format!("{CONTENTS}{sum}\n")));
        }
        Ok(text + &self.document.to_text()?)
    }
}
