//! The slides of the document, and the title and caption of the current one.

use eframe::egui::{self, Ui};

use crate::numbers::abridged;
use crate::window::action::Action;
use crate::window::editor::Editor;
use crate::window::typing;
use crate::window::widgets::{Icon, icon_button};

/// Tells whether another slide has become the current one.
pub fn show(editor: &mut Editor, actions: &mut Vec<Action>, ui: &mut Ui) -> bool {
    let slide = editor.slide_mut();
    let title = egui::TextEdit::singleline(&mut slide.title).hint_text("Title");
    typing::prose(ui.add(title.desired_width(f32::INFINITY))).accessible_name("Title");
    let caption =
        egui::TextEdit::multiline(&mut slide.caption).hint_text("Caption, with formulas as in $x^2$").desired_rows(2);
    typing::prose(ui.add(caption.desired_width(f32::INFINITY))).accessible_name("Caption");
    let (current, count) = (editor.current, editor.document.slides.len());
    ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (place, slide) in editor.document.slides.iter().enumerate() {
            let name = [&slide.title]
                .into_iter()
                .chain(slide.curves.iter().map(|curve| &curve.equation))
                .find(|name| !name.is_empty());
            let label = format!("{}. {}", place + 1, name.map_or("Empty".into(), |name| abridged(name, 60)));
            actions.extend(
                ui.add(egui::Button::selectable(place == current, label).truncate())
                    .clicked()
                    .then_some(Action::GoToSlide(place)),
            );
        }
    });
    ui.horizontal(|ui| {
        let add = ui.button("Add a slide").on_hover_text("It begins as a copy of this one").clicked();
        let mut enabled =
            |enabled: bool, icon, name| ui.add_enabled_ui(enabled, |ui| icon_button(ui, icon, name)).inner.clicked();
        let up = enabled(current > 0, Icon::Up, "Move the slide up");
        let down = enabled(current + 1 < count, Icon::Down, "Move the slide down");
        let remove = enabled(count > 1, Icon::Close, "Remove the slide");
        if add || up || down || remove {
            editor.commit();
            let slides = &mut editor.document.slides;
            editor.current = if remove {
                current.min(count - 2)
            } else if up {
                current - 1
            } else {
                current + 1
            };
            match (add, remove) {
                (true, _) => slides.insert(current + 1, slides[current].clone()),
                (_, true) => drop(slides.remove(current)),
                _ => slides.swap(current, editor.current),
            }
        }
        add || up || down || remove
    })
    .inner
}
