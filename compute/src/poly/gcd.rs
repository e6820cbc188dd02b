//! Gcds and square-free factors over the integers, lifted from modular images.
//!
//! No trial division is needed. The lifted factors multiply to the input modulo M, so once their leading
//! coefficients multiply to the input's and their norms to less than M / 2, they multiply to it over the integers.

use rayon::prelude::*;
use rug::Integer;
use rug::ops::Pow;

use super::{Poly, modular};
use crate::arith::{Prime, PrimeSize, Remainders};
use crate::{Context, Result, Stage};

/// A polynomial modulo a prime.
type Residues = Vec<u64>;

/// The factors of some polynomials modulo one prime, each up to a unit.
struct Image {
    prime: Prime,
    /// The degree of the gcd that was taken. An unlucky prime can only raise it.
    defect: usize,
    factors: Vec<Residues>,
}

impl Image {
    fn shape(&self) -> (usize, Vec<usize>) {
        (self.defect, self.factors.iter().map(Vec::len).collect())
    }
}

/// Polynomials to be split, each primitive and with a positive leading coefficient.
struct Splitting<'a> {
    inputs: &'a [&'a Poly],
    split: fn(&Prime, &[Residues]) -> (usize, Vec<Residues>),
    /// The power of a factor in an input, given their places.
    exponent: fn(usize, usize) -> u32,
}

impl Splitting<'_> {
    fn image(&self, prime: Prime) -> Option<Image> {
        let residues: Vec<_> = self.inputs.iter().map(|input| prime.residues(input.iter())).collect();
        let keeps_degrees = residues.iter().all(|residues| residues.last() != Some(&0));
        let (defect, factors) = keeps_degrees.then(|| (self.split)(&prime, &residues))?;
        Some(Image { prime, defect, factors })
    }

    /// The factors, or `None` if one prime proves that the gcd is 1.
    fn factors(&self, context: &Context) -> Result<Option<Vec<Poly>>> {
        let (mut images, mut used) = (Vec::new(), 0);
        let height = self.inputs.iter().map(|input| input.height() as usize).max().unwrap_or(0);
        let length: usize = self.inputs.iter().map(|input| input.len()).sum();
        // A task should take some ten microseconds at least.
        let chunk = 1 + 30_000 / (length * length + 2000);
        // Ends: finitely many primes are unlucky, and the others determine the factors once their product is large enough.
        loop {
            let count = if images.is_empty() { 1 } else { (height / 49 + 2).saturating_sub(used).max(1 + used / 4) };
            let image = |prime| context.check().map(|()| context.task(Stage::Factors, || self.image(prime)));
            let primes = PrimeSize::Wide.primes(used..used + count).into_par_iter().with_min_len(chunk);
            images.extend(primes.map(image).collect::<Result<Vec<_>>>()?.into_iter().flatten());
            used += count;
            let Some(best) = images.iter().map(Image::shape).min() else { continue };
            if best.0 == 0 {
                return Ok(None);
            }
            images.retain(|image| image.shape() == best);
            if images.len() * 50 > height + 2
                && let Some(factors) = self.lift(&images, context)
            {
                return Ok(Some(factors));
            }
        }
    }

    fn lift(&self, images: &[Image], context: &Context) -> Option<Vec<Poly>> {
        let remainders = Remainders::new(images.iter().map(|image| image.prime).collect());
        let lift_factor = |k: usize| {
            if images[0].factors[k].len() == 1 {
                return Poly::constant(1);
            }
            // The true leading coefficient divides that of every input which has this factor.
            let owners = self.inputs.iter().enumerate().filter(|&(i, _)| (self.exponent)(i, k) > 0);
            let leading = owners.fold(Integer::new(), |gcd, (_, input)| gcd.gcd(input.leading()));
            let unit = |Image { prime, factors, .. }: &Image| {
                prime.mul(prime.residues([&leading])[0], prime.invert(factors[k][factors[k].len() - 1]))
            };
            let units: Vec<_> = images.iter().map(unit).collect();
            let coefficient = |j: usize| {
                remainders
                    .lift(images.iter().zip(&units).map(|(image, &unit)| image.prime.mul(image.factors[k][j], unit)))
            };
            Poly::new((0..images[0].factors[k].len()).map(coefficient).collect()).primitive()
        };
        let places =
            (0..images[0].factors.len()).into_par_iter().with_min_len(if images.len() < 8 { usize::MAX } else { 1 });
        let factors: Vec<Poly> = places.map(|k| context.task(Stage::Remaindering, || lift_factor(k))).collect();
        let proved = self.inputs.iter().enumerate().all(|(i, input)| {
            let powers = factors.iter().enumerate().map(|(k, factor)| (factor, (self.exponent)(i, k)));
            let bits: f64 = powers.clone().map(|(factor, power)| factor.norm().log2() * f64::from(power)).sum();
            bits.max(input.height().into()) + 1.0 < f64::from(remainders.capacity())
                && powers.map(|(factor, power)| factor.leading().clone().pow(power)).product::<Integer>()
                    == *input.leading()
        });
        proved.then_some(factors)
    }
}

impl Poly {
    /// The gcd and the two quotients by it, each primitive. The gcd of a polynomial and zero is that polynomial.
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<[Self; 3]> {
        let (a, b, one) = (self.clone().primitive(), other.clone().primitive(), Self::constant(1));
        if a.is_empty() || b.is_empty() {
            return Ok(if a.is_empty() { [b, a, one] } else { [a, one, b] });
        }
        if a.degree() == 0 || b.degree() == 0 {
            return Ok([one, a, b]);
        }
        let splitting = Splitting {
            inputs: &[&a, &b],
            split: |prime, inputs| {
                let factors = modular::gcd(prime, &inputs[0], &inputs[1]);
                (factors[0].len() - 1, factors.into())
            },
            exponent: |input, factor| u32::from(factor == 0 || factor == input + 1),
        };
        let factors = splitting.factors(context)?;
        Ok(factors.and_then(|factors| factors.try_into().ok()).unwrap_or([one, a, b]))
    }

    /// Coprime square-free factors of positive degree, with their multiplicities. The variable stands alone.
    pub fn square_free_factors(self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let valuation = self.valuation();
        let rest = self.shifted_down(valuation).primitive();
        let splitting = Splitting {
            inputs: &[&rest],
            split: |prime, inputs| {
                let factors = modular::square_free_factors(prime, &inputs[0]);
                (factors.iter().enumerate().map(|(i, factor)| i * (factor.len() - 1)).sum(), factors)
            },
            exponent: |_, factor| factor as u32 + 1,
        };
        let factors = if rest.degree() > 1 { splitting.factors(context)? } else { None };
        let variable = (valuation > 0).then(|| (Self::constant(1).shifted_up(1), valuation));
        let numbered = factors.unwrap_or_else(|| vec![rest]).into_iter().zip(1..);
        Ok(numbered.filter(|(factor, _)| factor.degree() > 0).chain(variable).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    fn linear(root: impl Into<rug::Rational>) -> Poly {
        Poly::with_root(&root.into())
    }

    #[test]
    fn recovers_planted_multiplicities() {
        let mut rng = fastrand::Rng::with_seed(8);
        for bits in [30, 100, 700].repeat(10) {
            let [a, b] = [5, 9].map(|degree| {
                let mut poly = random::poly(&mut rng, degree, bits).scaled(&2.into());
                poly += &Poly::constant(1);
                poly.primitive()
            });
            let product = &(&(&b * &b) * &b) * &a.shifted_up(2);
            let factors = product.clone().square_free_factors(&Context::default()).unwrap();
            assert_eq!(factors, [(a.clone(), 1), (b.clone(), 3), (linear(0), 2)]);
            let [gcd, _, rest] = product.gcd(&(&a * &a), &Context::default()).unwrap();
            assert_eq!((gcd, rest), (a.clone(), a));
        }
    }

    #[test]
    fn survives_unlucky_primes() {
        let modulus: Integer = PrimeSize::Wide.primes(0..3).iter().map(|prime| Integer::from(prime.value)).product();
        let (a, b) = (&linear(1) * &linear(5), &linear(modulus.clone() + 1) * &linear(5));
        assert_eq!(a.gcd(&b, &Context::default()).unwrap()[0], linear(5));
        let vanishing_leader = linear((1, modulus));
        assert_eq!((&a * &vanishing_leader).gcd(&vanishing_leader, &Context::default()).unwrap()[0], vanishing_leader);
    }
}
