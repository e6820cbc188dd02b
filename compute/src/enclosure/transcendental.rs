//! The functions that users name, in terms of those that a tape has.

use super::number::Elementary;
use super::tape::{Operation, Slot, Tape};
use crate::syntax::Transcendental;

impl Tape {
    /// Halves go away from zero.
    fn rounded(&mut self, value: Slot) -> Slot {
        let (size, half) = (self.add(Operation::Abs(value)), self.number((1, 2)));
        let shifted = self.sum(size, half);
        let (floor, sign) = (self.add(Operation::Floor(shifted)), self.add(Operation::Sign(value)));
        self.product(sign, floor)
    }

    /// It has the sign of the divisor.
    fn remainder(&mut self, value: Slot, divisor: Slot) -> Slot {
        let quotient = self.quotient(value, divisor);
        let floor = self.add(Operation::Floor(quotient));
        let multiple = self.product(divisor, floor);
        self.difference(value, multiple)
    }

    fn of_reciprocal(&mut self, function: Elementary, value: Slot) -> Slot {
        let reciprocal = self.power(value, -1);
        self.apply(function, reciprocal)
    }

    fn reciprocal_of(&mut self, function: Elementary, value: Slot) -> Slot {
        let inner = self.apply(function, value);
        self.power(inner, -1)
    }

    /// `None` for a function that is only known by its name.
    pub fn transcendental(&mut self, function: Transcendental, arguments: &[Slot]) -> Option<Slot> {
        use Transcendental::*;
        let (first, second) = (arguments[0], arguments.get(1).copied());
        Some(match function {
            Arctan if let Some(x) = second => self.add(Operation::Angle(first, x)),
            Arcsin => self.apply(Elementary::Asin, first),
            Arccos => self.apply(Elementary::Acos, first),
            Arctan => self.apply(Elementary::Atan, first),
            Arccot => {
                let one = self.number(1);
                self.add(Operation::Angle(one, first))
            }
            Arcsec => self.of_reciprocal(Elementary::Acos, first),
            Arccsc => self.of_reciprocal(Elementary::Asin, first),
            Sinh => self.apply(Elementary::Sinh, first),
            Cosh => self.apply(Elementary::Cosh, first),
            Tanh => self.apply(Elementary::Tanh, first),
            Coth => self.reciprocal_of(Elementary::Tanh, first),
            Sech => self.reciprocal_of(Elementary::Cosh, first),
            Csch => self.reciprocal_of(Elementary::Sinh, first),
            Arsinh => self.apply(Elementary::Asinh, first),
            Arcosh => self.apply(Elementary::Acosh, first),
            Artanh => self.apply(Elementary::Atanh, first),
            Arcoth => self.of_reciprocal(Elementary::Atanh, first),
            Arsech => self.of_reciprocal(Elementary::Acosh, first),
            Arcsch => self.of_reciprocal(Elementary::Asinh, first),
            Sinc => self.add(Operation::Sinc(first)),
            Exp => self.apply(Elementary::Exp, first),
            Ln => self.apply(Elementary::Ln, first),
            Log => {
                let base = second.unwrap_or_else(|| self.number(10));
                let [value, base] = [first, base].map(|slot| self.apply(Elementary::Ln, slot));
                self.quotient(value, base)
            }
            Floor => self.add(Operation::Floor(first)),
            Ceil => {
                let negated = self.negated(first);
                let floor = self.add(Operation::Floor(negated));
                self.negated(floor)
            }
            Round => self.rounded(first),
            Mod => self.remainder(first, second?),
            Erf => self.apply(Elementary::Erf, first),
            Gamma => {
                let reciprocal = self.add(Operation::ReciprocalGamma(first));
                self.power(reciprocal, -1)
            }
            Other(_) => return None,
        })
    }
}
