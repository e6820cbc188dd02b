//! The levels of a product, from those of its factors and from their crossings.
//!
//! A line sweeps upward and carries the order of the branches. At a level that order changes only among the branches that
//! meet, so the product itself is never evaluated, and the cost follows the number of crossings.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rug::Rational;

use super::crossings::{Crossing, Crossings};
use super::level::{Fan, Level, Shape, Vertex};
use super::stripe::sample_height;
use super::topology::{Route, Topology};
use crate::algebraic::{Real, partition_point};
use crate::roots::Root;
use crate::{Context, Result, Stage};

/// A branch, or a point of a level, as one of its factor's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Owner {
    pub factor: usize,
    /// Its place among the branches or points of that factor alone.
    pub place: usize,
}

/// The factors that pass through a vertex.
#[derive(Debug)]
pub struct Incidence {
    /// Ascending.
    pub factors: Vec<usize>,
    /// Whether just two factors meet, and are known to be smooth there with different tangents.
    pub is_simple: bool,
}

#[derive(Debug, Default)]
pub struct Swept {
    pub levels: Vec<Level>,
    /// By level and vertex.
    pub incidences: Vec<Vec<Incidence>>,
    /// By level, the horizontal factors that vanish on it.
    pub lines: Vec<Vec<usize>>,
    /// By stripe, a short height inside it.
    pub heights: Vec<Rational>,
    /// By stripe, the branches from the left.
    pub owners: Vec<Vec<Owner>>,
    /// By factor, the number that each of its own levels has here.
    pub own_levels: Vec<Vec<usize>>,
}

enum Event<'a> {
    Own { factor: usize, level: &'a Level },
    Crossings { factors: [usize; 2], crossings: &'a [Crossing] },
    Line(usize),
}

/// The points of one or more factors that are one vertex.
struct Group {
    x: Real,
    points: Vec<Owner>,
    is_simple: bool,
    /// The branches that end here from below, from the left.
    below: Vec<Owner>,
}

/// A point of the level.
#[derive(Clone, Copy, PartialEq)]
enum Spot {
    Passing(Owner),
    Vertex(usize),
}

/// The sweep's passage over one level.
struct Passage<'a> {
    factors: &'a [Arc<Topology>],
    height: &'a Real,
    /// A height in the stripe above, and the rows that were wanted there.
    next_height: &'a Rational,
    next_rows: BTreeMap<usize, Vec<Real>>,
    /// The points of the factors that were wanted at the height itself.
    lifted: BTreeMap<usize, Vec<Real>>,
    /// The factors that have a level of their own here.
    own: BTreeMap<usize, (&'a Level, Vec<Fan>)>,
    groups: Vec<Group>,
    group_of: BTreeMap<Owner, usize>,
    context: &'a Context,
}

impl Passage<'_> {
    /// Makes these points one vertex, with that of the first if it has one.
    fn gather(&mut self, points: &[Owner], x: &Real, is_simple: bool) {
        let number = self.group_of.get(&points[0]).copied().unwrap_or(self.groups.len());
        if number == self.groups.len() {
            self.groups.push(Group { x: x.clone(), points: Vec::new(), is_simple, below: Vec::new() });
        }
        let group = &mut self.groups[number];
        group.points.extend(points.iter().filter(|&&point| self.group_of.insert(point, number).is_none()));
        if group.x.as_root().is_none() && x.as_root().is_some() {
            group.x = x.clone();
        }
    }

    /// The branches above that leave a point.
    fn above(&self, point: Owner) -> impl Iterator<Item = Owner> + use<> {
        let range = self
            .own
            .get(&point.factor)
            .map_or(point.place..point.place + 1, |(_, fans)| fans[point.place].branches[1].clone());
        range.map(move |place| Owner { factor: point.factor, place })
    }

    fn next_x(&mut self, branch: Owner) -> Result<Real> {
        if !self.next_rows.contains_key(&branch.factor) {
            self.next_rows.insert(branch.factor, self.factors[branch.factor].row(self.next_height, self.context)?);
        }
        Ok(self.next_rows[&branch.factor][branch.place].clone())
    }

    fn points_of(&mut self, factor: usize) -> Result<&[Real]> {
        if !self.lifted.contains_key(&factor) {
            self.lifted.insert(factor, self.factors[factor].points_at(&[self.height], self.context)?.remove(0));
        }
        Ok(&self.lifted[&factor])
    }

    /// Puts branches of the stripe above into their order.
    fn sorted(&mut self, branches: Vec<Owner>) -> Result<Vec<Owner>> {
        if branches.iter().all(|branch| branch.factor == branches[0].factor) {
            return Ok(branches);
        }
        let mut keyed: Vec<(Real, Owner)> =
            branches.into_iter().map(|branch| Ok((self.next_x(branch)?, branch))).collect::<Result<_>>()?;
        keyed.sort_by(|a, b| if a.1.factor == b.1.factor { a.1.cmp(&b.1) } else { a.0.order_of_distinct(&b.0) });
        Ok(keyed.into_iter().map(|(_, branch)| branch).collect())
    }

    /// Whether a spot is left of a vertex that no branch reaches from below.
    fn is_left_of(&mut self, spot: Spot, vertex: usize) -> Result<bool> {
        let x = self.groups[vertex].x.clone();
        let leaving = self.groups[vertex].points.iter().find_map(|&point| self.above(point).next());
        let order = match (spot, leaving) {
            (Spot::Vertex(other), _) => self.groups[other].x.order_of_distinct(&x),
            (Spot::Passing(point), Some(leaving)) => {
                let passing = self.above(point).next().expect("a branch passes through");
                if passing.factor == leaving.factor {
                    passing.cmp(&leaving)
                } else {
                    self.next_x(passing)?.order_of_distinct(&self.next_x(leaving)?)
                }
            }
            (Spot::Passing(point), None) => {
                match self.groups[vertex].points.iter().find(|own| own.factor == point.factor) {
                    Some(own) => point.cmp(own),
                    None => self.points_of(point.factor)?[point.place].order_of_distinct(&x),
                }
            }
        };
        Ok(order == Ordering::Less)
    }

    /// The points of the level from the left, given the branches below.
    fn spots(&mut self, below: &[Owner]) -> Result<Vec<Spot>> {
        let mut spots = Vec::with_capacity(below.len() + self.groups.len());
        for &branch in below {
            let place = self.own.get(&branch.factor).map_or(Some(branch.place), |(_, fans)| {
                let place = fans.partition_point(|fan| fan.branches[0].end <= branch.place);
                fans.get(place).is_some_and(|fan| fan.branches[0].contains(&branch.place)).then_some(place)
            });
            let Some(point) = place.map(|place| Owner { factor: branch.factor, place }) else { continue };
            let spot = self.group_of.get(&point).map_or(Spot::Passing(point), |&group| Spot::Vertex(group));
            if let Spot::Vertex(group) = spot {
                self.groups[group].below.push(point);
            }
            if spots.last() != Some(&spot) {
                spots.push(spot);
            }
        }
        for vertex in 0..self.groups.len() {
            if self.groups[vertex].below.is_empty() {
                let place = partition_point(&spots, |&spot| self.is_left_of(spot, vertex))?;
                spots.insert(place, Spot::Vertex(vertex));
            }
        }
        Ok(spots)
    }

    /// The branches above that leave a vertex, from the left.
    fn leaving(&mut self, vertex: usize) -> Result<Vec<Owner>> {
        let Group { points, below, is_simple, .. } = &self.groups[vertex];
        // Two smooth branches with different tangents, neither of them horizontal, change places.
        if *is_simple && points.len() == 2 && points.iter().all(|&point| self.own_vertex(point).is_none()) {
            return Ok(below.iter().rev().flat_map(|&point| self.above(point)).collect());
        }
        self.sorted(points.iter().flat_map(|&point| self.above(point)).collect())
    }

    fn own_vertex(&self, point: Owner) -> Option<&Vertex> {
        let (level, fans) = self.own.get(&point.factor)?;
        Some(&level.vertices[fans[point.place].vertex?])
    }

    /// The branches above that come in from the far left or from the far right.
    fn arriving(&mut self, side: usize) -> Result<Vec<Owner>> {
        let of_factor = |(&factor, (level, fans)): (&usize, &(&Level, Vec<Fan>))| {
            let start = if side == 0 { 0 } else { fans.last().map_or(level.escapes[0][1], |fan| fan.branches[1].end) };
            let places: Range<usize> = start..start + level.escapes[side][1];
            places.map(move |place| Owner { factor, place })
        };
        self.sorted(self.own.iter().flat_map(of_factor).collect())
    }

    /// Adds the level and the stripe above it.
    fn finish(mut self, swept: &mut Swept, is_line: bool) -> Result<()> {
        let spots = self.spots(&swept.owners[swept.levels.len()])?;
        let (mut above, mut vertices, mut incidences) = (self.arriving(0)?, Vec::new(), Vec::new());
        for (place, &spot) in spots.iter().enumerate() {
            match spot {
                Spot::Passing(point) => above.extend(self.above(point)),
                Spot::Vertex(vertex) => {
                    let leaving = self.leaving(vertex)?;
                    let Group { x, points, below, is_simple } = &self.groups[vertex];
                    let singular =
                        is_line || points.len() > 1 || self.own_vertex(points[0]).is_some_and(|own| own.singular);
                    vertices.push(Vertex { x: x.clone(), place, shape: [below.len(), leaving.len()], singular });
                    let factors = points.iter().map(|point| point.factor).collect();
                    incidences.push(Incidence { factors, is_simple: *is_simple && points.len() == 2 });
                    above.extend(leaving);
                }
            }
        }
        above.extend(self.arriving(1)?);
        let total = |side: usize| -> Shape {
            [0, 1].map(|way| self.own.values().map(|(level, _)| level.escapes[side][way]).sum())
        };
        swept.levels.push(Level {
            height: self.height.clone(),
            count: spots.len(),
            vertices,
            escapes: [total(0), total(1)],
        });
        swept.incidences.push(incidences);
        swept.owners.push(above);
        Ok(())
    }
}

/// A short height in each stripe. A factor that has all the levels may know them already.
fn sample_heights(borders: &[Real], factors: &[Arc<Topology>], context: &Context) -> Result<Vec<Rational>> {
    let known = factors.iter().find_map(|factor| match &factor.route {
        Route::Lifted { rows, .. } if rows.len() == borders.len() + 1 => Some(rows),
        _ => None,
    });
    if let Some(rows) = known {
        return Ok(rows.iter().map(|row| row.height.clone()).collect());
    }
    (0..=borders.len()).into_par_iter().map(|place| context.check().map(|()| sample_height(borders, place))).collect()
}

/// `pairs` has the crossings of each pair of factors that meet, and `lines` the roots of each horizontal factor.
pub fn sweep(
    factors: &[Arc<Topology>],
    pairs: &BTreeMap<[usize; 2], Arc<Crossings>>,
    lines: Vec<Vec<Root>>,
    context: &Context,
) -> Result<Swept> {
    // At a point of many factors, the pairs with the first of them come before all others.
    let mut lists: Vec<Vec<(Real, Event)>> = Vec::new();
    for (&factors, all) in pairs {
        lists.push(
            all.iter()
                .map(|(height, crossings)| (Real::root(height.clone()), Event::Crossings { factors, crossings }))
                .collect(),
        );
    }
    for (factor, topology) in factors.iter().enumerate() {
        lists.push(topology.levels.iter().map(|level| (level.height.clone(), Event::Own { factor, level })).collect());
    }
    for (number, roots) in lines.into_iter().enumerate() {
        lists.push(roots.into_iter().map(|root| (Real::root(root), Event::Line(number))).collect());
    }
    let (borders, events): (Vec<Real>, Vec<Vec<Event>>) = Real::merge(lists, context)?.into_iter().unzip();
    let heights = sample_heights(&borders, factors, context)?;

    context.begin(Stage::Stripes, borders.len());
    let quiet = &context.quiet();
    let passage = |height, next_height| Passage {
        factors,
        height,
        next_height,
        next_rows: BTreeMap::new(),
        lifted: BTreeMap::new(),
        own: BTreeMap::new(),
        groups: Vec::new(),
        group_of: BTreeMap::new(),
        context: quiet,
    };
    let lowest = factors
        .iter()
        .enumerate()
        .flat_map(|(factor, topology)| (0..topology.branches[0]).map(move |place| Owner { factor, place }));
    let bottom = Real::from(heights[0].clone());
    let owners = vec![passage(&bottom, &heights[0]).sorted(lowest.collect())?];
    let mut swept = Swept { owners, own_levels: vec![Vec::new(); factors.len()], ..Swept::default() };
    for (number, (height, events)) in borders.iter().zip(events).enumerate() {
        context.check()?;
        context.advance(1);
        let (mut passage, mut lines) = (passage(height, &heights[number + 1]), Vec::new());
        for event in events {
            match event {
                Event::Crossings { factors, crossings } => {
                    for Crossing { x, places, is_simple } in crossings {
                        passage.gather(&[0, 1].map(|k| Owner { factor: factors[k], place: places[k] }), x, *is_simple);
                    }
                }
                Event::Own { factor, level } => {
                    passage.own.insert(factor, (level, level.fans().collect()));
                    level
                        .vertices
                        .iter()
                        .for_each(|vertex| passage.gather(&[Owner { factor, place: vertex.place }], &vertex.x, false));
                    swept.own_levels[factor].push(number);
                }
                Event::Line(line) => lines.push(line),
            }
        }
        for factor in (0..factors.len()).filter(|_| !lines.is_empty()) {
            let points = passage.points_of(factor)?.to_vec();
            points.iter().enumerate().for_each(|(place, x)| passage.gather(&[Owner { factor, place }], x, false));
        }
        context.task(Stage::Stripes, || passage.finish(&mut swept, !lines.is_empty()))?;
        swept.lines.push(lines);
    }
    Ok(Swept { heights, ..swept })
}
