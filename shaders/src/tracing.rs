//! Branch tracing by predictor and corrector, with a sign certificate on every row.

use crate::kernel::{Kernel, MOST_ROUNDS, STAMP, STAMP_ROUNDS, batch};
use crate::{Error, Gpu};

pub(crate) const KERNEL: Kernel = Kernel { name: "tracing", source: include_str!("tracing.wgsl") };
/// The length of the kernel's private arrays.
const WIDTH: usize = 204;
const ORIGIN: i32 = 1 << 30;

/// A point on or near a branch.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Start {
    /// Along the row.
    pub u: f32,
    /// The height of the row.
    pub v: f32,
}

/// Branches of p(u, v) = 0 in the square where neither coordinate exceeds 1 in size.
pub struct Tracing<'a> {
    /// By the power of v, and then by the power of u. Each is right to one rounding, and below 2^70 in size.
    pub coefficients: &'a [f32],
    /// The degree in u, plus one.
    pub width: usize,
    /// Where to begin.
    pub starts: &'a [Start],
    /// How many rows to go up from each start: at most [`rows_per_start`].
    pub rows: usize,
    /// The distance between rows. The heights of all rows must be exact as `f32`.
    pub row_step: f32,
    /// The radius of the reported intervals: a power of two, and at least 2^-21.
    pub radius: f32,
}

fn rounds_per_row(width: usize, height: usize) -> usize {
    (width + 1) * (height + 8) + 8
}

/// The rows that one invocation can take for a polynomial of these degrees plus one, or 0 if it is too large.
pub fn rows_per_start(width: usize, height: usize) -> usize {
    if width > WIDTH { 0 } else { (MOST_ROUNDS / rounds_per_row(width, height)).min(31) }
}

impl Tracing<'_> {
    /// For each start and each row above it, the centre of an interval on which p is proved to change sign.
    pub fn run(&self, gpu: &Gpu, stop: &dyn Fn() -> bool) -> Result<Vec<Option<f32>>, Error> {
        let (height, grain) = (self.coefficients.len() / self.width, self.radius / 4.0);
        // A term goes through two operations for each power, and each may round either way, or be fused.
        let slack = (2 * (self.width + height) + 4) as f32 * f32::EPSILON * 1.01;
        let mut centres = Vec::with_capacity(self.starts.len() * self.rows);
        for starts in self.starts.chunks(batch(self.rows * rounds_per_row(self.width, height), self.rows + 2, 1)) {
            if stop() {
                return Err(Error::Stopped);
            }
            let sizes = [starts.len(), self.rows, self.width, height].map(|size| size as u32);
            let floats = [self.row_step, grain, slack].map(f32::to_bits);
            let header = [&sizes[..], &floats, &[STAMP_ROUNDS], bytemuck::cast_slice(self.coefficients)].concat();
            let words = KERNEL.run(
                gpu,
                &[&header, bytemuck::cast_slice(starts)],
                starts.len(),
                (self.rows + 1) * starts.len(),
            )?;
            let (found, stamps) = words.split_at(self.rows * starts.len());
            if stamps.iter().any(|&stamp| stamp != STAMP) {
                return Err(Error::Unfinished);
            }
            let by_start = (0..starts.len()).flat_map(|start| found.iter().skip(start).step_by(starts.len()));
            centres
                .extend(by_start.map(|&word| (word != 0).then(|| (word as i32).wrapping_sub(ORIGIN) as f32 * grain)));
        }
        Ok(centres)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    #[test]
    fn follows_a_circle_and_reports_nothing_past_its_top() {
        let starts = [Start { u: -0.5, v: 0.0 }, Start { u: 0.5, v: 0.0 }];
        let coefficients = [-0.25, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0];
        let job = Tracing {
            coefficients: &coefficients,
            width: 3,
            starts: &starts,
            rows: 24,
            row_step: 1.0 / 32.0,
            radius: 1.0 / 4096.0,
        };
        let centres = job.run(&Gpu::new(Adapters::Any).unwrap(), &|| false).unwrap();
        for (start, centres) in starts.iter().zip(centres.chunks(24)) {
            for (centre, row) in centres.iter().zip(1..) {
                let expected = (0.25 - (row as f32 / 32.0).powi(2)).sqrt().copysign(start.u);
                assert!(
                    if row < 16 { (centre.unwrap() - expected).abs() <= job.radius } else { centre.is_none() },
                    "row {row}"
                );
            }
        }
    }

    #[test]
    fn a_driver_that_cuts_loops_short_is_noticed() {
        let coefficients = vec![1.0; 200 * 200];
        let job = Tracing {
            coefficients: &coefficients,
            width: 200,
            starts: &[Start { u: 0.0, v: 0.0 }],
            rows: 8,
            row_step: 0.125,
            radius: 0.125,
        };
        let gpu = Gpu::new(Adapters::Any).unwrap();
        let result = job.run(&gpu, &|| false);
        // The polynomial is positive near the start, so an adapter without a limit on loops finds nothing.
        assert!(result == Err(Error::Unfinished) || result == Ok(vec![None; 8]), "{result:?}");
    }
}
