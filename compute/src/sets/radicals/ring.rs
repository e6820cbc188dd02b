//! Polynomials in x, y and some symbols, most of which stand for roots of earlier such polynomials.

use std::collections::BTreeMap;

use rug::Integer;

use crate::poly::Bivariate;
use crate::{Context, Error, Result, limits};

/// The products of symbols that one element may have.
const MOST_MONOMIALS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The variable of a characteristic polynomial.
    Value,
    /// The parameter of a family.
    Parameter,
    Radical(usize),
}

/// Ascending symbols with their powers.
pub type Monomial = Vec<(Symbol, u32)>;

/// No coefficient is zero, and the power of each radical is below its index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Element(pub BTreeMap<Monomial, Bivariate>);

/// The positive root. It is used only where its radicand is positive, so it is analytic there.
#[derive(Debug)]
pub struct Radical {
    pub radicand: Element,
    pub index: u32,
    /// The degree of the radicand over the index.
    pub degree: f64,
}

#[derive(Debug, Default)]
pub struct Ring {
    pub radicals: Vec<Radical>,
}

fn merged(a: &[(Symbol, u32)], b: &[(Symbol, u32)]) -> Monomial {
    let mut all = [a, b].concat();
    all.sort_unstable();
    all.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|part| part.1).sum())).collect()
}

impl From<Bivariate> for Element {
    fn from(poly: Bivariate) -> Self {
        Self((!poly.is_empty()).then_some((Vec::new(), poly)).into_iter().collect())
    }
}

impl From<Integer> for Element {
    fn from(value: Integer) -> Self {
        Bivariate::from_terms([(0, 0, value)]).into()
    }
}

impl From<Symbol> for Element {
    fn from(symbol: Symbol) -> Self {
        Self([(vec![(symbol, 1)], Bivariate::one())].into())
    }
}

impl Element {
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The polynomial in x and y, if no symbol occurs.
    pub fn as_polynomial(&self) -> Option<&Bivariate> {
        self.0.get(&Vec::new()).filter(|_| self.0.len() == 1)
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_polynomial().filter(|poly| poly.degree() == 0).map(|poly| &poly[0][0])
    }

    pub fn last_symbol(&self) -> Option<Symbol> {
        self.0.keys().filter_map(|monomial| monomial.last()).map(|last| last.0).max()
    }

    /// The coefficient of each power of a symbol that occurs.
    pub fn by_powers(&self, symbol: Symbol) -> BTreeMap<u32, Self> {
        let mut parts = BTreeMap::<u32, Self>::new();
        for (monomial, poly) in &self.0 {
            let (own, rest): (Monomial, Monomial) = monomial.iter().partition(|part| part.0 == symbol);
            parts.entry(own.first().map_or(0, |own| own.1)).or_default().0.insert(rest, poly.clone());
        }
        parts
    }

    fn add_term(&mut self, monomial: Monomial, poly: &Bivariate) {
        let sum = self.0.entry(monomial.clone()).or_default();
        *sum += poly;
        if sum.is_empty() {
            self.0.remove(&monomial);
        }
    }

    pub fn add(&mut self, other: &Self) {
        other.0.iter().for_each(|(monomial, poly)| self.add_term(monomial.clone(), poly));
    }

    /// The factor must not be zero.
    pub fn scaled(self, factor: &Integer) -> Self {
        Self(self.0.into_iter().map(|(monomial, poly)| (monomial, poly.map(|row| row.scaled(factor)))).collect())
    }

    pub fn negated(self) -> Self {
        self.scaled(&(-1).into())
    }

    /// The division must be exact.
    pub fn divided(self, divisor: &Integer) -> Self {
        Self(self.0.into_iter().map(|(monomial, poly)| (monomial, poly.map(|row| row.divided(divisor)))).collect())
    }

    /// The greatest common divisor of the coefficients, with the sign of the last.
    pub fn content(&self) -> Integer {
        let content =
            self.0.values().flat_map(|poly| poly.iter()).fold(Integer::new(), |content, row| row.content(content));
        if self.0.values().next_back().is_some_and(|poly| poly.leading().leading().is_negative()) {
            -content
        } else {
            content
        }
    }

    fn height(&self) -> usize {
        self.0.values().flat_map(|poly| poly.iter()).map(|row| row.height() as usize).max().unwrap_or(0)
    }
}

impl Ring {
    /// The total degree in x, y and the parameter, where a root has its share of its radicand's.
    pub fn degree(&self, element: &Element) -> f64 {
        let of_power = |&(symbol, power): &(Symbol, u32)| match symbol {
            Symbol::Value => 0.0,
            Symbol::Parameter => f64::from(power),
            Symbol::Radical(number) => self.radicals[number].degree * f64::from(power),
        };
        let degrees =
            element.0.iter().map(|(monomial, poly)| poly.degree() as f64 + monomial.iter().map(of_power).sum::<f64>());
        degrees.fold(0.0, f64::max)
    }

    /// The radicals that an element needs, also within others, ascending.
    pub fn radicals_in(&self, element: &Element) -> Vec<usize> {
        let (mut found, mut open) = (Vec::new(), vec![element]);
        while let Some(element) = open.pop() {
            for &(symbol, _) in element.0.keys().flatten() {
                if let Symbol::Radical(number) = symbol
                    && !found.contains(&number)
                {
                    found.push(number);
                    open.push(&self.radicals[number].radicand);
                }
            }
        }
        found.sort_unstable();
        found
    }

    pub fn adjoin(&mut self, radicand: Element, index: u32) -> Result<Symbol> {
        let known = self.radicals.iter().position(|radical| radical.index == index && radical.radicand == radicand);
        if self.radicals_in(&radicand).len() >= limits::RADICALS {
            return Err(Error::Limit(format!(
                "a root holds more other roots than the limit of {}",
                limits::RADICALS - 1
            )));
        }
        Ok(Symbol::Radical(known.unwrap_or_else(|| {
            self.radicals.push(Radical { degree: self.degree(&radicand) / f64::from(index), radicand, index });
            self.radicals.len() - 1
        })))
    }

    pub fn product(&self, a: &Element, b: &Element, context: &Context) -> Result<Element> {
        let degree = self.degree(a) + self.degree(b);
        if degree > 2.0 * limits::CURVE_DEGREE as f64 {
            return Err(Error::Limit(format!(
                "the degree would be {degree:.0}, and the limit is {}",
                limits::CURVE_DEGREE
            )));
        }
        if a.height() + b.height() > 2 * limits::COEFFICIENT_BITS {
            return Err(Error::Limit(format!(
                "a coefficient would be longer than the limit of {} bits",
                limits::COEFFICIENT_BITS
            )));
        }
        if a.0.len() * b.0.len() > 16 * MOST_MONOMIALS || a.0.len().max(b.0.len()) > MOST_MONOMIALS {
            return Err(Error::Limit(format!(
                "multiplying out the roots would pass the limit of {MOST_MONOMIALS} terms"
            )));
        }
        let mut open = Element::default();
        for (first, p) in &a.0 {
            context.check()?;
            b.0.iter().for_each(|(second, q)| open.add_term(merged(first, second), &(p * q)));
        }
        self.reduced(open, context)
    }

    /// Replaces the power of a radical that reaches its index by the radicand.
    fn reduced(&self, mut open: Element, context: &Context) -> Result<Element> {
        let mut done = Element::default();
        // Ends: each step lowers the power of a radical, and raises only those of earlier ones.
        while let Some((mut monomial, poly)) = open.0.pop_last() {
            let full = monomial.iter().enumerate().rev().find_map(|(place, &(symbol, power))| match symbol {
                Symbol::Radical(number) if power >= self.radicals[number].index => {
                    Some((place, &self.radicals[number]))
                }
                _ => None,
            });
            let Some((place, radical)) = full else {
                done.add_term(monomial, &poly);
                continue;
            };
            context.check()?;
            monomial[place].1 -= radical.index;
            monomial.retain(|part| part.1 > 0);
            radical
                .radicand
                .0
                .iter()
                .for_each(|(inner, factor)| open.add_term(merged(&monomial, inner), &(&poly * factor)));
        }
        Ok(done)
    }

    pub fn power(&self, base: &Element, exponent: u32, context: &Context) -> Result<Element> {
        if exponent <= 1 {
            return Ok(if exponent == 1 { base.clone() } else { Bivariate::one().into() });
        }
        let half = self.power(base, exponent / 2, context)?;
        let square = self.product(&half, &half, context)?;
        if exponent % 2 == 1 { self.product(&square, base, context) } else { Ok(square) }
    }
}
