//! One principal subresultant coefficient of two univariate polynomials, in eight prime fields at once.
//!
//! With r = a mod b, psc_j(a, b) = (-1)^((deg a - j)(deg b - j)) lc(b)^(deg a - deg r) psc_j(b, r). Pseudo-remainders
//! avoid inverses, and the powers that they bring in are gathered in a denominator. All lanes follow one sequence of
//! degrees. A lane that should have left it gets the denominator zero.

use crate::arith::field::Field;
use crate::poly::modular::remainder_weights;

/// The numerator and denominator of psc_`index`(a, b), for deg a >= deg b > `index`. Both are overwritten.
#[inline(always)]
pub fn principal_subresultant<'a, F: Field>(
    field: &F,
    one: F::Vector,
    mut a: &'a mut [F::Vector],
    mut b: &'a mut [F::Vector],
    index: usize,
) -> [F::Vector; 2] {
    let (mut numerator, mut denominator, mut scale, mut negative) = (one, one, one, false);
    loop {
        let (n, m) = (a.len() - 1, b.len() - 1);
        let leading = b[m];
        let multiplier = if n == m + 1 { reduce_twice(field, a, b) } else { reduce(field, one, a, b) };
        scale = field.mul(scale, multiplier);
        let mut degree = m - 1;
        while degree > index && F::is_zero(a[degree]) {
            degree -= 1;
        }
        negative ^= (n - index) & (m - index) & 1 == 1;
        numerator = field.mul_power(field.mul(numerator, multiplier), leading, m - 1 - degree);
        denominator = field.mul_power(denominator, scale, m - degree);
        if degree == index {
            numerator = field.mul_power(numerator, a[degree], m - degree);
            return [if negative { field.neg(numerator) } else { numerator }, denominator];
        }
        (a, b) = (b, &mut a[..=degree]);
    }
}

/// The usual step, in which the degrees differ by one. Returns the power of lc(b) that multiplied a.
#[inline(always)]
fn reduce_twice<F: Field>(field: &F, a: &mut [F::Vector], b: &[F::Vector]) -> F::Vector {
    let m = b.len() - 1;
    let weights = remainder_weights(field, [a[m + 1], a[m], b[m], b[m - 1]]);
    // From the top down, so that the next step can begin while this one ends.
    for (c, pair) in a[1..m].iter_mut().zip(b[..m].windows(2)).rev() {
        *c = field.dot(weights, [*c, pair[0], pair[1]]);
    }
    a[0] = field.dot([weights[0], weights[2]], [a[0], b[0]]);
    weights[0]
}

/// Any other step. Returns the power of lc(b) that multiplied a.
#[inline(always)]
fn reduce<F: Field>(field: &F, one: F::Vector, a: &mut [F::Vector], b: &[F::Vector]) -> F::Vector {
    let m = b.len() - 1;
    let mut multiplier = one;
    for shift in (0..a.len() - m).rev() {
        // A coefficient catches up with the powers of lc(b) when b first reaches it.
        a[shift] = field.mul(a[shift], multiplier);
        let weights = [b[m], field.neg(a[shift + m])];
        for (c, &d) in a[shift..shift + m].iter_mut().zip(b) {
            *c = field.dot(weights, [*c, d]);
        }
        multiplier = field.mul(multiplier, b[m]);
    }
    multiplier
}
