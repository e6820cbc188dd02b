//! The fonts of a PDF: a subset of each face, with a table from which its text can be searched and copied.

use std::collections::BTreeMap;
use std::io::Read;

use flate2::Compression;
use flate2::read::ZlibEncoder;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use subsetter::GlyphRemapper;

use crate::error::{Error, Result};
use crate::text::font::Face;

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    ZlibEncoder::new(bytes, Compression::default()).read_to_end(&mut packed).expect("memory can be read");
    packed
}

pub struct Subset {
    pub face: &'static Face,
    glyphs: GlyphRemapper,
    /// By their codes in the subset.
    characters: BTreeMap<u16, char>,
}

impl Subset {
    pub fn new(face: &'static Face) -> Self {
        Self { face, glyphs: GlyphRemapper::new(), characters: BTreeMap::new() }
    }

    pub fn code(&mut self, c: char) -> u16 {
        let code = self.glyphs.remap(self.face.glyph(c).unwrap_or_default().to_u32() as u16);
        self.characters.entry(code).or_insert(c);
        code
    }

    /// Six capitals that depend on the glyphs, as the standard asks, and the face's name.
    fn name(&self) -> String {
        let hash = self.characters.values().fold(7u32, |hash, &c| hash.wrapping_mul(1_000_003).wrapping_add(c.into()));
        let tag: String = (0..6).map(|place| char::from(b'A' + (hash / 26u32.pow(place) % 26) as u8)).collect();
        format!("{tag}+{}", self.face.name)
    }

    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let Face { data, index, font, name } = self.face;
        let subset = subsetter::subset(data, *index, &self.glyphs);
        let subset = subset.map_err(|error| Error::Failed(format!("the font {name} cannot be embedded: {error}")))?;
        let table = skrifa::FontRef::new(&subset).ok().and_then(|font| font.table_data(skrifa::Tag::new(b"CFF ")));
        let ([id, descendant, descriptor, file, map], name) = ([(); 5].map(|()| next.bump()), self.name());
        let name = Name(name.as_bytes());

        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(map);
        let mut own = pdf.cid_font(descendant);
        own.subtype(if table.is_some() { CidFontType::Type0 } else { CidFontType::Type2 });
        own.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if table.is_none() {
            own.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let width = |code: u16| self.characters.get(&code).map_or(0.0, |&c| (self.face.advance(c) * 1000.0) as f32);
        own.widths().consecutive(0, (0..self.glyphs.num_gids()).map(width));
        own.finish();

        let metrics = font.metrics(Size::new(1000.0), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut own = pdf.font_descriptor(descriptor);
        own.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(
            bounds.x_min,
            bounds.y_min,
            bounds.x_max,
            bounds.y_max,
        ));
        own.italic_angle(metrics.italic_angle).ascent(metrics.ascent).descent(metrics.descent);
        own.cap_height(metrics.cap_height.unwrap_or(metrics.ascent)).stem_v(80.0);
        own.pair(Name(if table.is_some() { b"FontFile3" } else { b"FontFile2" }), file);
        own.finish();

        let packed = deflated(table.as_ref().map_or(&subset[..], |table| table.as_bytes()));
        let mut stream = pdf.stream(file, &packed);
        stream.filter(Filter::FlateDecode);
        if table.is_some() {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        }
        stream.finish();
        let mut unicode = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.characters.iter().for_each(|(&code, &c)| unicode.pair(code, c));
        pdf.cmap(map, &deflated(&unicode.finish())).filter(Filter::FlateDecode);
        Ok(id)
    }
}
