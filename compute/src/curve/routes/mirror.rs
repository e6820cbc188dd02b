//! A curve f = F(x, v) with v = (y - c)^k for an even k, from the half of F on which v is not negative.
//!
//! Above the line y = c the height is monotone in v, so levels keep their points, and below it they come again upside down.
//! On the line f_y = 0, so each critical point is singular. Its branches are those that leave it upward in F, on both sides.

use std::sync::Arc;

use rug::Rational;

use crate::algebraic::Unfolding;
use crate::curve::level::{Level, Shape, Stripes, Vertex};
use crate::curve::topology::{Route, Topology};
use crate::poly::Bivariate;

fn reshaped(level: &Level, change: impl Fn(Shape) -> Shape) -> Level {
    let vertices =
        level.vertices.iter().map(|vertex| Vertex { shape: change(vertex.shape), ..vertex.clone() }).collect();
    Level { vertices, escapes: level.escapes.map(&change), ..level.clone() }
}

/// `half` is the shape of F.
pub fn mirrored(poly: Arc<Bivariate>, half: Topology, unfolding: Unfolding) -> Topology {
    let negative = half.levels.partition_point(|level| level.height.compare(Rational::ZERO).is_lt());
    let on_axis = half.levels.get(negative).filter(|level| level.height.compare(Rational::ZERO).is_eq());
    let first = negative + usize::from(on_axis.is_some());
    let (levels, branches) = (&half.levels[first..], &half.branches[first..]);

    let lower = levels.iter().rev().map(|level| Level {
        height: unfolding.unfold(&level.height, true),
        ..reshaped(level, |[below, above]| [above, below])
    });
    let middle = on_axis.map(|level| {
        let mut level =
            Level { height: unfolding.centre.clone().into(), ..reshaped(level, |[_, above]| [above, above]) };
        level.vertices.iter_mut().for_each(|vertex| vertex.singular = true);
        level
    });
    let middle = middle.filter(Level::matters);
    let upper = levels.iter().map(|level| Level { height: unfolding.unfold(&level.height, false), ..level.clone() });
    let stripes = Stripes {
        branches: branches.iter().rev().chain(&branches[usize::from(middle.is_none())..]).copied().collect(),
        levels: lower.chain(middle).chain(upper).collect(),
    };
    Topology::new(poly, stripes, Route::Mirrored { half: Arc::new(half), unfolding })
}
