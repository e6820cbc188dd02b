//! The minimal polynomials of the coordinates of singular points. Conjugate points share one resultant and one factoring.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::algebraic::{MinimalPolynomials, Real};
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

#[derive(Debug, Default)]
pub struct Coordinates {
    pub minimal: MinimalPolynomials,
    /// For a factor or a pair of factors, the square-free parts of a polynomial that vanishes at the x of its singular points.
    projections: Mutex<HashMap<Vec<Bivariate>, Arc<Vec<Poly>>>>,
}

impl Coordinates {
    fn projection(&self, factors: &[&Bivariate], context: &Context) -> Result<Arc<Vec<Poly>>> {
        let known = || self.projections.lock().unwrap_or_else(PoisonError::into_inner);
        let key: Vec<Bivariate> = factors.iter().take(2).map(|factor| factor.transposed()).collect();
        if let Some(parts) = known().get(&key) {
            return Ok(parts.clone());
        }
        let second = key.get(1).cloned().unwrap_or_else(|| key[0].x_derivative());
        let parts = resultant(&key[0], &second, context)?.square_free_factors(context)?;
        let parts = Arc::new(parts.into_iter().map(|(part, _)| part).collect::<Vec<_>>());
        known().insert(key, parts.clone());
        Ok(parts)
    }

    /// Of the x of a singular point, through which these coprime factors pass.
    pub fn of_x(&self, x: &Real, factors: &[&Bivariate], context: &Context) -> Result<Poly> {
        self.minimal.among(x, || self.projection(factors, context), context)
    }
}
