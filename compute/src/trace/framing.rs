//! A view of the interesting part of a curve. This is taste, and nothing exact rests on it.

use rug::Rational;

use super::View;
use super::view::bits;
use crate::algebraic::{Real, balls};
use crate::curve::{Analysis, End};
use crate::poly::Bivariate;
use crate::roots::distinct_roots;
use crate::{Context, Result, limits};

type Landmark = [Real; 2];

/// Whether `poly` is zero at a point, as far as 128 bits can tell.
fn seems_zero(poly: &Bivariate, [x, y]: [&Real; 2]) -> bool {
    let (x, row) = (x.ball(128), poly.approximate_row(&y.ball(128).with_precision(192)));
    balls::value(&row, &x).sign().is_none_or(|sign| sign.is_eq())
}

/// Fractions near the landmarks, with enough digits to show their spread.
fn approximate(landmarks: &[Landmark]) -> Vec<[Rational; 2]> {
    let along = |axis: usize| {
        let mut exponent = -24;
        loop {
            let values: Vec<Rational> = landmarks.iter().map(|point| point[axis].approximate(exponent)).collect();
            let spread = Rational::from(values.iter().max()? - values.iter().min()?);
            if spread > 0 && bits(&spread) > exponent + 16 || exponent < -1500 {
                return Some(values);
            }
            exponent *= 4;
        }
    };
    along(0).into_iter().flatten().zip(along(1).into_iter().flatten()).map(|(x, y)| [x, y]).collect()
}

/// Drops the few points that are far from all the others.
fn drop_outliers(points: &mut Vec<[Rational; 2]>) {
    if points.len() >= 6 {
        let median = [0, 1].map(|axis| {
            points.sort_by(|a, b| a[axis].cmp(&b[axis]));
            points[points.len() / 2][axis].clone()
        });
        let distance = |point: &[Rational; 2]| {
            Rational::from(&point[0] - &median[0]).abs().max(Rational::from(&point[1] - &median[1]).abs())
        };
        points.sort_by_cached_key(distance);
        let usual = distance(&points[points.len() * 2 / 3]) * 4;
        points.retain(|point| usual == 0 || distance(point) <= usual);
    }
}

impl Analysis {
    /// Critical points, vertical tangents, and a point on each line and asymptote.
    fn landmarks(&self, context: &Context) -> Result<Vec<Landmark>> {
        let mut landmarks: Vec<Landmark> =
            self.critical_points().iter().map(|point| [point.x.clone(), point.y.clone()]).collect();
        let turns = self.turns(context)?;
        self.lift_turns(turns, context)?;
        let slope = self.factors.product.y_derivative();
        for turn in turns {
            let vertical = turn.points().iter().filter(|(_, x)| seems_zero(&slope, [x, &turn.height]));
            landmarks.extend(vertical.map(|(_, x)| [x.clone(), turn.height.clone()]));
        }
        let zero = Real::from(Rational::new());
        let asymptotes = self.stripes().iter().flat_map(|stripe| {
            let escapes = |side: usize| {
                stripe.starting_points.iter().any(|point| matches!(point.ends[side], End::Left | End::Right))
            };
            [stripe.from.as_ref().filter(|_| escapes(0)), stripe.to.as_ref().filter(|_| escapes(1))]
        });
        let heights: Vec<&Real> = asymptotes.flatten().chain(self.horizontal_lines()).collect();
        let verticals = distinct_roots(self.factors.product.transposed().leading().clone(), context)?;
        let columns: Vec<Real> = verticals.into_iter().map(Real::root).collect();
        let x = landmarks.first().map(|point| &point[0]).or(columns.first()).unwrap_or(&zero).clone();
        let y = landmarks.first().map(|point| &point[1]).or(heights.first().copied()).unwrap_or(&zero).clone();
        landmarks.extend(heights.into_iter().map(|height| [x.clone(), height.clone()]));
        landmarks.extend(columns.into_iter().map(|column| [column, y.clone()]));
        if landmarks.is_empty() {
            landmarks.extend(
                self.stripes()
                    .iter()
                    .flat_map(|stripe| &stripe.starting_points)
                    .map(|point| [point.x.clone(), point.y.clone()]),
            );
        }
        Ok(landmarks)
    }

    /// A view of `size` pixels that shows where the curve turns, crosses and ends. The axes have one scale unless
    /// that would flatten the picture.
    pub fn frame(&self, size: [u32; 2], context: &Context) -> Result<View> {
        let mut points = approximate(&self.landmarks(context)?);
        drop_outliers(&mut points);
        let bounds = [0, 1].map(|axis| {
            let values = points.iter().map(|point| &point[axis]);
            [values.clone().min(), values.max()].map(|bound| bound.cloned().unwrap_or_default())
        });
        let outer = [self.stripes().first(), self.stripes().last()].into_iter().flatten();
        let unbounded = outer.flat_map(|stripe| &stripe.starting_points).next().is_some();
        let room = Rational::from(if unbounded { (if points.len() < 6 { 24 } else { 16 }, 10) } else { (13, 10) });
        let mut pixel =
            [0, 1].map(|axis| Rational::from(&bounds[axis][1] - &bounds[axis][0]) * &room / size[axis].max(1));
        let (smaller, larger) = (pixel[0].clone().min(pixel[1].clone()), pixel[0].clone().max(pixel[1].clone()));
        if larger == 0 {
            pixel = [(); 2].map(|()| Rational::from((6, size[0].min(size[1]).max(1))));
        } else if smaller == 0 || smaller * 25 > larger {
            let few = points.len() < 3 && unbounded;
            pixel = [(); 2].map(|()| larger.clone() * if few { 2 } else { 1 });
        }
        let [x, y] = [0, 1].map(|axis| {
            // Short numbers, so that the view is cheap to work with and to write down.
            let unit = (bits(&pixel[axis]) - 6).max(-i64::from(limits::VIEW_BITS) / 2) as isize;
            let snap = |value: Rational| (value >> unit).ceil() << unit;
            let (centre, half) = (
                snap(Rational::from(&bounds[axis][0] + &bounds[axis][1]) / 2),
                snap(pixel[axis].clone()) * size[axis].max(1) / 2,
            );
            [Rational::from(&centre - &half), centre + half]
        });
        View::new(x, y, size)
    }
}
