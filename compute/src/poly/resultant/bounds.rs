//! Proved bounds on the degrees and the coefficients of a principal subresultant coefficient.

use std::ops::RangeInclusive;

use rug::Rational;

use crate::Context;
use crate::arith::Magnitude;
use crate::poly::{Bivariate, Poly};

/// From this sum of the degrees in x, the images cost far more than the search for a sharper bound.
const LARGE: usize = 30;

/// Bits that no coefficient exceeds. On the unit circle an entry of the Sylvester matrix is at most its 1-norm, so
/// Hadamard's inequality bounds the determinant there, and with it every coefficient (Goldstein and Graham).
fn by_hadamard(a: &Bivariate, b: &Bivariate, index: usize) -> f64 {
    let row_bits = |poly: &Bivariate| poly.iter().map(|c| c.norm() * c.norm()).sum::<Magnitude>().log2() / 2.0;
    row_bits(a) * (b.x_degree() - index) as f64 + row_bits(b) * (a.x_degree() - index) as f64 + 1.0
}

/// Moving x does not change the determinant, and often makes the coefficients far smaller. So the bound is also taken
/// about the mean of the roots at y = 0, to a half.
pub fn coefficient_bits(a: &Bivariate, b: &Bivariate, index: usize) -> f64 {
    let bits = by_hadamard(a, b, index);
    let constant = |row: &Poly| row.first().cloned().unwrap_or_default();
    let [next, top] = [&a[a.len() - 2], a.leading()].map(constant);
    if a.x_degree() + b.x_degree() < LARGE || top == 0 {
        return bits;
    }
    let centre = Rational::from((next * -2, top * a.x_degree())).round() / 2u32;
    if centre == 0 || centre.numer().significant_bits() > 64 {
        return bits;
    }
    // A moved polynomial comes with the factor q^degree, where q is the denominator of the centre.
    let moved = [a, b].map(|poly| poly.moved_to(&[centre.clone(), Rational::new()]));
    let cleared = a.x_degree() * (b.x_degree() - index) + b.x_degree() * (a.x_degree() - index);
    bits.min(by_hadamard(&moved[0], &moved[1], index) - if centre.is_integer() { 0.0 } else { cleared as f64 }).max(1.0)
}

/// The terms of each total degree, from the highest down, as polynomials in x / y, of the polynomial in x^sx and y^sy.
fn forms(poly: &Bivariate, [sx, sy]: [usize; 2]) -> Vec<Poly> {
    let terms = poly.terms().map(|(i, j, c)| (i * sx + j * sy, i * sx, c.clone()));
    Bivariate::from_terms(terms).iter().rev().cloned().collect()
}

/// The least multiplicity of a curve at the points at infinity that are the roots of the square-free `points`. It is at
/// least m if the terms k below the top degree are divisible m - k times, for each k below m.
fn multiplicity_at_infinity(forms: &[Poly], points: &Poly) -> usize {
    let mut multiplicity = forms.len();
    for (k, form) in forms.iter().enumerate() {
        let (mut rest, mut times) = (form.clone(), 0);
        while k + times < multiplicity && rest.is_multiple_of(points) {
            (rest, times) = (rest.quotient(points), times + 1);
        }
        multiplicity = multiplicity.min(k + times);
    }
    multiplicity
}

/// Bézout's bound less what the curves share at infinity, as lemniscates and other circular curves do. If a has the
/// constant leading coefficient of its total degree, the degree of the resultant is the number of finite common points.
/// Substituting squares for x or y multiplies that degree, and can reveal such points.
fn by_bezout(a: &Bivariate, b: &Bivariate, strides: [usize; 2]) -> Option<usize> {
    let top = a.terms().map(|(i, j, _)| i * strides[0] + j * strides[1]).max()?;
    if top != a.x_degree() * strides[0] || top != a.y_degree() * strides[1] {
        return None;
    }
    let leading = a.terms().filter(|(i, j, _)| i * strides[0] + j * strides[1] == top);
    let leading = Bivariate::from_terms(leading.map(|(i, _, c)| (0, i * strides[0], c.clone())))[0].clone();
    let (points, _) =
        leading.square_free_factors(&Context::default().quiet()).ok()?.into_iter().rfind(|(_, times)| *times > 1)?;
    let [first, second] = [a, b].map(|poly| forms(poly, strides));
    let shared =
        points.degree() * multiplicity_at_infinity(&first, &points) * multiplicity_at_infinity(&second, &points);
    Some(((first.len() - 1) * (second.len() - 1)).saturating_sub(shared) / (strides[0] * strides[1]))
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
    let strides =
        [[1, 1], [1, 2], [2, 1], [2, 2]].into_iter().filter(|_| index == 0 && a.x_degree() + b.x_degree() >= LARGE);
    let highest =
        strides.filter_map(|strides| by_bezout(a, b, strides)).fold(highest, |least, bound| least.min(bound as i64));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Polynomial;
    use crate::poly::resultant::resultant;

    #[test]
    fn sharper_bounds_hold_for_circular_and_shifted_curves() {
        let (context, constant) = (Context::default(), |row: Poly| Bivariate::from(row).transposed());
        let curves = [
            ("((x - 7)^2 + y^2)^8 + (x^2 + y^2)^5 (x - 3y)^3 + x y + 1", 128),
            ("((2x + 1)^2 + 3y)^8 + (4x^2 + 3y)^3 x^5 + y - 2", 70),
            ("(x + y^2)^16 + x^8 y^3 - 5x^2 + 1", 480),
            ("(x + y)^16 + x^8 - 3x^2 y^5 + y", 130),
        ];
        for (text, most) in curves {
            let a = text.parse::<Polynomial>().unwrap().expanded();
            assert!(*degrees(&a, &a.x_derivative(), 0).unwrap().end() <= most, "{text}");
            for b in [a.x_derivative(), a.y_derivative()] {
                let found = resultant(&a, &b, &context).unwrap();
                for y in [-3, 1009].map(Rational::from) {
                    let plain = resultant(&constant(a.row(&y)), &constant(b.row(&y)), &context).unwrap();
                    assert_eq!(found.cleared_value(&y), *plain.leading(), "{text}");
                }
            }
        }
    }
}
