//! Minimal polynomials. Conjugate numbers are roots of one polynomial, which is factored once for all of them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Real, balls};
use crate::arith::Ball;
use crate::poly::Poly;
use crate::{Context, Error, Result};

/// The one of `candidates` that vanishes, found by refining until all others are seen not to.
pub(super) fn vanishing<T>(mut candidates: Vec<T>, context: &Context, value: impl Fn(&T, u32) -> Ball) -> Result<T> {
    let mut precision = 64;
    // Ends: the candidates are coprime, so all but one have a value that is not zero.
    while candidates.len() > 1 {
        context.check()?;
        candidates.retain(|candidate| value(candidate, precision).sign().is_none_or(|sign| sign.is_eq()));
        precision *= 2;
    }
    candidates.pop().ok_or_else(|| Error::Invalid("the point is not on the curve".into()))
}

/// The irreducible factors of each square-free polynomial that was met.
#[derive(Debug, Default)]
pub struct MinimalPolynomials(Mutex<HashMap<Poly, Arc<Vec<Poly>>>>);

impl MinimalPolynomials {
    fn factors(&self, poly: &Poly, context: &Context) -> Result<Arc<Vec<Poly>>> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(factors) = known().get(poly) {
            return Ok(factors.clone());
        }
        let factors = Arc::new(poly.irreducible_factors(context)?);
        known().insert(poly.clone(), factors.clone());
        Ok(factors)
    }

    /// Of a number that is a root of one of the coprime, square-free polynomials that `parts` gives.
    pub fn among(
        &self,
        number: &Real,
        parts: impl FnOnce() -> Result<Arc<Vec<Poly>>>,
        context: &Context,
    ) -> Result<Poly> {
        if let Some(value) = number.to_rational(64) {
            return Ok(Poly::with_root(&value));
        }
        let value = |factor: &&Poly, precision| {
            let coefficients: Vec<Ball> = factor.iter().map(|c| Ball::from_integer(c, precision)).collect();
            balls::value(&coefficients, &number.ball(precision))
        };
        let parts = number.as_root().map_or_else(parts, |root| Ok(Arc::new(vec![Poly::clone(root.poly())])))?;
        let factors = self.factors(vanishing(parts.iter().collect(), context, value)?, context)?;
        vanishing(factors.iter().collect(), context, value).cloned()
    }

    pub fn of(&self, number: &Real, context: &Context) -> Result<Poly> {
        self.among(number, || Ok(Arc::new(vec![Poly::clone(number.to_root(context)?.poly())])), context)
    }
}
