//! Numbers of degree one and two, written in closed form.

use rug::{Integer, Rational};

use super::Real;
use crate::poly::Poly;

/// A number with its minimal polynomial, as a fraction or with one square root.
pub fn radical(minimal: &Poly, value: &Real) -> Option<String> {
    let [c, b, a] = &minimal[..] else {
        return (minimal.degree() == 1).then(|| (-Rational::from((&minimal[0], &minimal[1]))).to_string());
    };
    let (centre, mut radicand, mut factor) =
        (Rational::from((-b.clone(), a.clone() * 2)), b.clone().square() - a.clone() * c * 4u32, Integer::from(1));
    for small in 2..2000u32 {
        while radicand.is_divisible_u(small * small) {
            (radicand, factor) = (radicand / (small * small), factor * small);
        }
    }
    let (numerator, denominator) = Rational::from((factor, a.clone() * 2)).into_numer_denom();
    let root = format!(
        "{}sqrt({radicand}){}",
        if numerator == 1 { String::new() } else { format!("{numerator}*") },
        if denominator == 1 { String::new() } else { format!("/{denominator}") }
    );
    Some(match (centre == 0, value.compare(&centre).is_lt()) {
        (true, below) => format!("{}{root}", if below { "-" } else { "" }),
        (false, below) => format!("{centre} {} {root}", if below { '-' } else { '+' }),
    })
}
