//! The genus, by Riemann and Hurwitz's formula for the projection onto the y-axis.
//!
//! For k components of genus g and n sheets, 2k (g - 1) + 2n is the sum over all heights, complex and infinite too, of n less
//! the number of branches there. That defect is zero away from the roots of the discriminant.

use super::components;
use crate::algebraic::Tower;
use crate::curve::puiseux::{Germ, count};
use crate::poly::resultant::{principal_subresultant, resultant};
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

/// Number fields whose degree times bits stays below this are quicker to work in than another projection is to find.
const EASY_FIELD: usize = 120;
const MOST_SHEARS: i64 = 3;

/// The heights at which the sheets of a curve meet.
struct Branching {
    f: Bivariate,
    /// The defects at heights with just one double root.
    plain: usize,
    /// Irreducible polynomials for the other heights.
    hard: Vec<Poly>,
}

/// With 1/x for x.
fn reversed(f: &Bivariate) -> Bivariate {
    Bivariate::new(f.iter().rev().cloned().collect())
}

/// Summed over the roots of an irreducible polynomial.
fn defect(f: &Bivariate, heights: &Poly, context: &Context) -> Result<usize> {
    let (_, branches) = Tower::of_poly(heights, context).for_one_root(|field| {
        let branches = |f: &Bivariate, is_flat_too| {
            Germ::new(f, [&0.into(), &field.root(0)], field).branches(is_flat_too, 0, field, context)
        };
        Ok(count(&branches(f, true)?, field) + count(&branches(&reversed(f), false)?, field))
    })?;
    Ok((f.x_degree() - branches) * heights.degree())
}

impl Branching {
    fn new(f: Bivariate, context: &Context) -> Result<Self> {
        let (slope, mut plain, mut hard) = (f.x_derivative(), 0, Vec::new());
        let parts = resultant(&f, &slope, context)?.square_free_factors(context)?;
        // Where the first subresultant does not vanish, one root is double.
        let may_be_more = f.x_degree() > 2 && parts.iter().any(|(_, multiplicity)| *multiplicity > 1);
        let first = may_be_more.then(|| principal_subresultant(&f, &slope, 1, context)).transpose()?;
        for (part, multiplicity) in parts {
            let test = first.as_ref().filter(|_| multiplicity > 1).unwrap_or(f.leading());
            let [others, rest, _] = part.gcd(test, context)?;
            // The two roots differ by the square root of the discriminant, so they are one branch if its order is odd.
            plain += multiplicity % 2 * rest.degree();
            if others.degree() > 0 {
                hard.extend(others.factors(context)?.into_iter().map(|(factor, _)| factor));
            }
        }
        Ok(Self { f, plain, hard })
    }

    fn cost(&self) -> usize {
        self.hard.iter().map(|field| (field.degree() - 1) * field.height() as usize).max().unwrap_or(0)
    }

    /// k (g - 1).
    fn half_characteristic(&self, context: &Context) -> Result<i64> {
        let mut sum =
            self.plain + defect(&reversed(&self.f.transposed()).transposed(), &Poly::with_root(&0.into()), context)?;
        for heights in &self.hard {
            sum += defect(&self.f, heights, context)?;
        }
        Ok(sum as i64 / 2 - self.f.x_degree() as i64)
    }
}

/// One for each component over the complex numbers of a polynomial that is irreducible over the rationals.
pub fn of_components(f: &Bivariate, context: &Context) -> Result<Vec<usize>> {
    let f = if f.y_degree() < f.x_degree() { f.transposed() } else { f.clone() };
    match f.x_degree() {
        0 => return Ok(vec![0; f.degree()]),
        1 => return Ok(vec![0]),
        _ => {}
    }
    // A symmetric curve has several special points at one height, and a shear parts them.
    let mut best = Branching::new(f.clone(), context)?;
    for shear in 1..=MOST_SHEARS {
        if best.cost() > EASY_FIELD {
            let sheared = f.substituted(&[[1, 0, 0], [2 * shear + 1, 1, 0], [0, 0, 1]].map(Bivariate::linear));
            let other = Some(sheared).filter(|f| f.x_degree() > 1).map(|f| Branching::new(f, context)).transpose()?;
            best = other.filter(|other| other.cost() < best.cost()).unwrap_or(best);
        }
    }
    let half = best.half_characteristic(context)?;
    let components = if half < 0 { -half as usize } else { components::count(&f, half as usize, context)? };
    Ok(vec![(half / components as i64 + 1) as usize; components])
}
