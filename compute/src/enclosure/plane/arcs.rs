//! The zeros of one continuous atom in a square where it is nearly linear.
//!
//! By the mean value theorem they lie in a band around a line. Where the band is thin, and the atom is monotone along each
//! side that the band meets, they are one arc between two sides, or none. Arc and chord both lie in the band.

use glam::DVec2;

use super::grid::{Square, UNIT, pixel};
use super::relation::Atom;
use crate::enclosure::interval::{Domain, Signs};
use crate::enclosure::machine::Machine;
use crate::enclosure::number::Number;
use crate::enclosure::screen::Screen;

/// Half the width of a band, and the error of an arc's end, in pixels.
const BAND: f64 = 0.19;
pub const SHARPNESS: f64 = 0.015;

pub enum Zeros {
    /// There are none, and the atom has this sign.
    None(Signs),
    /// Whether each corner is positive, and where the arc meets the side that follows it, in units.
    Arc {
        is_positive: [bool; 4],
        crossings: [Option<DVec2>; 4],
    },
    Unknown,
}

/// An atom on a square, at one scale: it is within `error` of `value` + `slope` (point - centre), in units.
struct Linear {
    exponent: i32,
    value: f64,
    slope: DVec2,
    /// How far a partial derivative can be from the slope.
    spread: DVec2,
    error: f64,
}

pub struct Arcs<'a, 'm, N> {
    pub atom: &'a Atom,
    pub screen: &'a Screen<N>,
    /// For points.
    pub probe: &'a mut Machine<'m, N>,
}

impl<N: Number> Arcs<'_, '_, N> {
    /// The middle and the radius of the atom's value at a point.
    fn value(&mut self, point: DVec2, exponent: i32) -> [f64; 2] {
        self.probe.look_at(self.screen, [pixel(point); 2]);
        self.probe.run(&self.atom.program);
        let [low, high] = self.probe.values[self.atom.slot].scaled(exponent);
        [low.midpoint(high), (high - low) / 2.0 + high.abs() * 1e-15]
    }

    /// `machine` has just run on the square.
    fn linear(&mut self, machine: &mut Machine<N>, square: Square) -> Option<Linear> {
        machine.run(&self.atom.gradient_program);
        let gradient = [0, 1].map(|axis| machine.values[self.atom.gradient[axis]].times(&self.screen.step[axis]));
        let exponent = gradient.iter().flat_map(|part| [part.low.exponent(), part.high.exponent()]).max()?;
        let [across, down] = gradient.each_ref().map(|part| part.scaled(exponent));
        let [low, high] = [0, 1].map(|side| DVec2::new(across[side], down[side]) * UNIT);
        if gradient.iter().any(|part| part.domain > Domain::Defined) || !(low.is_finite() && high.is_finite()) {
            return None;
        }
        let (slope, [value, radius]) = (low.midpoint(high), self.value(square.centre(), exponent));
        let spread = (high - low) / 2.0 + slope.abs() * 1e-9;
        Some(Linear { exponent, value, slope, spread, error: radius + spread.element_sum() * square.side / 2.0 })
    }

    /// The zero on a side whose ends have opposite signs, and along which the atom is monotone.
    fn crossing(&mut self, [from, to]: [DVec2; 2], linear: &Linear, centre: DVec2) -> Option<DVec2> {
        let axis = usize::from(from.x == to.x);
        let ([least, greatest], least_slope) =
            ([from[axis].min(to[axis]), from[axis].max(to[axis])], linear.slope[axis].abs() - linear.spread[axis]);
        let (mut point, mut value, mut slope) =
            (from, linear.value + linear.slope.dot(from - centre), linear.slope[axis]);
        for round in 0..8 {
            let (before, earlier) = (point[axis], value);
            point[axis] = (before - value / slope).clamp(least, greatest);
            let radius;
            [value, radius] = self.value(point, linear.exponent);
            if (value.abs() + radius) * UNIT <= SHARPNESS * least_slope {
                return Some(point);
            }
            if round > 0 && point[axis] != before {
                slope = ((value - earlier) / (point[axis] - before))
                    .clamp(linear.slope[axis] - linear.spread[axis], linear.slope[axis] + linear.spread[axis]);
            }
        }
        None
    }

    pub fn zeros(&mut self, machine: &mut Machine<N>, square: Square) -> Zeros {
        let Some(linear) = self.linear(machine, square).filter(|linear| linear.error.is_finite()) else {
            return Zeros::Unknown;
        };
        let (corners, centre) = (square.corners(), square.centre());
        let values = corners.map(|corner| linear.value + linear.slope.dot(corner - centre));
        let is_clear =
            |a: usize, b: usize| values[a].min(values[b]) > linear.error || values[a].max(values[b]) < -linear.error;
        if is_clear(0, 2) && is_clear(1, 3) && is_clear(0, 1) {
            return Zeros::None(if linear.value > 0.0 { Signs::POSITIVE } else { Signs::NEGATIVE });
        }
        let is_monotone = linear.slope.abs().cmpgt(linear.spread);
        let is_thin = linear.error * UNIT <= BAND * linear.slope.length();
        if !(is_thin
            && is_monotone.any()
            && (0..4).all(|side| is_monotone.test(side % 2) || is_clear(side, (side + 1) % 4)))
        {
            return Zeros::Unknown;
        }
        let mut is_positive = [false; 4];
        for corner in 0..4 {
            let [value, radius] = if is_clear(corner, corner) {
                [values[corner], 0.0]
            } else {
                self.value(corners[corner], linear.exponent)
            };
            if value.abs() <= radius || value.is_nan() {
                return Zeros::Unknown;
            }
            is_positive[corner] = value > 0.0;
        }
        let mut crossings = [None; 4];
        for side in (0..4).filter(|side| is_positive[*side] != is_positive[(side + 1) % 4]) {
            let Some(crossing) = self.crossing([corners[side], corners[(side + 1) % 4]], &linear, centre) else {
                return Zeros::Unknown;
            };
            crossings[side] = Some(crossing);
        }
        match crossings.iter().flatten().count() {
            0 => Zeros::None(if is_positive[0] { Signs::POSITIVE } else { Signs::NEGATIVE }),
            2 => Zeros::Arc { is_positive, crossings },
            _ => Zeros::Unknown,
        }
    }
}
