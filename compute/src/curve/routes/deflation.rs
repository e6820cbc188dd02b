//! A curve f = F(u, y) with u = (x - c)^k, from the shape of F, whose degree is k times lower.
//!
//! Off the line u = 0 the substitution is a local diffeomorphism that keeps heights, so critical points keep their shape.
//! For odd k the picture of F is only stretched; for even k its right half is mirrored. Every point on the line is
//! critical, since f_x = 0 there, and it is smooth exactly where F crosses the line simply.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::lifting::lifted;
use crate::algebraic::Unfolding;
use crate::curve::crossings::crossings;
use crate::curve::level::{Level, Shape, Stripes, Vertex};
use crate::curve::sweep::{Incidence, sweep};
use crate::curve::topology::{Route, Topology};
use crate::poly::Bivariate;
use crate::{Context, Result};

/// The number of the line u = 0 among the two factors that are swept.
const AXIS: usize = 1;

/// The level of f, from that of F and the line. The line is branch number `axis` below and above it.
fn unfolded_level(level: &Level, incidences: &[Incidence], axis: Shape, unfolding: &Unfolding) -> Level {
    let (centre, fan) = level
        .fans()
        .enumerate()
        .find(|(_, fan)| fan.branches[0].contains(&axis[0]))
        .expect("the line passes every level");
    let (on_axis, is_mirror) = (usize::from(fan.vertex.is_some()), unfolding.is_mirror());
    let right_count = level.count - centre - 1;
    let left_count = if is_mirror { right_count } else { centre };
    let moved = |vertex: &Vertex, place: usize, is_left| Vertex {
        x: unfolding.unfold(&vertex.x, is_left),
        place,
        ..vertex.clone()
    };
    let right = level.vertices.iter().filter(|vertex| vertex.place > centre);

    let mut vertices: Vec<Vertex> = match is_mirror {
        true => right.clone().rev().map(|vertex| moved(vertex, level.count - 1 - vertex.place, true)).collect(),
        false => level
            .vertices
            .iter()
            .filter(|vertex| vertex.place < centre)
            .map(|vertex| moved(vertex, vertex.place, true))
            .collect(),
    };
    vertices.extend(fan.vertex.map(|number| {
        let [left, right] = [
            [0, 1].map(|side| axis[side] - fan.branches[side].start),
            [0, 1].map(|side| fan.branches[side].end - 1 - axis[side]),
        ];
        let shape = [0, 1].map(|side| right[side] + if is_mirror { right[side] } else { left[side] });
        Vertex { x: unfolding.centre.clone().into(), place: left_count, shape, singular: !incidences[number].is_simple }
    }));
    vertices.extend(right.map(|vertex| moved(vertex, left_count + on_axis + vertex.place - centre - 1, false)));
    let escapes = [level.escapes[usize::from(is_mirror)], level.escapes[1]];
    Level { height: level.height.clone(), count: left_count + on_axis + right_count, vertices, escapes }
}

/// `inner` is the shape of F.
pub fn unfolded(poly: Arc<Bivariate>, inner: Topology, unfolding: Unfolding, context: &Context) -> Result<Topology> {
    let line = lifted(Arc::new(Bivariate::from_terms([(1, 0, 1.into())])), &context.quiet())?;
    let pairs = BTreeMap::from([([0, AXIS], Arc::new(crossings([&inner, &line], context)?))]);
    let inner = Arc::new(inner);
    let swept = sweep(&[inner.clone(), Arc::new(line)], &pairs, Vec::new(), context)?;
    let axis: Vec<usize> =
        swept.owners.iter().map(|owners| owners.iter().take_while(|owner| owner.factor != AXIS).count()).collect();
    let count = |stripe: usize| {
        let right = swept.owners[stripe].len() - 1 - axis[stripe];
        right + if unfolding.is_mirror() { right } else { axis[stripe] }
    };
    let mut stripes = Stripes { levels: Vec::new(), branches: vec![count(0)] };
    for (place, (level, incidences)) in swept.levels.iter().zip(&swept.incidences).enumerate() {
        let level = unfolded_level(level, incidences, [axis[place], axis[place + 1]], &unfolding);
        if level.matters() {
            stripes.levels.push(level);
            stripes.branches.push(count(place + 1));
        }
    }
    Ok(Topology::new(poly, stripes, Route::Deflated { inner, unfolding }))
}
