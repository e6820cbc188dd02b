//! What a curve does on one horizontal line at which its shape changes.

use std::ops::Range;

use crate::algebraic::Real;

/// How many half-branches end somewhere, from below and from above.
pub type Shape = [usize; 2];

/// A point of a level that a branch does not simply pass through.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub x: Real,
    /// Its place among all points of the level, from the left.
    pub place: usize,
    pub shape: Shape,
    pub singular: bool,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub height: Real,
    /// The number of points, apart from a horizontal line.
    pub count: usize,
    /// From the left.
    pub vertices: Vec<Vertex>,
    /// The half-branches that run off to the left and to the right.
    pub escapes: [Shape; 2],
}

/// The branches of the stripes below and above a level that end at one of its points.
#[derive(Clone, Debug)]
pub struct Fan {
    pub branches: [Range<usize>; 2],
    /// The number of the point among the vertices, if it is one.
    pub vertex: Option<usize>,
}

impl Level {
    /// Whether anything real happens here. At other levels every branch just passes through.
    pub fn matters(&self) -> bool {
        !self.vertices.is_empty() || self.escapes != [[0; 2]; 2]
    }

    /// One for each point, from the left.
    pub fn fans(&self) -> impl Iterator<Item = Fan> {
        let (mut next, mut vertices) = (self.escapes[0], self.vertices.iter().enumerate().peekable());
        (0..self.count).map(move |place| {
            let vertex = vertices.next_if(|(_, vertex)| vertex.place == place);
            let shape = vertex.map_or([1, 1], |(_, vertex)| vertex.shape);
            let branches = [0, 1].map(|side| next[side]..next[side] + shape[side]);
            next = branches.each_ref().map(|range| range.end);
            Fan { branches, vertex: vertex.map(|(number, _)| number) }
        })
    }

    /// For each point, the branch below that passes through, unless the point is a vertex.
    pub fn passing(&self) -> impl Iterator<Item = Option<usize>> {
        self.fans().map(|fan| fan.vertex.is_none().then_some(fan.branches[0].start))
    }
}

/// The levels of a curve, and the number of its branches in each stripe between and beyond them.
#[derive(Debug)]
pub struct Stripes {
    pub levels: Vec<Level>,
    pub branches: Vec<usize>,
}
