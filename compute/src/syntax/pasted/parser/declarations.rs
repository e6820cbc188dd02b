//! Statements that declare variables or rings.

use super::Parser;
use crate::Result;
use crate::syntax::pasted::language::Language::*;
use crate::syntax::pasted::language::{FINITE_FIELDS, NOT_REAL};
use crate::syntax::pasted::lexer::Class;
use crate::syntax::pasted::names::is_among;
use crate::syntax::pasted::tree::{Kind, Node};

/// The variables of a ring over a finite field cannot be used.
fn over_field(declaration: Node, is_finite: bool) -> Node {
    if !is_finite {
        return declaration;
    }
    declaration.with(Kind::Unread { cause: declaration.error(NOT_REAL), draws: false }, declaration.children.clone())
}

impl Parser<'_> {
    /// The names after a keyword, up to the end of the statement or of a bracket.
    pub(super) fn declaration(&mut self, ring: bool) -> Result<Node> {
        let (start, mut names) = (self.at, Vec::new());
        self.next();
        while !self.peek().ends_statement() && !(ring && (self.peek().is(">") || self.peek().closes())) {
            let token = self.next();
            if token.class == Class::Name {
                names.push(Node::named(token.text, &token.span));
            }
        }
        self.node(Kind::Declare { ring }, names, start)
    }

    pub(super) fn is_ring(&self) -> bool {
        self.ahead(1).is(".") && self.ahead(2).is("<") || self.language == Magma && self.ahead(1).is("<")
    }

    /// `R.<x, y> = …` and `R<x, y> := …`.
    pub(super) fn ring_with_generators(&mut self) -> Result<Node> {
        let start = self.at;
        self.next();
        self.eat(".");
        let declaration = self.declaration(true)?;
        self.skip_statement(start);
        let is_finite = self.tokens[start..self.at].iter().any(|token| is_among(token.text, FINITE_FIELDS));
        Ok(over_field(declaration, is_finite))
    }

    /// `ring r = 0, (x, y), dp`.
    pub(super) fn singular_ring(&mut self) -> Result<Node> {
        let (start, mut depth) = (self.at, 0);
        let characteristic = self.ahead(if self.ahead(3).opens() { 4 } else { 3 });
        let is_finite = characteristic.class == Class::Number && characteristic.text != "0";
        while !self.peek().ends_statement() && (depth != 0 || !self.peek().is(",")) {
            let token = self.next();
            depth += i32::from(token.opens()) - i32::from(token.closes());
        }
        self.eat(",");
        let declaration = self.declaration(true)?;
        self.ring = declaration.children.iter().filter_map(|name| name.name().map(String::from)).take(64).collect();
        self.skip_statement(start);
        Ok(over_field(declaration, is_finite))
    }
}
