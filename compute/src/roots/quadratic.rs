//! The real roots of a polynomial of degree two at most, in closed form. Lines and conics have no others.

use std::sync::Arc;

use rug::{Float, Integer, Rational};

use super::{Bracket, Root};
use crate::arith::dyadic;
use crate::poly::Poly;

/// Enough for the usual digits, and for lifting a conic, without any refinement.
const BITS: u32 = 160;

/// Ascending, with their multiplicities.
pub fn real_roots(poly: Poly) -> Vec<(Root, usize)> {
    let rational = |numerator: Integer, denominator: &Integer| Root::from(Rational::from((numerator, denominator)));
    match poly.degree() {
        0 => return Vec::new(),
        1 => return vec![(rational(-poly[0].clone(), &poly[1]), 1)],
        _ => {}
    }
    let poly = Arc::new(poly.primitive());
    let (c, b, a) = (&poly[0], &poly[1], &poly[2]);
    let discriminant = Integer::from(b.square_ref()) - Integer::from(a * c) * 4u32;
    if discriminant < 0 {
        return Vec::new();
    }
    if discriminant.is_perfect_square() {
        let (root, divisor) = (discriminant.sqrt(), a.clone() * 2u32);
        let low = rational(-root.clone() - b, &divisor);
        return if root == 0 { vec![(low, 2)] } else { vec![(low, 1), (rational(root - b, &divisor), 1)] };
    }
    // The roots are q / a and c / q. In q nothing cancels, so each is off by less than five roundings. The precision
    // passes the bits in which the two agree.
    let precision = BITS + b.significant_bits().saturating_sub(discriminant.significant_bits() / 2);
    let size = (Float::with_val(precision, &discriminant).sqrt() + &*b.as_abs()) / 2u32;
    let q = if *b < 0 { size } else { -size };
    let mut values = [Float::with_val(precision, &q / a), Float::with_val(precision, c) / &q];
    values.sort_by(Float::total_cmp);
    let root = |(value, rising): (&Float, bool)| {
        let error = dyadic::power(dyadic::bits(value) + 4 - i64::from(precision));
        let ends = [dyadic::difference(value, &error), dyadic::sum(value, &error)];
        (Root::new(poly.clone(), Bracket::new(ends, rising)), 1)
    };
    values.iter().zip([false, true]).map(root).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Context, random};

    #[test]
    fn closed_forms_agree_with_the_search() {
        let (mut rng, context) = (fastrand::Rng::with_seed(60), Context::default());
        let no_real_root = Poly::new([1, 0, 0, 0, 1].map(Integer::from).into());
        for bits in [1, 2, 3, 40, 400].repeat(100) {
            let (degree, line) = (rng.usize(..3), random::poly(&mut rng, 1, bits));
            let mut nearly_double = &line * &line;
            nearly_double -= &Poly::constant(rng.u8(..3));
            for poly in [random::poly(&mut rng, degree, bits), nearly_double] {
                let searched = crate::roots::real_roots(&poly * &no_real_root, &context).unwrap();
                let found = real_roots(poly);
                assert_eq!(found.len(), searched.len());
                for ((a, first), (b, second)) in found.iter().zip(&searched) {
                    assert!(first == second && a.compare(b, &context).unwrap().is_eq());
                }
            }
        }
    }
}
