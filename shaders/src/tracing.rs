//! Branch tracing by predictor and corrector, with a sign certificate on every row. All polynomials of a picture go in one dispatch.

use crate::kernel::{
    BUFFER_WORDS, Kernel, MOST_ROUNDS, STAMP_ROUNDS, Submission, WORKGROUP, WORKGROUP_WORDS, unstamped,
};
use crate::{Error, Gpu};

pub(crate) const KERNEL: Kernel = Kernel { name: "tracing", source: include_str!("tracing.wgsl") };
const ORIGIN: i32 = 1 << 30;
/// The operations of one dispatch: some hundredths of a second on a small GPU.
const MOST_OPERATIONS: usize = 1 << 30;

/// p(u, v), for the square where neither coordinate exceeds 1 in size.
pub struct Polynomial {
    /// By the power of v, and then by the power of u. Each is right to one rounding, and below 2^70 in size.
    pub coefficients: Vec<f32>,
    /// The degree in u, plus one.
    pub width: usize,
}

/// The rows between two whose roots are known.
pub struct Stretch {
    /// The number of its polynomial.
    pub polynomial: usize,
    /// The height of the lower known row.
    pub v: f32,
    /// At most [`Polynomial::rows_per_stretch`].
    pub rows: usize,
    /// The roots of the lower known row, and then equally many of the upper one.
    pub roots: Vec<f32>,
}

/// Branches of some curves in one frame.
pub struct Tracing<'a> {
    /// The curves.
    pub polynomials: &'a [Polynomial],
    /// Where to trace.
    pub stretches: &'a [Stretch],
    /// The distance between rows. The heights of all rows must be exact as `f32`.
    pub row_step: f32,
    /// The radius of the reported intervals: a power of two, and at least 2^-21.
    pub radius: f32,
}

impl Polynomial {
    fn height(&self) -> usize {
        self.coefficients.len() / self.width
    }

    /// The loop rounds of one invocation. A row has fewer branches than coefficients.
    fn rounds(&self, members: usize) -> usize {
        self.width.div_ceil(members) * (self.height() + 8 * self.width + 30)
    }

    /// The rows that one workgroup can take, or 0 if the polynomial is too large.
    pub fn rows_per_stretch(&self) -> usize {
        let fits =
            |&teams: &usize| 2 * teams * self.width <= WORKGROUP_WORDS && self.rounds(WORKGROUP / teams) <= MOST_ROUNDS;
        [32, 16, 8, 4].into_iter().find(fits).unwrap_or(0)
    }
}

impl Tracing<'_> {
    /// Compiles the kernel, so that the next call need not.
    pub fn prepare(gpu: &Gpu) -> Result<(), Error> {
        KERNEL.compiled(gpu).map(drop)
    }

    /// How many of the `stretches`, from the first on, go into one dispatch.
    fn batch(&self, stretches: &[Stretch]) -> usize {
        let (mut operations, mut words) = (0, 0);
        let fits = |stretch: &&Stretch| {
            let polynomial = &self.polynomials[stretch.polynomial];
            operations += stretch.rows * polynomial.width * (polynomial.height() + 4 * stretch.roots.len());
            words += (stretch.rows + 2) * stretch.roots.len();
            operations <= MOST_OPERATIONS && words <= BUFFER_WORDS
        };
        stretches.iter().take(65_535).take_while(fits).count().max(1)
    }

    fn dispatch(&self, gpu: &Gpu, stretches: &[Stretch]) -> Result<Vec<u32>, Error> {
        let (mut numbers, mut places) = (Vec::<f32>::new(), vec![None; self.polynomials.len()]);
        let (mut header, mut results) = (vec![self.row_step.to_bits(), (self.radius / 4.0).to_bits(), STAMP_ROUNDS], 0);
        for Stretch { polynomial: number, v, rows, roots } in stretches {
            let polynomial = &self.polynomials[*number];
            let place = *places[*number].get_or_insert_with(|| {
                numbers.extend(&polynomial.coefficients);
                numbers.len() - polynomial.coefficients.len()
            });
            let sizes = [
                place,
                polynomial.width,
                polynomial.height(),
                polynomial.rows_per_stretch(),
                *rows,
                roots.len() / 2,
                numbers.len(),
                results,
            ];
            header.extend(sizes.map(|size| size as u32).into_iter().chain([v.to_bits()]));
            numbers.extend(roots);
            results += rows * roots.len() / 2;
        }
        let (output, mut submission) = (gpu.output(results), Submission::new(gpu));
        submission.dispatch(
            &KERNEL.compiled(gpu)?,
            &[&gpu.input(&header), &gpu.input(bytemuck::cast_slice(&numbers)), &output],
            stretches.len(),
        );
        submission.read(&output)
    }

    /// For each stretch, each of its rows and each branch, the centre of an interval on which p is proved to change sign.
    pub fn run(&self, gpu: &Gpu, stop: &dyn Fn() -> bool) -> Result<Vec<Option<f32>>, Error> {
        let (mut rest, mut centres) = (self.stretches, Vec::new());
        while !rest.is_empty() {
            if stop() {
                return Err(Error::Stopped);
            }
            let batch;
            (batch, rest) = rest.split_at(self.batch(rest));
            for word in gpu.attempt(|| self.dispatch(gpu, batch))? {
                let word = unstamped(word)?;
                centres.push((word != 0).then(|| (word as i32 - ORIGIN) as f32 * self.radius / 4.0));
            }
        }
        Ok(centres)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    #[test]
    fn follows_a_circle_and_a_line_and_reports_nothing_past_the_top() {
        let circle = Polynomial { coefficients: vec![-0.25, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0], width: 3 };
        let line = Polynomial { coefficients: vec![0.0, 2.0, -1.0, 0.0], width: 2 };
        let stretches = [
            Stretch { polynomial: 1, v: 0.0, rows: 1, roots: vec![0.0, 0.5] },
            Stretch { polynomial: 0, v: 0.0, rows: 24, roots: vec![-0.5, 0.5, -0.1, 0.1] },
        ];
        let job =
            Tracing { polynomials: &[circle, line], stretches: &stretches, row_step: 1.0 / 32.0, radius: 1.0 / 4096.0 };
        let centres = job.run(&Gpu::new(Adapters::Any).unwrap(), &|| false).unwrap();
        assert_eq!(centres[0], Some(1.0 / 64.0));
        for (centres, row) in centres[1..].chunks(2).zip(1..) {
            let expected = (0.25 - (row as f32 / 32.0).powi(2)).sqrt();
            for (centre, side) in centres.iter().zip([-1.0, 1.0]) {
                assert!(
                    if row < 16 { (centre.unwrap() - side * expected).abs() <= job.radius } else { centre.is_none() },
                    "row {row}"
                );
            }
        }
    }

    #[test]
    fn takes_curves_of_degree_200() {
        assert_eq!(Polynomial { coefficients: vec![0.0; 201 * 201], width: 201 }.rows_per_stretch(), 8);
    }

    #[test]
    fn a_driver_that_cuts_loops_short_is_noticed() {
        // Far more branches than the polynomial can have.
        let stretches = [Stretch { polynomial: 0, v: 0.0, rows: 1, roots: vec![0.5; 2 * 4000] }];
        let polynomials = [Polynomial { coefficients: vec![1.0; 200], width: 200 }];
        let job = Tracing { polynomials: &polynomials, stretches: &stretches, row_step: 0.125, radius: 1.0 / 64.0 };
        let result = job.run(&Gpu::new(Adapters::Any).unwrap(), &|| false);
        // The polynomial has no root at which it changes sign but -1, so an adapter without a limit on loops finds nothing.
        assert!(result == Err(Error::Unfinished) || result == Ok(vec![None; 4000]), "{result:?}");
    }
}
