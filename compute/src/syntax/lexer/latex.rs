//! What follows a backslash: commands of LaTeX, and named letters of Mathematica.

use super::Lexer;
use crate::Result;
use crate::syntax::token::Kind;
use crate::syntax::words::{self, Command};

impl Lexer<'_> {
    /// After a backslash.
    pub(super) fn command(&mut self) -> Result<()> {
        let word = self.take(|c| c.is_ascii_alphabetic().then_some(c));
        if word.is_empty() {
            return self.escape();
        }
        match words::latex(&word) {
            Some(Command::Token(kind)) => self.push(kind),
            Some(Command::Ignored) => return Ok(()),
            Some(Command::IgnoredWithGroup) => return self.skip_past("}"),
            None if words::greek(&word).is_some() || matches!(&*word, "pi" | "infty") => return self.name(word),
            None => {
                let unknown = || self.error(format!("the command \\{word:.40} is not one that a polynomial needs"));
                return Err(words::function(&word)
                    .map_or_else(unknown, |name| words::refuse_function(name, self.start..self.at)));
            }
        }
        // In \frac12 each digit is an argument.
        for _ in 0..2 * usize::from(word.ends_with("frac")) {
            self.take(|c| (c == ' ').then_some(c));
            let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) else { break };
            self.start = self.at;
            self.advance();
            self.push(Kind::Small(digit));
        }
        Ok(())
    }

    /// A backslash before something other than a letter.
    fn escape(&mut self) -> Result<()> {
        let inside =
            self.rest().strip_prefix('[').map(|rest| &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]);
        let named = inside.filter(|word| word.len() > 1 && self.rest()[1 + word.len()..].starts_with(']'));
        if let Some(word) =
            named.map(str::to_ascii_lowercase).filter(|word| word == "pi" || words::greek(word).is_some())
        {
            self.at += word.len() + 2;
            return self.name(word);
        }
        match self.peek() {
            Some('{' | '}') => {}
            Some('\n' | '\r') => self.at = self.text.len() - self.rest().trim_start().len(),
            Some(',' | ';' | ':' | '!' | ' ' | '\\' | '(' | ')' | '[' | ']') => self.advance(),
            _ => return Err(self.error("a backslash begins a LaTeX command").hint("write / to divide")),
        }
        Ok(())
    }
}
