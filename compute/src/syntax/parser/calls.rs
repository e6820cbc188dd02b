//! Functions, root signs, and the words of other systems that stand for signs.

use super::Parser;
use crate::syntax::token::{Call, Function, Kind, Transcendental};
use crate::syntax::tree::{Id, Mention, Node, Operand, Span};
use crate::{Error, Result};

impl Parser<'_> {
    pub(super) fn apply(&mut self, function: Function, arguments: &[Id], span: Span) -> Result<Id> {
        if !function.argument_counts().contains(&arguments.len()) {
            let count = match function.argument_counts().into_inner() {
                _ if function == Function::Root => "a radicand and an index",
                (2, _) => "two arguments",
                (_, 2) => "one argument or two",
                _ => "one argument",
            };
            return Err(Error::at(span.into(), format!("{} takes {count}", function.name())));
        }
        // The size of a point is its distance from the origin.
        if let (Function::Abs, Node::Point(both)) = (function, self.tree.node(arguments[0])) {
            let distance = self.apply(Function::Hypot, &both, span)?;
            let mention = Mention { name: String::new(), primes: 0, arguments: arguments.into(), coordinate: None };
            self.tree.mentions.insert(distance, mention);
            return Ok(distance);
        }
        arguments.iter().try_for_each(|&argument| self.as_number(argument).map(drop))?;
        let arguments = match (function, arguments, self.tree.node(arguments[0])) {
            (Function::Min | Function::Max, [_], Node::List(items)) => items,
            _ => self.tree.store_ids(arguments),
        };
        Ok(self.tree.add(Node::Call { function, arguments }, span))
    }

    /// In brackets, which must come next.
    pub(super) fn arguments(&mut self) -> Result<Vec<Id>> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return Err(self.error("expected a bracket here"));
        }
        let open = self.next();
        self.brackets += 1;
        let mut arguments = vec![self.expression()?];
        while self.eat(Kind::Comma) {
            arguments.push(self.expression()?);
        }
        self.close(open)?;
        Ok(arguments)
    }

    /// After a root sign, which takes one factor: √3x is x √3.
    pub(super) fn radical(&mut self, index: u8, span: Span) -> Result<Id> {
        let stated = (self.peek() == Kind::Open(b']')).then(|| self.nested(Self::atom)).transpose()?;
        let (radicand, stated) = match stated {
            Some(group) if !self.peek().begins_operand() => (group, None),
            _ if matches!(self.peek(), Kind::Open(_)) => (self.nested(Self::atom)?, stated),
            _ => (self.signed()?, stated),
        };
        match (stated, index) {
            (None, 2) => self.apply(Function::Sqrt, &[radicand], span),
            (None, 3) => self.apply(Function::Cbrt, &[radicand], span),
            _ => {
                let index = stated.unwrap_or_else(|| self.tree.add(Node::Small(index.into()), span));
                self.apply(Function::Root, &[radicand, index], span)
            }
        }
    }

    /// Whether the next token stands between the name of a function and its bracket without a space, as in `log2(`.
    fn ends_name(&self) -> bool {
        matches!(self.kind(self.at + 1), Kind::Open(b')' | b']'))
            && self.tokens[self.at - 1].span().end == self.tokens[self.at].span().start
    }

    /// Of a logarithm: `log_2 x`, `log_{a+1}(x)`, `log₂ x` or `log2(x)`.
    fn base(&mut self, function: Function) -> Result<Option<Id>> {
        let is_log = function == Function::Transcendental(Transcendental::Log);
        let has_base = is_log && (self.eat(Kind::Subscript) || self.peek().is_number() && self.ends_name());
        has_base.then(|| self.nested(Self::atom)).transpose()
    }

    /// After the name of a function, which may have a power, as in cos^2 x.
    pub(super) fn function(&mut self, mut function: Function, span: Span) -> Result<Id> {
        let base = self.base(function)?;
        let (sign, mut exponent) = (self.here(), None);
        if self.eat(Kind::Power) {
            let power = if self.peek() == Kind::Minus { self.signed()? } else { self.nested(Self::atom)? };
            let is_minus_one =
                matches!(self.tree.node(power), Node::Negation(one) if matches!(self.tree.node(one), Node::Small(1)));
            match function.inverse().filter(|_| is_minus_one) {
                Some(inverse) => function = inverse,
                None => exponent = Some(power),
            }
        }
        let is_atan2 = function == Function::Transcendental(Transcendental::Arctan)
            && self.peek() == Kind::Small(2)
            && self.ends_name();
        self.at += usize::from(is_atan2);
        let mut arguments = match self.peek() {
            Kind::Open(b')' | b']' | b'}') => self.arguments()?,
            _ => vec![self.bare_argument(function)?],
        };
        if is_atan2 && arguments.len() != 2 {
            return Err(Error::at(span.into(), "atan2 takes two arguments, y and then x"));
        }
        arguments.extend(base);
        let value = self.apply(function, &arguments, span)?;
        exponent.map_or(Ok(value), |exponent| self.power(value, exponent, sign))
    }

    /// Without a bracket a function takes the product up to the next function or sign.
    fn bare_argument(&mut self, function: Function) -> Result<Id> {
        if !(self.peek().begins_operand() || self.peek() == Kind::Minus) {
            return Err(self.error(format!("{} is missing its argument", function.name())));
        }
        let (span, mut factors) = (self.here(), vec![self.signed()?]);
        while self.peek().begins_operand()
            && !matches!(self.peek(), Kind::Function(_) | Kind::Open(b'}'))
            && !self.begins_coordinate()
        {
            self.check_implied()?;
            factors.push(self.signed()?);
        }
        if self.peek() == Kind::Over && self.kind(self.at + 1).is_number() {
            return Err(self
                .error(format!("this may divide {} or its argument", function.name()))
                .hint(format!("write {0}(a/2) or {0}(a)/2", function.name())));
        }
        self.product_of(&factors, None, span)
    }

    pub(super) fn call(&mut self, call: Call, span: Span) -> Result<Id> {
        let arguments = self.arguments()?;
        match (call, &arguments[..]) {
            (Call::Identity, [first, ..]) | (Call::Quotient, [first]) => Ok(*first),
            (Call::Compare(comparison), &[left]) => {
                let zero = self.tree.add(Node::Small(0), span);
                self.compare(left, comparison, zero, span)
            }
            (Call::Compare(comparison), &[left, right]) => self.compare(left, comparison, right, span),
            (Call::All, all) => self.connect(Node::All, all, span),
            (Call::Any, all) => self.connect(Node::Any, all, span),
            (Call::If, all @ [_, _, ..]) => self.cases(all, span),
            (Call::Quotient, &[numerator, denominator]) => self.product_of(&[numerator], Some(denominator), span),
            (Call::Power, &[base, exponent]) => self.power(base, exponent, span),
            (Call::Product, all) => self.product_of(all, None, span),
            (Call::Sum, all) => {
                let start = self.pending.len();
                self.pending.extend(all.iter().map(|&id| Operand { id, is_inverse: false, span }));
                self.finish_sum(start)
            }
            _ => Err(Error::at(span.into(), "expected two arguments for this")),
        }
    }
}
