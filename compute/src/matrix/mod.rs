//! Matrices of rationals or of polynomials in x: the characteristic polynomial, and the Jordan and Smith forms.

mod charpoly;
mod jordan;
mod rank;
mod smith;
#[cfg(test)]
mod tests;

use rug::{Integer, Rational};

pub use self::jordan::Eigenvalues;
pub(crate) use self::jordan::jordan_blocks;
pub(crate) use self::rank::rank;
use crate::poly::{Poly, Polynomial};
use crate::syntax::{Body, Formula, Values, table};
use crate::{Context, Error, Result};

/// A matrix whose entries are polynomials in x over the rationals.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    /// The entries times `denominator`.
    pub(crate) rows: Vec<Vec<Poly>>,
    pub(crate) denominator: Integer,
}

fn entry(formula: &Formula, values: &Values, context: &Context) -> Result<(Poly, Rational)> {
    let polynomial = formula.polynomial(&["x"], values, context)?;
    Ok((polynomial.expanded().first().cloned().unwrap_or_default(), polynomial.scale().clone()))
}

/// `poly` times `scale`, in x.
fn in_x(poly: Poly, scale: Rational) -> Polynomial {
    Polynomial::new([String::new(), "x".into()], scale, [(poly.into(), 1)])
}

fn monic(poly: Poly) -> Polynomial {
    let scale = if poly.is_empty() { Rational::new() } else { (Integer::from(1), poly.leading()).into() };
    in_x(poly, scale)
}

impl Matrix {
    /// Reads rows of entries parted by commas, semicolons, tabs or spaces, or a matrix in the brackets of NumPy, MATLAB
    /// or Mathematica.
    pub fn parse(text: &str, values: &Values, context: &Context) -> Result<Self> {
        let read = |place: &std::ops::Range<usize>| match text[place.clone()].parse::<i64>() {
            Ok(whole) => Ok((Poly::constant(whole), Rational::from(1))),
            Err(_) => entry(&table::entry(text, place)?, values, context),
        };
        Self::of(table::layout(text)?.iter().map(|row| row.iter().map(read).collect()).collect::<Result<_>>()?)
    }

    /// The matrix of `eig [[...]]`, if the formula is that.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn of_formula(formula: &Formula, values: &Values, context: &Context) -> Result<Option<Self>> {
        let read = |rows: &Vec<Vec<Formula>>| {
            Self::of(
                rows.iter()
                    .map(|row| row.iter().map(|formula| entry(formula, values, context)).collect())
                    .collect::<Result<_>>()?,
            )
        };
        if let Body::Eigenvalues(rows) = &formula.body { read(rows).map(Some) } else { Ok(None) }
    }

    fn of(rows: Vec<Vec<(Poly, Rational)>>) -> Result<Self> {
        let mut denominator = Integer::from(1);
        for (_, scale) in rows.iter().flatten().filter(|entry| !entry.1.is_integer()) {
            denominator.lcm_mut(scale.denom());
            if denominator.significant_bits() as usize > crate::limits::COEFFICIENT_BITS {
                return Err(Error::Limit(format!(
                    "the common denominator is longer than the limit of {} bits",
                    crate::limits::COEFFICIENT_BITS
                )));
            }
        }
        let cleared = |(poly, scale): (Poly, Rational)| {
            if scale == 1 && denominator == 1 { poly } else { poly.scaled((scale * &denominator).numer()) }
        };
        Ok(Self {
            rows: rows.into_iter().map(|row| row.into_iter().map(cleared).collect()).collect(),
            denominator: denominator.clone(),
        })
    }

    /// The entries times the denominator, if the matrix is square and x does not occur.
    fn integers(&self) -> Result<Vec<Vec<Integer>>> {
        if self.rows.len() != self.rows[0].len() {
            return Err(Error::Invalid(format!(
                "the matrix must be square, and this is {} by {}",
                self.rows.len(),
                self.rows[0].len()
            )));
        }
        if self.rows.iter().flatten().any(|entry| entry.degree() > 0) {
            return Err(Error::Invalid(
                "the entries must be numbers here; the eigenvalues of a matrix in x are the curve `eig [[...]]`".into(),
            ));
        }
        Ok(self.rows.iter().map(|row| row.iter().map(|entry| entry.leading().clone()).collect()).collect())
    }

    /// From a polynomial in the eigenvalues of the cleared matrix to one in those of this matrix.
    fn unscaled(&self, poly: &Poly) -> Polynomial {
        use rug::ops::Pow;
        monic(poly.map(|i, c| self.denominator.clone().pow(i as u32) * c))
    }
}
