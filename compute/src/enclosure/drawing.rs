//! A formula that is drawn by enclosure.

use std::sync::{Mutex, PoisonError};

use glam::DVec2;
use rug::{Float, Rational};

use super::curves::{self, Prepared};
use super::ink::Ink;
use super::interval::{Domain, Interval};
use super::logic::Logic;
use super::machine::Machine;
use super::number::Number;
use super::pieces::{Along, Curve, Pieces};
use super::plane::{self, Kept, Relation};
use super::screen::{self, Screen};
use super::tape::{Operation, Tape};
use crate::syntax::{Formula, Values};
use crate::trace::{Figure, View};
use crate::{Context, Result, Stage};

/// The operations in doubles after which the rest is left undecided: for a million pixels, and for one curve. They bound a
/// picture to some seconds.
const PLANE_EFFORT: usize = 600_000_000;
const CURVE_EFFORT: usize = 40_000_000;
/// By how much one Γ makes an average operation dearer.
const GAMMA_COST: usize = 4;
/// The pixels of a view along one of its sketch, and the share of the effort that a sketch gets.
const SKETCH_PIXEL: u32 = 3;
const SKETCH_HASTE: usize = 30;

/// A relation of any functions, ready to be drawn in any view.
#[derive(Debug)]
pub struct Enclosure {
    pub(super) tape: Tape,
    pub(super) curves: Vec<Prepared>,
    pub(super) relation: Option<Relation>,
    notes: Vec<String>,
    kept: Mutex<Kept>,
}

impl Enclosure {
    /// The parameters must have values.
    pub fn new(formula: &Formula, values: &Values, context: &Context) -> Result<Self> {
        formula.require_curve(values)?;
        let Pieces { mut tape, curves, mut alternatives, atoms, notes } = Pieces::new(formula, values, context)?;
        let curves = curves
            .into_iter()
            .map(|curve| context.check().map(|()| Prepared::new(curve, &mut tape)))
            .collect::<Result<_>>()?;
        let logic = if alternatives.len() > 1 { Some(Logic::Any(alternatives)) } else { alternatives.pop() };
        let relation = logic.map(|logic| Relation::new(logic, &atoms, &mut tape, context)).transpose()?;
        Ok(Self { tape, curves, relation, notes, kept: Mutex::default() })
    }

    /// What was assumed that the text does not say.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn ink<N: Number>(
        &self,
        view: &View,
        precision: u32,
        haste: usize,
        kept: &mut Kept,
        context: &Context,
    ) -> Result<Ink> {
        let (screen, machine) = (Screen::<N>::new(view, precision), Machine::new(&self.tape, precision));
        let is_gamma = |operation: &&Operation| matches!(operation, Operation::ReciprocalGamma(_));
        let cost = haste
            * (screen::cost(precision) + GAMMA_COST * self.tape.operations.iter().filter(is_gamma).count().min(4));
        let mut ink = Ink::default();
        for curve in &self.curves {
            ink = ink.append(curves::draw(
                curve,
                &machine,
                &screen,
                CURVE_EFFORT / cost / self.curves.len().isqrt(),
                context,
            )?);
        }
        match &self.relation {
            Some(relation) => {
                Ok(ink.append(plane::draw(relation, &machine, view, kept, PLANE_EFFORT / cost, context)?))
            }
            None => Ok(ink),
        }
    }

    fn figure(&self, view: &View, haste: usize, kept: &mut Kept, context: &Context) -> Result<Figure> {
        context.begin(Stage::Tracing, 0);
        let ink = match screen::precision(view) {
            Some(precision) => self.ink::<Float>(view, precision, haste, kept, context)?,
            None => self.ink::<f64>(view, 53, haste, kept, context)?,
        };
        Ok(ink.figure(view.size().map(f64::from).into()))
    }

    /// The same bounds with larger pixels, and a figure for those that is made with little effort. It misses nothing.
    pub fn sketch(&self, view: &View, context: &Context) -> Result<(View, Figure)> {
        let coarse =
            View::new(view.x().clone(), view.y().clone(), view.size().map(|side| side.div_ceil(SKETCH_PIXEL)))?;
        let figure = self.figure(&coarse, SKETCH_HASTE, &mut Kept::default(), context)?;
        Ok((coarse, figure))
    }

    /// Every point of the set in the view is within half a pixel of the figure's paths, dots, regions and undecided pixels.
    /// Every point of all but the last is as near to the set.
    pub fn draw(&self, view: &View, context: &Context) -> Result<Figure> {
        let lock = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let mut kept = std::mem::take(&mut *lock());
        let figure = self.figure(view, 1, &mut kept, context);
        *lock() = kept;
        figure
    }

    /// The points of a curve at evenly spaced values of its input, in doubles. A graph's input runs over the `view`.
    pub(super) fn samples(&self, curve: &Curve, view: [[f64; 2]; 2], steps: u32) -> Vec<Option<DVec2>> {
        let (mut machine, program) = (
            Machine::<f64>::new(&self.tape, 53),
            self.tape.program(&[curve.coordinates[0], curve.coordinates[1], curve.condition]),
        );
        let [from, to] = match curve.along {
            Along::Axis(axis) => view[axis],
            Along::Range(ends) => ends,
        };
        let point = |step: u32| {
            machine.set(curve.input, Interval::point(from + (to - from) * f64::from(step) / f64::from(steps)));
            machine.run(&program);
            let [x, y] = curve.coordinates.map(|slot| &machine.values[slot]);
            let is_there = x.domain.max(y.domain) <= Domain::Defined && machine.values[curve.condition].high > 0.0;
            Some(DVec2::new(x.low.midpoint(x.high), y.low.midpoint(y.high)))
                .filter(|point| is_there && point.is_finite())
        };
        (0..=steps).map(point).collect()
    }

    /// A first view: around the bulk of polar and parametrised curves, and else around the origin. This is taste.
    pub fn frame(&self, size: [u32; 2]) -> Result<View> {
        let extent = DVec2::from(size.map(|side| f64::from(side.max(1))));
        let ranged = self.curves.iter().filter(|prepared| matches!(prepared.curve.along, Along::Range(_)));
        let points: Vec<DVec2> =
            ranged.flat_map(|prepared| self.samples(&prepared.curve, Default::default(), 499)).flatten().collect();
        let bulk = |axis: usize| {
            let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            values.sort_by(f64::total_cmp);
            let [low, high] = [*values.get(values.len() / 10)?, values[values.len() * 9 / 10]];
            Some([values[0].max(2.0 * low - high), values[values.len() - 1].min(2.0 * high - low)])
        };
        let [low, high] =
            bulk(0).zip(bulk(1)).map_or([DVec2::ZERO; 2], |(x, y)| [0, 1].map(|side| DVec2::new(x[side], y[side])));
        let needed =
            Some(((high - low) * 1.25 / extent).max_element()).filter(|pixel| pixel.is_normal() && *pixel < 1e100);
        let (pixel, centre) = (needed.unwrap_or(12.0 / extent.min_element()), low.midpoint(high));
        let exact = |value: f64| Rational::from_f32(value as f32).unwrap_or_default();
        let [x, y] = [0, 1].map(|axis| {
            [-1, 1].map(|side| {
                exact(centre[axis]) + exact(pixel).max((1, 1u128 << 100).into()) * size[axis].max(1) * side / 2
            })
        });
        View::new(x, y, size)
    }
}

impl Enclosure {
    /// The height of a horizontal line as a decimal or a fraction, and whether that is exact. `None` if it is undefined, or
    /// cannot be told to these digits.
    pub fn height(&self, digits: usize) -> Option<(String, bool)> {
        let slot = self.curves.first()?.curve.coordinates[1];
        if let Some(fraction) = self.tape.fraction(slot) {
            return Some((fraction.to_string(), true));
        }
        let value = &Machine::<Float>::new(&self.tape, 16 * digits as u32 + 256).values[slot];
        value.decimal(digits).filter(|_| value.domain <= Domain::Defined && !self.tape.depending_on(|_| true)[slot])
    }
}
