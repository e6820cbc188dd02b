//! The fonts: those that are embedded, and the system's for other scripts.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

/// Faces last as long as the process, so one is known by its address.
pub struct Face {
    pub name: String,
    pub data: &'static [u8],
    /// Its place in a collection.
    pub index: u32,
    pub font: FontRef<'static>,
}

/// For words and for code. The first that has a character draws it.
pub static TEXT: LazyLock<[Face; 2]> = LazyLock::new(|| {
    [("Ubuntu-Light", epaint_default_fonts::UBUNTU_LIGHT), ("Hack", epaint_default_fonts::HACK_REGULAR)]
        .map(|(name, data)| Face::new(name.into(), data, 0).expect("the embedded fonts are valid"))
});

/// Those that our own LaTeX can ask for.
pub static MATH: LazyLock<Vec<Face>> = LazyLock::new(|| {
    let names = [
        "Main-Regular",
        "Math-Italic",
        "Main-Italic",
        "Size1-Regular",
        "Size2-Regular",
        "Size3-Regular",
        "Size4-Regular",
    ];
    let face = |name: &str| match ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{name}.ttf"))? {
        Cow::Borrowed(data) => Face::new(format!("KaTeX_{name}"), data, 0),
        Cow::Owned(data) => Face::new(format!("KaTeX_{name}"), data.leak(), 0),
    };
    names.into_iter().filter_map(face).collect()
});

/// The system's fonts are looked for only when a character needs them.
#[derive(Default)]
struct System {
    fonts: Option<fontdb::Database>,
    loaded: Vec<&'static Face>,
    known: HashMap<char, Option<&'static Face>>,
}

impl System {
    fn find(&mut self, c: char) -> Option<&'static Face> {
        if let Some(face) = self.loaded.iter().find(|face| face.glyph(c).is_some()) {
            return Some(face);
        }
        let fonts = self.fonts.get_or_insert_with(|| {
            let mut fonts = fontdb::Database::new();
            fonts.load_system_fonts();
            fonts
        });
        let mut faces: Vec<_> = fonts.faces().collect();
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            (
                face.style != fontdb::Style::Normal,
                face.weight.0.abs_diff(400),
                face.monospaced,
                !name.contains("Sans"),
                name,
            )
        });
        let with_outline = |data: &[u8], index: u32| {
            let font = FontRef::from_index(data, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(c)?).map(|_| (data.to_vec(), index))
        };
        let (name, (data, index)) = faces
            .iter()
            .find_map(|face| Some((face.post_script_name.clone(), fonts.with_face_data(face.id, with_outline)??)))?;
        self.loaded.push(Box::leak(Face::new(name, data.leak(), index)?.into()));
        self.loaded.last().copied()
    }
}

/// The face that draws a character of words. One that no font has is a box.
pub fn face_for(c: char) -> &'static Face {
    static SYSTEM: LazyLock<Mutex<System>> = LazyLock::new(Mutex::default);
    let of_system = || {
        let mut system = SYSTEM.lock().unwrap_or_else(PoisonError::into_inner);
        let face = system.known.get(&c).copied().unwrap_or_else(|| system.find(c));
        system.known.insert(c, face);
        face
    };
    let embedded = TEXT.iter().chain(MATH.iter().take(2)).find(|face| face.glyph(c).is_some());
    embedded.or_else(|| (!c.is_control()).then(of_system)?).unwrap_or(&TEXT[0])
}

/// In ems.
pub fn width(text: &str) -> f64 {
    text.chars().map(|c| face_for(c).advance(c)).sum()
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

impl Face {
    fn new(name: String, data: &'static [u8], index: u32) -> Option<Self> {
        Some(Self { name, data, index, font: FontRef::from_index(data, index).ok()? })
    }

    pub fn glyph(&self, c: char) -> Option<GlyphId> {
        self.font.charmap().map(c)
    }

    /// In ems.
    pub fn advance(&self, c: char) -> f64 {
        let metrics = self.font.glyph_metrics(Size::new(1000.0), LocationRef::default());
        metrics.advance_width(self.glyph(c).unwrap_or_default()).map_or(0.0, |width| f64::from(width) / 1000.0)
    }

    /// At 1000 units to the em, with y upward and no quadratic curves. A space has none.
    pub fn outline(&self, c: char) -> Option<tiny_skia::Path> {
        let (settings, mut builder) =
            (DrawSettings::unhinted(Size::new(1000.0), LocationRef::default()), Builder(Default::default()));
        self.font.outline_glyphs().get(self.glyph(c).unwrap_or_default())?.draw(settings, &mut builder).ok()?;
        builder.0.finish()
    }
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Face {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}
