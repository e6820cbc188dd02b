//! Recognising an equation whose variables separate, however it is written.

use rug::Integer;

use crate::algebraic::RationalFunction;
use crate::poly::{Bivariate, Poly};

fn coefficient(poly: &Poly, power: usize) -> &Integer {
    static ZERO: Integer = Integer::ZERO;
    poly.get(power).unwrap_or(&ZERO)
}

/// A multiple of `poly` less one of `by`, without the term in which `by` leads.
fn reduced(poly: &Poly, by: &Poly) -> Poly {
    let mut difference = poly.scaled(by.leading());
    difference -= &by.scaled(coefficient(poly, by.degree()));
    difference
}

/// G and H such that the curve is G(x) = H(y). They exist when the matrix of coefficients has rank two. If the equation is
/// a sum g(x) + h(y) both are polynomials, and if it is linear in y then H is y.
///
/// The polynomial must have no factor in one variable alone.
pub fn separate(poly: &Bivariate) -> Option<[RationalFunction; 2]> {
    let longest = poly.iter().max_by_key(|row| row.len())?;
    let low = poly.iter().map(|row| reduced(row, longest)).find(|row| !row.is_empty())?.primitive();
    let high = reduced(longest, &low).primitive();
    if !poly.iter().all(|row| reduced(&reduced(row, &high), &low).is_empty()) {
        return None;
    }
    // Each of the two is zero where the other leads, so the equation is A(x) low / lc(low) + B(x) high / lc(high).
    let column = |of: &Poly| Poly::new(poly.iter().map(|row| coefficient(row, of.degree()).clone()).collect());
    let numerator = column(&low).scaled(&-high.leading().clone());
    let denominator = column(&high).scaled(low.leading());
    Some([RationalFunction { numerator, denominator }, RationalFunction { numerator: high, denominator: low }])
}
