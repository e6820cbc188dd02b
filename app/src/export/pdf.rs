//! Scenes as PDF. Text is set in small embedded fonts of just the glyphs that occur, and can be searched and copied.

use std::collections::BTreeSet;
use std::io::Read;

use flate2::Compression;
use flate2::read::ZlibEncoder;
use glam::DVec2;
use pdf_writer::types::{LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use tiny_skia::PathSegment;

use super::{POINTS_PER_PIXEL, short};
use crate::scene::{Item, Raster, Rgba, Scene, font, outline};

/// A font has codes of one byte.
const FONT_SIZE: usize = 256;

struct Page {
    content: Content,
    alphas: BTreeSet<u8>,
    characters: Vec<char>,
    rasters: Vec<Raster>,
}

fn polygon(content: &mut Content, points: impl Iterator<Item = DVec2>, closed: bool) {
    for (place, point) in points.enumerate() {
        [Content::move_to, Content::line_to][place.min(1)](content, short(point.x) as f32, short(point.y) as f32);
    }
    if closed {
        content.close_path();
    }
}

impl Page {
    fn colour(&mut self, colour: Rgba) -> &mut Content {
        let [red, green, blue, _] = colour.map(|part| f32::from(part) / 255.0);
        self.alphas.insert(colour[3]);
        self.content
            .set_parameters(Name(format!("A{}", colour[3]).as_bytes()))
            .set_fill_rgb(red, green, blue)
            .set_stroke_rgb(red, green, blue)
    }

    fn draw(&mut self, item: &Item) {
        match item {
            Item::Line { points, closed, pen } => {
                let dashes = pen.dashes().into_iter().flatten().map(|length| length as f32);
                polygon(
                    self.colour(pen.colour).set_line_width(pen.width as f32).set_dash_pattern(dashes, 0.0),
                    points.iter().copied(),
                    *closed,
                );
                self.content.stroke();
            }
            Item::Area { pieces, colour } => {
                let content = self.colour(*colour);
                pieces.iter().for_each(|piece| polygon(content, outline(piece), true));
                content.fill_nonzero();
            }
            Item::Disc { centre, radius, colour } => {
                // The usual control points for a quarter circle.
                const REACH: f64 = 0.552_285;
                let content = self.colour(*colour);
                content.move_to((centre.x + radius) as f32, centre.y as f32);
                for from in [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y] {
                    let [a, b, c] = [from + from.perp() * REACH, from.perp() + from * REACH, from.perp()]
                        .map(|way| (*centre + way * *radius).as_vec2());
                    content.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
                }
                content.fill_nonzero();
            }
            Item::Text { text, anchor, align, size, colour } => {
                let left = anchor.x - align * font::width(text, *size);
                self.colour(*colour).begin_text().set_text_matrix([1.0, 0.0, 0.0, -1.0, left as f32, anchor.y as f32]);
                let places: Vec<usize> = text.chars().map(|c| self.place_of(c)).collect();
                for run in places.chunk_by(|a, b| a / FONT_SIZE == b / FONT_SIZE) {
                    self.content.set_font(Name(format!("F{}", run[0] / FONT_SIZE).as_bytes()), *size as f32);
                    self.content.show(Str(&run.iter().map(|&place| place as u8).collect::<Vec<_>>()));
                }
                self.content.end_text();
            }
            Item::Kept { shape, mapping } => shape.items(*mapping).iter().for_each(|item| self.draw(item)),
            Item::Field(layer) => {
                let ([width, height], name) = (layer.extent.as_vec2().to_array(), format!("I{}", self.rasters.len()));
                self.colour([255; 4])
                    .save_state()
                    .transform([width, 0.0, 0.0, -height, 0.0, height])
                    .x_object(Name(name.as_bytes()))
                    .restore_state();
                self.rasters.push(layer.raster(1.0));
            }
        }
    }

    fn place_of(&mut self, c: char) -> usize {
        self.characters.iter().position(|&known| known == c).unwrap_or_else(|| {
            self.characters.push(c);
            self.characters.len() - 1
        })
    }
}

fn glyph(c: char) -> Vec<u8> {
    let (mut content, path) = (Content::new(), font::outline(c));
    let [left, bottom, right, top] =
        path.as_ref().map(|path| path.bounds()).map_or([0.0; 4], |b| [b.left(), b.top(), b.right(), b.bottom()]);
    content.start_shape_glyph(font::advance(c, 1000.0) as f32, left, bottom, right, top);
    for segment in path.iter().flat_map(|path| path.segments()) {
        match segment {
            PathSegment::MoveTo(to) => content.move_to(to.x, to.y),
            PathSegment::LineTo(to) | PathSegment::QuadTo(_, to) => content.line_to(to.x, to.y),
            PathSegment::CubicTo(a, b, to) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => content.close_path(),
        };
    }
    if path.is_some() {
        content.fill_nonzero();
    }
    content.finish().into_vec()
}

fn embed_font(pdf: &mut Pdf, next: &mut Ref, characters: &[char]) -> Ref {
    let (id, map_id) = (next.bump(), next.bump());
    let mut map = UnicodeCmap::<u8>::new(
        Name(b"Custom"),
        SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 },
    );
    let mut glyphs = Vec::new();
    for (code, &c) in characters.iter().enumerate() {
        map.pair(code as u8, c);
        glyphs.push((format!("u{:04X}", u32::from(c)), next.bump()));
        pdf.stream(glyphs[code].1, &glyph(c));
    }
    pdf.cmap(map_id, &map.finish());
    let mut font = pdf.type3_font(id);
    font.bbox(Rect::new(-500.0, -400.0, 1600.0, 1100.0)).matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]).to_unicode(map_id);
    font.first_char(0)
        .last_char((characters.len() - 1) as u8)
        .widths(characters.iter().map(|&c| font::advance(c, 1000.0) as f32));
    font.char_procs().pairs(glyphs.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    font.encoding_custom().differences().consecutive(0, glyphs.iter().map(|(name, _)| Name(name.as_bytes())));
    id
}

fn embed_raster(pdf: &mut Pdf, next: &mut Ref, Raster { size, pixels }: &Raster) -> Ref {
    let [id, mask] = [(); 2].map(|()| next.bump());
    for (own, channels) in [(id, 0..3), (mask, 3..4)] {
        let bytes: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[channels.clone()]).copied().collect();
        let mut packed = Vec::new();
        ZlibEncoder::new(&bytes[..], Compression::fast()).read_to_end(&mut packed).expect("memory can be read");
        let mut image = pdf.image_xobject(own, &packed);
        image.filter(pdf_writer::Filter::FlateDecode);
        image.width(size[0] as i32).height(size[1] as i32).bits_per_component(8);
        if own == id {
            image.s_mask(mask).color_space().device_rgb();
        } else {
            image.color_space().device_gray();
        }
    }
    id
}

pub fn encode(scene: &Scene) -> Vec<u8> {
    let ([width, height], scale) = (scene.size.map(|side| side as f32), POINTS_PER_PIXEL as f32);
    let mut page =
        Page { content: Content::new(), alphas: BTreeSet::new(), characters: Vec::new(), rasters: Vec::new() };
    page.content
        .transform([scale, 0.0, 0.0, -scale, 0.0, height * scale])
        .set_line_cap(LineCapStyle::RoundCap)
        .set_line_join(LineJoinStyle::RoundJoin);
    if let Some(colour) = scene.background {
        page.colour(colour).rect(0.0, 0.0, width, height).fill_nonzero();
    }
    for pane in &scene.panes {
        page.content
            .save_state()
            .transform([1.0, 0.0, 0.0, 1.0, pane.left as f32, 0.0])
            .rect(0.0, 0.0, pane.width as f32, height)
            .clip_nonzero()
            .end_path();
        pane.items.iter().for_each(|item| page.draw(item));
        page.content.restore_state();
    }

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, page_id, contents] = [(); 4].map(|()| next.bump());
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([page_id]).count(1);
    pdf.stream(contents, &page.content.finish());
    let fonts: Vec<Ref> =
        page.characters.chunks(FONT_SIZE).map(|characters| embed_font(&mut pdf, &mut next, characters)).collect();
    let states: Vec<(u8, Ref)> = page.alphas.iter().map(|&alpha| (alpha, next.bump())).collect();
    for &(alpha, id) in &states {
        pdf.ext_graphics(id).stroking_alpha(f32::from(alpha) / 255.0).non_stroking_alpha(f32::from(alpha) / 255.0);
    }
    let images: Vec<Ref> = page.rasters.iter().map(|raster| embed_raster(&mut pdf, &mut next, raster)).collect();
    let mut writer = pdf.page(page_id);
    writer.parent(tree).media_box(Rect::new(0.0, 0.0, width * scale, height * scale)).contents(contents);
    let mut resources = writer.resources();
    let names: Vec<String> =
        (0..fonts.len()).map(|i| format!("F{i}")).chain(states.iter().map(|state| format!("A{}", state.0))).collect();
    let mut names = names.iter().map(|name| Name(name.as_bytes()));
    resources.fonts().pairs(fonts.iter().copied().zip(names.by_ref()).map(|(id, name)| (name, id)));
    resources.ext_g_states().pairs(names.zip(states.iter().map(|state| state.1)));
    let names: Vec<String> = (0..images.len()).map(|i| format!("I{i}")).collect();
    resources.x_objects().pairs(names.iter().map(|name| Name(name.as_bytes())).zip(images));
    resources.finish();
    writer.finish();
    pdf.finish()
}
