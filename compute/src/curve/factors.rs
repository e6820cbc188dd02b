//! An equation in as many square-free, coprime factors as can be had cheaply.

use std::sync::OnceLock;

use crate::poly::{Bivariate, Poly, Polynomial};
use crate::{Context, Error, Result, Stage, limits};

/// A primitive polynomial with a positive leading coefficient, and its power in the equation.
#[derive(Clone, Debug)]
pub struct Factor<P> {
    pub poly: P,
    pub power: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Factors {
    /// The factors in y alone, which may repeat.
    pub horizontal: Vec<Factor<Poly>>,
    /// The others: square-free and coprime. Each is in x alone, or has no factor in x alone or y alone.
    pub curved: Vec<Factor<Bivariate>>,
    product: OnceLock<Bivariate>,
}

impl Factors {
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        if polynomial.is_zero() {
            return Err(Error::Invalid(
                "the equation reduces to 0 = 0, which every point of the whole plane satisfies".into(),
            ));
        }
        // An inequality's numerator and denominator are analysed together.
        if polynomial.degree() > 2 * limits::CURVE_DEGREE {
            return Err(Error::Limit(format!(
                "the degree is {}, and the limit is {}",
                polynomial.degree(),
                limits::CURVE_DEGREE
            )));
        }
        context.begin(Stage::Factors, 0);
        let mut factors = Self::default();
        for &(ref typed, power) in polynomial.factors() {
            for (part, times) in typed.clone().square_free_factors(context)? {
                if part.x_degree() > 0 {
                    factors.insert(part, times * power, context)?;
                } else {
                    factors.horizontal.push(Factor { poly: part[0].clone(), power: times * power });
                }
            }
        }
        Ok(factors)
    }

    /// Adds a square-free polynomial, and splits those with which it shares a factor.
    fn insert(&mut self, mut new: Bivariate, power: usize, context: &Context) -> Result<()> {
        // A line or conic that is irreducible shares a factor only with its equal.
        let is_simple = |poly: &Bivariate| poly.is_irreducible_line_or_conic();
        let new_is_simple = is_simple(&new);
        for place in 0..self.curved.len() {
            context.check()?;
            let old = &self.curved[place];
            let is_apart =
                new_is_simple && old.poly != new && (old.poly.degree() < new.degree() || is_simple(&old.poly));
            if new.x_degree() > 0
                && !is_apart
                && let Some([shared, new_rest, old_rest]) = new.gcd_in_x(&old.poly, context)?
            {
                let old_power = old.power;
                (self.curved[place], new) = (Factor { poly: shared, power: old_power + power }, new_rest);
                self.curved.extend((old_rest.x_degree() > 0).then_some(Factor { poly: old_rest, power: old_power }));
            }
        }
        self.curved.extend((new.x_degree() > 0).then_some(Factor { poly: new, power }));
        Ok(())
    }

    /// Replaces each curved factor by the coprime parts that `split` gives.
    pub fn refined(self, split: impl Fn(Bivariate) -> Result<Vec<Bivariate>>) -> Result<Self> {
        let mut curved = Vec::new();
        for Factor { poly, power } in self.curved {
            curved.extend(split(poly)?.into_iter().map(|poly| Factor { poly, power }));
        }
        Ok(Self { curved, ..self })
    }

    /// With one curved factor at most.
    #[cfg(test)]
    pub fn multiplied(self) -> Self {
        let whole = Factor { poly: self.product().clone(), power: 1 };
        Self { curved: (whole.poly.x_degree() > 0).then_some(whole).into_iter().collect(), ..self }
    }

    /// The product g of the curved factors.
    pub fn product(&self) -> &Bivariate {
        self.product.get_or_init(|| self.curved.iter().map(|factor| &factor.poly).product())
    }

    /// The square-free c.
    pub fn lines(&self, context: &Context) -> Result<Poly> {
        let all = self.horizontal.iter().fold(Poly::constant(1), |product, factor| &product * &factor.poly);
        Ok(all.square_free_factors(context)?.iter().fold(Poly::constant(1), |product, factor| &product * &factor.0))
    }

    /// The square-free c g.
    pub fn whole(&self, context: &Context) -> Result<Bivariate> {
        Ok(self.product() * &self.lines(context)?.into())
    }
}
