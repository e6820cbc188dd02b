//! Dense polynomials in x and y over the integers.

use std::ops::{AddAssign, Mul};

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::Poly;
use crate::arith::{Ball, Magnitude};

/// The coefficients of the powers of x, each a polynomial in y. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Bivariate(Vec<Poly>);

impl std::ops::Deref for Bivariate {
    type Target = [Poly];

    fn deref(&self) -> &[Poly] {
        &self.0
    }
}

impl From<Poly> for Bivariate {
    /// A polynomial in y alone.
    fn from(poly: Poly) -> Self {
        Self::new(vec![poly])
    }
}

impl Bivariate {
    pub fn new(mut coefficients: Vec<Poly>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_empty()).map_or(0, |last| last + 1));
        Self(coefficients)
    }

    pub fn one() -> Self {
        Poly::constant(1).into()
    }

    /// The sum of the terms c x^i y^j, given as (i, j, c).
    pub fn from_terms(terms: impl IntoIterator<Item = (usize, usize, Integer)>) -> Self {
        let mut rows: Vec<Vec<Integer>> = Vec::new();
        for (i, j, c) in terms {
            rows.resize(rows.len().max(i + 1), Vec::new());
            let row = &mut rows[i];
            row.resize(row.len().max(j + 1), Integer::new());
            if row[j] == 0 { row[j] = c } else { row[j] += c }
        }
        Self::new(rows.into_iter().map(Poly::new).collect())
    }

    /// The non-zero terms c x^i y^j, as (i, j, c).
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, usize, &Integer)> {
        let all = self.iter().enumerate().flat_map(|(i, row)| row.iter().enumerate().map(move |(j, c)| (i, j, c)));
        all.filter(|term| *term.2 != 0)
    }

    pub fn x_degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub fn y_degree(&self) -> usize {
        self.iter().map(Poly::degree).max().unwrap_or(0)
    }

    pub fn degree(&self) -> usize {
        self.iter().enumerate().map(|(i, row)| i + row.degree()).max().unwrap_or(0)
    }

    /// The greatest k for which this is a polynomial in x^k, and 0 if x does not occur.
    pub fn x_stride(&self) -> usize {
        super::common_divisor((0..self.len()).filter(|&i| !self[i].is_empty()))
    }

    /// The coefficient of the highest power of x. The polynomial must not be zero.
    pub fn leading(&self) -> &Poly {
        &self[self.x_degree()]
    }

    /// Whether this is of degree one, or a conic that is no pair of lines.
    pub fn is_irreducible_line_or_conic(&self) -> bool {
        if self.degree() != 2 {
            return self.degree() == 1;
        }
        let at = |i: usize, j: usize| self.get(i).and_then(|row| row.get(j)).cloned().unwrap_or_default();
        let [a, b, c, d, e, f] = [at(2, 0), at(1, 1), at(0, 2), at(1, 0), at(0, 1), at(0, 0)];
        (a.clone() * &c * 4u32 - b.clone() * &b) * f + b * &d * &e != a * &e * &e + c * &d * &d
    }

    /// A bound on the sum of the sizes of the coefficients.
    pub fn norm(&self) -> Magnitude {
        self.iter().map(Poly::norm).sum()
    }

    pub fn map(self, change: impl FnMut(Poly) -> Poly) -> Self {
        Self::new(self.0.into_iter().map(change).collect())
    }

    /// With x and y exchanged.
    pub fn transposed(&self) -> Self {
        Self::from_terms(self.terms().map(|(i, j, c)| (j, i, c.clone())))
    }

    pub fn x_derivative(&self) -> Self {
        Self(self.iter().enumerate().skip(1).map(|(i, row)| row.scaled(&i.into())).collect())
    }

    pub fn y_derivative(&self) -> Self {
        Self::new(self.iter().map(Poly::derivative).collect())
    }

    /// An integer and a polynomial with coprime coefficients and a positive leading one, whose product this is.
    pub fn primitive(self) -> (Integer, Self) {
        let content = self.iter().fold(Integer::new(), |content, row| row.content(content));
        let content = if self.last().is_some_and(|row| row.leading().is_negative()) { -content } else { content };
        let primitive = self.map(|row| row.divided(&content));
        (content, primitive)
    }

    /// A positive multiple of the polynomial in x on the line at height `y`.
    pub fn row(&self, y: &Rational) -> Poly {
        let weights = cleared_powers(y, self.y_degree());
        let dot = |row: &Poly| Integer::from(Integer::dot(row.iter().zip(&weights)));
        Poly::new(self.iter().map(dot).collect())
    }

    /// A positive multiple of the polynomial in y on the vertical line at `x`.
    pub fn column(&self, x: &Rational) -> Poly {
        let weights = cleared_powers(x, self.x_degree());
        let mut column = vec![Integer::new(); self.y_degree() + 1];
        self.terms().for_each(|(i, j, c)| column[j] += c * &weights[i]);
        Poly::new(column)
    }

    /// The coefficients in x at an approximate height, to the precision of that height.
    pub fn approximate_row(&self, y: &Ball) -> Vec<Ball> {
        let precision = y.mid.prec();
        let mut powers = vec![Ball::from_integer(Integer::ONE, precision)];
        for j in 0..self.y_degree() {
            powers.push(powers[j].clone());
            powers[j + 1].multiply(y);
        }
        let dot = |row: &Poly| {
            let mut sum = Ball::zero(precision);
            for (c, power) in row.iter().zip(&powers).filter(|(c, _)| **c != 0) {
                sum.add_product(&Ball::from_integer(c, c.significant_bits().min(precision)), power);
            }
            sum
        };
        self.iter().map(dot).collect()
    }

    /// A positive multiple of the polynomial with its origin moved to a point.
    pub fn moved_to(&self, [x, y]: &[Rational; 2]) -> Self {
        let along_y = |poly: Self, to: &Rational| {
            let weights = cleared_powers(&(1, to.denom()).into(), poly.y_degree());
            let shift = |row: Poly| row.map(|j, c| (c * &weights[j]).into()).translated(to.numer());
            poly.map(|row| shift(row).map(|j, c| (c * &weights[weights.len() - 1 - j]).into()))
        };
        along_y(along_y(self.clone(), y).transposed(), x).transposed()
    }

    pub fn power(&self, exponent: usize) -> Self {
        match exponent {
            0 => Self::one(),
            1 => self.clone(),
            _ if exponent % 2 == 1 => &self.power(exponent - 1) * self,
            _ => {
                let root = self.power(exponent / 2);
                &root * &root
            }
        }
    }

    /// Substitutes y^`stride` for x.
    fn flattened(&self, stride: usize) -> Poly {
        let mut flat = vec![Integer::new(); self.x_degree() * stride + self.leading().len()];
        flat.chunks_mut(stride).zip(self.iter()).for_each(|(slot, row)| slot[..row.len()].clone_from_slice(row));
        Poly::new(flat)
    }
}

/// p^i q^(`degree` - i) for each i, where `point` = p / q.
fn cleared_powers(point: &Rational, degree: usize) -> Vec<Integer> {
    let powers = |base: &Integer| -> Vec<Integer> {
        std::iter::successors(Some(Integer::from(1)), |power| Some((power * base).into())).take(degree + 1).collect()
    };
    powers(point.numer()).into_iter().zip(powers(point.denom()).iter().rev()).map(|(p, q)| p * q).collect()
}

impl Mul for &Bivariate {
    type Output = Bivariate;

    fn mul(self, other: &Bivariate) -> Bivariate {
        if self.is_empty() || other.is_empty() {
            return Bivariate::default();
        }
        let stride = self.y_degree() + other.y_degree() + 1;
        let mut flat = (&self.flattened(stride) * &other.flattened(stride)).into_coefficients().into_iter();
        let rows = 0..self.len() + other.len() - 1;
        Bivariate::new(rows.map(|_| Poly::new(flat.by_ref().take(stride).collect())).collect())
    }
}

impl AddAssign<&Bivariate> for Bivariate {
    fn add_assign(&mut self, other: &Bivariate) {
        let mut rows = std::mem::take(&mut self.0);
        rows.resize(rows.len().max(other.len()), Poly::default());
        rows.iter_mut().zip(other.iter()).for_each(|(a, b)| *a += b);
        *self = Self::new(rows);
    }
}

impl<'a> std::iter::Product<&'a Bivariate> for Bivariate {
    fn product<I: Iterator<Item = &'a Bivariate>>(mut factors: I) -> Self {
        let first = factors.next().map_or_else(Self::one, Self::clone);
        factors.fold(first, |product, factor| &product * factor)
    }
}
