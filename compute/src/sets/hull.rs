//! The smallest algebraic curve over the rationals that holds the border of a set.

use super::reading::Reading;
use super::set::{Cutout, Set};
use crate::algebraic::MinimalPolynomials;
use crate::curve::Analysis;
use crate::poly::{Bivariate, Polynomial};
use crate::syntax::{Equation, Formula, Relation, Values};
use crate::{Context, Result};

fn sum_of_squares(first: &Bivariate, second: &Bivariate) -> Bivariate {
    let mut sum = first.power(2);
    sum += &second.power(2);
    sum
}

impl Set {
    /// A point that is on no curve of the border's edges gets one that has only it and its conjugates, or few more points.
    fn hull(&self, context: &Context) -> Result<Polynomial> {
        let Some(Cutout { selection, outline, .. }) = &self.cutout else {
            return Ok(self.analysis.polynomial().clone());
        };
        let (parts, mut carriers) = (&selection.subdivision.parts, selection.carriers());
        let all: Vec<Bivariate> = self.analysis.arrangement.factor_polynomials().collect();
        let is_finite = |factor: usize| !parts.iter().any(|part| part.dimension == 1 && part.factors[0] == factor);
        let (minimal, mut added) = (MinimalPolynomials::default(), Vec::new());
        for (point, vertex) in outline.points.iter().zip(&outline.vertices) {
            let mut through = parts[vertex.part].factors.clone();
            through.sort_by_key(|&factor| all[factor].degree());
            if through.iter().any(|factor| carriers.contains(factor)) {
                continue;
            }
            let is_rational = [&point.x, &point.y].iter().all(|value| value.to_rational(64).is_some());
            let own = match through[..] {
                _ if let Some(&factor) = through.iter().find(|&&factor| is_finite(factor)).filter(|_| !is_rational) => {
                    carriers.push(factor);
                    continue;
                }
                [first, second, ..] if !is_rational => sum_of_squares(&all[first], &all[second]),
                _ => sum_of_squares(
                    &Bivariate::from(minimal.of(&point.x, context)?).transposed(),
                    &minimal.of(&point.y, context)?.into(),
                ),
            };
            added.extend((!added.contains(&own)).then_some(own));
        }
        Ok(self.analysis.polynomial().with_factors(carriers.into_iter().map(|factor| all[factor].clone()).chain(added)))
    }

    /// The [`curve`](Formula::curve) of the `formula` and `values` that gave this set.
    pub fn curve(&self, formula: &Formula, values: &Values, context: &Context) -> Result<Equation> {
        let stated = match self.equation() {
            None if self.dimension() == Some(1) && formula.has_equation(values, context)? => {
                Some(formula.equation(values, context)?)
            }
            known => known.cloned(),
        };
        match stated.filter(|equation| !equation.polynomial.is_zero()) {
            Some(equation) => Ok(equation),
            None => Ok(Equation {
                polynomial: self.hull(context)?,
                denominator: None,
                relation: Relation::Equal,
                is_closure: true,
            }),
        }
    }

    /// Analyses a curve, with the work that was done for this set.
    pub fn analyse(&self, polynomial: &Polynomial, context: &Context) -> Result<Analysis> {
        Analysis::after(Some(&self.analysis), polynomial, context)
    }
}

impl Formula {
    /// Whether the text is of the kind that has an [`equation`](Self::equation).
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn has_equation(&self, values: &Values, context: &Context) -> Result<bool> {
        Reading { formula: self, values, axes: self.plane_axes(values), parameter: None, context }.has_equation()
    }

    /// The [`equation`](Self::equation) if there is one, and else that of the smallest curve that holds the set's border.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn curve(&self, values: &Values, context: &Context) -> Result<Equation> {
        self.require_curve(values)?;
        if self.has_equation(values, context)? {
            self.equation(values, context)
        } else {
            Set::after(None, self, values, context)?.curve(self, values, context)
        }
    }
}
