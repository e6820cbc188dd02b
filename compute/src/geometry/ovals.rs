//! How the ovals of a curve without real singular points lie in each other.
//!
//! In a chart where the curve crosses the line at infinity without touching it, and misses the horizontal direction, the gaps
//! of the lowest stripe are glued to those of the highest in reverse order. The regions are then the nodes of a tree, and the
//! ovals its edges. The root is the one region that is not orientable, or that borders on the one-sided component.

use std::collections::BTreeSet;
use std::fmt;

use crate::curve::{Analysis, Cell, Subdivision};
use crate::partition::Partition;
use crate::poly::{Bivariate, Polynomial};
use crate::roots::real_roots;
use crate::{Context, Result};

/// With the ovals that lie directly inside it, the simplest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Oval(pub Vec<Oval>);

/// The real components of a curve in the projective plane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ovals {
    /// Those that lie in no other.
    pub outermost: Vec<Oval>,
    /// Whether there is also a component that bounds no disc.
    pub one_sided: bool,
}

fn is_good_chart(f: &Bivariate, degree: usize, context: &Context) -> Result<bool> {
    let top = f.form(degree);
    if f.x_degree() < degree || top.degree() + 1 < degree {
        return Ok(false);
    }
    Ok(top.degree() == 0 || real_roots(top, context)?.iter().all(|(_, multiplicity)| *multiplicity == 1))
}

/// The same curve in a good chart.
fn in_good_chart(polynomial: &Polynomial, context: &Context) -> Result<Polynomial> {
    let (whole, degree) = (polynomial.expanded(), polynomial.degree());
    if is_good_chart(&whole, degree, context)? {
        return Ok(polynomial.clone());
    }
    let cube = |side: i64| (0..side.pow(3)).map(move |k| [k / side / side, k / side % side, k % side]);
    // Ends: the bad maps lie on a surface, which holds no large cube of whole numbers.
    for [a, b, shear] in (2..).flat_map(cube) {
        context.check()?;
        let map = [[1, 0, 0], [shear, 1, 0], [a, b, 1]].map(Bivariate::linear);
        let at_infinity = [[1, 0, 0], [shear, 1, 0], [a, b, 0]].map(Bivariate::linear);
        if is_good_chart(&whole.substituted(&at_infinity), degree, context)? {
            return Ok(polynomial.with_factors(polynomial.factors().iter().map(|(factor, _)| factor.substituted(&map))));
        }
    }
    unreachable!("the search has no end")
}

fn inside(region: usize, outer: usize, borders: &BTreeSet<[usize; 2]>) -> Vec<Oval> {
    let inner = borders.range([region, 0]..[region + 1, 0]).filter(|border| ![region, outer].contains(&border[1]));
    let mut ovals: Vec<Oval> = inner.map(|border| Oval(inside(border[1], region, borders))).collect();
    ovals.sort();
    ovals
}

impl Ovals {
    /// Of a square-free polynomial, unless its curve has a real singular point.
    pub(super) fn new(polynomial: &Polynomial, context: &Context) -> Result<Option<Self>> {
        let analysis = Analysis::new(&in_good_chart(polynomial, context)?, context)?;
        if analysis.critical_points().iter().any(|point| point.singular) {
            return Ok(None);
        }
        let subdivision = Subdivision::new(analysis.arrangement(), context)?;
        let counts: Vec<usize> = analysis.stripes().iter().map(|stripe| stripe.starting_points.len()).collect();
        let face = |stripe: usize, gap: usize| subdivision.part(Cell::Region { stripe, gap });
        // On the sphere each face has two copies, and crossing the equator leads from an upper to a lower one.
        let (mut regions, mut copies) =
            (Partition::new(subdivision.parts.len()), Partition::new(2 * subdivision.parts.len()));
        for gap in 0..=counts[0] {
            let [low, high] = [face(0, gap), face(counts.len() - 1, counts[0] - gap)];
            regions.join(low, high);
            (0..2).for_each(|copy| copies.join(2 * low + copy, 2 * high + 1 - copy));
        }
        let mut borders = BTreeSet::new();
        for (stripe, branch) in
            counts.iter().enumerate().flat_map(|(stripe, &count)| (0..count).map(move |branch| (stripe, branch)))
        {
            let [left, right] = [branch, branch + 1].map(|gap| regions.first(face(stripe, gap)));
            borders.extend([[left, right], [right, left]]);
        }
        let around_one_sided = borders.iter().find(|border| border[0] == border[1]).map(|border| border[0]);
        let twisted =
            (0..=counts[0]).map(|gap| face(0, gap)).find(|face| copies.first(2 * face) == copies.first(2 * face + 1));
        let root = regions.first(around_one_sided.or(twisted).expect("the ovals leave a Möbius band"));
        Ok(Some(Self { outermost: inside(root, root, &borders), one_sided: around_one_sided.is_some() }))
    }

    /// The number of all real components.
    pub fn components(&self) -> usize {
        fn count(ovals: &[Oval]) -> usize {
            ovals.iter().map(|oval| 1 + count(&oval.0)).sum()
        }
        count(&self.outermost) + usize::from(self.one_sided)
    }
}

fn scheme(ovals: &[Oval]) -> Vec<String> {
    let part = |equal: &[Oval]| match &equal[0].0[..] {
        [] => equal.len().to_string(),
        inner => format!("{}⟨{}⟩", equal.len(), scheme(inner).join(" ⊔ ")),
    };
    ovals.chunk_by(|a, b| a == b).map(part).collect()
}

impl fmt::Display for Ovals {
    /// In Viro's notation, such as ⟨J ⊔ 2 ⊔ 1⟨3⟩⟩.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<String> =
            self.one_sided.then(|| "J".into()).into_iter().chain(scheme(&self.outermost)).collect();
        write!(f, "⟨{}⟩", if parts.is_empty() { "0".into() } else { parts.join(" ⊔ ") })
    }
}
