//! Derivatives, as further operations of a tape.
//!
//! On a box where a function is continuous, the interval of its derivative holds all its difference quotients. That is so at
//! the corners of abs and min too, whose derivatives take both sides there.

use std::collections::HashMap;

use super::interval::Signs;
use super::number::Elementary;
use super::tape::{Operation, Slot, Tape};

impl Tape {
    /// `constant` + `sign` a².
    fn shifted_square(&mut self, constant: i32, sign: i32, a: Slot) -> Slot {
        let (constant, square) = (self.number(constant), self.power(a, 2));
        if sign > 0 { self.sum(constant, square) } else { self.difference(constant, square) }
    }

    fn reciprocal_root(&mut self, radicand: Slot) -> Slot {
        let root = self.apply(Elementary::Sqrt, radicand);
        self.power(root, -1)
    }

    /// The derivative of a function at `a`, where it has the `value`.
    fn slope(&mut self, function: Elementary, a: Slot, value: Slot) -> Slot {
        use Elementary::*;
        match function {
            Sqrt => {
                let half = self.number((1, 2));
                self.quotient(half, value)
            }
            Sin => self.apply(Cos, a),
            Cos => {
                let sine = self.apply(Sin, a);
                self.negated(sine)
            }
            Exp => value,
            Ln => self.power(a, -1),
            Sinh => self.apply(Cosh, a),
            Cosh => self.apply(Sinh, a),
            Tanh => self.shifted_square(1, -1, value),
            Asin | Acos | Asinh | Acosh => {
                let radicand = self.shifted_square(
                    if function == Acosh { -1 } else { 1 },
                    if matches!(function, Asin | Acos) { -1 } else { 1 },
                    a,
                );
                let size = self.reciprocal_root(radicand);
                if function == Acos { self.negated(size) } else { size }
            }
            Atan | Atanh => {
                let denominator = self.shifted_square(1, if function == Atan { 1 } else { -1 }, a);
                self.power(denominator, -1)
            }
            Erf => {
                let (exponent, pi, quarter) =
                    (self.shifted_square(0, -1, a), self.add(Operation::Pi), self.number((1, 4)));
                let (bell, radicand) = (self.apply(Exp, exponent), self.product(quarter, pi));
                let factor = self.reciprocal_root(radicand);
                self.product(factor, bell)
            }
            Gamma | Digamma => self.add(Operation::Undefined),
        }
    }

    /// The derivative of an operation in each of its arguments.
    fn partials(&mut self, slot: Slot) -> Vec<Slot> {
        use Operation::*;
        let one = self.number(1);
        match self.operations[slot] {
            Negate(_) => vec![self.number(-1)],
            Add(..) => vec![one, one],
            Multiply(a, b) => vec![b, a],
            Divide(_, b) => {
                let negated = self.negated(slot);
                vec![self.power(b, -1), self.quotient(negated, b)]
            }
            Power(a, exponent) => {
                let (factor, lower) = (self.number(exponent), self.power(a, exponent - 1));
                vec![self.product(factor, lower)]
            }
            Root(_, index) => {
                let (share, lower) = (self.number((1, index)), self.power(slot, 1 - index as i32));
                vec![self.product(share, lower)]
            }
            Raise(a, b) => {
                let factors = [self.quotient(b, a), self.apply(Elementary::Ln, a)];
                factors.map(|factor| self.product(factor, slot)).into()
            }
            Abs(a) => vec![self.add(Sign(a))],
            Apply(function, a) => vec![self.slope(function, a, slot)],
            Angle(y, x) => {
                let (squares, back) = ([x, y].map(|side| self.power(side, 2)), self.negated(y));
                let norm = self.sum(squares[0], squares[1]);
                vec![self.quotient(x, norm), self.quotient(back, norm)]
            }
            Sinc(a) => vec![self.add(SincSlope(a))],
            ReciprocalGamma(a) => vec![self.add(ReciprocalGammaSlope(a))],
            Floor(_) | Sign(_) | Test(..) => Vec::new(),
            _ => vec![self.add(Undefined); 2],
        }
    }

    /// In one input. It is undefined for the few operations whose own derivative is never needed.
    pub fn derivative(&mut self, result: Slot, input: usize) -> Slot {
        let (zero, mut slopes) = (self.number(0), HashMap::<Slot, Slot>::new());
        for slot in self.needed(&[result]) {
            let inner: Vec<Slot> = self.operations[slot].arguments().map(|argument| slopes[&argument]).collect();
            let slope = match self.operations[slot] {
                Operation::Input(own) => self.number(u8::from(own == input)),
                _ if inner.iter().all(|&slope| slope == zero) => zero,
                Operation::If(condition, ..) => self.add(Operation::If(condition, inner[1], inner[2])),
                Operation::Minimum(a, b) => {
                    let difference = self.difference(a, b);
                    let is_first = self.add(Operation::Test(difference, Signs::NEGATIVE));
                    self.add(Operation::If(is_first, inner[0], inner[1]))
                }
                _ => self.partials(slot).into_iter().zip(inner).filter(|(_, slope)| *slope != zero).fold(
                    zero,
                    |sum, (partial, slope)| {
                        let term = self.product(partial, slope);
                        self.sum(sum, term)
                    },
                ),
            };
            slopes.insert(slot, slope);
        }
        slopes[&result]
    }
}
