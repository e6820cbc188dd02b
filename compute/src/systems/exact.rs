//! The checks over the integers that follow a lifting.

use std::ops::AddAssign;

use rayon::prelude::*;
use rug::Integer;

use super::monomials::Blocks;
use super::pairs::Pairs;
use crate::poly::multi::{Exponents, divides, product, quotient};
use crate::poly::{Multi, Poly};
use crate::{Context, Result, Stage};

/// The polynomial in the last variable that this is, if no other occurs.
fn univariate(poly: &Multi) -> Option<Poly> {
    match &poly.rows()[..] {
        [] => Some(Poly::default()),
        [(upper, row)] => upper.iter().all(|&power| power == 0).then(|| row.clone()),
        _ => None,
    }
}

/// The fractions in lower variables that a chain gives its greatest variables, as many as share a denominator: the
/// numerators by variable, and then that denominator.
fn parametrisation(chain: &[Multi]) -> Option<Vec<Multi>> {
    let (mut fractions, mut scale, mut common) = (Vec::new(), Integer::from(1), None::<Multi>);
    for (variable, poly) in chain.iter().skip(1).rev().enumerate() {
        let Ok([constant, initial]) = <[Multi; 2]>::try_from(poly.coefficients(variable)) else { break };
        let primitive = initial.clone().primitive();
        let is_used =
            |(constant, initial): &(Multi, Multi)| constant.degree_in(variable) + initial.degree_in(variable) > 0;
        if fractions.iter().any(is_used)
            || primitive.degree() > 0
                && common.as_ref().is_some_and(|common| common.degree() > 0 && *common != primitive)
        {
            break;
        }
        common = common.filter(|common| common.degree() > 0).or(Some(primitive));
        scale.lcm_mut(&initial.content());
        fractions.push((constant, initial));
    }
    let denominator = common?.scaled(&scale);
    let numerators = fractions
        .iter()
        .map(|(constant, initial)| Some(Multi::default() - &(constant * &denominator.divided(initial)?)));
    numerators.chain([Some(denominator.clone())]).collect()
}

/// The numerator of a polynomial on a parametrisation, by Horner's rule in one variable after the other. `rows` are its
/// coefficients by the powers of those variables, and `degree` is what is left of its degree in them.
fn numerator<T: Default + for<'a> AddAssign<&'a T>>(
    rows: &[(&[u32], T)],
    variable: usize,
    degree: u32,
    parts: &[T],
    denominators: &[T],
    mul: fn(&T, &T) -> T,
) -> T {
    if variable + 1 == parts.len() {
        return mul(&rows[0].1, &denominators[degree as usize]);
    }
    let (mut sum, mut groups) = (T::default(), rows.chunk_by(|a, b| a.0[variable] == b.0[variable]).rev().peekable());
    for power in (0..=rows[rows.len() - 1].0[variable]).rev() {
        sum = mul(&sum, &parts[variable]);
        if let Some(group) = groups.next_if(|group| group[0].0[variable] == power) {
            sum += &numerator(group, variable + 1, degree - power, parts, denominators, mul);
        }
    }
    sum
}

fn cleared<T: Default + for<'a> AddAssign<&'a T>>(
    rows: &[(&[u32], T)],
    parts: &[T],
    one: T,
    mul: fn(&T, &T) -> T,
) -> T {
    let (degree, mut powers) = (rows.iter().map(|row| row.0.iter().sum::<u32>()).max().unwrap_or(0), vec![one]);
    (0..degree as usize).for_each(|k| powers.push(mul(&powers[k], &parts[parts.len() - 1])));
    numerator(rows, 0, degree, parts, &powers, mul)
}

/// Whether the pseudo-remainders of all `polys` by a regular chain are zero.
pub fn all_vanish_on(polys: &[Multi], chain: &[Multi], context: &Context) -> Result<bool> {
    // The usual chain leaves one variable, and dense arithmetic is faster there.
    let parts = context.task(Stage::Checking, || parametrisation(chain));
    let dense = || {
        let parts = parts.as_ref().filter(|parts| Some(parts.len()) == chain[0].keys().next().map(Vec::len))?;
        parts.iter().map(univariate).collect::<Option<Vec<_>>>().zip(univariate(&chain[0]))
    };
    let dense = dense();
    let vanishes = |poly: &Multi| {
        context.check()?;
        context.advance(1);
        context.task(Stage::Checking, || match &dense {
            Some((parts, last)) if !poly.is_empty() => {
                Ok(cleared(&poly.rows(), parts, Poly::constant(1), |a, b| a * b).is_multiple_of(last))
            }
            _ => vanishes_with(poly, chain, parts.as_deref(), context),
        })
    };
    polys.par_iter().with_max_len(1).map(vanishes).try_reduce(|| true, |a, b| Ok(a && b))
}

/// Whether the pseudo-remainder of `poly` by a regular chain is zero, so that it vanishes on the chain's solutions.
pub fn vanishes_on(poly: &Multi, chain: &[Multi], context: &Context) -> Result<bool> {
    vanishes_with(poly, chain, parametrisation(chain).as_deref(), context)
}

/// The same, given the chain's parametrisation.
fn vanishes_with(poly: &Multi, chain: &[Multi], parts: Option<&[Multi]>, context: &Context) -> Result<bool> {
    if let Some(((first, _), parts)) = poly.first_key_value().zip(parts) {
        let (given, one) = (parts.len() - 1, Multi::constant(first.len(), 1));
        let mut rows: Vec<(&[u32], Multi)> = Vec::new();
        for (exponents, c) in poly.iter() {
            let mut row =
                rows.pop_if(|row| *row.0 == exponents[..given]).unwrap_or((&exponents[..given], Multi::default()));
            row.1.add_term([&vec![0; given], &exponents[given..]].concat(), c.clone());
            rows.push(row);
        }
        return vanishes_on(&cleared(&rows, parts, one, |a, b| a * b), &chain[..chain.len() - given], context);
    }
    let mut rest = poly.clone();
    for divisor in chain.iter().rev() {
        context.check()?;
        let Some(variable) = divisor.main_variable().filter(|_| !rest.is_empty()) else { break };
        if let Some(last) = univariate(divisor) {
            return Ok(rest.rows().iter().all(|(_, row)| row.is_multiple_of(&last)));
        }
        let mut lower = divisor.coefficients(variable);
        let initial = lower.pop().unwrap_or_default();
        if let [constant] = &lower[..] {
            rest = rest.substituted(variable, &(Multi::default() - constant), &initial);
            continue;
        }
        let mut coefficients = rest.coefficients(variable);
        while let Some(top) = (coefficients.len() > lower.len()).then(|| coefficients.pop()).flatten() {
            context.check()?;
            coefficients.iter_mut().filter(|_| !top.is_empty()).for_each(|c| *c = &*c * &initial);
            coefficients
                .iter_mut()
                .rev()
                .zip(lower.iter().rev())
                .for_each(|(c, d)| *c = std::mem::take(c) - &(&top * d));
        }
        // The powers of the variable are independent, so each coefficient must vanish.
        let below = &chain[..chain.iter().position(|other| other == divisor).unwrap_or(0)];
        return coefficients.iter().try_fold(true, |all, c| Ok(all && vanishes_on(c, below, context)?));
    }
    Ok(rest.is_empty())
}

/// Terms in ascending order.
pub type Sorted = Vec<(Exponents, Integer)>;

pub fn sorted(poly: &Multi, order: &Blocks) -> Sorted {
    let mut terms: Sorted = poly.iter().map(|(exponents, c)| (exponents.clone(), c.clone())).collect();
    terms.sort_by(|a, b| order.compare(&a.0, &b.0));
    terms
}

/// Cancels the leading term of `poly` by a multiple of `reducer`, whose leading monomial divides it.
pub fn cancel_leading(mut poly: Sorted, reducer: &Sorted, order: &Blocks) -> Sorted {
    let (Some((top, c)), Some(((leading, d), tail))) = (poly.pop(), reducer.split_last()) else { return poly };
    let (shift, gcd) = (quotient(&top, leading), c.clone().gcd(d));
    let (scale, factor) = (d.clone() / &gcd, -c / gcd);
    let (mut result, mut old) = (
        Vec::with_capacity(poly.len() + tail.len()),
        poly.into_iter().map(|(exponents, c)| (exponents, c * &scale)).peekable(),
    );
    for (exponents, d) in tail {
        let exponents = product(exponents, &shift);
        result.extend(std::iter::from_fn(|| old.next_if(|term| order.compare(&term.0, &exponents).is_lt())));
        let sum = old.next_if(|term| term.0 == exponents).map_or(Integer::new(), |term| term.1) + d * &factor;
        result.extend((sum != 0).then_some((exponents, sum)));
    }
    result.extend(old);
    result
}

/// A multiple of `poly` less members of the ideal, whose leading monomial no element of `basis` divides.
pub fn reduce(mut poly: Sorted, basis: &[Sorted], order: &Blocks, context: &Context) -> Result<Sorted> {
    let mut bits = 64;
    while let Some(reducer) =
        poly.last().and_then(|top| basis.iter().find(|reducer| divides(&reducer[reducer.len() - 1].0, &top.0)))
    {
        context.check()?;
        poly = cancel_leading(poly, reducer, order);
        if poly.last().is_some_and(|top| top.1.significant_bits() > 2 * bits) {
            let content =
                poly.iter().fold(Integer::new(), |gcd, (_, c)| if c.is_divisible(&gcd) { gcd } else { gcd.gcd(c) });
            poly.iter_mut().for_each(|term| term.1.div_exact_mut(&content));
            bits = poly[poly.len() - 1].1.significant_bits().max(64);
        }
    }
    Ok(poly)
}

pub fn s_polynomial(a: &Sorted, b: &Sorted, lcm: &Exponents, order: &Blocks) -> Sorted {
    let shift = quotient(lcm, &a[a.len() - 1].0);
    cancel_leading(a.iter().map(|(exponents, c)| (product(exponents, &shift), c.clone())).collect(), b, order)
}

/// Whether `basis` is a Gröbner basis, by Buchberger's criterion, of an ideal that holds all of `input`.
pub fn is_basis_above(basis: &[Multi], input: &[Multi], order: &Blocks, context: &Context) -> Result<bool> {
    let (basis, mut pairs): (Vec<Sorted>, _) =
        (basis.iter().map(|poly| sorted(poly, order)).collect(), Pairs::default());
    basis.iter().for_each(|poly| pairs.add(poly[poly.len() - 1].0.clone()));
    let s_polynomials = pairs
        .open
        .par_iter()
        .map(|pair| s_polynomial(&basis[pair.members[0]], &basis[pair.members[1]], &pair.lcm, order));
    context.begin(Stage::Checking, pairs.open.len() + input.len());
    let vanishes = |poly| {
        context.advance(1);
        context.task(Stage::Checking, || Ok(reduce(poly, &basis, order, context)?.is_empty()))
    };
    s_polynomials
        .chain(input.par_iter().map(|poly| sorted(poly, order)))
        .map(vanishes)
        .try_reduce(|| true, |a, b| Ok(a && b))
}
