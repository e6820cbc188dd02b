//! The points of a curve that a first view should show. This is taste, and nothing exact rests on it.

use rug::{Integer, Rational};

use super::subject::Subject;
use super::view::bits;
use crate::algebraic::{Real, balls, partition_point};
use crate::curve::{End, Owner};
use crate::poly::{Bivariate, Poly};
use crate::roots::distinct_roots;
use crate::{Context, Result};

/// Fractions near a point.
pub type Place = [Rational; 2];

#[derive(Clone)]
pub struct Landmark {
    pub point: [Real; 2],
    /// The component that it lies on. A point of an asymptote lies on none.
    pub component: Option<usize>,
}

/// Whether `poly` is zero at a point, as far as 128 bits can tell.
fn seems_zero(poly: &Bivariate, [x, y]: [&Real; 2]) -> bool {
    let (x, row) = (x.ball(128), poly.approximate_row(&y.ball(128).with_precision(192)));
    balls::value(&row, &x).sign().is_none_or(|sign| sign.is_eq())
}

/// With enough digits to show the spread of the landmarks. The exponent falls until that is seen, or to a fixed floor.
pub fn approximate(landmarks: &[Landmark]) -> Vec<Place> {
    let along = |axis: usize| {
        let mut exponent = -24;
        loop {
            let values: Vec<Rational> = landmarks.iter().map(|mark| mark.point[axis].approximate(exponent)).collect();
            let spread = Rational::from(values.iter().max()? - values.iter().min()?);
            if spread > 0 && bits(&spread) > exponent + 16 || exponent < -1500 {
                return Some(values);
            }
            exponent *= 4;
        }
    };
    along(0).into_iter().flatten().zip(along(1).into_iter().flatten()).map(|(x, y)| [x, y]).collect()
}

/// A positive multiple of `poly` on the line `start` + t `direction`, as a polynomial in t.
fn on_line(poly: &Bivariate, start: &Place, direction: [i32; 2]) -> Poly {
    let scale = Integer::from(start[0].denom().lcm_ref(start[1].denom()));
    let [x, y] = [0, 1].map(|axis| {
        Poly::new(vec![Rational::from(&start[axis] * &scale).into_numer_denom().0, scale.clone() * direction[axis]])
    });
    let horner = |coefficients: &mut dyn Iterator<Item = Poly>, variable: &Poly| {
        let (mut sum, mut weight) = (Poly::default(), Integer::from(1));
        for coefficient in coefficients {
            sum = &sum * variable;
            sum += &coefficient.scaled(&weight);
            weight *= &scale;
        }
        sum
    };
    let degree = poly.y_degree();
    let row = |row: &Poly| {
        horner(&mut (0..=degree).rev().map(|j| Poly::constant(row.get(j).cloned().unwrap_or_default())), &y)
    };
    horner(&mut poly.iter().rev().map(row), &x)
}

impl Subject<'_> {
    /// Critical points, vertical tangents, and a point on each line and asymptote.
    pub fn landmarks(&self, context: &Context) -> Result<Vec<Landmark>> {
        let on_curve =
            |x: &Real, y: &Real, component| Landmark { point: [x.clone(), y.clone()], component: Some(component) };
        let mut landmarks: Vec<Landmark> =
            self.critical_points().iter().map(|point| on_curve(&point.x, &point.y, point.component)).collect();
        let swept = &self.analysis.arrangement.swept;
        for (factor, topology) in self.topologies() {
            let (turns, slope) = (topology.turns(context)?, topology.poly.y_derivative());
            topology.lift_turns(turns, context)?;
            for turn in turns {
                // A branch of a whole curve lies on one component, so it can be looked up in any stripe that it runs through.
                let last = swept.own_levels[factor].get(turn.position.stripe).copied().unwrap_or(swept.levels.len());
                let stripe = match self.cutout {
                    Some(_) => partition_point(&swept.levels[..last], |level| {
                        Ok(level.height.compare_with(&turn.height, context)?.is_lt())
                    })?,
                    None => last,
                };
                for (place, x) in turn.points().iter().filter(|(_, x)| seems_zero(&slope, [x, &turn.height])) {
                    let branch =
                        swept.owners[stripe].iter().position(|owner| *owner == Owner { factor, place: *place });
                    let component = branch.and_then(|branch| self.component(stripe, branch));
                    landmarks.extend(component.map(|component| on_curve(x, &turn.height, component)));
                }
            }
        }
        let asymptotes = self.stripes().iter().flat_map(|stripe| {
            let escapes = |side: usize| {
                stripe.starting_points.iter().any(|point| matches!(point.ends[side], End::Left | End::Right))
            };
            [stripe.from.as_ref().filter(|_| escapes(0)), stripe.to.as_ref().filter(|_| escapes(1))]
        });
        let lines = self.stripes().iter().filter_map(|stripe| Some((stripe.to.as_ref()?, Some(stripe.line_on_top?))));
        let segments =
            self.cutout.iter().flat_map(|cutout| &cutout.outline.segments).filter(|segment| segment.ends == [None; 2]);
        let lines = lines
            .chain(segments.filter_map(|line| Some((self.stripes()[line.border].to.as_ref()?, Some(line.component)))));
        let heights: Vec<(&Real, Option<usize>)> =
            asymptotes.flatten().map(|height| (height, None)).chain(lines).collect();
        let mut columns = Vec::new();
        let outermost = [&self.stripes()[0], &self.stripes()[self.stripes().len() - 1]];
        let runs_upright = self.cutout.is_none() || outermost.iter().any(|stripe| !stripe.starting_points.is_empty());
        for (_, topology) in self.topologies().filter(|_| runs_upright) {
            columns.extend(
                distinct_roots(topology.poly.transposed().leading().clone(), context)?.into_iter().map(Real::root),
            );
        }
        let zero = Real::from(Rational::new());
        let x = landmarks.first().map(|mark| &mark.point[0]).or(columns.first()).unwrap_or(&zero).clone();
        let y = landmarks
            .first()
            .map(|mark| &mark.point[1])
            .or(heights.first().map(|line| line.0))
            .unwrap_or(&zero)
            .clone();
        landmarks
            .extend(heights.into_iter().map(|(y, component)| Landmark { point: [x.clone(), y.clone()], component }));
        landmarks.extend(columns.into_iter().map(|column| Landmark { point: [column, y.clone()], component: None }));
        Ok(landmarks)
    }

    /// A point on each branch.
    pub fn starting_landmarks(&self) -> Vec<Landmark> {
        let points = self.stripes().iter().flat_map(|stripe| &stripe.starting_points);
        points
            .map(|point| Landmark { point: [point.x.clone(), point.y.clone()], component: Some(point.component) })
            .collect()
    }

    /// The t, ascending and to 20 bits, at which the line `start` + t `direction` meets the curve.
    pub fn crossings(&self, start: &Place, direction: [i32; 2], context: &Context) -> Result<Vec<Rational>> {
        let mut found = Vec::new();
        for (_, topology) in self.topologies() {
            let restricted = on_line(&topology.poly, start, direction);
            if !restricted.is_empty() {
                let roots = distinct_roots(restricted, context)?.into_iter();
                found.extend(roots.map(|root| Real::root(root.clone()).approximate(root.size() - 20)));
            }
        }
        found.sort();
        Ok(found)
    }

    /// Where each half of a diagonal through `centre` first meets the curve. A crossing that moves when the centre gets
    /// more digits is the centre itself.
    pub fn diagonal_crossings(&self, centre: &[Real; 2], context: &Context) -> Result<Vec<Place>> {
        let [coarse, fine] = [-64, -128].map(|exponent| centre.each_ref().map(|value| value.approximate(exponent)));
        let mut places = Vec::new();
        for slope in [1, -1] {
            let mut crossings = self.crossings(&fine, [1, slope], context)?;
            let others = if coarse == fine { crossings.clone() } else { self.crossings(&coarse, [1, slope], context)? };
            crossings.retain(|t| others.iter().any(|other| Rational::from(other - t).abs() * 100 < *t.as_abs()));
            let nearest = [crossings.iter().rfind(|t| **t < 0), crossings.iter().find(|t| **t > 0)];
            places.extend(
                nearest.into_iter().flatten().map(|t| [Rational::from(&fine[0] + t), t.clone() * slope + &fine[1]]),
            );
        }
        Ok(places)
    }
}
