//! The cells of an arrangement, which of them touch, and the sign of each factor on each.

use std::cmp::Ordering;

use super::arrangement::Arrangement;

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

fn product(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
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

    /// The other cells in the closure of a cell. Two cells touch when one is in the boundary of the other.
    pub fn boundary(&self, cell: Cell) -> Vec<Cell> {
        let (stripe, walls) = match cell {
            Cell::Point { .. } => return Vec::new(),
            Cell::Segment { level, gap } => {
                let places = gap.saturating_sub(1)..(gap + 1).min(self.swept.levels[level].count);
                return places.map(|place| Cell::Point { level, place }).collect();
            }
            Cell::Arc { stripe, branch } => (stripe, [Some(branch); 2]),
            Cell::Region { stripe, gap } => {
                (stripe, [gap.checked_sub(1), (gap < self.swept.owners[stripe].len()).then_some(gap)])
            }
        };
        let mut cells: Vec<Cell> =
            walls.into_iter().flatten().map(|branch| Cell::Arc { stripe, branch }).filter(|arc| *arc != cell).collect();
        for (level, side) in [(stripe.checked_sub(1), 1), ((stripe < self.swept.levels.len()).then_some(stripe), 0)] {
            let Some(level) = level else { continue };
            let (landings, last) = (self.landings(level, side), 2 * self.swept.levels[level].count as isize);
            let first = walls[0].map_or(0, |branch| landings[branch].max(0));
            cells.extend(
                (first..=walls[1].map_or(last, |branch| landings[branch].min(last)))
                    .map(|number| on_level(level, number)),
            );
        }
        cells
    }

    /// The number of factors: first those in which x occurs, which are square-free and coprime, and then those in y alone.
    pub fn factor_count(&self) -> usize {
        self.factors.curved.len() + self.factors.horizontal.len()
    }

    /// The sign of a factor on the region at the far right of a stripe.
    fn sign_at_far_right(&self, stripe: usize, factor: usize) -> Ordering {
        let height = &self.swept.heights[stripe];
        let rows = match self.factors.curved.get(factor) {
            Some(curved) => &curved.poly[..],
            None => std::slice::from_ref(&self.factors.horizontal[factor - self.factors.curved.len()].poly),
        };
        rows.iter().rev().map(|row| row.sign_at(height)).find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The sign of a factor on a cell. It changes across each of its own branches, and is else that of any cell it touches.
    pub fn sign(&self, cell: Cell, factor: usize) -> Ordering {
        let (level, number) = match cell {
            Cell::Region { stripe, gap } => {
                let crossed = self.swept.owners[stripe][gap..].iter().filter(|owner| owner.factor == factor).count();
                let far = self.sign_at_far_right(stripe, factor);
                return if crossed % 2 == 1 { far.reverse() } else { far };
            }
            Cell::Arc { stripe, branch } if self.swept.owners[stripe][branch].factor == factor => {
                return Ordering::Equal;
            }
            Cell::Arc { stripe, branch } => return self.sign(Cell::Region { stripe, gap: branch }, factor),
            Cell::Segment { level, gap } => (level, 2 * gap as isize),
            Cell::Point { level, place } => (level, 2 * place as isize + 1),
        };
        let is_on_the_point = |place: usize| {
            let fan = self.swept.levels[level].fans().nth(place).expect("the cell is one of this arrangement");
            match fan.vertex {
                Some(vertex) => self.swept.incidences[level][vertex].factors.contains(&factor),
                None => self.swept.owners[level][fan.branches[0].start].factor == factor,
            }
        };
        let is_its_line =
            factor.checked_sub(self.factors.curved.len()).is_some_and(|line| self.swept.lines[level].contains(&line));
        if is_its_line || matches!(cell, Cell::Point { place, .. } if is_on_the_point(place)) {
            return Ordering::Equal;
        }
        let gap = self.landings(level, 0).partition_point(|&landing| landing < number);
        self.sign(Cell::Region { stripe: level, gap }, factor)
    }

    /// The sign on each region of a stripe, from the left, of the product of all factors with their powers.
    pub(crate) fn signs_in(&self, stripe: usize) -> Vec<Ordering> {
        let curved = self.factors.curved.iter().map(|factor| factor.power);
        let powers: Vec<usize> = curved.chain(self.factors.horizontal.iter().map(|factor| factor.power)).collect();
        let odd = (0..powers.len()).filter(|&factor| powers[factor] % 2 == 1);
        let mut signs = vec![odd.map(|factor| self.sign_at_far_right(stripe, factor)).fold(Ordering::Greater, product)];
        for owner in self.swept.owners[stripe].iter().rev() {
            let right = signs[signs.len() - 1];
            signs.push(if powers[owner.factor] % 2 == 1 { right.reverse() } else { right });
        }
        signs.reverse();
        signs
    }
}
