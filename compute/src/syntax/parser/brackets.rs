//! What stands in brackets: a group, an absolute value, a point, a list, a restriction or cases.

use super::Parser;
use crate::syntax::token::{CEILING, FLOOR, Function, Kind, Token, Transcendental};
use crate::syntax::tree::{Id, Node, Sort, Span};
use crate::{Error, Result};

impl Parser<'_> {
    /// After the opening bracket.
    pub(super) fn bracketed(&mut self, open: Token) -> Result<Id> {
        let span = open.span().into();
        self.brackets += 1;
        let id = match open.kind {
            Kind::Open(bracket @ (b'|' | FLOOR | CEILING)) => {
                let function = match bracket {
                    FLOOR => Function::Transcendental(Transcendental::Floor),
                    CEILING => Function::Transcendental(Transcendental::Ceil),
                    _ => Function::Abs,
                };
                let inside = self.sum()?;
                self.apply(function, &[inside], span)?
            }
            Kind::Open(b'}') if self.eat(Kind::Table) => self.table(span)?,
            Kind::Open(b'}') => self.braces(span)?,
            Kind::Open(b']') => {
                let first = self.expression()?;
                self.list(first, span)?
            }
            _ => self.group_or_point()?,
        };
        self.close(open)?;
        Ok(id)
    }

    fn group_or_point(&mut self) -> Result<Id> {
        let (first, comma) = (self.expression()?, self.here());
        if !self.eat(Kind::Comma) {
            return Ok(first);
        }
        let second = self.expression()?;
        if self.peek() == Kind::Comma {
            return Err(self.error("a point of the plane has two coordinates, and this comma begins a third"));
        }
        if self.tree.sort(first) == Sort::Condition {
            return self.connect(Node::All, &[first, second], comma);
        }
        let point = Node::Point([self.as_number(first)?, self.as_number(second)?]);
        Ok(self.tree.add(point, comma))
    }

    /// After its first item. One item alone is only a group, and a list of relations or points is their union.
    fn list(&mut self, first: Id, span: Span) -> Result<Id> {
        let mut items = vec![first];
        while self.eat(Kind::Comma) && self.peek() != Kind::Ellipsis {
            items.push(self.expression()?);
        }
        let is_progression = items.len() <= 2 && self.eat(Kind::Ellipsis);
        if is_progression {
            self.eat(Kind::Comma);
            items.push(self.sum()?);
        } else if items.len() == 1 {
            return Ok(first);
        } else if items.iter().any(|&item| self.tree.sort(item) != Sort::Number) {
            return self.connect(Node::Any, &items, span);
        }
        items.iter().try_for_each(|&item| self.as_number(item).map(drop))?;
        let operands = self.tree.store_ids(&items);
        Ok(self.tree.add(if is_progression { Node::Progression(operands) } else { Node::List(operands) }, span))
    }

    /// Passes over the punctuation with which a sentence may end inside braces.
    fn skip_punctuation(&mut self) {
        let is_last = |kind| matches!(kind, Kind::Close(b'}') | Kind::Row | Kind::Column | Kind::If | Kind::Else);
        if matches!(self.peek(), Kind::Comma | Kind::Semicolon) && is_last(self.kind(self.at + 1)) {
            self.at += 1;
        }
    }

    /// `{c}`, `{c: a, d: b, e}`, and without a comparison a group or a list.
    fn braces(&mut self, span: Span) -> Result<Id> {
        let mut item = self.expression()?;
        self.skip_punctuation();
        if self.tree.sort(item) != Sort::Condition {
            return self.list(item, span);
        }
        let (mut parts, mut has_values) = (Vec::new(), false);
        while self.tree.sort(item) == Sort::Condition {
            let is_given = self.eat(Kind::Define);
            has_values |= is_given;
            let value = if is_given { self.expression()? } else { self.tree.add(Node::Small(1), span) };
            parts.extend([item, value]);
            if !self.eat(Kind::Comma) {
                break;
            }
            item = self.expression()?;
        }
        if self.tree.sort(item) != Sort::Condition {
            parts.push(item);
        } else if !has_values {
            let conditions: Vec<Id> = parts.into_iter().step_by(2).collect();
            let any = self.connect(Node::Any, &conditions, span)?;
            return Ok(self.tree.add(Node::Restriction(any), span));
        }
        self.cases(&parts, span)
    }

    /// LaTeX's cases: rows of a value and its condition, or else equations that all hold.
    fn table(&mut self, span: Span) -> Result<Id> {
        let (mut parts, mut equations) = (Vec::new(), Vec::new());
        while !matches!(self.peek(), Kind::Close(_) | Kind::End) {
            if parts.len() % 2 == 1 {
                return Err(self.error("the row before this one has no condition, so this one is never reached"));
            }
            let value = self.joined(Kind::Or)?;
            while matches!(
                self.peek(),
                Kind::Comma | Kind::Semicolon | Kind::Column | Kind::Define | Kind::If | Kind::Else
            ) {
                self.at += 1;
            }
            let has_condition = !matches!(self.peek(), Kind::Row | Kind::Close(_) | Kind::End);
            let condition = has_condition.then(|| self.joined(Kind::Or)).transpose()?;
            if self.tree.sort(value) == Sort::Number {
                parts.extend(condition.into_iter().chain([value]));
            } else {
                equations.extend([value].into_iter().chain(condition));
            }
            self.skip_punctuation();
            if !self.eat(Kind::Row) {
                break;
            }
        }
        match (parts.len(), equations.len()) {
            (2.., 0) => self.cases(&parts, span),
            (0, 1..) => self.connect(Node::All, &equations, span),
            _ => Err(Error::at(span.into(), "each row of these cases needs a value and a condition")),
        }
    }

    pub(super) fn close(&mut self, open: Token) -> Result<()> {
        let Kind::Open(wanted) = open.kind else { return Err(Error::at(open.span(), "expected a bracket here")) };
        let shown = match wanted {
            FLOOR => '⌋',
            CEILING => '⌉',
            _ => char::from(wanted),
        };
        match self.peek() {
            Kind::Close(found) if found == wanted => {
                (self.at, self.brackets) = (self.at + 1, self.brackets - 1);
                Ok(())
            }
            Kind::Close(_) => Err(self.error(format!("expected the bracket {shown} here"))),
            Kind::End => Err(Error::at(open.span(), format!("this bracket is missing its {shown}"))),
            _ => Err(self.unexpected()),
        }
    }
}
