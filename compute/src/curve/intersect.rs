//! The common points of two curves.

use std::sync::Arc;

use super::factors::Factors;
use crate::algebraic::{Fibre, Oracle, Real, Wanted};
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

/// A point of the plane with algebraic coordinates.
#[derive(Clone, Debug)]
pub struct Point {
    /// The horizontal coordinate.
    pub x: Real,
    /// The height.
    pub y: Real,
}

/// What two curves have in common.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Intersection {
    /// The real common points of what is left of the curves without their common factor, by y and then x.
    pub points: Vec<Point>,
    /// The square-free common factor, if there is one.
    pub common: Option<Polynomial>,
}

/// Why a height is a candidate.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    /// It is a horizontal line of this curve.
    Line(usize),
    Resultant,
}

/// The square-free part, as its factor in y alone and the rest.
fn square_free(polynomial: &Polynomial, context: &Context) -> Result<(Poly, Bivariate)> {
    let factors = Factors::new(polynomial, context)?;
    Ok((factors.lines(context)?, factors.product().clone()))
}

impl Intersection {
    /// Intersects `first` = 0 and `second` = 0, with their first variables along one axis and their second along the other.
    pub fn new(first: &Polynomial, second: &Polynomial, context: &Context) -> Result<Self> {
        let ((first_lines, a), (second_lines, b)) = (square_free(first, context)?, square_free(second, context)?);
        let [common_lines, first_lines, second_lines] = first_lines.gcd(&second_lines, context)?;
        let [common, a, b] = a.gcd(&b, context)?;
        let common = Some(first.with_factors([common_lines.into(), common])).filter(|common| common.degree() > 0);

        let sources = [
            (first_lines, Cause::Line(0)),
            (second_lines, Cause::Line(1)),
            (resultant(&a, &b, context)?, Cause::Resultant),
        ];
        let roots = |(poly, cause): (Poly, Cause)| {
            Ok(distinct_roots(poly, context)?.into_iter().map(|root| (root, cause)).collect())
        };
        let heights = Root::merge(sources.into_iter().map(roots).collect::<Result<_>>()?, context)?;

        // A horizontal line meets the other curve in all that curve's points. Elsewhere the simpler curve is lifted.
        let simpler = usize::from(b.x_degree() < a.x_degree());
        let lifted =
            |causes: &[Cause]| (0..2).find(|&curve| causes.contains(&Cause::Line(1 - curve))).unwrap_or(simpler);
        let mut found: Vec<(usize, Vec<Point>)> = Vec::new();
        for (curve, (this, other)) in
            [(&a, &b), (&b, &a)].into_iter().enumerate().filter(|(_, pair)| pair.0.x_degree() > 0)
        {
            let places: Vec<usize> = (0..heights.len()).filter(|&place| lifted(&heights[place].1) == curve).collect();
            found.extend(Oracle::new(Arc::new(this.clone()), other.clone()).map(
                &places,
                context,
                |&place, oracle, context, effort| {
                    let (height, causes) = &heights[place];
                    let fibre = Fibre::new(oracle, height, false, Wanted::All, context, effort)?;
                    let points: Vec<_> = fibre.points.iter().collect();
                    let shared = match causes[..] == [Cause::Resultant] && !points.is_empty() {
                        true => fibre.on_second(oracle, &points, !fibre.degree_drops, context, effort)?,
                        false => vec![true; points.len()],
                    };
                    let kept = points.into_iter().zip(shared).filter(|(_, shared)| *shared);
                    Ok((
                        place,
                        kept.map(|(point, _)| Point { x: point.x.clone(), y: Real::root(height.clone()) }).collect(),
                    ))
                },
            )?);
        }
        found.sort_by_key(|level| level.0);
        Ok(Self { points: found.into_iter().flat_map(|level| level.1).collect(), common })
    }
}
