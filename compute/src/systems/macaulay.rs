//! Reducing many polynomials by a basis at once, as rows of one sparse matrix.

use rayon::prelude::*;

use super::modular::Modular;
use super::monomials::{Blocks, Table};
use super::ring::{Pivot, Ring, Step, ZERO, is_zero};
use crate::arith::field::Words;
use crate::poly::multi::{divides, quotient};
use crate::{Error, Stage, limits};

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

/// A row times a monomial.
pub struct Multiple<'a> {
    pub monomials: Vec<u32>,
    pub coefficients: &'a [Words],
}

impl<'a> Multiple<'a> {
    pub fn of(row: &'a Row) -> Self {
        Self { monomials: row.monomials.clone(), coefficients: &row.coefficients }
    }

    /// The multiple that leads with `target`.
    pub fn reaching(row: &'a Row, target: &[u32], table: &mut Table) -> Self {
        let factor = table.insert(&quotient(target, table.get(row.monomials[0])));
        Self {
            monomials: row.monomials.iter().map(|&monomial| table.product(monomial, factor)).collect(),
            coefficients: &row.coefficients,
        }
    }
}

/// The irreducible monomials that can occur, descending, and the remainder of each row over them. `basis` is monic, and
/// so are `reducers`, which are used for their leading monomials in its place.
pub fn reduce<'a>(
    rows: &[Multiple],
    mut reducers: Vec<Multiple<'a>>,
    basis: &[&'a Row],
    table: &mut Table,
    order: &Blocks,
    ring: &Ring,
) -> Step<(Vec<u32>, Vec<Vec<Words>>)> {
    const UNSEEN: u32 = u32::MAX;
    let (mut places, mut columns) = (vec![UNSEEN; table.len()], Vec::new());
    let note = |monomials: &[u32], places: &mut Vec<u32>, columns: &mut Vec<u32>| {
        columns.extend(
            monomials.iter().filter(|&&monomial| std::mem::replace(&mut places[monomial as usize], 0) == UNSEEN),
        );
    };
    reducers.iter().for_each(|reducer| note(&reducer.monomials[..1], &mut places, &mut columns));
    let (mut next, mut entries) = (columns.len(), 0);
    rows.iter().chain(&reducers).for_each(|row| note(&row.monomials, &mut places, &mut columns));
    while let Some(&monomial) = columns.get(next) {
        ring.context.check()?;
        next += 1;
        if let Some(row) = basis.iter().find(|row| divides(table.get(row.monomials[0]), table.get(monomial))) {
            let target = table.get(monomial).to_vec();
            let reducer = Multiple::reaching(row, &target, table);
            places.resize(table.len(), UNSEEN);
            note(&reducer.monomials, &mut places, &mut columns);
            entries += reducer.monomials.len();
            reducers.push(reducer);
        }
        if 4 * entries + 200 * table.len() + 64 * rows.len() * next.saturating_sub(reducers.len())
            > limits::MATRIX_BYTES
        {
            return Err(Error::Limit(format!(
                "a matrix of the Gröbner basis would pass the limit of {} MiB",
                limits::MATRIX_BYTES >> 20
            ))
            .into());
        }
    }
    columns.sort_unstable_by(|&a, &b| order.compare(table.get(b), table.get(a)));
    columns.iter().zip(0..).for_each(|(&monomial, place)| places[monomial as usize] = place);
    reducers
        .iter_mut()
        .flat_map(|reducer| &mut reducer.monomials)
        .for_each(|monomial| *monomial = places[*monomial as usize]);
    let mut pivots = vec![None; columns.len()];
    reducers.iter().for_each(|reducer| {
        pivots[reducer.monomials[0] as usize] =
            Some(Pivot { columns: &reducer.monomials, coefficients: reducer.coefficients })
    });
    let free: Vec<usize> = (0..columns.len()).filter(|&place| pivots[place].is_none()).collect();

    ring.context.begin(Stage::Reduction, rows.len());
    let remainders = |rows: &[Multiple]| {
        let mut dense = vec![ZERO; columns.len()];
        let remainder = |row: &Multiple| {
            ring.context.check()?;
            row.monomials
                .iter()
                .zip(row.coefficients)
                .for_each(|(&monomial, &c)| dense[places[monomial as usize] as usize] = c);
            ring.eliminate(&mut dense, &pivots);
            Ok(free.iter().map(|&place| std::mem::take(&mut dense[place])).collect())
        };
        ring.context.advance(rows.len());
        ring.context.task(Stage::Reduction, || rows.iter().map(remainder).collect::<Step<Vec<Vec<Words>>>>())
    };
    // A task should have some ten thousand products.
    let chunks =
        rows.par_chunks(1 + 40_000 / (entries + columns.len() + 1)).map(remainders).collect::<Step<Vec<_>>>()?;
    Ok((free.iter().map(|&place| columns[place]).collect(), chunks.into_iter().flatten().collect()))
}

/// The remainders by a monic basis.
pub fn normal_forms(polys: &[Modular], basis: &[Modular], order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    let mut table = Table::new(order.variables());
    let [polys, basis] =
        [polys, basis].map(|list| list.iter().map(|poly| Row::new(poly, &mut table)).collect::<Vec<_>>());
    let (monomials, rows) = reduce(
        &polys.iter().map(Multiple::of).collect::<Vec<_>>(),
        Vec::new(),
        &basis.iter().collect::<Vec<_>>(),
        &mut table,
        order,
        ring,
    )?;
    Ok(rows.iter().map(|row| Row::gathered(&monomials, row).to_modular(&table)).collect())
}
