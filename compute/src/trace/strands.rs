//! Strands: a branch followed upward through the stripes, from one critical point or edge of the frame to the next.

use glam::DVec2;

use super::frame::{Frame, Place};
use super::runs::Run;
use crate::curve::{Analysis, End, Turn};

#[derive(Default)]
pub struct Strand {
    /// In pixels, from the bottom up. What lies beside the frame is moved onto its edge.
    pub points: Vec<DVec2>,
    /// The stripe in which it begins, and its branch in that one and each later one.
    pub first_stripe: usize,
    pub branches: Vec<usize>,
    /// The critical points at which it begins and ends.
    pub nodes: [Option<usize>; 2],
}

/// What is known of the curve in one frame.
pub struct Sweep<'a> {
    pub analysis: &'a Analysis,
    pub frame: &'a Frame,
    pub borders: &'a [Place],
    /// The stripes that the frame meets.
    pub stripes: std::ops::RangeInclusive<usize>,
    /// The pixel height of each border.
    pub heights: &'a [f64],
    pub runs: &'a [Run],
    pub turns: &'a [&'a Turn],
}

impl Sweep<'_> {
    pub fn strands(&self) -> Vec<Strand> {
        let (mut done, mut open) = (Vec::new(), Vec::<Strand>::new());
        let (mut runs, mut turns) = (self.runs.iter().peekable(), self.turns.iter().peekable());
        for stripe in self.stripes.clone() {
            let branches = &self.analysis.stripes()[stripe].starting_points;
            let begin = |(branch, start): (usize, &crate::StartingPoint)| {
                let mut strand = match start.ends[0] {
                    _ if stripe == *self.stripes.start() => Strand { first_stripe: stripe, ..Strand::default() },
                    End::Branch(below) => std::mem::take(&mut open[below]),
                    end => {
                        let (point, node) = self.end(end, stripe - 1);
                        Strand { points: vec![point], first_stripe: stripe, branches: Vec::new(), nodes: [node, None] }
                    }
                };
                strand.branches.push(branch);
                strand
            };
            open = branches.iter().enumerate().map(begin).collect();

            let top = self.borders.get(stripe).map_or(self.frame.rows, |place| place.below);
            let mut row = 0;
            loop {
                let turn = turns.next_if(|turn| turn.stripe == stripe);
                let limit = turn.map_or(top, |turn| self.frame.place(&turn.height).below);
                while let Some(run) = runs.peek().filter(|run| run.rows.start < limit) {
                    let rows = run.rows.start.max(row)..run.rows.end.min(limit);
                    open.iter_mut()
                        .enumerate()
                        .for_each(|(branch, strand)| self.extend(strand, branch, run, rows.clone()));
                    row = rows.end;
                    if runs.next_if(|run| run.rows.end <= limit).is_none() {
                        break;
                    }
                }
                let Some(turn) = turn else { break };
                let v = self.frame.y.locate(&turn.height);
                turn.points()
                    .iter()
                    .for_each(|(branch, x)| open[*branch].points.push(self.frame.pixel(self.frame.x.locate(x), v)));
            }

            for (strand, start) in open.iter_mut().zip(branches) {
                match start.ends[1] {
                    _ if stripe == *self.stripes.end() => {}
                    End::Branch(_) => continue,
                    end => {
                        let (point, node) = self.end(end, stripe);
                        strand.points.push(point);
                        strand.nodes[1] = node;
                    }
                }
                done.push(std::mem::take(strand));
            }
        }
        done.retain(|strand| !strand.points.is_empty());
        done
    }

    fn end(&self, end: End, border: usize) -> (DVec2, Option<usize>) {
        let (u, node) = match end {
            End::Point(point) => (self.frame.x.locate(&self.analysis.critical_points()[point].x), Some(point)),
            _ => (self.frame.x.edges()[usize::from(end == End::Right)], None),
        };
        (DVec2::new(self.frame.x.pixel(u), self.heights[border]), node)
    }

    fn extend(&self, strand: &mut Strand, branch: usize, run: &Run, rows: std::ops::Range<usize>) {
        let point = |u: f64, row: usize| self.frame.pixel(u, self.frame.v(row));
        match branch.checked_sub(run.left) {
            _ if rows.is_empty() => {}
            Some(rank) if rank < run.count => {
                strand.points.extend(rows.map(|row| point(run.roots[(row - run.rows.start) * run.count + rank], row)));
            }
            side => strand.points.extend(
                [rows.start, rows.end - 1].map(|row| point(self.frame.x.edges()[usize::from(side.is_some())], row)),
            ),
        }
    }
}
