//! Curves given as `x = p(t), y = q(t)` or by the eigenvalues of a matrix, and formulas in more than two variables.

use std::sync::Arc;

use super::formula::{Body, Formula, Values};
use super::fraction::{self, Evaluated, Fraction};
use super::refusals::not_a_polynomial;
use super::tree::Operand;
use crate::poly::{Bivariate, Multi, Multivariate};
use crate::{Context, Error, Result, limits};

impl Formula {
    fn fraction_of(
        &self,
        terms: &[Operand],
        variables: &[&str],
        values: &Values,
        context: &Context,
    ) -> Result<Evaluated> {
        if variables.len() > limits::VARIABLES {
            return Err(Error::Limit(format!(
                "there are {} variables, and the limit is {}",
                variables.len(),
                limits::VARIABLES
            )));
        }
        let (count, values) = (variables.len(), self.values_of_names(values));
        let mut names = vec![Fraction::default(); self.tree.tables.names.len()];
        for &place in &self.used {
            let name = self.tree.name(place);
            names[place as usize] = match (variables.iter().position(|variable| *variable == name), values.get(name)) {
                (Some(variable), _) => [Multi::variable(count, variable), Multi::constant(count, 1)],
                (None, Some(value)) => fraction::constant(count, value),
                (None, None) => return Err(self.unset(place)),
            };
        }
        fraction::evaluate(&self.tree, terms, &names, count, context)
    }

    /// The numerator of the curve's equation, where the first two of `variables` are its axes.
    pub(crate) fn implicit(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Multi> {
        if let Body::Through(points) = &self.body {
            if variables.len() > 2 {
                return Err(Error::Invalid("a curve through points is found anew for each value".into()));
            }
            let coordinate = |id| {
                let operand = Operand { id, is_inverse: false, span: self.tree.span(id).into() };
                let [above, below] = self.fraction_of(&[operand], &["", ""], values, context)?.fraction;
                let whole =
                    |part: Multi| part.to_bivariate([0, 1]).terms().map(|term| term.2.clone()).sum::<rug::Integer>();
                Ok(rug::Rational::from((whole(above), whole(below))))
            };
            let coordinates = points.iter().flat_map(|&point| self.tree.children(point)).map(coordinate);
            let curve = Bivariate::through(coordinates.collect::<Result<Vec<_>>>()?.as_chunks().0, context)?;
            return Ok(curve.terms().map(|(i, j, c)| (vec![i as u32, j as u32], c.clone())).collect());
        }
        if let Body::Eigenvalues(rows) = &self.body {
            let y = Multi::variable(variables.len(), 1);
            let row = |(i, row): (usize, &Vec<Self>)| {
                let entries = row.iter().map(|entry| entry.over_integer(variables, values, context));
                let entries: Vec<Fraction> = entries.collect::<Result<_>>()?;
                let scale = entries.iter().fold(rug::Integer::from(1), |lcm, entry| lcm.lcm(&entry[1].content()));
                let cleared = |(j, [p, q]): (usize, &Fraction)| {
                    y.scaled(&(scale.clone() * u8::from(i == j))) - &p.scaled(&(scale.clone() / q.content()))
                };
                Ok(entries.iter().enumerate().map(cleared).collect())
            };
            return Ok(Multi::determinant(
                rows.iter().enumerate().map(row).collect::<Result<_>>()?,
                variables.len(),
                context,
            )?
            .primitive());
        }
        let Some(curve) = self.parametric() else {
            let [numerator, denominator] =
                self.fraction_of(&self.sides()?.difference, variables, values, context)?.fraction;
            return Ok(if self.is_graph([variables[0], variables[1]]) {
                &denominator * &Multi::variable(variables.len(), 1) - &numerator
            } else {
                numerator
            });
        };
        if let Some(&condition) = curve.conditions.first() {
            return Err(not_a_polynomial(&self.tree, condition));
        }
        let running = self.tree.name(curve.running);
        let (all, count) = ([variables, &[running]].concat(), variables.len());
        let side = |axis: usize| {
            let id = curve.coordinates[axis];
            let term = Operand { id, is_inverse: false, span: self.tree.span(id).into() };
            let [p, q] = self.fraction_of(&[term], &all, values, context)?.fraction;
            Ok::<_, Error>(&q * &Multi::variable(count + 1, axis) - &p)
        };
        let (first, second) = (side(0)?, side(1)?);
        match first.degree_in(count).max(second.degree_in(count)) as usize {
            0 => {
                return Err(Error::Invalid(format!(
                    "neither x nor y changes with {running}, so this is a point and not a curve"
                )));
            }
            degree if degree > limits::CURVE_DEGREE / 2 => {
                return Err(Error::Limit(format!(
                    "the degree in {running} is {degree}, and the limit is {}",
                    limits::CURVE_DEGREE / 2
                )));
            }
            _ => {}
        }
        // With both fractions in lowest terms, the resultant is a power of the implicit equation.
        let [_, implicit] = first.resultant(&second, count, context)?.split_repeated(&[0, 1], context)?;
        Ok(implicit.renamed(|exponents| exponents[..count].to_vec()))
    }

    /// The left side less the right one, as a polynomial in any `variables`.
    pub fn multivariate(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Multivariate> {
        let [numerator, denominator] = self.over_integer(variables, values, context)?;
        let names: Arc<[String]> = variables.iter().map(|&name| name.into()).collect();
        Ok(Multivariate::new(&names, (1, denominator.content()).into(), numerator))
    }

    /// The fraction, whose denominator must be constant.
    fn over_integer(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Fraction> {
        let fraction = self.fraction(variables, values, context)?.fraction;
        if fraction[1].degree() > 0 {
            return Err(Error::Invalid("this is no polynomial: it has a variable in a denominator".into()));
        }
        Ok(fraction)
    }

    pub(super) fn fraction(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Evaluated> {
        self.fraction_of(&self.sides_of_equation()?.difference, variables, values, context)
    }
}
