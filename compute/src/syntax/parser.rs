//! Tokens to a postfix program, by recursive descent of limited depth.

use super::token::{Call, Kind, Relation, Token};
use crate::{Error, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Small(u32),
    Number(u32),
    Name(u32),
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// An operation, and the byte of the text that asked for it.
pub type Instruction = (Operation, u32);

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    brackets: usize,
    program: Vec<Instruction>,
}

/// The program that computes the left side less the right one, and their relation if one is written.
pub fn parse(tokens: &[Token]) -> Result<(Vec<Instruction>, Option<Relation>)> {
    let mut parser = Parser { tokens, at: 0, depth: 0, brackets: 0, program: Vec::with_capacity(tokens.len()) };
    if parser.peek() == Kind::End {
        return Err(parser.error("there is no equation: the text is empty").hint("try x^2 + y^2 = 1"));
    }
    let relation = parser.statement()?;
    let stop = parser.at;
    while matches!(parser.peek(), Kind::Semicolon | Kind::Define | Kind::Comma) {
        parser.at += 1;
    }
    if parser.peek() != Kind::End {
        parser.at = stop;
        return Err(parser.unexpected());
    }
    Ok((parser.program, relation))
}

impl Parser<'_> {
    fn peek(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn next(&mut self) -> Token {
        self.at += 1;
        self.tokens[self.at - 1]
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.tokens[self.at].span(), message)
    }

    fn emit(&mut self, operation: Operation, token: Token) {
        self.program.push((operation, token.start));
    }

    /// The error for a token that follows a complete expression.
    #[cold]
    fn unexpected(&self) -> Error {
        let is_number = |at: usize| matches!(self.tokens[at].kind, Kind::Small(_) | Kind::Number(_));
        let is_in_number = || {
            let is_exponent = self.at > 1 && self.tokens[self.at - 2].kind == Kind::Power;
            let touches = || self.tokens[self.at].span().end == self.tokens[self.at + 1].span().start;
            is_number(self.at - 1) && is_number(self.at + 1) && touches() && !is_exponent
        };
        let is_all_in_brackets = || {
            let last = self.tokens[self.tokens.len() - 2].kind;
            matches!((self.tokens[0].kind, last), (Kind::Open(_), Kind::Close(_)))
        };
        match self.peek() {
            Kind::Comma if self.brackets > 0 && (is_all_in_brackets() || !is_in_number()) => self
                .error("a comma in brackets makes a point, a pair or a list, which is not read")
                .hint("write a parametrised curve as x = 3t^2, y = 4t^3"),
            Kind::Comma if is_in_number() => self
                .error("a comma in a number is ambiguous")
                .hint("write a decimal with a point, as in 1.5, and thousands with no separator"),
            Kind::Comma => self.error("a comma cannot stand here").hint("give one equation at a time"),
            Kind::Close(bracket) => self.error(format!("the bracket {} closes nothing", char::from(bracket))),
            Kind::Relation(relation) if self.brackets > 0 => self
                .error(format!("{} cannot stand inside brackets", relation.symbol()))
                .hint("write one equation or inequality, with no brackets around it"),
            Kind::Relation(Relation::Equal) => self.error("an equation has one = sign, and this is a second"),
            Kind::Relation(_) => self
                .error("an inequality has one sign, and this is a second")
                .hint("for a < f < b write (f - a)(f - b) < 0"),
            Kind::Define => self.error("this sign can only follow the name of an equation").hint("write / to divide"),
            _ => self.error("the equation ends here, but more text follows").hint("give one equation at a time"),
        }
    }

    fn statement(&mut self) -> Result<Option<Relation>> {
        if let Kind::Call(Call::Relation(relation)) = self.peek() {
            let call = self.next();
            self.arguments(call, Operation::Subtract, 1..=2)?;
            return Ok(Some(relation));
        }
        self.sum()?;
        let Kind::Relation(relation) = self.peek() else { return Ok(None) };
        let sign = self.next();
        self.sum()?;
        self.emit(Operation::Subtract, sign);
        Ok(Some(relation))
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while let Kind::Plus | Kind::Minus = self.peek() {
            let sign = self.next();
            self.product()?;
            self.emit(if sign.kind == Kind::Plus { Operation::Add } else { Operation::Subtract }, sign);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.signed()?;
        loop {
            let token = self.tokens[self.at];
            match token.kind {
                Kind::Times | Kind::Over => self.at += 1,
                Kind::Small(_) | Kind::Number(_) | Kind::Name(_) | Kind::Open(_) | Kind::Fraction | Kind::Call(_) => {
                    self.implied()?
                }
                _ => return Ok(()),
            }
            self.signed()?;
            self.emit(if token.kind == Kind::Over { Operation::Divide } else { Operation::Multiply }, token);
        }
    }

    /// Checks that two neighbours without a sign between them can only be a product.
    fn implied(&self) -> Result<()> {
        let (before, token) = (self.tokens[self.at - 1].kind, self.tokens[self.at]);
        if token.begins_line && self.brackets == 0 && !matches!((before, token.kind), (Kind::Close(_), Kind::Open(_))) {
            return Err(self
                .error("this line seems to begin a second equation")
                .hint("give one equation, and break its lines beside a sign such as + or *"));
        }
        if let (Kind::Small(_) | Kind::Number(_), Kind::Small(_) | Kind::Number(_)) = (before, token.kind) {
            return Err(self
                .error("a sign is missing between two numbers")
                .hint("write * for a product, and a long number without spaces"));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<()> {
        if self.depth > limits::NESTING {
            return Err(
                self.error(format!("brackets, signs and powers nest deeper than the limit of {}", limits::NESTING))
            );
        }
        self.depth += 1;
        if let Kind::Plus | Kind::Minus = self.peek() {
            let sign = self.next();
            self.signed()?;
            self.program.extend((sign.kind == Kind::Minus).then_some((Operation::Negate, sign.start)));
        } else {
            self.atom()?;
            if self.peek() == Kind::Power {
                let sign = self.next();
                self.signed()?;
                self.emit(Operation::Power, sign);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        let token = self.next();
        match token.kind {
            Kind::Small(value) => self.emit(Operation::Small(value), token),
            Kind::Number(place) => self.emit(Operation::Number(place), token),
            Kind::Name(place) => self.emit(Operation::Name(place), token),
            Kind::Open(_) => {
                self.brackets += 1;
                self.sum()?;
                self.close(token)?;
            }
            Kind::Fraction if self.peek() != Kind::Fraction => {
                self.atom()?;
                if self.peek() == Kind::Fraction {
                    return Err(self.error("expected the denominator in braces"));
                }
                self.atom()?;
                self.emit(Operation::Divide, token);
            }
            Kind::Call(Call::Quotient) => self.arguments(token, Operation::Divide, 1..=2)?,
            Kind::Call(Call::Power) => self.arguments(token, Operation::Power, 2..=2)?,
            Kind::Call(Call::Sum) => self.arguments(token, Operation::Add, 1..=usize::MAX)?,
            Kind::Call(Call::Product) => self.arguments(token, Operation::Multiply, 1..=usize::MAX)?,
            Kind::Call(Call::Identity) => self.arguments(token, Operation::Negate, 1..=usize::MAX)?,
            _ => return Err(self.missing_operand()),
        }
        Ok(())
    }

    #[cold]
    fn missing_operand(&mut self) -> Error {
        self.at -= 1;
        match (self.peek(), self.at.checked_sub(1).map(|before| self.tokens[before].kind)) {
            (Kind::End, Some(Kind::Relation(_))) => self.error("the right side is missing"),
            (Kind::Relation(_), None) => self.error("the left side is missing"),
            (_, Some(Kind::Power)) => self.error("the exponent is missing"),
            _ => self.error("expected a number, a name or a bracket here"),
        }
    }

    fn close(&mut self, open: Token) -> Result<()> {
        let Kind::Open(wanted) = open.kind else { return Err(Error::at(open.span(), "expected a bracket here")) };
        match self.peek() {
            Kind::Close(found) if found == wanted => {
                (self.at, self.brackets) = (self.at + 1, self.brackets - 1);
                Ok(())
            }
            Kind::Close(_) => Err(self.error(format!("expected the bracket {} here", char::from(wanted)))),
            Kind::Relation(_) if self.is_closed_later() && wanted == b'}' && self.has_operand_before(open) => {
                Err(self.error("a condition in braces restricts a curve, which is not read").hint("leave it out"))
            }
            Kind::Relation(_) if self.is_closed_later() => Err(self.unexpected()),
            Kind::End | Kind::Relation(_) => {
                Err(Error::at(open.span(), format!("this bracket is missing its {}", char::from(wanted))))
            }
            _ => Err(self.unexpected()),
        }
    }

    /// Whether the rest of the text closes every open bracket.
    fn is_closed_later(&self) -> bool {
        let count = |wanted: fn(&&Token) -> bool| self.tokens[self.at..].iter().filter(wanted).count();
        count(|token| matches!(token.kind, Kind::Close(_)))
            >= self.brackets + count(|token| matches!(token.kind, Kind::Open(_)))
    }

    fn has_operand_before(&self, open: Token) -> bool {
        self.tokens[0].start < open.start
    }

    /// Joins the arguments of a call by `operation`. Of an identity only the first is kept.
    fn arguments(&mut self, call: Token, operation: Operation, counts: std::ops::RangeInclusive<usize>) -> Result<()> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return Err(self.error("expected a bracket here"));
        }
        let (open, mut count) = (self.next(), 1);
        self.brackets += 1;
        self.sum()?;
        while self.peek() == Kind::Comma {
            let kept = self.program.len();
            (self.at, count) = (self.at + 1, count + 1);
            self.sum()?;
            self.emit(operation, call);
            if call.kind == Kind::Call(Call::Identity) {
                self.program.truncate(kept);
            }
        }
        self.close(open)?;
        if counts.contains(&count) { Ok(()) } else { Err(Error::at(call.span(), "expected two arguments for this")) }
    }
}
