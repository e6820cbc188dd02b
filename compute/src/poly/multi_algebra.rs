//! Exact division, gcds and resultants in many variables, by reduction to integers and to two variables.

use rug::Integer;
use rug::ops::Pow;

use super::Bivariate;
use super::multi::{Exponents, Multi, divides, product, quotient};
use super::resultant::resultant;
use crate::{Context, Error, Result};

/// The most that packing many variables into one may produce: bits of an integer, and terms of a polynomial.
const PACKED_BITS: f64 = 2e8;
const PACKED_TERMS: usize = 4_000_000;

fn too_large() -> Error {
    Error::Limit(format!("the result would pass the limit of {PACKED_TERMS} terms"))
}

impl Multi {
    /// The quotient, if there is no remainder.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let ((top, leading), mut rest, mut result) = (divisor.last_key_value()?, self.clone(), Self::default());
        let degree = self.degree();
        while let Some((exponents, c)) = rest.last_key_value() {
            if !divides(top, exponents) || !c.is_divisible(leading) || exponents.iter().sum::<u32>() > degree {
                return None;
            }
            let (shift, factor) = (quotient(exponents, top), Integer::from(c / leading));
            divisor
                .iter()
                .for_each(|(exponents, d)| rest.add_term(product(exponents, &shift), -Integer::from(d * &factor)));
            result.add_term(shift, factor);
        }
        Some(result)
    }

    /// The gcd, with a positive leading coefficient, by the method of Char, Geddes and Gonnet: a variable is given a
    /// value above twice the height of one input, and the digits of the gcd there are read as its coefficients. If the
    /// primitive part of that divides both, it is their gcd.
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<Self> {
        let (Some((exponents, _)), false) = (self.first_key_value(), other.is_empty()) else {
            let either = if self.is_empty() { other } else { self };
            return Ok(either.scaled(&either.content().signum()));
        };
        let (variables, content) = (exponents.len(), self.content().gcd(&other.content()));
        let Some(variable) = self.main_variable().zip(other.main_variable()).map(|(a, b)| a.min(b)) else {
            return Ok(Self::constant(variables, content));
        };
        let inputs = [self, other].map(|input| input.clone().primitive());
        let mut bits = inputs[0].height().max(inputs[1].height()) + 4;
        // Ends: the bits grow, and the limit is checked in each round.
        loop {
            context.check()?;
            if f64::from(bits) * f64::from(self.degree_in(variable).max(other.degree_in(variable))) > PACKED_BITS {
                return Err(Error::Limit(
                    "finding a common factor in so many variables would pass the limit on work".into(),
                ));
            }
            // Not a power of two, which would share factors with too many values.
            let base = (Integer::from(1) << bits) + (2 * bits + 1);
            let [a, b] = inputs.each_ref().map(|input| {
                input.substituted(variable, &Self::constant(variables, &base), &Self::constant(variables, 1))
            });
            let mut candidate = Self::default();
            for (exponents, c) in a.gcd(&b, context)?.iter() {
                let (mut exponents, mut rest) = (exponents.clone(), c.clone());
                while rest != 0 {
                    let digit;
                    (rest, digit) = rest.div_rem_round(base.clone());
                    candidate.add_term(exponents.clone(), digit);
                    exponents[variable] += 1;
                }
            }
            let candidate = candidate.primitive();
            if inputs.iter().all(|input| input.divided(&candidate).is_some()) {
                return Ok(candidate.scaled(&content));
            }
            bits += bits / 2;
        }
    }

    /// The gcd with the derivatives in these variables, and the quotient by it: the factors in which one of them
    /// occurs, once each. The polynomial must not be zero.
    pub fn split_repeated(&self, variables: &[usize], context: &Context) -> Result<[Self; 2]> {
        let repeated =
            variables.iter().try_fold(self.clone(), |gcd, &variable| gcd.gcd(&self.derivative(variable), context))?;
        let distinct = self.divided(&repeated).unwrap_or_default().primitive();
        Ok([repeated, distinct])
    }

    /// The Sylvester determinant in `variable`. The others are packed into one, with room for their degrees in it.
    pub fn resultant(&self, other: &Self, variable: usize, context: &Context) -> Result<Self> {
        let Some(variables) = self.keys().next().map(Vec::len) else { return Ok(Self::default()) };
        let degree = |poly: &Self, variable| poly.degree_in(variable) as usize;
        let room = |v: usize| {
            if v == variable {
                1
            } else {
                degree(self, v) * degree(other, variable) + degree(other, v) * degree(self, variable)
            }
        };
        let sizes: Vec<usize> = (0..variables)
            .map(|v| if v == variable { 1 } else { room(v).max(degree(self, v)).max(degree(other, v)) + 1 })
            .collect();
        if sizes.iter().fold(1usize, |size, &factor| size.saturating_mul(factor)) > PACKED_TERMS {
            return self.sparse_resultant(other, variable, context);
        }
        let place = |exponents: &Exponents| {
            (0..variables).filter(|&v| v != variable).fold(0, |place, v| place * sizes[v] + exponents[v] as usize)
        };
        let [a, b] = [self, other].map(|poly| {
            Bivariate::from_terms(
                poly.iter().map(|(exponents, c)| (exponents[variable] as usize, place(exponents), c.clone())),
            )
        });
        let unpack = |(mut place, c): (usize, Integer)| {
            let mut exponents = vec![0; variables];
            (0..variables).rev().for_each(|v| (exponents[v], place) = ((place % sizes[v]) as u32, place / sizes[v]));
            (exponents, c)
        };
        Ok(resultant(&a, &b, context)?
            .into_coefficients()
            .into_iter()
            .enumerate()
            .filter(|term| term.1 != 0)
            .map(unpack)
            .collect())
    }

    /// The same as a determinant, which suits many variables and few terms.
    pub fn sparse_resultant(&self, other: &Self, variable: usize, context: &Context) -> Result<Self> {
        let Some(variables) = self.keys().next().filter(|_| !other.is_empty()).map(Vec::len) else {
            return Ok(Self::default());
        };
        let [a, b] = [self, other].map(|poly| poly.coefficients(variable));
        let size = a.len() + b.len() - 2;
        if size.pow(2) > PACKED_TERMS {
            return Err(too_large());
        }
        let rows = |poly: &[Self], count: usize| -> Vec<Vec<Self>> {
            let entry = |row, column: usize| {
                column.checked_sub(row).and_then(|k| poly.iter().rev().nth(k)).cloned().unwrap_or_default()
            };
            (0..count).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
        };
        Self::determinant([rows(&a, b.len() - 1), rows(&b, a.len() - 1)].concat(), variables, context)
    }

    /// By Bareiss's elimination.
    pub fn determinant(mut matrix: Vec<Vec<Self>>, variables: usize, context: &Context) -> Result<Self> {
        let (size, mut pivot, mut swaps) = (matrix.len(), Self::constant(variables, 1), 0);
        for k in 0..size {
            let Some(row) = (k..size).find(|&row| !matrix[row][k].is_empty()) else { return Ok(Self::default()) };
            matrix.swap(k, row);
            swaps += u32::from(row != k);
            for (i, j) in (k + 1..size).flat_map(|i| (k + 1..size).map(move |j| (i, j))) {
                context.check()?;
                if matrix[i][j].len() * matrix[k][k].len() + matrix[i][k].len() * matrix[k][j].len() > 10 * PACKED_TERMS
                {
                    return Err(too_large());
                }
                matrix[i][j] = (&matrix[i][j] * &matrix[k][k] - &(&matrix[i][k] * &matrix[k][j]))
                    .divided(&pivot)
                    .unwrap_or_default();
            }
            pivot = std::mem::take(&mut matrix[k][k]);
        }
        Ok(pivot.scaled(&Integer::from(-1).pow(swaps)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random;

    #[test]
    fn gcds_are_planted_and_the_two_resultants_agree() {
        let (mut rng, context) = (fastrand::Rng::with_seed(40), Context::default());
        for _ in 0..100 {
            let [common, a, multiplier] = [(); 3].map(|()| random::multi(&mut rng, 3, 3, 4));
            let b = &a * &multiplier - &Multi::constant(3, 1);
            assert_eq!(
                (&a * &common).gcd(&(&b * &common), &context).unwrap(),
                common.scaled(&common.content().signum())
            );
            assert_eq!(a.resultant(&common, 1, &context), a.sparse_resultant(&common, 1, &context));
        }
    }
}
