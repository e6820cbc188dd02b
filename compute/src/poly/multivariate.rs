//! The polynomials of systems, as the library hands them out.

use std::fmt;
use std::sync::Arc;

use rug::Rational;
use rug::ops::Pow;

use super::Multi;
use crate::{Context, Error, Result};

/// A polynomial over the rationals in any number of variables. It prints expanded, with `*` and `^`.
#[derive(Clone, Debug, PartialEq)]
pub struct Multivariate {
    pub(crate) names: Arc<[String]>,
    scale: Rational,
    pub(crate) poly: Multi,
}

/// Writes `coefficient` times the powers as a term of a sum.
pub(super) fn term<'a>(
    first: bool,
    coefficient: Rational,
    powers: impl Iterator<Item = (&'a String, usize)>,
) -> String {
    let sign = [[" + ", " - "], ["", "-"]][usize::from(first)][usize::from(coefficient < 0)];
    let mut parts: Vec<String> = powers
        .filter(|part| part.1 > 0)
        .map(|(name, power)| if power == 1 { name.clone() } else { format!("{name}^{power}") })
        .collect();
    if parts.is_empty() || *coefficient.as_abs() != 1 {
        parts.insert(0, coefficient.abs().to_string());
    }
    sign.to_owned() + &parts.join("*")
}

impl Multivariate {
    pub(crate) fn new(names: &Arc<[String]>, scale: Rational, poly: Multi) -> Self {
        Self { names: names.clone(), scale, poly }
    }

    /// The names of the variables, the greatest first.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// The Sylvester determinant of the two as polynomials in `variable`. Both must have the same variables.
    pub fn resultant(&self, other: &Self, variable: &str, context: &Context) -> Result<Self> {
        let place = self.names.iter().position(|name| name == variable).filter(|_| self.names == other.names);
        let place = place.ok_or_else(|| {
            Error::Invalid(format!("the polynomials need the same variables, and {variable} among them"))
        })?;
        let scale =
            self.scale.clone().pow(other.poly.degree_in(place)) * other.scale.clone().pow(self.poly.degree_in(place));
        Ok(Self::new(&self.names, scale, self.poly.resultant(&other.poly, place, context)?))
    }
}

impl fmt::Display for Multivariate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (place, (exponents, c)) in self.poly.iter().rev().enumerate() {
            f.write_str(&term(
                place == 0,
                (c * &self.scale).into(),
                self.names.iter().zip(exponents.iter().map(|&power| power as usize)),
            ))?;
        }
        f.write_str(if self.poly.is_empty() { "0" } else { "" })
    }
}
