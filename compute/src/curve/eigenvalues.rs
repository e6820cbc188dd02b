//! The points of det(y I - A(x)) = 0 at which eigenvalues meet, and the Jordan blocks of A there.

use super::{Analysis, Point};
use crate::algebraic::{Element, Site};
use crate::matrix::{Matrix, jordan_blocks};
use crate::poly::Polynomial;
use crate::{Context, Result};

impl Matrix {
    /// For a square matrix in x: the real points (x, y) where eigenvalues that differ elsewhere meet at y, each with the
    /// sizes of the Jordan blocks of y there. `curve` is the matrix's characteristic polynomial.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn meetings(&self, curve: &Polynomial, context: &Context) -> Result<Vec<(Point, Vec<usize>)>> {
        // With the axes exchanged, these are the critical points.
        let turned =
            Analysis::new(&curve.with_factors(curve.factors().iter().map(|(factor, _)| factor.transposed())), context)?;
        let product = turned.arrangement.factors.product();
        let polys = [product.x_derivative(), product.clone()];
        context.map(crate::Stage::Lifting, turned.critical_points(), |point, context| {
            let of_y = turned.coordinates.minimal.of(&point.y, context)?;
            let blocks = Site::new(&point.x, &point.y, &of_y, &polys, context)?.compute(|tower| {
                let entries = self
                    .rows
                    .iter()
                    .map(|row| row.iter().map(|entry| tower.mul(&Element::of_poly(entry), &1.into())).collect());
                jordan_blocks(tower, entries.collect(), &tower.mul(&tower.root(1), &(&self.denominator).into()))
            })?;
            Ok((Point { x: point.y.clone(), y: point.x.clone() }, blocks))
        })
    }
}
