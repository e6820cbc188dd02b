//! Words and mathematics, measured and laid out in the same way for the screen and for files.

pub mod font;
mod line;
mod math;

pub use self::line::{Glyphs, Span, Text};
pub use self::math::{Glyph, Math};
