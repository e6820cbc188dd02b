//! The list of rows, and the keys and drags that change it.

use eframe::egui::{self, Event, Key, Modifiers, Rect, Stroke, Ui};
use rug::Rational;

use super::row::{self, field_id};
use super::sliders::{self, Sliders};
use crate::document::RowKind;
use crate::jobs::Jobs;
use crate::rows::{Role, pasted_lines};
use crate::window::action::Action;
use crate::window::computed::Computed;
use crate::window::editor::Editor;
use crate::window::widgets::{self, Icon, icon_button};

#[derive(Default)]
pub struct State {
    /// The row that is to get the keyboard, and whether its text is to be selected.
    focus: Option<(usize, bool)>,
    /// Whether the cursor was in the first line of its field, and in the last.
    is_at_edge: [bool; 2],
    /// Of each row when it was last drawn, so that one out of sight need not be.
    heights: Vec<f32>,
    dragged: Option<usize>,
    /// The active row of the last frame.
    active: usize,
    offset: Option<Rational>,
}

/// Each is one step of the history.
enum Change {
    /// At this place.
    Add(usize, RowKind),
    /// The first line is in the row already.
    Paste(usize, Vec<String>),
    Remove(usize),
    Duplicate(usize),
    /// To the gap before another row.
    Move(usize, usize),
    /// Into a new group, or out of its own.
    Regroup(usize),
}

pub struct RowList<'a> {
    pub state: &'a mut State,
    pub sliders: &'a mut sliders::State,
    pub editor: &'a mut Editor,
    pub computed: &'a mut Computed,
    pub jobs: &'a Jobs,
    pub actions: &'a mut Vec<Action>,
}

impl State {
    pub fn focus(&mut self, place: usize, select: bool) {
        self.focus = Some((place, select));
    }
}

impl RowList<'_> {
    fn is_listed(&self, place: usize) -> bool {
        let slide = self.editor.slide();
        slide.group_of(place).is_none_or(|group| group == place || !slide.curves[group].collapsed)
    }

    /// The listed rows before and after one.
    fn neighbours(&self, place: usize) -> [Option<usize>; 2] {
        [
            (0..place).rfind(|&other| self.is_listed(other)),
            (place + 1..self.editor.slide().curves.len()).find(|&other| self.is_listed(other)),
        ]
    }

    /// An expression in x alone becomes a graph.
    fn complete(&mut self, place: usize) {
        let (row, text) = (&self.computed.rows.all()[place], &mut self.editor.slide_mut().curves[place].equation);
        let is_bare = row.head.is_none() && row.text == *text && !text.contains(['=', ':', '[']);
        if row
            .drawn()
            .is_some_and(|formula| is_bare && formula.0.lacks_height(&row.values) && formula.0.names().contains(&"x"))
        {
            text.insert_str(0, "y = ");
        }
    }

    /// Takes the keys that are for the list from the row that has the keyboard.
    fn read_keys(&mut self, place: usize, egui: &egui::Context) -> Option<Change> {
        let pressed = |modifiers, key| {
            egui.input_mut(|input| input.modifiers.matches_exact(modifiers) && input.consume_key(modifiers, key))
        };
        let ([before, after], slide) = (self.neighbours(place), self.editor.slide());
        let (curves, end) = (&slide.curves, slide.block(place).end);
        let lines = egui.input_mut(|input| {
            input.events.iter_mut().filter(|_| curves[place].kind == RowKind::Formula).find_map(|event| {
                let Event::Paste(text) = event else { return None };
                let mut lines = pasted_lines(text)?;
                *text = lines.remove(0);
                Some(lines)
            })
        });
        if let Some(lines) = lines {
            self.editor.commit();
            return Some(Change::Paste(place + 1, lines));
        }
        if pressed(Modifiers::NONE, Key::Enter) {
            let next = if curves[place].collapsed { end } else { place + 1 };
            let is_blank = curves.get(next).is_some_and(|row| row.kind == RowKind::Formula && row.equation.is_empty());
            self.complete(place);
            self.state.focus(next, false);
            return (!is_blank).then_some(Change::Add(next, RowKind::Formula));
        }
        if curves[place].equation.is_empty()
            && curves.len() > 1
            && end == place + 1
            && pressed(Modifiers::NONE, Key::Backspace)
        {
            self.state.focus(before.unwrap_or(0), false);
            return Some(Change::Remove(place));
        }
        if pressed(Modifiers::COMMAND, Key::D) {
            return Some(Change::Duplicate(place));
        }
        for (side, (key, neighbour, gap)) in
            [(Key::ArrowUp, before, before), (Key::ArrowDown, after, (end < curves.len()).then_some(end + 1))]
                .into_iter()
                .enumerate()
        {
            if pressed(Modifiers::ALT, key) {
                return gap.map(|gap| Change::Move(place, gap));
            }
            if let Some(other) = neighbour.filter(|_| self.state.is_at_edge[side] && pressed(Modifiers::NONE, key)) {
                self.state.focus(other, false);
            }
        }
        None
    }

    fn apply(&mut self, change: Change) {
        if !matches!(change, Change::Paste(..)) {
            self.editor.commit();
        }
        let slide = self.editor.slide_mut();
        let focus = match change {
            Change::Add(place, kind) => {
                slide.insert(place, kind, String::new());
                Some(place)
            }
            Change::Paste(first, lines) => {
                let last = first + lines.len() - 1;
                lines.into_iter().zip(first..).for_each(|(line, place)| slide.insert(place, RowKind::Formula, line));
                Some(last)
            }
            Change::Remove(place) => {
                slide.curves.drain(slide.block(place));
                None
            }
            Change::Duplicate(place) => {
                let block = slide.block(place);
                slide.curves.splice(block.end..block.end, slide.curves[block.clone()].to_vec());
                Some(block.end)
            }
            Change::Move(place, gap) => Some(slide.move_row(place, gap)),
            Change::Regroup(place) if let Some(group) = slide.group_of(place) => {
                let place = slide.move_row(place, slide.block(group).end);
                slide.curves[place].grouped = false;
                Some(place)
            }
            Change::Regroup(place) => {
                slide.insert(place, RowKind::Group, String::new());
                slide.curves[place + 1].grouped = true;
                Some(place)
            }
        };
        focus.into_iter().for_each(|place| self.state.focus(place, false));
        self.editor.commit();
        self.computed.read(self.editor.slide());
    }

    /// The grip of a row. Dragging it moves the row, and a click opens its menu.
    fn grip(&mut self, place: usize, ui: &mut Ui) -> Option<Change> {
        let (grip, slide) = (
            icon_button(ui, Icon::Dots, &format!("Arrange row {}", place + 1)).interact(egui::Sense::drag()),
            self.editor.slide(),
        );
        self.state.dragged = grip.dragged().then_some(place).or(self.state.dragged);
        let (end, group) = (slide.block(place).end, slide.group_of(place));
        let items = [
            Some(("Duplicate", Change::Duplicate(place))),
            self.neighbours(place)[0].map(|before| ("Move up", Change::Move(place, before))),
            (end < slide.curves.len()).then_some(("Move down", Change::Move(place, end + 1))),
            (group != Some(place)).then_some((
                if group.is_some() { "Take out of the group" } else { "Put into a new group" },
                Change::Regroup(place),
            )),
            Some(("Add a note below", Change::Add(place + 1, RowKind::Note))),
        ];
        let chosen = |ui: &mut Ui| {
            items.into_iter().flatten().filter(|item| ui.button(item.0).clicked()).last().map(|item| item.1)
        };
        egui::Popup::menu(&grip).show(chosen)?.inner
    }

    fn show_row(&mut self, place: usize, ui: &mut Ui) -> Option<Change> {
        let (number, mut change, mut is_edited) = (place + 1, None, false);
        let row = &self.computed.work[place].row;
        let (role, slider) = (row.role, row.name().filter(|_| row.role == Role::Slider).map(str::to_owned));
        ui.spacing_mut().item_spacing = egui::vec2(0.0, 3.0);
        ui.horizontal_top(|ui| {
            let block = self.editor.slide().block(place);
            let (curves, work) = (&mut self.editor.slide_mut().curves, &mut self.computed.work[place]);
            let curve = &mut curves[place];
            let is_drawn = curve.kind == RowKind::Formula && role == Role::Drawn;
            if is_drawn {
                self.actions.extend(
                    row::look(ui, curve, work, number, &mut self.state.offset)
                        .map(|own| Action::AddDerived(place, own)),
                );
            } else if curve.kind == RowKind::Group {
                let (icon, verb) = if curve.collapsed { (Icon::Right, "Open") } else { (Icon::Down, "Close") };
                curve.collapsed ^= icon_button(ui, icon, &format!("{verb} group {number}")).clicked();
            } else {
                ui.allocate_space(egui::vec2(24.0, 24.0));
            }
            let field = row::field(ui, curve, work, place, ui.available_width() - 72.0);
            (is_edited, curve.standalone) = (field.response.has_focus(), curve.standalone && !field.response.changed());
            if is_edited {
                (self.computed.active, self.state.is_at_edge) = (place, field.is_at_edge);
                self.computed.shows_points |= field.response.gained_focus() || field.response.changed();
            }
            self.actions.extend((work.has_new_view() && is_edited).then_some(Action::Fit));
            let (icon, verb, is_visible) =
                if curve.visible { (Icon::Shown, "Hide", false) } else { (Icon::Hidden, "Show", true) };
            let noun = if is_drawn { "curve" } else { "row" };
            if !(is_drawn || curve.kind == RowKind::Group) {
                ui.allocate_space(egui::vec2(24.0, 24.0));
            } else if icon_button(ui, icon, &format!("{verb} {noun} {number}")).clicked() {
                curves[block].iter_mut().for_each(|own| own.visible = is_visible);
            }
            change = self.grip(place, ui);
            change = change.take().or(icon_button(ui, Icon::Close, &format!("Remove {noun} {number}"))
                .clicked()
                .then_some(Change::Remove(place)));
            if field.response.lost_focus() {
                self.complete(place);
            }
        });
        if self.editor.slide().curves[place].visible {
            let frame = egui::Frame::new().inner_margin(egui::Margin { left: 28, right: 4, top: 0, bottom: 0 });
            frame.show(ui, |ui| row::remarks(ui, &mut self.computed.work[place], is_edited));
        }
        if let Some(name) = slider {
            Sliders { state: self.sliders, computed: self.computed, jobs: self.jobs }.show(
                &name,
                self.editor.slide_mut(),
                false,
                ui,
            );
        }
        if let Some(formula) = self.computed.work[place].row.drawn().filter(|_| is_edited) {
            self.editor.slide_mut().adopt_sliders(&formula.0);
        }
        change
    }

    /// Shows the gap at which a dragged row would land, and moves it there when it is let go.
    fn drop_row(&mut self, rects: &[(usize, Rect)], ui: &Ui) -> Option<Change> {
        let (dragged, pointer) = (self.state.dragged?, ui.ctx().pointer_latest_pos());
        let below = rects.iter().find(|(_, rect)| pointer.is_some_and(|pointer| pointer.y < rect.center().y));
        let (gap, y) = below
            .map_or((self.editor.slide().curves.len(), rects.last()?.1.bottom() + 2.0), |(place, rect)| {
                (*place, rect.top() - 2.0)
            });
        ui.painter().hline(ui.min_rect().x_range(), y, Stroke::new(2.5, ui.visuals().selection.stroke.color));
        self.state.dragged.take_if(|_| !ui.input(|input| input.pointer.any_down())).map(|_| Change::Move(dragged, gap))
    }

    pub fn show(mut self, ui: &mut Ui) {
        let count = |list: &Self| list.editor.slide().curves.len();
        let edited = (0..count(&self)).find(|&place| ui.memory(|memory| memory.has_focus(field_id(place))));
        let mut change = edited.and_then(|place| self.read_keys(place, ui.ctx()));
        // The field has yet to take the first of some pasted lines.
        if let Some(change) = change.take_if(|change| !matches!(change, Change::Paste(..))) {
            self.apply(change);
        }
        if self.state.focus.is_some() && count(&self) == 0 {
            self.apply(Change::Add(0, RowKind::Formula));
        }
        // A dialog keeps the keyboard for a frame after it has closed.
        if let Some((place, select)) =
            self.state.focus.take_if(|_| ui.memory(|memory| memory.top_modal_layer().is_none()))
        {
            let (place, slide) = (place.min(count(&self) - 1), self.editor.slide_mut());
            slide
                .group_of(place)
                .into_iter()
                .filter(|&group| group != place)
                .for_each(|group| slide.curves[group].collapsed = false);
            (if select { widgets::focus_and_select } else { widgets::focus_at_end })(
                ui.ctx(),
                field_id(place),
                &slide.curves[place].equation,
            );
            self.computed.active = place;
        }

        let (mut rects, is_new) =
            (Vec::new(), std::mem::replace(&mut self.state.active, self.computed.active) != self.computed.active);
        self.state.heights.resize(count(&self), 0.0);
        ui.spacing_mut().item_spacing.y = 4.0;
        // Tab reaches the rows next to the active one, wherever those are.
        for place in (0..count(&self)).filter(|&place| self.is_listed(place)).collect::<Vec<_>>() {
            let room =
                Rect::from_min_size(ui.cursor().min, egui::vec2(ui.available_width(), self.state.heights[place]));
            if room.height() > 0.0 && !ui.is_rect_visible(room) && place.abs_diff(self.computed.active) > 1 {
                ui.push_id(place, |ui| ui.allocate_space(room.size()));
                rects.push((place, room));
                continue;
            }
            let is_active = count(&self) > 1 && place == self.computed.active;
            let outline =
                if is_active { ui.visuals().selection.stroke.color } else { ui.visuals().window_stroke.color };
            let indent = if self.editor.slide().group_of(place).is_some_and(|group| group != place) { 14 } else { 0 };
            let frame = egui::Frame::new()
                .fill(ui.visuals().extreme_bg_color)
                .stroke(Stroke::new(1.0, outline))
                .corner_radius(8)
                .inner_margin(5);
            let frame = frame.outer_margin(egui::Margin { left: indent, ..Default::default() });
            let shown = ui.push_id(place, |ui| frame.show(ui, |ui| self.show_row(place, ui)).inner);
            (change, self.state.heights[place]) = (change.or(shown.inner), shown.response.rect.height());
            rects.push((place, shown.response.rect));
            if is_new && is_active {
                shown.response.scroll_to_me(None);
            }
        }
        if let Some(change) = change.or_else(|| self.drop_row(&rects, ui)) {
            self.apply(change);
            ui.ctx().request_repaint();
        }
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.horizontal(|ui| {
            for (name, kind) in [("Add a curve", RowKind::Formula), ("Note", RowKind::Note), ("Group", RowKind::Group)]
            {
                let label =
                    if kind == RowKind::Formula { name.into() } else { format!("Add a {}", name.to_lowercase()) };
                self.actions.extend(ui.button(name).accessible_name(label).clicked().then_some(Action::AddRow(kind)));
            }
        });
    }
}
