//! The list of curves.

use std::ops::Range;

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Stroke, TextFormat, Ui};
use rug::Rational;

use crate::document::{Colour, Curve};
use crate::relatives::Relative;
use crate::window::actions::Action;
use crate::window::live::Live;
use crate::window::widgets::{self, Icon, icon_button};
use crate::window::{App, look, paint};

pub fn show(app: &mut App, ui: &mut Ui) {
    // A dialog keeps the keyboard for a frame after it has closed.
    let can_focus = ui.memory(|memory| memory.top_modal_layer().is_none());
    // Before any field is shown, since the one that has the keyboard makes its own curve the active one.
    if can_focus
        && std::mem::take(&mut app.panels.focus_equation)
        && let Some(curve) = app.editor.slide().curves.get(app.studio.active)
    {
        widgets::focus_and_select(ui.ctx(), field_id(app.studio.active + 1), &curve.equation);
    }
    let (mut removed, mut edited) = (None, None);
    let several = app.editor.slide().curves.len() > 1;
    for place in 0..app.editor.slide().curves.len() {
        let (curve, live, number) =
            (&mut app.editor.slide_mut().curves[place], &mut app.studio.lives[place], place + 1);
        let outline = if several && place == app.studio.active {
            ui.visuals().selection.stroke.color
        } else {
            ui.visuals().window_stroke.color
        };
        let frame = egui::Frame::new()
            .fill(ui.visuals().extreme_bg_color)
            .stroke(Stroke::new(1.0, outline))
            .corner_radius(8)
            .inner_margin(6);
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(2.0, 3.0);
            ui.horizontal_top(|ui| {
                let relative = menu(ui, curve, live, number, &mut app.panels.offset);
                app.actions.extend(relative.map(|relative| Action::AddRelative(place, relative)));
                let has_keyboard = equation(ui, curve, live, number);
                if has_keyboard {
                    (app.studio.active, edited) = (place, live.input());
                }
                app.actions.extend((live.has_new_view() && has_keyboard).then_some(Action::Fit));
                let (icon, verb) = if curve.visible { (Icon::Shown, "Hide") } else { (Icon::Hidden, "Show") };
                curve.visible ^= icon_button(ui, icon, &format!("{verb} curve {number}")).clicked();
                removed = removed
                    .or(icon_button(ui, Icon::Close, &format!("Remove curve {number}")).clicked().then_some(place));
            });
            if curve.visible {
                egui::Frame::new()
                    .inner_margin(egui::Margin { left: 30, right: 4, top: 0, bottom: 2 })
                    .show(ui, |ui| remarks(ui, live));
            }
        });
    }
    if let Some((formula, _)) = edited {
        app.editor.slide_mut().adopt_sliders(&formula.0);
    }
    if let Some(place) = removed {
        app.editor.commit();
        app.editor.slide_mut().curves.remove(place);
        app.studio.lives.remove(place);
    }
    app.actions.extend(ui.button("Add a curve").clicked().then_some(Action::AddCurve));
}

/// The look of a curve, and the curves that it gives. Returns one that is asked for.
fn menu(ui: &mut Ui, curve: &mut Curve, live: &Live, number: usize, offset: &mut Option<Rational>) -> Option<Relative> {
    let theme = look::theme(ui.ctx());
    let swatch =
        icon_button(ui, Icon::Swatch(paint::colour(curve.colour.on(theme))), &format!("Menu of curve {number}"));
    let popup =
        egui::Popup::from_toggle_button_response(&swatch).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let contents = |ui: &mut Ui| {
        ui.set_width(230.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for colour in Colour::palette() {
                if icon_button(ui, Icon::Swatch(paint::colour(colour.on(theme))), &String::from(colour)).clicked() {
                    curve.colour = colour;
                }
            }
        });
        ui.add(egui::Slider::new(&mut curve.width, Curve::WIDTHS).step_by(0.5).text("Width"));
        ui.checkbox(&mut curve.inflections, "Mark its inflection points");
        ui.separator();
        let mut chosen = ui.button("Add its dual").clicked().then_some(Relative::Dual);
        ui.horizontal(|ui| {
            let (clicked, distance) =
                (ui.button("Add its offset at").clicked(), offset.get_or_insert_with(|| (1, 2).into()));
            *distance = widgets::number_field(ui, "Distance of the offset", distance, 60.0).unwrap_or(distance.clone());
            chosen = chosen.take().or(clicked.then(|| Relative::Offset(distance.clone())));
        });
        for name in live.parameters() {
            chosen = chosen.or(ui
                .button(format!("Add its envelope over {name}"))
                .clicked()
                .then(|| Relative::Envelope(name.clone())));
        }
        chosen.inspect(|_| ui.close())
    };
    popup.show(contents)?.inner
}

fn field_id(number: usize) -> egui::Id {
    egui::Id::unique(("equation", number))
}

/// The field, with the place of an error marked. True while it has the keyboard.
fn equation(ui: &mut Ui, curve: &mut Curve, live: &Live, number: usize) -> bool {
    let span = live.error().and_then(|error| error.place()).map(|error| error.span.clone());
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let text = text.as_str();
        let Range { start, end } = span.clone().filter(|_| text == live.text).unwrap_or(0..0);
        let (start, end) = (text.floor_char_boundary(start), text.ceil_char_boundary(end));
        let (plain, alarm) =
            (TextFormat::simple(egui::FontId::monospace(13.5), ui.visuals().text_color()), ui.visuals().error_fg_color);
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
    let (id, width) = (field_id(number), ui.available_width() - 52.0);
    let field =
        egui::TextEdit::multiline(&mut curve.equation).id(id).desired_rows(1).desired_width(width).return_key(None);
    let field = field
        .frame(egui::Frame::NONE.inner_margin(4))
        .hint_text("y^2 = x^3 - x")
        .font(egui::TextStyle::Monospace)
        .layouter(&mut layouter);
    let area = egui::ScrollArea::vertical()
        .id_salt(("scroll", number))
        .max_height(140.0)
        .min_scrolled_height(140.0)
        .max_width(width);
    let response = area.show(ui, |ui| ui.add(field)).inner.accessible_name(format!("Equation {number}"));
    if response.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        response.surrender_focus();
    }
    response.has_focus()
}

/// How the equation was read, or what is wrong with it, or how far the work has come.
fn remarks(ui: &mut Ui, live: &mut Live) {
    if live.is_cancelled() {
        ui.horizontal(|ui| {
            widgets::note(ui, "Cancelled: the picture is provisional. ");
            if ui.small_button("Resume").clicked() {
                live.resume();
            }
        });
    } else if let Some(error) = live.error() {
        widgets::complaint(ui, &error.to_string());
        if let Some(hint) = error.place().and_then(|place| place.hint.as_ref()) {
            widgets::note(ui, widgets::sentence(hint));
        }
    } else if let Some(progress) = live.job().filter(|_| live.is_slow()).map(|job| job.progress()) {
        ui.horizontal(|ui| {
            let bar = egui::ProgressBar::new(progress.done as f32 / progress.total.max(1) as f32)
                .desired_width(ui.available_width() - 68.0);
            ui.add(bar.text(egui::RichText::new(progress.stage.name()).small().color(ui.visuals().text_color())));
            if ui.small_button("Cancel").clicked() {
                live.cancel();
            }
        });
    } else if let Some(solved) = live.solved() {
        ui.add(egui::Label::new(egui::RichText::new(&solved.reading).weak()).wrap());
        solved.notes.iter().for_each(|note| drop(widgets::note(ui, note)));
    }
}
