//! Dyadic subintervals of [0, 1], and Descartes' count on signs of which some are unknown.

use rug::{Float, Integer};
use serde::{Deserialize, Serialize};

use crate::arith::dyadic;

/// The interval from `index` to `index` + 1, over 2^`depth`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cell {
    pub index: Integer,
    pub depth: u32,
}

impl Cell {
    pub fn end(&self, side: usize) -> Float {
        dyadic::new(&(&self.index + side).into(), -i64::from(self.depth))
    }

    /// One of the 2^`levels` equal parts.
    pub fn part(&self, levels: u32, place: impl Into<Integer>) -> Self {
        Self { index: Integer::from(&self.index << levels) + place.into(), depth: self.depth + levels }
    }

    /// Which half of its ancestor at `depth` holds this cell.
    pub fn side_at(&self, depth: u32) -> usize {
        self.index.get_bit(self.depth - depth - 1).into()
    }
}

/// The least and the greatest number of sign changes that a sequence can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variations {
    pub least: usize,
    pub most: usize,
}

impl Variations {
    /// From signs that are 1, -1, or 0 for unknown. `None` if the first or the last is unknown.
    pub fn of(mut signs: impl Iterator<Item = i8>) -> Option<Self> {
        let mut last = signs.next().filter(|&sign| sign != 0)?;
        let (mut count, mut unknown) = (Self { least: 0, most: 0 }, 0);
        for sign in signs {
            if sign == 0 {
                unknown += 1;
                continue;
            }
            let change = usize::from(sign != last);
            count.least += change;
            count.most += unknown + usize::from(unknown % 2 != change);
            (last, unknown) = (sign, 0);
        }
        (unknown == 0).then_some(count)
    }
}
