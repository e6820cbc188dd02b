//! Computing with roots of square-free polynomials without factoring them: the D5 principle.

use super::dynamic;
use super::element::{Element, Form};
use crate::poly::Poly;
use crate::{Context, Error, Result};

/// Why a computation in a [`Tower`] stopped. Pass it on with `?`, and the tower's driver deals with it.
#[derive(Debug)]
pub struct Interrupt(Cause);

#[derive(Debug)]
enum Cause {
    /// The polynomial of this level has these two monic factors.
    Split(usize, [Vec<Element>; 2]),
    Failed(Error),
}

impl From<Error> for Interrupt {
    fn from(error: Error) -> Self {
        Self(Cause::Failed(error))
    }
}

/// Roots a1, a2, ..., each of a square-free polynomial over those before it. It stands for all choices of the roots at
/// once, until a zero test tells some from others.
///
/// ```
/// use acnode_compute::{Context, Element, Tower};
///
/// // A root a of x^5 - 2x^3 - x^2 + 2 = (x^2 - 2)(x^3 - 1). Is a^2 = 2?
/// let tower = Tower::new(&Context::default()).adjoin(&[2, 0, -1, -2, 0, 1].map(Element::from))?.remove(0);
/// let cases = tower.for_all_roots(|case| case.is_zero(&(&case.mul(&case.root(0), &case.root(0)) - &2.into())))?;
/// let answers: Vec<_> = cases.iter().map(|(case, holds)| (case.polynomial(0).to_string(), *holds)).collect();
/// assert_eq!(answers, [("a1^2 - 2".into(), true), ("a1^3 - 1".into(), false)]);
/// # Ok::<(), acnode_compute::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tower {
    /// Monic, from the constant term up.
    levels: Vec<Vec<Element>>,
    context: Context,
}

type Attempt<T> = Result<T, Interrupt>;

impl Tower {
    /// The rationals.
    pub fn new(context: &Context) -> Self {
        Self { levels: Vec::new(), context: context.quiet() }
    }

    /// With a root of a square-free integer polynomial.
    pub(crate) fn of_poly(poly: &Poly, context: &Context) -> Self {
        Self {
            levels: vec![poly.iter().map(|c| Element::from((c, poly.leading()))).collect()],
            context: context.quiet(),
        }
    }

    /// With one more root, of the polynomial that has these coefficients from the constant term up. Repeated roots count
    /// once. There is one tower for each case in which the polynomial is not constant.
    pub fn adjoin(&self, coefficients: &[Element]) -> Result<Vec<Self>> {
        let cases =
            self.for_all_roots(|case| case.square_free(coefficients))?.into_iter().filter(|(_, poly)| poly.len() > 1);
        Ok(cases.map(|(case, poly)| Self { levels: [case.levels, vec![poly]].concat(), ..case }).collect())
    }

    /// The root of a level, counted from 0.
    pub fn root(&self, level: usize) -> Element {
        self.reduce(&Element::sum(level, vec![0.into(), 1.into()]))
    }

    /// The monic polynomial of a level, at that level's root.
    pub fn polynomial(&self, level: usize) -> Element {
        Element::sum(level, self.levels[level].clone())
    }

    /// Runs `work` for all choices of the roots, in as few cases as it needs and in parallel.
    pub fn for_all_roots<T: Send>(&self, work: impl Fn(&Self) -> Attempt<T> + Sync) -> Result<Vec<(Self, T)>> {
        self.clone().explore(&work)
    }

    fn explore<T: Send>(self, work: &(impl Fn(&Self) -> Attempt<T> + Sync)) -> Result<Vec<(Self, T)>> {
        match work(&self) {
            Ok(result) => Ok(vec![(self, result)]),
            Err(Interrupt(Cause::Split(level, [first, second]))) => {
                dynamic::both_cases(|| self.with(level, first).explore(work), || self.with(level, second).explore(work))
            }
            Err(Interrupt(Cause::Failed(error))) => Err(error),
        }
    }

    /// Runs `work` for all roots of a monic square-free polynomial over this tower, in as few cases as it needs. A split of
    /// this tower itself is passed on.
    pub(crate) fn for_roots_of<T>(
        &self,
        poly: Vec<Element>,
        work: &dyn Fn(&Self, Element) -> Attempt<Vec<T>>,
    ) -> Attempt<Vec<T>> {
        let (own, mut open, mut results) = (self.levels.len(), vec![poly], Vec::new());
        while let Some(poly) = open.pop() {
            let outcome = match &poly[..] {
                [] | [_] => continue,
                [constant, _] => work(self, -constant),
                _ => {
                    let tower = Self { levels: [&self.levels[..], &[poly]].concat(), context: self.context.clone() };
                    work(&tower, tower.root(own))
                }
            };
            match outcome {
                Err(Interrupt(Cause::Split(level, factors))) if level == own => open.extend(factors),
                outcome => results.extend(outcome?),
            }
        }
        Ok(results)
    }

    /// The polynomial of each level.
    pub(crate) fn levels(&self) -> &[Vec<Element>] {
        &self.levels
    }

    /// The choices of the roots from a level up.
    pub(crate) fn choices_from(&self, level: usize) -> usize {
        self.levels[level..].iter().map(|poly| poly.len() - 1).product()
    }

    /// The same, for use after its job has ended.
    pub(super) fn detached(&self) -> Self {
        Self { levels: self.levels.clone(), context: Context::default().quiet() }
    }

    pub(crate) fn power(&self, base: &Element, exponent: usize) -> Element {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(1.into(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// Runs `work` for some choice of the roots, following the smaller case at each split.
    pub fn for_one_root<T>(&self, work: impl Fn(&Self) -> Attempt<T>) -> Result<(Self, T)> {
        self.follow(
            |level, [first, second]| {
                Ok(usize::from(second.coefficients(level).len() < first.coefficients(level).len()))
            },
            work,
        )
    }

    /// Runs `work` in the case that `choose` picks, of two factors of a level's polynomial, at each split.
    pub(crate) fn follow<T>(
        &self,
        choose: impl Fn(usize, [Element; 2]) -> Result<usize>,
        work: impl Fn(&Self) -> Attempt<T>,
    ) -> Result<(Self, T)> {
        let mut case = self.clone();
        loop {
            match work(&case) {
                Ok(result) => return Ok((case, result)),
                Err(Interrupt(Cause::Split(level, factors))) => {
                    case = case.with(
                        level,
                        factors[choose(level, factors.clone().map(|factor| Element::sum(level, factor)))?].clone(),
                    )
                }
                Err(Interrupt(Cause::Failed(error))) => return Err(error),
            }
        }
    }

    fn with(&self, level: usize, factor: Vec<Element>) -> Self {
        let mut case = self.clone();
        case.levels[level] = factor;
        (level + 1..case.levels.len())
            .for_each(|higher| case.levels[higher] = case.levels[higher].iter().map(|c| case.reduce(c)).collect());
        case
    }

    fn reduce(&self, element: &Element) -> Element {
        let Form::Sum(level, coefficients) = &element.0 else { return element.clone() };
        Element::sum(*level, self.divide(coefficients.iter().map(|c| self.reduce(c)).collect(), &self.levels[*level]).1)
    }

    /// The product.
    pub fn mul(&self, a: &Element, b: &Element) -> Element {
        match (&a.0, &b.0, a.level().max(b.level()).unwrap_or(0)) {
            (Form::Rational(a), Form::Rational(b), _) => rug::Rational::from(a * b).into(),
            (_, _, level) => Element::sum(
                level,
                self.divide(self.product(a.coefficients(level), b.coefficients(level)), &self.levels[level]).1,
            ),
        }
    }

    /// Whether the element is zero. If that depends on the roots, the computation splits.
    pub fn is_zero(&self, element: &Element) -> Attempt<bool> {
        let element = self.reduce(element);
        let Form::Sum(level, coefficients) = &element.0 else { return Ok(element.is_plain_zero()) };
        let common = match level {
            0 => {
                let [zero, _] = dynamic::split(&self.polynomial(0).to_poly(), &element.to_poly(), &self.context)?;
                Self::of_poly(&zero, &self.context).levels.remove(0)
            }
            _ => self.gcd(self.levels[*level].clone(), coefficients.clone())?,
        };
        match common.len() {
            1 => Ok(false),
            length if length == self.levels[*level].len() => Ok(true),
            _ => Err(Interrupt(Cause::Split(
                *level,
                [common.clone(), self.divide(self.levels[*level].clone(), &common).0],
            ))),
        }
    }

    /// The inverse, or `None` for zero. If that depends on the roots, the computation splits.
    pub fn inverse(&self, element: &Element) -> Attempt<Option<Element>> {
        let element = self.reduce(element);
        let (level, coefficients) = match &element.0 {
            _ if self.is_zero(&element)? => return Ok(None),
            Form::Rational(value) => return Ok(Some(value.clone().recip().into())),
            Form::Sum(level, coefficients) => (*level, coefficients),
        };
        // Each remainder is its cofactor times the element.
        let (mut old, mut new) =
            ((self.levels[level].clone(), Element::from(0)), (coefficients.clone(), Element::from(1)));
        loop {
            let (monic, unit) = self.monic(new.0)?;
            let cofactor = self.mul(&new.1, &unit);
            if monic.len() <= 1 {
                return Ok(Some(cofactor));
            }
            let (quotient, rest) = self.divide(old.0, &monic);
            new = (rest, &old.1 - &self.mul(&Element::sum(level, quotient), &cofactor));
            old = (monic, cofactor);
        }
    }
}

/// Polynomials over the tower, as their coefficients from the constant term up.
impl Tower {
    pub(crate) fn product(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        let mut product = vec![Element::from(0); (a.len() + b.len()).saturating_sub(1)];
        for (i, c) in a.iter().enumerate().filter(|(_, c)| !c.is_plain_zero()) {
            product[i..].iter_mut().zip(b).for_each(|(sum, d)| *sum = &*sum + &self.mul(c, d));
        }
        product
    }

    /// The quotient and the remainder by a monic polynomial.
    fn divide(&self, mut a: Vec<Element>, b: &[Element]) -> (Vec<Element>, Vec<Element>) {
        let mut quotient = Vec::new();
        while let Some(top) = (a.len() >= b.len()).then(|| a.pop()).flatten() {
            a.iter_mut()
                .rev()
                .zip(b.iter().rev().skip(1))
                .filter(|_| !top.is_plain_zero())
                .for_each(|(c, d)| *c = &*c - &self.mul(&top, d));
            quotient.push(top);
        }
        quotient.reverse();
        (quotient, a)
    }

    /// The monic multiple, which is empty for zero, and the factor that made it.
    fn monic(&self, mut poly: Vec<Element>) -> Attempt<(Vec<Element>, Element)> {
        self.context.check()?;
        while let Some(top) = poly.pop() {
            if let Some(unit) = self.inverse(&top)? {
                return Ok((poly.iter().map(|c| self.mul(c, &unit)).chain([1.into()]).collect(), unit));
            }
        }
        Ok((poly, 1.into()))
    }

    /// Monic.
    pub(crate) fn gcd(&self, a: Vec<Element>, mut b: Vec<Element>) -> Attempt<Vec<Element>> {
        let mut a = self.monic(a)?.0;
        loop {
            let divisor = self.monic(b)?.0;
            if divisor.is_empty() {
                return Ok(a);
            }
            b = self.divide(a, &divisor).1;
            a = divisor;
        }
    }

    /// Monic, with each root once.
    pub(crate) fn square_free(&self, poly: &[Element]) -> Attempt<Vec<Element>> {
        let poly = self.monic(poly.to_vec())?.0;
        let slope = poly.iter().zip(0..).skip(1).map(|(c, i)| self.mul(c, &i.into())).collect();
        Ok(if poly.len() <= 2 { poly } else { self.divide(poly.clone(), &self.gcd(poly, slope)?).0 })
    }

    /// Monic polynomials with its simple roots, and with each of its repeated ones once.
    pub(crate) fn simple_and_repeated(&self, poly: &[Element]) -> Attempt<[Vec<Element>; 2]> {
        let distinct = self.square_free(poly)?;
        let repeated = self.gcd(self.divide(poly.to_vec(), &distinct).0, distinct.clone())?;
        Ok([self.divide(distinct, &repeated).0, repeated])
    }

    /// The first `count` coefficients of the polynomial about a point.
    pub(crate) fn taylor(&self, mut poly: Vec<Element>, point: &Element, count: usize) -> Vec<Element> {
        let linear = [-point, 1.into()];
        let next = |_| {
            let (quotient, mut rest) = self.divide(std::mem::take(&mut poly), &linear);
            poly = quotient;
            rest.pop().unwrap_or(0.into())
        };
        (0..count).map(next).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tower_splits_at_its_upper_level_and_inverts() {
        let first = Tower::new(&Context::default()).adjoin(&[-2, 0, 1].map(Element::from)).unwrap().remove(0);
        let tower = first.adjoin(&[(-8).into(), 0.into(), 1.into()]).unwrap().remove(0);
        let difference = &tower.root(1) - &tower.mul(&tower.root(0), &2.into());
        let cases = tower.for_all_roots(|case| case.inverse(&difference)).unwrap();
        let texts: Vec<_> = cases
            .iter()
            .map(|(case, inverse)| (case.polynomial(1).to_string(), inverse.as_ref().map(ToString::to_string)))
            .collect();
        assert_eq!(texts, [("a2 - 2*a1".into(), None), ("a2 + 2*a1".into(), Some("-1/8*a1".into()))]);
        assert_eq!(
            tower.for_one_root(|case| case.is_zero(&difference)).unwrap().0.polynomial(1).to_string(),
            "a2 - 2*a1"
        );
    }

    #[test]
    fn inverses_multiply_to_one_in_every_case() {
        let mut rng = fastrand::Rng::with_seed(51);
        for _ in 0..40 {
            let mut tower = Tower::new(&Context::default());
            for _ in 0..2 {
                let roots: Vec<Element> = (0..3)
                    .map(|_| {
                        &Element::from(rng.i32(-2..3))
                            + &tower
                                .levels
                                .first()
                                .map_or(0.into(), |_| tower.mul(&tower.root(0), &rng.i32(-1..2).into()))
                    })
                    .collect();
                let poly = roots
                    .iter()
                    .fold(vec![1.into(), 0.into(), 1.into()], |poly, root| tower.product(&poly, &[-root, 1.into()]));
                tower = tower.adjoin(&poly).unwrap().remove(0);
            }
            let element = &tower.mul(&tower.root(0), &tower.root(1)) - &rng.i32(-2..3).into();
            let cases = tower
                .for_all_roots(|case| Ok(case.inverse(&element)?.map(|inverse| case.mul(&inverse, &element))))
                .unwrap();
            assert!(cases.iter().all(|(case, product)| {
                product.as_ref().map_or(case.reduce(&element).is_plain_zero(), |product| *product == 1.into())
            }));
            assert_eq!(
                cases.iter().map(|(case, _)| (case.levels[0].len() - 1) * (case.levels[1].len() - 1)).sum::<usize>(),
                (tower.levels[0].len() - 1) * (tower.levels[1].len() - 1)
            );
        }
    }
}
