//! A check of a lifted result that shares neither primes, points nor kernels with its computation.
//!
//! A wrong result differs from the right one by a polynomial of degree d with coefficients of b bits. That vanishes at a
//! random point modulo a random prime of 50 bits with a chance of about d / 2^49 + b / 2^45.

use std::hash::{BuildHasher, RandomState};

use super::Problem;
use crate::arith::Prime;
use crate::poly::{Bivariate, Poly};

/// Whether `candidate` has the right value at a random point modulo a random prime.
pub fn holds(problem: &Problem, candidate: &Poly) -> bool {
    let random = RandomState::new();
    // The search ends, as only finitely many primes and points are roots of the leading coefficients.
    let verdict = Prime::wide_from(random.hash_one(0)).find_map(|prime| {
        let y = random.hash_one(prime.value) % prime.value;
        let a = specialised(&prime, problem.a, y)?;
        let b = specialised(&prime, problem.b, y)?;
        Some(value(&prime, candidate, y) == principal_subresultant(&prime, a, b, problem.index))
    });
    verdict == Some(true)
}

fn value(prime: &Prime, poly: &Poly, y: u64) -> u64 {
    prime.residues(poly.iter()).into_iter().rfold(0, |sum, coefficient| prime.add(prime.mul(sum, y), coefficient))
}

/// The coefficients in x on the height `y`, unless the degree drops there.
fn specialised(prime: &Prime, poly: &Bivariate, y: u64) -> Option<Vec<u64>> {
    let coefficients: Vec<u64> = poly.iter().map(|coefficient| value(prime, coefficient, y)).collect();
    (coefficients.last() != Some(&0)).then_some(coefficients)
}

/// By Euclid's algorithm with inverses, on the recurrence that `euclid.rs` states, for deg a >= deg b > `index`.
fn principal_subresultant(prime: &Prime, mut a: Vec<u64>, mut b: Vec<u64>, index: usize) -> u64 {
    let mut product = 1;
    loop {
        let (n, m) = (a.len() - 1, b.len() - 1);
        if m == index {
            return prime.mul(product, prime.pow(b[m], (n - index) as u64));
        }
        let rest = remainder(prime, a, &b);
        if rest.len() <= index {
            return 0;
        }
        product = prime.mul(product, prime.pow(b[m], (n + 1 - rest.len()) as u64));
        if (n - index) * (m - index) % 2 == 1 {
            product = prime.sub(0, product);
        }
        (a, b) = (b, rest);
    }
}

/// It has no leading zeros.
fn remainder(prime: &Prime, mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
    let inverse = prime.invert(b[b.len() - 1]);
    for shift in (0..=a.len() - b.len()).rev() {
        let quotient = prime.mul(a[shift + b.len() - 1], inverse);
        for (target, &coefficient) in a[shift..].iter_mut().zip(b) {
            *target = prime.sub(*target, prime.mul(quotient, coefficient));
        }
    }
    a.truncate(a.iter().rposition(|&coefficient| coefficient != 0).map_or(0, |degree| degree + 1));
    a
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Context, random};

    #[test]
    fn accepts_each_right_result_and_none_with_one_wrong_coefficient() {
        let (mut rng, mut checked) = (fastrand::Rng::with_seed(12), 0);
        for case in 0..300 {
            let (n, bits) = (rng.usize(2..8), [1, 12, 130][case % 3]);
            let m = rng.usize(1..=n);
            let (a, b) = (random::bivariate(&mut rng, n, 3, bits), random::bivariate(&mut rng, m, 3, bits));
            if b.is_empty() || b.x_degree() == 0 || a.len() < b.len() {
                continue;
            }
            let index = rng.usize(..b.x_degree());
            let Some(problem) = Problem::new(&a, &b, index) else { continue };
            let right = super::super::principal_subresultant(&a, &b, index, &Context::default()).unwrap();
            assert!(holds(&problem, &right), "case {case}");

            let mut wrong = right.to_vec();
            wrong.push(0.into());
            let place = rng.usize(..wrong.len());
            wrong[place] += 1;
            assert!(!holds(&problem, &Poly::new(wrong)), "case {case}");
            checked += 1;
        }
        assert!(checked > 200);
    }
}
