//! Strands joined into long paths through the critical points, and cut where they leave the frame.

use std::collections::BTreeMap;

use glam::DVec2;

use super::strands::Strand;

/// A connected stretch of the curve, which runs straight on through the points where branches cross.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The corners of the polyline.
    pub points: Vec<DVec2>,
    /// Whether the last point is the first again.
    pub closed: bool,
    /// The number of its connected component.
    pub component: usize,
}

/// A polyline between two critical points or edges of the frame.
pub struct Stretch<'a> {
    pub points: &'a [DVec2],
    /// The critical points at which it begins and ends.
    pub nodes: [Option<usize>; 2],
    pub component: usize,
}

impl<'a> Stretch<'a> {
    pub fn of(strand: &'a Strand, component: usize) -> Self {
        Self { points: &strand.points, nodes: strand.nodes, component }
    }
}

/// A stretch of a strand that does not run along an edge of the frame.
struct Piece {
    points: Vec<DVec2>,
    nodes: [Option<usize>; 2],
    component: usize,
}

impl Piece {
    /// The direction in which it leaves one of its ends.
    fn direction(&self, end: usize) -> DVec2 {
        let last = self.points.len() - 1;
        let at = |step: usize| self.points[if end == 0 { step } else { last - step }];
        ((1..last).map(at).find(|point| point.distance(at(0)) > 2.0).unwrap_or(at(last)) - at(0)).normalize_or_zero()
    }
}

/// `edges` are the pixel columns of the frame's sides.
pub fn join<'a>(strands: impl Iterator<Item = Stretch<'a>>, edges: [f64; 2]) -> Vec<Path> {
    let mut pieces = Vec::new();
    for strand in strands {
        let mut start = 0;
        for points in strand.points.chunk_by(|a, b| a.x != b.x || !edges.contains(&a.x)) {
            let nodes = [
                strand.nodes[0].filter(|_| start == 0),
                strand.nodes[1].filter(|_| start + points.len() == strand.points.len()),
            ];
            start += points.len();
            pieces.extend((points.len() > 1).then(|| Piece {
                points: points.to_vec(),
                nodes,
                component: strand.component,
            }));
        }
    }
    let partners = pair_ends(&pieces);
    let mut visited = vec![false; pieces.len()];
    let loose = (0..2 * pieces.len()).filter(|&end| partners[end].is_none());
    let mut paths = Vec::new();
    // Open paths are followed from a loose end. What is left then is closed.
    for first in loose.chain((0..2 * pieces.len()).step_by(2)) {
        let (mut points, mut next) = (Vec::new(), Some(first));
        while let Some(end) = next.filter(|end| !std::mem::replace(&mut visited[end / 2], true)) {
            points.pop();
            let piece = pieces[end / 2].points.iter();
            if end % 2 == 0 {
                points.extend(piece)
            } else {
                points.extend(piece.rev())
            }
            next = partners[end ^ 1];
        }
        paths.extend((!points.is_empty()).then(|| Path {
            points,
            closed: next.is_some(),
            component: pieces[first / 2].component,
        }));
    }
    paths
}

/// For end 2 i + k of piece i, the end that continues it. At each node the straightest pairs go first.
fn pair_ends(pieces: &[Piece]) -> Vec<Option<usize>> {
    let mut nodes: BTreeMap<usize, Vec<(usize, DVec2)>> = BTreeMap::new();
    for end in 0..2 * pieces.len() {
        if let Some(node) = pieces[end / 2].nodes[end % 2] {
            nodes.entry(node).or_default().push((end, pieces[end / 2].direction(end % 2)));
        }
    }
    let mut partners = vec![None; 2 * pieces.len()];
    for ends in nodes.values() {
        let pairs = ends.iter().enumerate().flat_map(|(i, a)| ends[..i].iter().map(|b| (a.1.dot(b.1), a.0, b.0)));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, a, b) in pairs {
            if partners[a].is_none() && partners[b].is_none() {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
    }
    partners
}
