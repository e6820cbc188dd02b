//! A document inside an exported figure: one word in its metadata, which is the same in every format.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::slide::Document;
use crate::error::{Error, Result};

const MARK: &str = "acnode-document:";

pub fn word(document: &Document) -> Result<String> {
    Ok(format!("{MARK}{};", STANDARD.encode(document.to_text()?)))
}

/// `None` for a file that is no PNG, PDF or SVG.
pub fn read(bytes: &[u8]) -> Option<Result<Document>> {
    let is_svg = bytes.starts_with(b"<") && bytes[..bytes.len().min(1000)].windows(4).any(|start| start == b"<svg");
    let text = || {
        let start = bytes.windows(MARK.len()).position(|word| word == MARK.as_bytes())? + MARK.len();
        String::from_utf8(STANDARD.decode(bytes[start..].split(|&byte| byte == b';').next()?).ok()?).ok()
    };
    let missing =
        || Error::Input("this picture carries no slide: another program wrote it, or that was switched off".into());
    (is_svg || bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"%PDF"))
        .then(|| Document::parse(&text().ok_or_else(missing)?))
}
