//! Squares that are less than a pixel, and in which the set is no single arc: it misses one, or is proved to come near it.

use glam::DVec2;

use super::relation::Relation;
use crate::enclosure::ink::Rectangle;
use crate::enclosure::interval::{Domain, Interval, Signs};
use crate::enclosure::machine::Machine;
use crate::enclosure::number::Number;
use crate::enclosure::screen::Screen;

/// How often a change of sign is narrowed down, to part it from a pole or a jump.
const MOST_HALVINGS: usize = 24;

/// What is proved to be near a point.
#[derive(Clone, Copy, PartialEq)]
pub enum Witness {
    /// A zero of an atom that is in the set.
    Arc,
    /// A point that is in the set whatever its exact place.
    Region,
}

pub struct Search<'a, 'm, N> {
    pub relation: &'a Relation,
    pub screen: &'a Screen<N>,
    pub machine: &'a mut Machine<'m, N>,
}

fn read<N: Number>(relation: &Relation, machine: &Machine<N>) -> Vec<Signs> {
    relation.atoms.iter().map(|atom| machine.values[atom.slot].signs()).collect()
}

impl<N: Number> Search<'_, '_, N> {
    fn signs(&mut self, bounds: Rectangle) -> Vec<Signs> {
        self.machine.look_at(self.screen, bounds);
        self.machine.run(&self.relation.program);
        read(self.relation, self.machine)
    }

    /// The truth on all of a rectangle, if it is the same on each side of its jumps and poles.
    pub fn truth(&mut self, bounds: Rectangle) -> Option<bool> {
        let (relation, mut seen) = (self.relation, None);
        self.machine.look_at(self.screen, bounds);
        let is_one = self.machine.on_each_side(&relation.program, &mut |machine| {
            relation.logic.truth(&read(relation, machine)).is_some_and(|truth| *seen.get_or_insert(truth) == truth)
        });
        seen.filter(|_| is_one)
    }

    /// The same, or else by the mean value theorem, which is sharper on a small rectangle near a crossing.
    pub fn close_truth(&mut self, bounds: Rectangle) -> Option<bool> {
        if let Some(truth) = self.truth(bounds) {
            return Some(truth);
        }
        let (mut signs, centre) = (self.signs(bounds), bounds[0].midpoint(bounds[1]));
        let open = self.relation.logic.open_atoms(&signs);
        let changes: Vec<_> = open.iter().map(|&atom| self.change(atom, bounds)).collect();
        self.machine.look_at(self.screen, [centre; 2]);
        for (atom, change) in open.into_iter().zip(changes).filter_map(|(atom, change)| Some((atom, change?))) {
            self.machine.run(&self.relation.atoms[atom].program);
            signs[atom].0 &= self.machine.values[self.relation.atoms[atom].slot].plus(&change).signs().0;
        }
        self.relation.logic.truth(&signs)
    }

    /// By how much an atom can differ from its value at the centre of the rectangle on which the machine has just run.
    fn change(&mut self, atom: usize, [low, high]: Rectangle) -> Option<Interval<N>> {
        let (atom, reach) = (&self.relation.atoms[atom], (high - low) * 0.500_001);
        if self.machine.values[atom.slot].domain != Domain::Continuous {
            return None;
        }
        self.machine.run(&atom.gradient_program);
        let [across, down] = [0, 1].map(|axis| {
            let step = &self.screen.step[axis];
            self.machine.values[atom.gradient[axis]].times(&step.like(-reach[axis], reach[axis]).times(step))
        });
        Some(across.plus(&down)).filter(|change| change.domain <= Domain::Defined)
    }

    /// Whether the set has a zero of the atom between two pixels, at the first of which it has the sign `first`.
    fn has_zero(&mut self, atom: usize, mut ends: [DVec2; 2], first: Signs) -> bool {
        let slot = self.relation.atoms[atom].slot;
        for _ in 0..MOST_HALVINGS {
            let mut signs = self.signs([ends[0].min(ends[1]), ends[0].max(ends[1])]);
            signs[atom] = Signs::ZERO;
            match self.relation.logic.truth(&signs) {
                Some(false) => return false,
                Some(true) if self.machine.values[slot].domain == Domain::Continuous => return true,
                _ => {}
            }
            let middle = ends[0].midpoint(ends[1]);
            self.machine.look_at(self.screen, [middle; 2]);
            self.machine.run(&self.relation.atoms[atom].program);
            match self.machine.values[slot].signs() {
                sign @ (Signs::NEGATIVE | Signs::POSITIVE) => ends[usize::from(sign != first)] = middle,
                _ => return false,
            }
        }
        false
    }

    /// Looks at the `pixels`, and between them.
    pub fn witness(&mut self, pixels: impl Iterator<Item = DVec2>) -> Option<Witness> {
        let (mut seen, mut tries) = (Vec::<(DVec2, Vec<Signs>)>::new(), 12);
        for pixel in pixels {
            let signs = self.signs([pixel; 2]);
            if self.relation.logic.truth(&signs) == Some(true) {
                return Some(Witness::Region);
            }
            for atom in 0..signs.len() {
                let is_opposite = |other: &&(DVec2, Vec<Signs>)| {
                    other.1[atom].0 ^ signs[atom].0 == Signs::NONZERO.0
                        && signs[atom].meets(Signs::NONZERO)
                        && signs[atom].is_decided()
                };
                let Some((other, _)) =
                    seen.iter().filter(is_opposite).min_by_key(|other| other.0.distance_squared(pixel).to_bits())
                else {
                    continue;
                };
                let mut at_zero = signs.clone();
                at_zero.iter_mut().zip(&seen[0].1).for_each(|(own, other)| own.0 |= other.0);
                at_zero[atom] = Signs::ZERO;
                if tries > 0 && self.relation.logic.truth(&at_zero) != Some(false) {
                    tries -= 1;
                    if self.has_zero(atom, [pixel, *other], signs[atom]) {
                        return Some(Witness::Arc);
                    }
                }
            }
            seen.push((pixel, signs));
        }
        None
    }
}
