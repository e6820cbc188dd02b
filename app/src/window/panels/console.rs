//! The console, as a panel under the canvas.

use eframe::egui::{self, Key, Modifiers, RichText, Ui};

use crate::console::{Console, HELP};
use crate::numbers::abridged;
use crate::rows::Rows;
use crate::text::{Math, Span, Text};
use crate::window::action::Action;
use crate::window::row_work;
use crate::window::widgets::{self, Icon};

#[derive(Default)]
pub struct State {
    pub open: bool,
    pub focus: bool,
    pub console: Console,
    line: String,
    /// How far back in the history the arrow keys have gone.
    recalled: usize,
}

fn input(state: &mut State, rows: &Rows, ui: &mut Ui) {
    let (id, history) = (egui::Id::unique("query"), &state.console.queries);
    let pressed =
        |key| ui.memory(|memory| memory.has_focus(id)) && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let recalled = (state.recalled + usize::from(pressed(Key::ArrowUp)))
        .saturating_sub(pressed(Key::ArrowDown).into())
        .min(history.len());
    if std::mem::replace(&mut state.recalled, recalled) != recalled {
        state.line = history.get(history.len() - recalled).map(|query| query.text.clone()).unwrap_or_default();
        egui::text_edit::TextEditState::default().store(ui.ctx(), id);
    }
    if std::mem::take(&mut state.focus) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let field = egui::TextEdit::singleline(&mut state.line).id(id).font(egui::TextStyle::Monospace).return_key(None);
    let field = ui
        .add(field.hint_text("A command, or help").desired_width(ui.available_width() - 40.0))
        .accessible_name("Query");
    if field.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        state.console.submit(&std::mem::take(&mut state.line), rows);
        state.recalled = 0;
        ui.ctx().request_repaint();
    }
    state.open &= !widgets::icon_button(ui, Icon::Close, "Close the console").clicked();
}

fn transcript(console: &mut Console, actions: &mut Vec<Action>, ui: &mut Ui) {
    if console.queries.is_empty() {
        ui.label(RichText::new(HELP).monospace().weak());
    }
    for place in 0..console.queries.len() {
        let (query, number, mut cancel) = (&console.queries[place], place + 1, false);
        ui.horizontal(|ui| {
            ui.label(RichText::new(format!("[{number}] {}", abridged(&query.text, 70))).monospace().weak());
            let mut button =
                |text: &str| ui.small_button(text).accessible_name(format!("{text} query {number}")).clicked();
            match query.outcome() {
                Some(Ok(answer)) => {
                    actions.extend(answer.curve.clone().filter(|_| button("Plot")).map(Action::Plot));
                    if button("Copy") {
                        ui.ctx().copy_text(answer.report.clone());
                    }
                }
                Some(Err(_)) => {}
                None => cancel = button("Cancel"),
            }
            if let Some((what, share)) = console.activity(query) {
                ui.add(
                    egui::ProgressBar::new(share)
                        .desired_width(200.0)
                        .text(RichText::new(what).small().color(ui.visuals().text_color())),
                );
                ui.ctx().request_repaint_after(row_work::SLOW);
            }
        });
        let formula = query.outcome().and_then(|outcome| outcome.as_ref().ok()).filter(|answer| answer.value.is_some());
        let formula =
            formula.and_then(|answer| Some((Text(vec![Span::Math(Math::of_text(&answer.report)?)]), &answer.report)));
        if let Some((text, plain)) = formula.filter(|(text, _)| text.width() as f32 * 12.0 < ui.available_width()) {
            widgets::typeset(ui, &text, plain, 15.0, ui.visuals().text_color());
            ui.add_space(4.0);
        } else if let Some(outcome) = query.outcome() {
            let (text, ink) = outcome.as_ref().map_or_else(
                |error| (error.to_string(), ui.visuals().error_fg_color),
                |answer| (answer.report.chars().take(4001).collect(), ui.visuals().text_color()),
            );
            let more = if text.chars().count() > 4000 { "…\nCopy gives the whole result." } else { "" };
            ui.add(egui::Label::new(RichText::new(text + more).monospace().color(ink)).wrap().selectable(true));
            ui.add_space(4.0);
        }
        if cancel {
            console.queries[place].cancel();
            ui.ctx().request_repaint();
        }
    }
}

pub fn show(state: &mut State, rows: &Rows, actions: &mut Vec<Action>, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 2.0;
    let line = egui::Panel::bottom("query line").frame(egui::Frame::NONE).show_separator_line(false).exact_size(28.0);
    line.show(ui, |ui| ui.horizontal_centered(|ui| input(state, rows, ui)));
    egui::CentralPanel::no_frame().show(ui, |ui| {
        let area = egui::ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true);
        area.show(ui, |ui| transcript(&mut state.console, actions, ui));
    });
}
