//! A scene on the screen.

use eframe::egui::{self, Color32, Mesh, Pos2, Rect, Shape, Stroke};
use glam::DVec2;

use super::callback::{self, Pipelines};
use crate::geometry::triangles;
use crate::scene::{Item, Pen, Rgba, Scene, Writing, clip};
use crate::text::{Span, font};

pub fn colour([red, green, blue, alpha]: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// Draws items whose pixel (0, 0) is at `origin`.
pub struct Canvas {
    pub painter: egui::Painter,
    pub origin: Pos2,
}

pub fn scene(painter: &egui::Painter, origin: Pos2, scene: &Scene, pipelines: Pipelines) {
    let points = |pixels: DVec2| egui::vec2(pixels.x as f32, pixels.y as f32) / painter.pixels_per_point();
    if let Some(background) = scene.background {
        painter.rect_filled(painter.clip_rect(), 0.0, colour(background));
    }
    for pane in &scene.panes {
        let rect = Rect::from_min_size(origin + points(pane.corner), points(pane.extent));
        let canvas = Canvas { painter: painter.with_clip_rect(rect), origin: rect.min };
        let corner = (rect.min.to_vec2() * painter.pixels_per_point()).round();
        let mut draws = Vec::new();
        for item in &pane.items {
            match pipelines.draw(item, DVec2::new(corner.x.into(), corner.y.into())) {
                Some(draw) => draws.push(draw),
                None => {
                    callback::paint(&canvas.painter, std::mem::take(&mut draws));
                    canvas.draw(item);
                }
            }
        }
        callback::paint(&canvas.painter, draws);
    }
}

impl Canvas {
    fn points(&self, pixels: f64) -> f32 {
        pixels as f32 / self.painter.pixels_per_point()
    }

    fn at(&self, pixel: DVec2) -> Pos2 {
        self.origin + egui::vec2(self.points(pixel.x), self.points(pixel.y))
    }

    pub fn draw(&self, item: &Item) {
        match item {
            Item::Line { points, pen, .. } => self.line(points, *pen),
            Item::Area { pieces, colour: fill } => {
                let mut mesh = Mesh::default();
                pieces
                    .iter()
                    .for_each(|piece| triangles(piece, |corner| mesh.colored_vertex(self.at(corner), colour(*fill))));
                mesh.indices.extend(0..mesh.vertices.len() as u32);
                self.painter.add(mesh);
            }
            Item::Kept { shape, mapping } => shape.items(*mapping).iter().for_each(|item| self.draw(item)),
            Item::Field(layer) => {
                let mut mesh = Mesh::default();
                for ([low, high], fill) in layer.cells(layer.extent.max_element() / 120.0) {
                    mesh.add_colored_rect(Rect::from_min_max(self.at(low), self.at(high)), colour(fill));
                }
                self.painter.add(mesh);
            }
            Item::Disc { centre, radius, colour: fill } => {
                self.painter.circle_filled(self.at(*centre), self.points(*radius), colour(*fill));
            }
            Item::Text(writing) => self.write(writing),
        }
    }

    /// From the left end of its baseline.
    fn words(&self, words: String, font: egui::FontId, start: DVec2, writing: &Writing) {
        let galley = self.painter.layout_no_wrap(words, font, colour(writing.colour));
        let baseline = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
        let (up, angle) = if writing.is_upward {
            (egui::vec2(baseline, 0.0), -std::f32::consts::FRAC_PI_2)
        } else {
            (egui::vec2(0.0, baseline), 0.0)
        };
        self.painter
            .add(egui::epaint::TextShape::new(self.at(start) - up, galley, colour(writing.colour)).with_angle(angle));
    }

    fn write(&self, writing: &Writing) {
        let (way, size) = (writing.direction(), writing.size);
        let mut start = writing.anchor - way * writing.align * writing.text.width() * size;
        for span in &writing.text.0 {
            match span {
                Span::Words(words) => {
                    self.words(words.clone(), egui::FontId::proportional(self.points(size)), start, writing)
                }
                Span::Math(math) => {
                    let place = |point: DVec2| start + way.rotate(point) * size * Span::MATH_SIZE;
                    for glyph in &math.glyphs {
                        // A family is known from the frame after the one in which it was installed.
                        let own = egui::FontFamily::Name(glyph.face.name.as_str().into());
                        let is_known = font::MATH.contains(glyph.face)
                            && self.painter.fonts(|fonts| fonts.definitions().families.contains_key(&own));
                        let family = if is_known { own } else { egui::FontFamily::Proportional };
                        let font = egui::FontId::new(self.points(glyph.size * size * Span::MATH_SIZE), family);
                        self.words(glyph.character.into(), font, place(glyph.at), writing);
                    }
                    for shape in &math.shapes {
                        let (corners, ink): (Vec<Pos2>, _) =
                            (shape.iter().map(|&point| self.at(place(point))).collect(), colour(writing.colour));
                        let bounds = Rect::from_points(&corners);
                        self.painter.add(match corners.len() {
                            4 => Shape::rect_filled(
                                Rect::from_center_size(
                                    bounds.center(),
                                    bounds.size().max(egui::Vec2::splat(self.points(1.0))),
                                ),
                                0.0,
                                ink,
                            ),
                            _ => Shape::closed_line(corners, Stroke::new(self.points(size / 25.0), ink)),
                        });
                    }
                }
            }
            start += way * span.width() * size;
        }
    }

    /// egui has neither round joins nor round caps. So a line is broken at sharp corners, and discs go on its ends.
    fn line(&self, points: &[DVec2], pen: Pen) {
        let (stroke, rect) = (Stroke::new(self.points(pen.width), colour(pen.colour)), self.painter.clip_rect());
        let corner = |at: Pos2| {
            DVec2::new((at.x - self.origin.x).into(), (at.y - self.origin.y).into())
                * f64::from(self.painter.pixels_per_point())
        };
        let bounds = [corner(rect.min) - 20.0, corner(rect.max) + 20.0];
        let mut pieces: Vec<Vec<DVec2>> = Vec::new();
        for [from, to] in points.windows(2).filter_map(|ends| clip::segment(ends[0], ends[1], bounds)) {
            let continues = |piece: &&mut Vec<DVec2>| match piece[..] {
                [.., before, last] => {
                    last == from && (last - before).normalize_or_zero().dot((to - from).normalize_or_zero()) > 0.8
                }
                _ => false,
            };
            match pieces.last_mut().filter(continues) {
                Some(piece) => piece.push(to),
                None => pieces.push(vec![from, to]),
            }
        }
        for piece in pieces {
            let mut piece: Vec<Pos2> = piece.into_iter().map(|point| self.at(point)).collect();
            piece.dedup_by(|a, b| a.distance_sq(*b) < 1e-4);
            if let Some([dash, gap]) = pen.dashes() {
                self.painter.extend(Shape::dashed_line(
                    &piece,
                    stroke,
                    self.points(dash + pen.width),
                    self.points(gap - pen.width),
                ));
                continue;
            }
            if pen.width > 1.4 && pen.colour[3] == 255 {
                self.painter.extend(
                    [piece[0], piece[piece.len() - 1]]
                        .map(|end| Shape::circle_filled(end, stroke.width / 2.0, stroke.color)),
                );
            }
            self.painter.add(Shape::line(piece, stroke));
        }
    }
}
