//! The plane as some polynomials cut it: each factor analysed alone, each pair intersected, and all merged by a sweep.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::connect::Connections;
use super::crossings::{Crossings, crossings};
use super::factors::Factors;
use super::routes;
use super::sweep::{Swept, sweep};
use super::topology::Topology;
use crate::poly::{Bivariate, Polynomial};
use crate::roots::distinct_roots;
use crate::{Context, Result, Stage};

/// The cells on which every factor of a polynomial has one sign.
#[derive(Debug)]
pub struct Arrangement {
    pub(crate) factors: Factors,
    /// One for each curved factor.
    pub(crate) topologies: Vec<Arc<Topology>>,
    /// Of the pairs of factors that meet.
    crossings: BTreeMap<[usize; 2], Arc<Crossings>>,
    pub(crate) swept: Swept,
    pub(crate) connections: Connections,
}

/// Runs `work` on each item. A few large items report their own stages, and many are one stage.
fn each<I: Sync, T: Send>(
    stage: Stage,
    items: &[I],
    context: &Context,
    work: impl Fn(&I, &Context) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    use rayon::prelude::*;
    if items.len() < 4 {
        return items.par_iter().map(|item| work(item, context)).collect();
    }
    let runs: Vec<&[I]> = items.chunks(1 + items.len() / 128).collect();
    let results = context
        .map(stage, &runs, |run, context| run.iter().map(|item| work(item, context)).collect::<Result<Vec<T>>>())?;
    Ok(results.into_iter().flatten().collect())
}

impl Arrangement {
    /// Factors that an `earlier` arrangement has too keep their shapes and their crossings.
    pub(crate) fn new(polynomial: &Polynomial, earlier: Option<&Self>, context: &Context) -> Result<Self> {
        let known: HashMap<&Bivariate, usize> = earlier
            .iter()
            .flat_map(|earlier| earlier.topologies.iter().map(|topology| &*topology.poly).zip(0..))
            .collect();
        let parts = |poly| if known.contains_key(&poly) { Ok(vec![poly]) } else { routes::parts(poly, context) };
        let factors = Factors::new(polynomial, context)?.refined(parts)?;
        let kept: Vec<Option<usize>> = factors.curved.iter().map(|factor| known.get(&factor.poly).copied()).collect();
        let numbers: Vec<usize> = (0..kept.len()).collect();
        let topologies = each(Stage::Lifting, &numbers, context, |&number, context| match earlier.zip(kept[number]) {
            Some((earlier, place)) => Ok(earlier.topologies[place].clone()),
            None => routes::topology(Arc::new(factors.curved[number].poly.clone()), context).map(Arc::new),
        })?;
        let kept_crossings = |[first, second]: [usize; 2]| {
            let pair = Some([kept[first]?, kept[second]?]).filter(|pair| pair[0] < pair[1])?;
            Some(earlier?.crossings.get(&pair).cloned().unwrap_or_default())
        };
        Self::of(factors, topologies, kept_crossings, context)
    }

    /// Without any route but lifting, and of the product as one factor.
    #[cfg(test)]
    pub(crate) fn plain(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        let factors = Factors::new(polynomial, context)?.multiplied();
        let lift = |poly: &Bivariate| routes::lifted(Arc::new(poly.clone()), context).map(Arc::new);
        let topologies = factors.curved.iter().map(|factor| lift(&factor.poly)).collect::<Result<_>>()?;
        Self::of(factors, topologies, |_| None, context)
    }

    fn of(
        factors: Factors,
        topologies: Vec<Arc<Topology>>,
        kept: impl Fn([usize; 2]) -> Option<Arc<Crossings>>,
        context: &Context,
    ) -> Result<Self> {
        let (mut all, mut missing) = (BTreeMap::new(), Vec::new());
        for pair in (0..topologies.len()).flat_map(|second| (0..second).map(move |first| [first, second])) {
            match kept(pair) {
                Some(found) => all.extend((!found.is_empty()).then_some((pair, found))),
                None => missing.push(pair),
            }
        }
        let found = each(Stage::Images, &missing, context, |pair, context| {
            crossings(pair.map(|number| &*topologies[number]), context)
        })?;
        all.extend(
            missing
                .into_iter()
                .zip(found)
                .filter(|(_, found)| !found.is_empty())
                .map(|(pair, found)| (pair, Arc::new(found))),
        );
        let lines = factors
            .horizontal
            .iter()
            .map(|factor| distinct_roots(factor.poly.clone(), context))
            .collect::<Result<_>>()?;
        let swept = sweep(&topologies, &all, lines, context)?;
        let branches: Vec<usize> = swept.owners.iter().map(Vec::len).collect();
        let connections = Connections::new(&swept.levels, &branches, |level| !swept.lines[level].is_empty());
        Ok(Self { factors, topologies, crossings: all, swept, connections })
    }
}
