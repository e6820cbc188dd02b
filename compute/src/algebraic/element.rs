//! Polynomials in the roots of a tower, before any reduction.

use std::fmt;
use std::ops::{Add, Neg, Sub};

use rug::{Integer, Rational};

use crate::arith::Ball;
use crate::poly::{Multi, Poly};

/// A number in a [`Tower`](super::Tower): a polynomial in its roots. It keeps its meaning in every case that the tower
/// splits into. It prints with the roots named a1, a2, and so on.
#[derive(Clone, Debug, PartialEq)]
pub struct Element(pub(super) Form);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    Rational(Rational),
    /// In the root of this level, with at least two coefficients from lower levels, of which the last is not zero.
    Sum(usize, Vec<Element>),
}

impl<T: Into<Rational>> From<T> for Element {
    fn from(value: T) -> Self {
        Self(Form::Rational(value.into()))
    }
}

impl Element {
    pub(super) fn sum(level: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.pop_if(|c| c.is_plain_zero()).is_some() {}
        if coefficients.len() > 1 {
            Self(Form::Sum(level, coefficients))
        } else {
            coefficients.pop().unwrap_or(0.into())
        }
    }

    /// Whether it is written as zero. It can be zero without that.
    pub(crate) fn is_plain_zero(&self) -> bool {
        matches!(&self.0, Form::Rational(value) if *value == 0)
    }

    pub(super) fn as_rational(&self) -> Option<&Rational> {
        if let Form::Rational(value) = &self.0 { Some(value) } else { None }
    }

    pub(super) fn level(&self) -> Option<usize> {
        if let Form::Sum(level, _) = self.0 { Some(level) } else { None }
    }

    /// As a polynomial in the root of a level that is at least its own.
    pub(super) fn coefficients(&self, level: usize) -> &[Self] {
        match &self.0 {
            Form::Sum(own, coefficients) if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// The value where the roots take these values.
    pub(crate) fn approximate(&self, roots: &[Ball]) -> Ball {
        match &self.0 {
            Form::Rational(value) => Ball::from_rational(value, roots[0].mid.prec()),
            Form::Sum(level, coefficients) => super::balls::value(
                &coefficients.iter().map(|c| c.approximate(roots)).collect::<Vec<_>>(),
                &roots[*level],
            ),
        }
    }

    fn terms(&self, exponents: &mut Vec<u32>, terms: &mut Vec<(Vec<u32>, Rational)>) {
        match &self.0 {
            Form::Rational(value) => terms.push((exponents.clone(), value.clone())),
            Form::Sum(level, coefficients) => {
                let place = exponents.len() - 1 - level;
                for (c, power) in coefficients.iter().zip(0..) {
                    exponents[place] = power;
                    c.terms(exponents, terms);
                }
                exponents[place] = 0;
            }
        }
    }

    /// An integer polynomial in so many roots, the last first, and what it must be divided by.
    pub(crate) fn cleared(&self, levels: usize) -> (Multi, Integer) {
        let mut terms = Vec::new();
        self.terms(&mut vec![0; levels], &mut terms);
        let denominator = terms.iter().fold(Integer::from(1), |lcm, term| lcm.lcm(term.1.denom()));
        (
            terms.into_iter().map(|(exponents, c)| (exponents, (c * &denominator).into_numer_denom().0)).collect(),
            denominator,
        )
    }

    /// A multiple of an element of the first level, as an integer polynomial.
    pub(crate) fn to_poly(&self) -> Poly {
        self.cleared(1).0.rows().pop().map(|row| row.1).unwrap_or_default()
    }

    /// The polynomial at the root of the first level.
    pub(crate) fn of_poly(poly: &Poly) -> Self {
        Self::sum(0, poly.iter().map(Self::from).collect())
    }
}

impl Add for &Element {
    type Output = Element;

    fn add(self, other: &Element) -> Element {
        match (&self.0, &other.0, self.level().max(other.level())) {
            (Form::Rational(a), Form::Rational(b), _) => Rational::from(a + b).into(),
            (_, _, level) => {
                let [a, b] = [self, other].map(|element| element.coefficients(level.unwrap_or(0)));
                let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
                Element::sum(
                    level.unwrap_or(0),
                    long.iter().enumerate().map(|(i, c)| short.get(i).map_or_else(|| c.clone(), |d| c + d)).collect(),
                )
            }
        }
    }
}

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        match &self.0 {
            Form::Rational(value) => Rational::from(-value).into(),
            Form::Sum(level, coefficients) => Element(Form::Sum(*level, coefficients.iter().map(Neg::neg).collect())),
        }
    }
}

impl Sub for &Element {
    type Output = Element;

    fn sub(self, other: &Element) -> Element {
        self.add(&other.neg())
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let levels = self.level().map_or(0, |level| level + 1);
        let (poly, denominator) = self.cleared(levels);
        crate::Multivariate::new(
            &(1..=levels).rev().map(|level| format!("a{level}")).collect(),
            (1, denominator).into(),
            poly,
        )
        .fmt(f)
    }
}
