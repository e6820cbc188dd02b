//! From a factor of f(x, a) to the factor of f(x, y) that it comes from, by Hensel's lifting in powers of t = y - a.
//!
//! The lifting runs modulo large primes and stops when the series does, so a small factor costs little however large f
//! is. Its result is a guess, which a division has to prove.

use rug::Integer;

use crate::arith::{Prime, PrimeSize, Remainders};
use crate::poly::{Bivariate, Poly, modular};
use crate::{Context, Result};

/// A polynomial modulo a prime, from the constant term up. It may end in zeros.
type Residues = Vec<u64>;

fn trimmed(mut a: Residues) -> Residues {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    a
}

fn subtract_product(prime: &Prime, sum: &mut Residues, a: &[u64], b: &[u64]) {
    sum.resize(sum.len().max((a.len() + b.len()).saturating_sub(1)), 0);
    for (i, &c) in a.iter().enumerate().filter(|(_, c)| **c != 0) {
        let c = u128::from(prime.montgomery(c));
        sum[i..].iter_mut().zip(b).for_each(|(sum, &d)| *sum = prime.sub(*sum, prime.reduce(c * u128::from(d))));
    }
}

fn scaled(prime: &Prime, a: &[u64], factor: u64) -> Residues {
    a.iter().map(|&c| prime.mul(c, factor)).collect()
}

/// The quotient and the remainder by a monic polynomial.
fn divide(prime: &Prime, mut a: Residues, b: &[u64]) -> [Residues; 2] {
    let degree = b.len() - 1;
    for top in (degree..a.len()).rev() {
        let c = a[top];
        a[top - degree..top].iter_mut().zip(b).for_each(|(sum, &d)| *sum = prime.sub(*sum, prime.mul(c, d)));
    }
    [a.split_off(degree.min(a.len())), trimmed(a)]
}

/// The inverse of `a` modulo a monic polynomial, if they are coprime.
fn inverse(prime: &Prime, a: Residues, modulus: &[u64]) -> Option<Residues> {
    let [_, reduced] = divide(prime, a, modulus);
    let (mut old, mut new) = ([modulus.to_vec(), Vec::new()], [reduced, vec![1]]);
    loop {
        let unit = prime.invert(*new[0].last()?);
        new = new.map(|poly| scaled(prime, &poly, unit));
        if new[0].len() == 1 {
            return new.into_iter().nth(1);
        }
        let [remainder, mut cofactor] = old;
        let [quotient, remainder] = divide(prime, remainder, &new[0]);
        subtract_product(prime, &mut cofactor, &quotient, &new[1]);
        old = std::mem::replace(&mut new, [remainder, cofactor]);
    }
}

/// Divides by t - `point` in place from the place `start` on, which leaves the remainder there.
fn divide_by_root(prime: &Prime, poly: &mut [u64], start: usize, point: u64) {
    for i in (start + 1..poly.len()).rev() {
        poly[i - 1] = prime.add(poly[i - 1], prime.mul(poly[i], point));
    }
}

/// f modulo one prime, as far as it has been expanded in t.
struct Expansion {
    prime: Prime,
    height: u64,
    /// By the power of x. The first `done` entries of each are in t, and the others still in y.
    rows: Vec<Residues>,
    done: usize,
}

impl Expansion {
    /// The coefficient of t^`power`.
    fn term(&mut self, power: usize) -> Residues {
        while self.done <= power {
            self.rows.iter_mut().for_each(|row| divide_by_root(&self.prime, row, self.done, self.height));
            self.done += 1;
        }
        self.rows.iter().map(|row| row.get(power).copied().unwrap_or(0)).collect()
    }

    /// The terms in t of lc(f) times the monic factor that is `image` at t = 0, if they end.
    fn series(&mut self, image: &Poly, context: &Context) -> Option<Vec<Residues>> {
        let prime = &self.prime.clone();
        let residues = prime.residues(image.iter());
        let mut factor =
            vec![scaled(prime, &residues, prime.invert(Some(residues[image.degree()]).filter(|&c| c != 0)?))];
        let [first, _] = divide(prime, self.term(0), &factor[0]);
        let minus_inverse = scaled(prime, &inverse(prime, first.clone(), &factor[0])?, prime.value - 1);
        let (mut cofactor, mut leading, mut series) = (vec![first], Vec::new(), Vec::new());
        let (leading_length, length) = (self.rows.last()?.len(), self.rows.iter().map(Vec::len).max()?);
        for k in 0..=length {
            context.check().ok()?;
            let mut error = self.term(k);
            leading.push(prime.sub(0, *error.last()?));
            if k > 0 {
                (1..k).for_each(|i| subtract_product(prime, &mut error, &factor[i], &cofactor[k - i]));
                let mut correction = Vec::new();
                subtract_product(prime, &mut correction, &divide(prime, error.clone(), &factor[0])[1], &minus_inverse);
                let [_, correction] = divide(prime, correction, &factor[0]);
                subtract_product(prime, &mut error, &correction, &cofactor[0]);
                let [next, _] = divide(prime, error, &factor[0]);
                factor.push(correction);
                cofactor.push(next);
            }
            let mut term = vec![0; image.len()];
            (0..=k).for_each(|i| subtract_product(prime, &mut term, &leading[i..=i], &factor[k - i]));
            if k >= leading_length && term.iter().all(|&c| c == 0) {
                return Some(series);
            }
            series.push(term);
        }
        None
    }

    /// The factor by the powers of x and then of y, with `leading` for its leading coefficient.
    fn factor(&mut self, image: &Poly, leading: &Integer, context: &Context) -> Option<Vec<Residues>> {
        let (series, prime) = (self.series(image, context)?, &self.prime);
        let mut rows: Vec<Residues> =
            (0..image.len()).map(|i| trimmed(series.iter().map(|term| term[i]).collect())).collect();
        let top = Some(rows[image.degree()].clone()).filter(|top| !top.is_empty())?;
        let content = rows.iter().fold(top, |gcd, row| std::mem::take(&mut modular::gcd(prime, &gcd, row)[0]));
        for row in &mut rows {
            [*row, _] = divide(prime, std::mem::take(row), &content);
            (0..row.len()).for_each(|start| divide_by_root(prime, row, start, prime.sub(0, self.height)));
        }
        let unit = prime.mul(prime.residues([leading])[0], prime.invert(*rows[image.degree()].last()?));
        Some(rows.iter().map(|row| scaled(prime, row, unit)).collect())
    }
}

/// The factors of one polynomial that are lifted from one height.
pub struct Lifter<'a> {
    poly: &'a Bivariate,
    height: u64,
    expansions: Vec<Expansion>,
}

impl<'a> Lifter<'a> {
    /// At the `height`, which is below 2^40, the polynomial must keep its degree and stay square-free.
    pub fn new(poly: &'a Bivariate, height: u64) -> Self {
        Self { poly, height, expansions: Vec::new() }
    }

    /// A guess at the primitive factor that is a multiple of `image` at the height.
    pub fn guess(&mut self, image: &Poly, context: &Context) -> Result<Option<Bivariate>> {
        // The leading coefficient of a factor divides this one, and Mahler's measure bounds its others.
        let leading = self.poly.leading().leading();
        let most_bits = 2 * self.poly.norm().bits() as usize + self.poly.x_degree() + self.poly.y_degree();
        let mut images: Vec<Vec<Residues>> = Vec::new();
        for count in 1..=most_bits / 49 + 2 {
            if self.expansions.len() < count {
                let prime = PrimeSize::Wide.primes(count - 1..count)[0];
                let rows = self.poly.iter().map(|row| prime.residues(row.iter())).collect();
                self.expansions.push(Expansion { prime, height: self.height, rows, done: 0 });
            }
            let found = self.expansions[count - 1].factor(image, leading, context);
            context.check()?;
            let has_the_shape = |rows: &Vec<Residues>| {
                images.iter().take(1).all(|first| first.iter().map(Vec::len).eq(rows.iter().map(Vec::len)))
            };
            let Some(found) = found.filter(has_the_shape) else { break };
            images.push(found);
            if 50 * count < leading.significant_bits() as usize {
                continue;
            }
            let remainders =
                Remainders::new(self.expansions[..count].iter().map(|expansion| expansion.prime).collect());
            let row = |i: usize| {
                Poly::new(
                    (0..images[0][i].len()).map(|j| remainders.lift(images.iter().map(|rows| rows[i][j]))).collect(),
                )
            };
            let guess = Bivariate::new((0..image.len()).map(row).collect());
            if guess.iter().all(|row| row.height() + 24 < remainders.capacity()) {
                return Ok(Some(guess.primitive().1).filter(|guess| guess.len() == image.len()));
            }
        }
        Ok(None)
    }
}
