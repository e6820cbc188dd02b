//! Euclid's algorithm over the field of an algebraic height, carried out in balls.
//!
//! All that must be exact is the sequence of degrees. A leading coefficient whose ball excludes zero is not zero. For
//! one that does not, the oracle decides: a remainder has degree j exactly when the principal subresultant coefficient
//! of index j does not vanish at the height.

use std::cmp::Ordering;

use super::balls;
use super::oracle::{Oracle, Quantity, Step, Stop, Subject};
use crate::arith::Ball;
use crate::roots::Root;

/// With fewer right bits in the last divisor, a doubtful coefficient is more likely noise than zero.
const TRUSTED_BITS: i64 = 24;

/// The subject at the height, without the leading coefficients that vanish there.
pub fn specialise(oracle: &Oracle, subject: Subject, height: &Root, y: &Ball) -> Step<Vec<Ball>> {
    let mut row = oracle.subject(subject).approximate_row(y);
    while let Some(leading) = row.last().filter(|leading| leading.accuracy() < 2 || leading.is_zero()) {
        if !leading.is_zero() && !oracle.vanishes(Quantity::Coefficient(subject, row.len() - 1), height)? {
            return Err(Stop::Imprecise);
        }
        row.pop();
    }
    Ok(row)
}

/// The signed remainder sequence r_(i+1) = q_i r_i - r_(i-1) of two polynomials, the first of no lower degree.
pub struct Remainders {
    quotients: Vec<Vec<Ball>>,
    pub gcd: Vec<Ball>,
}

impl Remainders {
    /// `a` is the first subject at the height and `b` is `other`. `common_root` tells that they are known to have one.
    pub fn new(
        oracle: &Oracle,
        height: &Root,
        mut a: Vec<Ball>,
        (other, mut b): (Subject, Vec<Ball>),
        common_root: bool,
    ) -> Step<Self> {
        let lengths = [a.len(), b.len()];
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let mut quotients = Vec::new();
        while let Some(pivot) = b.last() {
            quotients.push(balls::divide(&mut a, &b).ok_or(Stop::Imprecise)?);
            while let Some(leading) = a.last().filter(|leading| leading.accuracy() < 2 || leading.is_zero()) {
                let index = a.len() - 1;
                let known_zero = leading.is_zero() || index == 0 && common_root;
                if !known_zero
                    && (pivot.accuracy() < TRUSTED_BITS
                        || !oracle.vanishes(Quantity::Subresultant { other, lengths, index }, height)?)
                {
                    return Err(Stop::Imprecise);
                }
                a.pop();
            }
            a.iter_mut().for_each(Ball::negate);
            std::mem::swap(&mut a, &mut b);
        }
        Ok(Self { quotients, gcd: a })
    }

    /// The remainders over their gcd at `x`, from the last to the first: a Sturm sequence if b is the derivative of a.
    pub fn values(&self, x: &Ball) -> Vec<Ball> {
        let mut values = vec![Ball::from_integer(rug::Integer::ONE, 2)];
        for (i, quotient) in self.quotients.iter().rev().enumerate() {
            let mut next = balls::value(quotient, x);
            next.multiply(&values[i]);
            if i > 0 {
                next.sub_product(&values[i - 1], &values[0]);
            }
            values.push(next);
        }
        values
    }

    /// The sign changes of the sequence far to the left and far to the right.
    pub fn changes_at_infinity(&self) -> [usize; 2] {
        let falls = |quotient: &[Ball], left: bool| {
            quotient[quotient.len() - 1].mid.is_sign_negative() != (left && quotient.len().is_multiple_of(2))
        };
        [true, false].map(|left| self.quotients.iter().filter(|quotient| falls(quotient, left)).count())
    }
}

/// The sign changes in `values`. An unknown sign between two opposite ones does not matter, and at a zero of a member
/// of a Sturm sequence the neighbours are opposite.
pub fn sign_changes(values: &[Ball]) -> Option<usize> {
    let signs: Vec<_> = values.iter().map(|value| value.sign().filter(|sign| sign.is_ne())).collect();
    let harmless =
        |i: usize| matches!((signs.get(i.wrapping_sub(1)), signs.get(i + 1)), (Some(Some(a)), Some(Some(b))) if a != b);
    let known: Vec<&Ordering> = signs.iter().flatten().collect();
    (0..signs.len())
        .all(|i| signs[i].is_some() || harmless(i))
        .then(|| known.windows(2).filter(|pair| pair[0] != pair[1]).count())
}
