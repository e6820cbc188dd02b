//! Irreducible factors over the rationals, by Zassenhaus's method.

mod bivariate;
mod hensel;
mod small;

use rug::Integer;
use rug::ops::Pow;

use self::small::Field;
use super::Poly;
use crate::arith::Prime;
use crate::{Context, Error, Result, limits};

/// The subsets of pieces that may be tried: some seconds' worth.
const MOST_SUBSETS: u64 = 1 << 28;

/// Gathers pieces into groups, trying the smallest subsets first. `accept` removes a subset's factor from what is left,
/// if it is one. The last group is never offered, since it is all that is left.
fn recombine(pieces: usize, context: &Context, mut accept: impl FnMut(&[usize]) -> Result<bool>) -> Result<()> {
    let (mut left, mut size, mut tried): (Vec<usize>, _, u64) = ((0..pieces).collect(), 1, 0);
    'sizes: while 2 * size <= left.len() {
        let (mut places, mut subset): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
        loop {
            context.check()?;
            subset.clear();
            subset.extend(places.iter().map(|&place| left[place]));
            if accept(&subset)? {
                left.retain(|piece| !subset.contains(piece));
                continue 'sizes;
            }
            tried += 1;
            if tried > MOST_SUBSETS {
                return Err(Error::Limit(format!(
                    "the polynomial falls into {pieces} pieces modulo small primes, and joining them would pass the limit on work"
                )));
            }
            let Some(moved) = (0..size).rfind(|&k| places[k] + size - k < left.len()) else { break };
            let first = places[moved] + 1;
            places[moved..].iter_mut().zip(first..).for_each(|(place, next)| *place = next);
        }
        size += 1;
    }
    Ok(())
}

impl Poly {
    /// The irreducible factors of a primitive square-free polynomial that is not constant.
    pub fn irreducible_factors(&self, context: &Context) -> Result<Vec<Self>> {
        if self.degree() > limits::FACTOR_DEGREE {
            return Err(Error::Limit(format!(
                "a square-free factor has degree {}, and the limit for factoring is {}",
                self.degree(),
                limits::FACTOR_DEGREE
            )));
        }
        // A polynomial in x^k, such as x^400 - 1, falls into many pieces. Factoring it in x^k first keeps them few.
        let stride = (2..self.degree()).find(|&k| self.iter().enumerate().all(|(i, c)| i % k == 0 || *c == 0));
        let Some(stride) = stride else { return self.zassenhaus(context) };
        let inflated = |factor: Self| {
            Self::new(
                (0..=factor.degree() * stride)
                    .map(|i| if i % stride == 0 { factor[i / stride].clone() } else { Integer::new() })
                    .collect(),
            )
        };
        let coarse = Self::new(self.iter().step_by(stride).cloned().collect()).irreducible_factors(context)?;
        Ok(coarse.into_iter().map(|factor| inflated(factor).zassenhaus(context)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn zassenhaus(&self, context: &Context) -> Result<Vec<Self>> {
        let mut choices = Vec::new();
        for field in (3..1 << 20).filter(|&value| Prime::any(value).is_some()).map(Field) {
            context.check()?;
            let [image, slope] = [self, &self.derivative()]
                .map(|poly| field.trimmed(poly.iter().map(|c| c.mod_u(field.0 as u32).into()).collect()));
            if image.len() == self.len() && field.gcd(image.clone(), slope).len() == 1 {
                let parts = field.by_degree(&image, context)?;
                choices.push((
                    parts.iter().map(|(degree, part)| (part.len() - 1) / degree).sum::<usize>(),
                    field,
                    parts,
                ));
                if choices.len() == 6 || choices[choices.len() - 1].0 <= 6 {
                    break;
                }
            }
        }
        let unlucky = || Error::Limit("no prime below the limit of 2^20 suits this polynomial".into());
        let (_, field, parts) = choices.into_iter().min_by_key(|choice| choice.0).ok_or_else(unlucky)?;
        let pieces = parts
            .into_iter()
            .map(|(degree, part)| field.split(part, degree, context))
            .collect::<Result<Vec<_>>>()?
            .concat();
        if pieces.len() == 1 {
            return Ok(vec![self.clone()]);
        }

        // By Mignotte's bound, a factor with the leading coefficient of the whole has at most 2^degree times its norm.
        // The test below needs the square of the norm to fit too.
        let bits = (self.norm().bits() as usize + self.degree()).max(2 * self.norm().bits() as usize + 16) + 64;
        let digits = std::iter::successors(Some(bits / field.0.ilog2() as usize + 1), |&digits| {
            (digits > 1).then_some(digits.div_ceil(2))
        });
        let mut moduli: Vec<Integer> = digits.map(|digits| Integer::from(field.0).pow(digits as u32)).collect();
        moduli.reverse();
        let modulus = &moduli[moduli.len() - 1];
        let monic = hensel::reduced(&self.scaled(&self.leading().clone().invert(modulus).unwrap_or_default()), modulus);
        let pieces = hensel::lift(&monic, &pieces, field, &moduli, context)?;

        // The sum of the roots of a true factor, and that of their squares, are tiny against the modulus once multiplied
        // by the leading coefficient or its square. As fractions of the modulus in one word, they reject subsets cheaply.
        let fraction = |value: Integer| ((value << 64u32) / modulus).to_u64_wrapping();
        let traces = |piece: &Poly| {
            let [first, second] = [1, 2]
                .map(|k| piece.degree().checked_sub(k).map_or(Integer::new(), |i| piece[i].clone() * self.leading()));
            [fraction(first.clone()), fraction(first.square() - second * self.leading() * 2)]
        };
        let traces: Vec<[u64; 2]> = pieces.iter().map(traces).collect();
        let (mut rest, mut factors) = (self.clone(), Vec::new());
        recombine(pieces.len(), context, |subset| {
            let is_small = |k: usize| {
                (subset.iter().fold(0u64, |sum, &piece| sum.wrapping_add(traces[piece][k])) as i64).unsigned_abs()
                    < 1 << 24
            };
            if !is_small(0) || !is_small(1) {
                return Ok(false);
            }
            let constant = subset.iter().fold(self.leading().clone(), |product, &piece| {
                (product * &pieces[piece][0]).div_rem_round(modulus.clone()).1
            });
            if !Integer::from(self.leading() * &self[0]).is_divisible(&constant) {
                return Ok(false);
            }
            let factor = subset
                .iter()
                .fold(Poly::constant(self.leading()), |product, &piece| {
                    hensel::reduced(&(&product * &pieces[piece]), modulus)
                })
                .primitive();
            let quotient = rest.quotient(&factor);
            let divides = &quotient * &factor == rest;
            if divides {
                rest = quotient;
                factors.push(factor);
            }
            Ok(divides)
        })?;
        factors.push(rest);
        Ok(factors)
    }

    /// The distinct irreducible factors, with their multiplicities.
    pub fn factors(self, context: &Context) -> Result<Vec<(Self, usize)>> {
        let of_part = |(part, times): (Self, usize)| {
            Ok(part.irreducible_factors(context)?.into_iter().map(|factor| (factor, times)).collect())
        };
        Ok(self.square_free_factors(context)?.into_iter().map(of_part).collect::<Result<Vec<Vec<_>>>>()?.concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::resultant::resultant;
    use crate::poly::{Bivariate, Polynomial};
    use crate::random;

    #[test]
    fn planted_eisenstein_factors_come_back() {
        let (mut rng, context) = (fastrand::Rng::with_seed(50), Context::default());
        for case in 0..60 {
            // Odd at the top, even below, and with a constant term that 4 does not divide: irreducible.
            let mut plant = |place: usize| {
                let (degree, bits) = (rng.usize(1..6), rng.u32(2..40));
                let lower =
                    random::bivariate(&mut rng, degree - 1, 3 * (case % 2), bits).map(|row| row.scaled(&4.into()));
                let mut factor = Bivariate::from_terms([(degree, 0, (2 * place + 1).into()), (0, 0, 2.into())]);
                factor += &lower;
                (factor.primitive().1, 1 + place % 2)
            };
            let planted: Vec<_> = (0..3).map(&mut plant).collect();
            let product: Bivariate =
                planted.iter().map(|(factor, power)| factor.power(*power)).collect::<Vec<_>>().iter().product();
            let whole = Polynomial::new(["x".into(), "y".into()], (-2, 3).into(), [(product, 1)]);
            let found = whole.factored(&context).unwrap();
            assert!(
                found == whole && found.factors().iter().all(|factor| planted.iter().any(|other| other.0 == factor.0)),
                "case {case}"
            );
        }
    }

    #[test]
    fn polynomials_that_split_modulo_every_prime_stay_whole() {
        let (context, mut poly) = (Context::default(), Poly::constant(1).shifted_up(1));
        for prime in [2, 3, 5, 7, 11] {
            let shifted = Bivariate::from_terms([
                (2, 0, 1.into()),
                (1, 1, (-2).into()),
                (0, 2, 1.into()),
                (0, 0, (-prime).into()),
            ]);
            poly = resultant(&Bivariate::from(poly).transposed(), &shifted, &context).unwrap();
        }
        assert_eq!((poly.degree(), poly.irreducible_factors(&context).unwrap().len()), (32, 1));
        let text = |text: &str| format!("{:#}", text.parse::<Polynomial>().unwrap().factored(&context).unwrap());
        assert_eq!(text("x^4 - y^2 + 0x"), "(x^2 - y)*(x^2 + y)");
        let mut cyclic = Poly::constant(1).shifted_up(400);
        cyclic -= &Poly::constant(1);
        assert_eq!(cyclic.irreducible_factors(&context).unwrap().len(), 15);
        assert_eq!(text("x^8 - y"), "x^8 - y");
        assert_eq!(text("2x^6 - 2"), "2*(x - 1)*(x + 1)*(x^2 - x + 1)*(x^2 + x + 1)");
    }
}
