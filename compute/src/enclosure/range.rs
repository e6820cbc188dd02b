//! The range of the t of a parametrised curve, or of the θ of a polar one.

use rug::Rational;

use super::interval::Signs;
use super::machine::Machine;
use super::number::Elementary;
use super::tape::{Operation, Slot, Tape};

/// How a slot depends on an input.
#[derive(Clone, PartialEq)]
enum Dependence {
    /// A fraction times a power of π.
    Known(Rational, i32),
    Constant,
    /// Such a number times the input, plus a constant.
    Linear(Rational, i32),
    Periodic,
    Other,
}

pub struct Range {
    /// It holds the range.
    pub ends: [f64; 2],
    /// Whether the curve goes on beyond one of them.
    pub is_default: bool,
}

impl Tape {
    /// At least a period that all the `results` have in one input, if they have one.
    fn period(&self, results: &[Slot], input: Slot) -> Option<f64> {
        use Dependence::*;
        let (mut all, mut base) = (vec![Constant; self.operations.len()], None::<(Rational, i32)>);
        for slot in self.needed(results) {
            let parts: Vec<&Dependence> = self.operations[slot].arguments().map(|argument| &all[argument]).collect();
            all[slot] = match (&self.operations[slot], &parts[..]) {
                _ if slot == input => Linear(1.into(), 0),
                (Operation::Fraction(value), _) => Known(value.clone(), 0),
                (Operation::Pi, _) => Known(1.into(), 1),
                (Operation::Negate(_), [Known(value, pi)]) => Known(-value.clone(), *pi),
                (Operation::Negate(_), [Linear(rate, pi)]) => Linear(-rate.clone(), *pi),
                (Operation::Multiply(..), [Known(a, i), Known(b, j)]) => Known(a.clone() * b, i + j),
                (Operation::Multiply(..), [Known(a, i), Linear(b, j)] | [Linear(b, j), Known(a, i)]) => {
                    Linear(a.clone() * b, i + j)
                }
                (Operation::Divide(..), [Known(a, i), Known(b, j)]) if *b != 0 => Known(a.clone() / b, i - j),
                (Operation::Divide(..), [Linear(a, i), Known(b, j)]) if *b != 0 => Linear(a.clone() / b, i - j),
                (Operation::Add(..), [Linear(a, i), Linear(b, j)]) if i == j => Linear(a.clone() + b, *i),
                (
                    Operation::Add(..),
                    [linear @ Linear(..), Known(..) | Constant] | [Known(..) | Constant, linear @ Linear(..)],
                ) => (*linear).clone(),
                (Operation::Apply(Elementary::Sin | Elementary::Cos, _), [Linear(rate, pi)])
                    if base.as_ref().is_none_or(|base| base.1 == *pi) =>
                {
                    let (numerator, denominator) = base.map_or_else(Rational::new, |base| base.0).into_numer_denom();
                    base = Some(((numerator.gcd(rate.numer()), denominator.lcm(rate.denom())).into(), *pi));
                    Periodic
                }
                _ if parts.iter().any(|part| matches!(part, Linear(..) | Other)) => Other,
                _ if parts.contains(&&Periodic) => Periodic,
                _ => Constant,
            };
        }
        let (rate, pi) = base.unwrap_or((1.into(), 0));
        let is_periodic = rate != 0 && !results.iter().any(|&slot| matches!(all[slot], Linear(..) | Other));
        is_periodic.then(|| 2.0 * std::f64::consts::PI.powi(1 - pi) / rate.to_f64() * (1.0 + 1e-12))
    }

    /// Of an input, of which the `results` are functions. `bounds` are differences that must have some signs, and `usual`
    /// is the range of a curve that has neither bounds nor a period.
    pub fn range(&mut self, input: usize, results: &[Slot], bounds: &[(Slot, Signs)], usual: [f64; 2]) -> Range {
        let (running, mut ends, mut others) = (self.add(Operation::Input(input)), [None::<f64>; 2], results.to_vec());
        for &(difference, accepted) in bounds {
            let slope = self.derivative(difference, input);
            let (varies, is_stepped) = (self.depending_on(|_| true), |slot: &Slot| {
                matches!(self.operations[*slot], Operation::Floor(_) | Operation::Sign(_) | Operation::If(..))
            });
            let depends_on_others = self.depending_on(|other| other != input)[difference];
            let mut machine = Machine::<f64>::new(self, 53);
            machine.run(&self.program(&[difference]));
            let zero = machine.values[difference].negated().over(&machine.values[slope]);
            if varies[slope]
                || depends_on_others
                || self.needed(&[difference]).iter().any(is_stepped)
                || !(zero.low.is_finite() && zero.high.is_finite())
                || machine.values[slope].holds_zero()
            {
                others.push(difference);
                continue;
            }
            let [below, above] = if machine.values[slope].low > 0.0 {
                [Signs::NEGATIVE, Signs::POSITIVE]
            } else {
                [Signs::POSITIVE, Signs::NEGATIVE]
            };
            ends[0] = ends[0].into_iter().chain((!accepted.meets(below)).then_some(zero.low)).reduce(f64::max);
            ends[1] = ends[1].into_iter().chain((!accepted.meets(above)).then_some(zero.high)).reduce(f64::min);
        }
        let period = self.period(&others, running);
        let length = period.unwrap_or(usual[1] - usual[0]);
        let (ends, is_default) = match ends {
            // Two periods hold a whole one, whichever ends are open.
            [Some(from), Some(to)] => ([from, period.map_or(to, |period| to.min(from + 2.0 * period))], false),
            [Some(from), None] => ([from, from + length * if period.is_some() { 2.0 } else { 1.0 }], period.is_none()),
            [None, Some(to)] => ([to - length * if period.is_some() { 2.0 } else { 1.0 }, to], period.is_none()),
            [None, None] => (period.map_or(usual, |period| [0.0, period]), period.is_none()),
        };
        Range { ends, is_default }
    }
}
