//! The faces, edges and vertices of an arrangement: its cells, joined across the levels that only the sweep needs.

use std::cmp::Ordering;

use super::arrangement::Arrangement;
use super::cells::Cell;
use crate::partition::Partition;
use crate::{Context, Result};

/// A face, an edge or a vertex. An edge is a horizontal segment, or a graph x(y).
#[derive(Debug)]
pub struct Part {
    pub dimension: usize,
    /// Its first cell.
    pub cell: Cell,
    /// The other parts in whose closure it lies, ascending. The first is a face.
    pub around: Vec<usize>,
    /// The factors that vanish on it.
    pub factors: Vec<usize>,
}

#[derive(Debug)]
pub struct Subdivision {
    /// Faces, then edges, then vertices.
    pub parts: Vec<Part>,
    /// The number of the first cell of each stripe, and of the level above it.
    offsets: Vec<[usize; 2]>,
    part_of_cell: Vec<usize>,
    /// By face, whether each factor is negative.
    is_negative: Vec<Vec<bool>>,
}

fn number(offsets: &[[usize; 2]], cell: Cell) -> usize {
    match cell {
        Cell::Region { stripe, gap } => offsets[stripe][0] + 2 * gap,
        Cell::Arc { stripe, branch } => offsets[stripe][0] + 2 * branch + 1,
        Cell::Segment { level, gap } => offsets[level][1] + 2 * gap,
        Cell::Point { level, place } => offsets[level][1] + 2 * place + 1,
    }
}

impl Arrangement {
    /// The dimension of the part that holds a cell, and the factors that vanish on it unless it is a passing point.
    fn part_of(&self, cell: Cell) -> (usize, Vec<usize>) {
        let lines = |level: usize| self.swept.lines[level].iter().map(|line| self.factors.curved.len() + line);
        match cell {
            Cell::Region { .. } => (2, Vec::new()),
            Cell::Arc { stripe, branch } => (1, vec![self.swept.owners[stripe][branch].factor]),
            Cell::Segment { level, .. } => {
                (if self.swept.lines[level].is_empty() { 2 } else { 1 }, lines(level).collect())
            }
            Cell::Point { level, place } => {
                match self.swept.levels[level].vertices.binary_search_by_key(&place, |vertex| vertex.place) {
                    Ok(vertex) => {
                        (0, self.swept.incidences[level][vertex].factors.iter().copied().chain(lines(level)).collect())
                    }
                    Err(_) => (1, Vec::new()),
                }
            }
        }
    }
}

impl Subdivision {
    pub fn new(arrangement: &Arrangement, context: &Context) -> Result<Self> {
        let (swept, mut offsets, mut count) = (&arrangement.swept, Vec::new(), 0);
        for (stripe, owners) in swept.owners.iter().enumerate() {
            let level = count + 2 * owners.len() + 1;
            offsets.push([count, level]);
            count = level + swept.levels.get(stripe).map_or(0, |level| 2 * level.count + 1);
        }
        let dimensions: Vec<u8> = arrangement.cells().map(|cell| arrangement.part_of(cell).0 as u8).collect();
        let mut partition = Partition::new(count);
        arrangement.for_each_contact(context, |outer, inner| {
            let [outer, inner] = [outer, inner].map(|cell| number(&offsets, cell));
            if dimensions[outer] == dimensions[inner] {
                partition.join(outer, inner);
            }
        })?;
        let (mut parts, mut part_of_cell) = (Vec::new(), vec![0; count]);
        for dimension in [2, 1, 0] {
            for (place, cell) in
                arrangement.cells().enumerate().filter(|(place, _)| usize::from(dimensions[*place]) == dimension)
            {
                let first = partition.first(place);
                part_of_cell[place] = if first == place { parts.len() } else { part_of_cell[first] };
                parts.extend((first == place).then(|| Part {
                    dimension,
                    cell,
                    around: Vec::new(),
                    factors: arrangement.part_of(cell).1,
                }));
            }
        }
        arrangement.for_each_contact(context, |outer, inner| {
            let [outer, inner] = [outer, inner].map(|cell| part_of_cell[number(&offsets, cell)]);
            if outer != inner && !parts[outer].around.contains(&inner) {
                parts[outer].around.push(inner);
            }
        })?;
        parts.iter_mut().for_each(|part| part.around.sort_unstable());
        let mut subdivision = Self { parts, offsets, part_of_cell, is_negative: Vec::new() };
        subdivision.find_signs(arrangement, context)?;
        Ok(subdivision)
    }

    /// A factor changes its sign across each of its own branches. A face begins in a stripe, so it is met there.
    fn find_signs(&mut self, arrangement: &Arrangement, context: &Context) -> Result<()> {
        self.is_negative = vec![Vec::new(); self.parts.partition_point(|part| part.dimension == 2)];
        for (stripe, owners) in arrangement.swept.owners.iter().enumerate() {
            context.check()?;
            let far_right =
                (0..arrangement.factor_count()).map(|factor| arrangement.sign_at_far_right(stripe, factor).is_lt());
            let mut is_negative: Vec<bool> = far_right.collect();
            for gap in (0..=owners.len()).rev() {
                if let Some(crossed) = owners.get(gap) {
                    is_negative[crossed.factor] ^= true;
                }
                let face = self.part(Cell::Region { stripe, gap });
                if self.is_negative[face].is_empty() {
                    self.is_negative[face].clone_from(&is_negative);
                }
            }
        }
        Ok(())
    }

    /// The number of the part that holds a cell.
    pub fn part(&self, cell: Cell) -> usize {
        self.part_of_cell[number(&self.offsets, cell)]
    }

    /// A factor that does not vanish on a part has the sign that it has all around.
    pub fn sign(&self, part: usize, factor: usize) -> Ordering {
        let Part { around, factors, .. } = &self.parts[part];
        match self.is_negative[around.first().copied().unwrap_or(part)][factor] {
            _ if factors.contains(&factor) => Ordering::Equal,
            true => Ordering::Less,
            false => Ordering::Greater,
        }
    }
}
