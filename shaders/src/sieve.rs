//! A program on intervals, run for each cell of a grid.

use crate::kernel::{Kernel, MOST_ROUNDS, STAMP_ROUNDS, Submission, WORKGROUP, unstamped};
use crate::{Error, Gpu};

pub(crate) const KERNEL: Kernel = Kernel { name: "sieve", source: include_str!("sieve.wgsl") };

/// The instructions of one dispatch, over all its cells: some hundredths of a second on a small GPU.
const MOST_OPERATIONS: usize = 1 << 27;

/// A grid, and what to compute on it.
pub struct Sieve<'a> {
    /// In the form that `sieve.wgsl` describes.
    pub program: &'a [[u32; 4]],
    /// The corner of the first cell.
    pub origin: [f32; 2],
    /// From one cell to the next.
    pub step: [f32; 2],
    /// The columns and the rows.
    pub size: [usize; 2],
}

impl Sieve<'_> {
    /// The most registers that a program may use.
    pub const REGISTERS: usize = 21;
    /// The most instructions that it may have.
    pub const INSTRUCTIONS: usize = MOST_ROUNDS;

    fn dispatch(&self, gpu: &Gpu, first: usize, count: usize) -> Result<Vec<u32>, Error> {
        let mut header =
            [self.origin, self.step].as_flattened().iter().map(|value| value.to_bits()).collect::<Vec<_>>();
        header.extend([self.size[0] as u32, first as u32, count as u32, STAMP_ROUNDS]);
        header.extend(self.program.as_flattened());
        let (output, mut submission) = (gpu.output(count), Submission::new(gpu));
        submission.dispatch(&KERNEL.compiled(gpu)?, &[&gpu.input(&header), &output], count.div_ceil(WORKGROUP));
        submission.read(&output)
    }

    /// The word that the program reports for each cell, row by row.
    pub fn run(&self, gpu: &Gpu, stop: &dyn Fn() -> bool) -> Result<Vec<u32>, Error> {
        let (cells, mut words) = (self.size[0] * self.size[1], Vec::new());
        let batch = (MOST_OPERATIONS / self.program.len()).min(65_535 * WORKGROUP);
        for first in (0..cells).step_by(batch) {
            if stop() {
                return Err(Error::Stopped);
            }
            for word in gpu.attempt(|| self.dispatch(gpu, first, batch.min(cells - first)))? {
                words.push(unstamped(word)?);
            }
        }
        Ok(words)
    }
}
