//! Expands a tree in any number of variables, multiplying out as it goes. Curves take `evaluate`, which keeps factors.

use rug::Rational;

use super::refusals::{not_a_polynomial, not_a_whole_exponent};
use super::tree::{Id, Node, Operand, Span, Tree, descend};
use crate::poly::Multi;
use crate::{Context, Error, Result, limits};

/// The products of two terms that one multiplication may take, and the words that all of them may write.
const MOST_PRODUCTS: usize = 2_000_000;
const MOST_WORK: usize = 200_000_000;

/// The numerator and the denominator.
pub type Fraction = [Multi; 2];

pub fn constant(variables: usize, value: &Rational) -> Fraction {
    [value.numer(), value.denom()].map(|part| Multi::constant(variables, part))
}

struct Run<'a> {
    tree: &'a Tree,
    /// What each name stands for.
    names: &'a [Fraction],
    variables: usize,
    at: Span,
    work: usize,
    divisors: Vec<Multi>,
    context: &'a Context,
}

pub struct Evaluated {
    /// In lowest terms.
    pub fraction: Fraction,
    /// What was divided by on the way, constants aside. The text is defined where none of these vanishes.
    pub divisors: Vec<Multi>,
}

/// The sum of the `terms`. `names` is what each name stands for.
pub fn evaluate(
    tree: &Tree,
    terms: &[Operand],
    names: &[Fraction],
    variables: usize,
    context: &Context,
) -> Result<Evaluated> {
    let mut run = Run { tree, names, variables, at: Span::default(), work: 0, divisors: Vec::new(), context };
    let fraction = run.sum(terms)?;
    let gcd = fraction[0].gcd(&fraction[1], context)?;
    Ok(Evaluated { fraction: fraction.map(|part| part.divided(&gcd).unwrap_or_default()), divisors: run.divisors })
}

impl Run<'_> {
    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.at.into(), message)
    }

    fn value(&mut self, id: Id) -> Result<Fraction> {
        let tree = self.tree;
        self.at = tree.span(id).into();
        descend(|| match tree.node(id) {
            Node::Small(value) => Ok(constant(self.variables, &value.into())),
            Node::Number(place) => {
                let number = &tree.tables.numbers[place as usize];
                self.spend(number.exponent.unsigned_abs() as usize)?;
                Ok(constant(self.variables, &number.value()))
            }
            Node::Name(place) => Ok(self.names[place as usize].clone()),
            Node::Negation(inner) => self.sum(&[Operand { id: inner, is_inverse: true, span: self.at }]),
            Node::Sum(terms) => self.sum(tree.operands(terms)),
            Node::Product(factors) => {
                let factors = tree.operands(factors);
                let mut product = self.value(factors[0].id)?;
                for factor in &factors[1..] {
                    let value = self.value(factor.id)?;
                    self.at = factor.span;
                    product = self.times(&product, &value, factor.is_inverse)?;
                }
                Ok(product)
            }
            Node::Power { base, exponent } => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?);
                self.at = tree.span(id).into();
                self.power(&base, &exponent)
            }
            _ => Err(not_a_polynomial(tree, id)),
        })
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work > MOST_WORK {
            Err(self.error("expanding this would pass the limit on work"))
        } else {
            self.context.check()
        }
    }

    fn multiply(&mut self, a: &Multi, b: &Multi) -> Result<Multi> {
        let bits = (a.height() + b.height()) as usize;
        if (a.degree() + b.degree()) as usize > limits::SYSTEM_DEGREE {
            return Err(self.error(format!("the degree would pass the limit of {}", limits::SYSTEM_DEGREE)));
        }
        if bits > limits::COEFFICIENT_BITS + 1 {
            return Err(self
                .error(format!("a coefficient would be longer than the limit of {} bits", limits::COEFFICIENT_BITS)));
        }
        self.spend(if a.len() * b.len() > MOST_PRODUCTS {
            MOST_WORK + 1
        } else {
            a.len() * b.len() * (16 + bits / 64)
        })?;
        Ok(a * b)
    }

    fn times(&mut self, [a, b]: &Fraction, [c, d]: &Fraction, divides: bool) -> Result<Fraction> {
        if !divides {
            return Ok([self.multiply(a, c)?, self.multiply(b, d)?]);
        }
        if c.is_empty() {
            return Err(self.error("division by zero"));
        }
        self.divisors.extend((c.degree() > 0).then(|| c.clone()));
        Ok([self.multiply(a, d)?, self.multiply(b, c)?])
    }

    fn power(&mut self, base: &Fraction, [c, d]: &Fraction) -> Result<Fraction> {
        let exponent = c.divided(d).filter(|exponent| exponent.degree() == 0);
        let exponent =
            exponent.ok_or_else(|| not_a_whole_exponent(self.at.into(), c.degree() + d.degree() == 0))?.content();
        let mut power = constant(self.variables, Rational::ONE);
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.times(&power, &power, false)?;
            if exponent.as_abs().get_bit(bit) {
                power = self.times(&power, base, exponent < 0)?;
            }
        }
        Ok(power)
    }

    fn sum(&mut self, terms: &[Operand]) -> Result<Fraction> {
        let [mut sum, mut denominator] = constant(self.variables, Rational::ZERO);
        for operand in terms {
            let [c, d] = self.value(operand.id)?;
            self.at = operand.span;
            // The sum so far is left alone whenever its denominator will do, which keeps a long sum linear.
            let factor = match denominator.divided(&d) {
                Some(factor) => factor,
                None => {
                    sum = self.multiply(&sum, &d)?;
                    let common = self.multiply(&denominator, &d)?;
                    std::mem::replace(&mut denominator, common)
                }
            };
            let term = self.multiply(&c, &factor)?;
            if operand.is_inverse {
                sum = sum - &term;
            } else {
                sum += &term;
            }
        }
        Ok([sum, denominator])
    }
}
