//! A set as a choice among the faces, edges and vertices of an arrangement.

use super::decide::border;
use crate::curve::{Analysis, Cell, Subdivision};
use crate::partition::Partition;

#[derive(Debug)]
pub struct Selection {
    pub subdivision: Subdivision,
    /// By part.
    pub is_inside: Vec<bool>,
    pub is_border: Vec<bool>,
    /// By part, its component, or one on whose border it lies.
    pub component: Vec<usize>,
    pub components: usize,
}

/// A branch of one of the arrangement's stripes that is on the border.
#[derive(Clone, Copy)]
pub struct BorderBranch {
    /// Its place among all branches of the stripe.
    pub branch: usize,
    pub edge: usize,
}

impl Selection {
    pub fn new(subdivision: Subdivision, is_inside: Vec<bool>) -> Self {
        let parts = &subdivision.parts;
        let mut partition = Partition::new(parts.len());
        for (number, part) in parts.iter().enumerate().filter(|(number, _)| is_inside[*number]) {
            part.around.iter().filter(|&&other| is_inside[other]).for_each(|&other| partition.join(number, other));
        }
        let (mut component, mut components) = (vec![0; parts.len()], 0);
        for (number, part) in parts.iter().enumerate() {
            let earlier = match is_inside[number] {
                true => Some(partition.first(number)).filter(|&first| first < number),
                false => part.around.iter().copied().rfind(|&other| is_inside[other]),
            };
            component[number] = earlier.map_or(components, |earlier| component[earlier]);
            components += usize::from(is_inside[number] && earlier.is_none());
        }
        Self { is_border: border(&subdivision, &is_inside), subdivision, is_inside, component, components }
    }

    /// The part that holds a cell, if it is on the border.
    pub fn border_part(&self, cell: Cell) -> Option<usize> {
        Some(self.subdivision.part(cell)).filter(|&part| self.is_border[part])
    }

    /// From the left.
    pub fn branches(&self, analysis: &Analysis, stripe: usize) -> Vec<BorderBranch> {
        let on_border = |branch| Some(BorderBranch { branch, edge: self.border_part(Cell::Arc { stripe, branch })? });
        (0..analysis.stripes()[stripe].starting_points.len()).filter_map(on_border).collect()
    }

    /// The parts of one dimension that are on the border.
    pub fn border_parts(&self, dimension: usize) -> impl Iterator<Item = usize> {
        let parts = self.subdivision.parts.iter().enumerate();
        parts
            .filter(move |(number, part)| part.dimension == dimension && self.is_border[*number])
            .map(|(number, _)| number)
    }

    /// The factors that carry an edge of the border, ascending.
    pub fn carriers(&self) -> Vec<usize> {
        let mut factors: Vec<usize> =
            self.border_parts(1).map(|edge| self.subdivision.parts[edge].factors[0]).collect();
        factors.sort_unstable();
        factors.dedup();
        factors
    }

    /// Whether a part is in the set, and no stroke or shading around it shows that.
    pub fn needs_a_dot(&self, vertex: usize) -> bool {
        let is_stroke = |&other: &usize| self.is_border[other] && self.is_inside[other];
        self.is_inside[vertex] && !self.subdivision.parts[vertex].around.iter().any(is_stroke)
    }
}
