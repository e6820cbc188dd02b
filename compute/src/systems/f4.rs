//! Reduced Gröbner bases by Faugère's F4: all pairs of least degree are reduced together.

use super::layout::Plan;
use super::macaulay::{Matrix, Row, normal_forms};
use super::modular::Modular;
use super::monomials::{Blocks, Table};
use super::pairs::Pairs;
use super::ring::{Echelon, Ring, Step};
use crate::Stage;

/// The reduced basis, monic and ascending. The order must refine the degree, or the generators be homogeneous.
pub fn groebner(generators: &[Modular], order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    let (mut table, mut pairs) = (Table::new(order.variables()), Pairs::default());
    let generators = generators.iter().filter(|poly| !poly.0.is_empty());
    let mut waiting: Vec<(usize, u32)> = generators.clone().map(Modular::degree).enumerate().collect();
    // The generators, and after them the basis.
    let mut polys: Vec<Row> = generators.map(|poly| Row::new(poly, &mut table)).collect();
    let first = polys.len();
    loop {
        let of_pairs = pairs.open.iter().map(|pair| pair.lcm.iter().sum::<u32>()).min();
        let Some(degree) = waiting.iter().map(|input| input.1).chain(of_pairs).min() else { break };
        let mut plan = Plan::new(polys.iter().map(|row| &row.monomials[..]).collect(), &mut table);
        waiting.extract_if(.., |input| input.1 == degree).for_each(|input| plan.add_row(input.0));
        if of_pairs == Some(degree) {
            plan.add_pairs(pairs.select(), first);
        }
        let mut active: Vec<usize> = pairs.active.iter().map(|member| first + member).collect();
        active.sort_by_key(|&source| polys[source].monomials.len());
        let layout = ring.context.task(Stage::Reduction, || plan.lay_out(&active, order, ring.context))?;
        let matrix = Matrix::new(&layout, &polys, ring);
        let (monomials, mut echelon) = (matrix.free_monomials(), matrix.span()?);

        let found = ring.context.task(Stage::Reduction, || {
            // Clearing each row at the later pivots too keeps the reducers of later matrices short.
            echelon.rows.sort_by_key(|row| row.0);
            let mut cleared = Echelon::default();
            for (pivot, mut row) in echelon.rows.into_iter().rev() {
                cleared.reduce(&mut row, ring);
                cleared.rows.push((pivot, row));
            }
            cleared.rows
        });
        for (pivot, row) in found.iter().rev() {
            let leading = table.get(monomials[*pivot]).to_vec();
            if leading.iter().all(|&power| power == 0) {
                return Ok(vec![Modular::monomial(leading, ring)]);
            }
            pairs.add(leading);
            polys.push(Row::gathered(&monomials, row));
        }
    }
    interreduce(
        pairs.minimal().into_iter().map(|member| polys[first + member].to_modular(&table)).collect(),
        order,
        ring,
    )
}

/// From a monic basis with minimal leading monomials to the reduced one, ascending.
pub fn interreduce(mut basis: Vec<Modular>, order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    basis.sort_by(|a, b| order.compare(a.leading(), b.leading()));
    let tails: Vec<Modular> = basis.iter().map(|poly| Modular(poly.0[1..].to_vec())).collect();
    let tails = normal_forms(&tails, &basis, order, ring)?;
    Ok(basis.iter().zip(tails).map(|(poly, tail)| Modular([&poly.0[..1], &tail.0].concat())).collect())
}
