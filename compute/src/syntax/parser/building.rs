//! Making nodes, whose operands must be of the right sort. Arithmetic on points is done here, coordinate by coordinate.

use super::Parser;
use crate::syntax::token::{Comparison, Kind};
use crate::syntax::tree::{Id, Mention, Node, Operand, Operands, Sort, Span};
use crate::{Error, Result};

impl Parser<'_> {
    pub(super) fn as_number(&self, id: Id) -> Result<Id> {
        match self.tree.sort(id) {
            Sort::Number => Ok(id),
            Sort::Point if let Some(Mention { name, .. }) = self.tree.mentions.get(&id) => {
                Err(Error::at(self.tree.span(id), format!("a number is needed here, and {name} is a point"))
                    .hint(format!("its coordinates are {name}.x and {name}.y")))
            }
            Sort::Point => Err(Error::at(self.tree.span(id), "a number is needed here, and this comma makes a point")
                .hint("write a decimal with a point, as in 1.5")),
            Sort::Condition => Err(Error::at(self.tree.span(id), "a number is needed here, and this is a condition")
                .hint("join conditions by \"and\" or \"or\", and write cases as {x < 0: -1, 1}")),
        }
    }

    /// A point is the condition of being that point, and braces around a condition change nothing.
    pub(super) fn as_condition(&self, id: Id) -> Result<Id> {
        match self.tree.node(id) {
            Node::Restriction(condition) => Ok(condition),
            _ if self.tree.sort(id) != Sort::Number => Ok(id),
            _ => Err(Error::at(self.tree.span(id), "a condition is needed here, and this has no =, < or >")),
        }
    }

    /// `join` is [`Node::All`] or [`Node::Any`].
    pub(super) fn connect(&mut self, join: fn(Operands) -> Node, parts: &[Id], span: Span) -> Result<Id> {
        let parts: Vec<Id> = parts.iter().map(|&part| self.as_condition(part)).collect::<Result<_>>()?;
        if let [only] = parts[..] {
            return Ok(only);
        }
        let operands = self.tree.store_ids(&parts);
        Ok(self.tree.add(join(operands), span))
    }

    pub(super) fn compare(&mut self, left: Id, comparison: Comparison, right: Id, span: Span) -> Result<Id> {
        match (self.tree.node(left), comparison, self.tree.node(right)) {
            (Node::Point(a), Comparison::EQUAL, Node::Point(b)) => {
                let both = [self.compare(a[0], comparison, b[0], span)?, self.compare(a[1], comparison, b[1], span)?];
                self.connect(Node::All, &both, span)
            }
            // `P = (1, 2)` names its point.
            (Node::Name(name), Comparison::EQUAL, Node::Point(_)) if !matches!(self.tree.name(name), "x" | "y") => {
                Ok(right)
            }
            _ => {
                let node = Node::Compare { left: self.as_number(left)?, comparison, right: self.as_number(right)? };
                Ok(self.tree.add(node, span))
            }
        }
    }

    /// `first if condition`, and `first if condition else otherwise`.
    pub(super) fn conditional(&mut self, first: Id, condition: Id, otherwise: Option<Id>, span: Span) -> Result<Id> {
        match (self.tree.node(first), otherwise) {
            (Node::Compare { left, comparison, right }, Some(_)) => {
                let cases = self.conditional(right, condition, otherwise, span)?;
                self.compare(left, comparison, cases, span)
            }
            (_, None) if self.tree.sort(first) != Sort::Number => self.connect(Node::All, &[first, condition], span),
            _ => self.cases(&[[condition, first].as_slice(), otherwise.as_slice()].concat(), span),
        }
    }

    /// Of conditions, each before its value, and perhaps one more value.
    pub(super) fn cases(&mut self, parts: &[Id], span: Span) -> Result<Id> {
        let is_condition = |place: usize| place.is_multiple_of(2) && place + 1 < parts.len();
        let check = |(place, &id)| if is_condition(place) { self.as_condition(id) } else { self.as_number(id) };
        let parts: Vec<Id> = parts.iter().enumerate().map(check).collect::<Result<_>>()?;
        let operands = self.tree.store_ids(&parts);
        Ok(self.tree.add(Node::Cases(operands), span))
    }

    pub(super) fn with_sign(&mut self, sign: Kind, value: Id, span: Span) -> Result<Id> {
        let node = match (sign, self.tree.node(value)) {
            (Kind::Plus, _) => return Ok(value),
            (Kind::Minus, Node::Point([x, y])) => {
                Node::Point([self.with_sign(sign, x, span)?, self.with_sign(sign, y, span)?])
            }
            (Kind::Minus, _) => Node::Negation(self.as_number(value)?),
            _ => Node::EitherSign { value: self.as_number(value)?, is_flipped: sign == Kind::MinusPlus },
        };
        Ok(self.tree.add(node, span))
    }

    pub(super) fn power(&mut self, base: Id, exponent: Id, span: Span) -> Result<Id> {
        let node = Node::Power { base: self.as_number(base)?, exponent: self.as_number(exponent)? };
        Ok(self.tree.add(node, span))
    }

    pub(super) fn product_of(&mut self, factors: &[Id], divisor: Option<Id>, span: Span) -> Result<Id> {
        let start = self.pending.len();
        self.pending.extend(factors.iter().map(|&id| Operand { id, is_inverse: false, span }));
        self.pending.extend(divisor.map(|id| Operand { id, is_inverse: true, span }));
        self.finish_product(start)
    }

    /// Joins the pending operands from `start` on.
    pub(super) fn finish_sum(&mut self, start: usize) -> Result<Id> {
        let is_point = |operand: &Operand| self.tree.sort(operand.id) == Sort::Point;
        if self.pending.len() > start + 1 && self.pending[start..].iter().all(is_point) {
            return self.for_each_coordinate(start, Node::Sum);
        }
        self.finish(start, Node::Sum)
    }

    pub(super) fn finish_product(&mut self, start: usize) -> Result<Id> {
        let operands = &self.pending[start..];
        let mut others = operands.iter().filter(|operand| self.tree.sort(operand.id) != Sort::Number);
        let (Some(&other), None, true) = (others.next(), others.next(), operands.len() > 1) else {
            return self.finish(start, Node::Product);
        };
        let is_restricted =
            operands[1..].iter().all(|operand| matches!(self.tree.node(operand.id), Node::Restriction(_)));
        if is_restricted {
            let parts: Vec<Id> = self.pending.drain(start..).map(|operand| operand.id).collect();
            return self.connect(Node::All, &parts, other.span);
        }
        let is_called = |operand: &Operand| {
            self.tree.name_at(operand.id).is_some() && self.tree.span(operand.id).end == other.span.start as usize
        };
        let is_implied = self
            .tokens
            .binary_search_by_key(&other.span.start, |token| token.start)
            .is_ok_and(|at| matches!(self.kind(at), Kind::Open(_)));
        if self.tree.sort(other.id) == Sort::Point && is_implied && operands.iter().any(is_called) {
            return Err(Error::at(
                other.span.into(),
                "this may be a call of an unknown function, or a multiple of a point",
            )
            .hint("write the function out, or write * for a product"));
        }
        if self.tree.sort(other.id) == Sort::Point && !other.is_inverse {
            return self.for_each_coordinate(start, Node::Product);
        }
        self.finish(start, Node::Product)
    }

    fn finish(&mut self, start: usize, join: fn(Operands) -> Node) -> Result<Id> {
        if let [only] = self.pending[start..] {
            self.pending.truncate(start);
            return Ok(only.id);
        }
        self.pending[start..].iter().try_for_each(|operand| self.as_number(operand.id).map(drop))?;
        let span = self.pending[start + 1].span;
        let operands = self.tree.store(self.pending.drain(start..));
        Ok(self.tree.add(join(operands), span))
    }

    fn for_each_coordinate(&mut self, start: usize, join: fn(Operands) -> Node) -> Result<Id> {
        let operands = self.pending.split_off(start);
        let mut coordinate = |axis: usize| {
            for &operand in &operands {
                let id = if let Node::Point(both) = self.tree.node(operand.id) { both[axis] } else { operand.id };
                self.pending.push(Operand { id, ..operand });
            }
            self.finish(start, join)
        };
        let point = Node::Point([coordinate(0)?, coordinate(1)?]);
        let (id, written) = (self.tree.add(point, operands[1].span), self.tree.store(operands));
        self.tree.written.insert(id, join(written));
        Ok(id)
    }
}
