//! Scenes as pixels, drawn in bands so that the largest picture needs little memory.

use std::io::Write;

use glam::DVec2;
use png::chunk;
use rayon::prelude::*;
use tiny_skia::{
    ColorU8, FillRule, FilterQuality, IntSize, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint,
    Stroke, StrokeDash, Transform,
};

use super::page::Page;
use crate::error::{Error, Result};
use crate::scene::{Item, Raster, Rgba, Scene, outline};

const BAND_PIXELS: u32 = 1 << 21;

fn polygon(builder: &mut PathBuilder, points: impl Iterator<Item = DVec2>, closed: bool) {
    for (place, point) in points.enumerate() {
        [PathBuilder::move_to, PathBuilder::line_to][place.min(1)](builder, point.x as f32, point.y as f32);
    }
    if closed {
        builder.close();
    }
}

/// What tiny-skia can draw.
enum Paintable {
    Outlines(Path, Rgba),
    /// With what stretches it over its pane.
    Pixels(Pixmap, Transform),
}

fn paintables(item: &Item) -> Vec<Paintable> {
    match item {
        Item::Kept { shape, mapping } => shape.items(*mapping).par_iter().flat_map_iter(paintables).collect(),
        Item::Field(layer) => {
            let Raster { size: [width, height], pixels } = layer.raster(1.0);
            let premultiplied = pixels.into_iter().flat_map(|[red, green, blue, alpha]| {
                let colour = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
                [colour.red(), colour.green(), colour.blue(), alpha]
            });
            let pixmap =
                IntSize::from_wh(width, height).and_then(|size| Pixmap::from_vec(premultiplied.collect(), size));
            let stretch =
                Transform::from_scale(layer.extent.x as f32 / width as f32, layer.extent.y as f32 / height as f32);
            pixmap.map(|pixmap| Paintable::Pixels(pixmap, stretch)).into_iter().collect()
        }
        _ => outlines(item).map(|(path, colour)| Paintable::Outlines(path, colour)).into_iter().collect(),
    }
}

impl Paintable {
    /// Onto the band of a picture that begins at the row `top`.
    fn draw(&self, band: &mut Pixmap, top: f32) {
        match self {
            Self::Outlines(path, _)
                if path.bounds().bottom() <= top || path.bounds().top() >= top + band.height() as f32 => {}
            Self::Outlines(path, [red, green, blue, alpha]) => {
                let mut paint = Paint::default();
                paint.set_color_rgba8(*red, *green, *blue, *alpha);
                band.fill_path(path, &paint, FillRule::Winding, Transform::from_translate(0.0, -top), None);
            }
            Self::Pixels(pixmap, stretch) => {
                let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
                band.draw_pixmap(0, 0, pixmap.as_ref(), &paint, stretch.post_translate(0.0, -top), None);
            }
        }
    }
}

/// A plain item as outlines to fill.
fn outlines(item: &Item) -> Option<(Path, Rgba)> {
    let mut builder = PathBuilder::new();
    let colour = match item {
        Item::Line { points, closed, pen } => {
            polygon(&mut builder, points.iter().copied(), *closed);
            let dashes =
                pen.dashes().and_then(|lengths| StrokeDash::new(lengths.map(|length| length as f32).into(), 0.0));
            let path = builder.finish()?;
            let stroke = Stroke {
                width: pen.width as f32,
                line_cap: LineCap::Round,
                line_join: LineJoin::Round,
                ..Stroke::default()
            };
            return Some((
                dashes.and_then(|dashes| path.dash(&dashes, 1.0)).unwrap_or(path).stroke(&stroke, 4.0)?,
                pen.colour,
            ));
        }
        Item::Area { pieces, colour } => {
            pieces.iter().for_each(|piece| polygon(&mut builder, outline(piece), true));
            colour
        }
        Item::Disc { centre, radius, colour } => {
            builder.push_circle(centre.x as f32, centre.y as f32, *radius as f32);
            colour
        }
        Item::Text(writing) => {
            let (all, snap) = (writing.glyphs(), writing.anchor.y.round() - writing.anchor.y);
            for glyph in all.glyphs {
                let ([along, across], at) =
                    ((writing.direction() * glyph.size / 1000.0).as_vec2().to_array(), glyph.at.as_vec2());
                let place = Transform::from_row(along, across, across, -along, at.x, at.y + snap as f32);
                glyph
                    .face
                    .outline(glyph.character)
                    .and_then(|path| path.transform(place))
                    .iter()
                    .for_each(|path| builder.push_path(path));
            }
            all.shapes
                .iter()
                .for_each(|shape| polygon(&mut builder, shape.iter().map(|point| *point + DVec2::Y * snap), true));
            &writing.colour
        }
        Item::Kept { .. } | Item::Field(_) => return None,
    };
    Some((builder.finish()?, *colour))
}

/// Hands `sink` the rows from the top down, as RGBA that is not premultiplied.
fn rasterise(scene: &Scene, mut sink: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let [width, height] = scene.size;
    let panes: Vec<Vec<_>> =
        scene.panes.iter().map(|pane| pane.items.par_iter().flat_map_iter(paintables).collect()).collect();
    let band = |&top: &u32| {
        let rows = (BAND_PIXELS / width).min(height - top);
        let mut pixmap = Pixmap::new(width, rows)?;
        scene
            .background
            .iter()
            .for_each(|&[red, green, blue, alpha]| pixmap.fill(tiny_skia::Color::from_rgba8(red, green, blue, alpha)));
        for (pane, shapes) in scene.panes.iter().zip(&panes) {
            // The rows of the pane that are in this band.
            let (first, last) =
                ((pane.corner.y as u32).max(top), ((pane.corner.y + pane.extent.y) as u32).min(top + rows));
            if pane.extent == DVec2::new(width.into(), height.into()) {
                shapes.iter().for_each(|shape| shape.draw(&mut pixmap, top as f32));
            } else if let Some(mut part) = Pixmap::new(pane.extent.x as u32, last.saturating_sub(first)) {
                shapes.iter().for_each(|shape| shape.draw(&mut part, first as f32 - pane.corner.y as f32));
                let (left, down) = (pane.corner.x as i32, (first - top) as i32);
                pixmap.draw_pixmap(left, down, part.as_ref(), &PixmapPaint::default(), Transform::identity(), None);
            }
        }
        Some(if scene.background.is_some() { pixmap.take() } else { pixmap.take_demultiplied() })
    };
    let tops: Vec<u32> = (0..height).step_by((BAND_PIXELS / width) as usize).collect();
    for tops in tops.chunks(rayon::current_num_threads().min(8)) {
        let bands: Option<Vec<_>> = tops.par_iter().map(band).collect();
        bands
            .ok_or_else(|| Error::Failed("the picture is too large to draw".into()))?
            .iter()
            .try_for_each(|bytes| sink(bytes))?;
    }
    Ok(())
}

/// RGBA, not premultiplied.
pub fn pixels(scene: &Scene) -> Result<Vec<u8>> {
    let mut pixels = Vec::new();
    rasterise(scene, |bytes| pixels.write_all(bytes).map_err(failed))?;
    Ok(pixels)
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::Failed(format!("cannot encode the PNG: {error}"))
}

fn encoder(bytes: &mut Vec<u8>, [width, height]: [u32; 2]) -> png::Encoder<'static, &mut Vec<u8>> {
    let mut encoder = png::Encoder::new(bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_deflate_compression(png::DeflateCompression::Level(4));
    encoder.set_filter(png::Filter::Up);
    encoder
}

pub fn encode(page: &Page, carried: Option<String>) -> Result<Vec<u8>> {
    let (scene, mut bytes, density) = (&page.scene, Vec::new(), (72.0 / 0.0254 / page.scale()).round() as u32);
    let mut encoder = encoder(&mut bytes, scene.size);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: density, yppu: density, unit: png::Unit::Meter }));
    carried.into_iter().try_for_each(|word| encoder.add_text_chunk("Acnode".into(), word)).map_err(failed)?;
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut stream = writer.stream_writer().map_err(failed)?;
    rasterise(scene, |rows| stream.write_all(rows).map_err(failed))?;
    stream.finish().map_err(failed)?;
    writer.finish().map_err(failed)?;
    Ok(bytes)
}

pub fn of_raster(Raster { size, pixels }: &Raster) -> Vec<u8> {
    let mut bytes = Vec::new();
    let written =
        encoder(&mut bytes, *size).write_header().and_then(|mut writer| writer.write_image_data(pixels.as_flattened()));
    written.expect("a raster has pixels, and as many as its size says");
    bytes
}

/// The compressed pixels of a file that [`encode`] wrote.
fn compressed(file: &[u8]) -> Vec<u8> {
    let (mut rest, mut pixels) = (&file[8..], Vec::new());
    while let Some((length, chunk)) = rest.split_first_chunk() {
        let (kind, (data, tail)) = (&chunk[..4], chunk[4..].split_at(u32::from_be_bytes(*length) as usize));
        pixels.extend(if kind == chunk::IDAT.0 { data } else { &[] });
        rest = &tail[4..];
    }
    pixels
}

/// An endless loop at 25 frames a second, from files that [`encode`] wrote. The `png` crate would compress the frames
/// itself, but one after the other.
pub fn animation(size: [u32; 2], frames: &[&[u8]]) -> Result<Vec<u8>> {
    let (mut bytes, mut sequence) = (Vec::new(), 0u32..);
    let mut writer = encoder(&mut bytes, size).write_header().map_err(failed)?;
    let mut put = |kind, words: &[u32], data: &[u8]| {
        let head = words.iter().flat_map(|word| word.to_be_bytes());
        writer.write_chunk(kind, &head.chain(data.iter().copied()).collect::<Vec<_>>()).map_err(failed)
    };
    put(chunk::acTL, &[frames.len() as u32, 0], &[])?;
    for (place, file) in frames.iter().enumerate() {
        let mut number = || sequence.next().unwrap_or_default();
        // The whole canvas, for 1/25 s, replacing what was there.
        put(chunk::fcTL, &[number(), size[0], size[1], 0, 0], &[0, 1, 0, 25, 0, 0])?;
        match place {
            0 => put(chunk::IDAT, &[], &compressed(file))?,
            _ => put(chunk::fdAT, &[number()], &compressed(file))?,
        }
    }
    writer.finish().map_err(failed)?;
    Ok(bytes)
}
