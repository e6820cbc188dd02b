//! Typing the edges of the view.

use acnode_compute::{View, parse_number};
use eframe::egui::{self, Ui};

use super::buttons::{buttons, entered};
use crate::camera::Camera;
use crate::error::{Error, Result};
use crate::numbers::{self, decade};
use crate::window::widgets;

const NAMES: [&str; 4] = ["Left", "Right", "Bottom", "Top"];

pub struct BoundsForm {
    texts: [String; 4],
    size: [u32; 2],
    keep_scales_equal: bool,
}

impl BoundsForm {
    pub fn new(view: &View) -> Self {
        let (bounds, pixel) = ([view.x(), view.y()], view.pixel_size());
        let texts =
            [0, 1, 2, 3].map(|k| numbers::text(&numbers::round(bounds[k / 2][k % 2].clone(), decade(&pixel[k / 2]))));
        Self { texts, size: view.size(), keep_scales_equal: false }
    }

    fn camera(&self) -> Result<Camera> {
        let [left, right, bottom, top] = [0, 1, 2, 3]
            .map(|k| parse_number(&self.texts[k]).map_err(|error| Error::Input(format!("{}: {error}", NAMES[k]))));
        let camera = Camera::from(&View::new([left?, right?], [bottom?, top?], self.size)?);
        let camera = if self.keep_scales_equal { camera.unstretched() } else { camera };
        camera.check().map(|()| camera)
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Camera> {
        ui.heading("Bounds of the view");
        widgets::note(ui, "Any exact numbers will do, such as -2, 1/3 or 1 + 1e-100.");
        egui::Grid::new("bounds").num_columns(2).show(ui, |ui| {
            for (name, text) in NAMES.into_iter().zip(&mut self.texts) {
                let label = ui.label(name);
                ui.add(egui::TextEdit::singleline(text).desired_width(f32::INFINITY).char_limit(12_000))
                    .labelled_by(label.id);
                ui.end_row();
            }
        });
        ui.checkbox(&mut self.keep_scales_equal, "Widen the view so that the axes have one scale");
        let camera = self.camera().inspect_err(|error| drop(widgets::complaint(ui, &error.to_string())));
        buttons(ui, "Go", camera.is_ok(), entered(ui), |_| {}).then(|| camera.ok())?
    }
}
