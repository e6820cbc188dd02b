//! What the intervals say of a curve over a range of its input, in pixels.

use glam::DVec2;

use crate::enclosure::ink::Rectangle;
use crate::enclosure::interval::{Domain, Interval};
use crate::enclosure::machine::Machine;
use crate::enclosure::number::Number;
use crate::enclosure::pieces::{Along, Curve};
use crate::enclosure::screen::{MARGIN, Screen};
use crate::enclosure::tape::{Operation, Slot, Tape};

/// The pixels to which a point is located.
const SHARPNESS: f64 = 0.02;
/// How often de l'Hôpital's rule is applied to one quotient.
const MOST_ORDER: usize = 4;

/// A curve with all that is derived from it.
#[derive(Debug)]
pub struct Prepared {
    pub curve: Curve,
    slopes: [Slot; 2],
    program: Vec<Slot>,
    /// To be run after that.
    slope_program: Vec<Slot>,
    /// For a graph with a quotient that is 0/0 at 0: what holds its values on any range that reaches 0, and the program of that.
    near_zero: Option<(Slot, Vec<Slot>)>,
}

/// By Cauchy's mean value theorem, a quotient of functions that vanish at 0 is one of their derivatives in between.
fn by_hopital(tape: &mut Tape, value: Slot, input: usize) -> Slot {
    let vanishes = |tape: &Tape, slot: Slot| {
        let mut machine = Machine::<f64>::new(tape, 53);
        machine.run(&tape.program(&[slot]));
        machine.values[slot] == Interval::point(0.0)
    };
    let (mut replaced, needed): (Vec<Slot>, _) = ((0..=value).collect(), tape.needed(&[value]));
    for &slot in needed.iter().filter(|_| needed.len() < 300) {
        replaced[slot] = tape.add(tape.operations[slot].map(|argument| replaced[argument]));
        let Operation::Divide(mut above, mut below) = tape.operations[slot] else { continue };
        let mut witness = tape.number(0);
        for _ in 0..MOST_ORDER {
            if !(vanishes(tape, below) && vanishes(tape, above)) {
                break;
            }
            witness = [above, below].into_iter().fold(witness, |sum, part| tape.sum(sum, part));
            (above, below) = (tape.derivative(above, input), tape.derivative(below, input));
            let quotient = tape.quotient(above, below);
            replaced[slot] = tape.add(Operation::Provided(quotient, witness));
        }
    }
    replaced[value]
}

impl Prepared {
    pub fn new(curve: Curve, tape: &mut Tape) -> Self {
        let slopes = curve.coordinates.map(|coordinate| tape.derivative(coordinate, curve.input));
        let program = tape.program(&[curve.coordinates[0], curve.coordinates[1], curve.condition]);
        let mut slope_program = tape.program(&slopes);
        slope_program.retain(|slot| program.binary_search(slot).is_err());
        let value = if let Along::Axis(axis) = curve.along { Some(curve.coordinates[1 - axis]) } else { None };
        let near_zero = value.map(|value| by_hopital(tape, value, curve.input)).filter(|&other| Some(other) != value);
        Self { near_zero: near_zero.map(|slot| (slot, tape.program(&[slot]))), curve, slopes, program, slope_program }
    }
}

pub struct Probe<'a, N> {
    pub prepared: &'a Prepared,
    pub screen: &'a Screen<N>,
    pub machine: Machine<'a, N>,
}

/// A value of the input, with its pixel if the curve has a point there that can be located.
#[derive(Clone)]
pub struct Stop<N> {
    pub at: N,
    pub pixel: Option<DVec2>,
}

/// The part of a curve over a range.
pub struct Span {
    pub bounds: Rectangle,
    /// Whether the curve is defined and continuous on all of the range.
    pub is_unbroken: bool,
}

fn span<N: Number>(machine: &Machine<N>, curve: &Curve, screen: &Screen<N>) -> Option<Span> {
    let ([x, y], condition) = (curve.coordinates.map(|slot| &machine.values[slot]), &machine.values[curve.condition]);
    let domain = x.domain.max(y.domain);
    let [across, down] = [screen.pixels(0, x), screen.pixels(1, y)];
    let bounds = [0, 1].map(|side| DVec2::new(across[side], down[side]));
    (domain < Domain::Nowhere && condition.high > 0.0)
        .then_some(Span { bounds, is_unbroken: domain == Domain::Continuous && condition.low > 0.0 })
}

impl<N: Number> Probe<'_, N> {
    pub fn is_in_sight(&self, [low, high]: Rectangle) -> bool {
        !(high.cmplt(DVec2::splat(-MARGIN)).any() || low.cmpgt(self.screen.extent + MARGIN).any())
    }

    /// `None` if the curve has no point there.
    pub fn span(&mut self, from: &N, to: &N) -> Option<Span> {
        self.machine.set(self.prepared.curve.input, Interval::new(from.clone(), to.clone()));
        self.machine.run(&self.prepared.program);
        span(&self.machine, &self.prepared.curve, self.screen)
    }

    /// A point that is out of sight need only be known to be so.
    pub fn stop(&mut self, at: N) -> Stop<N> {
        let span = self.span(&at, &at).filter(|span| span.is_unbroken);
        let limit = |corner: DVec2| corner.clamp(DVec2::splat(-1e6), DVec2::splat(1e6));
        let bounds =
            span.map(|span| span.bounds.map(limit)).filter(|&[low, high]| (high - low).max_element() <= SHARPNESS);
        Stop { at, pixel: bounds.map(|[low, high]| low.midpoint(high)) }
    }

    /// Between two stops, unless no number is. Whole numbers are preferred, since that is where formulas have their exceptions.
    pub fn between(&mut self, from: &N, to: &N) -> Option<Stop<N>> {
        let half = N::of(0.5, self.screen.precision);
        let middle = from.plus(to, false).times(&half, false);
        let is_short = to.plus(&from.negated(), true) < 2.0;
        let whole = Some(middle.plus(&half, false).floor()).filter(|_| is_short);
        let at = whole.into_iter().chain([middle]).find(|at| from < at && at < to)?;
        Some(self.stop(at))
    }

    /// The pixels in a unit of the input times the length of the range, after [`span`](Self::span) for it.
    pub fn velocities(&mut self, from: &N, to: &N) -> Option<Rectangle> {
        self.machine.run(&self.prepared.slope_program);
        let length = Interval::point(to.clone()).minus(&Interval::point(from.clone()));
        let slopes = self.prepared.slopes.map(|slot| &self.machine.values[slot]);
        let [across, down] = [0, 1].map(|axis| slopes[axis].times(&length).times(&self.screen.density[axis]).scaled(0));
        let bounds = [0, 1].map(|side| DVec2::new(across[side], down[side]));
        (slopes.iter().all(|slope| slope.domain <= Domain::Defined) && bounds.iter().all(|corner| corner.is_finite()))
            .then_some(bounds)
    }

    /// The bounds of the curve over a range on each side of its jumps and poles, as far as they are in sight.
    pub fn sides(&mut self, from: &N, to: &N) -> Vec<Rectangle> {
        let (Prepared { curve, program, near_zero, .. }, screen, mut all) = (self.prepared, self.screen, Vec::new());
        let range = Interval::new(from.clone(), to.clone());
        self.machine.set(curve.input, range.clone());
        self.machine.on_each_side(program, &mut |machine| {
            all.extend(span(machine, curve, screen).map(|span| span.bounds));
            true
        });
        if let (Some((slot, program)), Along::Axis(axis)) = (near_zero, curve.along) {
            self.machine.set(curve.input, range.number(0.0).hull(range));
            self.machine.run(program);
            let [least, greatest] = screen.pixels(1 - axis, &self.machine.values[*slot]);
            for [low, high] in all.iter_mut().filter(|_| self.machine.values[*slot].domain < Domain::Nowhere) {
                (low[1 - axis], high[1 - axis]) = (low[1 - axis].max(least), high[1 - axis].min(greatest));
            }
        }
        all.retain(|&bounds| bounds[0].cmple(bounds[1]).all() && self.is_in_sight(bounds));
        all
    }
}
