//! The checks over the integers that follow a lifting.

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

/// If a chain gives every variable but the last as a fraction in the last: the numerators by variable, over one
/// denominator, which comes after them.
fn parametrisation(chain: &[Multi]) -> Option<Vec<Poly>> {
    let fraction = |poly: &Multi| match &poly.coefficients(poly.main_variable()?)[..] {
        [constant, initial] => Some((univariate(constant)?, univariate(initial)?)),
        _ => None,
    };
    let fractions: Vec<(Poly, Poly)> = chain.iter().skip(1).rev().map(fraction).collect::<Option<_>>()?;
    let (mut scale, mut common) = (Integer::from(1), Poly::constant(1));
    for (_, initial) in &fractions {
        let primitive = initial.clone().primitive();
        scale.lcm_mut(&initial.content(Integer::new()));
        if common.degree() == 0 {
            common = primitive;
        } else if primitive.degree() > 0 && primitive != common {
            return None;
        }
    }
    let denominator = common.scaled(&scale);
    let numerators =
        fractions.iter().map(|(constant, initial)| (constant * &denominator.quotient(initial)).scaled(&(-1).into()));
    (chain.first()?.keys().next()?.len() == chain.len()).then(|| numerators.chain([denominator.clone()]).collect())
}

/// The numerator of `poly` on a parametrisation, by Horner's rule in one variable after the other.
fn numerator(rows: &[(&[u32], Poly)], variable: usize, degree: u32, parts: &[Poly], denominators: &[Poly]) -> Poly {
    if variable + 1 == parts.len() {
        return &rows[0].1 * &denominators[degree as usize];
    }
    let (mut sum, mut groups) =
        (Poly::default(), rows.chunk_by(|a, b| a.0[variable] == b.0[variable]).rev().peekable());
    for power in (0..=rows[rows.len() - 1].0[variable]).rev() {
        sum = &sum * &parts[variable];
        if let Some(group) = groups.next_if(|group| group[0].0[variable] == power) {
            sum += &numerator(group, variable + 1, degree - power, parts, denominators);
        }
    }
    sum
}

fn is_multiple(poly: &Poly, divisor: &Poly) -> bool {
    &poly.quotient(divisor) * divisor == *poly
}

/// Whether the pseudo-remainder of `poly` by a regular chain is zero, so that it vanishes on the chain's solutions.
pub fn vanishes_on(poly: &Multi, chain: &[Multi], context: &Context) -> Result<bool> {
    if let Some((parts, last)) =
        parametrisation(chain).zip(chain.first().and_then(univariate)).filter(|_| !poly.is_empty())
    {
        let rows = poly.rows();
        let degree = rows.iter().map(|row| row.0.iter().sum::<u32>()).max().unwrap_or(0);
        let powers = (0..degree as usize).fold(vec![Poly::constant(1)], |mut powers, k| {
            powers.push(&powers[k] * &parts[parts.len() - 1]);
            powers
        });
        return Ok(is_multiple(&numerator(&rows, 0, degree, &parts, &powers), &last));
    }
    let mut rest = poly.clone();
    for divisor in chain.iter().rev() {
        context.check()?;
        let Some(variable) = divisor.main_variable().filter(|_| !rest.is_empty()) else { break };
        if let Some(last) = univariate(divisor) {
            return Ok(rest.rows().iter().all(|(_, row)| is_multiple(row, &last)));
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
