//! Finding the true cause when tokens do not fit.

use super::Parser;
use crate::syntax::token::Kind;
use crate::{Error, Result};

impl Parser<'_> {
    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.tokens[self.at].span(), message)
    }

    /// Whether the token at a place is a comma between digits.
    pub(super) fn is_in_number(&self, at: usize) -> bool {
        let is_between_numbers = self.kind(at.wrapping_sub(1)).is_number() && self.kind(at + 1).is_number();
        let is_exponent = self.kind(at.wrapping_sub(2)) == Kind::Power;
        let touches = || self.tokens[at].span().end == self.tokens[at + 1].span().start;
        self.kind(at) == Kind::Comma && is_between_numbers && !is_exponent && touches()
    }

    /// The error for a token that follows a complete expression.
    #[cold]
    pub(super) fn unexpected(&self) -> Error {
        match self.peek() {
            Kind::Comma if self.is_in_number(self.at) => self
                .error("a comma in a number is ambiguous")
                .hint("write a decimal with a point, as in 1.5, and thousands with no separator"),
            Kind::Comma => self.error("a comma cannot stand here").hint("give one equation at a time"),
            Kind::Close(bracket) => self.error(format!("the bracket {} closes nothing", char::from(bracket))),
            Kind::Compare(comparison) => self.error(format!("{} cannot stand here", comparison.symbol())),
            Kind::Define => {
                self.error("this sign can only follow a name, or a condition in braces").hint("write / to divide")
            }
            Kind::Ellipsis => self.error("dots can only stand in a list, as in [1...5] or [1, 3, ..., 9]"),
            _ => self.error("the equation ends here, but more text follows").hint("give one equation at a time"),
        }
    }

    /// Checks that two neighbours without a sign between them can only be a product.
    pub(super) fn check_implied(&self) -> Result<()> {
        let (before, token) = (self.tokens[self.at - 1].kind, self.tokens[self.at]);
        let continues = matches!((before, token.kind), (Kind::Close(_), Kind::Open(_)));
        if token.begins_line && self.brackets == 0 && !continues {
            return Err(self
                .error("this line seems to begin a second equation")
                .hint("give one equation, and break its lines beside a sign such as + or *"));
        }
        let is_between_powers =
            self.kind(self.at.wrapping_sub(2)) == Kind::Power && self.kind(self.at + 1) == Kind::Power;
        if before.is_number() && token.kind.is_number() && !is_between_powers {
            return Err(self
                .error("a sign is missing between two numbers")
                .hint("write * for a product, and a long number without spaces"));
        }
        Ok(())
    }

    /// After the token that should have been an operand.
    #[cold]
    pub(super) fn missing_operand(&mut self) -> Error {
        self.at -= 1;
        match (self.peek(), self.at.checked_sub(1).map(|before| self.tokens[before].kind)) {
            (Kind::End, Some(Kind::Compare(_))) => self.error("the right side is missing"),
            (Kind::Compare(_), None) => self.error("the left side is missing"),
            (_, Some(Kind::Power)) => self.error("the exponent is missing"),
            (_, Some(Kind::And | Kind::Or | Kind::Not | Kind::If)) => self.error("the condition is missing"),
            _ => self.error("expected a number, a name or a bracket here"),
        }
    }
}
