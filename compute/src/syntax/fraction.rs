//! Runs a postfix program in any number of variables, expanding as it goes. Curves take `evaluate`, which keeps factors.

use rug::Rational;

use super::parser::{Instruction, Operation};
use super::token::Number;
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
    variables: usize,
    at: usize,
    work: usize,
    divisors: Vec<Multi>,
    context: &'a Context,
}

/// The value of a program.
pub struct Evaluated {
    /// In lowest terms.
    pub fraction: Fraction,
    /// What was divided by on the way, constants aside. The text is defined where none of these vanishes.
    pub divisors: Vec<Multi>,
}

/// `names` is what each name stands for.
pub fn evaluate(
    program: &[Instruction],
    numbers: &[Number],
    names: &[Fraction],
    variables: usize,
    context: &Context,
) -> Result<Evaluated> {
    let (mut run, mut stack) =
        (Run { variables, at: 0, work: 0, divisors: Vec::new(), context }, Vec::<Fraction>::new());
    for &(operation, at) in program {
        run.at = at as usize;
        let mut pop = || stack.pop().expect("the parser emits operands before their operation");
        let value = match operation {
            Operation::Small(value) => constant(variables, &value.into()),
            Operation::Number(place) => {
                let number = &numbers[place as usize];
                run.spend(number.exponent.unsigned_abs() as usize)?;
                constant(variables, &number.value())
            }
            Operation::Name(place) => names[place as usize].clone(),
            Operation::Negate => {
                let [numerator, denominator] = pop();
                run.spend(numerator.len())?;
                [Multi::default() - &numerator, denominator]
            }
            _ => {
                let (right, left) = (pop(), pop());
                run.combine(left, operation, right)?
            }
        };
        stack.push(value);
    }
    let fraction = stack.pop().unwrap_or_default();
    let gcd = fraction[0].gcd(&fraction[1], context)?;
    Ok(Evaluated { fraction: fraction.map(|part| part.divided(&gcd).unwrap_or_default()), divisors: run.divisors })
}

impl Run<'_> {
    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.at..self.at + 1, message)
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

    fn combine(&mut self, [a, b]: Fraction, operation: Operation, [c, d]: Fraction) -> Result<Fraction> {
        match operation {
            Operation::Multiply => Ok([self.multiply(&a, &c)?, self.multiply(&b, &d)?]),
            Operation::Divide if c.is_empty() => Err(self.error("division by zero")),
            Operation::Divide => {
                self.divisors.extend((c.degree() > 0).then(|| c.clone()));
                Ok([self.multiply(&a, &d)?, self.multiply(&b, &c)?])
            }
            Operation::Power => {
                let exponent = c.divided(&d).filter(|exponent| exponent.degree() == 0);
                let exponent = exponent
                    .ok_or_else(|| self.error("the exponent is not a whole number, so this is no polynomial"))?
                    .content();
                let mut power = constant(self.variables, Rational::ONE);
                for bit in (0..exponent.significant_bits()).rev() {
                    power = self.combine(power.clone(), Operation::Multiply, power)?;
                    if exponent.as_abs().get_bit(bit) {
                        power = self.combine(
                            power,
                            if exponent < 0 { Operation::Divide } else { Operation::Multiply },
                            [a.clone(), b.clone()],
                        )?;
                    }
                }
                Ok(power)
            }
            _ => {
                // The sum so far is left alone whenever its denominator will do, which keeps a long sum linear.
                let ([mut sum, denominator], factor) = match b.divided(&d) {
                    Some(factor) => ([a, b], factor),
                    None => ([self.multiply(&a, &d)?, self.multiply(&b, &d)?], b),
                };
                let term = self.multiply(&c, &factor)?;
                if operation == Operation::Add {
                    sum += &term;
                }
                Ok([if operation == Operation::Add { sum } else { sum - &term }, denominator])
            }
        }
    }
}
