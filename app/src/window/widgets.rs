//! Small controls that several panels use. Each has a name for screen readers.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{self, Color32, Response, RichText, Shape, Stroke, Ui, vec2};
use rug::Rational;

use super::{appearance, paint};
use crate::mark::Mark;
use crate::numbers;
use crate::scene::{Item, Style, Writing};
use crate::text::Text;

#[derive(Clone, Copy)]
pub enum Icon {
    Close,
    Plus,
    Minus,
    Fit,
    Box,
    Play,
    Pause,
    Up,
    Down,
    Right,
    Dots,
    Shown,
    Hidden,
    Swatch(Color32),
}

impl Icon {
    /// Its strokes, in a square from -6 to 6.
    fn lines(self) -> &'static [&'static [(i8, i8)]] {
        const EYE: &[(i8, i8)] = &[(-7, 0), (-4, -3), (0, -4), (4, -3), (7, 0), (4, 3), (0, 4), (-4, 3), (-7, 0)];
        match self {
            Self::Close => &[&[(-4, -4), (4, 4)], &[(-4, 4), (4, -4)]],
            Self::Plus => &[&[(-5, 0), (5, 0)], &[(0, -5), (0, 5)]],
            Self::Minus => &[&[(-5, 0), (5, 0)]],
            Self::Fit => &[
                &[(-6, -2), (-6, -6), (-2, -6)],
                &[(6, -2), (6, -6), (2, -6)],
                &[(-6, 2), (-6, 6), (-2, 6)],
                &[(6, 2), (6, 6), (2, 6)],
            ],
            Self::Box => &[&[(-6, -6), (3, -6), (3, 3), (-6, 3), (-6, -6)], &[(3, 3), (7, 7)]],
            Self::Pause => &[&[(-3, -5), (-3, 5)], &[(3, -5), (3, 5)]],
            Self::Up => &[&[(-4, 2), (0, -2), (4, 2)]],
            Self::Down => &[&[(-4, -2), (0, 2), (4, -2)]],
            Self::Right => &[&[(-2, -4), (2, 0), (-2, 4)]],
            Self::Dots => &[&[(0, -6), (0, -4)], &[(0, -1), (0, 1)], &[(0, 4), (0, 6)]],
            Self::Shown => &[EYE],
            Self::Hidden => &[EYE, &[(-6, 6), (6, -6)]],
            Self::Play | Self::Swatch(_) => &[],
        }
    }
}

pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(24.0, 24.0), egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), name));
    let (look, painter) = (ui.style().interact(&response), ui.painter());
    if response.hovered() || response.has_focus() {
        painter.rect(rect, look.corner_radius, look.weak_bg_fill, look.bg_stroke, egui::StrokeKind::Inside);
    }
    let (ink, at) = (ui.visuals().weak_text_color(), |&(x, y): &(i8, i8)| rect.center() + vec2(x.into(), y.into()));
    painter.extend(icon.lines().iter().map(|line| Shape::line(line.iter().map(at).collect(), Stroke::new(1.4, ink))));
    painter.add(match icon {
        Icon::Swatch(fill) => Shape::circle_filled(rect.center(), 8.0, fill),
        Icon::Shown => Shape::circle_filled(rect.center(), 2.0, ink),
        Icon::Play => Shape::convex_polygon([(-4, -6), (6, 0), (-4, 6)].iter().map(at).collect(), ink, Stroke::NONE),
        _ => Shape::Noop,
    });
    response.on_hover_text(name)
}

/// The sign of a kind of point, as the canvas draws it.
pub fn mark(ui: &Ui, centre: egui::Pos2, mark: Mark) {
    let (theme, mut items) = (appearance::theme(ui.ctx()), Vec::new());
    mark.draw(glam::DVec2::ZERO, theme.text(), Style::new(theme, 0.85 * f64::from(ui.pixels_per_point())), &mut items);
    let canvas = paint::Canvas { painter: ui.painter().clone(), origin: centre };
    items.iter().for_each(|item| canvas.draw(item));
}

/// The room for typeset text of this size in a width, and the size to which it must shrink for that.
pub fn fitted(text: &Text, size: f32, width: f32) -> (egui::Vec2, f32) {
    let size = size.min(width / text.width() as f32);
    (vec2(text.width() as f32, text.reach().iter().sum::<f64>() as f32) * size, size)
}

/// With its top left corner at a point.
pub fn paint_text(ui: &Ui, text: &Text, corner: egui::Pos2, size: f32, ink: Color32) {
    let size = f64::from(size * ui.pixels_per_point());
    let writing =
        Writing::new(text.clone(), glam::DVec2::Y * text.reach()[0] * size, 0.0, size, ink.to_srgba_unmultiplied());
    paint::Canvas { painter: ui.painter().clone(), origin: corner }.draw(&Item::Text(writing));
}

/// A line of typeset text, which shrinks to fit. Screen readers get the `plain` one.
pub fn typeset(ui: &mut Ui, text: &Text, plain: &str, size: f32, ink: Color32) -> Response {
    let (room, size) = fitted(text, size, ui.available_width());
    let (rect, response) = ui.allocate_exact_size(room, egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, plain));
    if ui.is_rect_visible(rect) {
        paint_text(ui, text, rect.min, size, ink);
    }
    response
}

/// Puts the cursor of a field at the end of its text, and gives it the keyboard.
pub fn focus_at_end(egui: &egui::Context, field: egui::Id, text: &str) {
    let mut state = egui::TextEdit::load_state(egui, field).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(text.chars().count()))));
    state.store(egui, field);
    egui.memory_mut(|memory| memory.request_focus(field));
}

/// A row of words of which one is chosen.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (1.0, 5.0);
        ui.label(format!("{name} "));
        options.iter().for_each(|&(option, word)| {
            drop(ui.selectable_value(value, option, word).accessible_name(format!("{name} {word}")))
        });
    });
    before != *value
}

/// A field for an exact number. Returns each new value as it is typed, and turns red while the text is none.
pub fn number_field(ui: &mut Ui, name: &str, value: &Rational, width: f32) -> Option<Rational> {
    let id = ui.make_persistent_id(name);
    let typed =
        ui.memory(|memory| memory.has_focus(id)).then(|| ui.data(|data| data.get_temp::<(String, bool)>(id))).flatten();
    let (mut text, mut valid) = typed.unwrap_or_else(|| (numbers::text(value), true));
    let field = egui::TextEdit::singleline(&mut text).id(id).desired_width(width).char_limit(6000);
    let response = ui.add(field.text_color_opt((!valid).then(|| ui.visuals().error_fg_color))).accessible_name(name);
    let parsed = response.changed().then(|| acnode_compute::parse_number(&text).ok());
    valid = parsed.as_ref().map_or(valid, Option::is_some);
    let focused = response.has_focus();
    ui.data_mut(|data| {
        if focused {
            data.insert_temp(id, (text, valid));
        } else {
            data.remove::<(String, bool)>(id)
        }
    });
    parsed.flatten()
}

/// Gives a field the keyboard, with all its text selected.
pub fn focus_and_select(egui: &egui::Context, field: egui::Id, text: &str) {
    let mut state = egui::TextEdit::load_state(egui, field).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(egui, field);
    egui.memory_mut(|memory| memory.request_focus(field));
}

pub fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap())
}

pub fn complaint(ui: &mut Ui, text: &str) -> Response {
    ui.add(egui::Label::new(RichText::new(sentence(text)).small().color(ui.visuals().error_fg_color)).wrap())
}

/// With a capital and a full stop. A name or a formula at its start stays as it is.
pub fn sentence(text: &str) -> String {
    let first = text.split([' ', ':']).next().unwrap_or_default();
    let is_word = first.chars().all(|c| c.is_ascii_lowercase())
        && !text[first.len()..].starts_with(" is not")
        && (first == "a" || first.len() > 1);
    let start = if is_word { text[..1].to_uppercase() + &text[1..] } else { text.into() };
    if start.ends_with(['.', '?']) || start.contains('\n') { start } else { start + "." }
}

/// A card that floats over the canvas, at the corner or side `align` of `rect`.
pub fn card<R>(
    egui: &egui::Context,
    name: &str,
    rect: egui::Rect,
    align: egui::Align2,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    let area = egui::Area::new(egui::Id::unique(name))
        .pivot(align)
        .fixed_pos(align.pos_in_rect(&rect.shrink(10.0)))
        .constrain_to(rect);
    area.show(egui, |ui| egui::Frame::popup(ui.style()).shadow(egui::Shadow::NONE).show(ui, contents).inner).inner
}
