//! Curves given as `x = p(t), y = q(t)` or by the eigenvalues of a matrix, and formulas in more than two variables.

use std::sync::Arc;

use super::formula::{Formula, Values};
use super::fraction::{self, Evaluated, Fraction};
use super::parser::Instruction;
use super::token::{Kind, Relation, Tables, Token};
use crate::poly::{Multi, Multivariate};
use crate::{Context, Error, Result, limits};

/// The tokens of the right sides for x and for y, each with an end, if the text has that form.
pub fn right_sides(tokens: &[Token], tables: &Tables) -> Option<[Vec<Token>; 2]> {
    let axis = |token: &Token| {
        if let Kind::Name(place) = token.kind {
            ["x", "y"].iter().position(|name| *name == tables.names[place as usize].0)
        } else {
            None
        }
    };
    let places: Vec<usize> = (0..tokens.len()).filter(|&place| axis(&tokens[place]).is_some()).take(3).collect();
    let [0, second] = places[..] else { return None };
    let separated = matches!(tokens[second - 1].kind, Kind::Comma | Kind::Semicolon);
    let side = |tokens: &[Token], end: Token| match tokens.iter().take(5).map(|token| token.kind).collect::<Vec<_>>()[..]
    {
        [_, Kind::Relation(Relation::Equal), ..] => Some([&tokens[2..], &[end]].concat()),
        [_, Kind::Open(_), Kind::Name(_), Kind::Close(_), Kind::Relation(Relation::Equal)] => {
            Some([&tokens[5..], &[end]].concat())
        }
        _ => None,
    };
    let (cut, last) = (second - usize::from(separated), tokens.len() - 1);
    let mut sides =
        [side(&tokens[..cut], Token { kind: Kind::End, ..tokens[cut] })?, side(&tokens[second..last], tokens[last])?];
    sides.rotate_left(axis(&tokens[0])?);
    let has_parameter = sides.iter().flatten().any(|token| matches!(token.kind, Kind::Name(_)));
    (has_parameter && axis(&tokens[0]) != axis(&tokens[second]) && (separated || tokens[second].begins_line))
        .then_some(sides)
}

impl Formula {
    /// For `x = ..., y = ...`, the name that runs along the curve: t, or else the last in the alphabet.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn running_name(&self) -> Option<&str> {
        self.second.as_ref().and_then(|_| self.names().into_iter().max_by_key(|name| *name == "t"))
    }

    fn fraction_of(
        &self,
        program: &[Instruction],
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
        let mut names = vec![Fraction::default(); self.tables.names.len()];
        for &place in &self.used {
            let name = &self.tables.names[place].0;
            names[place] = match (variables.iter().position(|variable| variable == name), values.get(name)) {
                (Some(variable), _) => [Multi::variable(count, variable), Multi::constant(count, 1)],
                (None, Some(value)) => fraction::constant(count, value),
                (None, None) => return Err(self.unset(place)),
            };
        }
        fraction::evaluate(program, &self.tables.numbers, &names, count, context)
    }

    /// The numerator of the curve's equation, where the first two of `variables` are its axes.
    pub(crate) fn implicit(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Multi> {
        if let Some(rows) = &self.matrix {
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
        let Some((running, second)) = self.running_name().zip(self.second.as_ref()) else {
            let [numerator, denominator] = self.fraction_of(&self.program, variables, values, context)?.fraction;
            return Ok(if self.is_graph([variables[0], variables[1]]) {
                &denominator * &Multi::variable(variables.len(), 1) - &numerator
            } else {
                numerator
            });
        };
        let (all, count) = ([variables, &[running]].concat(), variables.len());
        let side = |axis: usize, program| {
            let [p, q] = self.fraction_of(program, &all, values, context)?.fraction;
            Ok::<_, Error>(&q * &Multi::variable(count + 1, axis) - &p)
        };
        let (first, second) = (side(0, &self.program)?, side(1, second)?);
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
        self.require_equation()?;
        self.fraction_of(&self.program, variables, values, context)
    }
}
