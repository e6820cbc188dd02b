//! A figure in the form in which the GPU keeps it from frame to frame. It is made where the figure is traced.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use acnode_compute::{Field, Figure, Region, Step};
use acnode_shaders::painting::{self, Polylines, Program, Triangles};
use glam::DVec2;

use crate::document::Fill;

/// A field with more coefficients would be too slow for each pixel of each frame.
const MOST_COEFFICIENTS: usize = 4096;

#[derive(Debug)]
pub struct Geometry {
    /// The dashed paths, and then the solid ones.
    pub paths: Arc<Polylines>,
    /// The branches, without their stretches beside the view.
    pub branches: Arc<Polylines>,
    /// By branch, its lines among those.
    pub lines_of_branch: Vec<Range<usize>>,
    pub shading: Arc<Shading>,
    pub undecided: Arc<Shading>,
    /// The lines on the regions.
    pub hatching: Arc<Polylines>,
    pub occupancy: Occupancy,
}

/// The cells of a coarse grid that a path or a dot passes, so that labels and the pointer need not look at each point.
#[derive(Debug)]
pub struct Occupancy {
    columns: usize,
    cells: Vec<bool>,
    /// In pixels.
    side: f64,
}

impl Occupancy {
    fn new(Figure { drawing, dashed, .. }: &Figure, size: [u32; 2]) -> Self {
        let side = (f64::from(size[0].max(size[1])) / 300.0).max(3.0);
        let [columns, rows] = size.map(|pixels| (f64::from(pixels) / side) as usize + 1);
        let (mut cells, limit) = (vec![false; columns * rows], DVec2::new(columns as f64, rows as f64));
        let segments =
            drawing.paths.iter().chain(dashed).flat_map(|path| path.points.windows(2).map(|ends| [ends[0], ends[1]]));
        for [from, to] in
            segments.chain(drawing.dots.iter().map(|dot| [dot.centre; 2])).map(|ends| ends.map(|end| end / side))
        {
            let steps = ((to - from).abs().max_element() as usize).min(2000) + 1;
            let points = (0..=steps).map(|step| from.lerp(to, step as f64 / steps as f64));
            for cell in points.filter(|point| point.min_element() >= 0.0 && point.cmplt(limit).all()) {
                cells[cell.y as usize * columns + cell.x as usize] = true;
            }
        }
        Self { columns, cells, side }
    }

    /// How many of them a rectangle of pixels meets.
    pub fn within(&self, [low, high]: [DVec2; 2]) -> usize {
        let (first, last) = ((low / self.side).as_usizevec2(), (high / self.side + 1.0).as_usizevec2());
        let rows = self.cells.chunks(self.columns).take(last.y).skip(first.y);
        rows.flat_map(|row| row.iter().take(last.x).skip(first.x)).filter(|cell| **cell).count()
    }
}

/// Adds the parts within some regions of the lines on which x + `slope` y is a multiple of `spacing`.
fn hatch(shading: &Shading, slope: f64, spacing: f64, lines: &mut Polylines) {
    let mut spans = BTreeMap::<i64, Vec<[f64; 2]>>::new();
    for corners in shading.triangles.0.as_chunks::<3>().0 {
        let corners =
            corners.map(|[x, y]| DVec2::new((f64::from(x) + slope * f64::from(y)) / spacing + 0.371, y.into()));
        let [least, greatest] = [f64::min, f64::max].map(|pick| pick(pick(corners[0].x, corners[1].x), corners[2].x));
        for line in least.ceil() as i64..=greatest.floor() as i64 {
            let sides =
                (0..3).map(|side| [corners[side], corners[(side + 1) % 3]].map(|end| end - DVec2::X * line as f64));
            let mut heights =
                sides.filter(|[a, b]| (a.x < 0.0) != (b.x < 0.0)).map(|[a, b]| a.lerp(b, a.x / (a.x - b.x)).y);
            spans
                .entry(line)
                .or_default()
                .extend(heights.next().zip(heights.next()).map(|(a, b)| [a.min(b), a.max(b)]));
        }
    }
    for (line, mut spans) in spans {
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|next, run| (next[0] <= run[1] + 0.05).then(|| run[1] = run[1].max(next[1])).is_some());
        for heights in spans {
            lines.push(single(&heights.map(|y| DVec2::new((line as f64 - 0.371) * spacing - slope * y, y))), false);
        }
    }
}

/// Regions, each between a left and a right border that both run from the bottom up.
#[derive(Debug)]
pub struct Shading {
    pub pieces: Vec<[Vec<DVec2>; 2]>,
    pub triangles: Arc<Triangles>,
}

/// A function, ready to be shown as colours.
#[derive(Debug)]
pub struct FieldMap {
    pub field: Field,
    pub program: Arc<Program>,
    /// The binary logarithm of its usual size in the view.
    pub usual: f64,
    /// That of the ratio between two levels that get lines.
    pub spacing: f64,
}

/// Cuts a piece at the height of every corner of either border.
pub fn triangles(sides: &[Vec<DVec2>; 2], mut emit: impl FnMut(DVec2)) {
    let (mut next, mut reached) = ([1, 1], sides.each_ref().map(|side| side[0]));
    while next[0] < sides[0].len() && next[1] < sides[1].len() {
        let (goals, before) = ([0, 1].map(|side| sides[side][next[side]]), reached);
        let y = goals[0].y.max(goals[1].y);
        for side in 0..2 {
            if goals[side].y >= y {
                (reached[side], next[side]) = (goals[side], next[side] + 1);
            } else if reached[side].y > y {
                reached[side] =
                    reached[side].lerp(goals[side], (reached[side].y - y) / (reached[side].y - goals[side].y));
            }
        }
        [before[0], reached[0], before[1], reached[0], before[1], reached[1]].into_iter().for_each(&mut emit);
    }
}

/// The parts of a branch that do not run beside a view of this width.
pub fn within_view(points: &[DVec2], width: u32) -> impl Iterator<Item = &[DVec2]> {
    let columns = -16.0..f64::from(width) + 16.0;
    points.chunk_by(move |a, b| a.x != b.x || columns.contains(&a.x)).filter(|piece| piece.len() > 1)
}

fn single(points: &[DVec2]) -> impl Iterator<Item = [f32; 2]> {
    points.iter().map(|point| point.as_vec2().to_array())
}

impl Geometry {
    /// `size` is that of the figure's view, and `spacing` the pixels between the lines of a `fill`.
    pub fn new(figure: &Figure, size: [u32; 2], (fill, spacing): (Fill, f64)) -> Self {
        let (Figure { drawing, dashed, regions, undecided, .. }, width) = (figure, size[0]);
        let (mut paths, mut branches) = (Polylines::default(), Polylines::default());
        dashed.iter().chain(&drawing.paths).for_each(|path| paths.push(single(&path.points), path.closed));
        let mut lines_of_branch = Vec::new();
        for branch in &drawing.branches {
            let first = branches.count();
            within_view(&branch.points, width).for_each(|piece| branches.push(single(piece), false));
            lines_of_branch.push(first..branches.count());
        }
        let [shading, undecided] = [regions, undecided].map(|regions| Arc::new(Shading::new(regions)));
        let mut hatching = Polylines::default();
        for (slope, _) in [(1.0, Fill::Rising), (-1.0, Fill::Falling)]
            .into_iter()
            .filter(|own| fill == own.1 || fill == Fill::Crossed)
        {
            hatch(&shading, slope, spacing, &mut hatching);
        }
        let (hatching, occupancy) = (hatching.into(), Occupancy::new(figure, size));
        Self {
            paths: paths.into(),
            branches: branches.into(),
            lines_of_branch,
            shading,
            undecided,
            hatching,
            occupancy,
        }
    }
}

impl Shading {
    fn new(regions: &[Region]) -> Self {
        let pieces: Vec<_> = regions.iter().map(|Region { left, right }| [left.clone(), right.clone()]).collect();
        let mut corners = Vec::new();
        pieces.iter().for_each(|piece| triangles(piece, |corner| corners.push(corner.as_vec2().to_array())));
        Self { pieces, triangles: Triangles(corners).into() }
    }
}

impl FieldMap {
    /// For a view of this extent, unless the function is too large to be shown.
    pub fn new(field: Field, degree: usize, extent: DVec2) -> Option<Self> {
        let steps = field.steps.iter().map(|step| match *step {
            Step::Polynomial { ref coefficients, width } => painting::Step::Polynomial { coefficients, width },
            Step::Constant(value) => painting::Step::Constant(
                value.map(|value| value.sign as f32),
                value.map_or(0.0, |value| value.octaves as f32),
            ),
            Step::Sum => painting::Step::Sum,
            Step::Product => painting::Step::Product,
            Step::Power(exponent) => painting::Step::Power(exponent),
            Step::Root(index) => painting::Step::Root(index),
            Step::BySign => painting::Step::BySign,
            Step::Compare(accepted) => painting::Step::Compare(accepted),
        });
        let program = Program::new(&steps.collect::<Vec<_>>()).into();
        let grid = (0..144).map(|k| extent * (DVec2::new(f64::from(k % 12), f64::from(k / 12)) + 0.382) / 12.0);
        let values = grid.filter_map(|pixel| field.value(pixel, &mut Vec::new())).filter(|value| value.sign != 0.0);
        let sizes: Vec<f64> = values.map(|value| value.octaves).collect();
        let (usual, spacing) =
            (sizes.iter().sum::<f64>() / sizes.len().max(1) as f64, (degree as f64 / 5.0).round().max(1.0));
        (field.depth <= Program::DEPTH && cost(&field) <= MOST_COEFFICIENTS).then_some(Self {
            field,
            program,
            usual,
            spacing,
        })
    }
}

/// About the operations for one pixel.
pub fn cost(field: &Field) -> usize {
    field
        .steps
        .iter()
        .map(|step| if let Step::Polynomial { coefficients, .. } = step { coefficients.len() } else { 1 })
        .sum()
}
