//! Irreducible factors in two variables, by reduction to one.

use rug::Integer;
use rug::ops::Pow;

use super::recombine;
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::{Context, Result};

impl Bivariate {
    /// For a primitive square-free polynomial without a factor in y alone. A value of y so large that the coefficients
    /// of every factor can be read off its digits leaves a polynomial in x, whose factors are pieces of the true ones.
    fn irreducible_factors(&self, context: &Context) -> Result<Vec<Self>> {
        let mut limbs = (2 * self.norm().bits() as usize + self.x_degree() + 2 * self.y_degree() + 2).div_ceil(64);
        // Ends: the image has a repeated factor only at a root of the discriminant, which is not zero.
        let (image, pieces) = loop {
            let image = Poly::new(self.iter().map(|row| row.packed(limbs)).collect());
            let pieces = image.clone().factors(context)?;
            if pieces.iter().all(|piece| piece.1 == 1) {
                break (image, pieces);
            }
            limbs += 1;
        };
        let (mut rest, mut factors) = (self.clone(), Vec::new());
        recombine(pieces.len(), context, |subset| {
            let product = subset.iter().fold(Poly::constant(1), |product, &piece| &product * &pieces[piece].0);
            let scale = Integer::from(image.leading() / product.leading());
            let factor = Self::new(product.iter().map(|c| Poly::unpacked(&(c * &scale).into(), limbs)).collect())
                .split_content(context)?
                .1;
            let Some([_, quotient, _]) = rest.gcd_in_x(&factor, context)?.filter(|[gcd, ..]| *gcd == factor) else {
                return Ok(false);
            };
            rest = quotient;
            factors.push(factor);
            Ok(true)
        })?;
        factors.push(rest);
        Ok(factors)
    }

    /// The distinct irreducible factors of a polynomial that is not zero, with their multiplicities.
    fn factors(&self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let (content, mut rest) = self.clone().split_content(context)?;
        let mut factors: Vec<(Self, usize)> =
            content.factors(context)?.into_iter().map(|(factor, times)| (factor.into(), times)).collect();
        while rest.x_degree() > 0 {
            let [repeated, distinct, _] =
                rest.gcd_in_x(&rest.x_derivative(), context)?.unwrap_or([Self::one(), rest.clone(), Self::one()]);
            factors.extend(distinct.irreducible_factors(context)?.into_iter().map(|factor| (factor, 1)));
            rest = repeated;
        }
        Ok(factors)
    }
}

impl Polynomial {
    /// The same polynomial, held as a constant times powers of its irreducible factors over the rationals. The
    /// alternate form `{:#}` prints it so, and [`parts`](Self::parts) lists them.
    pub fn factored(&self, context: &Context) -> Result<Self> {
        let (mut scale, mut found) = (self.scale().clone(), Vec::<(Bivariate, usize)>::new());
        for (known, power) in self.factors() {
            scale *= known.clone().primitive().0.pow(*power as u32);
            for (factor, times) in known.factors(context)? {
                match found.iter_mut().find(|other| other.0 == factor) {
                    Some(other) => other.1 += times * power,
                    None => found.push((factor, times * power)),
                }
            }
        }
        found.sort_by_cached_key(|(factor, _)| {
            (
                factor.degree(),
                factor.terms().rev().map(|(i, j, c)| (std::cmp::Reverse((i, j)), c.clone())).collect::<Vec<_>>(),
            )
        });
        Ok(Self::new(self.names().clone(), scale, found))
    }

    /// The constant, and the factors in which the polynomial is held, with their powers.
    pub fn parts(&self) -> (rug::Rational, Vec<(Self, usize)>) {
        (
            self.scale().clone(),
            self.factors().iter().map(|(factor, power)| (self.with_factors([factor.clone()]), *power)).collect(),
        )
    }
}
