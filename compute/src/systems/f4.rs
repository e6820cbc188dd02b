//! Reduced Gröbner bases by Faugère's F4: all pairs of least degree are reduced together.

use std::collections::{BTreeMap, BTreeSet};

use super::macaulay::{Multiple, Row, normal_forms, reduce};
use super::modular::Modular;
use super::monomials::{Blocks, Table};
use super::pairs::Pairs;
use super::ring::{Echelon, Ring, Step};
use crate::Stage;

/// The reduced basis, monic and ascending. The order must refine the degree, or the generators be homogeneous.
pub fn groebner(generators: &[Modular], order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    let (mut table, mut pairs, mut basis) = (Table::new(order.variables()), Pairs::default(), Vec::<Row>::new());
    let mut waiting: Vec<(u32, Row)> = generators
        .iter()
        .filter(|poly| !poly.0.is_empty())
        .map(|poly| (poly.degree(), Row::new(poly, &mut table)))
        .collect();
    loop {
        let of_pairs = pairs.open.iter().map(|pair| pair.lcm.iter().sum::<u32>()).min();
        let Some(degree) = waiting.iter().map(|input| input.0).chain(of_pairs).min() else { break };
        let inputs: Vec<Row> = waiting.extract_if(.., |input| input.0 == degree).map(|input| input.1).collect();
        let mut members: BTreeMap<_, BTreeSet<usize>> = BTreeMap::new();
        for pair in if of_pairs == Some(degree) { pairs.select() } else { Vec::new() } {
            members.entry(pair.lcm).or_default().extend(pair.members);
        }
        let (mut rows, mut reducers): (Vec<_>, Vec<_>) = (inputs.iter().map(Multiple::of).collect(), Vec::new());
        for (lcm, members) in &members {
            let mut multiples = members.iter().map(|&member| Multiple::reaching(&basis[member], lcm, &mut table));
            reducers.extend(multiples.next());
            rows.extend(multiples);
        }
        let mut active: Vec<&Row> = pairs.active.iter().map(|&member| &basis[member]).collect();
        active.sort_by_key(|row| row.monomials.len());
        let (monomials, remainders) = reduce(&rows, reducers, &active, &mut table, order, ring)?;

        let found = ring.context.task(Stage::Reduction, || -> Step<_> {
            let mut echelon = Echelon::default();
            remainders.into_iter().try_for_each(|row| echelon.insert(row, monomials.len(), ring).map(drop))?;
            // Clearing each row at the later pivots too keeps the reducers of later matrices short.
            echelon.rows.sort_by_key(|row| row.0);
            let mut cleared = Echelon::default();
            for (pivot, mut row) in echelon.rows.into_iter().rev() {
                cleared.reduce(&mut row, ring);
                cleared.rows.push((pivot, row));
            }
            Ok(cleared.rows)
        })?;
        for (pivot, row) in found.iter().rev() {
            let leading = table.get(monomials[*pivot]).to_vec();
            if leading.iter().all(|&power| power == 0) {
                return Ok(vec![Modular::monomial(leading, ring)]);
            }
            pairs.add(leading);
            basis.push(Row::gathered(&monomials, row));
        }
    }
    interreduce(pairs.minimal().into_iter().map(|member| basis[member].to_modular(&table)).collect(), order, ring)
}

/// From a monic basis with minimal leading monomials to the reduced one, ascending.
pub fn interreduce(mut basis: Vec<Modular>, order: &Blocks, ring: &Ring) -> Step<Vec<Modular>> {
    basis.sort_by(|a, b| order.compare(a.leading(), b.leading()));
    let tails: Vec<Modular> = basis.iter().map(|poly| Modular(poly.0[1..].to_vec())).collect();
    let tails = normal_forms(&tails, &basis, order, ring)?;
    Ok(basis.iter().zip(tails).map(|(poly, tail)| Modular([&poly.0[..1], &tail.0].concat())).collect())
}
