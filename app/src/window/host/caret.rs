//! A dead `^` in a formula, typed at once as the character itself.

use winit::event::KeyEvent;
use winit::keyboard::{Key, NamedKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::window::Window;

#[derive(Default)]
pub struct Caret {
    pub shift_is_down: bool,
    /// Whether the last key was a dead `^`.
    just_typed: bool,
}

impl Caret {
    /// Amends the text of a pressed key.
    pub fn press(&mut self, key: &mut KeyEvent, window: &Window) {
        if matches!(key.logical_key, Key::Named(NamedKey::Shift | NamedKey::AltGraph)) {
            return;
        }
        let is_caret = key.logical_key == Key::Dead(Some('^'));
        if is_caret {
            window.reset_dead_keys();
            key.text = Some("^".into());
        }
        if std::mem::take(&mut self.just_typed) {
            let amended = after_caret(key.text.as_deref(), key.key_without_modifiers().to_text(), self.shift_is_down);
            key.text = amended.map(Into::into).or(key.text.take());
        } else {
            self.just_typed = is_caret;
        }
    }
}

/// What the key after a dead `^` stands for, if not for its `text`. `label` is what it types without modifiers.
///
/// On Wayland, winit composes a whole batch of keys before it hands over the first. So a quick key may have been merged
/// with the `^` already, or dropped for not merging with it.
fn after_caret(text: Option<&str>, label: Option<&str>, shift_is_down: bool) -> Option<String> {
    // Habit ends a dead key with a space or a second stroke.
    if matches!(text, Some(" " | "^")) {
        return Some(String::new());
    }
    let mut raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾".chars().zip("0123456789+-()".chars());
    if let Some((_, plain)) = raised.find(|(raised, _)| text.is_some_and(|text| text.chars().eq([*raised]))) {
        return Some(plain.into());
    }
    let letter = label.filter(|label| label.chars().all(|c| c.is_ascii_lowercase()));
    let letter = letter.filter(|_| text.is_none_or(|text| !text.is_ascii()))?;
    Some(if shift_is_down { letter.to_uppercase() } else { letter.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_was_composed_already_is_taken_apart() {
        assert_eq!(after_caret(Some("¹"), Some("1"), false).unwrap(), "1");
        assert_eq!(after_caret(Some("⁽"), Some("8"), true).unwrap(), "(");
        assert_eq!(after_caret(Some("ŷ"), Some("y"), false).unwrap(), "y");
        assert_eq!(after_caret(None, Some("n"), true).unwrap(), "N");
        assert_eq!(after_caret(Some("n"), Some("n"), false), None);
        assert_eq!(after_caret(None, None, false), None);
    }
}
