//! Strands: a branch followed upward through the stripes, from one critical point or edge of the frame to the next.

use glam::DVec2;

use super::factor::{Corner, Traced};
use super::frame::{Frame, Place};
use crate::curve::{Analysis, End, Owner};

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
    pub factors: &'a [Traced],
}

impl Sweep<'_> {
    pub fn strands(&self) -> Vec<Strand> {
        let (mut done, mut open) = (Vec::new(), Vec::<Strand>::new());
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

            let owners = &self.analysis.arrangement.swept.owners[stripe];
            for ((strand, &owner), start) in open.iter_mut().zip(owners).zip(branches) {
                self.climb(strand, owner, stripe, matches!(start.ends[1], End::Branch(_)));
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

    /// Adds the rows and the corners of one branch in one stripe. One that `passes` the top takes a row that lies on it.
    fn climb(&self, strand: &mut Strand, owner: Owner, stripe: usize, passes: bool) {
        let mut row = stripe.checked_sub(1).map_or(0, |below| self.borders[below].through);
        let top = self.borders.get(stripe).map_or(self.frame.rows, |top| if passes { top.through } else { top.below });
        let corners = &self.factors[owner.factor].corners;
        let corners = corners[corners.partition_point(|corner| corner.stripe < stripe)..].iter();
        for Corner { rows_below, v, points, .. } in corners.take_while(|corner| corner.stripe == stripe) {
            let Ok(place) = points.binary_search_by_key(&owner.place, |point| point.0) else { continue };
            self.extend(strand, owner, row..*rows_below);
            strand.points.push(self.frame.pixel(points[place].1, *v));
            row = row.max(*rows_below);
        }
        self.extend(strand, owner, row..top);
    }

    fn extend(&self, strand: &mut Strand, owner: Owner, rows: std::ops::Range<usize>) {
        let point = |u: f64, row: usize| self.frame.pixel(u, self.frame.v(row));
        let runs = &self.factors[owner.factor].runs;
        let runs = runs[runs.partition_point(|run| run.rows.end <= rows.start)..].iter();
        for run in runs.take_while(|run| run.rows.start < rows.end && !rows.is_empty()) {
            let rows = run.rows.start.max(rows.start)..run.rows.end.min(rows.end);
            match owner.place.checked_sub(run.left) {
                Some(rank) if rank < run.count => {
                    strand
                        .points
                        .extend(rows.map(|row| point(run.roots[(row - run.rows.start) * run.count + rank], row)));
                }
                side => strand.points.extend(
                    [rows.start, rows.end - 1].map(|row| point(self.frame.x.edges()[usize::from(side.is_some())], row)),
                ),
            }
        }
    }
}
