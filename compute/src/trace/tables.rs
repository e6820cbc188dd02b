//! The branches of G(x) = H(y) from two tables of values, however much cancels in the polynomials.
//!
//! G is tabulated on columns at most 1/4 pixel apart and H on the rows, by exact finite differences. A branch lies on a
//! monotone piece of G, so on each row it is between the two columns whose values enclose that of H.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;
use rug::ops::DivRounding;
use rug::{Integer, Rational};

use super::frame::{Frame, Place};
use super::runs::{Run, stripe_rows};
use crate::algebraic::{RationalFunction, Real};
use crate::arith::power_of_two;
use crate::curve::{Route, Separated, Topology};
use crate::poly::Poly;
use crate::{Context, Result, Stage};

/// Columns are placed to 2^-5 of the frame's unit.
const FINENESS: i64 = 5;
/// In a deeper or farther view the exact values are long, and doubles suffice about the frame's own origin.
const MOST_BITS: i64 = 40;

/// The points (`start` + k `step`) 2^`unit`, for k below `count`.
struct Grid {
    start: Integer,
    step: i64,
    unit: i64,
    count: usize,
}

impl Grid {
    fn is_short(&self) -> bool {
        self.unit.abs() <= MOST_BITS && i64::from(self.start.significant_bits()) <= MOST_BITS
    }

    fn point(&self, place: usize) -> Rational {
        Rational::from(&self.start + Integer::from(place as i64 * self.step)) << self.unit as isize
    }

    /// The bits that clear the denominators of a polynomial's values.
    fn clearing(&self, poly: &Poly) -> i64 {
        (-self.unit).max(0) * poly.degree() as i64
    }

    /// Of a polynomial in the number of units.
    fn value(&self, poly: &Poly, place: usize) -> Integer {
        let point = &self.start + Integer::from(place as i64 * self.step);
        poly.iter().rfold(Integer::new(), |sum, c| sum * &point + c)
    }

    /// Its value at a point, and its forward differences of all orders.
    fn differences(&self, poly: &Poly, place: usize) -> Vec<Integer> {
        let mut differences: Vec<Integer> = (0..poly.len()).map(|k| self.value(poly, place + k)).collect();
        for order in 1..differences.len() {
            for k in (order..differences.len()).rev() {
                let (lower, upper) = differences.split_at_mut(k);
                upper[0] -= &lower[k - 1];
            }
        }
        differences
    }

    /// The floors of a function's values times 2^`scale`, and zero at a pole. A stretch of points for which `is_needless`
    /// holds, given the values at its ends, gets the first of them for all but the last.
    fn table(
        &self,
        function: &RationalFunction,
        scale: i64,
        is_needless: impl Fn(Range<usize>, &[Integer; 2]) -> bool + Sync,
        context: &Context,
    ) -> Result<Vec<Integer>> {
        let RationalFunction { numerator, denominator } = function;
        let shift = (scale + self.clearing(denominator) - self.clearing(numerator)) as u32;
        let [above, below] = [numerator, denominator].map(|poly| poly.clone().dilated(self.unit, poly.degree()));
        let above = above.map(|_, c| (c << shift).into());
        let floor = |value: Integer, divisor: &Integer| match divisor.to_i8() {
            Some(0) => Integer::new(),
            Some(1) => value,
            _ => value.div_floor(divisor),
        };
        let stretch = |places: Range<usize>| -> Vec<Integer> {
            let ends = [places.start, places.end - 1]
                .map(|place| floor(self.value(&above, place), &self.value(&below, place)));
            if is_needless(places.clone(), &ends) {
                let [first, last] = ends;
                return std::iter::repeat_n(first, places.len() - 1).chain([last]).collect();
            }
            let [mut above, mut below] = [&above, &below].map(|poly| self.differences(poly, places.start));
            let next = |_| {
                let value = floor(above[0].clone(), &below[0]);
                advance(&mut above);
                advance(&mut below);
                value
            };
            places.map(next).collect()
        };
        let length = (8 * (numerator.len() + denominator.len())).max(512);
        let stretches: Vec<Range<usize>> =
            (0..self.count).step_by(length).map(|start| start..self.count.min(start + length)).collect();
        let tables = context.map(Stage::Tracing, &stretches, |places, _| Ok(stretch(places.clone())))?;
        Ok(tables.into_iter().flatten().collect())
    }
}

/// From the differences of all orders at one point to those at the next.
fn advance(differences: &mut [Integer]) {
    for k in 1..differences.len() {
        let (lower, upper) = differences.split_at_mut(k);
        lower[k - 1] += &upper[0];
    }
}

/// The part of a monotone piece of G that is in the frame.
struct Span {
    /// Those strictly inside the piece.
    columns: Range<usize>,
    /// The u of its ends, moved into the frame.
    ends: [f64; 2],
}

struct Tables {
    across: Vec<Integer>,
    up: Vec<Integer>,
    /// The u of the first column, and from one to the next.
    first: f64,
    step: f64,
    edges: [f64; 2],
}

/// `part` / `whole`, about.
fn share(part: &Integer, whole: &Integer) -> f64 {
    let [(a, a_bits), (b, b_bits)] = [part, whole].map(Integer::to_f64_exp);
    (a / b * power_of_two(i64::from(a_bits) - i64::from(b_bits))).clamp(0.0, 1.0)
}

impl Tables {
    fn u(&self, column: usize) -> f64 {
        (self.first + self.step * column as f64).min(self.edges[1])
    }

    /// A point between the columns `next` - 1 and `next` of a span, near where G has the value of H on a row.
    fn between(&self, span: &Span, next: usize, row: usize) -> f64 {
        let (has_left, has_right) = (next > span.columns.start, next < span.columns.end);
        let left = if has_left { self.u(next - 1) } else { span.ends[0] };
        let right = if has_right { self.u(next) } else { span.ends[1] };
        if !has_left || !has_right {
            return (left + right) / 2.0;
        }
        let start = &self.across[next - 1];
        left + (right - left) * share(&(&self.up[row] - start).into(), &(&self.across[next] - start).into())
    }

    /// The u of one branch on some rows. It is not a number where the floors are too coarse to tell.
    fn follow(&self, span: &Span, rising: bool, rows: Range<usize>) -> Vec<f64> {
        let side = if rising { Ordering::Less } else { Ordering::Greater };
        let is_left = |column: usize, row: usize| self.across[column].cmp(&self.up[row]) == side;
        let Range { start, end } = span.columns;
        let mut next = start + self.across[start..end].partition_point(|value| value.cmp(&self.up[rows.start]) == side);
        // On each row, the first column that is not certainly to the left of the branch.
        let nexts: Vec<usize> = (rows.clone())
            .map(|row| {
                while next < end && is_left(next, row) {
                    next += 1;
                }
                while next > start && !is_left(next - 1, row) {
                    next -= 1;
                }
                next
            })
            .collect();
        let mut found = Vec::with_capacity(rows.len());
        for same in nexts.chunk_by(|a, b| a == b) {
            let (next, first) = (same[0], rows.start + found.len());
            let from = self.between(span, next, first);
            let to = if same.len() > 1 { self.between(span, next, first + same.len() - 1) } else { from };
            for step in 0..same.len() {
                // If a column has the same floor as the row, the branch is less than one column away on either side.
                let ties = |column: usize| column < end && self.across[column] == self.up[first + step];
                found.push(match ties(next) {
                    true if ties(next + 1) => f64::NAN,
                    true => self.u(next),
                    false => from + (to - from) * step as f64 / (same.len() - 1).max(1) as f64,
                });
            }
        }
        found
    }
}

/// The part of each piece of G that is in the frame.
fn spans(separated: &Separated, columns: &Grid, frame: &Frame, [first, step]: [f64; 2]) -> Vec<Span> {
    let edges = frame.x.edges();
    let (mut spans, mut start, mut left) = (Vec::new(), 0, edges[0]);
    for cut in separated.cuts() {
        let u = frame.x.locate(&Real::root(cut.clone()));
        let nearest = if u == edges[1] { columns.count - 1 } else { ((u - first) / step).round() as usize };
        let order = cut.compare_rational(&columns.point(nearest));
        let end = (nearest + usize::from(order.is_gt())).max(start);
        spans.push(Span { columns: start..end, ends: [left, u] });
        (start, left) = ((nearest + usize::from(order.is_ge())).max(start), u);
    }
    spans.push(Span { columns: start..columns.count, ends: [left, edges[1]] });
    spans
}

/// The runs of a factor, or `None` if this way does not suit it or the frame.
pub fn trace(factor: &Topology, frame: &Frame, borders: &[Place], context: &Context) -> Option<Result<Vec<Run>>> {
    let Route::Separated(separated) = &factor.route else { return None };
    let step = (frame.x.units_in_pixel() * power_of_two(FINENESS - 2) * (1.0 - 1e-9)) as i64;
    let columns = Grid {
        start: (frame.x.origin.clone() + frame.x.edges[0]) << FINENESS as u32,
        step,
        unit: frame.x.unit - FINENESS,
        count: (((frame.x.edges[1] - frame.x.edges[0]) << FINENESS) as usize).div_ceil(step as usize) + 1,
    };
    let rows = Grid {
        start: frame.y.origin.clone() + frame.y.edges[0],
        step: frame.spacing,
        unit: frame.y.unit,
        count: frame.rows,
    };
    let suits = separated.functions()[1].denominator.degree() == 0 && columns.is_short() && rows.is_short();
    suits.then(|| by_tables(factor, separated, frame, borders, [&columns, &rows], context))
}

/// G and the polynomial H times one positive number, which leaves 1 in the place of each constant denominator.
fn without_constant_divisors([g, h]: [&RationalFunction; 2]) -> [RationalFunction; 2] {
    let one = || Poly::constant(1);
    let (of_g, of_h) =
        (if g.denominator.degree() == 0 { g.denominator.leading() } else { Integer::ONE }, h.denominator.leading());
    let sign = Integer::from(of_g * of_h).signum();
    let denominator = if g.denominator.degree() == 0 { one() } else { g.denominator.clone() };
    [
        RationalFunction { numerator: g.numerator.scaled(&(sign.clone() * of_h)), denominator },
        RationalFunction { numerator: h.numerator.scaled(&(sign * of_g)), denominator: one() },
    ]
}

fn by_tables(
    factor: &Topology,
    separated: &Separated,
    frame: &Frame,
    borders: &[Place],
    [columns, rows]: [&Grid; 2],
    context: &Context,
) -> Result<Vec<Run>> {
    let (edges, step) = (frame.x.edges(), columns.step as f64 * power_of_two(-frame.x.scale - FINENESS));
    let spans = spans(separated, columns, frame, [edges[0], step]);
    let [g, h] = &without_constant_divisors(separated.functions());
    let scale = columns.clearing(&g.numerator).max(rows.clearing(&h.numerator))
        + if g.denominator.degree() > 0 { i64::from(g.denominator.height()) + 64 } else { 0 };
    let up = rows.table(h, scale, |_, _| false, context)?;
    // Where G is monotone and stays above or below all values of H, no branch passes.
    let (least, greatest) = (up.iter().min(), up.iter().max());
    let is_needless = |places: Range<usize>, ends: &[Integer; 2]| {
        let is_monotone = spans.iter().any(|span| span.columns.start <= places.start && places.end <= span.columns.end);
        is_monotone && (ends.iter().all(|end| Some(end) < least) || ends.iter().all(|end| Some(end) > greatest))
    };
    let across = columns.table(g, scale, is_needless, context)?;
    let tables = Tables { across, up, first: edges[0], step, edges };

    let run = |(stripe, rows): (usize, Range<usize>)| {
        let pieces: Vec<(usize, bool)> = separated.pieces_in(stripe).collect();
        let left = pieces.partition_point(|(piece, _)| spans[*piece].ends[1] == edges[0]);
        let inside = &pieces[left..pieces.partition_point(|(piece, _)| spans[*piece].ends[0] < edges[1]).max(left)];
        let branches: Vec<Vec<f64>> =
            inside.par_iter().map(|&(piece, rising)| tables.follow(&spans[piece], rising, rows.clone())).collect();
        let mut roots = Vec::with_capacity(rows.len() * inside.len());
        for (step, row) in rows.clone().enumerate() {
            if branches.iter().any(|branch| branch[step].is_nan()) {
                context.check()?;
                let exact = factor.row(&frame.row_height(row), &context.quiet())?;
                roots.extend(exact[left..][..inside.len()].iter().map(|x| frame.x.locate(x)));
            } else {
                roots.extend(branches.iter().map(|branch| branch[step]));
            }
        }
        Ok(Run { rows, left, count: inside.len(), roots })
    };
    let stripes: Vec<_> = stripe_rows(frame, borders).collect();
    stripes.into_par_iter().map(|stripe| context.task(Stage::Tracing, || run(stripe))).collect()
}
