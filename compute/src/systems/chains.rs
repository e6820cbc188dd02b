//! Splitting an ideal into square-free regular chains.
//!
//! From a reduced lexicographic basis take, for each main variable, the least element. Every member of the ideal has
//! pseudo-remainder zero by these. So if no initial is a zero divisor, they are a regular chain whose saturated ideal is
//! the ideal itself; and if no separant is one either, the chain is square-free. As in dynamic evaluation, a zero divisor
//! splits the task in two: where it vanishes, and where it does not. The two have no component in common.

use super::finite::{Part, Walk};
use super::ideal::Ideal;
use super::macaulay::normal_forms;
use super::modular::Modular;
use super::monomials::Blocks;
use super::ring::{Ring, Step, Stop};
use super::shape::Shape;
use crate::Error;
use crate::algebraic::dynamic::both_cases;

/// From the least main variable up.
pub type Chain = Vec<Modular>;

fn main_variable(poly: &Modular) -> usize {
    poly.leading().iter().position(|&power| power > 0).unwrap_or(0)
}

/// The product of the degrees in the main variables.
pub fn degree(chain: &Chain) -> u32 {
    chain.iter().fold(1, |degree, poly| degree.saturating_mul(poly.leading()[main_variable(poly)]))
}

fn least_elements(basis: &[Modular]) -> Chain {
    basis.chunk_by(|a, b| main_variable(a) == main_variable(b)).map(|group| group[0].clone()).collect()
}

/// The initials and separants that are not constant, unless a separant is zero, as it can be modulo a small prime.
fn doubts(chain: &Chain, ring: &Ring) -> Option<Vec<Modular>> {
    let mut doubts = Vec::new();
    for poly in chain {
        let variable = main_variable(poly);
        let separant = (poly.leading()[variable] > 1).then(|| poly.derivative(variable, ring));
        if separant.as_ref().is_some_and(|separant| separant.0.is_empty()) {
            return None;
        }
        doubts.extend([poly.initial(&[variable])].into_iter().chain(separant).filter(|doubt| doubt.degree() > 0));
    }
    Some(doubts)
}

/// For each variable, the derivative of its minimal polynomial, or the root of that polynomial if it is a power to the
/// prime. Where solutions are multiple, one of these is a zero divisor.
fn doubts_by_variable(part: &Part) -> Step<Vec<Modular>> {
    let of_variable = |variable: usize| {
        let minimal = part.walk(&Blocks::eliminating(part.variables(), |&other| other != variable))?.basis.remove(0);
        let root = || {
            minimal.renamed(|exponents| {
                Some(exponents.iter().map(|&power| (u64::from(power) / part.ring.primes[0].value) as u32).collect())
            })
        };
        Ok(Some(minimal.derivative(variable, part.ring)).filter(|slope| !slope.0.is_empty()).unwrap_or_else(root))
    };
    (0..part.variables()).map(of_variable).collect()
}

/// With `for_lifting`, each coordinate is zero at all solutions of a chain of dimension zero, or at none.
pub fn decompose(ideal: &Ideal, for_lifting: bool) -> Step<Vec<Chain>> {
    if ideal.is_whole() {
        return Ok(Vec::new());
    }
    let free = ideal.free_variables();
    if free.is_empty() {
        return Part::with_algebra(&ideal.basis, ideal.ring, |part| {
            finite(&part, part.walk(&Blocks::lex(ideal.variables))?, &[], for_lifting)
        });
    }
    // Lower components are sought only outside the higher ones, so none is redundant.
    let top = ideal.top(&free)?;
    both_cases(
        || unmixed(&top, for_lifting),
        || if top.equals(ideal) { Ok(Vec::new()) } else { decompose(&ideal.without(&top)?, for_lifting) },
    )
}

/// For an ideal all of whose components have one dimension.
fn unmixed(ideal: &Ideal, for_lifting: bool) -> Step<Vec<Chain>> {
    let chain = least_elements(&ideal.basis_in(&Blocks::lex(ideal.variables))?);
    let inseparable = || {
        Error::Limit(format!(
            "modulo {} a component has a polynomial whose derivative is zero, which is past the limit of this method",
            ideal.ring.primes[0].value
        ))
    };
    for doubt in doubts(&chain, ideal.ring).ok_or_else(inseparable)? {
        let apart = ideal.saturated(&doubt)?;
        if !apart.equals(ideal) {
            let within = || {
                decompose(
                    &if apart.is_whole() { ideal.with(&doubt)? } else { ideal.without(&apart)?.with(&doubt)? },
                    for_lifting,
                )
            };
            return both_cases(|| if apart.is_whole() { Ok(Vec::new()) } else { unmixed(&apart, for_lifting) }, within);
        }
    }
    Ok(vec![chain])
}

/// `units` are known to vanish at no solution.
fn finite(part: &Part, mut walk: Walk, units: &[Modular], for_lifting: bool) -> Step<Vec<Chain>> {
    let (ring, variables, mut units) = (part.ring, part.variables(), units.to_vec());
    let (order, chain) = (Blocks::lex(variables), least_elements(&walk.basis));
    if walk.dimension == 0 {
        return Ok(Vec::new());
    }
    if let Some(shape) = Shape::of(&chain).filter(|_| walk.basis.len() == chain.len())
        && shape.has_simple_solutions(for_lifting, ring)?
    {
        return Ok(vec![chain]);
    }
    // One test of the product of the coordinates usually clears them all.
    let mut varying = vec![0; variables];
    chain.iter().filter(|poly| for_lifting && poly.0.len() > 1).for_each(|poly| varying[main_variable(poly)] = 1);
    let coordinates: Vec<_> = (0..variables)
        .filter(|&variable| varying[variable] == 1)
        .map(|variable| Modular::variable(variables, variable, ring))
        .collect();
    let (mut open, product) =
        (doubts(&chain, ring).map_or_else(|| doubts_by_variable(part), Ok)?, Modular::monomial(varying, ring));
    open.extend((!coordinates.is_empty()).then(|| product.clone()));
    open.reverse();
    while let Some(doubt) = open.pop() {
        if units.iter().any(|unit| unit.0 == doubt.0) {
            continue;
        }
        let mut apart = part.divided(&mut walk, &doubt)?;
        let mut apart_walk = apart.walk(&order)?;
        if apart_walk.dimension == walk.dimension {
            units.push(doubt);
        } else if doubt.0 == product.0 && coordinates.len() > 1 {
            open.extend(coordinates.iter().cloned());
        } else {
            let within = part.plus(&apart_walk);
            let saturate = || loop {
                let further = apart.divided(&mut apart_walk, &doubt)?;
                let further_walk = further.walk(&order)?;
                if further_walk.dimension == apart_walk.dimension {
                    break finite(
                        &further,
                        further_walk,
                        &[&units[..], std::slice::from_ref(&doubt)].concat(),
                        for_lifting,
                    );
                }
                (apart, apart_walk) = (further, further_walk);
            };
            return both_cases(saturate, || finite(&within, within.walk(&order)?, &units, for_lifting));
        }
    }
    Ok(vec![chain])
}

/// Each polynomial times the separants of those below it, reduced by them. Dahan and Schost showed that the length of
/// the coefficients then grows with the number of solutions, and not with its square.
pub fn shortened(chain: &Chain, ring: &Ring) -> Step<Chain> {
    if let Some(shape) = Shape::of(chain) {
        return Ok(shape.shortened(ring));
    }
    let order = Blocks::lex(chain.len());
    let (mut factor, mut solutions, mut short) = (Modular::monomial(vec![0; chain.len()], ring), 1, Vec::new());
    for (place, poly) in chain.iter().enumerate() {
        let times = |other: &Modular, lower: usize| {
            Ok::<_, Stop>(
                normal_forms(&[Modular::dot([(other, &factor)], ring)], &chain[..lower], &order, ring)?.remove(0),
            )
        };
        let variable = main_variable(poly);
        short.push(if solutions > 4 && poly.0.len() > 2 { times(poly, place)? } else { poly.clone() });
        if poly.leading()[variable] > 1 && place + 1 < chain.len() {
            (factor, solutions) =
                (times(&poly.derivative(variable, ring), place + 1)?, solutions * poly.leading()[variable]);
        }
    }
    Ok(short)
}
