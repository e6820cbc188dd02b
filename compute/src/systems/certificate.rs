//! Buchberger's criterion over the rationals, proved modulo primes and by a bound.
//!
//! Lay out one matrix with the halves of all S-polynomials, the input, and their reducers. Fix a free column, and let φ(m)
//! be its coefficient in the remainder of the monomial m. Every row reduces to zero when φ vanishes on it for every free
//! column. The values of φ are computed modulo primes with product M. If for some D the integers N(m) ≡ D φ(m) are so small
//! that no row can sum to M on them, then the rows vanish on N exactly, and N is D φ. The free columns are independent, so
//! they go a few at a time, in little memory and on every thread.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;
use rug::integer::Order;

use super::exact::sorted;
use super::layout::{Layout, Multiple, Plan};
use super::lift::denominator;
use super::monomials::{Blocks, Table};
use super::pairs::Pairs;
use super::ring::{Ring, ZERO, is_zero};
use crate::arith::field::{BACKLOG, Field, Kernel, LANES, Words};
use crate::arith::{Magnitude, Prime, PrimeSize, Remainders};
use crate::poly::Multi;
use crate::{Context, Result, Stage};

/// The free columns that are worked together.
const WIDTH: usize = 8;

/// Whether this check beats the plain one. In other orders the remainders of single monomials can be far longer than any
/// that the plain one meets.
pub fn suits(basis: &[Multi], order: &Blocks) -> bool {
    *order == Blocks::grevlex(order.variables()) && basis.iter().map(|poly| poly.len()).sum::<usize>() > 200
}

/// A term of a row: its column, and the place of its coefficient.
type Term = [u32; 2];

/// A row of the matrix, without its terms in free columns.
struct Equation {
    /// The column whose φ it gives, or `None` if it is to vanish.
    gives: Option<u32>,
    terms: Vec<Term>,
}

struct Problem {
    /// The coefficients of each polynomial, the leading one first.
    polys: Vec<Vec<Integer>>,
    /// By block, and so that a column is given before it is used.
    equations: Vec<Equation>,
    /// For each column that is free, the equations with a term in it and the places of those coefficients.
    occurrences: Vec<Vec<Term>>,
    /// Some free columns of one block, and the equations of that block.
    groups: Vec<(Vec<u32>, Range<usize>)>,
    /// No row's coefficients sum to 2^this in size.
    norm_bits: u32,
}

impl Problem {
    fn new(basis: &[Multi], input: &[Multi], order: &Blocks, context: &Context) -> Result<Self> {
        let (mut table, mut pairs) = (Table::new(order.variables()), Pairs::default());
        let (mut supports, mut polys): (Vec<Vec<u32>>, Vec<Vec<Integer>>) = Default::default();
        for poly in basis.iter().chain(input).filter(|poly| !poly.is_empty()) {
            let (support, coefficients) =
                sorted(poly, order).into_iter().rev().map(|(exponents, c)| (table.insert(&exponents), c)).unzip();
            supports.push(support);
            polys.push(coefficients);
        }
        supports[..basis.len()].iter().for_each(|support| pairs.add(table.get(support[0]).into()));
        // A divisor of high degree needs a small multiplier, and brings few new monomials in.
        let mut divisors: Vec<usize> = (0..basis.len()).collect();
        divisors.sort_by_key(|&source| (std::cmp::Reverse(basis[source].degree()), polys[source].len()));
        let mut plan = Plan::new(supports.iter().map(Vec::as_slice).collect(), &mut table);
        (basis.len()..polys.len()).for_each(|source| plan.add_row(source));
        plan.add_pairs(pairs.open, 0);
        Ok(Self::of(&plan.lay_out(&divisors, order, context)?, polys))
    }

    fn of(layout: &Layout, polys: Vec<Vec<Integer>>) -> Self {
        let (blocks, mut is_free) = (layout.blocks(), vec![false; layout.columns.len()]);
        layout.free.iter().for_each(|&column| is_free[column as usize] = true);
        let starts: Vec<u32> =
            polys.iter().scan(0, |start, poly| Some(std::mem::replace(start, *start + poly.len() as u32))).collect();
        let reducers = layout.reducers.iter().map(|row| (row, true));
        let mut rows: Vec<(&Multiple, bool)> = reducers.chain(layout.rows.iter().map(|row| (row, false))).collect();
        let block_of = |row: &Multiple| blocks[row.monomials[0] as usize];
        rows.sort_by_key(|&(row, is_reducer)| (block_of(row), !is_reducer, std::cmp::Reverse(row.monomials[0])));

        let (mut equations, mut occurrences) = (Vec::new(), vec![Vec::new(); layout.columns.len()]);
        for (&(row, is_reducer), number) in rows.iter().zip(0..) {
            let mut terms = Vec::with_capacity(row.monomials.len());
            for (&column, place) in row.monomials.iter().zip(starts[row.source]..).skip(is_reducer.into()) {
                if is_free[column as usize] {
                    occurrences[column as usize].push([number, place])
                } else {
                    terms.push([column, place])
                }
            }
            equations.push(Equation { gives: is_reducer.then_some(row.monomials[0]), terms });
        }
        // The least monomials come first, since their values have the largest denominators.
        let mut free = layout.free.clone();
        free.sort_by_key(|&column| (blocks[column as usize], std::cmp::Reverse(column)));
        let group = |columns: &[u32]| {
            let block = blocks[columns[0] as usize];
            (
                columns.into(),
                rows.partition_point(|row| block_of(row.0) < block)
                    ..rows.partition_point(|row| block_of(row.0) <= block),
            )
        };
        let groups = free
            .chunk_by(|a, b| blocks[*a as usize] == blocks[*b as usize])
            .flat_map(|block| block.chunks(WIDTH))
            .map(group)
            .collect();
        let norm = |poly: &Vec<Integer>| poly.iter().map(Magnitude::of_integer).sum::<Magnitude>().bits() as u32;
        Self { norm_bits: polys.iter().map(norm).max().unwrap_or(0), polys, equations, occurrences, groups }
    }
}

/// The coefficients modulo eight primes, each divided by minus its leading one.
struct Pass {
    primes: [Prime; LANES],
    coefficients: Vec<Words>,
}

impl Pass {
    /// `None` if a prime divides a leading coefficient.
    fn new(problem: &Problem, primes: [Prime; LANES], context: &Context) -> Option<Self> {
        let ring = Ring::new(primes, context);
        let scaled = |poly: &Vec<Integer>| {
            let mut row = ring.encode(&poly.iter().collect::<Vec<_>>());
            let factor = ring.mul(ring.invert(row[0]).ok()?, ring.minus_one);
            ring.scale(&mut row, factor);
            Some(row)
        };
        Some(Self { primes, coefficients: problem.polys.par_iter().map(scaled).collect::<Option<Vec<_>>>()?.concat() })
    }
}

/// Finds φ for one group of free columns in one pass.
struct Solve<'a> {
    problem: &'a Problem,
    pass: &'a Pass,
    group: usize,
}

/// The values of φ in the field's own form, for the equations of a block that give one.
type Values = Vec<[Words; WIDTH]>;

impl Kernel for Solve<'_> {
    /// `None` if a row does not vanish.
    type Output = Option<Values>;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Option<Values> {
        const NONE: u32 = u32::MAX;
        let Self { problem, pass, group } = self;
        let (columns, range) = &problem.groups[group];
        let mut values = vec![[ZERO; WIDTH]; range.len()];
        for (k, &column) in columns.iter().enumerate() {
            for &[equation, place] in &problem.occurrences[column as usize] {
                values[equation as usize - range.start][k] = pass.coefficients[place as usize];
            }
        }
        // Where the values of each column are, unless they are all zero.
        let mut places = vec![NONE; problem.occurrences.len()];
        let mut live: Vec<Term> = Vec::new();
        for (number, equation) in problem.equations[range.clone()].iter().enumerate() {
            // Without a branch, which could not be predicted.
            live.resize(equation.terms.len() + 1, [0; 2]);
            let mut count = 0;
            for &[column, place] in &equation.terms {
                live[count] = [places[column as usize], place];
                count = count.wrapping_add(usize::from(live[count][0] != NONE));
            }
            let mut sums = [field.zero(); WIDTH];
            for k in 0..WIDTH {
                sums[k] = F::from_bits(values[number][k]);
            }
            for terms in live[..count].chunks(BACKLOG) {
                for &[source, place] in terms {
                    let (c, source) = (F::from_bits(pass.coefficients[place as usize]), &values[source as usize]);
                    for k in 0..WIDTH {
                        sums[k] = field.accumulate(sums[k], c, F::from_bits(source[k]));
                    }
                }
                for sum in &mut sums {
                    *sum = field.settle(*sum);
                }
            }
            for k in 0..WIDTH {
                values[number][k] = F::bits(sums[k]);
            }
            if !values[number].iter().all(is_zero) {
                places[equation.gives? as usize] = number as u32;
            }
        }
        Some(values)
    }
}

/// Tells whether the integer with some residues is small, from the leading bits of its ratio to the modulus alone.
struct Gauge {
    remainders: Remainders,
    /// By limb from the lowest, and then by prime: a power of 2^64 over that prime.
    reciprocals: Vec<Vec<Words>>,
    /// The bits by which a small integer is below the modulus.
    gap: u32,
}

impl Gauge {
    fn new(passes: &[Pass], gap: u32) -> Self {
        let primes: Vec<Prime> = passes.iter().flat_map(|pass| pass.primes).collect();
        let limbs = (gap + 52 + primes.len().ilog2() + 2).div_ceil(64) as usize;
        let reciprocal =
            |prime: &Prime| ((Integer::from(1) << (64 * limbs)) / prime.value).to_digits::<u64>(Order::Lsf);
        let digits: Vec<Vec<u64>> = primes.iter().map(reciprocal).collect();
        let of_limb =
            |limb: usize| digits.chunks(LANES).map(|pass| std::array::from_fn(|lane| pass[lane][limb])).collect();
        Self { reciprocals: (0..limbs).map(of_limb).collect(), remainders: Remainders::new(primes), gap }
    }

    /// The ratio is the sum of `digits` over their primes, modulo 1. Cutting the reciprocals errs by less than a quarter of
    /// what is allowed.
    fn is_small(&self, digits: &[Words], limbs: &mut Vec<u64>) -> bool {
        limbs.clear();
        let mut sum = 0u128;
        for reciprocals in &self.reciprocals {
            // A digit has 50 bits, so it takes 2^14 primes to overflow the sum.
            for (digits, reciprocals) in digits.iter().zip(reciprocals) {
                for lane in 0..LANES {
                    sum = sum.wrapping_add(u128::from(digits[lane]).wrapping_mul(reciprocals[lane].into()));
                }
            }
            limbs.push(sum as u64);
            sum >>= 64;
        }
        let sign = if (limbs[limbs.len() - 1] as i64) < 0 { u64::MAX } else { 0 };
        let mut leading = 0;
        for limb in limbs.iter().rev().map(|limb| limb ^ sign) {
            leading += limb.leading_zeros();
            if limb != 0 {
                break;
            }
        }
        leading > self.gap
    }
}

enum Verdict {
    /// With this D.
    Proved(Integer),
    Refuted,
    MorePrimes,
}

/// Tries a multiple of `common` for D.
fn check_group(
    problem: &Problem,
    group: usize,
    passes: &[Pass],
    gauge: &Gauge,
    mut common: Integer,
    context: &Context,
) -> Result<Verdict> {
    let mut values = Vec::new();
    for pass in passes {
        context.check()?;
        let Some(found) = (Solve { problem, pass, group }).dispatch(&pass.primes) else { return Ok(Verdict::Refuted) };
        values.push(found.into_flattened());
    }
    let (modulus, mut sums) = (gauge.remainders.modulus(), Vec::new());
    let mut column = Vec::new();
    let rings: Vec<Ring> = passes.iter().map(|pass| Ring::new(pass.primes, context)).collect();
    let in_plain_form = |factor: &dyn Fn(usize, usize) -> u64, range: Range<usize>| -> Vec<Vec<Words>> {
        let of_pass = |(pass, ring): (usize, &Ring)| {
            let mut row = values[pass][range.clone()].to_vec();
            ring.scale(&mut row, ring.encode_words(std::array::from_fn(|lane| factor(pass, lane))));
            ring.decode(&mut row);
            row
        };
        rings.iter().enumerate().map(of_pass).collect()
    };
    // Each round that does not end makes D at least twice as large, and D has a limit.
    loop {
        context.check()?;
        if common.significant_bits() + gauge.gap >= modulus.significant_bits() {
            return Ok(Verdict::MorePrimes);
        }
        let weight = |pass: usize, lane: usize| {
            let prime = &passes[pass].primes[lane];
            prime.mul(prime.residues([&common])[0], gauge.remainders.weights()[pass * LANES + lane])
        };
        let digits = in_plain_form(&weight, 0..values[0].len());
        let is_large = |&entry: &usize| {
            column.clear();
            column.extend(digits.iter().map(|row| row[entry]));
            !column.iter().all(is_zero) && !gauge.is_small(&column, &mut sums)
        };
        let large: Vec<usize> = (0..values[0].len()).rev().filter(is_large).collect();
        if large.is_empty() {
            return Ok(Verdict::Proved(common));
        }
        for &entry in large.iter().step_by(1 + large.len() / 16) {
            let residues = in_plain_form(&|_, _| 1, entry..entry + 1);
            let value = (gauge.remainders.lift(residues.iter().flat_map(|row| row[0])) * &common)
                .div_rem_round(modulus.clone())
                .1;
            match denominator(&value, modulus) {
                Some(factor) if factor > 1 || value.significant_bits() + gauge.gap + 3 < modulus.significant_bits() => {
                    common *= factor
                }
                _ if value == 0 => {}
                _ => return Ok(Verdict::MorePrimes),
            }
        }
    }
}

/// Whether `basis` is a Gröbner basis of an ideal that holds all of `input`.
pub fn is_basis_above(basis: &[Multi], input: &[Multi], order: &Blocks, context: &Context) -> Result<bool> {
    let problem = context.task(Stage::Checking, || Problem::new(basis, input, order, context))?;
    let (mut open, mut passes, mut common): (Vec<usize>, Vec<Pass>, _) =
        ((0..problem.groups.len()).collect(), Vec::new(), Integer::from(1));
    let mut groups = (0..)
        .map(|group| PrimeSize::Wide.primes(group * LANES..(group + 1) * LANES).try_into().expect("there are eight"));
    let (mut wanted, mut batch) = ((2 * problem.norm_bits as usize).div_ceil(49 * LANES).max(1), 1);
    context.begin(Stage::Checking, open.len());
    // Ends: each φ has finitely many values, all fractions, and enough primes find them.
    while !open.is_empty() {
        let missing = wanted - passes.len();
        passes.extend(groups.by_ref().filter_map(|primes| Pass::new(&problem, primes, context)).take(missing));
        let gauge = Gauge::new(&passes, problem.norm_bits + 2);
        // The first groups find D and the number of primes for the others.
        let tried: Vec<usize> = open.drain(..batch.min(open.len())).collect();
        let check = |&group: &usize| {
            context.task(Stage::Checking, || check_group(&problem, group, &passes, &gauge, common.clone(), context))
        };
        let verdicts = tried.par_iter().with_max_len(1).map(check).collect::<Result<Vec<_>>>()?;
        let before = open.len();
        for (group, verdict) in tried.into_iter().zip(verdicts) {
            match verdict {
                Verdict::Refuted => return Ok(false),
                Verdict::MorePrimes => open.insert(0, group),
                Verdict::Proved(found) => {
                    context.advance(1);
                    common = common.max(found);
                }
            }
        }
        (wanted, batch) = if open.len() > before { (wanted + 1 + wanted / 4, batch) } else { (wanted, 16 * batch) };
    }
    Ok(true)
}
