//! The card that shows one point to any number of digits, and says what a singular one is.

use std::time::Duration;

use acnode_compute::{Series, Term, limits};
use eframe::egui::{self, Align2, Ui, vec2};

use crate::jobs::{Jobs, Memo, Same};
use crate::points::{Coordinate, Location, MarkedPoint};
use crate::text::Text;
use crate::window::computed::Computed;
use crate::window::widgets::{self, Icon};
use crate::{derived, notation, numbers};

pub struct Card {
    coordinates: Memo<(Same<Location>, usize), [Coordinate; 2]>,
    digits: usize,
}

impl Default for Card {
    fn default() -> Self {
        Self { coordinates: Memo::default(), digits: 20 }
    }
}

/// In LaTeX, or else in plain notation.
fn written(series: &Series, is_latex: bool) -> String {
    let term = |Term { coefficient, exact, power }: &Term| {
        let size = match exact.as_ref().map(|exact| exact.clone().abs()) {
            Some(one) if one == 1 => String::new(),
            Some(size) if is_latex && !size.is_integer() => format!("\\tfrac{{{}}}{{{}}}", size.numer(), size.denom()),
            Some(size) => format!("{size} "),
            None => format!("{} ", numbers::text(&numbers::significant(numbers::exact(coefficient.abs()), 4))),
        };
        let size = size.split_once('e').map_or(size.clone(), |(digits, power)| format!("{digits}\\cdot10^{{{power}}}"));
        let raised = if *power == 1 {
            String::new()
        } else if is_latex {
            format!("^{{{power}}}")
        } else {
            format!("^{power}")
        };
        format!(" {} {size}t{raised}", if *coefficient < 0.0 { '-' } else { '+' })
    };
    let sum = |terms: &[Term]| {
        if terms.is_empty() {
            "0".into()
        } else {
            terms.iter().map(term).collect::<String>().trim_start_matches([' ', '+']).to_owned()
        }
    };
    let [delta, near, dots, gap] =
        if is_latex { ["\\Delta ", "\\approx", "+\\cdots", "\\;\\;"] } else { ["Δ", "≈", " + …", " "] };
    let sign = if series.y.iter().all(|term| term.exact.is_some()) { "=" } else { near };
    format!(
        "{delta}x = {},{gap}{delta}y {sign} {}{}",
        sum(&series.x),
        sum(&series.y),
        if series.is_whole { "" } else { dots }
    )
}

/// Returns the branch under the pointer or the keyboard.
fn describe(point: &MarkedPoint, computed: &Computed, ui: &mut Ui) -> Option<usize> {
    let key = point.singular.as_ref()?;
    match (computed.singularity.get(key), computed.singularity.failure(key).or(computed.branches.failure(key))) {
        (_, Some(error)) => drop(widgets::complaint(ui, &error.to_string())),
        (Some(found), _) => {
            let facts = derived::facts(found);
            ui.label(widgets::sentence(&facts[..4].join("; ")));
            for fact in facts[4..].iter().filter(|fact| fact.contains("root")) {
                ui.label(notation::formula(&fact.replace("sqrt(", "√").replacen(')', "", 1)));
            }
        }
        _ => drop(widgets::note(ui, "Finding out what this point is…")),
    }
    let mut lit = None;
    egui::ScrollArea::vertical().max_height(140.0).show(ui, |ui| {
        for (number, series) in computed.branches.get(key).into_iter().flatten().enumerate() {
            let plain = written(series, false);
            let ink = if computed.highlighted_branch == Some(number) {
                ui.visuals().selection.stroke.color
            } else {
                ui.visuals().text_color()
            };
            let line = widgets::typeset(ui, &Text::math(Some(&written(series, true)), &plain), &plain, 14.0, ink)
                .interact(egui::Sense::click());
            lit = lit.or((line.hovered() || line.has_focus()).then_some(number));
        }
    });
    lit
}

impl Card {
    /// Returns the point if the user wants to go there.
    pub fn show(
        &mut self,
        computed: &mut Computed,
        jobs: &Jobs,
        egui: &egui::Context,
        canvas: egui::Rect,
    ) -> Option<Same<Location>> {
        let Some(point) = computed.selected.clone() else {
            self.coordinates = Memo::default();
            return None;
        };
        let key = (point.location.clone(), self.digits);
        let (location, digits) = key.clone();
        self.coordinates.poll();
        self.coordinates.want(jobs, &key, Duration::MAX, move |_| Ok(location.0.coordinates(digits)));
        let known = self.coordinates.value.as_ref().filter(|(key, _)| key.0 == point.location).map(|value| &value.1);
        widgets::card(egui, "point", canvas, Align2::RIGHT_BOTTOM, |ui| {
            ui.set_width(300.0);
            ui.horizontal(|ui| {
                let (_, rect) = ui.allocate_space(vec2(18.0, 24.0));
                widgets::mark(ui, rect.center(), point.mark);
                ui.strong(widgets::sentence(point.mark.name()).trim_end_matches('.'));
                let close = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    widgets::icon_button(ui, Icon::Close, "Close the point")
                });
                computed.selected.take_if(|_| close.inner.clicked());
            });
            if !point.note.is_empty() {
                ui.label(&point.note);
            }
            let lit = describe(&point, computed, ui);
            if std::mem::replace(&mut computed.highlighted_branch, lit) != lit {
                egui.request_repaint();
            }
            for (axis, name) in ["x", "y"].into_iter().enumerate() {
                let text = known.map_or(format!("{name} …"), |known| {
                    format!(
                        "{name} {} {}",
                        if known[axis].is_exact { "=" } else { "≈" },
                        numbers::abridged(&known[axis].text, 200)
                    )
                });
                ui.add(egui::Label::new(egui::RichText::new(text).monospace()).wrap().selectable(true));
            }
            let buttons = ui.horizontal(|ui| {
                let digits = egui::DragValue::new(&mut self.digits)
                    .range(1..=limits::DIGITS)
                    .suffix(" digits")
                    .update_while_editing(false);
                ui.add(digits).accessible_name("Digits");
                let ready = self.coordinates.get(&key);
                if ui.add_enabled(ready.is_some(), egui::Button::new("Copy")).clicked() {
                    ready.iter().for_each(|[x, y]| egui.copy_text(format!("({}, {})", x.text, y.text)));
                }
                ui.button("Go there").clicked()
            });
            buttons.inner.then_some(point.location)
        })
    }
}
