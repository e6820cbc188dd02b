//! The table of special points, and the card that shows one of them to any number of digits.

use std::time::Duration;

use acnode_compute::{Context, Point, Real, limits};
use eframe::egui::{self, Align2, Ui, vec2};

use crate::error::Result;
use crate::jobs::{Memo, Same};
use crate::mark::Mark;
use crate::notation::{self, count};
use crate::plot::{ENCLOSED_NOTE, Plot};
use crate::relatives::Meetings;
use crate::window::studio::Selection;
use crate::window::widgets::{self, Icon};
use crate::window::{App, live};

/// Fractions with denominators up to this many bits are recognised.
const RATIONAL_BITS: u32 = 512;

struct Row {
    selection: Selection,
    texts: [String; 2],
}

/// A coordinate in full, and whether that text is exact.
type Coordinate = (String, bool);

type Sources = (Option<Same<Plot>>, Option<Same<Meetings>>);

pub struct State {
    rows: Memo<Sources, Vec<Row>>,
    coordinates: Memo<(Same<Point>, usize), [Coordinate; 2]>,
    digits: usize,
}

impl Default for State {
    fn default() -> Self {
        Self { rows: Memo::default(), coordinates: Memo::default(), digits: 20 }
    }
}

fn rows(plot: Option<Same<Plot>>, meetings: Option<Same<Meetings>>, context: &Context) -> Result<Vec<Row>> {
    let critical = plot
        .iter()
        .flat_map(|plot| (0..plot.0.critical_points().len()).map(|number| Selection::critical(plot, number)));
    let points: Vec<_> =
        critical.chain(meetings.iter().flat_map(|meetings| &meetings.0.points).map(Selection::meeting)).collect();
    let texts = Real::decimals(
        &points.iter().flat_map(|found| [&found.point.0.x, &found.point.0.y]).collect::<Vec<_>>(),
        6,
        context,
    )?;
    let row = |(selection, texts): (Selection, &[String])| Row {
        selection,
        texts: [0, 1].map(|axis| notation::number(&texts[axis])),
    };
    Ok(points.into_iter().zip(texts.chunks(2)).map(row).collect())
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let plot = app.studio.lives.get(app.studio.active).and_then(|live| live.solved()).map(|solved| solved.plot.clone());
    if plot.as_ref().is_some_and(|plot| plot.0.set().is_none()) {
        widgets::note(ui, ENCLOSED_NOTE);
    }
    if let Some(set) = plot.as_ref().and_then(|plot| plot.0.set()) {
        let curve =
            if app.studio.lives.len() > 1 { format!("Curve {}: ", app.studio.active + 1) } else { String::new() };
        let counts = [
            (set.components(), "component"),
            (set.critical_points().len(), "critical point"),
            (set.stripes().len(), "stripe"),
        ];
        widgets::note(ui, curve + &counts.map(|(number, noun)| count(number, noun)).join(", "));
    }
    if app.studio.wants_meetings() {
        match app.studio.meetings() {
            Some(Ok(found)) => {
                let number = |mark: Mark| found.0.points.iter().filter(|point| point.1 == mark).count();
                let inflections = app.editor.slide().curves.iter().any(|curve| curve.inflections);
                let kinds =
                    [(Mark::Inflection, inflections), (Mark::Intersection, app.editor.slide().layers.intersections)];
                let counts: Vec<_> =
                    kinds.iter().filter(|kind| kind.1).map(|kind| count(number(kind.0), kind.0.name())).collect();
                let overlap = if found.0.overlap { ", apart from shared arcs" } else { "" };
                widgets::note(
                    ui,
                    counts.join(", ")
                        + overlap
                        + if found.0.is_partial { ", of the algebraic curves only" } else { "" },
                )
            }
            Some(Err(error)) => widgets::complaint(ui, &error.to_string()),
            None => widgets::note(ui, "Finding more points…"),
        };
    }
    let key = (plot, app.studio.meetings().and_then(|found| found.ok().cloned()));
    let (memo, (plot, meetings)) = (&mut app.panels.points.rows, key.clone());
    memo.poll();
    memo.want(&app.jobs, &key, live::SLOW, move |context| rows(plot, meetings, context));
    let Some((_, rows)) = &memo.value else { return };
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical().id_salt("points").max_height(220.0).show_rows(ui, 22.0, rows.len(), |ui, range| {
        for row in &rows[range] {
            let selected = app.studio.selected.as_ref().is_some_and(|selected| selected.point == row.selection.point);
            let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), egui::Sense::click());
            response.widget_info(|| {
                egui::WidgetInfo::selected(
                    egui::Role::Button,
                    true,
                    selected,
                    format!("{} at {}, {}", row.selection.mark.name(), row.texts[0], row.texts[1]),
                )
            });
            if selected || response.hovered() || response.has_focus() {
                ui.painter().rect_filled(rect, 5.0, ui.style().interact_selectable(&response, selected).weak_bg_fill);
            }
            widgets::mark(ui, rect.left_center() + vec2(12.0, 0.0), row.selection.mark);
            let kind = row.selection.mark.name().split(' ').next().unwrap_or_default();
            let column = (rect.width() - 108.0) / 2.0;
            for (text, x, ink) in [
                (kind, 26.0, ui.visuals().weak_text_color()),
                (&row.texts[0], 108.0, ui.visuals().text_color()),
                (&row.texts[1], 108.0 + column, ui.visuals().text_color()),
            ] {
                ui.painter().text(
                    rect.left_center() + vec2(x, 0.0),
                    Align2::LEFT_CENTER,
                    text,
                    egui::FontId::proportional(13.0),
                    ink,
                );
            }
            if response.clicked() {
                app.studio.selected = Some(row.selection.clone());
                app.navigation.visit(row.selection.point.clone(), 1.0);
            }
        }
    });
}

fn coordinate(value: &Real, digits: usize) -> Coordinate {
    value
        .to_rational(RATIONAL_BITS)
        .map_or_else(|| (value.to_decimal(digits), false), |exact| (crate::numbers::text(&exact), true))
}

pub fn inspect(app: &mut App, egui: &egui::Context, canvas: egui::Rect) {
    let State { coordinates, digits, .. } = &mut app.panels.points;
    let Some(Selection { point, mark, note, critical }) = app.studio.selected.clone() else {
        return *coordinates = Memo::default();
    };
    let key = (point.clone(), *digits);
    let (wanted, places) = key.clone();
    coordinates.poll();
    coordinates.want(&app.jobs, &key, Duration::MAX, move |_| {
        Ok([&wanted.0.x, &wanted.0.y].map(|value| coordinate(value, places)))
    });
    let known = coordinates.value.as_ref().filter(|(key, _)| key.0 == point).map(|value| &value.1);
    widgets::card(egui, "point", canvas, Align2::RIGHT_BOTTOM, |ui| {
        ui.set_width(300.0);
        ui.horizontal(|ui| {
            let (_, rect) = ui.allocate_space(vec2(18.0, 24.0));
            widgets::mark(ui, rect.center(), mark);
            ui.strong(widgets::sentence(mark.name()).trim_end_matches('.'));
            if ui
                .with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    widgets::icon_button(ui, Icon::Close, "Close the point")
                })
                .inner
                .clicked()
            {
                app.studio.selected = None;
            }
        });
        if !note.is_empty() {
            ui.label(note);
        }
        if let Some(key) = critical.filter(|(plot, number)| plot.0.critical_points()[*number].singular) {
            match (app.studio.singularity.get(&key), app.studio.singularity.failure(&key)) {
                (Some(found), _) => {
                    let facts = crate::relatives::facts(found);
                    ui.label(widgets::sentence(&facts[..3].join("; ")));
                    for fact in facts[3..].iter().filter(|fact| fact.contains("root")) {
                        ui.label(notation::formula(&fact.replace("sqrt(", "√").replacen(')', "", 1)));
                    }
                }
                (_, Some(error)) => drop(widgets::complaint(ui, &error.to_string())),
                _ => drop(widgets::note(ui, "Finding out what this point is…")),
            }
        }
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let text = known.map_or(format!("{name} …"), |known| {
                format!(
                    "{name} {} {}",
                    if known[axis].1 { "=" } else { "≈" },
                    crate::numbers::abridged(&known[axis].0, 200)
                )
            });
            ui.add(egui::Label::new(egui::RichText::new(text).monospace()).wrap().selectable(true));
        }
        ui.horizontal(|ui| {
            ui.add(
                egui::DragValue::new(digits).range(1..=limits::DIGITS).suffix(" digits").update_while_editing(false),
            )
            .accessible_name("Digits");
            let ready = coordinates.get(&key);
            if ui.add_enabled(ready.is_some(), egui::Button::new("Copy")).clicked() {
                ready.iter().for_each(|[x, y]| egui.copy_text(format!("({}, {})", x.0, y.0)));
            }
            if ui.button("Go there").clicked() {
                app.navigation.visit(point.clone(), 4.0);
            }
        });
    });
}
