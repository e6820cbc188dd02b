//! Pictures for files. Each is traced for its own resolution.

mod animation;
mod pdf;
mod picture;
pub mod png;
mod svg;
mod tikz;

use std::path::Path;

#[cfg(feature = "mpi")]
pub use self::animation::Frames;
pub use self::animation::Sweep;
pub use self::picture::Picture;
use crate::error::{Error, Result};
use crate::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Tikz,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("png" | "apng") => Ok(Self::Png),
            Some("svg") => Ok(Self::Svg),
            Some("pdf") => Ok(Self::Pdf),
            Some("tex" | "tikz") => Ok(Self::Tikz),
            _ => Err(Error::Input(format!(
                "{} does not end in .png, .svg, .pdf or .tex, so its format is unknown",
                path.display()
            ))),
        }
    }

    pub fn extension(self) -> &'static str {
        ["png", "svg", "pdf", "tex"][self as usize]
    }

    pub fn encode(self, scene: &Scene) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Png => png::encode(scene)?,
            Self::Svg => svg::encode(scene).into_bytes(),
            Self::Pdf => pdf::encode(scene),
            Self::Tikz => tikz::encode(scene).into_bytes(),
        })
    }
}

/// A pixel is 1/96 inch, as in SVG, and a PostScript point 1/72.
const POINTS_PER_PIXEL: f64 = 0.75;

/// To a hundredth, which adds at most 0.01 to a drawing's error in pixels.
fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
