//! Digits: decimals with their exponents, and raised powers.

use rug::Integer;

use super::Lexer;
use crate::syntax::characters::superscript;
use crate::syntax::token::{Kind, Number};
use crate::{Result, limits};

/// The most digits that a number within the limit can have, with as many again after the point.
const MOST_DIGITS: usize = 2 * (limits::COEFFICIENT_BITS * 302 / 1000);

impl Lexer<'_> {
    pub(super) fn raised(&mut self) -> Result<()> {
        let negative = !self.eat('⁺') && self.eat('⁻');
        let digits = self.take(superscript);
        let exponent =
            digits.parse().map_err(|_| self.error("this exponent is missing its digits, or is past the limit"))?;
        self.push(Kind::Power);
        if negative {
            self.push(Kind::Minus);
        }
        self.push(Kind::Small(exponent));
        Ok(())
    }

    /// Appends a run of digits, which Maple and Mathematica break with a backslash at the end of a line.
    fn digits(&mut self, digits: &mut Vec<u8>) {
        loop {
            let run = self.rest().bytes().take_while(u8::is_ascii_digit).count();
            digits.extend_from_slice(&self.rest().as_bytes()[..run]);
            self.at += run;
            if let Some(wide) = self.peek().filter(char::is_ascii_digit) {
                digits.push(wide as u8);
                self.advance();
            } else if let Some(rest) = self.rest().strip_prefix('\\').filter(|rest| rest.starts_with(['\n', '\r'])) {
                self.at = self.text.len() - rest.trim_start().len();
            } else {
                return;
            }
        }
    }

    pub(super) fn number(&mut self) -> Result<()> {
        let mut digits = Vec::new();
        self.digits(&mut digits);
        let whole = digits.len();
        if !self.rest().starts_with("..") && self.eat('.') {
            self.digits(&mut digits);
        }
        // Mathematica's mark of precision.
        if self.eat('`') {
            self.take(|c| (c.is_ascii_digit() || c == '.' || c == '`').then_some(c));
        }
        let mut exponent = whole as i64 - digits.len() as i64;
        let mark = self.at;
        if self.eat('e') || self.eat('E') || self.eat('*') && self.eat('^') {
            let sign = if !self.eat('+') && self.eat('-') { -1 } else { 1 };
            match self.take(|c| c.is_ascii_digit().then_some(c)).as_str() {
                "" => self.at = mark,
                power => exponent += sign * power.parse::<i32>().map_or(i64::from(i32::MAX), i64::from),
            }
        } else {
            self.at = mark;
        }
        if digits.len() > MOST_DIGITS || exponent.unsigned_abs() as usize > MOST_DIGITS {
            return Err(self.error(format!("this number is past the limit of {} bits", limits::COEFFICIENT_BITS)));
        }
        if digits.len() <= 9 && exponent == 0 {
            self.push(Kind::Small(digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0'))));
        } else {
            let digits = Integer::parse(&digits).map_err(|error| self.error(error.to_string()))?.into();
            self.push_number(Number { digits, exponent: exponent as i32, divisor: 1 });
        }
        Ok(())
    }

    pub(super) fn push_number(&mut self, number: Number) {
        self.push(Kind::Number(self.tables.numbers.len() as u32));
        self.tables.numbers.push(number);
    }
}
