//! The values of a parameter at which a set changes its shape.
//!
//! Between the candidates of the product of all its cuts, the arrangements are alike, and so are the sets. The sets on both
//! sides of each candidate, and at it, are then compared.

use rug::Rational;

use super::all_cuts::all_cuts;
use super::outline::PointKind;
use super::reading::Reading;
use super::set::{Cutout, Set};
use crate::algebraic::Real;
use crate::curve::{Candidates, Cell, End, Event, separators};
use crate::poly::Multi;
use crate::roots::distinct_roots;
use crate::syntax::{Formula, Values};
use crate::{Context, Error, Result, Stage, limits};

/// What no deformation of the plane changes.
#[derive(Default, PartialEq)]
struct Signature {
    /// For each component, its dimension and its Euler characteristic with compact support.
    components: Vec<(usize, i64)>,
    /// For each point of the border that is missing or has not two arcs, their number and whether it is missing.
    points: Vec<(usize, bool)>,
    /// The arcs of the border that run to infinity.
    ends: usize,
}

impl Set {
    fn signature(&self) -> Signature {
        let Some(Cutout { selection, .. }) = &self.cutout else { return Signature::default() };
        let mut components = vec![(0, 0); selection.components];
        for cell in self.analysis.arrangement.cells() {
            let part = selection.subdivision.part(cell);
            if selection.is_inside[part] {
                let (dimension, characteristic) = &mut components[selection.component[part]];
                *dimension = selection.subdivision.parts[part].dimension.max(*dimension);
                *characteristic += if matches!(cell, Cell::Region { .. } | Cell::Point { .. }) { 1 } else { -1 };
            }
        }
        let segments = self.segments();
        let horizontal =
            |point: Option<usize>| segments.iter().flat_map(|segment| segment.ends).filter(|end| *end == point).count();
        let of_point = |(number, point): (usize, &crate::CriticalPoint)| {
            (point.below + point.above + horizontal(Some(number)), self.kind(number) == PointKind::Missing)
        };
        let mut points: Vec<_> =
            self.critical_points().iter().enumerate().map(of_point).filter(|point| *point != (2, false)).collect();
        let ends = self.stripes().iter().flat_map(|stripe| &stripe.starting_points).flat_map(|start| start.ends);
        let ends = ends.filter(|end| matches!(end, End::Left | End::Right | End::Unbounded)).count() + horizontal(None);
        components.sort_unstable();
        points.sort_unstable();
        Signature { components, points, ends }
    }
}

impl Formula {
    /// The values of `parameter` at which the real curve changes its shape, ascending. Between them all its curves are alike.
    ///
    /// For a text with roots, cases or conditions, a rational value is listed only if a count changes there: that of the
    /// components, their holes, the ends, the crossings or the missing points.
    pub fn family(&self, parameter: &str, values: &Values, context: &Context) -> Result<Vec<Event>> {
        let own = self.values_of_names(&[(parameter.into(), Rational::from(1))].into());
        let with = |value: &Rational| {
            let mut all = self.values_of_names(values);
            all.extend(own.keys().map(|name| (name.clone(), value.clone())));
            all
        };
        let some = with(Rational::ONE);
        let reading = Reading { formula: self, values: &some, axes: self.plane_axes(&some), parameter: None, context };
        let is_axis = |name: &str| reading.axes.contains(&name) || Some(name) == self.running_name();
        let name = own.keys().next().filter(|name| !is_axis(name));
        let (Some(name), false) = (name, reading.has_equation()?) else {
            return self.curve_family(parameter, values, context);
        };

        let cuts = all_cuts(&Reading { parameter: Some(name), ..reading }.tolerant_description()?, context)?;
        let degree: u32 = cuts.iter().map(Multi::degree).sum();
        if degree as usize > limits::CURVE_DEGREE {
            return Err(Error::Limit(format!(
                "the cases together have degree {degree}, and the limit is {}",
                limits::CURVE_DEGREE
            )));
        }
        let product = cuts.iter().fold(Multi::constant(3, 1), |product, cut| &product * cut);
        let Candidates { everywhere, anywhere, .. } = Candidates::new(&product, context)?;
        let roots: Vec<Real> = distinct_roots(&anywhere * &everywhere, context)?.into_iter().map(Real::root).collect();
        let signature = |value: &Rational, context: &Context| {
            let description = Reading { values: &with(value), context, ..reading }.tolerant_description()?;
            Ok(Set::of(description, reading.axes, None, context)?.signature())
        };
        let sides = context.map(Stage::Stripes, &separators(&roots.iter().collect::<Vec<_>>()), signature)?;
        let mut events = Vec::new();
        for (value, sides) in roots.into_iter().zip(sides.windows(2)) {
            let at_it = value.to_rational(256).map(|value| signature(&value, context)).transpose()?;
            let certain = sides[0] != sides[1] || at_it.as_ref().is_some_and(|at_it| *at_it != sides[0]);
            if certain || at_it.is_none() {
                let at_infinity = sides[0].ends != sides[1].ends;
                events.push(Event {
                    value,
                    certain,
                    singular_points: Vec::new(),
                    at_infinity,
                    branches_merge: false,
                    fills_the_plane: false,
                });
            }
        }
        Ok(events)
    }
}
