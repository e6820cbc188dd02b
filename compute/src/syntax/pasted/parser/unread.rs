//! Passing over a statement that cannot be read, while noting what it may have changed.

use super::Parser;
use crate::Error;
use crate::syntax::pasted::lexer::Class;
use crate::syntax::pasted::plots;
use crate::syntax::pasted::tree::{Kind, Node};

impl Parser<'_> {
    /// Goes to the end of the statement that begins at `start`, past the blocks in it.
    pub(super) fn skip_statement(&mut self, start: usize) {
        self.at = start;
        let mut blocks = 0;
        loop {
            match self.peek().class {
                Class::Last => return,
                Class::End | Class::Finish if blocks == 0 => return,
                Class::Begin => blocks += 1,
                Class::Finish => blocks -= 1,
                _ => {}
            }
            self.next();
        }
    }

    pub(super) fn unread(&mut self, start: usize, cause: Error) -> Node {
        self.skip_statement(start);
        let tokens = &self.tokens[start..self.at];
        let draws = tokens.windows(2).any(|pair| plots::draws(pair[0].text) && (pair[1].opens() || pair[1].closes()));
        let mut changed = Vec::new();
        for statement in tokens.split(|token| token.ends_statement() || token.class == Class::Begin) {
            let (mut depth, mut targets) = (0, Vec::new());
            // In `[X, Y] = …` the targets are in the bracket, and in `Z[X > 0] = …` they are not.
            let deepest = i32::from(statement.first().is_some_and(|token| token.opens()));
            for token in statement {
                depth += i32::from(token.opens()) - i32::from(token.closes());
                let updates = matches!(token.class, Class::Sign("+=" | "-=" | "*=" | "/=" | "^="));
                let assigns = matches!(token.class, Class::Sign(sign) if self.language.assigns_with(sign));
                let defines = token.is("(") && (statement[0].is("def") || statement[0].is("function"));
                if defines || depth == 0 && (updates || assigns || token.is("in")) {
                    changed.append(&mut targets);
                    if !token.is("in") {
                        break;
                    }
                } else if token.class == Class::Name && depth <= deepest {
                    targets.push(Node::named(token.text, &token.span));
                }
            }
        }
        Node::new(Kind::Unread { cause, draws }, changed, &self.span_from(start))
    }
}
