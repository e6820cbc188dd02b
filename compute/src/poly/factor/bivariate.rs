//! Irreducible factors in two variables, by reduction to one.

use rug::Integer;
use rug::ops::Pow;

use super::series::Lifter;
use super::subsets::{Search, recombine};
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::{Context, Result};

/// The heights at which factors are sought. Most factors stay irreducible at most heights.
const HEIGHTS: [u64; 3] = [211, 40_009, 100_000_007];

impl Bivariate {
    /// The first height from `least` on at which the degree in x stays and no root is multiple, and the polynomial there.
    fn good_row(&self, least: u64, context: &Context) -> Result<(u64, Poly)> {
        // Ends: the other heights are roots of the leading coefficient or of the discriminant.
        for height in least.. {
            let row = self.row(&height.into()).primitive();
            if row.len() == self.len() && row.gcd(&row.derivative(), context)?[0].degree() == 0 {
                return Ok((height, row));
            }
        }
        unreachable!()
    }

    /// The factors that have these `images` at a height, as far as there are such, and last what is left.
    fn lifted_factors(&self, height: u64, images: &[Poly], context: &Context) -> Result<Vec<Self>> {
        let (mut lifter, mut rest, mut factors) = (Lifter::new(self, height), self.clone(), Vec::new());
        for image in images {
            if let Some(factor) = lifter.guess(image, context)?
                && let Some(quotient) = rest.divided(&factor)
            {
                rest = quotient;
                factors.push(factor);
            }
        }
        factors.push(rest);
        Ok(factors)
    }

    /// For a primitive square-free polynomial without a factor in one variable alone: irreducible factors of low degree, as
    /// many as can be had cheaply, and last what is left.
    pub fn split_off_small_factors(self, context: &Context) -> Result<Vec<Self>> {
        let most = self.bound_on_small_factors((self.x_degree() / 4).max(4).min(self.x_degree() / 2), context)?;
        if most == 0 {
            return Ok(vec![self]);
        }
        let (height, row) = self.good_row(HEIGHTS[0], context)?;
        let images = match row.zassenhaus(Search::Small(most), context) {
            Err(crate::Error::Limit(_)) => return Ok(vec![self]),
            images => images?,
        };
        self.lifted_factors(height, &images[..images.len() - 1], context)
    }

    /// For a primitive square-free polynomial without a factor in y alone.
    fn irreducible_factors(&self, context: &Context) -> Result<Vec<Self>> {
        let (vertical, turned) = self.transposed().split_content(context)?;
        let lines = vertical.factors(context)?.into_iter().map(|(factor, _)| Self::from(factor).transposed());
        // The variable of lower degree is kept, since factoring in it costs most.
        let rest = match turned.x_degree() {
            0 => Vec::new(),
            degree if degree < turned.y_degree() => {
                turned.factors_in_both(context)?.iter().map(|factor| factor.transposed().primitive().1).collect()
            }
            _ => turned.transposed().primitive().1.factors_in_both(context)?,
        };
        Ok(lines.chain(rest).collect())
    }

    /// The same without a factor in x alone either. A factor with an irreducible image is irreducible.
    fn factors_in_both(&self, context: &Context) -> Result<Vec<Self>> {
        if self.x_degree() == 1 || self.bound_on_small_factors(self.x_degree() / 2, context)? == 0 {
            return Ok(vec![self.clone()]);
        }
        let mut factors = self.clone().split_off_small_factors(context)?;
        for least in HEIGHTS {
            let rest = factors.pop().unwrap_or_default();
            let (height, row) = rest.good_row(least, context)?;
            let mut images: Vec<Poly> = row.factors(context)?.into_iter().map(|(factor, _)| factor).collect();
            images.sort_by_key(Poly::degree);
            let found = rest.lifted_factors(height, &images[..images.len() - 1], context)?;
            let is_complete = found.len() == images.len();
            factors.extend(found);
            if is_complete {
                return Ok(factors);
            }
        }
        let rest = factors.pop().unwrap_or_default();
        Ok([factors, rest.factors_by_packing(context)?].concat())
    }

    /// The plain way, which is slow but cannot fail. A value of y so large that the coefficients
    /// of every factor can be read off its digits leaves a polynomial in x, whose factors are pieces of the true ones.
    fn factors_by_packing(&self, context: &Context) -> Result<Vec<Self>> {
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
        recombine(pieces.len(), Search::All, context, |subset| {
            let product = subset.iter().fold(Poly::constant(1), |product, &piece| &product * &pieces[piece].0);
            let scale = Integer::from(image.leading() / product.leading());
            let factor = Self::new(product.iter().map(|c| Poly::unpacked(&(c * &scale).into(), limbs)).collect())
                .split_content(context)?
                .1;
            let Some(quotient) = rest.divided(&factor) else { return Ok(false) };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn lifted_factors_are_those_of_the_plain_way() {
        let (mut rng, context, mut split) = (fastrand::Rng::with_seed(51), Context::default(), 0);
        let awkward = [
            "x^12 - y^12",
            "x^2 - 211y",
            "(x^2 - 211 y)(x^2 - 40009y)(x y - 1)",
            "x^4 + 4y^4",
            "(x y^3 + 1)(x^3 y + x - 2)(x - 3)",
        ];
        let typed = awkward.map(|text| text.parse::<Polynomial>().unwrap().expanded());
        let drawn = (0..150).map(|case| {
            let mut factor = |_| {
                let degree = rng.usize(1..4);
                random::bivariate(&mut rng, degree, 3, [1, 3, 70][case % 3])
            };
            (0..1 + case % 4).map(&mut factor).collect::<Vec<_>>().iter().product::<Bivariate>()
        });
        for product in typed.into_iter().chain(drawn) {
            let (_, poly) = product.split_content(&context).unwrap();
            if poly.gcd_in_x(&poly.x_derivative(), &context).unwrap().is_none() {
                let (found, plain) =
                    (poly.irreducible_factors(&context).unwrap(), poly.factors_by_packing(&context).unwrap());
                assert!(found.len() == plain.len() && plain.iter().all(|factor| found.contains(factor)), "{poly:?}");
                split += usize::from(found.len() > 2);
            }
        }
        assert!(split > 30);
    }

    #[test]
    fn small_factors_come_off_an_expanded_product() {
        let circles: String =
            (0..12).map(|k| format!("((x - {k})^2 + (y + {})^2 - 2/5)({k}x + y + x y + 1)", k % 3)).collect();
        let product = format!("{circles}(x^19 + x y + y^3)").parse::<Polynomial>().unwrap().expanded();
        let parts = product.clone().split_off_small_factors(&Context::default()).unwrap();
        assert_eq!((parts.len(), parts.iter().product::<Bivariate>()), (25, product));
    }
}
