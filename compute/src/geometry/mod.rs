//! A curve as a whole, in the projective plane: its genus, what it does at infinity, and its ovals.

mod components;
mod genus;
mod infinity;
mod ovals;
mod projective;
mod sphere;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use self::infinity::{Asymptote, Infinity};
pub use self::ovals::{Oval, Ovals};
use crate::poly::{Bivariate, Polynomial};
use crate::{Context, Error, Result};

/// Of the projective closure of a square-free equation.
#[derive(Clone, Debug)]
pub struct Geometry {
    /// Of that equation.
    pub degree: usize,
    /// The geometric genus of each component over the complex numbers, ascending.
    pub genus: Vec<usize>,
    /// Its real points there, and its asymptotes.
    pub infinity: Infinity,
    /// `None` if a real point is singular.
    pub ovals: Option<Ovals>,
}

/// Those that are irreducible over the rationals, each once.
fn factors(polynomial: &Polynomial, context: &Context) -> Result<Vec<Bivariate>> {
    if polynomial.is_zero() {
        return Err(Error::Invalid("the equation holds at every point, so it describes no curve".into()));
    }
    Ok(polynomial.factored(context)?.factors().iter().map(|(factor, _)| factor.clone()).collect())
}

impl Infinity {
    /// The part of a [`Geometry`] that takes the least time.
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        Self::of(&factors(polynomial, context)?.iter().product(), &context.quiet())
    }
}

impl Geometry {
    /// Of the curve on which a polynomial vanishes.
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        let factors = factors(polynomial, context)?;
        let whole: Bivariate = factors.iter().product();
        let of_factors =
            || factors.par_iter().map(|factor| genus::of_components(factor, context)).collect::<Result<Vec<_>>>();
        let real_part = || {
            let infinity = Infinity::of(&whole, &context.quiet())?;
            let ovals = if infinity.is_singular {
                None
            } else {
                Ovals::new(&polynomial.with_factors(factors.clone()), context)?
            };
            Ok::<_, Error>((infinity, ovals))
        };
        let (genus, real_part) = rayon::join(of_factors, real_part);
        let (mut genus, (infinity, ovals)) = (genus?.concat(), real_part?);
        genus.sort_unstable();
        Ok(Self { degree: whole.degree(), genus, infinity, ovals })
    }
}
