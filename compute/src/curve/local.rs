//! The multiplicity, the Milnor number and the tangents of a singular point, by the cheapest way that proves them.
//!
//! A ball can show that a Taylor coefficient is not zero, and so bounds the multiplicity from above. The real branches
//! bound it from below. That names ordinary points and cusps, and only the rest need the point's number field.

use rug::{Float, Integer, Rational};

use super::jets::{intersection_number, jet, order};
use crate::algebraic::{Real, Site, balls};
use crate::arith::Ball;
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

/// Enough that a coefficient which is not zero all but always shows.
const PRECISION: u32 = 448;

pub struct Invariants {
    pub multiplicity: usize,
    pub milnor_number: usize,
    /// The number of distinct complex tangents.
    pub lines: usize,
    /// The real ones.
    pub tangents: Vec<[f64; 2]>,
}

/// The unit vector along a line that points upward, or else to the right.
fn direction([x, y]: [Float; 2]) -> [f64; 2] {
    let length = Float::with_val(64, x.hypot_ref(&y));
    let way = [x, y].map(|part| Float::with_val(part.prec().max(64), &part / &length).to_f64());
    if way[1].abs() < 1e-18 { [1.0, 0.0] } else { way.map(|part| part * way[1].signum() + 0.0) }
}

/// The terms of one degree about a point, by the power of x.
fn form(f: &Bivariate, [x, y]: [&Ball; 2], degree: usize) -> Vec<Ball> {
    let term = |i: usize| {
        let j = degree - i;
        let terms = f.terms().filter(|&(a, b, _)| a >= i && b >= j).map(|(a, b, c)| {
            let [across, up] = [(a, i), (b, j)].map(|(n, k)| Integer::from(Integer::binomial_u(n as u32, k as u32)));
            (a - i, b - j, across * up * c)
        });
        balls::value(&Bivariate::from_terms(terms).approximate_row(y), x).with_precision(PRECISION)
    };
    (0..=degree).map(term).collect()
}

fn is_clearly_not_zero(value: &Ball) -> bool {
    !value.is_zero() && value.accuracy() >= 128
}

/// A node or an isolated point, if the Hessian is not singular.
fn as_node(quadratic: &[Ball]) -> Option<Invariants> {
    let [c, b, a] = [quadratic[0].times(2), quadratic[1].clone(), quadratic[2].times(2)];
    let mut discriminant = Ball::zero(PRECISION);
    discriminant.add_product(&b, &b);
    discriminant.sub_product(&a, &c);
    if !is_clearly_not_zero(&discriminant) {
        return None;
    }
    // The roots (q, a) and (c, q) of a x^2 + 2 b x y + c y^2, where q suffers no cancellation.
    let q = -(discriminant.mid.clone().sqrt().copysign(&b.mid) + &b.mid);
    let mut tangents: Vec<[f64; 2]> =
        [[q.clone(), a.mid], [c.mid, q]].into_iter().filter(|_| discriminant.mid > 0).map(direction).collect();
    tangents.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Some(Invariants { multiplicity: 2, milnor_number: 1, lines: 2, tangents })
}

/// For a point with one real branch, which is no node: its Hessian is singular. It is a cusp if that is not zero, and the
/// cubic terms do not vanish along its kernel.
fn as_cusp(quadratic: &[Ball], cubic: &[Ball]) -> Option<Invariants> {
    // The kernel of a x^2 + b x y + c y^2 is along (-b, 2a) and along (2c, -b).
    let steep = is_clearly_not_zero(&quadratic[2]);
    let square = &quadratic[if steep { 2 } else { 0 }];
    let mut slope = quadratic[1].over(&square.times(2)).filter(|_| is_clearly_not_zero(square))?;
    slope.negate();
    let along: Vec<Ball> = if steep { cubic.into() } else { cubic.iter().rev().cloned().collect() };
    if !is_clearly_not_zero(&balls::value(&along, &slope)) {
        return None;
    }
    let (slope, one) = (if slope.sign().is_some() { slope.mid } else { Float::new(64) }, Float::with_val(64, 1));
    let tangents = vec![direction(if steep { [slope, one] } else { [one, slope] })];
    Some(Invariants { multiplicity: 2, milnor_number: 2, lines: 1, tangents })
}

/// For a point with as many real branches as the degree of `cone`: it is ordinary if they have distinct tangents.
fn as_ordinary(cone: &[Ball], context: &Context) -> Option<Invariants> {
    let multiplicity = cone.len() - 1;
    let slopes = balls::real_roots(cone, context).filter(|slopes| slopes.len() == multiplicity)?;
    slopes.iter().all(is_clearly_not_zero).then(|| Invariants {
        multiplicity,
        milnor_number: (multiplicity - 1).pow(2),
        lines: multiplicity,
        tangents: slopes.into_iter().map(|slope| direction([slope.mid, Float::with_val(64, 1)])).collect(),
    })
}

/// The real tangents, from a square-free cone whose roots are the slopes dx / dy, at any precision.
fn tangents(cone: impl Fn(u32) -> Vec<Ball>, is_horizontal: bool, context: &Context) -> Result<Vec<[f64; 2]>> {
    let mut precision = 192;
    // Ends: the cone is square-free with a leading coefficient that is not zero, and both are open conditions.
    let slopes = loop {
        context.check()?;
        let cone = cone(precision);
        let slopes = if cone.len() == 1 { Some(Vec::new()) } else { balls::real_roots(&cone, context) };
        match slopes.filter(|slopes| slopes.iter().all(|slope| slope.radius.bits() <= -60 || slope.accuracy() >= 60)) {
            Some(slopes) => break slopes,
            None => precision *= 2,
        }
    };
    let sloped = slopes.into_iter().map(|slope| direction([slope.mid, Float::with_val(64, 1)]));
    Ok(sloped.chain(is_horizontal.then_some([1.0, 0.0])).collect())
}

/// A rational point, if it is ordinary.
fn as_rational_ordinary(f: &Bivariate, point: [Rational; 2], context: &Context) -> Result<Option<Invariants>> {
    let moved = f.moved_to(&point);
    let multiplicity = moved.terms().map(|(i, j, _)| i + j).min().unwrap_or(0);
    let term = |i: usize| moved.get(i).and_then(|row| row.get(multiplicity - i)).cloned().unwrap_or_default();
    let cone = Poly::new((0..=multiplicity).map(term).collect());
    if cone.degree() + 1 < multiplicity || cone.gcd(&cone.derivative(), context)?[0].degree() > 0 {
        return Ok(None);
    }
    let monic = |precision| cone.iter().map(|c| Ball::from_rational(&(c, cone.leading()).into(), precision)).collect();
    let tangents = tangents(monic, cone.degree() < multiplicity, context)?;
    Ok(Some(Invariants { multiplicity, milnor_number: (multiplicity - 1).pow(2), lines: multiplicity, tangents }))
}

pub(super) fn in_its_field(f: &Bivariate, [x, y]: [&Real; 2], of_y: &Poly, context: &Context) -> Result<Invariants> {
    let polys = [f.x_derivative(), f.y_derivative(), f.clone()];
    let mut site = Site::new(x, y, of_y, &polys, context)?;
    let (multiplicity, milnor_number, cone, is_horizontal) = site.compute(|tower| {
        let mut degree = 3;
        // Ends: f is square-free, so the Milnor number is finite, and a jet of that degree decides it.
        let milnor = loop {
            match intersection_number(tower, jet(&polys[0], tower, degree), jet(&polys[1], tower, degree), context)? {
                Some(number) => break number,
                None => degree += degree / 2 + 1,
            }
        };
        // The Milnor number is at least the square of the multiplicity less one.
        let terms = jet(&polys[2], tower, milnor.isqrt() + 2);
        let form = |degree: usize| (0..=degree).map(|i| terms[degree - i][i].clone()).collect::<Vec<_>>();
        let mut multiplicity = 2;
        while order(tower, &form(multiplicity))?.is_none() {
            multiplicity += 1;
        }
        Ok((multiplicity, milnor, tower.square_free(&form(multiplicity))?, tower.is_zero(&terms[0][multiplicity])?))
    })?;
    let approximate = |precision| cone.iter().map(|c| c.approximate(&site.roots(precision))).collect();
    let tangents = tangents(approximate, is_horizontal, context)?;
    Ok(Invariants { multiplicity, milnor_number, lines: cone.len() - 1 + usize::from(is_horizontal), tangents })
}

/// Of a singular point of the square-free `f`. `of_y` is the minimal polynomial of its height.
pub fn invariants(
    f: &Bivariate,
    point: [&Real; 2],
    of_y: &Poly,
    half_branches: usize,
    context: &Context,
) -> Result<Invariants> {
    let (x, y) = (point[0].ball(PRECISION - 64), point[1].ball(PRECISION - 64).with_precision(PRECISION));
    let form = |degree: usize| form(f, [&x, &y], degree);
    let quadratic = if half_branches <= 4 { form(2) } else { Vec::new() };
    let mut found = match half_branches {
        0 | 4 => as_node(&quadratic),
        2 => as_cusp(&quadratic, &form(3)),
        _ => None,
    };
    if let (None, [Some(x), Some(y)]) = (&found, point.map(|value| value.to_rational(64))) {
        found = as_rational_ordinary(f, [x, y], context)?;
    }
    let ordinary = || (half_branches > 4).then(|| as_ordinary(&form(half_branches / 2), context)).flatten();
    found.or_else(ordinary).map_or_else(|| in_its_field(f, point, of_y, context), Ok)
}
