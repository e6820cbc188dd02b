//! The parts of one row: its field, its look, and what there is to say of it.

use std::ops::Range;

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Color32, FontId, Stroke, TextFormat, Ui};
use rug::Rational;

use crate::derived::Derived;
use crate::document::{Colour, Curve, Dashes, Fill, RowKind};
use crate::notation;
use crate::rows::Role;
use crate::text::{Math, Span, Text};
use crate::window::row_work::RowWork;
use crate::window::widgets::{self, Icon, icon_button};
use crate::window::{appearance, paint, typing};

/// The size of typeset formulas, and the least to which one is shrunk.
const FORMULA_SIZE: f32 = 15.5;
const LEAST_SIZE: f32 = 9.0;

pub fn field_id(place: usize) -> egui::Id {
    egui::Id::unique(("equation", place))
}

/// The look of a curve, and the curves that it gives. Returns one that is asked for.
pub fn look(
    ui: &mut Ui,
    curve: &mut Curve,
    work: &RowWork,
    number: usize,
    offset: &mut Option<Rational>,
) -> Option<Derived> {
    let theme = appearance::theme(ui.ctx());
    let swatch =
        icon_button(ui, Icon::Swatch(paint::colour(curve.colour.on(theme))), &format!("Menu of curve {number}"));
    let popup =
        egui::Popup::from_toggle_button_response(&swatch).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let contents = |ui: &mut Ui| {
        ui.set_width(270.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for colour in Colour::palette() {
                if icon_button(ui, Icon::Swatch(paint::colour(colour.on(theme))), &String::from(colour)).clicked() {
                    curve.colour = colour;
                }
            }
        });
        ui.add(egui::Slider::new(&mut curve.width, Curve::WIDTHS).step_by(0.5).text("Width"));
        widgets::choice(ui, "Line", &mut curve.dashes, &Dashes::ALL);
        widgets::choice(ui, "Fill", &mut curve.fill, &Fill::ALL);
        let mut has_label = curve.label.unwrap_or(work.row.is_named_point());
        curve.label =
            ui.checkbox(&mut has_label, "Label it in the picture").changed().then_some(has_label).or(curve.label);
        ui.checkbox(&mut curve.inflections, "Mark its inflection points");
        ui.separator();
        let mut chosen = ui.button("Add its dual").clicked().then_some(Derived::Dual);
        ui.horizontal(|ui| {
            let (clicked, distance) =
                (ui.button("Add its offset at").clicked(), offset.get_or_insert_with(|| (1, 2).into()));
            *distance = widgets::number_field(ui, "Distance of the offset", distance, 60.0).unwrap_or(distance.clone());
            chosen = chosen.take().or(clicked.then(|| Derived::Offset(distance.clone())));
        });
        for name in work.row.values.keys() {
            chosen = chosen.or(ui
                .button(format!("Add its envelope over {name}"))
                .clicked()
                .then(|| Derived::Envelope(name.clone())));
        }
        chosen.inspect(|_| ui.close())
    };
    popup.show(contents)?.inner
}

/// The row as it was written, if it can be typeset legibly in a width.
fn formula(work: &RowWork, width: f32) -> Option<Text> {
    let text = Text(vec![Span::Math(Math::new(work.row.latex.as_deref().filter(|_| !work.is_stale())?)?)]);
    (widgets::fitted(&text, FORMULA_SIZE, width).1 >= LEAST_SIZE).then_some(text)
}

pub struct Field {
    pub response: egui::Response,
    /// Whether the cursor is in the first line, and in the last.
    pub is_at_edge: [bool; 2],
}

/// The text while it has the keyboard, with the place of an error marked, and else the typeset formula.
pub fn field(ui: &mut Ui, curve: &mut Curve, work: &RowWork, place: usize, width: f32) -> Field {
    let (id, kind) = (field_id(place), curve.kind);
    let typeset = formula(work, width - 8.0)
        .filter(|_| !ui.memory(|memory| memory.has_focus(id)) && work.row.text == curve.equation);
    let fitted = typeset.as_ref().map(|text| widgets::fitted(text, FORMULA_SIZE, width - 8.0));
    let span = work.error().and_then(|error| error.place()).map(|error| error.span.clone());
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let (text, alarm) = (text.as_str(), ui.visuals().error_fg_color);
        let Range { start, end } = span.clone().filter(|_| text == work.row.text).unwrap_or(0..0);
        let (start, end) = (text.floor_char_boundary(start), text.ceil_char_boundary(end));
        let plain = match kind {
            // Under the formula the text is still there, for screen readers and for the cursor.
            _ if typeset.is_some() => TextFormat::simple(FontId::monospace(1.0), Color32::TRANSPARENT),
            RowKind::Formula => TextFormat::simple(FontId::monospace(13.5), ui.visuals().text_color()),
            RowKind::Note => TextFormat::simple(FontId::proportional(14.5), ui.visuals().weak_text_color()),
            RowKind::Group => TextFormat::simple(FontId::proportional(15.5), ui.visuals().text_color()),
        };
        let marked = TextFormat {
            color: alarm,
            background: alarm.gamma_multiply(0.15),
            underline: Stroke::new(1.5, alarm),
            ..plain.clone()
        };
        let mut job = LayoutJob::default();
        job.wrap.max_width = width;
        [(&text[..start], plain.clone()), (&text[start..end], marked), (&text[end..], plain)]
            .into_iter()
            .for_each(|(part, format)| job.append(part, 0.0, format));
        ui.painter().layout_job(job)
    };
    let (name, hint) =
        [("Equation", "y^2 = x^3 - x"), ("Note", "A note"), ("Group", "The name of the group")][kind as usize];
    let field =
        egui::TextEdit::multiline(&mut curve.equation).id(id).desired_rows(1).desired_width(width).return_key(None);
    let field = field
        .frame(egui::Frame::NONE.inner_margin(4))
        .hint_text(hint)
        .font(egui::TextStyle::Monospace)
        .layouter(&mut layouter);
    let field = field.min_size(egui::vec2(width, fitted.map_or(0.0, |(room, _)| room.y + 8.0)));
    let area = egui::ScrollArea::vertical()
        .id_salt(("scroll", place))
        .max_height(140.0)
        .min_scrolled_height(140.0)
        .max_width(width);
    let output = area.show(ui, |ui| field.show(ui)).inner;
    let response = egui::Response::clone(&output.response).accessible_name(format!("{name} {}", place + 1));
    if let Some((text, (room, size))) = typeset.zip(fitted) {
        widgets::paint_text(
            ui,
            &text,
            response.rect.left_center() + egui::vec2(4.0, -room.y / 2.0),
            size,
            ui.visuals().text_color(),
        );
    }
    let line = output.cursor_range.map_or(0, |range| output.galley.layout_from_cursor(range.primary).row);
    let response = if kind == RowKind::Formula { response } else { typing::prose(response) };
    Field { response, is_at_edge: [line == 0, line + 1 >= output.galley.rows.len()] }
}

/// How the row was read while it `is_edited`, or what is wrong with it, or how far the work has come.
pub fn remarks(ui: &mut Ui, work: &mut RowWork, is_edited: bool) {
    let weak = ui.visuals().weak_text_color();
    if let Some(text) = formula(work, ui.available_width()).filter(|_| is_edited && work.row.role != Role::Slider) {
        widgets::typeset(ui, &text, &format!("Read as {}", text.plain()), FORMULA_SIZE, weak);
    }
    if work.is_cancelled() {
        ui.horizontal(|ui| {
            widgets::note(ui, "Cancelled: the picture is provisional. ");
            ui.small_button("Resume").clicked().then(|| work.resume());
        });
    } else if let Some(error) = work.error() {
        widgets::complaint(ui, &error.to_string());
        error
            .place()
            .and_then(|place| place.hint.as_ref())
            .iter()
            .for_each(|hint| drop(widgets::note(ui, widgets::sentence(hint))));
    } else if let Some(progress) = work.job().filter(|_| work.is_slow()).map(|job| job.progress()) {
        ui.horizontal(|ui| {
            let bar = egui::ProgressBar::new(progress.done as f32 / progress.total.max(1) as f32)
                .desired_width(ui.available_width() - 68.0);
            ui.add(bar.text(egui::RichText::new(progress.stage.name()).small().color(ui.visuals().text_color())));
            ui.small_button("Cancel").clicked().then(|| work.cancel());
        });
    } else if let Some(value) = work.value().filter(|_| work.row.role == Role::Number) {
        let words = value.map_or("It is undefined, or too near zero to tell.".into(), |value| {
            format!(
                "{} {}",
                if value.is_exact { '=' } else { '≈' },
                crate::numbers::abridged(&notation::number(&value.text), 60)
            )
        });
        ui.add(egui::Label::new(egui::RichText::new(words).weak()).wrap().selectable(true));
    } else if let Some(solved) = work.solved() {
        solved.equation.iter().for_each(|equation| drop(widgets::note(ui, notation::formula(equation))));
        solved.notes.iter().for_each(|note| drop(widgets::note(ui, note)));
    }
}
