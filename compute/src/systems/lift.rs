//! From results modulo many primes to results over the integers.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;
use rug::Integer;

use super::modular::Modular;
use super::ring::{Ring, Step, Stop};
use crate::arith::field::LANES;
use crate::arith::{Prime, Remainders};
use crate::poly::Multi;
use crate::{Context, Error, Result, Stage, limits};

/// A fraction is believed when it is this many bits shorter than the modulus.
const SLACK: u32 = 32;

/// Lists of polynomials, with residues in plain form.
type Lists = Vec<Vec<Modular>>;

fn pass(
    primes: [Prime; LANES],
    context: &Context,
    work: &(impl Fn(&Ring) -> Step<Lists> + Sync),
) -> Result<Option<Lists>> {
    let ring = Ring::new(primes, context);
    let mut lists = match work(&ring) {
        Ok(lists) => lists,
        Err(Stop::Unlucky) => return Ok(None),
        Err(Stop::Failed(error)) => return Err(error),
    };
    lists
        .iter_mut()
        .flatten()
        .flat_map(|poly| &mut poly.0)
        .for_each(|term| ring.decode(std::slice::from_mut(&mut term.1)));
    Ok(Some(lists))
}

/// The result over one prime field, with coefficients from 0 to the prime.
pub fn over_field(
    prime: Prime,
    context: &Context,
    work: impl Fn(&Ring) -> Step<Lists> + Sync,
) -> Result<Vec<Vec<Multi>>> {
    let lists = pass([prime; LANES], context, &work)?.expect("lanes with one prime cannot disagree");
    let plain = |poly: &Modular| poly.0.iter().map(|(exponents, c)| (exponents.clone(), c[0].into())).collect();
    Ok(lists.iter().map(|list| list.iter().map(plain).collect()).collect())
}

/// The denominator of the fraction that a residue stands for, which shows as a large quotient in Euclid's algorithm.
pub fn denominator(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    let (mut remainders, mut cofactors) =
        ([modulus.clone(), residue.clone().abs()], [Integer::new(), Integer::from(1)]);
    let mut quotient = Integer::new();
    while remainders[1] != 0 {
        if remainders[0].significant_bits() > remainders[1].significant_bits() + SLACK {
            return Some(cofactors[1].clone().abs());
        }
        let [a, b] = &mut remainders;
        rug::Assign::assign(&mut quotient, &*a / &*b);
        *a -= &quotient * &*b;
        let [u, v] = &mut cofactors;
        *u -= &quotient * &*v;
        remainders.swap(0, 1);
        cofactors.swap(0, 1);
    }
    None
}

/// The primitive polynomial of which these are the images, if there are enough of them.
fn reconstruct(images: &[&Modular], remainders: &Remainders) -> Option<Multi> {
    let (modulus, mut common, mut numerators) = (remainders.modulus(), Integer::from(1), Vec::<Integer>::new());
    for place in 0..images[0].0.len() {
        let mut value = (remainders.lift(images.iter().flat_map(|image| image.0[place].1)) * &common)
            .div_rem_round(modulus.clone())
            .1;
        if value.significant_bits() + SLACK >= modulus.significant_bits() {
            let factor = denominator(&value, modulus)?;
            value = (value * &factor).div_rem_round(modulus.clone()).1;
            numerators.iter_mut().chain([&mut common]).for_each(|number| *number *= &factor);
        }
        numerators.push(value);
    }
    Some(images[0].0.iter().map(|term| term.0.clone()).zip(numerators).collect::<Multi>().primitive())
}

/// Runs `work` on more and more primes, until its result can be lifted and passes `check`. The primes depend on `input`
/// in a way that no input can be made to suit.
pub fn over_rationals(
    input: &[Multi],
    context: &Context,
    work: impl Fn(&Ring) -> Step<Lists> + Sync,
    check: impl Fn(&[Vec<Multi>]) -> Result<bool>,
) -> Result<Vec<Vec<Multi>>> {
    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    let mut primes = Prime::wide_from(hasher.finish());
    let same_terms = |a: &Lists, b: &Lists| {
        let shape = |lists: &Lists| {
            lists
                .iter()
                .map(|list| list.iter().map(|poly| poly.0.iter().map(|term| term.0.clone()).collect()).collect())
                .collect::<Vec<Vec<Vec<_>>>>()
        };
        shape(a) == shape(b)
    };
    let (mut passes, mut used, mut rejected): (Vec<Lists>, Vec<Prime>, _) = (Vec::new(), Vec::new(), None);
    // Ends: finitely many primes are unlucky, and enough of the others determine each fraction. The size has a limit.
    loop {
        let count = (passes.len() / 3).max(1);
        let groups: Vec<[Prime; LANES]> =
            (0..count).map(|_| std::array::from_fn(|_| primes.next().expect("there are billions of them"))).collect();
        for (found, group) in groups
            .par_iter()
            .map(|&group| pass(group, context, &work))
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .zip(groups)
        {
            let Some(found) = found else { continue };
            if passes.first().is_some_and(|first| !same_terms(first, &found)) {
                (passes, used) = Default::default();
            }
            passes.push(found);
            used.extend(group);
        }
        let Some(first) = passes.first() else { continue };
        if passes.len() * first.iter().flatten().map(|poly| 128 * poly.0.len()).sum::<usize>() > limits::MATRIX_BYTES {
            return Err(Error::Limit(format!("the result would pass the limit of {} MiB", limits::MATRIX_BYTES >> 20)));
        }
        context.begin(Stage::Remaindering, 0);
        let remainders = Remainders::new(used.clone());
        let lift = |i: usize, j: usize| {
            context.task(Stage::Remaindering, || {
                reconstruct(&passes.iter().map(|lists| &lists[i][j]).collect::<Vec<_>>(), &remainders)
            })
        };
        let lifted: Option<Vec<Vec<Multi>>> = (0..first.len())
            .into_par_iter()
            .map(|i| (0..first[i].len()).into_par_iter().map(|j| lift(i, j)).collect())
            .collect();
        let Some(lifted) = lifted else { continue };
        context.begin(Stage::Checking, 0);
        if rejected.as_ref() == Some(&lifted) {
            return Err(Error::Invalid(
                "the result from the primes fails its check over the rationals; this is a fault in Acnode".into(),
            ));
        }
        if check(&lifted)? {
            return Ok(lifted);
        }
        rejected = Some(lifted);
    }
}
