//! The image of one interval or point of the line: the cuts that it needs, and the parts that it reaches.

use std::collections::BTreeSet;

use rug::Rational;

use super::coordinate::{Coordinate, Domain, at, exclude, lines, values_at};
use crate::algebraic::Real;
use crate::arith::Ball;
use crate::curve::{Cell, separators};
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Multi, Poly};
use crate::roots::real_roots;
use crate::sets::plane::{Plane, irreducible_factors, sample};
use crate::sets::radicals::{Algebra, ValueId};
use crate::{Context, Error, Result, limits};

/// The image of one domain.
pub struct Reach {
    domain: Domain,
    coordinates: [Coordinate; 2],
    /// The cuts on all of which it lies: one curve, or two lines through a point.
    carriers: Vec<usize>,
    /// An axis along which it moves, unless it is a point.
    axis: usize,
    /// The cuts across that axis where it can end or turn back, each with its polynomial in the coordinate.
    stops: Vec<(usize, Poly)>,
}

impl Reach {
    /// Asks `plane` for its cuts. `ends` are polynomials in u that vanish at the finite ends of an interval.
    pub fn new(
        domain: Domain,
        ends: &[Poly],
        values: [ValueId; 2],
        algebra: &Algebra,
        plane: &mut Plane,
    ) -> Result<Self> {
        let context = algebra.context;
        let coordinates =
            [Coordinate::new(values[0], &domain, algebra)?, Coordinate::new(values[1], &domain, algebra)?];
        let mut reach = Self {
            axis: usize::from(!coordinates[1].is_constant()),
            domain,
            coordinates,
            carriers: Vec::new(),
            stops: Vec::new(),
        };
        for (axis, coordinate) in
            reach.coordinates.iter().enumerate().filter(|(_, coordinate)| coordinate.is_constant())
        {
            reach.carriers.push(plane.cut(lines(&coordinate.relation.transposed()[0], axis))?);
        }
        if reach.carriers.is_empty() {
            reach.carriers.push(plane.cut(reach.curve(algebra)?)?);
        }
        if reach.carriers.len() == 1 {
            for poly in reach.stopping_values(ends, context)? {
                for factor in irreducible_factors(poly.into(), context)? {
                    reach.stops.push((plane.cut(lines(&factor[0], reach.axis))?, factor[0].clone()));
                }
            }
            reach.stops.sort_by_key(|stop| stop.0);
            reach.stops.dedup_by_key(|stop| stop.0);
        }
        Ok(reach)
    }

    fn point(&self, u: &Real, precision: u32, algebra: &Algebra) -> Option<[Ball; 2]> {
        Some([self.coordinates[0].ball(u, precision, algebra)?, self.coordinates[1].ball(u, precision, algebra)?])
    }

    /// The irreducible curve of an image along which both coordinates move.
    fn curve(&self, algebra: &Algebra) -> Result<Bivariate> {
        let ([first, second], context) =
            (self.coordinates.each_ref().map(|coordinate| &coordinate.relation), algebra.context);
        let degree = (first.x_degree() * second.y_degree()).max(second.x_degree() * first.y_degree());
        if degree > limits::CURVE_DEGREE / 2 {
            return Err(Error::Limit(format!(
                "the parametrised curve would have degree {degree} in x or y, and the limit is {}",
                limits::CURVE_DEGREE / 2
            )));
        }
        let in_space = |relation: &Bivariate, axis: usize| -> Multi {
            let exponents =
                |value: usize, u: usize| [(1 - axis) * value, axis * value, u].map(|power| power as u32).to_vec();
            relation.terms().map(|(value, u, c)| (exponents(value, u), c.clone())).collect()
        };
        let implicit = in_space(first, 0).resultant(&in_space(second, 1), 2, context)?.to_bivariate([0, 1]);
        let found = exclude(irreducible_factors(implicit, context)?, context, |factors, precision| {
            let point = self.point(&self.domain.number(precision), precision, algebra)?;
            Some(factors.iter().map(|factor| at(factor, &point)).collect())
        })?;
        Ok(found.expect("the image lies on the resultant"))
    }

    /// Polynomials whose roots include the limits of the moving coordinate at the ends, and its values where the image turns back.
    fn stopping_values(&self, ends: &[Poly], context: &Context) -> Result<Vec<Poly>> {
        let relation = &self.coordinates[self.axis].relation;
        let sideways = relation.transposed();
        let mut values = ends.iter().map(|end| values_at(relation, end, context)).collect::<Result<Vec<_>>>()?;
        values.extend((ends.len() < 2).then(|| sideways.leading().clone()));
        match self.coordinates.each_ref().map(Coordinate::slope) {
            [Some(first), Some(second)] => {
                let [both, ..] = first.gcd(&second, context)?;
                values.extend((both.degree() > 0).then(|| values_at(relation, &both, context)).transpose()?);
            }
            _ if sideways.x_degree() > 1 => values.push(resultant(&sideways, &sideways.x_derivative(), context)?),
            _ => {}
        }
        Ok(values)
    }

    /// The one of the `parts` whose sample is the image of `u`. The parts are all on the carriers at which the moving
    /// coordinate is a root of some polynomial, and a conjugate of that coordinate at `u` is such a root.
    /// `around` are numbers of the interval between which no other u is like that.
    fn part_at(
        &self,
        u: &Real,
        around: &[Rational],
        parts: &[(usize, [Real; 2])],
        algebra: &Algebra,
    ) -> Result<Option<usize>> {
        let nearest = exclude(parts.iter().collect(), algebra.context, |parts, precision| {
            let point = self.point(u, precision, algebra)?;
            let offset = |sample: &[Real; 2], axis: usize| {
                let mut offset = sample[axis].within(-i64::from(precision)).with_precision(precision);
                offset.negate();
                offset.add(&point[axis]);
                offset
            };
            let apart =
                |sample| Some(offset(sample, 0)).filter(|offset| offset.sign().is_some_and(|sign| sign.is_ne()));
            Some(parts.iter().map(|(_, sample)| apart(sample).unwrap_or_else(|| offset(sample, 1))).collect())
        })?;
        let Some((part, sample)) = nearest else { return Ok(None) };
        // A coordinate without radicals has no other conjugate. A row of a curve is complete, but a segment's column is not.
        for axis in (self.axis..2).filter(|_| self.carriers.len() == 1) {
            let equation = &self.coordinates[axis].equation;
            if equation.as_polynomial().is_some() {
                continue;
            }
            let sign_at = |u: &Real| algebra.ring.sign(equation, [&sample[axis], u], algebra.context);
            // A change of sign proves the zero, which could else take millions of bits.
            let changes_sign = match around {
                [before, after] if axis == self.axis => {
                    sign_at(&before.clone().into())? != sign_at(&after.clone().into())?
                }
                _ => false,
            };
            if !changes_sign && sign_at(u)?.is_ne() {
                return Ok(None);
            }
        }
        Ok(Some(*part))
    }

    /// Those of the `parts` that are reached by a u at which the moving coordinate can be a root of `values`.
    fn among(&self, parts: &[(usize, [Real; 2])], values: &Poly, algebra: &Algebra) -> Result<Vec<usize>> {
        let (context, mut reached) = (algebra.context, Vec::new());
        let numbers = values_at(&self.coordinates[self.axis].relation.transposed(), values, context)?;
        let mut inside = Vec::new();
        for (root, _) in real_roots(numbers, context)? {
            let u = Real::root(root);
            inside.extend(self.domain.holds(&u, context)?.then_some(u));
        }
        let Domain::Interval([from, to]) = &self.domain else { return Ok(reached) };
        let between = separators(&from.iter().chain(&inside).chain(to).collect::<Vec<_>>());
        for (u, around) in inside.iter().zip(between[usize::from(from.is_some())..].windows(2)) {
            reached.extend(self.part_at(u, around, parts, algebra)?);
        }
        Ok(reached)
    }

    /// The parts that are reached, once all cuts are made.
    pub fn parts(&self, plane: &Plane, algebra: &Algebra) -> Result<BTreeSet<usize>> {
        let (parts, swept) = (&plane.subdivision.parts, &plane.analysis.arrangement.swept);
        let carried = |part: &usize| self.carriers.iter().all(|&cut| plane.is_on(*part, cut));
        let (edges, vertices): (Vec<usize>, Vec<usize>) =
            (0..parts.len()).filter(carried).partition(|&part| parts[part].dimension == 1);
        let sampled = |part: usize| (part, sample(&plane.analysis, parts[part].cell));
        if self.carriers.len() == 2 {
            let vertices: Vec<_> = vertices.into_iter().map(sampled).collect();
            return Ok(self.part_at(&self.domain.number(64), &[], &vertices, algebra)?.into_iter().collect());
        }

        let (mut reached, mut tested) = (BTreeSet::new(), BTreeSet::new());
        for edge in edges {
            let row: Vec<_> = match parts[edge].cell {
                _ if tested.contains(&edge) => continue,
                Cell::Arc { stripe, .. } => {
                    let cells = (0..swept.owners[stripe].len()).map(|branch| Cell::Arc { stripe, branch });
                    let row = cells.map(|cell| (plane.subdivision.part(cell), cell)).filter(|(part, _)| carried(part));
                    row.map(|(part, cell)| (part, sample(&plane.analysis, cell))).collect()
                }
                _ => vec![sampled(edge)],
            };
            let value = row[0].1[self.axis].known_rational().expect("an edge is sampled at a fraction");
            reached.extend(self.among(&row, &Poly::with_root(&value), algebra)?);
            tested.extend(row.iter().map(|(part, _)| *part));
        }
        // Away from the stops, the image neither ends at a vertex nor leaves it out.
        let is_stop = |vertex: usize| self.stops.iter().any(|(cut, _)| plane.is_on(vertex, *cut));
        let is_passed =
            |vertex: &usize| !is_stop(*vertex) && parts[*vertex].around.iter().any(|other| reached.contains(other));
        let passed: Vec<usize> = vertices.iter().copied().filter(is_passed).collect();
        reached.extend(passed);
        for (cut, values) in &self.stops {
            let stopped: Vec<_> =
                vertices.iter().copied().filter(|&vertex| plane.is_on(vertex, *cut)).map(sampled).collect();
            if !stopped.is_empty() {
                reached.extend(self.among(&stopped, values, algebra)?);
            }
        }
        Ok(reached)
    }
}
