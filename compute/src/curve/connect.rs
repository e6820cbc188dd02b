//! From the shapes on each level to the ends of every branch, and to connected components.

use super::analysis::End;
use super::level::Level;

/// Branches are numbered through all stripes, then come the critical points, then the levels.
pub struct Connections {
    /// The lower and upper end of each branch, by stripe.
    pub ends: Vec<Vec<[End; 2]>>,
    /// For each level and each point on it, the branch below that passes through, unless the point is critical.
    pub passing: Vec<Vec<Option<usize>>>,
    labels: Vec<usize>,
    starts: Vec<usize>,
    points: usize,
    pub components: usize,
}

fn find(parents: &mut [usize], mut item: usize) -> usize {
    while parents[item] != item {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    item
}

impl Connections {
    pub fn new(levels: &[Level], branches: &[usize]) -> Self {
        let mut starts = vec![0];
        branches.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count));
        let (first_point, points) =
            (starts[branches.len()], levels.iter().map(|level| level.vertices.len()).sum::<usize>());
        let mut parents: Vec<usize> = (0..first_point + points + levels.len()).collect();
        let mut join = |a: usize, b: usize| {
            let [a, b] = [a, b].map(|item| find(&mut parents, item));
            parents[a.max(b)] = a.min(b);
        };
        let mut ends: Vec<_> = branches.iter().map(|&count| vec![[End::Unbounded; 2]; count]).collect();
        let (mut passing, mut point) = (Vec::new(), 0);
        for (place, level) in levels.iter().enumerate() {
            // The next branch below and above that has no end yet.
            let mut next = [0, 0];
            let mut attach = |next: &mut [usize; 2], side: usize, count: usize, end: End| {
                let taken = next[side]..next[side] + count;
                ends[place + side][taken.clone()].iter_mut().for_each(|ends| ends[1 - side] = end);
                next[side] += count;
                taken.map(|branch| starts[place + side] + branch).collect::<Vec<_>>()
            };
            (0..2).for_each(|side| drop(attach(&mut next, side, level.escapes[0][side], End::Left)));
            let mut vertices = level.vertices.iter().peekable();
            let through = (0..level.fibre.count).map(|index| {
                let Some(vertex) = vertices.next_if(|vertex| vertex.point.index == index) else {
                    let [below, above] = next;
                    join(
                        attach(&mut next, 0, 1, End::Branch(above))[0],
                        attach(&mut next, 1, 1, End::Branch(below))[0],
                    );
                    return Some(below);
                };
                for (side, count) in vertex.shape.into_iter().flatten().enumerate() {
                    attach(&mut next, side, count, End::Point(point))
                        .into_iter()
                        .for_each(|branch| join(branch, first_point + point));
                }
                if level.is_line {
                    join(first_point + point, first_point + points + place);
                }
                point += 1;
                None
            });
            passing.push(through.collect());
            (0..2).for_each(|side| drop(attach(&mut next, side, level.escapes[1][side], End::Right)));
        }
        let (mut labels, mut components) = (vec![0; parents.len()], 0);
        for item in 0..parents.len() {
            let root = find(&mut parents, item);
            let exists = item.checked_sub(first_point + points).is_none_or(|place| levels[place].is_line);
            labels[item] = if root == item { components } else { labels[root] };
            components += usize::from(root == item && exists);
        }
        Self { ends, passing, labels, starts, points, components }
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
