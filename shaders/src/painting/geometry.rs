//! What is painted, as the buffers that the device keeps.

use std::ops::Range;

/// In the place of a point's length along its line: there is no point.
const NONE: f32 = -1.0;
/// The point is only the neighbour across the seam of a closed line.
const SEAM: f32 = -2.0;

/// Polylines for `stroke.wgsl`.
#[derive(Debug, Default)]
pub struct Polylines {
    /// Each with its length along its line. Every line has one more before it and after it.
    pub(super) points: Vec<[f32; 3]>,
    /// Where each line ends among them.
    ends: Vec<u32>,
}

impl Polylines {
    /// A `closed` line ends at its first point.
    pub fn push(&mut self, points: impl IntoIterator<Item = [f32; 2]>, closed: bool) {
        let mut points: Vec<[f32; 2]> = points.into_iter().collect();
        points.dedup();
        if let [only] = points[..] {
            points.push(only);
        }
        let beyond = |place: usize| {
            points.get(place).filter(|_| closed && points.len() > 2).map_or([0.0, 0.0, NONE], |&[x, y]| [x, y, SEAM])
        };
        self.points.push(beyond(points.len().saturating_sub(2)));
        let (mut length, mut last) = (0.0, points.first().copied().unwrap_or_default());
        for &[x, y] in &points {
            (length, last) = (length + f64::from((x - last[0]).hypot(y - last[1])), [x, y]);
            self.points.push([x, y, length as f32]);
        }
        self.points.push(beyond(1));
        self.ends.push(self.points.len() as u32);
    }

    fn start(&self, line: usize) -> u32 {
        line.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// The points of one line, and whether it is closed.
    pub fn line(&self, line: usize) -> (impl Iterator<Item = [f32; 2]>, bool) {
        let points = &self.points[self.start(line) as usize..self.ends[line] as usize];
        (points[1..points.len() - 1].iter().map(|&[x, y, _]| [x, y]), points[0][2] == SEAM)
    }

    /// The number of lines.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Each instance reads four points, from its own number on.
    pub(super) fn instances(&self, lines: &Range<usize>) -> Range<u32> {
        self.start(lines.start)..self.start(lines.end).saturating_sub(3).max(self.start(lines.start))
    }
}

/// Three corners for each triangle.
#[derive(Debug, Default)]
pub struct Triangles(pub Vec<[f32; 2]>);

/// One step of a program for `field.wgsl`, whose stack holds [`Program::DEPTH`] numbers.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// Pushes its value.
    Polynomial {
        /// By the power of the second coordinate, and then by that of the first.
        coefficients: &'a [f32],
        /// The degree in the first, plus one.
        width: usize,
    },
    /// Pushes a number, given by its sign and the binary logarithm of its size. Without a sign it is undefined.
    Constant(Option<f32>, f32),
    /// Of the top two.
    Sum,
    /// Of the top two.
    Product,
    /// Of the top one.
    Power(i32),
    /// The real root of the top one.
    Root(u32),
    /// The top one chooses among the three below it: the lowest if it is negative, and the highest if it is positive.
    BySign,
    /// Replaces the top one by 1 if its sign is accepted, and else by 0. They are for negative, zero and positive.
    Compare([bool; 3]),
}

/// A function of two coordinates.
#[derive(Debug)]
pub struct Program(pub(super) Vec<u32>);

impl Program {
    /// The numbers that the stack holds.
    pub const DEPTH: usize = 12;

    /// The steps must leave one number.
    pub fn new(steps: &[Step]) -> Self {
        let (mut words, mut numbers) = (vec![steps.len() as u32], Vec::new());
        for &step in steps {
            words.extend(match step {
                Step::Polynomial { coefficients, width } => {
                    let start = 1 + 4 * steps.len() + numbers.len();
                    numbers.extend(coefficients.iter().map(|c| c.to_bits()));
                    [0, start, width, coefficients.len() / width].map(|word| word as u32)
                }
                Step::Constant(sign, octaves) => [1, sign.unwrap_or(2.0).to_bits(), octaves.to_bits(), 0],
                Step::Sum => [2, 0, 0, 0],
                Step::Product => [3, 0, 0, 0],
                Step::Power(exponent) => [4, exponent as u32, 0, 0],
                Step::Root(index) => [5, index, 0, 0],
                Step::BySign => [6, 0, 0, 0],
                Step::Compare(accepted) => [7, accepted.iter().rfold(0, |mask, &bit| mask << 1 | u32::from(bit)), 0, 0],
            });
        }
        Self([words, numbers].concat())
    }
}
