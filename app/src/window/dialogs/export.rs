//! Exporting the current slide.

use std::path::PathBuf;

use acnode_compute::limits;
use eframe::egui::{self, Ui};

use super::browser::{Browsed, Browser};
use super::buttons::{buttons, entered};
use super::file::{ending_in, suggestion, typed_path};
use super::questions::{self, Conflict, Replacement};
use crate::camera::Camera;
use crate::document::{Beside, Layers, Slide};
use crate::error::Error;
use crate::export::{Format, Picture, Sweep, png};
use crate::files::{self, Attempt, Fingerprint};
use crate::scene::{Style, Theme};
use crate::window::{App, Finished, panels, typing, widgets};

pub struct ExportForm {
    format: Format,
    size: [u32; 2],
    /// The canvas in points. Strokes and type keep their proportion to it.
    canvas: [f64; 2],
    layers: Layers,
    dark: bool,
    transparent: bool,
    /// The parameter to animate.
    sweep: Option<String>,
    frames: u32,
    path: String,
    browser: Option<Browser>,
    can_browse: bool,
    /// What the file holds, while the user is asked whether to replace it.
    replacing: Option<Fingerprint>,
}

impl ExportForm {
    pub fn new(app: &App, egui: &egui::Context) -> Self {
        let layers = app.editor.slide().layers;
        let [width, height] = app.navigation.view.as_ref().map_or([800, 600], |view| view.size());
        let canvas = [width * if layers.beside == Beside::Nothing { 1 } else { 2 }, height]
            .map(|side| f64::from(side) / f64::from(egui.pixels_per_point()));
        let size = canvas.map(|side| ((2.0 * side) as u32).clamp(1, limits::PIXELS));
        let path = suggestion(app, "png").to_string_lossy().into();
        Self {
            format: Format::Png,
            size,
            canvas,
            layers,
            dark: false,
            transparent: false,
            sweep: None,
            frames: 51,
            path,
            browser: None,
            can_browse: app.system_dialogs,
            replacing: None,
        }
    }

    fn request(&self, app: &App) -> (Picture, Slide) {
        let scale =
            (f64::from(self.size[0]) / self.canvas[0]).min(f64::from(self.size[1]) / self.canvas[1]).clamp(0.5, 32.0);
        let style = Style::new(if self.dark { Theme::Dark } else { Theme::Light }, scale);
        let slide = Slide {
            layers: self.layers,
            view: app.navigation.view.as_ref().map(Camera::from),
            ..app.editor.slide().clone()
        };
        (Picture { transparent: self.transparent, ..Picture::new(self.size, style) }, slide)
    }

    pub fn copy(&self, app: &mut App) {
        let (picture, slide) = self.request(app);
        app.errand = Some(app.jobs.start(move |context| {
            let pixels = png::pixels(&picture.finished_scene(&slide, context)?)?;
            Ok(Finished::Clipboard(egui::ColorImage::from_rgba_unmultiplied(
                picture.size.map(|side| side as usize),
                &pixels,
            )))
        }));
    }

    /// The typed path, with the extension of the format.
    fn target(&self) -> PathBuf {
        let path = typed_path(&self.path);
        if Format::of(&path) == Ok(self.format) { path } else { ending_in(&path, self.format.extension()) }
    }

    fn write(&self, app: &mut App) {
        let (path, replacing) = (self.target(), self.replacing.clone());
        let ((picture, slide), format) = (self.request(app), self.format);
        let sweep = self.sweep.clone().filter(|_| format == Format::Png).map(|name| {
            let parameter = slide.parameter(&name);
            Sweep { name, range: [parameter.min, parameter.max], frames: self.frames }
        });
        app.errand = Some(app.jobs.start(move |context| {
            let bytes = match sweep {
                Some(sweep) => sweep.encode(&picture, &slide, context)?,
                None => format.encode(&picture.finished_scene(&slide, context)?)?,
            };
            match files::write_over(&path, &bytes, replacing.as_ref())? {
                Attempt::Written => Ok(Finished::File(path)),
                Attempt::Refused(_) => Err(Error::Failed(format!(
                    "nothing was exported, since another program has written {} meanwhile",
                    path.display()
                ))),
            }
        }));
    }

    pub fn show(&mut self, app: &mut App, ui: &mut Ui) {
        if self.replacing.is_none() {
            return self.form(app, ui);
        }
        match questions::replace(ui, &self.target(), Conflict::OtherFile) {
            Some(Replacement::Replace) => {
                self.write(app);
                ui.close();
            }
            Some(Replacement::OtherName) => self.replacing = None,
            Some(Replacement::Cancel) => ui.close(),
            None => {}
        }
    }

    fn form(&mut self, app: &mut App, ui: &mut Ui) {
        // Enter in the field of a number only ends that number.
        let mut submitted = entered(ui);
        ui.heading("Export the picture");
        ui.horizontal(|ui| {
            for (format, name) in
                [(Format::Png, "PNG"), (Format::Svg, "SVG"), (Format::Pdf, "PDF"), (Format::Tikz, "TikZ")]
            {
                if ui.selectable_value(&mut self.format, format, name).changed() {
                    self.path = typed_path(&self.path).with_extension(format.extension()).to_string_lossy().into();
                }
            }
            ui.add_space(16.0);
            ui.add(egui::DragValue::new(&mut self.size[0]).range(1..=limits::PIXELS))
                .accessible_name("Width in pixels");
            ui.label("×");
            ui.add(egui::DragValue::new(&mut self.size[1]).range(1..=limits::PIXELS))
                .accessible_name("Height in pixels");
            ui.label("pixels");
        });
        ui.columns_const(|[left, right]| {
            left.checkbox(&mut self.transparent, "Transparent");
            right.checkbox(&mut self.dark, "Dark");
        });
        ui.separator();
        ui.scope(|ui| panels::layers::show(&mut self.layers, ui));
        if self.format == Format::Png && !app.studio.parameters().is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.radio_value(&mut self.sweep, None, "Still");
                app.studio.parameters().into_iter().for_each(|name| {
                    drop(ui.radio_value(&mut self.sweep, Some(name.clone()), format!("Animate {name}")))
                });
                ui.add_enabled(
                    self.sweep.is_some(),
                    egui::DragValue::new(&mut self.frames).range(Sweep::FRAMES).suffix(" values"),
                )
                .accessible_name("Values in the sweep");
            });
        }
        ui.separator();
        ui.horizontal(|ui| {
            let width = ui.available_width() - if self.can_browse { 96.0 } else { 8.0 };
            let field = egui::TextEdit::singleline(&mut self.path).desired_width(width);
            let field = typing::prose(ui.add(field)).accessible_name("Path");
            submitted |= field.lost_focus() && entered(ui);
            if field.changed() {
                self.format = Format::of(&typed_path(&self.path)).unwrap_or(self.format);
            }
            if self.can_browse && ui.add_enabled(self.browser.is_none(), egui::Button::new("Browse…")).clicked() {
                self.browser = Some(Browser::start(Some(typed_path(&self.path)), self.format.extension()));
            }
        });
        if let Some(browsed) = self.browser.as_ref().and_then(|browser| browser.poll(ui.ctx())) {
            (self.browser, self.can_browse) = (None, !matches!(browsed, Browsed::Unavailable));
            if let Browsed::Chosen(path) = browsed {
                self.path = path.to_string_lossy().into();
            }
        }
        if app.system_dialogs && !self.can_browse {
            widgets::note(ui, "This system has no file dialog, so please type the path.");
        }
        let copy = |ui: &mut Ui| {
            if ui.button("Copy to the clipboard").clicked() {
                self.copy(app);
                ui.close();
            }
        };
        if buttons(ui, "Export", !self.path.trim().is_empty(), submitted, copy) {
            self.replacing = Fingerprint::of_file(&self.target());
            if self.replacing.is_none() {
                self.write(app);
                ui.close();
            }
        }
    }
}
