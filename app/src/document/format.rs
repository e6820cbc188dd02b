//! The `.acnode` file: TOML with a version. `docs/documents.md` describes it.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Curve, Document, Slide};
use crate::error::{Error, Result};

pub const EXTENSION: &str = "acnode";
const VERSION: i64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    /// The version of the format.
    acnode: i64,
    slides: Vec<Slide>,
}

#[derive(Deserialize)]
struct Header {
    acnode: i64,
}

impl Document {
    /// Whether a file is meant as a document, and not as an equation.
    pub fn is_meant(path: &Path, text: &str) -> bool {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
            || first.is_some_and(|line| line.starts_with("acnode"))
    }

    /// A document, or one slide for a file that holds an equation. True with the former.
    pub fn open(path: &Path) -> Result<(Self, bool)> {
        let text = crate::files::read_text(path)?;
        Ok(match Self::in_file(path, &text)? {
            Some(document) => (document, true),
            None => (Slide::of(text.trim()).into(), false),
        })
    }

    /// The document in the text of a file, if it is meant as one.
    pub(super) fn in_file(path: &Path, text: &str) -> Result<Option<Self>> {
        let parsed = Self::is_meant(path, text).then(|| Self::parse(text)).transpose();
        parsed.map_err(|error| Error::Input(format!("{}: {error}", path.display())))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let damaged = |error: toml::de::Error| {
            let line = error.span().map_or(1, |span| {
                1 + text.as_bytes()[..span.start.min(text.len())].iter().filter(|&&byte| byte == b'\n').count()
            });
            Error::Input(format!(
                "the document is damaged at line {line}: {:.300}",
                error.message().replace('\n', "; ")
            ))
        };
        match toml::from_str::<Header>(text).map_err(damaged)?.acnode {
            VERSION => {}
            newer @ VERSION.. => {
                return Err(Error::Input(format!(
                    "the document has format version {newer}, and needs a newer Acnode; this one reads version {VERSION}"
                )));
            }
            other => return Err(Error::Input(format!("the document is damaged: there is no format version {other}"))),
        }
        let slides = toml::from_str::<File>(text).map_err(damaged)?.slides;
        if slides.is_empty() {
            return Err(Error::Input("the document has no slide".into()));
        }
        for (slide, number) in slides.iter().zip(1..) {
            check(slide)
                .map_err(|error| Error::Input(format!("the document is damaged in slide {number}: {error}")))?;
        }
        Ok(Self { slides })
    }

    pub fn to_text(&self) -> Result<String> {
        let file = File { acnode: VERSION, slides: self.slides.clone() };
        let text = toml::to_string(&file).map_err(|error| Error::Failed(error.to_string()))?;
        if text.len() > acnode_compute::limits::TEXT_BYTES {
            return Err(Error::Input("the document is too large to be opened again: the limit is 16 MiB".into()));
        }
        Ok(text)
    }
}

fn check(slide: &Slide) -> Result<()> {
    if let Some(curve) = slide.curves.iter().find(|curve| !Curve::WIDTHS.contains(&curve.width)) {
        return Err(Error::Input(format!(
            "the width {} is not from {} to {}",
            curve.width,
            Curve::WIDTHS.start(),
            Curve::WIDTHS.end()
        )));
    }
    if let Some((name, _)) = slide.parameters.iter().find(|(_, parameter)| parameter.min >= parameter.max) {
        return Err(Error::Input(format!("the range of {name:.64} is empty")));
    }
    slide.view.iter().try_for_each(|camera| camera.check())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shipped_documents_round_trip() {
        for text in [acnode_assets::GALLERY, acnode_assets::DEMO] {
            let document = Document::parse(text).unwrap();
            assert_eq!(Document::parse(&document.to_text().unwrap()), Ok(document));
        }
    }
}
