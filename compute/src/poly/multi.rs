//! Sparse polynomials in any number of variables over the integers.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{AddAssign, Mul, Sub};

use rug::Integer;

use super::{Bivariate, Poly};

/// The power of each variable, the greatest variable first. Their derived order is the lexicographic one.
pub type Exponents = Vec<u32>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multi(BTreeMap<Exponents, Integer>);

impl std::ops::Deref for Multi {
    type Target = BTreeMap<Exponents, Integer>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl FromIterator<(Exponents, Integer)> for Multi {
    fn from_iter<I: IntoIterator<Item = (Exponents, Integer)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(exponents, c)| sum.add_term(exponents, c));
        sum
    }
}

/// The exponents of one variable to a power.
pub fn monomial(variables: usize, variable: usize, power: u32) -> Exponents {
    (0..variables).map(|other| if other == variable { power } else { 0 }).collect()
}

pub fn product(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// `b` must divide `a`.
pub fn quotient(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub fn lcm(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
}

impl Multi {
    pub fn constant(variables: usize, value: impl Into<Integer>) -> Self {
        [(vec![0; variables], value.into())].into_iter().collect()
    }

    pub fn variable(variables: usize, variable: usize) -> Self {
        [(monomial(variables, variable, 1), 1.into())].into_iter().collect()
    }

    pub fn add_term(&mut self, exponents: Exponents, c: Integer) {
        match self.0.entry(exponents) {
            Entry::Vacant(slot) if c != 0 => {
                slot.insert(c);
            }
            Entry::Vacant(_) => {}
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += c;
                if *slot.get() == 0 {
                    slot.remove();
                }
            }
        }
    }

    /// The total degree, and 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.keys().map(|exponents| exponents.iter().sum()).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.keys().map(|exponents| exponents[variable]).max().unwrap_or(0)
    }

    /// The greatest variable that occurs.
    pub fn main_variable(&self) -> Option<usize> {
        self.last_key_value()?.0.iter().position(|&power| power > 0)
    }

    /// The bits of the largest coefficient.
    pub fn height(&self) -> u32 {
        self.values().map(Integer::significant_bits).max().unwrap_or(0)
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        self.iter().map(|(exponents, c)| (exponents.clone(), (c * factor).into())).collect()
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let gcd = self.values().fold(Integer::new(), |gcd, c| if c.is_divisible(&gcd) { gcd } else { gcd.gcd(c) });
        if self.last_key_value().is_some_and(|(_, c)| c.is_negative()) { -gcd } else { gcd }
    }

    pub fn primitive(mut self) -> Self {
        let content = self.content();
        self.0.values_mut().for_each(|c| c.div_exact_mut(&content));
        self
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let term = |(exponents, c): (&Exponents, &Integer)| {
            let mut lower = exponents.clone();
            lower[variable] = exponents[variable].checked_sub(1)?;
            Some((lower, (c * exponents[variable]).into()))
        };
        self.iter().filter_map(term).collect()
    }

    /// The coefficients of the powers of a variable, from the constant term up.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(variable) as usize + 1];
        for (exponents, c) in self.iter() {
            let mut rest = exponents.clone();
            coefficients[std::mem::take(&mut rest[variable]) as usize].0.insert(rest, c.clone());
        }
        coefficients
    }

    /// Substitutes `numerator` / `denominator` for a variable, and clears the denominator.
    pub fn substituted(&self, variable: usize, numerator: &Self, denominator: &Self) -> Self {
        let mut coefficients = self.coefficients(variable);
        let (mut sum, mut power) = (coefficients.pop().unwrap_or_default(), None);
        for coefficient in coefficients.iter().rev() {
            sum = &sum * numerator;
            sum += &(coefficient
                * &*power.insert(power.as_ref().map_or(denominator.clone(), |power| power * denominator)));
        }
        sum
    }

    /// With each monomial replaced.
    pub fn renamed(&self, change: impl Fn(&[u32]) -> Exponents) -> Self {
        self.iter().map(|(exponents, c)| (change(exponents), c.clone())).collect()
    }

    /// As a polynomial in two of its variables, which must be the only ones that occur.
    pub fn to_bivariate(&self, [x, y]: [usize; 2]) -> Bivariate {
        Bivariate::from_terms(
            self.iter().map(|(exponents, c)| (exponents[x] as usize, exponents[y] as usize, c.clone())),
        )
    }

    /// With x and y as the last two of the variables.
    pub fn from_bivariate(poly: &Bivariate, variables: usize) -> Self {
        poly.terms().map(|(i, j, c)| ([vec![0; variables - 2], vec![i as u32, j as u32]].concat(), c.clone())).collect()
    }

    /// For each monomial in the other variables, the polynomial in the last one.
    pub fn rows(&self) -> Vec<(&[u32], Poly)> {
        let mut rows: Vec<(&[u32], Vec<Integer>)> = Vec::new();
        for ((&power, upper), c) in self.iter().filter_map(|(exponents, c)| Some((exponents.split_last()?, c))) {
            let mut row = rows.pop_if(|row| row.0 == upper).map_or(Vec::new(), |row| row.1);
            row.resize(power as usize, Integer::new());
            row.push(c.clone());
            rows.push((upper, row));
        }
        rows.into_iter().map(|(upper, row)| (upper, Poly::new(row))).collect()
    }
}

impl AddAssign<&Multi> for Multi {
    fn add_assign(&mut self, other: &Multi) {
        other.iter().for_each(|(exponents, c)| self.add_term(exponents.clone(), c.clone()));
    }
}

impl Sub<&Multi> for Multi {
    type Output = Multi;

    fn sub(mut self, other: &Multi) -> Multi {
        other.iter().for_each(|(exponents, c)| self.add_term(exponents.clone(), (-c).into()));
        self
    }
}

impl Mul for &Multi {
    type Output = Multi;

    /// Long polynomials go row by row, so that dense ones meet fast multiplication.
    fn mul(self, other: &Multi) -> Multi {
        if self.len().min(other.len()) < 3 {
            return self
                .iter()
                .flat_map(|(a, c)| other.iter().map(move |(b, d)| (product(a, b), (c * d).into())))
                .collect();
        }
        let (mut sums, others) = (BTreeMap::<Exponents, Poly>::new(), other.rows());
        for (a, row) in self.rows() {
            others.iter().for_each(|(b, other)| sums.entry(product(a, b)).or_default().add_assign(&(&row * other)));
        }
        let terms = sums.into_iter().flat_map(|(upper, row)| {
            let present = row.into_coefficients().into_iter().zip(0..).filter(|term| term.0 != 0);
            present.map(move |(c, power)| ([&upper[..], &[power]].concat(), c))
        });
        Multi(terms.collect())
    }
}
