//! Contents and gcds of polynomials in two variables.

use rug::Integer;

use super::{Bivariate, Poly, modular};
use crate::arith::{Prime, PrimeSize};
use crate::{Context, Result};

impl Bivariate {
    /// The greatest factor in y alone and the quotient by it, both primitive. The polynomial must not be zero.
    pub fn split_content(self, context: &Context) -> Result<(Poly, Self)> {
        let mut rows: Vec<&Poly> = self.iter().filter(|row| !row.is_empty()).collect();
        rows.sort_by_key(|row| row.len());
        let mut content = Poly::default();
        for row in rows {
            if content.len() != 1 {
                [content, ..] = content.gcd(row, context)?;
            }
        }
        let rest = if content.degree() == 0 { self } else { self.map(|row| row.quotient(&content)) };
        Ok((content, rest.primitive().1))
    }

    /// The quotient, if there is no remainder.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, mut quotient) = (self.to_vec(), Vec::new());
        for shift in (0..=self.len().checked_sub(divisor.len())?).rev() {
            let term = rest[shift + divisor.x_degree()].quotient(divisor.leading());
            let rows =
                rest[shift..].iter_mut().zip(divisor.iter()).filter(|(_, row)| !row.is_empty() && !term.is_empty());
            rows.for_each(|(rest, row)| *rest -= &(&term * row));
            if !rest[shift + divisor.x_degree()].is_empty() {
                return None;
            }
            quotient.push(term);
        }
        quotient.reverse();
        rest.iter().all(|row| row.is_empty()).then(|| Self::new(quotient))
    }

    /// Coprime square-free factors with their multiplicities, each primitive. Each is in one variable, or has no factor in one
    /// variable alone. The polynomial must not be zero.
    pub fn square_free_factors(self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let (horizontal, rest) = self.split_content(context)?;
        let (vertical, rest) = rest.transposed().split_content(context)?;
        let in_y = horizontal.square_free_factors(context)?.into_iter().map(|(part, times)| (Self::from(part), times));
        let in_x = vertical
            .square_free_factors(context)?
            .into_iter()
            .map(|(part, times)| (Self::from(part).transposed(), times));
        let (mut parts, rest): (Vec<_>, _) = (in_y.chain(in_x).collect(), rest.transposed().primitive().1);
        let split = if rest.x_degree() > 1 { rest.gcd_in_x(&rest.x_derivative(), context)? } else { None };
        let [mut repeated, mut distinct, _] = split.unwrap_or([Self::one(), rest, Self::one()]);
        // In each round `distinct` has the factors that occur at least so many times.
        for times in 1.. {
            let split = if repeated.x_degree() > 0 { distinct.gcd_in_x(&repeated, context)? } else { None };
            let Some([more, exactly, rest]) = split else {
                parts.push((distinct, times));
                break;
            };
            parts.push((exactly, times));
            (distinct, repeated) = (more, rest);
        }
        parts.retain(|(part, _)| part.degree() > 0);
        Ok(parts)
    }

    /// The polynomial in x at an arbitrary height modulo a prime.
    fn sample(&self, prime: &Prime) -> Vec<u64> {
        const HEIGHT: u64 = 314_159_265_358_979;
        let value =
            |row: &Poly| prime.residues(row.iter()).iter().rfold(0, |sum, &c| prime.add(prime.mul(sum, HEIGHT), c));
        self.iter().map(value).collect()
    }

    /// The gcd and the two quotients by it, primitive and without their factors in y alone. `None` stands for a
    /// gcd in which x does not occur.
    pub fn gcd_in_x(&self, other: &Self, context: &Context) -> Result<Option<[Self; 3]>> {
        let prime = &PrimeSize::Wide.primes(0..1)[0];
        let sample = self.sample(prime);
        if sample.last() != Some(&0) && modular::gcd(prime, &sample, &other.sample(prime))[0].len() == 1 {
            return Ok(None);
        }
        let inputs = [self.clone().split_content(context)?.1, other.clone().split_content(context)?.1];
        // Take y so large that the coefficients can be read off the digits of the gcd in x. It is no smaller in
        // degree than the true gcd, so a common divisor found this way is the greatest.
        let mut limbs = (inputs[0].norm() + inputs[1].norm()).bits() as usize / 64 + 2;
        // Ends: only finitely many y give too large a gcd, and any other that is large enough gives the true one.
        loop {
            let [a, b] = inputs.each_ref().map(|input| Poly::new(input.iter().map(|row| row.packed(limbs)).collect()));
            let images = a.gcd(&b, context)?;
            if images[0].degree() == 0 {
                return Ok(None);
            }
            let unpack = |image: &Poly, leading: &Integer| {
                let scale = Integer::from(leading / image.leading());
                let rows = image.iter().map(|c| Poly::unpacked(&(c * &scale).into(), limbs));
                Self::new(rows.collect()).split_content(context).map(|parts| parts.1)
            };
            let gcd = unpack(&images[0], a.leading())?;
            let quotients = [unpack(&images[1], a.leading())?, unpack(&images[2], b.leading())?];
            if quotients.iter().zip(&inputs).all(|(quotient, input)| quotient * &gcd == *input) {
                let [first, second] = quotients;
                return Ok(Some([gcd, first, second]));
            }
            limbs += limbs / 2;
        }
    }

    /// The gcd and the two quotients by it, each primitive. Neither polynomial may be zero.
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<[Self; 3]> {
        let ((a_content, a), (b_content, b)) =
            (self.clone().split_content(context)?, other.clone().split_content(context)?);
        let mut parts = a.gcd_in_x(&b, context)?.unwrap_or([Self::one(), a, b]);
        for (part, content) in parts.iter_mut().zip(a_content.gcd(&b_content, context)?) {
            *part = &*part * &content.into();
        }
        Ok(parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn finds_a_planted_gcd() {
        let mut rng = fastrand::Rng::with_seed(9);
        for bits in [2, 10, 90].repeat(20) {
            let degree = rng.usize(..4);
            let [common, a, multiplier] = [degree, 3, 1].map(|degree| random::bivariate(&mut rng, degree, 3, bits));
            let mut b = &a * &multiplier;
            b += &Bivariate::one();
            let found = (&a * &common).gcd(&(&b * &common), &Context::default()).unwrap();
            assert_eq!(found, [common, a, b].map(|poly| poly.primitive().1));
        }
    }
}
