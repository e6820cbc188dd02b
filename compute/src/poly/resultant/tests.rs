use rug::Integer;

use super::*;
use crate::random;

/// The defining determinant, by Bareiss's elimination over Z[y].
fn by_determinant(a: &Bivariate, b: &Bivariate, index: usize) -> Poly {
    let size = a.x_degree() + b.x_degree() - 2 * index;
    let rows = |poly: &Bivariate, count: usize| -> Vec<Vec<Poly>> {
        let entry = |row, column: usize| column.checked_sub(row).and_then(|k| poly.iter().rev().nth(k)).cloned();
        (0..count).map(|row| (0..size).map(|column| entry(row, column).unwrap_or_default()).collect()).collect()
    };
    let mut matrix = [rows(a, b.x_degree() - index), rows(b, a.x_degree() - index)].concat();
    let (mut pivot, mut sign) = (Poly::constant(1), 1);
    for k in 0..size {
        let Some(row) = (k..size).find(|&row| !matrix[row][k].is_empty()) else { return Poly::default() };
        matrix.swap(k, row);
        sign *= if row == k { 1 } else { -1 };
        for (i, j) in (k + 1..size).flat_map(|i| (k + 1..size).map(move |j| (i, j))) {
            let mut minor = &matrix[i][j] * &matrix[k][k];
            minor -= &(&matrix[i][k] * &matrix[k][j]);
            matrix[i][j] = minor.quotient(&pivot);
        }
        pivot = matrix[k][k].clone();
    }
    pivot.scaled(&sign.into())
}

fn agrees_with_the_determinant(context: &Context, cases: usize) {
    let mut rng = fastrand::Rng::with_seed(10);
    for case in 0..cases {
        let (n, m, bits) = (rng.usize(1..7), rng.usize(..6), [2, 12, 130][case % 3]);
        let a = random::bivariate(&mut rng, n, 4, bits);
        let b = if case % 4 == 0 { a.x_derivative() } else { random::bivariate(&mut rng, m, 3, bits) };
        let index = if rng.bool() { 0 } else { rng.usize(..=n.min(b.x_degree())) };
        assert_eq!(
            principal_subresultant(&a, &b, index, context).unwrap(),
            by_determinant(&a, &b, index),
            "case {case}"
        );
    }
}

#[test]
fn the_cpu_agrees_with_the_determinant() {
    agrees_with_the_determinant(&Context::default(), 400);
}

#[cfg(feature = "gpu")]
#[test]
fn the_gpu_agrees_with_the_determinant() {
    let context = Context::new(crate::Backend::Gpu).unwrap();
    agrees_with_the_determinant(&context, 100);
    // Nearly the most points that the device interpolates, and more.
    for degree in [1070, 1080] {
        let of = |terms: &[(usize, usize)]| Bivariate::from_terms(terms.iter().map(|&(i, j)| (i, j, Integer::from(1))));
        let (a, b) = (of(&[(40, 0), (7, 0), (1, 0), (0, 0)]), of(&[(2, 0), (1, 1), (0, degree), (0, 0)]));
        assert_eq!(resultant(&a, &b, &context), resultant(&a, &b, &Context::default()));
    }
    // Teams of two, four and eight invocations.
    let mut rng = fastrand::Rng::with_seed(16);
    for (length, degree) in [(40, 1), (70, 1), (201, 0)] {
        let [a, b] = [(); 2].map(|()| Bivariate::new((0..length).map(|_| random::poly(&mut rng, degree, 2)).collect()));
        assert_eq!(resultant(&a, &b, &context), resultant(&a, &b, &Context::default()));
    }
    assert_eq!(context.gpu_failure(), None);
}

#[test]
fn every_instruction_set_agrees_with_the_portable_one() {
    let mut rng = fastrand::Rng::with_seed(11);
    let [a, b] = [(); 2].map(|()| Bivariate::new((0..10).map(|_| random::poly(&mut rng, 70, 20)).collect()));
    let problem = Problem::new(&a, &b, 0).unwrap();
    let results: Vec<_> =
        InstructionSet::available().iter().map(|&set| problem.solve(set, &Context::default())).collect();
    assert!(results[0].as_ref().unwrap().degree() > 1000);
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn a_prime_that_divides_a_leading_coefficient_is_dropped() {
    let primes = PrimeSize::Wide.primes(0..LANES);
    let a = Bivariate::from_terms([(3, 0, Integer::from(primes[2].value)), (1, 1, 1.into()), (0, 2, 5.into())]);
    let b = a.x_derivative();
    let good = images::images(&Problem::new(&a, &b, 0).unwrap(), &primes, InstructionSet::best(), &Context::default());
    assert_eq!(good.unwrap().len(), LANES - 1);
    assert_eq!(resultant(&a, &b, &Context::default()).unwrap(), by_determinant(&a, &b, 0));
}
