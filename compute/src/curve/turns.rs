//! The heights at which a branch can turn in x. Between them and the levels, every branch is monotone.

use std::cmp::Ordering;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::Analysis;
use crate::algebraic::{Fibre, Oracle, Real, Wanted};
use crate::poly::Bivariate;
use crate::poly::resultant::resultant;
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

#[derive(Debug)]
pub struct Turn {
    pub height: Real,
    root: Root,
    /// The stripe that it is in, or whose top it is.
    pub stripe: usize,
    pub on_border: bool,
    /// The points at this height that are not critical, each with its branch in the stripe. Lifted on demand.
    points: OnceLock<Vec<(usize, Real)>>,
}

impl Turn {
    /// The top of a stripe, as a height at which the branches that pass through can be given a point.
    pub(super) fn at_border(root: Root, stripe: usize) -> Self {
        Self { height: Real::root(root.clone()), root, stripe, on_border: true, points: OnceLock::new() }
    }
    pub fn points(&self) -> &[(usize, Real)] {
        self.points.get().map_or(&[], Vec::as_slice)
    }
}

/// Away from critical points a branch lies on one factor f, and x'(y) = -f_y / f_x.
fn turning_heights(factor: &Bivariate, context: &Context) -> Result<Vec<(Root, ())>> {
    let slope = factor.y_derivative();
    let poly = match &slope[..] {
        [] => return Ok(Vec::new()),
        [only] => only.clone(),
        _ => resultant(factor, &slope, context)?,
    };
    Ok(distinct_roots(poly, context)?.into_iter().map(|root| (root, ())).collect())
}

impl Analysis {
    /// Ascending.
    pub(crate) fn turns(&self, context: &Context) -> Result<&[Turn]> {
        if let Some(turns) = self.turns.get() {
            return Ok(turns);
        }
        let lists =
            self.factors.curved.par_iter().map(|factor| turning_heights(factor, context)).collect::<Result<_>>()?;
        let (mut turns, mut stripe) = (Vec::new(), 0);
        for (root, _) in Root::merge(lists, context)? {
            let mut order = Ordering::Less;
            while let Some(border) = self.borders.get(stripe) {
                order = root.compare(&border.height, context)?;
                if order.is_le() {
                    break;
                }
                stripe += 1;
            }
            let on_border = order.is_eq();
            let has_points = match on_border {
                true => self.borders[stripe].passing.iter().any(Option::is_some),
                false => !self.stripes()[stripe].starting_points.is_empty(),
            };
            let root = if on_border { self.borders[stripe].height.clone() } else { root };
            turns.extend(has_points.then(|| Turn {
                height: Real::root(root.clone()),
                root,
                stripe,
                on_border,
                points: OnceLock::new(),
            }));
        }
        Ok(self.turns.get_or_init(|| turns))
    }

    /// Makes the points of these turns available.
    pub(crate) fn lift_turns<'a>(&self, turns: impl IntoIterator<Item = &'a Turn>, context: &Context) -> Result<()> {
        let missing: Vec<&Turn> = turns.into_iter().filter(|turn| turn.points.get().is_none()).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let mut oracle = Oracle::new(self.factors.product.clone(), Bivariate::default());
        oracle.map(&missing, context, |turn, oracle, context, effort| {
            let border = turn.on_border.then(|| &self.borders[turn.stripe]);
            let critical = border.is_some_and(|border| border.line.is_none());
            let points = Fibre::new(oracle, &turn.root, critical, Wanted::All, context, effort)?.points.into_iter();
            let regular = points.filter_map(|point| {
                Some((border.map_or(Some(point.index), |border| border.passing[point.index])?, point.x))
            });
            turn.points.get_or_init(|| regular.collect());
            Ok(())
        })?;
        Ok(())
    }
}
