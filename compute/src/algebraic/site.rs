//! One real point, as a choice of roots in a tower: its height first, and then its x.

use super::Real;
use super::element::Element;
use super::minimal::vanishing;
use super::tower::{Interrupt, Tower};
use crate::arith::Ball;
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

pub struct Site<'a> {
    tower: Tower,
    x: &'a Real,
    y: &'a Real,
    context: &'a Context,
}

impl<'a> Site<'a> {
    /// `of_y` is the minimal polynomial of `y`, and `polys` have finitely many common points at that height, of which this is one.
    pub fn new(x: &'a Real, y: &'a Real, of_y: &Poly, polys: &[Bivariate], context: &'a Context) -> Result<Self> {
        let field = Tower::of_poly(of_y, context);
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
