//! Keys on their way to the fields, so that each arrives where and as it was meant.
//!
//! Most fields hold formulas, in which `^` raises to a power. Only a field that is marked as prose composes accents.

use eframe::egui::{self, Event, ImeEvent, Key, RawInput};

fn prose_id() -> egui::Id {
    egui::Id::unique("field of prose")
}

/// Marks a field for words, such as a caption or a path.
pub fn prose(field: egui::Response) -> egui::Response {
    if field.has_focus() {
        field.ctx.data_mut(|data| data.insert_temp(prose_id(), field.id));
    }
    field
}

pub fn is_in_prose(egui: &egui::Context) -> bool {
    let field = egui.data(|data| data.get_temp::<egui::Id>(prose_id()));
    field.is_some_and(|field| egui.memory(|memory| memory.has_focus(field)))
}

/// Whether a dead `^` is taken from the key itself. X11 and Wayland would make `x²` of `x^2`, and drop both keys of `^n`.
pub const READS_DEAD_KEYS: bool = cfg!(all(unix, not(target_os = "macos")));

/// For the end of a frame: turns the input method off, since it would hide a dead key.
pub fn bypass_input_method(egui: &egui::Context) {
    if READS_DEAD_KEYS && !is_in_prose(egui) {
        egui.output_mut(|output| output.ime = None);
    }
}

/// `^a` for the `â` that Windows and macOS make of it.
fn with_carets(text: &str) -> String {
    let apart = |typed: char| match "âêîôûÂÊÎÔÛ".chars().zip("aeiouAEIOU".chars()).find(|pair| pair.0 == typed)
    {
        Some((_, vowel)) => format!("^{vowel}"),
        None => typed.into(),
    };
    text.chars().map(apart).collect()
}

/// Whether an event acts on what was typed before it, or moves the keyboard for what comes after.
fn is_command(event: &Event) -> bool {
    matches!(event, Event::Key { key, pressed: true, modifiers, .. }
        if modifiers.command || matches!(key, Key::Enter | Key::Tab | Key::Escape))
}

fn is_keystroke(event: &Event) -> bool {
    matches!(
        event,
        Event::Key { pressed: true, .. } | Event::Text(_) | Event::Paste(_) | Event::Ime(ImeEvent::Commit(_))
    )
}

/// How many events can share a frame: text, or one command and what holding its key down repeats.
fn frame_length(events: &[Event]) -> usize {
    let Some(first) = events.iter().position(is_keystroke) else { return events.len() };
    let must_wait = if is_command(&events[first]) { is_keystroke } else { is_command };
    let rest = first + events[first..].iter().take_while(|event| **event == events[first]).count();
    events[rest..].iter().position(must_wait).map_or(events.len(), |place| rest + place)
}

/// Within a frame, shortcuts are done before fields read their text. So quick keys are spread over several frames.
#[derive(Default)]
pub struct Queue {
    waiting: Vec<Event>,
    /// The number of the last pass that events were let through for, and how many they were.
    pass: u64,
    let_through: usize,
}

impl Queue {
    pub fn filter(&mut self, egui: &egui::Context, input: &mut RawInput) {
        // When eframe skips a frame, it brings that frame's events again.
        let pass = egui.cumulative_pass_nr();
        let repeated = if pass == self.pass { self.let_through.min(input.events.len()) } else { 0 };
        input.events.splice(repeated..repeated, self.waiting.drain(..));
        self.waiting = input.events.split_off(frame_length(&input.events));
        (self.pass, self.let_through) = (pass, input.events.len());
        if !is_in_prose(egui) {
            for event in &mut input.events {
                if let Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) = event {
                    *text = with_carets(text);
                }
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortcut_gets_a_frame_between_the_texts_around_it() {
        let modifiers = egui::Modifiers::COMMAND;
        let shortcut = Event::Key { key: Key::Enter, physical_key: None, pressed: true, repeat: false, modifiers };
        let text = |text: &str| Event::Text(text.into());
        let (egui, mut queue) = (egui::Context::default(), Queue::default());
        let mut typed = vec![text("x"), text("â"), shortcut.clone(), text("y")];
        for expected in [vec![text("x"), text("^a")], vec![shortcut], vec![text("y")]] {
            let mut input = RawInput { events: std::mem::take(&mut typed), ..RawInput::default() };
            queue.filter(&egui, &mut input);
            assert_eq!(input.events, expected);
            // As after a frame that was skipped.
            queue.filter(&egui, &mut input);
            assert_eq!(input.events, expected);
            egui.run_ui(input, |_| {}).drop_without_applying_deltas();
        }
        assert!(queue.is_empty());
    }
}
