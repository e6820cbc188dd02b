//! Exporting the current slide.

use acnode_compute::limits;
use eframe::egui::{self, Ui};

use super::buttons;
use super::file::{Browsed, Browser, ending_in, suggestion, typed_path};
use crate::camera::Camera;
use crate::document::{Beside, Layers, Slide};
use crate::export::{Format, Picture, Sweep, png};
use crate::scene::{Style, Theme};
use crate::window::{App, Finished, panels, widgets};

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
        }
    }

    fn request(&self, app: &App) -> (Picture, Slide) {
        let scale =
            (f64::from(self.size[0]) / self.canvas[0]).min(f64::from(self.size[1]) / self.canvas[1]).clamp(0.5, 32.0);
        let style = Style { theme: if self.dark { Theme::Dark } else { Theme::Light }, scale };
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

    fn write(&self, app: &mut App, path: std::path::PathBuf) {
        let ((picture, slide), format) = (self.request(app), self.format);
        let sweep = self.sweep.clone().filter(|_| format == Format::Png).map(|name| {
            let parameter = slide.parameter(&name);
            Sweep { name, range: [parameter.min, parameter.max], frames: self.frames }
        });
        app.errand = Some(app.jobs.start(move |context| {
            match sweep {
                Some(sweep) => sweep.write(&picture, &slide, &path, context)?,
                None => {
                    crate::files::write_atomically(&path, &format.encode(&picture.finished_scene(&slide, context)?)?)?
                }
            }
            Ok(Finished::File(path))
        }));
    }

    pub fn show(&mut self, app: &mut App, ui: &mut Ui) {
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
            if ui.add(egui::TextEdit::singleline(&mut self.path).desired_width(width)).accessible_name("Path").changed()
            {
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
        let path = Some(typed_path(&self.path)).filter(|path| Format::of(path) == Ok(self.format));
        let path = path.unwrap_or_else(|| ending_in(&typed_path(&self.path), self.format.extension()));
        if path.exists() {
            widgets::note(ui, "A file of this name exists.");
        }
        let copy = |ui: &mut Ui| {
            if ui.button("Copy to the clipboard").clicked() {
                self.copy(app);
                ui.close();
            }
        };
        if buttons(ui, if path.exists() { "Replace" } else { "Export" }, !self.path.trim().is_empty(), copy) {
            self.write(app, path);
        }
    }
}
