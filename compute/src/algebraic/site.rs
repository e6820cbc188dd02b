//! One real point, as a choice of roots in a tower: its height first, and then its x.

use super::element::Element;
use super::tower::{Interrupt, Tower};
use super::{Real, balls};
use crate::arith::Ball;

use crate::poly::{Bivariate, Poly};
use crate::{Context, Error, Result};

pub struct Site<'a> {
    tower: Tower,
    x: &'a Real,
    y: &'a Real,
    context: &'a Context,
}

/// The one of `candidates` that vanishes, found by refining until all others are seen not to.
fn vanishing<T>(mut candidates: Vec<T>, context: &Context, value: impl Fn(&T, u32) -> Ball) -> Result<T> {
    let mut precision = 64;
    // Ends: the candidates are coprime, so all but one have a value that is not zero.
    while candidates.len() > 1 {
        context.check()?;
        candidates.retain(|candidate| value(candidate, precision).sign().is_none_or(|sign| sign.is_eq()));
        precision *= 2;
    }
    candidates.pop().ok_or_else(|| Error::Invalid("the point is not on the curve".into()))
}

/// The irreducible factor of `poly` that vanishes at a root of it.
pub fn minimal_polynomial(poly: Poly, root: &Real, context: &Context) -> Result<Poly> {
    if let Some(value) = root.to_rational(64) {
        return Ok(Poly::with_root(&value));
    }
    let value = |factor: &Poly, precision| {
        balls::value(
            &factor.iter().map(|c| Ball::from_integer(c, precision)).collect::<Vec<_>>(),
            &root.ball(precision),
        )
    };
    let parts = poly.square_free_factors(context)?.into_iter().map(|part| part.0).collect();
    vanishing(vanishing(parts, context, value)?.irreducible_factors(context)?, context, value)
}

impl<'a> Site<'a> {
    /// `y` is held as a root, and `polys` have finitely many common points at that height, of which this is one.
    pub fn new(x: &'a Real, y: &'a Real, polys: &[Bivariate], context: &'a Context) -> Result<Self> {
        let root = y.as_root().ok_or_else(|| Error::Invalid("the point is not a critical point".into()))?;
        let field = Tower::of_poly(&minimal_polynomial((**root.poly()).clone(), y, context)?, context);
        let common = |field: &Tower| {
            polys.iter().try_fold(Vec::new(), |gcd, poly| {
                field.gcd(gcd, poly.iter().map(|row| field.mul(&Element::of_poly(row), &1.into())).collect())
            })
        };
        let towers = field.adjoin(&field.for_one_root(common)?.1)?;
        Ok(Self { tower: vanishing(towers, context, |_, _| Ball::zero(1))?, x, y, context })
    }

    /// The values of the tower's roots.
    pub fn roots(&self, precision: u32) -> [Ball; 2] {
        [self.y, self.x].map(|value| value.ball(precision).with_precision(precision))
    }

    /// Runs `work` in the case of the tower that holds this point. The roots of the tower are y and x.
    pub fn compute<T>(&mut self, work: impl Fn(&Tower) -> Result<T, Interrupt>) -> Result<T> {
        let choose = |_, factors: [Element; 2]| {
            vanishing(vec![0, 1], self.context, |&side, precision| factors[side].approximate(&self.roots(precision)))
        };
        let (tower, result) = self.tower.follow(choose, work)?;
        self.tower = tower;
        Ok(result)
    }
}
