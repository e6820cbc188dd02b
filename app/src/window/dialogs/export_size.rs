//! The size of an export, and the presets for it.

use eframe::egui::{self, Ui};

use crate::document::{ExportSettings, Size, Unit};
use crate::window::widgets;

/// `canvas` is the window's picture, in points.
pub fn show(settings: &mut ExportSettings, canvas: [f64; 2], ui: &mut Ui) {
    let presets = [
        ((Size::new(2.0 * canvas[0], 2.0 * canvas[1], Unit::Pixel), Some(2.0)), "the window"),
        ((Size::new(8.5, 6.4, Unit::Centimetre), None), "a column"),
        ((Size::PAGE, None), "a page"),
        ((Size::SLIDE, Some(Size::SLIDE_SCALE)), "a slide"),
        ((Size::new(1200.0, 900.0, Unit::Pixel), Some(1.5)), "the web"),
    ];
    let mut chosen = (settings.size.unwrap_or(Size::PAGE), settings.scale);
    widgets::choice(ui, "For", &mut chosen, &presets);
    let (mut size, mut scale) = chosen;
    ui.horizontal(|ui| {
        let (speed, decimals) = if size.unit == Unit::Pixel { (1.0, 0) } else { (0.5 / size.unit.points(), 2) };
        for (side, name) in size.sides.iter_mut().zip(["Width", "Height"]) {
            ui.add(egui::DragValue::new(side).range(0.1..=20_000.0).speed(speed).max_decimals(decimals))
                .accessible_name(name);
        }
        let mut unit = size.unit;
        if widgets::choice(ui, "in", &mut unit, &Unit::ALL.map(|unit| (unit, unit.symbol()))) {
            scale = scale.filter(|_| unit != Unit::Pixel && size.unit != Unit::Pixel);
            size = Size { sides: size.points().map(|side| (side / unit.points() * 100.0).round() / 100.0), unit };
        }
    });
    if size.unit == Unit::Pixel {
        size.sides = size.sides.map(|side| side.round().clamp(1.0, acnode_compute::limits::PIXELS.into()));
    }
    ui.horizontal(|ui| {
        let resolution =
            egui::DragValue::new(&mut settings.resolution).range(ExportSettings::RESOLUTIONS).suffix(" dpi");
        ui.add_enabled(size.unit != Unit::Pixel, resolution).accessible_name("Resolution");
        ui.label("Strokes and type ×");
        let mut factor = scale.unwrap_or(1.0);
        let field = ui
            .add(egui::DragValue::new(&mut factor).range(ExportSettings::SCALES).speed(0.01))
            .accessible_name("Scale of strokes and type");
        scale = field.changed().then_some(factor).or(scale);
    });
    (settings.size, settings.scale) = (Some(size), scale);
}
