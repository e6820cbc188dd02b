//! The table of special points.

use eframe::egui::{self, Align2, Ui, vec2};

use crate::document::Slide;
use crate::export::escape_for_tex;
use crate::notation::count;
use crate::points::{Coordinate, MarkedPoint, Table};
use crate::window::computed::{Computed, Listed};
use crate::window::widgets;

fn remarks(slide: &Slide, computed: &Computed, ui: &mut Ui) {
    if let Some(set) = computed.active_plot().and_then(|plot| plot.0.set()) {
        let row = if slide.curves.len() > 1 { format!("Row {}: ", computed.active + 1) } else { String::new() };
        let counts = [
            (set.components(), "component"),
            (set.critical_points().len(), "critical point"),
            (set.stripes().len(), "stripe"),
        ];
        widgets::note(ui, row + &counts.map(|(number, noun)| count(number, noun)).join(", "));
    }
    let mut lists = Vec::new();
    for search in [&computed.of_row, &computed.of_layers].into_iter().filter(|search| search.is_wanted()) {
        match search.answer() {
            Some(Err(error)) => drop(widgets::complaint(ui, &error.to_string())),
            _ => lists.extend(search.latest().map(|listed| &listed.extras.list)),
        }
    }
    let notes = [
        (
            lists.iter().any(|list| list.is_of_view),
            "Where a curve is not algebraic, these are the points in view. Each is proved.",
        ),
        (lists.iter().any(|list| list.is_partial), "The list may not be complete."),
        (lists.iter().any(|list| list.overlap), "Some curves also share an arc."),
    ];
    notes.into_iter().filter(|note| note.0).for_each(|note| drop(widgets::note(ui, note.1)));
}

/// Returns whether it was clicked.
fn row(point: &MarkedPoint, [x, y]: &[Coordinate; 2], is_selected: bool, ui: &mut Ui) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), egui::Sense::click());
    let name = || format!("{} at {}, {}", point.mark.name(), x.neat(), y.neat());
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_selected, name()));
    if is_selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 5.0, ui.style().interact_selectable(&response, is_selected).weak_bg_fill);
    }
    widgets::mark(ui, rect.left_center() + vec2(12.0, 0.0), point.mark);
    let (font, ink, second) =
        (egui::FontId::proportional(12.5), ui.visuals().text_color(), (rect.width() + 140.0) / 2.0);
    for (text, left, ink) in [
        (point.mark.name().into(), 26.0, ui.visuals().weak_text_color()),
        (x.neat(), 140.0, ink),
        (y.neat(), second, ink),
    ] {
        ui.painter().text(rect.left_center() + vec2(left, 0.0), Align2::LEFT_CENTER, text, font.clone(), ink);
    }
    response.clicked()
}

/// Returns a point that is chosen.
pub fn table(slide: &Slide, computed: &Computed, ui: &mut Ui) -> Option<MarkedPoint> {
    let searches = [&computed.of_row, &computed.of_layers];
    let is_late = searches.iter().any(|search| search.is_wanted() && search.answer().is_none());
    let is_stale = is_late || computed.active_work().is_some_and(|work| work.is_stale());
    ui.multiply_opacity(1.0 - 0.6 * ui.ctx().animate_bool_with_time(egui::Id::unique("late table"), is_stale, 0.4));
    remarks(slide, computed, ui);
    let lists: Vec<&Listed> = searches.iter().filter_map(|search| search.latest()).collect();
    let rows: Vec<_> =
        lists.iter().flat_map(|listed| listed.extras.list.points.iter().zip(&listed.coordinates)).collect();
    let (mut chosen, work) = (None, computed.active_work().filter(|_| !rows.is_empty())?);
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical().id_salt("points").max_height(220.0).show_rows(ui, 22.0, rows.len(), |ui, range| {
        for &(point, coordinates) in &rows[range] {
            let is_selected = computed.selected.as_ref().is_some_and(|selected| selected.location == point.location);
            chosen = chosen.take().or(row(point, coordinates, is_selected, ui).then(|| point.clone()));
        }
    });
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let table =
            || Table { curve: &work.row.text, rows: rows.iter().map(|&(point, own)| (point.mark, own)).collect() };
        if ui.small_button("Copy as CSV").clicked() {
            ui.ctx().copy_text(table().csv());
        }
        if ui.small_button("Copy as LaTeX").clicked() {
            let heading =
                work.row.latex.as_ref().map_or_else(|| escape_for_tex(&work.row.text), |latex| format!("${latex}$"));
            ui.ctx().copy_text(table().latex(&heading));
        }
    });
    ui.add_space(6.0);
    chosen
}
