//! The function whose zeros a relation compares with, as a program in floats for one view. It illustrates, and proves nothing.

use glam::DVec2;
use rug::Rational;

use super::View;
use super::frame::Frame;
use super::local::Local;
use crate::arith::power_of_two;
use crate::poly::Bivariate;
use crate::sets::{Condition, ConditionId, Set, Term, TermId, Terms};
use crate::syntax::descend;
use crate::{Context, Error, Result};

/// A longer program would be too slow for each pixel.
const MOST_STEPS: usize = 2048;

/// A sign and the binary logarithm of a size, in which no product overflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signed {
    /// -1, 0 or 1.
    pub sign: f64,
    /// It means nothing for zero.
    pub octaves: f64,
}

/// One step for a stack of numbers, which can be undefined.
#[derive(Clone, Debug)]
pub enum Step {
    /// Pushes its value.
    Polynomial {
        /// By the power of the second coordinate, and then by that of the first.
        coefficients: Vec<f32>,
        /// The degree in the first, plus one.
        width: usize,
    },
    /// Pushes it.
    Constant(Option<Signed>),
    /// Of the top two.
    Sum,
    /// Of the top two.
    Product,
    /// Of the top one.
    Power(i32),
    /// The real root of the top one.
    Root(u32),
    /// The top one chooses among the three below it: the lowest if it is negative, and the highest if it is positive.
    BySign,
    /// Replaces the top one by 1 if its sign is accepted, and else by 0. They are for negative, zero and positive.
    Compare([bool; 3]),
}

/// The left side less the right one, of the main comparison of a set.
#[derive(Clone, Debug)]
pub struct Field {
    /// They leave one number.
    pub steps: Vec<Step>,
    /// The most numbers that the stack holds.
    pub depth: usize,
    /// The program's coordinates times this, plus the offset, are pixels of the view.
    pub scale: DVec2,
    /// In pixels.
    pub offset: DVec2,
}

impl Signed {
    fn new(value: f64, octaves: f64) -> Self {
        Self {
            sign: if value == 0.0 { 0.0 } else { value.signum() },
            octaves: value.abs().max(1e-300).log2() + octaves,
        }
    }

    fn of(value: &Rational) -> Self {
        let [(above, up), (below, down)] = [value.numer(), value.denom()].map(|part| part.to_f64_exp());
        Self::new(above / below, f64::from(up) - f64::from(down))
    }

    fn plus(self, other: Self) -> Self {
        let octaves = [self, other]
            .iter()
            .filter(|part| part.sign != 0.0)
            .map(|part| part.octaves)
            .reduce(f64::max)
            .unwrap_or(0.0);
        Self::new([self, other].iter().map(|part| part.sign * (part.octaves - octaves).min(0.0).exp2()).sum(), octaves)
    }
}

struct Compiler<'a> {
    terms: &'a Terms,
    frame: &'a Frame,
    steps: Vec<Step>,
    context: &'a Context,
}

impl Compiler<'_> {
    fn constant(&mut self, value: f64) {
        self.steps.push(Step::Constant(Some(Signed::new(value, 0.0))));
    }

    /// Gives the octaves by which the value that it pushes is too large.
    fn polynomial(&mut self, poly: &Bivariate) -> Result<f64> {
        let Local { coefficients, width, octaves } = Local::new(poly, self.frame, self.context)?;
        let row = |row: &Vec<f64>| {
            (0..width).map(|i| (row.get(i).unwrap_or(&0.0) * power_of_two(-790)) as f32).collect::<Vec<_>>()
        };
        self.steps.push(Step::Polynomial { coefficients: coefficients.iter().flat_map(row).collect(), width });
        Ok((octaves - 790) as f64)
    }

    fn joined<T: Copy>(
        &mut self,
        parts: &[T],
        join: Step,
        mut part: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        for (place, &id) in parts.iter().enumerate() {
            descend(|| part(self, id))?;
            self.steps.extend((place > 0).then(|| join.clone()));
        }
        Ok(())
    }

    /// Pushes a number that is positive where it holds, and zero elsewhere.
    fn condition(&mut self, id: ConditionId) -> Result<()> {
        match &self.terms.conditions[id.0] {
            Condition::Compare(term, comparison) => {
                self.term(*term)?;
                self.steps.push(Step::Compare([-1, 0, 1].map(|sign: i32| comparison.accepts(sign.cmp(&0)))));
            }
            Condition::All(parts) if parts.is_empty() => self.constant(1.0),
            Condition::Any(parts) if parts.is_empty() => self.constant(0.0),
            Condition::All(parts) => self.joined(parts, Step::Product, Self::condition)?,
            Condition::Any(parts) => self.joined(parts, Step::Sum, Self::condition)?,
            Condition::Not(inner) => {
                descend(|| self.condition(*inner))?;
                self.steps.push(Step::Compare([false, true, false]));
            }
        }
        Ok(())
    }

    fn term(&mut self, id: TermId) -> Result<()> {
        if self.steps.len() > MOST_STEPS {
            return Err(Error::Limit(format!("the field would take more steps than the limit of {MOST_STEPS}")));
        }
        let term = &self.terms.terms[id.0];
        let mut before = |parts: &[TermId]| parts.iter().try_for_each(|&part| descend(|| self.term(part)));
        match *term {
            Term::Rational { ref scale, ref factors } => {
                let mut constant = Signed::of(scale);
                for (place, (poly, power)) in factors.iter().enumerate() {
                    constant.octaves -= self.polynomial(poly)? * *power as f64;
                    self.steps.extend(
                        (*power != 1)
                            .then_some(Step::Power(*power as i32))
                            .into_iter()
                            .chain((place > 0).then_some(Step::Product)),
                    );
                }
                self.steps.extend(
                    [Step::Constant(Some(constant))].into_iter().chain((!factors.is_empty()).then_some(Step::Product)),
                );
            }
            Term::Parameter | Term::Undefined => self.steps.push(Step::Constant(None)),
            Term::Sum(ref parts) => self.joined(parts, Step::Sum, Self::term)?,
            Term::Product(ref parts) => self.joined(parts, Step::Product, Self::term)?,
            Term::Power { base, exponent } => {
                before(&[base]).map(|()| self.steps.push(Step::Power(exponent as i32)))?
            }
            Term::Root { radicand, index } => before(&[radicand]).map(|()| self.steps.push(Step::Root(index)))?,
            Term::BySign { test, cases: [negative, zero, positive] } => {
                before(&[negative, zero, positive, test]).map(|()| self.steps.push(Step::BySign))?
            }
            Term::If { condition, then, otherwise } => {
                self.steps.push(Step::Constant(None));
                [otherwise, then].into_iter().try_for_each(|part| descend(|| self.term(part)))?;
                self.condition(condition)?;
                self.steps.push(Step::BySign);
            }
        }
        Ok(())
    }
}

impl Set {
    /// Of a union, that of its first part. `None` for a parametrised curve, or where it would be too long.
    pub fn field(&self, view: &View, context: &Context) -> Result<Option<Field>> {
        let (description, frame) = (self.description(), Frame::new(view));
        let Some(term) = description.main_term() else { return Ok(None) };
        let mut compiler = Compiler { terms: &description.terms, frame: &frame, steps: Vec::new(), context };
        match compiler.term(term) {
            Err(Error::Limit(_)) => return Ok(None),
            result => result?,
        }
        let heights = compiler.steps.iter().scan(0, |height, step| {
            *height += match step {
                Step::Polynomial { .. } | Step::Constant(_) => 1,
                Step::Sum | Step::Product => -1,
                Step::BySign => -3,
                _ => 0,
            };
            Some(*height)
        });
        let (depth, offset) = (heights.max().unwrap_or(0) as usize, frame.pixel(0.0, 0.0));
        Ok(Some(Field { steps: compiler.steps, depth, scale: frame.pixel(1.0, 1.0) - offset, offset }))
    }
}

impl Field {
    /// At a pixel of the view. `stack` is only room to work in.
    pub fn value(&self, pixel: DVec2, stack: &mut Vec<Option<Signed>>) -> Option<Signed> {
        let point = (pixel - self.offset) / self.scale;
        stack.clear();
        for step in &self.steps {
            let mut pop = || stack.pop().flatten();
            let value = match *step {
                Step::Polynomial { ref coefficients, width } => {
                    let row = |row: &[f32]| row.iter().rfold(0.0, |sum, &c| sum * point.x + f64::from(c));
                    Some(Signed::new(
                        coefficients.chunks(width).rfold(0.0, |sum, terms| sum * point.y + row(terms)),
                        0.0,
                    ))
                }
                Step::Constant(value) => value,
                Step::Sum => pop().zip(pop()).map(|(a, b)| a.plus(b)),
                Step::Product => {
                    pop().zip(pop()).map(|(a, b)| Signed { sign: a.sign * b.sign, octaves: a.octaves + b.octaves })
                }
                Step::Power(exponent) => pop()
                    .filter(|base| base.sign != 0.0 || exponent >= 0)
                    .map(|base| Signed { sign: base.sign.powi(exponent), octaves: base.octaves * f64::from(exponent) }),
                Step::Root(index) => pop()
                    .filter(|radicand| radicand.sign >= 0.0 || index % 2 == 1)
                    .map(|radicand| Signed { octaves: radicand.octaves / f64::from(index), ..radicand }),
                Step::BySign => {
                    let (test, cases) = (pop(), [pop(), pop(), pop()]);
                    test.and_then(|test| cases[(1.0 - test.sign) as usize])
                }
                Step::Compare(accepted) => {
                    Some(Signed::new(f64::from(pop().is_some_and(|value| accepted[(value.sign + 1.0) as usize])), 0.0))
                }
            };
            stack.push(value);
        }
        stack.pop().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_has_the_value_of_its_relation() {
        // At (1/2, -3/2).
        let cases = [
            ("x^2 + 3y^2 = 1", Some(6.0)),
            ("-2x^3 (y - 1)^2 = 0", Some(-25.0 / 16.0)),
            ("y < 1/x", Some(-3.5)),
            ("|y| + sqrt(8x) = max(x, 4)", Some(-0.5)),
            ("y = {x > 1 or not y > 0: 2, 5}", Some(-3.5)),
            ("x = sqrt(y)", None),
            ("r = 1", Some(2.5f64.sqrt() - 1.0)),
        ];
        let (context, view) =
            (Context::default(), View::new([0, 4].map(Rational::from), [-3, 1].map(Rational::from), [400; 2]).unwrap());
        for (text, expected) in cases {
            let set = Set::after(None, &text.parse().unwrap(), &Default::default(), &context).unwrap();
            let found = set.field(&view, &context).unwrap().unwrap().value(DVec2::new(50.0, 250.0), &mut Vec::new());
            let rounded = |value: f64| (value * 1e4).round();
            assert_eq!(found.map(|value| rounded(value.sign * value.octaves.exp2())), expected.map(rounded), "{text}");
        }
    }
}
