//! What spaces, line ends, braces and words such as `end` mean: it turns them into commas and the bounds of statements
//! and blocks, so that the parser sees one structure in all languages.

use super::token::{Class, Token};
use crate::syntax::pasted::language::Language::{self, *};

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Round,
    List,
    Block,
}

pub struct Layout<'a> {
    language: Language,
    tokens: Vec<Token<'a>>,
    /// The column of the next token, if it is the first of its line.
    pub indent: Option<usize>,
    pub after_prompt: bool,
    open: Vec<Open>,
    /// The column of the current statement.
    column: usize,
    /// The columns of the statements that opened Python's blocks.
    headers: Vec<usize>,
    /// Whether a block begins where this statement ends.
    is_header: bool,
}

impl<'a> Layout<'a> {
    pub fn new(language: Language) -> Self {
        let (tokens, open, headers) = (Vec::new(), Vec::new(), Vec::new());
        Self { language, tokens, indent: None, after_prompt: false, open, column: 0, headers, is_header: false }
    }

    pub fn follows_value(&self) -> bool {
        let is_same_statement = self.indent.is_none() || !self.is_outside();
        is_same_statement && self.tokens.last().is_some_and(Token::ends_value)
    }

    fn is_outside(&self) -> bool {
        matches!(self.open.last(), None | Some(Open::Block))
    }

    fn follows(&self, text: &str) -> bool {
        self.tokens.last().is_some_and(|token| token.is(text))
    }

    /// Whether MATLAB's `@(x, y)` has just ended.
    fn follows_parameters(&self) -> bool {
        let mut before =
            self.tokens.iter().rev().skip(1).take(20).skip_while(|token| token.is_operand() || token.is(","));
        self.follows(")")
            && before.next().is_some_and(|token| token.is("("))
            && before.next().is_some_and(|token| token.is("@"))
    }

    fn begins_statement(&self) -> bool {
        self.tokens.last().is_none_or(|token| token.ends_statement() || token.class == Class::Begin)
    }

    /// Adds a token that has no text of its own.
    fn mark(&mut self, class: Class) {
        let at = self.tokens.last().map_or(0, |token| token.span.end);
        self.tokens.push(Token { class, text: "", span: at..at, spaced: false });
    }

    fn end_statement(&mut self) {
        let class = if std::mem::take(&mut self.is_header) { Class::Begin } else { Class::End };
        self.mark(class);
    }

    fn break_line(&mut self, next: &Token, column: usize) {
        if self.language.is_python() && self.follows(":") && column > self.column {
            self.headers.push(self.column);
            self.column = column;
            return self.mark(Class::Begin);
        }
        // The last three end sentences too, which may stand between the statements.
        let closing = if matches!(self.language, JavaScript | Maxima) { ")]}'!²³°." } else { ")]}'&!²³°.:?" };
        let awaits = |token: &Token| {
            matches!(token.class, Class::Sign(sign) if !closing.contains(sign)) || token.is("then") || token.is("and")
        };
        // Python's `import *` awaits nothing.
        let is_import = self.tokens.len() >= 2 && self.tokens[self.tokens.len() - 2].is("import");
        let is_awaited = self.tokens.last().is_some_and(awaits) && !is_import;
        let is_operator =
            matches!(next.class, Class::Sign("+" | "-" | "*" | "/" | "^" | "=" | "==" | "&&" | "||" | "?" | "."));
        let goes_on = is_operator
            || self.language == JavaScript && (next.is(":") || next.is("{"))
            || self.language == Maxima && (next.is("else") || next.is("elseif"));
        if is_awaited || goes_on && !self.after_prompt && !self.is_header && !is_import {
            return;
        }
        self.end_statement();
        while self.headers.pop_if(|header| column <= *header).is_some() {
            self.mark(Class::Finish);
            self.mark(Class::End);
        }
        self.column = column;
    }

    /// `rest` is the text after the token.
    pub fn push(&mut self, mut token: Token<'a>, rest: &str) {
        if let Some(column) = self.indent.filter(|_| self.is_outside()) {
            self.break_line(&token, column);
        }
        self.after_prompt = false;
        if self.language.separates_by_spaces() && self.open.last() == Some(&Open::List) && token.spaced {
            let is_signed = (token.is("-") || token.is("+")) && !rest.starts_with(' ');
            if self.follows_value()
                && !self.follows_parameters()
                && (is_signed || token.is_operand() || token.opens() || token.is("@"))
            {
                self.mark(Class::Sign(","));
            }
        }
        let has_braces = matches!(self.language, JavaScript | Singular | Unknown);
        match token.class {
            Class::Sign("{") if has_braces && (self.follows(")") || self.follows("=>") || self.follows("else")) => {
                self.is_header = false;
                self.open.push(Open::Block);
                token.class = Class::Begin;
            }
            Class::Sign("(") => self.open.push(Open::Round),
            Class::Sign("[" | "{") => self.open.push(Open::List),
            Class::Sign(")" | "]" | "}") => {
                let closes_block = self.open.pop() == Some(Open::Block);
                token.class = if closes_block { Class::Finish } else { token.class };
            }
            _ if !self.is_outside() => {}
            Class::Sign(";" | "$") if token.is(";") || self.language == Maxima => return self.end_statement(),
            Class::Sign(":") if self.language == Maple => return self.end_statement(),
            Class::Name if self.language.ends_blocks_by_word() => return self.push_word(token),
            _ => {}
        }
        self.tokens.push(token);
    }

    fn push_word(&mut self, token: Token<'a>) {
        let is_after_end = self.tokens.last().is_some_and(|last| last.class == Class::Finish);
        let names_start = matches!(self.language, Maple | Magma);
        match token.text {
            "do" | "if" | "for" | "while" | "proc" | "function" if is_after_end => return,
            "end" | "od" | "fi" | "endif" | "endfor" | "endwhile" | "endfunction" => {
                return self.tokens.push(Token { class: Class::Finish, ..token });
            }
            "do" | "then" if names_start => return self.mark(Class::Begin),
            "else" | "elseif" | "elif" if names_start || self.begins_statement() => {
                self.mark(Class::Finish);
                self.mark(Class::End);
                let is_last = token.is("else");
                self.tokens.push(token);
                self.is_header = !is_last && !names_start;
                return if is_last {
                    self.mark(Class::Begin)
                };
            }
            "for" | "while" | "if" | "function" if !names_start && self.begins_statement() => self.is_header = true,
            _ => {}
        }
        self.tokens.push(token);
    }

    pub fn finish(mut self, at: usize) -> Vec<Token<'a>> {
        self.tokens.push(Token { class: Class::Last, text: "", span: at..at, spaced: false });
        self.tokens
    }
}
