//! Resultants that need no images, or fewer: those of lines and conics, and those of polynomials in a power of y.

use crate::poly::{Bivariate, Poly};

/// Up to this degree in y the closed forms beat the images, whose cost then is all in their start.
const SMALL_DEGREE: usize = 8;

/// The resultant in closed form, where deg a >= deg b >= 1.
pub fn of_small(a: &Bivariate, b: &Bivariate) -> Option<Poly> {
    if a.y_degree().max(b.y_degree()) > SMALL_DEGREE {
        return None;
    }
    let minor = |[p, q]: [&Poly; 2], [r, s]: [&Poly; 2]| {
        let mut difference = p * q;
        difference -= &(r * s);
        difference
    };
    match (&a[..], &b[..]) {
        ([a0, a1], [b0, b1]) => Some(minor([a1, b0], [a0, b1])),
        ([a0, a1, a2], [b0, b1]) => {
            Some(minor([b0, &minor([a2, b0], [a1, b1])], [&(a0 * b1), &b1.scaled(&(-1).into())]))
        }
        ([a0, a1, a2], [b0, b1, b2]) => {
            let outer = minor([a2, b0], [a0, b2]);
            Some(minor([&outer, &outer], [&minor([a2, b1], [a1, b2]), &minor([a1, b0], [a0, b1])]))
        }
        _ => None,
    }
}

/// Two polynomials, each a power of y times a polynomial in y^`stride`.
pub struct Deflated {
    pub polys: [Bivariate; 2],
    pub valuations: [usize; 2],
    pub stride: usize,
}

impl Deflated {
    /// `None` unless the stride is more than 1.
    pub fn of(polys: [&Bivariate; 2]) -> Option<Self> {
        let valuations =
            polys.map(|poly| poly.iter().filter(|row| !row.is_empty()).map(Poly::valuation).min().unwrap_or(0));
        let powers = [0, 1].into_iter().flat_map(|k| polys[k].terms().map(move |(_, j, _)| j - valuations[k]));
        let stride = Some(crate::poly::common_divisor(powers)).filter(|&stride| stride > 1)?;
        let deflate = |k: usize| {
            polys[k]
                .clone()
                .map(|row| Poly::new(row.into_coefficients().into_iter().skip(valuations[k]).step_by(stride).collect()))
        };
        Some(Self { polys: [0, 1].map(deflate), valuations, stride })
    }
}
