//! From the shapes on each level to the ends of every branch, and to connected components.

use super::level::Level;
use crate::partition::Partition;

/// What becomes of a branch at the bottom or top of its stripe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It ends at the critical point of this number.
    Point(usize),
    /// It goes on as the branch of this number in the next stripe.
    Branch(usize),
    /// It runs off to the left along a horizontal asymptote.
    Left,
    /// It runs off to the right along a horizontal asymptote.
    Right,
    /// The stripe has no border on this side.
    Unbounded,
}

/// Branches are numbered through all stripes, then come the vertices, then the levels.
#[derive(Debug)]
pub struct Connections {
    /// The lower and upper end of each branch, by stripe.
    pub ends: Vec<Vec<[End; 2]>>,
    labels: Vec<usize>,
    starts: Vec<usize>,
    points: usize,
    pub components: usize,
}

impl Connections {
    /// `is_line` tells the levels that are horizontal lines of the curve.
    pub fn new(levels: &[Level], branches: &[usize], is_line: impl Fn(usize) -> bool) -> Self {
        let mut starts = vec![0];
        branches.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count));
        let (first_point, points) =
            (starts[branches.len()], levels.iter().map(|level| level.vertices.len()).sum::<usize>());
        let count = first_point + points + levels.len();
        let mut partition = Partition::new(count);
        let mut ends: Vec<_> = branches.iter().map(|&count| vec![[End::Unbounded; 2]; count]).collect();
        let mut point = 0;
        for (place, level) in levels.iter().enumerate() {
            for side in 0..2 {
                let (stripe, [left, right]) = (&mut ends[place + side], level.escapes.map(|shape| shape[side]));
                stripe.iter_mut().take(left).for_each(|ends| ends[1 - side] = End::Left);
                stripe.iter_mut().rev().take(right).for_each(|ends| ends[1 - side] = End::Right);
            }
            for fan in level.fans() {
                if fan.vertex.is_none() {
                    let [below, above] = fan.branches.map(|range| range.start);
                    ends[place][below][1] = End::Branch(above);
                    ends[place + 1][above][0] = End::Branch(below);
                    partition.join(starts[place] + below, starts[place + 1] + above);
                    continue;
                }
                for (side, range) in fan.branches.into_iter().enumerate() {
                    for branch in range {
                        ends[place + side][branch][1 - side] = End::Point(point);
                        partition.join(starts[place + side] + branch, first_point + point);
                    }
                }
                if is_line(place) {
                    partition.join(first_point + point, first_point + points + place);
                }
                point += 1;
            }
        }
        let (mut labels, mut components) = (vec![0; count], 0);
        for item in 0..count {
            let root = partition.first(item);
            let exists = item.checked_sub(first_point + points).is_none_or(&is_line);
            labels[item] = if root == item { components } else { labels[root] };
            components += usize::from(root == item && exists);
        }
        Self { ends, labels, starts, points, components }
    }

    pub fn component_of_branch(&self, stripe: usize, branch: usize) -> usize {
        self.labels[self.starts[stripe] + branch]
    }

    pub fn component_of_point(&self, point: usize) -> usize {
        self.component_of_branch(self.ends.len(), point)
    }

    pub fn component_of_line(&self, level: usize) -> usize {
        self.component_of_point(self.points + level)
    }
}
