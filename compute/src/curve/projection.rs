//! The common points of two curves, found from their x, with heights that need no resultant in x unless two agree.

use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::intersect::{Intersection, Point};
use crate::algebraic::{Number, Real};
use crate::arith::Ball;
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Polynomial};
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

/// What the heights of all the common points share.
#[derive(Debug)]
struct Projection {
    polys: [Bivariate; 2],
    /// The real roots of their resultant in x.
    roots: OnceLock<Vec<Root>>,
}

#[derive(Debug)]
struct Height {
    value: Real,
    projection: Arc<Projection>,
}

impl Number for Height {
    fn current(&self) -> Ball {
        self.value.current()
    }

    fn within(&self, exponent: i64) -> Ball {
        self.value.within(exponent)
    }

    fn equals(&self, value: &Rational) -> bool {
        self.value.compare(value).is_eq()
    }

    fn candidates(&self, context: &Context) -> Result<Vec<Root>> {
        let Projection { polys: [first, second], roots } = &*self.projection;
        if let Some(roots) = roots.get() {
            return Ok(roots.clone());
        }
        let found = distinct_roots(resultant(first, second, context)?, context)?;
        Ok(roots.get_or_init(|| found).clone())
    }
}

/// Of two coprime polynomials, by x and then y.
pub fn common_points(first: &Bivariate, second: &Bivariate, context: &Context) -> Result<Vec<Point>> {
    let [a, b] = [first, second].map(|poly| Polynomial::new(Default::default(), 1.into(), [(poly.transposed(), 1)]));
    let projection = Arc::new(Projection { polys: [first.clone(), second.clone()], roots: OnceLock::new() });
    let turned_back = |Point { x: value, y: x }| {
        let is_root = value.as_root().is_some();
        Point { x, y: if is_root { value } else { Real::other(Height { value, projection: projection.clone() }) } }
    };
    Ok(Intersection::new(&a, &b, context)?.points.into_iter().map(turned_back).collect())
}
