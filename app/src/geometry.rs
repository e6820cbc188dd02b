//! A figure in the form in which the GPU keeps it from frame to frame. It is made where the figure is traced.

use std::ops::Range;
use std::sync::Arc;

use acnode_compute::{Field, Figure, Region, Step};
use acnode_shaders::painting::{self, Polylines, Program, Triangles};
use glam::DVec2;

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
    /// `width` is that of the figure's view.
    pub fn new(Figure { drawing, dashed, regions, undecided, .. }: &Figure, width: u32) -> Self {
        let (mut paths, mut branches) = (Polylines::default(), Polylines::default());
        dashed.iter().chain(&drawing.paths).for_each(|path| paths.push(single(&path.points), path.closed));
        let mut lines_of_branch = Vec::new();
        for branch in &drawing.branches {
            let first = branches.count();
            within_view(&branch.points, width).for_each(|piece| branches.push(single(piece), false));
            lines_of_branch.push(first..branches.count());
        }
        let [shading, undecided] = [regions, undecided].map(|regions| Shading::new(regions).into());
        Self { paths: paths.into(), branches: branches.into(), lines_of_branch, shading, undecided }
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
