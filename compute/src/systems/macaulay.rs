//! Reducing many polynomials by a basis at once, as rows of one sparse matrix.

use rayon::prelude::*;

use super::layout::{Layout, Multiple, Plan, too_large};
use super::modular::Modular;
use super::monomials::{Blocks, Table};
use super::ring::{Echelon, Pivot, Ring, Step, ZERO, is_zero};
use crate::arith::field::Words;
use crate::{Stage, limits};

/// A polynomial whose monomials are numbers of a table.
pub struct Row {
    pub monomials: Vec<u32>,
    pub coefficients: Vec<Words>,
}

impl Row {
    pub fn new(poly: &Modular, table: &mut Table) -> Self {
        let (monomials, coefficients) = poly.0.iter().map(|(exponents, c)| (table.insert(exponents), *c)).unzip();
        Self { monomials, coefficients }
    }

    /// The entries of a dense row that are not zero.
    pub fn gathered(monomials: &[u32], dense: &[Words]) -> Self {
        let (monomials, coefficients) =
            monomials.iter().zip(dense).filter(|term| !is_zero(term.1)).map(|(&monomial, &c)| (monomial, c)).unzip();
        Self { monomials, coefficients }
    }

    pub fn to_modular(&self, table: &Table) -> Modular {
        Modular(
            self.monomials
                .iter()
                .zip(&self.coefficients)
                .map(|(&monomial, &c)| (table.get(monomial).to_vec(), c))
                .collect(),
        )
    }
}

/// A layout with the coefficients of its polynomials. The reducers are monic.
pub struct Matrix<'a> {
    layout: &'a Layout,
    polys: &'a [Row],
    pivots: Vec<Option<Pivot<'a>>>,
    /// The rows that make a task of some ten thousand products.
    task_rows: usize,
    ring: &'a Ring<'a>,
}

/// Rows of which random combinations are reduced, until one adds nothing.
struct Bundle<'a> {
    rows: &'a [&'a Multiple],
    taken: usize,
}

impl<'a> Matrix<'a> {
    pub fn new(layout: &'a Layout, polys: &'a [Row], ring: &'a Ring<'a>) -> Self {
        let (mut pivots, mut entries) = (vec![None; layout.columns.len()], layout.columns.len());
        for Multiple { source, monomials } in &layout.reducers {
            pivots[monomials[0] as usize] =
                Some(Pivot { columns: monomials, coefficients: &polys[*source].coefficients });
            entries += monomials.len();
        }
        Self { layout, polys, pivots, task_rows: 1 + 40_000 / (entries + 1), ring }
    }

    /// The monomials that remainders are over, descending.
    pub fn free_monomials(&self) -> Vec<u32> {
        self.layout.free.iter().map(|&column| self.layout.columns[column as usize]).collect()
    }

    /// The remainder of each of some sums of rows. `fill` writes a sum into a dense row of zeros.
    fn remainders_of<T: Sync>(&self, sums: &[T], fill: impl Fn(&T, &mut [Words]) + Sync) -> Step<Vec<Vec<Words>>> {
        let (ring, length) = (self.ring, self.layout.columns.len());
        let remainder = |dense: &mut Vec<Words>, sum: &T| {
            ring.context.check()?;
            fill(sum, dense);
            ring.eliminate(dense, &self.pivots);
            Ok(self.layout.free.iter().map(|&column| std::mem::take(&mut dense[column as usize])).collect())
        };
        let task = |sums: &[T]| -> Step<Vec<Vec<Words>>> {
            let mut dense = vec![ZERO; length];
            ring.context.task(Stage::Reduction, || sums.iter().map(|sum| remainder(&mut dense, sum)).collect())
        };
        let chunks = sums.par_chunks(self.task_rows).map(task).collect::<Step<Vec<_>>>()?;
        Ok(chunks.into_iter().flatten().collect())
    }

    fn write(&self, row: &Multiple, dense: &mut [Words]) {
        row.monomials
            .iter()
            .zip(&self.polys[row.source].coefficients)
            .for_each(|(&column, &c)| dense[column as usize] = c);
    }

    /// The remainder of each row.
    pub fn remainders(&self) -> Step<Vec<Vec<Words>>> {
        if 64 * self.layout.rows.len() * self.layout.free.len() > limits::MATRIX_BYTES {
            return Err(too_large().into());
        }
        self.ring.context.begin(Stage::Reduction, 0);
        self.remainders_of(&self.layout.rows, |row, dense| self.write(row, dense))
    }

    /// What the remainders span.
    ///
    /// Most rows reduce to zero. So above a large prime, random combinations of a bundle of rows are reduced in their
    /// place. When one adds nothing, the bundle has more to add with a chance of at most 2^-40.
    pub fn span(&self) -> Step<Echelon> {
        let (ring, width) = (self.ring, self.layout.free.len());
        let mut rows: Vec<&Multiple> = self.layout.rows.iter().collect();
        let size = if ring.has_large_primes() && rows.len() >= 16 { (rows.len() / 4).min(64) } else { 1 };
        let blocks = if size > 1 { self.layout.blocks() } else { Vec::new() };
        let block = |row: &Multiple| blocks.get(row.monomials[0] as usize);
        rows.sort_by_key(|row| block(row));
        let bundles = rows.chunk_by(|a, b| block(a) == block(b)).flat_map(|rows| rows.chunks(size));
        let mut bundles: Vec<Bundle> = bundles.map(|rows| Bundle { rows, taken: 0 }).collect();
        let mut echelon = Echelon::default();
        ring.context.begin(Stage::Reduction, rows.len());
        while !bundles.is_empty() {
            let batch = bundles.len().min(256);
            let remainders = self.remainders_of(&bundles[..batch], |bundle, dense| match bundle.rows {
                [only] => self.write(only, dense),
                rows => {
                    let weights = ring.random_weights(bundle.taken, rows.len());
                    for (row, weight) in rows.iter().zip(weights) {
                        ring.subtract_sparse(dense, weight, &row.monomials, &self.polys[row.source].coefficients);
                    }
                }
            })?;
            let mut open = bundles.split_off(batch);
            for (Bundle { rows, taken }, remainder) in bundles.into_iter().zip(remainders) {
                let is_new = echelon.insert(remainder, width, ring)?.is_none();
                if is_new && rows.len() > 1 {
                    open.push(Bundle { rows, taken: taken + 1 });
                } else {
                    ring.context.advance(rows.len());
                }
            }
            if 64 * (echelon.rows.len() + batch) * width > limits::MATRIX_BYTES {
                return Err(too_large().into());
            }
            bundles = open;
        }
        Ok(echelon)
    }
}

/// The remainders by a monic basis.
pub fn normal_forms(polys: &[Modular], basis: &[Modular], order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    let mut table = Table::new(order.variables());
    let all: Vec<Row> = basis.iter().chain(polys).map(|poly| Row::new(poly, &mut table)).collect();
    let mut plan = Plan::new(all.iter().map(|row| &row.monomials[..]).collect(), &mut table);
    (basis.len()..all.len()).for_each(|source| plan.add_row(source));
    let layout = plan.lay_out(&(0..basis.len()).collect::<Vec<_>>(), order, ring.context)?;
    let matrix = Matrix::new(&layout, &all, ring);
    let monomials = matrix.free_monomials();
    Ok(matrix.remainders()?.iter().map(|row| Row::gathered(&monomials, row).to_modular(&table)).collect())
}
