//! The real points at infinity, and the asymptotes.
//!
//! Near the direction of slope m, let U = 1/x and V = y/x - m. Then y - m x = V/U, so a branch has an asymptote if V/U has a limit.

use crate::algebraic::{Element, Embedding, MinimalPolynomials, Real, Tower};
use crate::curve::Point;
use crate::curve::puiseux::Germ;
use crate::poly::Bivariate;
use crate::roots::{Root, real_roots};
use crate::{Context, Result};

/// A line that a real branch approaches.
#[derive(Clone, Debug)]
pub struct Asymptote {
    /// `None` for a vertical one.
    pub slope: Option<Real>,
    /// Its height at x = 0, or the x of a vertical one.
    pub intercept: Real,
}

/// What a curve does at infinity.
#[derive(Clone, Debug, Default)]
pub struct Infinity {
    /// The directions of its real points there: (1, m) by slope, and last (0, 1).
    pub points: Vec<Point>,
    /// By slope and then by intercept, and the vertical ones last.
    pub asymptotes: Vec<Asymptote>,
    /// Whether one of those points is singular.
    pub is_singular: bool,
}

/// The intercepts of the asymptotes with a slope that is a root of the highest form, ascending.
fn intercepts(f: &Bivariate, slope: &Root, is_simple: bool, context: &Context) -> Result<Vec<Real>> {
    let (degree, base) = (f.degree(), [Real::root(slope.clone())]);
    if is_simple {
        let real = Embedding::all(&Tower::of_poly(slope.poly(), context), &base, context)?.remove(0);
        let [next, derivative] = [f.form(degree - 1), f.form(degree).derivative()].map(|form| Element::of_poly(&form));
        return Ok(vec![real.value([-&next, derivative])]);
    }
    let chart = Bivariate::from_terms(f.terms().map(|(i, j, c)| (j, degree - i - j, c.clone())));
    let field = Tower::of_poly(&MinimalPolynomials::default().of(&base[0], context)?, context);
    let expand =
        |field: &Tower| Germ::new(&chart, [&field.root(0), &0.into()], field).branches(false, 0, field, context);
    let mut found: Vec<Real> = Vec::new();
    for expansion in field.for_one_root(expand)?.1 {
        let limit = match expansion.terms.first() {
            Some((_, power)) if *power < expansion.ramification => continue,
            Some((c, power)) if *power == expansion.ramification => c.clone(),
            _ => 0.into(),
        };
        for real in Embedding::all(&expansion.tower, &base, context)? {
            let intercept = real.value([limit.clone(), expansion.scale.clone()]);
            let orders =
                found.iter().map(|other| other.compare_with(&intercept, context)).collect::<Result<Vec<_>>>()?;
            if orders.iter().all(|order| order.is_ne()) {
                found.insert(orders.partition_point(|order| order.is_lt()), intercept);
            }
        }
    }
    Ok(found)
}

impl Infinity {
    /// Of a square-free polynomial.
    pub(super) fn of(f: &Bivariate, context: &Context) -> Result<Self> {
        let (degree, mut all) = (f.degree(), Self::default());
        let (top, whole) = (f.form(degree), |value: i32| Real::from(rug::Rational::from(value)));
        if top.degree() > 0 {
            for (root, multiplicity) in real_roots(top.clone(), context)? {
                let slope = Real::root(root.clone());
                let lines = intercepts(f, &root, multiplicity == 1, context)?.into_iter();
                all.asymptotes.extend(lines.map(|intercept| Asymptote { slope: Some(slope.clone()), intercept }));
                all.points.push(Point { x: whole(1), y: slope });
            }
            let [repeated, ..] = top.gcd(&top.derivative(), context)?;
            let [singular, ..] = repeated.gcd(&f.form(degree - 1), context)?;
            all.is_singular = singular.degree() > 0 && !real_roots(singular, context)?.is_empty();
        }
        if let multiplicity @ 1.. = degree - top.degree() {
            let zero = Root::from(rug::Rational::new());
            let lines = intercepts(&f.transposed(), &zero, multiplicity == 1, context)?.into_iter();
            all.asymptotes.extend(lines.map(|intercept| Asymptote { slope: None, intercept }));
            all.points.push(Point { x: whole(0), y: whole(1) });
            all.is_singular |= multiplicity > 1 && f.form(degree - 1).len() < degree;
        }
        Ok(all)
    }
}
