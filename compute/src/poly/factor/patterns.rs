//! The degrees that a factor can have. Modulo a prime it is a product of some irreducible factors there, so its degree is
//! a sum of theirs. A few primes most often leave no degree at all.

use super::small::Field;
use crate::poly::Bivariate;
use crate::{Context, Result};

/// The images that may pass without ruling out a degree before the search is given up.
const PATIENCE: usize = 10;

/// Entry d tells whether a factor of degree d is still possible. Entry 0 is for the empty product.
pub struct Degrees(Vec<bool>);

impl Degrees {
    /// All up to `most`.
    pub fn up_to(most: usize) -> Self {
        Self(vec![true; most + 1])
    }

    /// The greatest, and 0 if none is left.
    pub fn most(&self) -> usize {
        self.0.iter().rposition(|&possible| possible).unwrap_or(0)
    }

    /// Keeps the sums of the `degrees` of some pieces. Tells whether any degree was ruled out.
    pub fn restrict(&mut self, degrees: impl Iterator<Item = usize>) -> bool {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for degree in degrees {
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        let kept: Vec<bool> = self.0.iter().zip(sums).map(|(&old, new)| old && new).collect();
        std::mem::replace(&mut self.0, kept) != self.0
    }
}

impl Bivariate {
    /// A bound on the degree in x of those factors that have at most degree `most`. It is 0 if there is none. The
    /// polynomial must be square-free.
    pub(super) fn bound_on_small_factors(&self, most: usize, context: &Context) -> Result<usize> {
        let (mut degrees, mut idle, mut field) = (Degrees::up_to(most), 0, Field::above(10));
        let patience = if 2 * most + 1 < self.x_degree() { PATIENCE / 2 } else { PATIENCE };
        for trial in 1u64.. {
            context.check()?;
            let height = trial.wrapping_mul(0x9E37_79B9) % field.prime;
            let value =
                |row: &crate::poly::Poly| row.iter().rfold(0, |sum, c| field.reduce(sum * height + field.residue(c)));
            let image = field.trimmed(self.iter().map(value).collect());
            let is_good = image.len() == self.len() && field.is_square_free(&image);
            if is_good {
                let parts = field.by_degree(&image, degrees.most(), context)?;
                idle = if degrees.restrict(parts.iter().flat_map(|part| part.degrees())) { 0 } else { idle + 1 };
            }
            // Many small factors collide modulo a small prime.
            let least = field.prime + if is_good { 0 } else { field.prime / 4 };
            if degrees.most() == 0 || idle == patience || least > Field::LIMIT / 2 {
                break;
            }
            field = Field::above(least);
        }
        Ok(degrees.most())
    }
}
