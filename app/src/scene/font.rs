//! The window's own fonts, for measuring text and for drawing it into files.

use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

/// The first that has a character draws it.
pub const FILES: [(&str, &[u8]); 2] =
    [("Ubuntu-Light", epaint_default_fonts::UBUNTU_LIGHT), ("Hack", epaint_default_fonts::HACK_REGULAR)];

static FONTS: LazyLock<[FontRef; 2]> =
    LazyLock::new(|| FILES.map(|file| FontRef::new(file.1).expect("the embedded fonts are valid")));

fn glyph(c: char) -> (&'static FontRef<'static>, GlyphId) {
    FONTS.iter().find_map(|font| Some((font, font.charmap().map(c)?))).unwrap_or((&FONTS[0], GlyphId::NOTDEF))
}

pub fn advance(c: char, size: f64) -> f64 {
    let (font, id) = glyph(c);
    font.glyph_metrics(Size::new(1000.0), LocationRef::default())
        .advance_width(id)
        .map_or(0.0, |width| f64::from(width) * size / 1000.0)
}

pub fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|c| advance(c, size)).sum()
}

/// Lines of at most `room` pixels, broken at spaces and at the text's own line ends.
pub fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for word in paragraph.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
            if !line.is_empty() && used + width(word, size) > room {
                (used, _) = (0.0, lines.push(std::mem::take(&mut line)));
            }
            used += width(word, size) + advance(' ', size);
            line.extend([if line.is_empty() { "" } else { " " }, word]);
        }
        lines.push(line);
    }
    lines
}

struct Builder(tiny_skia::PathBuilder);

impl OutlinePen for Builder {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let from = self.0.last_point().unwrap_or_default();
        let toward = |end: f32, control: f32| end + (control - end) * 2.0 / 3.0;
        self.0.cubic_to(toward(from.x, cx), toward(from.y, cy), toward(x, cx), toward(y, cy), x, y);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.0.cubic_to(cx0, cy0, cx1, cy1, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

/// The outline at 1000 units to the em, with y upward and no quadratic curves. A space has none.
pub fn outline(c: char) -> Option<tiny_skia::Path> {
    let ((font, id), mut builder) = (glyph(c), Builder(tiny_skia::PathBuilder::new()));
    font.outline_glyphs()
        .get(id)?
        .draw(DrawSettings::unhinted(Size::new(1000.0), LocationRef::default()), &mut builder)
        .ok()?;
    builder.0.finish()
}
