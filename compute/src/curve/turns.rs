//! The heights at which a branch can turn in x. Between them and the levels, every branch is monotone.

use std::sync::OnceLock;

use rug::Rational;

use super::projection::common_points;
use super::topology::{Position, Route, Topology, Turn};
use crate::algebraic::Real;
use crate::poly::resultant::resultant;
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result, Stage};

/// A height at which a branch can turn, and perhaps the x at which it does.
struct Place {
    height: Real,
    x: Option<Real>,
}

impl Turn {
    pub fn points(&self) -> &[(usize, Real)] {
        self.points.get().map_or(&[], Vec::as_slice)
    }
}

impl Topology {
    /// Ascending. Away from critical points x'(y) = -f_y / f_x.
    fn turning_places(&self, context: &Context) -> Result<Vec<Place>> {
        let at_heights =
            |roots: Vec<Root>| roots.into_iter().map(|root| Place { height: Real::root(root), x: None }).collect();
        match (&self.route, self.poly.y_derivative()) {
            (Route::Separated(separated), _) => Ok(at_heights(separated.turning_heights())),
            (Route::Sideways, slope) => {
                let points =
                    common_points(&self.poly, &slope, context)?.into_iter().map(|point| vec![(point.y, point.x)]);
                let merged = Real::merge(points.collect(), context)?.into_iter();
                Ok(merged
                    .flat_map(|(height, all)| {
                        all.into_iter().map(move |x| Place { height: height.clone(), x: Some(x) })
                    })
                    .collect())
            }
            (Route::Mirrored { half, unfolding }, _) => {
                let mut folded = half.turning_places(context)?;
                folded.retain(|place| place.height.compare(Rational::ZERO).is_gt());
                let unfolded = |place: &Place, is_below| Place {
                    height: unfolding.unfold(&place.height, is_below),
                    x: place.x.clone(),
                };
                let axis = Place { height: unfolding.centre.clone().into(), x: None };
                let lower = folded.iter().rev().map(|place| unfolded(place, true));
                Ok(lower.chain([axis]).chain(folded.iter().map(|place| unfolded(place, false))).collect())
            }
            // Off the axis, where all points are critical, x is monotone in u.
            (Route::Deflated { inner, unfolding }, _) => {
                let unfolded = |Place { height, x }: Place| {
                    let Some(u) = x else { return vec![Place { height, x }] };
                    let off_axis =
                        if u.compare(Rational::ZERO).is_eq() { Vec::new() } else { unfolding.unfold_all(&[u]) };
                    off_axis.into_iter().map(|x| Place { height: height.clone(), x: Some(x) }).collect()
                };
                Ok(inner.turning_places(context)?.into_iter().flat_map(unfolded).collect())
            }
            (_, slope) if slope.len() > 1 => {
                distinct_roots(resultant(&self.poly, &slope, context)?, context).map(at_heights)
            }
            (_, slope) => distinct_roots(slope.first().cloned().unwrap_or_default(), context).map(at_heights),
        }
    }

    /// The top of a stripe, as a height at which the branches that pass through can be given a point.
    pub fn border_as_turn(&self, stripe: usize) -> Option<Turn> {
        let level = &self.levels[stripe];
        let turn = Turn {
            height: level.height.clone(),
            position: Position { stripe, on_border: true },
            x: None,
            points: OnceLock::new(),
        };
        (level.count > level.vertices.len()).then_some(turn)
    }

    /// Ascending.
    pub fn turns(&self, context: &Context) -> Result<&[Turn]> {
        if let Some(turns) = self.turns.get() {
            return Ok(turns);
        }
        let mut turns = Vec::new();
        for Place { height, x } in self.turning_places(context)? {
            let position = self.position(&height, context)?;
            turns.extend(match position.on_border {
                true => self.border_as_turn(position.stripe),
                false => (self.count(position) > 0).then(|| Turn { height, position, x, points: OnceLock::new() }),
            });
        }
        Ok(self.turns.get_or_init(|| turns))
    }

    /// Makes the points of these turns available.
    pub fn lift_turns<'a>(&self, turns: impl IntoIterator<Item = &'a Turn>, context: &Context) -> Result<()> {
        let missing = turns.into_iter().filter(|turn| turn.points.get().is_none());
        let (known, missing): (Vec<&Turn>, Vec<&Turn>) = missing.partition(|turn| turn.x.is_some());
        let known: Vec<(&Turn, &Real)> = known.into_iter().filter_map(|turn| Some((turn, turn.x.as_ref()?))).collect();
        context.map(Stage::Lifting, &known, |(turn, x), context| {
            let branch = self.place_of(x, &turn.height, turn.position, context)?;
            turn.points.get_or_init(|| vec![(branch, Real::clone(x))]);
            Ok(())
        })?;
        if missing.is_empty() {
            return Ok(());
        }
        let heights: Vec<&Real> = missing.iter().map(|turn| &turn.height).collect();
        for (turn, points) in missing.iter().zip(self.points_at(&heights, context)?) {
            turn.points.get_or_init(|| match turn.position {
                Position { stripe, on_border: true } => {
                    self.levels[stripe].passing().zip(points).filter_map(|(branch, x)| Some((branch?, x))).collect()
                }
                _ => points.into_iter().enumerate().collect(),
            });
        }
        Ok(())
    }
}
