//! The gallery, the tour and the icon, embedded so that the binary needs no files beside it.

/// A document with one slide for each curve of the gallery. Its caption is the curve's sentence.
pub const GALLERY: &str = include_str!("../gallery.acnode");

/// The document that `acnode --demo` presents.
pub const DEMO: &str = include_str!("../demo.acnode");

/// The window's icon, as a PNG.
pub const ICON: &[u8] = include_bytes!("../icon.png");
