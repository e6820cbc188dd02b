//! Which key asks for which action.

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};
use glam::DVec2;

use super::action::{Action, Leave, Tool};
use crate::document::RowKind;

const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Keys that work everywhere. Those with Shift come first, since egui lets the plain ones match them too.
const SHORTCUTS: [(Modifiers, Key, Action); 17] = [
    (COMMAND_SHIFT, Key::S, Action::SaveAs),
    (COMMAND_SHIFT, Key::Z, Action::Redo),
    (COMMAND_SHIFT, Key::E, Action::CopyPicture),
    (COMMAND, Key::N, Action::Leave(Leave::New)),
    (COMMAND, Key::O, Action::Leave(Leave::Open)),
    (COMMAND, Key::S, Action::Save),
    (COMMAND, Key::E, Action::Export),
    (COMMAND, Key::Q, Action::Leave(Leave::Quit)),
    (COMMAND, Key::Z, Action::Undo),
    (COMMAND, Key::Y, Action::Redo),
    (COMMAND, Key::Enter, Action::AddRow(RowKind::Formula)),
    (COMMAND, Key::L, Action::EditEquation),
    (COMMAND, Key::G, Action::Gallery),
    (COMMAND, Key::B, Action::Bounds),
    (COMMAND, Key::K, Action::Console),
    (Modifiers::NONE, Key::F1, Action::Help),
    (Modifiers::NONE, Key::F5, Action::Present),
];

/// Keys that work while no control has the keyboard.
const PLAIN_KEYS: [(Key, Action); 4] =
    [(Key::F, Action::Fit), (Key::Num0, Action::Reset), (Key::E, Action::EqualScales), (Key::B, Action::BoxZoom)];

impl Action {
    pub fn shortcut(&self) -> Option<KeyboardShortcut> {
        let plain = PLAIN_KEYS
            .iter()
            .find(|entry| entry.1 == *self)
            .map(|entry| KeyboardShortcut::new(Modifiers::NONE, entry.0));
        SHORTCUTS.iter().find(|entry| entry.2 == *self).map(|entry| KeyboardShortcut::new(entry.0, entry.1)).or(plain)
    }
}

/// While presenting, `last_slide` is the place of that.
pub fn read(egui: &egui::Context, last_slide: Option<usize>, actions: &mut Vec<Action>) {
    let dropped = egui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
    actions.extend(dropped.map(|path| Action::Leave(Leave::OpenFile(path))));
    let (focused, typing, in_menu) =
        (egui.memory(|memory| memory.focused().is_some()), egui.text_edit_focused(), egui.any_popup_open());
    egui.input_mut(|input| {
        actions.extend(
            SHORTCUTS
                .into_iter()
                .filter(|(modifiers, key, _)| input.consume_key(*modifiers, *key))
                .map(|entry| entry.2),
        );
        actions.extend((input.key_pressed(Key::Escape) && !in_menu).then_some(Action::Escape));
        for event in input.events.iter().filter(|_| !typing && last_slide.is_none()) {
            if let egui::Event::Paste(text) = event
                && !text.trim().is_empty()
            {
                actions.push(Action::PasteRows(crate::rows::pasted_lines(text).unwrap_or(vec![text.trim().into()])));
            }
        }
        let modifiers = input.modifiers;
        let mut bind = |keys: &[Key], action: Action| {
            let presses: usize = keys.iter().map(|&key| input.count_and_consume_key(Modifiers::NONE, key)).sum();
            actions.extend(std::iter::repeat_n(action, presses));
        };
        if let Some(last) = last_slide.filter(|_| !typing) {
            bind(&[Key::L], Action::Use(Tool::Pointer));
            bind(&[Key::P], Action::Use(Tool::Pen));
            bind(&[Key::C], Action::EraseInk);
            bind(&[Key::ArrowRight, Key::ArrowDown, Key::PageDown, Key::Space], Action::StepSlide(1));
            bind(&[Key::ArrowLeft, Key::ArrowUp, Key::PageUp, Key::Backspace], Action::StepSlide(-1));
            bind(&[Key::Home], Action::GoToSlide(0));
            bind(&[Key::End], Action::GoToSlide(last));
        }
        if !typing {
            PLAIN_KEYS.into_iter().for_each(|(key, action)| bind(&[key], action));
            let zooms = [
                (&[Key::Plus, Key::Equals][..], 1.5),
                (&[Key::Minus], 1.0 / 1.5),
                (&[Key::PageUp], 10.0),
                (&[Key::PageDown], 0.1),
            ];
            zooms.into_iter().for_each(|(keys, factor)| bind(keys, Action::Zoom(DVec2::splat(factor))));
        }
        for (key, way) in [
            (Key::ArrowLeft, DVec2::X),
            (Key::ArrowRight, -DVec2::X),
            (Key::ArrowUp, DVec2::Y),
            (Key::ArrowDown, -DVec2::Y),
        ]
        .into_iter()
        .filter(|_| !focused)
        {
            bind(
                &[key],
                if modifiers.shift {
                    Action::Zoom(DVec2::new(1.5f64.powf(-way.x), 1.5f64.powf(way.y)))
                } else {
                    Action::Pan(way / 8.0)
                },
            );
        }
    });
}
