//! The polynomials that the library takes and hands out.

use std::fmt::{self, Write};

use rayon::prelude::*;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Bivariate, Poly, resultant::resultant};
use crate::{Context, Error, Result};

/// A polynomial over the rationals. It remembers the factors in which it was written, since they save work.
///
/// It prints expanded, with `*` and `^`. The alternate form `{:#}` keeps the factors.
#[derive(Clone, Debug)]
pub struct Polynomial {
    /// The names of x and y. A polynomial in one variable has it in the place of y.
    names: [String; 2],
    scale: Rational,
    /// Primitive, not constant, and with positive powers. The zero polynomial has none.
    factors: Vec<(Bivariate, usize)>,
}

impl Polynomial {
    pub(crate) fn new(
        names: [String; 2],
        mut scale: Rational,
        factors: impl IntoIterator<Item = (Bivariate, usize)>,
    ) -> Self {
        let mut kept = Vec::new();
        for (factor, power) in factors.into_iter().filter(|factor| factor.1 > 0) {
            let (content, factor) = factor.primitive();
            scale *= content.pow(power as u32);
            kept.extend((factor.degree() > 0).then_some((factor, power)));
        }
        kept.retain(|_| scale != 0);
        Self { names, scale, factors: kept }
    }

    /// The polynomial with the same variables that is the product of `factors`.
    pub(crate) fn with_factors(&self, factors: impl IntoIterator<Item = Bivariate>) -> Self {
        Self::new(self.names.clone(), 1.into(), factors.into_iter().map(|factor| (factor, 1)))
    }

    pub(crate) fn names(&self) -> &[String; 2] {
        &self.names
    }

    pub(crate) fn scale(&self) -> &Rational {
        &self.scale
    }

    pub(crate) fn factors(&self) -> &[(Bivariate, usize)] {
        &self.factors
    }

    /// The names of the variables. For a curve they are the horizontal and the vertical axis.
    pub fn variables(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.scale == 0
    }

    /// The total degree, and 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.factors.iter().map(|(factor, power)| factor.degree() * power).sum()
    }

    /// The polynomial over its scale.
    pub(crate) fn expanded(&self) -> Bivariate {
        self.factors.iter().map(|(factor, power)| factor.power(*power)).collect::<Vec<_>>().iter().product()
    }

    /// The factors with their powers, if only one variable occurs.
    pub(crate) fn univariate_factors(&self) -> Option<Vec<(Poly, usize)>> {
        let in_y = self.factors.iter().all(|(factor, _)| factor.x_degree() == 0);
        let flatten = |(factor, power): &(Bivariate, usize)| match in_y {
            true => Some((factor[0].clone(), *power)),
            false => (factor.y_degree() == 0).then(|| (factor.transposed()[0].clone(), *power)),
        };
        self.factors.iter().map(flatten).collect()
    }

    /// The Sylvester determinant of the two as polynomials in `variable`. Both must have the same variables.
    pub fn resultant(&self, other: &Self, variable: &str, context: &Context) -> Result<Self> {
        if self.names != other.names {
            return Err(Error::Invalid("the two polynomials have different variables".into()));
        }
        let place = self.names.iter().position(|name| name == variable && !name.is_empty());
        let place = place.ok_or_else(|| Error::Invalid(format!("{variable} is not a variable of the polynomials")))?;
        let names = [String::new(), self.names[1 - place].clone()];
        if self.is_zero() || other.is_zero() {
            return Ok(Self::new(names, Rational::new(), []));
        }
        let [a, b] = [self, other].map(|poly| if place == 0 { poly.expanded() } else { poly.expanded().transposed() });
        let scale = self.scale.clone().pow(b.x_degree() as u32) * other.scale.clone().pow(a.x_degree() as u32);
        let result = resultant(&a, &b, context)?;
        // Its content is of no use to anyone, and would cost many long divisions.
        Ok(match result.degree() {
            0 => Self::new(names, scale * result.leading(), []),
            _ => Self { names, scale, factors: vec![(result.into(), 1)] },
        })
    }

    /// `scale` times `poly`, by falling degree and then by falling power of x.
    fn write_sum(&self, out: &mut impl Write, poly: &Bivariate, scale: &Rational) -> fmt::Result {
        let mut terms: Vec<_> = poly.terms().collect();
        terms.sort_by_key(|&(i, j, _)| std::cmp::Reverse((i + j, i)));
        let term = |(place, &(i, j, c)): (usize, &(usize, usize, &Integer))| {
            super::multivariate::term(place == 0, (c * scale).into(), self.names.iter().zip([i, j]))
        };
        let texts: Vec<String> = match terms.len() {
            0..100 => terms.iter().enumerate().map(term).collect(),
            _ => terms.par_iter().enumerate().map(term).collect(),
        };
        texts.iter().try_for_each(|text| out.write_str(text))
    }
}

impl PartialEq for Polynomial {
    /// Whether the two are the same polynomial in the same variables, however they were written.
    fn eq(&self, other: &Self) -> bool {
        let normal = |poly: &Self| {
            let (content, primitive) = poly.expanded().primitive();
            (poly.scale.clone() * content, primitive)
        };
        self.names == other.names
            && self.degree() == other.degree()
            && (self.scale == other.scale && self.factors == other.factors || normal(self) == normal(other))
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.factors[..] {
            [] => write!(f, "{}", self.scale),
            [(factor, 1)] => self.write_sum(f, factor, &self.scale),
            _ if !f.alternate() => self.write_sum(f, &self.expanded(), &self.scale),
            factors => {
                if *self.scale.as_abs() != 1 {
                    write!(f, "{}*", self.scale)?;
                } else if self.scale < 0 {
                    f.write_char('-')?;
                }
                for (place, (factor, power)) in factors.iter().enumerate() {
                    let bare = factor.degree() == 1 && factor.terms().count() == 1;
                    write!(f, "{}{}", if place > 0 { "*" } else { "" }, if bare { "" } else { "(" })?;
                    self.write_sum(f, factor, Rational::ONE)?;
                    f.write_str(if bare { "" } else { ")" })?;
                    if *power > 1 {
                        write!(f, "^{power}")?;
                    }
                }
                Ok(())
            }
        }
    }
}
