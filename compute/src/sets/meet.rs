//! The points that the borders of two sets share, and the inflection points of one.

use super::decide::{Decided, border, decide};
use super::plane::sample;
use super::reading::Reading;
use super::set::{Cutout, Set, zeros_of};
use super::terms::Description;
use crate::curve::{Intersection, Point};
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::syntax::{Formula, Relation, Values};
use crate::{Context, Result};

/// A point that an arc lacks is not met. The dashed border of a region is.
fn meet(sets: [&Description; 2], axes: [&str; 2], earlier: Option<&Set>, context: &Context) -> Result<Intersection> {
    let Decided { analysis, subdivision, is_inside } =
        decide(sets, axes.map(str::to_owned), earlier.map(|set| &set.analysis), context)?;
    let (parts, borders) = (&subdivision.parts, is_inside.each_ref().map(|is_inside| border(&subdivision, is_inside)));
    let is_drawn = |set: usize, part: usize| {
        let mut faces = parts[part].around.iter().filter(|&&other| parts[other].dimension == 2);
        borders[set][part] && (is_inside[set][part] || faces.any(|&face| is_inside[set][face]))
    };
    let is_shared = |part: &usize| is_drawn(0, *part) && is_drawn(1, *part);
    let (edges, vertices): (Vec<usize>, Vec<usize>) =
        (0..parts.len()).filter(is_shared).partition(|&part| parts[part].dimension == 1);
    let alone = vertices.into_iter().filter(|&vertex| !parts[vertex].around.iter().any(is_shared));
    let points = alone.map(|vertex| sample(&analysis, parts[vertex].cell)).map(|[x, y]| Point { x, y }).collect();
    let factors = analysis.arrangement.factor_polynomials().enumerate();
    let common: Vec<Bivariate> = factors
        .filter(|(factor, _)| edges.iter().any(|&edge| parts[edge].factors[0] == *factor))
        .map(|found| found.1)
        .collect();
    Ok(Intersection { points, common: (!common.is_empty()).then(|| analysis.polynomial().with_factors(common)) })
}

impl Set {
    /// The points that two borders share apart from common arcs, and the curve that holds those arcs.
    pub fn meet(&self, other: &Self, context: &Context) -> Result<Intersection> {
        match self.as_curve().zip(other.as_curve()) {
            Some((first, second)) => Intersection::new(first.polynomial(), second.polynomial(), context),
            None => meet([&self.description(), &other.description()], self.axes(), Some(self), context),
        }
    }

    /// Those of the curves of the border's edges that are on the border.
    pub fn inflection_points(&self, context: &Context) -> Result<Vec<Point>> {
        let Some(Cutout { selection, .. }) = &self.cutout else {
            return self.analysis.polynomial().inflection_points(context);
        };
        let mut found = Vec::new();
        for factor in selection.carriers() {
            let curve = self.product_of(&[factor]);
            let candidates = if curve.degree() > 2 { curve.inflection_points(context)? } else { Vec::new() };
            let mut heights = Vec::new();
            for point in &candidates {
                let poly = Bivariate::from(Poly::clone(point.y.to_root(context)?.poly()));
                heights.extend((!heights.contains(&poly)).then_some(poly));
            }
            if heights.is_empty() {
                continue;
            }
            for point in
                meet([&self.description(), &zeros_of(&curve.with_factors(heights))], self.axes(), Some(self), context)?
                    .points
            {
                for other in &candidates {
                    if other.y.compare_with(&point.y, context)?.is_eq()
                        && other.x.compare_with(&point.x, context)?.is_eq()
                    {
                        found.push(point.clone());
                    }
                }
            }
        }
        Ok(found)
    }
}

impl Formula {
    /// The polynomial whose zeros are all that the text draws, if it can be read off.
    fn whole_curve(&self, axes: [&str; 2], values: &Values, context: &Context) -> Result<Option<Polynomial>> {
        if self.has_parametrised_part()
            || !(Reading { formula: self, values, axes, parameter: None, context }).has_equation()?
        {
            return Ok(None);
        }
        let (equation, has_divisor) = self.cleared_equation(axes, values, context)?;
        Ok((!has_divisor || equation.relation != Relation::Equal).then_some(equation.polynomial))
    }

    /// What [`Set::meet`] needs of a text, without analysing it.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn operand(&self, axes: [&str; 2], values: &Values, context: &Context) -> Result<Operand> {
        let curve = self.whole_curve(axes, values, context)?;
        let description = match &curve {
            Some(curve) => zeros_of(curve),
            None => Reading { formula: self, values, axes, parameter: None, context }.description()?,
        };
        Ok(Operand { curve, description, axes: axes.map(str::to_owned) })
    }

    /// As [`Set::inflection_points`], without analysing a whole curve.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn inflection_points(&self, values: &Values, context: &Context) -> Result<Vec<Point>> {
        self.require_curve(values)?;
        match self.whole_curve(self.plane_axes(values), values, context)? {
            Some(curve) => curve.inflection_points(context),
            None => Set::after(None, self, values, context)?.inflection_points(context),
        }
    }
}

/// One of two sets that are to be intersected.
pub struct Operand {
    curve: Option<Polynomial>,
    description: Description,
    axes: [String; 2],
}

impl Operand {
    /// As [`Set::meet`].
    pub fn meet(&self, other: &Self, context: &Context) -> Result<Intersection> {
        match self.curve.as_ref().zip(other.curve.as_ref()) {
            Some((first, second)) => Intersection::new(first, second, context),
            None => {
                meet([&self.description, &other.description], self.axes.each_ref().map(String::as_str), None, context)
            }
        }
    }
}
