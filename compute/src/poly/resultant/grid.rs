//! The points at which a resultant is evaluated, and interpolation from them.
//!
//! The points are cosets g^(j + 1) ⟨w⟩ of a small group of roots of unity. Within a coset, evaluation and interpolation are
//! Fourier transforms. Across cosets the nodes form a geometric sequence, for which Newton's scheme needs no table.
//! So the number of points is hardly more than the number of unknown coefficients.

use std::ops::RangeInclusive;

use crate::arith::field::{Field, Kernel, LANES, Words};
use crate::arith::{Prime, ROOT_ORDER};

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// Points in a coset: a power of two.
    pub order: usize,
    pub cosets: usize,
    /// The lowest power of y that can occur.
    pub valuation: usize,
}

/// The generator g, scrambled so that no leading coefficient vanishes on the grids of many primes. A prime for which
/// it is a poor choice shows as a zero denominator, and is dropped.
pub fn generator(prime: &Prime) -> u64 {
    prime.inverse.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) % prime.value
}

impl Grid {
    pub fn new(degrees: &RangeInclusive<usize>) -> Self {
        let unknowns = degrees.end() - degrees.start() + 1;
        let order = (1 << unknowns.isqrt().ilog2()).min(ROOT_ORDER as usize);
        Self { order, cosets: unknowns.div_ceil(order), valuation: *degrees.start() }
    }

    pub fn points(&self) -> usize {
        self.order * self.cosets
    }

    /// The root of unity w.
    pub fn root(&self, prime: &Prime) -> u64 {
        prime.pow(prime.root, ROOT_ORDER / self.order as u64)
    }
}

/// The values of a polynomial at the powers of w, in bit-reversed order. `roots` holds those powers.
#[inline(always)]
pub fn transform<F: Field>(field: &F, roots: &[F::Vector], values: &mut [F::Vector]) {
    let mut half = values.len() / 2;
    while half > 0 {
        let stride = roots.len() / (2 * half);
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (k, (a, b)) in low.iter_mut().zip(high).enumerate() {
                let difference = field.sub(*a, *b);
                *a = field.add(*a, *b);
                *b = if k == 0 { difference } else { field.mul(difference, roots[k.wrapping_mul(stride)]) };
            }
        }
        half /= 2;
    }
}

/// Undoes [`transform`] up to a factor of the length.
#[inline(always)]
fn transform_back<F: Field>(field: &F, roots: &[F::Vector], values: &mut [F::Vector]) {
    let mut half = 1;
    while half < values.len() {
        let stride = roots.len() / (2 * half);
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (k, (a, b)) in low.iter_mut().zip(high).enumerate() {
                let twisted = if k == 0 { *b } else { field.mul(*b, roots[roots.len() - k * stride]) };
                (*a, *b) = (field.add(*a, twisted), field.sub(*a, twisted));
            }
        }
        half *= 2;
    }
}

/// From the values on a grid, coset by coset, to the coefficients from the valuation up.
pub struct Interpolation<'a> {
    pub grid: Grid,
    pub primes: &'a [Prime; LANES],
    pub values: &'a mut [Words],
}

impl Kernel for Interpolation<'_> {
    /// The lanes that failed.
    type Output = u8;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> u8 {
        let Self { grid, primes, values } = self;
        let Grid { order, cosets, valuation } = grid;
        let (one, g) = (field.constant(1), field.encode(primes.map(|prime| generator(&prime))));
        let roots = field.geometric(one, field.encode(primes.map(|prime| grid.root(&prime))), order);
        let ratio = field.mul_power(one, g, order);
        let nodes = field.geometric(one, ratio, cosets);

        // Entry k is the length of a transform times the product of nodes[k] - nodes[i] over i < k.
        let mut divisors = vec![field.constant(order as u64); cosets + 1];
        for k in 1..cosets {
            divisors[k] = field.mul(divisors[k - 1], field.mul(nodes[k - 1], field.sub(nodes[k], one)));
        }
        divisors[cosets] = g;
        let failed = field.invert_all(primes, &mut divisors);

        // Write the polynomial at g y as y^valuation times the sum of y^r P_r(y^order). Coset j yields each P_r(nodes[j]).
        let mut table = vec![one; values.len()];
        let mut coset = vec![one; order];
        let (mut step, mut first) = (one, one);
        let first_ratio = field.mul_power(one, divisors[cosets], valuation);
        for (j, values) in values.chunks(order).enumerate() {
            for (slot, &words) in coset.iter_mut().zip(values) {
                *slot = field.encode(words);
            }
            transform_back(&field, &roots, &mut coset);
            let mut twist = first;
            for r in 0..order {
                table[r * cosets + j] = field.mul(coset[(r + valuation) % order], twist);
                twist = field.mul(twist, step);
            }
            (step, first) = (field.mul(step, divisors[cosets]), field.mul(first, first_ratio));
        }
        for class in table.chunks_mut(cosets) {
            solve_geometric(&field, &nodes, &divisors, class);
        }
        let mut scale = first_ratio;
        for (e, value) in values.iter_mut().enumerate() {
            *value = field.decode(field.mul(table[e % order * cosets + e / order], scale));
            scale = field.mul(scale, divisors[cosets]);
        }
        failed
    }
}

/// Interpolates at `nodes` = 1, q, q², ... The operator f_j -> f_(j+1) - q^k f_j removes the term of degree k.
#[inline(always)]
fn solve_geometric<F: Field>(field: &F, nodes: &[F::Vector], weights: &[F::Vector], values: &mut [F::Vector]) {
    let count = values.len();
    for (k, &node) in nodes.iter().enumerate() {
        for j in (k + 1..count).rev() {
            values[j] = field.sub(values[j], field.mul(node, values[j - 1]));
        }
        values[k] = field.mul(values[k], weights[k]);
    }
    for (k, &node) in nodes.iter().enumerate().rev() {
        for j in k + 1..count {
            values[j - 1] = field.sub(values[j - 1], field.mul(node, values[j]));
        }
    }
}
