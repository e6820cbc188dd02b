//! Statements that hold a block: definitions, branches and loops.

use super::Parser;
use crate::syntax::pasted::language::Language::JavaScript;
use crate::syntax::pasted::tree::{Kind, Node};
use crate::{Error, Result};

impl Parser<'_> {
    /// `def f(x):`, `function f(x)`, and MATLAB's `function y = f(x)`.
    pub(super) fn definition(&mut self) -> Result<Node> {
        let start = self.at;
        self.next();
        let result = self.ahead(1).is("=").then(|| self.next());
        self.eat("=");
        let (name, open) = (self.next(), self.next());
        if !open.is("(") {
            return Err(Error::at(open.span, "expected the parameters of the function"));
        }
        let mut parameters = self.entries(&open, true)?;
        parameters.retain(|parameter| parameter.name() != Some("self"));
        if self.eat("->") {
            self.operand()?;
        }
        self.eat(":");
        // The likes of `main` and manim's `construct` hold the program.
        if parameters.is_empty() {
            return self.block();
        }
        let mut body = self.body()?;
        if let Some(result) = result {
            let last = Node::new(Kind::Return, vec![Node::named(result.text, &result.span)], &result.span);
            body = self.node(Kind::Block, [&body.children[..], &[last]].concat(), start)?;
        }
        let function = self.lambda(parameters, body, start)?;
        self.node(Kind::Assign, vec![Node::named(name.text, &name.span), function], start)
    }

    pub(super) fn branch(&mut self) -> Result<Node> {
        let (start, keyword) = (self.at, self.next());
        if !self.in_function {
            return Err(Error::at(keyword.span, "a branch outside a function is not followed, since nothing is run"));
        }
        let mut parts = Vec::new();
        if !keyword.is("else") || self.eat("if") {
            let has_brackets = self.language == JavaScript;
            parts.push(if has_brackets { self.bracketed_condition()? } else { self.expression()? });
        }
        self.eat(":");
        parts.push(self.block()?);
        self.node(Kind::Branch { is_alternative: !keyword.is("if") }, parts, start)
    }

    pub(super) fn repetition(&mut self) -> Result<Node> {
        let (start, keyword) = (self.at, self.next());
        let cause = Error::at(keyword.span, "this loop is not followed, since nothing is run");
        let variable = self.operand()?;
        if !self.eat("in") && !self.eat("=") {
            return Err(cause);
        }
        let values = self.expression()?;
        self.eat(":");
        let block = self.block()?;
        let end = self.at;
        let unread = self.unread(start, cause);
        self.at = end;
        self.node(Kind::Loop, vec![variable, values, block, unread], start)
    }

    fn bracketed_condition(&mut self) -> Result<Node> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        Ok(condition)
    }
}
