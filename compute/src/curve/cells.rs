//! The cells of an arrangement, and which of them touch.

use std::cmp::Ordering;

use super::arrangement::Arrangement;
use crate::poly::Bivariate;
use crate::{Context, Result};

/// A connected piece of the plane on which every factor has one sign. Level k lies between stripes k and k + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    /// The open part of a stripe that has so many branches to its left.
    Region {
        /// The number of the stripe.
        stripe: usize,
        /// The branches to its left.
        gap: usize,
    },
    /// A branch of a stripe, without its ends.
    Arc {
        /// The number of the stripe.
        stripe: usize,
        /// Its place from the left.
        branch: usize,
    },
    /// The open part of a level that has so many points to its left.
    Segment {
        /// The number of the level.
        level: usize,
        /// The points to its left.
        gap: usize,
    },
    /// A point of a curved factor on a level.
    Point {
        /// The number of the level.
        level: usize,
        /// Its place from the left.
        place: usize,
    },
}

/// The cells of a level are counted from the left: segments are even and points odd. Far left is -1.
fn on_level(level: usize, number: isize) -> Cell {
    let half = number as usize / 2;
    if number % 2 == 0 { Cell::Segment { level, gap: half } } else { Cell::Point { level, place: half } }
}

impl Arrangement {
    /// Every cell, from the bottom up and from the left.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.swept.owners.iter().enumerate().flat_map(|(stripe, owners)| {
            let in_stripe = move |number: usize| match number % 2 {
                0 => Cell::Region { stripe, gap: number / 2 },
                _ => Cell::Arc { stripe, branch: number / 2 },
            };
            let above = self.swept.levels.get(stripe).map_or(0, |level| 2 * level.count as isize + 1);
            (0..=2 * owners.len()).map(in_stripe).chain((0..above).map(move |number| on_level(stripe, number)))
        })
    }

    /// Where on a level each branch of the stripe below (`side` 0) or above it ends.
    fn landings(&self, level: usize, side: usize) -> Vec<isize> {
        let this = &self.swept.levels[level];
        let mut landings = vec![-1; this.escapes[0][side]];
        for (place, fan) in this.fans().enumerate() {
            landings.resize(fan.branches[side].end, 2 * place as isize + 1);
        }
        landings.resize(self.swept.owners[level + side].len(), 2 * this.count as isize + 1);
        landings
    }

    /// Calls `visit` with each cell that lies in the closure of another, and with that other one.
    pub(super) fn for_each_contact(&self, context: &Context, mut visit: impl FnMut(Cell, Cell)) -> Result<()> {
        for (stripe, owners) in self.swept.owners.iter().enumerate() {
            for branch in 0..owners.len() {
                [branch, branch + 1]
                    .into_iter()
                    .for_each(|gap| visit(Cell::Arc { stripe, branch }, Cell::Region { stripe, gap }));
            }
        }
        for (level, this) in self.swept.levels.iter().enumerate() {
            context.check()?;
            for place in 0..this.count {
                [place, place + 1]
                    .into_iter()
                    .for_each(|gap| visit(Cell::Point { level, place }, Cell::Segment { level, gap }));
            }
            for stripe in [level, level + 1] {
                let (landings, last) = (self.landings(level, stripe - level), 2 * this.count as isize);
                for (branch, &landing) in
                    landings.iter().enumerate().filter(|(_, landing)| (0..=last).contains(*landing))
                {
                    visit(on_level(level, landing), Cell::Arc { stripe, branch });
                }
                for gap in 0..=landings.len() {
                    let first = gap.checked_sub(1).map_or(0, |left| landings[left].max(0));
                    for number in first..=landings.get(gap).map_or(last, |right| last.min(*right)) {
                        visit(on_level(level, number), Cell::Region { stripe, gap });
                    }
                }
            }
        }
        Ok(())
    }

    /// The number of factors: first those in which x occurs, which are square-free and coprime, and then those in y alone.
    pub fn factor_count(&self) -> usize {
        self.factors.curved.len() + self.factors.horizontal.len()
    }

    /// In that order.
    pub fn factor_polynomials(&self) -> impl Iterator<Item = Bivariate> {
        let curved = self.factors.curved.iter().map(|factor| factor.poly.clone());
        curved.chain(self.factors.horizontal.iter().map(|factor| factor.poly.clone().into()))
    }

    /// The sign of a factor on the region at the far right of a stripe.
    pub(super) fn sign_at_far_right(&self, stripe: usize, factor: usize) -> Ordering {
        let height = &self.swept.heights[stripe];
        let rows = match self.factors.curved.get(factor) {
            Some(curved) => &curved.poly[..],
            None => std::slice::from_ref(&self.factors.horizontal[factor - self.factors.curved.len()].poly),
        };
        rows.iter().rev().map(|row| row.sign_at(height)).find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
    }
}
