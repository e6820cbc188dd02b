//! Runs a postfix program, and checks each limit before the work that would pass it.
//!
//! A first run replaces costly expansions by a sketch of the same size. So an equation whose last term passes a limit
//! is refused at once, however long its first terms would take. Most equations need no sketch, and no second run.

use rug::ops::NegAssign;
use rug::{Integer, Rational};

use super::parser::{Instruction, Operation};
use super::product::{Product, Size};
use super::sum::{Sum, TooLong};
use super::token::Number;
use crate::poly::Bivariate;
use crate::{Context, Error, Result, limits};

/// The work, in bits written, that the first run really does: a fraction of a second.
const QUICK_WORK: f64 = 2e8;
/// The work that any equation may take: about a minute.
const MOST_WORK: f64 = 3e10;
/// The coefficients of a dense polynomial.
const MOST_TERMS: f64 = 4e6;

pub struct Program<'a> {
    pub instructions: &'a [Instruction],
    pub numbers: &'a [Number],
    /// What each name stands for.
    pub names: &'a [Product],
    pub degree_limit: usize,
    pub context: &'a Context,
}

enum Value {
    Product(Product),
    Sum(Sum),
}

struct Run<'a> {
    program: &'a Program<'a>,
    at: usize,
    work: f64,
    may_sketch: bool,
    sketched: bool,
    passed_limit: bool,
}

impl Program<'_> {
    /// The value in lowest terms.
    pub fn run(&self) -> Result<Product> {
        let start =
            |may_sketch| Run { program: self, at: 0, work: 0.0, may_sketch, sketched: false, passed_limit: false };
        let mut first = start(true);
        let mut result = first.all();
        if first.sketched && !first.passed_limit {
            result = start(false).all();
        }
        let mut product = result?;
        product.reduce(self.context)?;
        Ok(product)
    }
}

impl Run<'_> {
    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.at..self.at + 1, message)
    }

    fn limit(&mut self, message: String) -> Error {
        self.passed_limit = true;
        self.error(message)
    }

    fn too_long(&mut self, _: TooLong) -> Error {
        self.limit(format!("a coefficient would be longer than the limit of {} bits", limits::COEFFICIENT_BITS))
    }

    fn spend(&mut self, work: f64) -> Result<()> {
        self.work += work;
        if self.work > MOST_WORK {
            return Err(self.limit("expanding the equation would pass the limit on work".into()));
        }
        self.program.context.check()
    }

    fn check_terms(&mut self, terms: f64) -> Result<()> {
        if terms > MOST_TERMS {
            Err(self.limit(format!("the polynomial would pass the limit of {MOST_TERMS} terms")))
        } else {
            Ok(())
        }
    }

    /// Checks the power `times` of a product, and counts the work of its scale.
    fn check(&mut self, product: &Product, times: f64) -> Result<()> {
        for side in [1, -1] {
            let size = product.size(side, times);
            let (degree, limit) = (size.degrees[2], self.program.degree_limit);
            if degree > limit as f64 {
                let degree = if degree < 1e15 { format!("{degree}") } else { "over 10^15".into() };
                return Err(self.limit(format!("the degree would be {degree}, and the limit is {limit}")));
            }
            if size.bits >= limits::COEFFICIENT_BITS as f64 {
                return Err(self.too_long(TooLong));
            }
            self.check_terms(if product.factors.is_empty() { 0.0 } else { size.dense_terms() })?;
            self.spend(size.bits + 64.0 * product.factors.len() as f64)?;
        }
        Ok(())
    }

    fn all(&mut self) -> Result<Product> {
        let mut stack: Vec<Value> = Vec::new();
        for &(operation, at) in self.program.instructions {
            self.at = at as usize;
            let mut pop = || stack.pop().expect("the parser emits operands before their operation");
            let value = match operation {
                Operation::Small(value) => Value::Product(Rational::from(value).into()),
                Operation::Number(place) => Value::Product(self.number(&self.program.numbers[place as usize])?),
                Operation::Name(place) => Value::Product(self.program.names[place as usize].clone()),
                Operation::Negate => Value::Product(self.negated(pop())?),
                Operation::Add | Operation::Subtract => {
                    let term = if operation == Operation::Add { self.product(pop())? } else { self.negated(pop())? };
                    self.add(pop(), term)?
                }
                Operation::Multiply | Operation::Divide | Operation::Power => {
                    let (right, left) = (self.product(pop())?, self.product(pop())?);
                    Value::Product(self.combine(left, operation, right)?)
                }
            };
            stack.push(value);
        }
        let product = stack.pop().map_or(Ok(Product::default()), |value| self.product(value))?;
        self.check(&product, 1.0)?;
        Ok(product)
    }

    fn number(&mut self, number: &Number) -> Result<Product> {
        self.spend(100.0 * f64::from(number.exponent).abs())?;
        let product = number.value().into();
        self.check(&product, 1.0)?;
        Ok(product)
    }

    fn negated(&mut self, value: Value) -> Result<Product> {
        let mut product = self.product(value)?;
        product.scale.neg_assign();
        Ok(product)
    }

    fn combine(&mut self, mut left: Product, operation: Operation, mut right: Product) -> Result<Product> {
        if operation == Operation::Power {
            let exponent = self.exponent(&right)?;
            if left.scale == 0 && *exponent < 0 {
                return Err(self.error("division by zero: this is a negative power of zero"));
            }
            self.check(&left, exponent.to_f64().abs().min(1e300))?;
            // Only 0, 1 and -1 pass the check with a long exponent.
            left.raise(
                exponent
                    .to_i32()
                    .filter(|small| small.unsigned_abs() < 1 << 30)
                    .unwrap_or(2 + i32::from(exponent.is_odd())),
            );
            return Ok(left);
        }
        if operation == Operation::Divide {
            if right.scale == 0 {
                return Err(self.error("division by zero"));
            }
            right.raise(-1);
        }
        left.multiply(right);
        self.check(&left, 1.0)?;
        Ok(left)
    }

    fn exponent<'p>(&self, product: &'p Product) -> Result<&'p Integer> {
        match product.constant() {
            Some(value) if value.is_integer() => Ok(value.numer()),
            Some(_) => Err(self
                .error("the exponent is not a whole number, so this is no polynomial")
                .hint("raise both sides to a power: y = x^(1/2) is the upper half of y^2 = x")),
            None => Err(self.error("the exponent holds a variable, so this is no polynomial")),
        }
    }

    fn product(&mut self, value: Value) -> Result<Product> {
        let mut sum = match value {
            Value::Product(product) => return Ok(product),
            Value::Sum(sum) => sum,
        };
        let mut product = self.numerator(&mut sum)?;
        product.multiply(Product { scale: 1.into(), monomial: [0, 0], factors: sum.reciprocal });
        self.check(&product, 1.0)?;
        Ok(product)
    }

    fn numerator(&mut self, sum: &mut Sum) -> Result<Product> {
        self.check_terms(sum.dense_terms())?;
        self.spend(64.0 * sum.dense_terms() + 1000.0 * sum.len() as f64)?;
        sum.take_numerator().map_err(|error| self.too_long(error))
    }

    fn add(&mut self, left: Value, right: Product) -> Result<Value> {
        let mut sum = match left {
            // Adding zero keeps the factors, as in `(x - y)(x + y) = 0`.
            _ if right.scale == 0 => return Ok(left),
            Value::Product(left) if left.scale == 0 => return Ok(Value::Product(right)),
            Value::Product(left) => {
                let mut sum = Sum::default();
                self.add_to(&mut sum, left)?;
                sum
            }
            Value::Sum(sum) => sum,
        };
        self.add_to(&mut sum, right)?;
        Ok(Value::Sum(sum))
    }

    fn add_to(&mut self, sum: &mut Sum, mut term: Product) -> Result<()> {
        let of = |factors| Product { scale: 1.into(), monomial: [0, 0], factors };
        if !sum.reciprocal.is_empty() {
            term.multiply(of(sum.reciprocal.iter().map(|(factor, power)| (factor.clone(), -power)).collect()));
        }
        let missing: Vec<_> = term.factors.extract_if(.., |factor| factor.1 < 0).collect();
        if !missing.is_empty() {
            let mut numerator = self.numerator(sum)?;
            numerator.multiply(of(missing.iter().map(|(factor, power)| (factor.clone(), -power)).collect()));
            self.expand_into(sum, numerator)?;
            let mut reciprocal = of(std::mem::take(&mut sum.reciprocal));
            reciprocal.multiply(of(missing));
            self.check(&reciprocal, 1.0)?;
            sum.reciprocal = reciprocal.factors;
        }
        self.expand_into(sum, term)
    }

    fn expand_into(&mut self, sum: &mut Sum, term: Product) -> Result<()> {
        if term.factors.is_empty() {
            return sum.add_term(term.monomial, term.scale).map_err(|error| self.too_long(error));
        }
        self.check(&term, 1.0)?;
        let size = Product { factors: term.factors.clone(), ..Product::default() }.size(1, 1.0);
        self.spend(size.dense_terms() * (term.size(1, 1.0).bits + 500.0))?;
        let poly = if self.may_sketch && self.work > QUICK_WORK {
            self.sketched = true;
            sketch(size)
        } else {
            term.expand_factors(self.program.context)?
        };
        for (i, j, c) in poly.terms() {
            let monomial = [term.monomial[0] + i as i64, term.monomial[1] + j as i64];
            sum.add_term(monomial, Rational::from(c * &term.scale)).map_err(|error| self.too_long(error))?;
        }
        Ok(())
    }
}

/// A polynomial of few terms that has this size.
fn sketch(Size { degrees, bits }: Size) -> Bivariate {
    let [x, y, total] = degrees.map(|degree| degree as usize);
    Bivariate::from_terms([
        (x, total - x, Integer::from(1) << bits as usize),
        (total - y, y, 1.into()),
        (0, 0, 1.into()),
    ])
}
