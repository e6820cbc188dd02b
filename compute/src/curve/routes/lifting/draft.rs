//! One level while it is worked out: its critical points, the half-branches that end at each, and which are singular.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Context;
use crate::algebraic::{Fibre, FibrePoint, Oracle, PackedFibre, Real, Step, Wanted};
use crate::curve::boxes;
use crate::curve::level::{self, Level, Shape};
use crate::poly::Bivariate;
use crate::roots::Root;

/// A real root of res_x(g, g_x), with its multiplicity.
#[derive(Clone)]
pub struct Candidate {
    pub height: Root,
    pub order: usize,
}

struct Vertex {
    point: FibrePoint,
    shape: Option<Shape>,
    singular: Option<bool>,
}

pub struct Draft {
    pub fibre: Fibre,
    order: usize,
    /// From the left. At most one has no shape.
    vertices: Vec<Vertex>,
    /// The half-branches that run off to the left and to the right.
    escapes: [Shape; 2],
}

/// A level as plain data, without what its candidate tells.
#[derive(Serialize, Deserialize)]
pub struct PackedDraft {
    fibre: PackedFibre,
    /// Each with the index of its point.
    vertices: Vec<(usize, Option<Shape>, Option<bool>)>,
    escapes: [Shape; 2],
}

impl PackedDraft {
    pub fn unpack(self, g: &Arc<Bivariate>, &Candidate { ref height, order }: &Candidate) -> Draft {
        let fibre = self.fibre.unpack(g, height);
        let vertex = |(index, shape, singular)| {
            Some(Vertex { point: fibre.points.iter().find(|point| point.index == index)?.clone(), shape, singular })
        };
        let vertices = self.vertices.into_iter().filter_map(vertex).collect();
        Draft { fibre, order, vertices, escapes: self.escapes }
    }
}

impl Draft {
    pub fn pack(&self) -> PackedDraft {
        let vertices = self.vertices.iter().map(|vertex| (vertex.point.index, vertex.shape, vertex.singular));
        PackedDraft { fibre: PackedFibre::new(&self.fibre), vertices: vertices.collect(), escapes: self.escapes }
    }

    /// Lifts `candidates[place]`. The oracle is about g, with g_y for its second polynomial.
    pub fn lift(
        g: &Bivariate,
        candidates: &[Candidate],
        place: usize,
        oracle: &Oracle,
        context: &Context,
        effort: u32,
    ) -> Step<Self> {
        let Candidate { ref height, order } = candidates[place];
        let fibre = Fibre::new(oracle, height, true, Wanted::Multiple, context, effort)?;
        let several = fibre.points.iter().filter(|point| point.multiplicity > 1).count() > 1;
        let vertex = |point: &FibrePoint| {
            let shape = (several && !fibre.degree_drops).then(|| smooth_shape(&fibre, oracle, point)).flatten();
            Vertex { point: point.clone(), shape, singular: shape.map(|_| false) }
        };
        let mut vertices: Vec<_> = fibre.points.iter().filter(|point| point.multiplicity > 1).map(vertex).collect();
        let mut escapes = [[0; 2]; 2];
        if fibre.degree_drops || vertices.iter().filter(|vertex| vertex.shape.is_none()).count() > 1 {
            let neighbours = [place.checked_sub(1), Some(place + 1)]
                .map(|other| Some(Real::root(candidates.get(other?)?.height.clone())));
            let shapes = boxes::shapes(g, &fibre, neighbours.each_ref().map(Option::as_ref), context)?;
            vertices.iter_mut().for_each(|vertex| vertex.shape = Some(shapes[vertex.point.index + 1]));
            escapes = [shapes[0], shapes[shapes.len() - 1]];
        }
        Ok(Self { fibre, order, vertices, escapes })
    }

    /// Whether anything real happens here. At other levels every branch just passes through.
    pub fn matters(&self) -> bool {
        !self.vertices.is_empty() || self.escapes != [[0; 2]; 2]
    }

    /// Gives the one point without a shape the branches that no other point takes.
    pub fn complete(&mut self, branches: Shape) {
        let regular = self.fibre.count - self.vertices.len();
        let known = self.vertices.iter().filter_map(|vertex| vertex.shape).chain(self.escapes);
        let rest =
            known.fold(branches.map(|count| count - regular), |rest, shape| [rest[0] - shape[0], rest[1] - shape[1]]);
        match self.vertices.iter_mut().find(|vertex| vertex.shape.is_none()) {
            Some(vertex) => vertex.shape = Some(rest),
            None => assert_eq!(rest, [0, 0], "every branch ends somewhere on a level"),
        }
        // The level's order in the resultant sums, over its complex multiple points, the multiplicity less one plus
        // the Milnor number. So it equals the degree of gcd(g, g_x) exactly when all of them are smooth.
        let excess = self.fibre.excess.filter(|_| !self.fibre.degree_drops);
        for vertex in self.vertices.iter_mut().filter(|vertex| vertex.singular.is_none()) {
            let multiplicity = vertex.point.multiplicity;
            let could_be_smooth = match vertex.shape {
                Some([1, 1]) => multiplicity % 2 == 1,
                Some([2, 0] | [0, 2]) => multiplicity % 2 == 0,
                _ => false,
            };
            vertex.singular = match excess {
                _ if !could_be_smooth => Some(true),
                Some(excess) if excess == self.order => Some(false),
                Some(excess) if excess == multiplicity - 1 => Some(true),
                _ => None,
            };
        }
    }

    /// Decides of the remaining vertices whether they are singular.
    pub fn finish(&self, oracle: &Oracle, context: &Context, effort: u32) -> Step<Level> {
        let open: Vec<_> =
            self.vertices.iter().filter(|vertex| vertex.singular.is_none()).map(|vertex| &vertex.point).collect();
        let mut answers =
            if open.is_empty() { Vec::new() } else { self.fibre.on_second(oracle, &open, false, context, effort)? }
                .into_iter();
        let vertex = |Vertex { point, shape, singular }: &Vertex| {
            let singular = singular.or_else(|| answers.next())?;
            Some(level::Vertex { x: point.x.clone(), place: point.index, shape: (*shape)?, singular })
        };
        let vertices = self.vertices.iter().filter_map(vertex).collect();
        Ok(Level {
            height: Real::root(self.fibre.height.clone()),
            count: self.fibre.count,
            vertices,
            escapes: self.escapes,
        })
    }
}

/// Where g_y is not zero, the curve near a root of multiplicity m is the graph g_y dy = -g^(m) dx^m / m!.
fn smooth_shape(fibre: &Fibre, oracle: &Oracle, point: &FibrePoint) -> Option<Shape> {
    let signs = fibre
        .values_at(oracle, point, point.multiplicity)
        .map(|value| value.sign().filter(|sign| *sign != Ordering::Equal));
    Some(match (point.multiplicity % 2, signs[0]? == signs[1]?) {
        (1, _) => [1, 1],
        (_, true) => [2, 0],
        (_, false) => [0, 2],
    })
}
