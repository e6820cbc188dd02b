//! Presenting: the heading over the canvas, and the pointer and the pen.

use eframe::egui::{self, Align2, Color32, Pos2, Rect, Ui};

use super::action::{Action, Tool};
use super::widgets::{self, Icon};
use crate::document::Slide;
use crate::rows::{Role, Rows};
use crate::text::{Span, Text};

const RED: Color32 = Color32::from_rgb(0xE5, 0x1F, 0x2B);
/// More formulas would be too small to read.
const MOST_FORMULAS: usize = 4;

#[derive(Default)]
pub struct Talk {
    pub tool: Tool,
    /// They lie on the screen, and go with the slide.
    strokes: Vec<Vec<Pos2>>,
}

pub fn heading(slide: &Slide, rows: &Rows, magnification: f32, ui: &mut Ui) {
    let is_shown = |(row, curve): &(&crate::rows::Row, &crate::document::Curve)| {
        curve.visible && row.role == Role::Drawn && row.formula.is_some() && !row.is_named_point()
    };
    let shown: Vec<_> =
        rows.all().iter().zip(&slide.curves).filter(is_shown).take(MOST_FORMULAS).map(|(row, _)| row).collect();
    let formulas =
        shown.iter().map(|row| Text::math(row.latex.as_deref().filter(|latex| latex.len() < 300), &row.text).0);
    let formulas = Text(formulas.collect::<Vec<_>>().join(&Span::Words(" ".repeat(8))));
    let frame = egui::Frame::NONE.fill(ui.visuals().extreme_bg_color).inner_margin(10.0);
    // One height for all slides, so that a flight from one to the next is not disturbed.
    egui::Panel::top("title").frame(frame).exact_size(92.0 * magnification).show(ui, |ui| {
        ui.vertical_centered(|ui| {
            widgets::typeset(
                ui,
                &Text::rich(&slide.title),
                &slide.title,
                26.0 * magnification,
                ui.visuals().text_color(),
            );
            let size = (17.0 * magnification).min(ui.available_height() / formulas.reach().iter().sum::<f64>() as f32);
            let plain: Vec<&str> = shown.iter().map(|row| &*row.text).collect();
            widgets::typeset(ui, &formulas, &plain.join(", "), size, ui.visuals().weak_text_color());
        });
    });
}

impl Talk {
    pub fn has_pen(&self) -> bool {
        self.tool == Tool::Pen
    }

    pub fn erase(&mut self) {
        self.strokes.clear();
    }

    pub fn show(&mut self, position: &str, is_proved: bool, actions: &mut Vec<Action>, canvas: Rect, ui: &mut Ui) {
        if self.has_pen() {
            let response = ui
                .interact(canvas, egui::Id::unique("pen"), egui::Sense::drag())
                .on_hover_cursor(egui::CursorIcon::Crosshair);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Ink"));
            self.strokes.extend(
                response.drag_started().then(|| ui.input(|input| input.pointer.press_origin()).into_iter().collect()),
            );
            if let Some((stroke, at)) =
                self.strokes.last_mut().zip(response.interact_pointer_pos()).filter(|_| response.dragged())
            {
                stroke.extend(stroke.last().is_none_or(|last| last.distance(at) > 1.5).then_some(at));
            }
        }
        let (painter, width) = (ui.painter_at(canvas), canvas.height() / 180.0);
        painter.extend(self.strokes.iter().map(|stroke| egui::Shape::line(stroke.clone(), (width, RED))));
        if let Some(at) =
            ui.ctx().pointer_hover_pos().filter(|_| self.tool == Tool::Pointer && ui.rect_contains_pointer(canvas))
        {
            painter.circle(at, 2.0 * width, RED, (2.0 * width, RED.gamma_multiply(0.3)));
            ui.ctx().set_cursor_icon(egui::CursorIcon::None);
        }
        widgets::card(ui.ctx(), "position", canvas, Align2::RIGHT_TOP, |ui| {
            ui.horizontal(|ui| {
                if !is_proved {
                    ui.weak("Provisional");
                }
                for (tool, name, key) in [(Tool::Pointer, "Pointer", "L"), (Tool::Pen, "Pen", "P; C erases")] {
                    let button = ui.selectable_label(self.tool == tool, name).on_hover_text(format!("Key: {key}"));
                    actions.extend(button.clicked().then_some(Action::Use(tool)));
                }
                ui.label(position);
                actions.extend(
                    widgets::icon_button(ui, Icon::Close, "Stop presenting").clicked().then_some(Action::Present),
                );
            });
        });
    }
}
