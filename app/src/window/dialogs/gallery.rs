//! The gallery: thumbnails that are drawn when it opens.

use std::sync::LazyLock;
use std::time::Duration;

use eframe::egui::{self, ColorImage, RichText, TextureHandle, Ui, vec2};
use rayon::prelude::*;

use crate::document::{Curve, Document, Layers, Slide};
use crate::export::{Picture, png};
use crate::jobs::{Jobs, Memo};
use crate::scene::Style;
use crate::window::appearance;
use crate::window::widgets::{self, Icon};

static ENTRIES: LazyLock<Vec<Slide>> =
    LazyLock::new(|| Document::parse(acnode_assets::GALLERY).map(|document| document.slides).unwrap_or_default());

const THUMBNAIL: egui::Vec2 = vec2(144.0, 108.0);

#[derive(Default)]
pub struct Gallery {
    drawing: Memo<(), Vec<ColorImage>>,
    textures: Vec<TextureHandle>,
    /// The entry under the pointer or the keyboard's focus.
    described: Option<usize>,
}

impl Gallery {
    fn draw(&mut self, jobs: &Jobs, egui: &egui::Context) {
        let density = egui.pixels_per_point();
        let picture = Picture::new(
            [THUMBNAIL.x, THUMBNAIL.y].map(|side| (side * density) as u32),
            Style::new(appearance::theme(egui), 0.65 * f64::from(density)),
        );
        self.drawing.poll();
        self.drawing.want(jobs, &(), Duration::MAX, move |context| {
            let thumbnail = |slide: &Slide| {
                let layers = Layers { projection: slide.layers.projection, ..Layers::BARE };
                let curves = slide.curves.iter().map(|curve| Curve { label: Some(false), ..curve.clone() }).collect();
                let scene = picture
                    .finished(&Slide { layers, curves, caption: String::new(), ..slide.clone() }, context)?
                    .scene;
                Ok(ColorImage::from_rgba_unmultiplied(picture.size.map(|side| side as usize), &png::pixels(&scene)?))
            };
            ENTRIES.par_iter().map(thumbnail).collect()
        });
        let images = self.drawing.value.iter_mut().flat_map(|(_, images)| images.drain(..));
        self.textures.extend(images.map(|image| egui.load_texture("thumbnail", image, egui::TextureOptions::LINEAR)));
    }

    pub fn show(&mut self, jobs: &Jobs, ui: &mut Ui) -> Option<&'static Slide> {
        self.draw(jobs, &ui.ctx().clone());
        let (room, card) = (ui.ctx().content_rect().size() - vec2(100.0, 200.0), THUMBNAIL + vec2(0.0, 24.0));
        let columns = ((room.x / (card.x + 8.0)) as usize).clamp(1, 7);
        ui.set_width(columns as f32 * (card.x + 8.0) + 4.0);
        ui.horizontal(|ui| {
            ui.heading("Gallery of curves");
            if ui
                .with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    widgets::icon_button(ui, Icon::Close, "Close the gallery")
                })
                .inner
                .clicked()
            {
                ui.close();
            }
        });
        let mut chosen = None;
        egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for (place, entry) in ENTRIES.iter().enumerate() {
                    let (rect, response) = ui.allocate_exact_size(card, egui::Sense::click());
                    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &entry.title));
                    let (lit, visuals) = (response.hovered() || response.has_focus(), ui.visuals());
                    ui.painter().rect_filled(rect, 8.0, visuals.extreme_bg_color);
                    if let Some(texture) = self.textures.get(place) {
                        egui::Image::new(texture)
                            .corner_radius(8)
                            .paint_at(ui, egui::Rect::from_min_size(rect.min, THUMBNAIL));
                    }
                    ui.painter().text(
                        rect.center_bottom() - vec2(0.0, 12.0),
                        egui::Align2::CENTER_CENTER,
                        &entry.title,
                        egui::FontId::proportional(13.0),
                        visuals.text_color(),
                    );
                    ui.painter().rect_stroke(
                        rect,
                        8.0,
                        if lit { visuals.selection.stroke } else { visuals.window_stroke },
                        egui::StrokeKind::Inside,
                    );
                    if response.gained_focus() {
                        response.scroll_to_me(None);
                    }
                    self.described = lit.then_some(place).or(self.described);
                    chosen = chosen.or(response.clicked().then_some(entry));
                }
            });
        });
        let sentence = self.described.map_or(
            "Choose a curve to explore it. It takes the place of this slide's curves, and Undo brings those back.",
            |place| &ENTRIES[place].caption,
        );
        ui.add_sized(
            vec2(ui.available_width(), 40.0),
            egui::Label::new(RichText::new(sentence.replace('$', "")).weak()).wrap(),
        );
        chosen
    }
}
