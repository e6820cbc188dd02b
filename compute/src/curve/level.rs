//! One level: its critical points, the half-branches that end at each, and which are singular.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::boxes;
use super::factors::{Candidate, Factors};
use crate::Context;
use crate::algebraic::{Fibre, FibrePoint, Oracle, PackedFibre, Step, Wanted};
use crate::poly::Bivariate;

/// How many half-branches end somewhere, from below and from above.
pub type Shape = [usize; 2];

/// A critical point while it is being worked out.
pub struct Vertex {
    pub point: FibrePoint,
    pub shape: Option<Shape>,
    pub singular: Option<bool>,
}

pub struct Level {
    pub fibre: Fibre,
    pub order: usize,
    pub is_line: bool,
    /// From the left. At most one has no shape.
    pub vertices: Vec<Vertex>,
    /// The half-branches that run off to the left and to the right.
    pub escapes: [Shape; 2],
}

/// A level as plain data, without what its candidate tells.
#[derive(Serialize, Deserialize)]
pub struct PackedLevel {
    fibre: PackedFibre,
    /// Each with the index of its point.
    vertices: Vec<(usize, Option<Shape>, Option<bool>)>,
    escapes: [Shape; 2],
}

impl PackedLevel {
    pub fn unpack(self, g: &Arc<Bivariate>, &Candidate { ref height, order, is_line }: &Candidate) -> Level {
        let fibre = self.fibre.unpack(g, height);
        let vertex = |(index, shape, singular)| {
            Some(Vertex { point: fibre.points.iter().find(|point| point.index == index)?.clone(), shape, singular })
        };
        let vertices = self.vertices.into_iter().filter_map(vertex).collect();
        Level { fibre, order, is_line, vertices, escapes: self.escapes }
    }
}

impl Level {
    pub fn pack(&self) -> PackedLevel {
        let vertices = self.vertices.iter().map(|vertex| (vertex.point.index, vertex.shape, vertex.singular));
        PackedLevel { fibre: PackedFibre::new(&self.fibre), vertices: vertices.collect(), escapes: self.escapes }
    }

    /// Lifts `candidates[place]`. The oracle is about g, with g_y for its second polynomial.
    pub fn lift(
        factors: &Factors,
        candidates: &[Candidate],
        place: usize,
        oracle: &Oracle,
        context: &Context,
        effort: u32,
    ) -> Step<Self> {
        let Candidate { ref height, order, is_line } = candidates[place];
        let fibre = Fibre::new(
            oracle,
            height,
            order > 0,
            if is_line { Wanted::All } else { Wanted::Multiple },
            context,
            effort,
        )?;
        let several = fibre.points.iter().filter(|point| point.multiplicity > 1).count() > 1;
        let vertex = |point: &FibrePoint| {
            let shape = match point.multiplicity {
                1 => Some([1, 1]),
                _ if several && !fibre.degree_drops => smooth_shape(&fibre, oracle, point),
                _ => None,
            };
            Vertex { point: point.clone(), shape, singular: if is_line { Some(true) } else { shape.map(|_| false) } }
        };
        let mut vertices: Vec<_> =
            fibre.points.iter().filter(|point| is_line || point.multiplicity > 1).map(vertex).collect();
        let mut escapes = [[0; 2]; 2];
        if fibre.degree_drops || vertices.iter().filter(|vertex| vertex.shape.is_none()).count() > 1 {
            let neighbours = [place.checked_sub(1), Some(place + 1)].map(|other| Some(&candidates.get(other?)?.height));
            let shapes = boxes::shapes(factors, &fibre, neighbours, context)?;
            vertices.iter_mut().for_each(|vertex| vertex.shape = Some(shapes[vertex.point.index + 1]));
            escapes = [shapes[0], shapes[shapes.len() - 1]];
        }
        Ok(Self { fibre, order, is_line, vertices, escapes })
    }

    /// Whether anything real happens here. At other levels every branch just passes through.
    pub fn matters(&self) -> bool {
        self.is_line || !self.vertices.is_empty() || self.escapes != [[0; 2]; 2]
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

    /// Whether each vertex is singular.
    pub fn singular(&self, oracle: &Oracle, context: &Context, effort: u32) -> Step<Vec<bool>> {
        let open: Vec<_> =
            self.vertices.iter().filter(|vertex| vertex.singular.is_none()).map(|vertex| &vertex.point).collect();
        let mut answers =
            if open.is_empty() { Vec::new() } else { self.fibre.on_second(oracle, &open, context, effort)? }
                .into_iter();
        Ok(self.vertices.iter().filter_map(|vertex| vertex.singular.or_else(|| answers.next())).collect())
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
