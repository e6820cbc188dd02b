//! The branches of a curve through the origin, by Newton's polygon. The expansions are Duval's rational ones: each branch has
//! one, and it is real exactly if the branch is (Duval, "Rational Puiseux expansions", 1989).

use std::collections::BTreeMap;

use crate::Context;
use crate::algebraic::{Element, Interrupt, Tower};
use crate::poly::{Bivariate, Poly, common_divisor};
use crate::syntax::descend;

type Attempt<T> = Result<T, Interrupt>;

/// A square-free polynomial in U and V. For each power of V, the coefficients by the power of U.
#[derive(Clone)]
pub struct Germ(Vec<BTreeMap<usize, Element>>);

/// U = `scale` T^`ramification`, V = the `terms` + ..., with one branch for each choice of the tower's further roots.
#[derive(Clone)]
pub struct Expansion {
    pub tower: Tower,
    pub scale: Element,
    pub ramification: usize,
    /// The coefficients, none of them zero, each with its power of T.
    pub terms: Vec<(Element, usize)>,
    /// Whether nothing follows them.
    pub is_whole: bool,
    /// The coefficient of what is still to be expanded.
    rest: Element,
}

/// A side of the polygon: `run` powers of V further, the power of U is less by `fall`.
#[derive(Clone, Copy)]
struct Edge {
    run: usize,
    fall: usize,
    /// The powers of V and of U at its left end.
    start: [usize; 2],
    steps: usize,
}

impl Germ {
    /// Of f(x, y) with x = `centre`[0] + V and y = `centre`[1] + U.
    pub fn new(f: &Bivariate, centre: [&Element; 2], tower: &Tower) -> Self {
        let row = |row: &Poly| {
            let moved = tower.taylor(row.iter().map(Element::from).collect(), centre[1], row.len());
            moved.into_iter().enumerate().filter(|(_, c)| !c.is_plain_zero()).collect()
        };
        Self(f.iter().map(row).collect()).moved(centre[0], tower)
    }

    /// With V + `by` for V.
    fn moved(self, by: &Element, tower: &Tower) -> Self {
        if by.is_plain_zero() {
            return self;
        }
        let (mut columns, mut rows) = (BTreeMap::<usize, Vec<Element>>::new(), vec![BTreeMap::new(); self.0.len()]);
        for (i, row) in self.0.into_iter().enumerate() {
            for (j, c) in row {
                let column = columns.entry(j).or_default();
                column.resize(i, 0.into());
                column.push(c);
            }
        }
        for (j, column) in columns {
            let count = column.len();
            let moved = tower.taylor(column, by, count).into_iter().zip(&mut rows);
            moved.filter(|(c, _)| !c.is_plain_zero()).for_each(|(c, row)| drop(row.insert(j, c)));
        }
        Self(rows)
    }

    /// The least power of U beside a power of V.
    fn order(&self, i: usize, tower: &Tower) -> Attempt<Option<usize>> {
        for (&j, c) in &self.0[i] {
            if !tower.is_zero(c)? {
                return Ok(Some(j));
            }
        }
        Ok(None)
    }

    /// Whether U divides it, and then the quotient.
    pub fn without_axis(mut self, tower: &Tower) -> Attempt<(bool, Self)> {
        for c in self.0.iter().filter_map(|row| row.get(&0)) {
            if !tower.is_zero(c)? {
                return Ok((false, self));
            }
        }
        let lowered =
            |row: BTreeMap<usize, Element>| row.into_iter().filter_map(|(j, c)| Some((j.checked_sub(1)?, c))).collect();
        self.0 = self.0.into_iter().map(lowered).collect();
        Ok((true, self))
    }

    /// Whether V divides it, and the edges along which V tends to zero, or with `is_flat_too` stays bounded.
    fn polygon(&self, is_flat_too: bool, tower: &Tower) -> Attempt<(bool, Vec<Edge>)> {
        let mut corners: Vec<[usize; 2]> = Vec::new();
        for i in 0..self.0.len() {
            let Some(j) = self.order(i, tower)?.filter(|&j| corners.last().is_none_or(|last| j < last[1] || j == 0))
            else {
                continue;
            };
            let is_passed = |a: [usize; 2], b: [usize; 2]| (a[1] - b[1]) * (i - a[0]) <= (a[1] - j) * (b[0] - a[0]);
            while matches!(corners[..], [.., a, b] if is_passed(a, b)) {
                corners.pop();
            }
            corners.push([i, j]);
            if j == 0 && !is_flat_too {
                break;
            }
        }
        let edge = |ends: &[[usize; 2]]| {
            let (run, fall) = (ends[1][0] - ends[0][0], ends[0][1] - ends[1][1]);
            let steps = common_divisor([run, fall]);
            Edge { run: run / steps, fall: fall / steps, start: ends[0], steps }
        };
        Ok((corners.first().is_some_and(|first| first[0] > 0), corners.windows(2).map(edge).collect()))
    }

    /// With U = `factors`[0] U^run and V = U^fall (`factors`[1] + V), less the power of U that then divides it.
    fn along(&self, edge: Edge, factors: &[Element; 2], tower: &Tower) -> Self {
        let weight = |i: usize, j: usize| edge.run * j + edge.fall * i;
        let least = weight(edge.start[0], edge.start[1]);
        let row = |(i, row): (usize, &BTreeMap<usize, Element>)| {
            // What lies below the edge is zero, though it need not be written so.
            let term = |(&j, c): (&usize, &Element)| {
                Some((weight(i, j).checked_sub(least)?, tower.mul(c, &tower.power(&factors[0], j))))
            };
            row.iter().filter_map(term).collect()
        };
        Self(self.0.iter().enumerate().map(row).collect()).moved(&factors[1], tower)
    }

    /// The branches on which V tends to zero, or with `is_flat_too` stays bounded. U must not divide the germ. Each has at
    /// least so many `terms`, unless it ends before, and enough to tell it from the others.
    pub fn branches(
        &self,
        is_flat_too: bool,
        terms: usize,
        tower: &Tower,
        context: &Context,
    ) -> Attempt<Vec<Expansion>> {
        let (scale, rest) = (1.into(), 1.into());
        let start =
            Expansion { tower: tower.clone(), scale, ramification: 1, terms: Vec::new(), is_whole: false, rest };
        self.continued(&start, is_flat_too, terms, context)
    }

    fn continued(
        &self,
        known: &Expansion,
        is_flat_too: bool,
        terms: usize,
        context: &Context,
    ) -> Attempt<Vec<Expansion>> {
        context.check()?;
        let tower = &known.tower;
        let (ends_here, edges) = self.polygon(is_flat_too, tower)?;
        let mut found = Vec::from_iter(ends_here.then(|| Expansion { is_whole: true, ..known.clone() }));
        for edge in edges {
            let coefficient =
                |step: usize| self.0[edge.start[0] + step * edge.run].get(&(edge.start[1] - step * edge.fall));
            let poly: Vec<Element> =
                (0..=edge.steps).map(|step| coefficient(step).cloned().unwrap_or(0.into())).collect();
            for (roots, is_repeated) in tower.simple_and_repeated(&poly)?.into_iter().zip([false, true]) {
                found.extend(tower.for_roots_of(roots, &|tower, root| {
                    // run u - fall v = 1, so that the edge's polynomial vanishes at the root.
                    let v = (0..edge.run).find(|v| (1 + v * edge.fall).is_multiple_of(edge.run)).unwrap_or(0);
                    let factors = [v, (1 + v * edge.fall) / edge.run].map(|exponent| tower.power(&root, exponent));
                    let longer = known.along(edge, &factors, tower);
                    if !is_repeated && longer.terms.len() >= terms {
                        return Ok(vec![longer]);
                    }
                    descend(|| self.along(edge, &factors, tower).continued(&longer, false, terms, context))
                })?);
            }
        }
        Ok(found)
    }
}

impl Expansion {
    /// After the substitution of [`Germ::along`].
    fn along(&self, edge: Edge, factors: &[Element; 2], tower: &Tower) -> Self {
        let scaled = |c: &Element, power: usize| tower.mul(c, &tower.power(&factors[0], power));
        let reached = self.terms.last().map_or(0, |last| last.1);
        let mut terms: Vec<_> = self.terms.iter().map(|(c, power)| (scaled(c, *power), power * edge.run)).collect();
        let rest = scaled(&self.rest, reached);
        terms.push((tower.mul(&rest, &factors[1]), reached * edge.run + edge.fall));
        let (scale, ramification) = (scaled(&self.scale, self.ramification), self.ramification * edge.run);
        Self { tower: tower.clone(), scale, ramification, terms, is_whole: false, rest }
    }
}

/// The branches that some expansions over a tower stand for, for each choice of its own roots.
pub fn count(expansions: &[Expansion], tower: &Tower) -> usize {
    expansions.iter().map(|expansion| expansion.tower.choices_from(tower.levels().len())).sum()
}
