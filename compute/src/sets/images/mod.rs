//! The parts of the plane that a parametrised curve reaches.
//!
//! Its number u runs along a line, which is cut where the condition or a case changes. The image of each interval lies on
//! one irreducible curve. Lines across that curve, wherever the image can end or turn back, leave edges that are reached
//! whole or not at all. So one point of each edge decides it.

mod coordinate;
mod reach;

use std::collections::BTreeSet;

use self::coordinate::Domain;
use self::reach::Reach;
use super::evaluate::{Memory, Outcome};
use super::plane::Plane;
use super::radicals::{Algebra, ValueId};
use super::terms::{Image, Terms};
use crate::Result;
use crate::curve::Cell;
use crate::poly::Poly;

/// The coordinates on one part of the line. Stripe k has the place 2k along it, and level k the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    place: usize,
    values: [ValueId; 2],
}

/// Those on which the image is defined, in their order, or `None` if cuts are missing.
fn stretches(
    image: Image,
    terms: &Terms,
    memory: &mut Memory,
    algebra: &mut Algebra,
    line: &mut Plane,
) -> Result<Option<Vec<Stretch>>> {
    let mut found = Vec::new();
    for part in 0..line.subdivision.parts.len() {
        let place = match line.subdivision.parts[part].cell {
            Cell::Region { stripe, .. } | Cell::Arc { stripe, .. } => 2 * stripe,
            Cell::Segment { level, .. } | Cell::Point { level, .. } => 2 * level + 1,
        };
        let mut evaluation = memory.on(terms, algebra, line, part);
        if evaluation.holds(image.condition)? != Some(false)
            && let [Outcome::Value(x), Outcome::Value(y)] =
                [evaluation.term(image.coordinates[0])?, evaluation.term(image.coordinates[1])?]
        {
            found.push(Stretch { place, values: [x, y] });
        }
    }
    found.sort_unstable();
    Ok(line.has_all_cuts().then_some(found))
}

/// Splits an image into its reaches, and asks `plane` for their cuts.
pub fn reaches(
    image: Image,
    terms: &Terms,
    memory: &mut Memory,
    algebra: &mut Algebra,
    plane: &mut Plane,
) -> Result<Vec<Reach>> {
    let context = &algebra.context.quiet();
    let mut line = Plane::new(Default::default(), true, context)?;
    // Ends: each round makes a new cut, and their degrees are limited.
    let mut found = loop {
        match stretches(image, terms, memory, algebra, &mut line)? {
            Some(found) => break found,
            None => line.make_cuts(None, context)?,
        }
    };
    let arrangement = &line.analysis.arrangement;
    let height = |level: usize| arrangement.swept.levels.get(level).map(|level| level.height.clone());
    let polynomial = |level: usize| {
        arrangement.swept.lines.get(level).map(|lines| arrangement.factors.horizontal[lines[0]].poly.clone())
    };
    // A point is reached once, however many numbers are sent to it.
    let is_fixed = |values: &[ValueId; 2]| values.iter().all(|&value| algebra.value(value).factors.is_empty());
    found.dedup_by(|a, b| a.values == b.values && is_fixed(&a.values));

    // Neighbours with the same values are one interval.
    let mut all = Vec::new();
    for run in found.chunk_by(|a, b| a.place + 1 == b.place && a.values == b.values) {
        let (first, last, values) = (run[0].place, run[run.len() - 1].place, run[0].values);
        for point in BTreeSet::from([first, last])
            .into_iter()
            .filter(|place| place % 2 == 1)
            .filter_map(|place| height(place / 2))
        {
            all.push(Reach::new(Domain::Point(point), &[], values, algebra, plane)?);
        }
        if first < last || first % 2 == 0 {
            let levels = [first.div_ceil(2).checked_sub(1), Some(last / 2)];
            let ends: Vec<Poly> = levels.into_iter().flatten().filter_map(polynomial).collect();
            all.push(Reach::new(Domain::Interval(levels.map(|level| height(level?))), &ends, values, algebra, plane)?);
        }
    }
    Ok(all)
}
