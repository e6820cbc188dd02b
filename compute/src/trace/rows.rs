//! The branches of one factor on consecutive rows: by predictor and corrector, else by cells, else exactly.

use std::ops::Range;

use super::cells;
use super::frame::Frame;
use super::local::{Local, Row};
use crate::algebraic::Real;
use crate::poly::Bivariate;
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

pub struct Tracer<'a> {
    pub frame: &'a Frame,
    pub factor: &'a Bivariate,
    pub local: &'a Local,
}

/// The roots of `factor` on a row that are within the frame, and the number of those to its left.
pub fn exact_row(factor: &Bivariate, frame: &Frame, row: usize, context: &Context) -> Result<(usize, Vec<Root>)> {
    let [left, right] = frame.x.exact_edges();
    let mut roots = distinct_roots(factor.row(&frame.row_height(row)), context)?;
    roots.truncate(roots.partition_point(|root| root.compare_rational(&right).is_le()));
    let outside = roots.partition_point(|root| root.compare_rational(&left).is_lt());
    Ok((outside, roots.split_off(outside)))
}

impl Tracer<'_> {
    /// Fills `roots`, which has an equal number of entries for each of `rows`: as many as there are roots in the
    /// frame. A row whose first entry is a number is proved already.
    pub fn trace(&self, rows: Range<usize>, roots: &mut [f64], context: &Context) -> Result<()> {
        let (count, edges, tolerance) = (roots.len() / rows.len(), self.frame.x.edges(), self.frame.tolerance());
        let mut row = Row::default();
        for (step, index) in rows.enumerate() {
            let (before, rest) = roots.split_at_mut(step * count);
            let current = &mut rest[..count];
            if !current[0].is_nan() {
                continue;
            }
            self.local.fill(self.frame.v(index), &mut row);
            if step > 0 && follow(&row, before, edges, tolerance, current)
                || cells::locate(&row, edges, tolerance, current)
            {
                continue;
            }
            context.check()?;
            let exact = exact_row(self.factor, self.frame, index, context)?.1;
            assert_eq!(exact.len(), count, "the number of branches in the frame is constant on a run");
            current.iter_mut().zip(exact).for_each(|(slot, root)| *slot = self.frame.x.locate(&Real::root(root)));
        }
        Ok(())
    }
}

/// Predicts along the secant and corrects by Newton's method. As many disjoint sign changes as there are roots prove
/// that each was found, and in its order.
fn follow(row: &Row, before: &[f64], edges: [f64; 2], tolerance: f64, roots: &mut [f64]) -> bool {
    let count = roots.len();
    let last = &before[before.len() - count..];
    let previous = &before[before.len().saturating_sub(2 * count)..][..count];
    for ((root, last), previous) in roots.iter_mut().zip(last).zip(previous) {
        *root = 2.0 * last - previous;
        for _ in 0..12 {
            let step = row.newton_step(*root);
            *root -= step;
            if step.abs() < tolerance / 16.0 {
                break;
            }
        }
    }
    let mut floor = edges[0];
    roots.iter().enumerate().all(|(i, &root)| {
        let ceiling = roots.get(i + 1).map_or(edges[1], |next| ((root + next) / 2.0).min(edges[1]));
        let (low, high) = ((root - tolerance).max(floor), (root + tolerance).min(ceiling));
        floor = high;
        low < root && root < high && row.changes_sign(low, high)
    })
}
