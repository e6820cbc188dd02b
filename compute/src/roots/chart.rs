//! The maps that take the unit interval to each of the four parts of the real line.

use rug::float::Round;
use rug::{Float, Integer};
use serde::{Deserialize, Serialize};

use super::cell::Cell;
use crate::arith::dyadic;
use crate::poly::Poly;

/// A monotone map from (0, 1) into the real line: x = ±(2^scale t^±1)^(1 or 1/2).
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Chart {
    pub negative: bool,
    pub reciprocal: bool,
    pub square_root: bool,
    pub scale: i64,
}

impl Chart {
    /// The polynomial in t.
    pub fn pull_back(self, poly: &Poly) -> Poly {
        let terms = poly.iter().step_by(1 + usize::from(self.square_root)).enumerate();
        let mut terms: Vec<Integer> =
            terms.map(|(i, c)| if self.negative && i % 2 == 1 { (-c).into() } else { c.clone() }).collect();
        let degree = terms.len() - 1;
        if self.reciprocal {
            terms.reverse();
        }
        Poly::new(terms).dilated(if self.reciprocal { -self.scale } else { self.scale }, degree)
    }

    /// The image of `t` > 0 to `precision` bits, with its size rounded in the given direction.
    fn image(self, t: &Float, precision: u32, round: Round) -> Float {
        let mut x = if self.reciprocal { Float::with_val_round(precision, t.recip_ref(), round).0 } else { t.clone() };
        x <<= self.scale as isize;
        if self.square_root {
            x = Float::with_val_round(precision, x.sqrt_ref(), round).0;
        }
        if self.negative { -x } else { x }
    }

    /// Dyadic ends inside the image of a cell. `floor` is below every root in t.
    pub fn ends(self, cell: &Cell, floor: &Float, bits: u32) -> [Float; 2] {
        let mut ends = [if cell.index == 0 { floor.clone() } else { cell.end(0) }, cell.end(1)];
        ends.rotate_left(self.reciprocal.into());
        let precision = cell.index.significant_bits() + bits;
        let mut ends = [self.image(&ends[0], precision, Round::Up), self.image(&ends[1], precision, Round::Down)];
        ends.rotate_left(self.negative.into());
        ends
    }

    pub fn guess(self, cell: &Cell, (t, bits): (f64, i64)) -> Option<(Float, i64)> {
        let t = dyadic::sum(&cell.end(0), &(Float::with_val(53, t) >> cell.depth));
        let x = (t > 0).then(|| self.image(&t, t.prec() + 8, Round::Nearest))?;
        let error = dyadic::bits(&x) - dyadic::bits(&t) - i64::from(cell.depth) - bits + 1;
        Some((x, error))
    }
}
