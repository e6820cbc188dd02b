//! Proved bounds on the degrees and the coefficients of a principal subresultant coefficient.

use std::ops::RangeInclusive;

use crate::arith::Magnitude;
use crate::poly::{Bivariate, Poly};

/// Bits that no coefficient exceeds. On the unit circle an entry of the Sylvester matrix is at most its 1-norm, so
/// Hadamard's inequality bounds the determinant there, and with it every coefficient (Goldstein and Graham).
pub fn coefficient_bits(a: &Bivariate, b: &Bivariate, index: usize) -> f64 {
    let row_bits = |poly: &Bivariate| poly.iter().map(|c| c.norm() * c.norm()).sum::<Magnitude>().log2() / 2.0;
    row_bits(a) * (b.x_degree() - index) as f64 + row_bits(b) * (a.x_degree() - index) as f64 + 1.0
}

/// The powers of y that can occur, or `None` if none can.
pub fn degrees(a: &Bivariate, b: &Bivariate, index: usize) -> Option<RangeInclusive<usize>> {
    let bound = |size: fn(&Poly) -> i64| {
        let [a, b] = [a, b].map(|poly| {
            let present = poly.iter().enumerate().filter(|(_, c)| !c.is_empty());
            present.map(|(i, c)| (i as i64, size(c))).collect::<Vec<_>>()
        });
        if index == 0 { by_newton_polygon(&a, &b) } else { Some(by_weights(&a, &b, index as i64)) }
    };
    // The order at y = 0 is minus the degree in 1 / y.
    let (lowest, highest) = (-bound(|c| -(c.valuation() as i64))?, bound(|c| c.degree() as i64)?);
    (lowest.max(0) <= highest).then(|| lowest.max(0) as usize..=highest as usize)
}

/// The resultant is lc(a)^deg(b) times the product of b over the roots of a. Those roots grow like powers of y that
/// are read from the upper hull of the points (i, degree of a_i), and b there is at most its largest term.
fn by_newton_polygon(a: &[(i64, i64)], b: &[(i64, i64)]) -> Option<i64> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for &point in a {
        while let [.., p, q] = hull[..]
            && (q.1 - p.1) * (point.0 - p.0) <= (point.1 - p.1) * (q.0 - p.0)
        {
            hull.pop();
        }
        hull.push(point);
    }
    // At a root x = 0 only the constant term of b counts, and without one the resultant is zero.
    let mut bound = if a[0].0 == 0 { 0 } else { a[0].0 * b.first().filter(|term| term.0 == 0)?.1 };
    for edge in hull.windows(2) {
        let (roots, growth) = (edge[1].0 - edge[0].0, edge[0].1 - edge[1].1);
        bound += b.iter().map(|&(i, degree)| degree * roots + i * growth).max()?;
    }
    Some(bound + a.last()?.1 * b.last()?.0)
}

/// With x weighing w, the entry of the row x^s a in the column x^c has degree at most weight(a) + w (s - c).
fn by_weights(a: &[(i64, i64)], b: &[(i64, i64)], index: i64) -> i64 {
    let (a_rows, b_rows) = (b[b.len() - 1].0 - index, a[a.len() - 1].0 - index);
    let bound = |w: i64| {
        let weight = |terms: &[(i64, i64)]| terms.iter().map(|&(i, degree)| degree + w * i).max().unwrap_or(0);
        a_rows * weight(a) + b_rows * weight(b) - w * (a_rows * b_rows + index * (a_rows + b_rows))
    };
    (-2..=2).map(bound).min().unwrap_or(0)
}
