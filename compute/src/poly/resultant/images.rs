//! Modular images on the CPU: a task is eight primes and a run of cosets.

use std::ops::Range;

use rayon::prelude::*;

use super::euclid::principal_subresultant;
use super::grid::{self, Grid, Interpolation};
use super::{Image, Problem};
use crate::arith::Prime;
use crate::arith::field::{Field, Kernel, LANES, Words};
use crate::arith::simd::InstructionSet;
use crate::{Context, Result, Stage};

/// The seconds of one product of eight residues, measured on a dense resultant of degree 60 with AVX2.
pub const PRODUCT_SECONDS: f64 = 3e-9;
/// The vector products in a task: some 100 microseconds, against a few for handing it to another thread.
const TASK_PRODUCTS: usize = 150_000;

/// Fills `values` for the cosets from `first` on.
struct Cosets<'a> {
    problem: &'a Problem<'a>,
    primes: &'a [Prime; LANES],
    residues: &'a [Words],
    first: usize,
    values: &'a mut [Words],
}

impl Kernel for Cosets<'_> {
    /// The lanes that failed.
    type Output = u8;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> u8 {
        let Self { problem, primes, residues, first, values } = self;
        let Problem { a, b, index, grid, .. } = *problem;
        let (one, order) = (field.constant(1), grid.order);
        let g = field.encode(primes.map(|prime| grid::generator(&prime)));
        let roots = field.geometric(one, field.encode(primes.map(|prime| grid.root(&prime))), order);
        let mut shift = field.mul_power(g, g, first);

        let mut table = vec![one; problem.evaluated().count() * order];
        let mut work = vec![one; a.len() + b.len()];
        let mut counting = vec![one; b.len()];
        for i in 1..b.len() {
            counting[i] = field.add(counting[i - 1], one);
        }
        let mut denominators = Vec::with_capacity(values.len());
        for coset in values.chunks_mut(order) {
            let powers = field.geometric(one, shift, a.y_degree().max(b.y_degree()) + 1);
            let mut rest = residues;
            for (row, slots) in problem.evaluated().zip(table.chunks_mut(order)) {
                slots.fill(field.zero());
                for (j, (&c, &power)) in
                    rest[..row.len()].iter().zip(&powers).enumerate().filter(|(_, (c, _))| **c != [0; LANES])
                {
                    let slot = &mut slots[j & (order - 1)];
                    *slot = field.add(*slot, field.mul(field.encode(c), power));
                }
                rest = &rest[row.len()..];
                if !row.is_empty() {
                    grid::transform(&field, &roots, slots);
                }
            }
            for (point, value) in coset.iter_mut().enumerate() {
                for (c, slots) in work.iter_mut().zip(table.chunks_exact(order)) {
                    *c = slots[point];
                }
                let (a, b) = work.split_at_mut(a.len());
                if problem.of_derivative {
                    for ((d, &c), &i) in b.iter_mut().zip(&a[1..]).zip(&counting) {
                        *d = field.mul(c, i);
                    }
                }
                let [numerator, denominator] = principal_subresultant(&field, one, a, b, index);
                *value = F::bits(numerator);
                denominators.push(denominator);
            }
            shift = field.mul(shift, g);
        }
        let failed = field.invert_all(primes, &mut denominators);
        for (value, &inverse) in values.iter_mut().zip(&denominators) {
            *value = field.decode(field.mul(F::from_bits(*value), inverse));
        }
        failed
    }
}

/// The values on a run of cosets, and the lanes that failed.
pub fn values(
    problem: &Problem,
    primes: &[Prime; LANES],
    cosets: &Range<usize>,
    set: InstructionSet,
    context: &Context,
) -> Result<(Vec<Words>, u8)> {
    context.check()?;
    let order = problem.grid.order;
    let run = (TASK_PRODUCTS / (problem.products_per_point() * order)).clamp(1, cosets.len());
    let lanes = context
        .task(Stage::Images, || primes.map(|prime| prime.residues(problem.evaluated().flat_map(|row| row.iter()))));
    let residues: Vec<Words> = (0..lanes[0].len()).map(|i| lanes.each_ref().map(|lane| lane[i])).collect();
    let mut values = vec![[0; LANES]; cosets.len() * order];
    let evaluate = |(task, values): (usize, &mut [Words])| {
        context.check()?;
        context.advance(values.len() * LANES);
        let cosets = Cosets { problem, primes, residues: &residues, first: cosets.start + task * run, values };
        Ok(context.task(Stage::Images, || cosets.dispatch_on(set, primes)))
    };
    let tasks = values.par_chunks_mut(run * order).enumerate().with_max_len(1);
    let failed = tasks.map(evaluate).try_reduce(|| 0, |a, b| Ok(a | b))?;
    Ok((values, failed))
}

/// Turns the values on the whole grid into coefficients, and returns the lanes that failed.
pub fn interpolate(
    grid: Grid,
    primes: &[Prime; LANES],
    values: &mut [Words],
    set: InstructionSet,
    context: &Context,
) -> u8 {
    context.task(Stage::Images, || Interpolation { grid, primes, values }.dispatch_on(set, primes))
}

/// The images in the lanes that have not `failed`.
pub fn good_lanes(primes: &[Prime; LANES], coefficients: &[Words], failed: u8) -> Vec<Image> {
    let image = |lane: usize| (primes[lane], coefficients.iter().map(|words| words[lane]).collect());
    (0..LANES).filter(|lane| failed >> lane & 1 == 0).map(image).collect()
}

/// The images for those of `primes` that turn out to be good. Their number is a multiple of [`LANES`].
pub fn images(problem: &Problem, primes: &[Prime], set: InstructionSet, context: &Context) -> Result<Vec<Image>> {
    let group = |primes: &[Prime; LANES]| {
        let (mut values, mut failed) = values(problem, primes, &(0..problem.grid.cosets), set, context)?;
        failed |= interpolate(problem.grid, primes, &mut values, set, context);
        Ok(good_lanes(primes, &values, failed))
    };
    let groups: Vec<Vec<Image>> = primes.as_chunks().0.par_iter().map(group).collect::<Result<_>>()?;
    Ok(groups.into_iter().flatten().collect())
}
