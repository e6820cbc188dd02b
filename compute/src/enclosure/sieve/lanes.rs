//! Runs a program for a block of four by four cells at once, on vector lanes.

use super::bounds::Bounds;
use super::program::{Instruction, Kind, Program};
use crate::arith::simd::InstructionSet;

pub const LANES: usize = 16;

/// Cells in the plane. Both numbers are right to one rounding.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub origin: [f32; 2],
    pub step: [f32; 2],
}

#[derive(Clone, Copy, Default)]
pub struct Register {
    low: [f32; LANES],
    high: [f32; LANES],
    state: [u32; LANES],
}

impl Register {
    #[inline(always)]
    fn of(value: impl Fn(usize) -> Bounds) -> Self {
        let mut all = Self::default();
        for lane in 0..LANES {
            let Bounds { low, high, state } = value(lane).limited();
            (all.low[lane], all.high[lane], all.state[lane]) = (low, high, state);
        }
        all
    }

    #[inline(always)]
    fn at(&self, lane: usize) -> Bounds {
        Bounds { low: self.low[lane], high: self.high[lane], state: self.state[lane] }
    }
}

/// A closure is compiled for the instruction set only if it is inlined.
macro_rules! each {
    ($lane:ident => $value:expr) => {
        Register::of(
            #[inline(always)]
            |$lane| $value,
        )
    };
}

#[inline(always)]
fn run(program: &Program, grid: Grid, registers: &mut [Register]) -> [u32; LANES] {
    let mut words = [0; LANES];
    for &Instruction { kind, target, operands: [a, b, c] } in &program.instructions {
        let register = |number: u32| registers.get(number as usize).unwrap_or(&registers[0]);
        let (first, second, third) = (register(a), register(b), register(c));
        registers[target as usize] = match kind {
            Kind::Constant => each!(_lane => Bounds { low: f32::from_bits(a), high: f32::from_bits(b), state: c }),
            Kind::Input => {
                let (origin, step) = (grid.origin[a as usize], grid.step[a as usize]);
                let cells: &[f32; LANES] = &CELLS[a as usize];
                each!(lane => Bounds::of_cell(origin, step, cells[lane]))
            }
            Kind::Negate => each!(lane => first.at(lane).negated()),
            Kind::Abs => each!(lane => first.at(lane).abs()),
            Kind::Reciprocal => each!(lane => first.at(lane).reciprocal()),
            Kind::Sqrt => each!(lane => first.at(lane).sqrt()),
            Kind::Floor => each!(lane => first.at(lane).floor()),
            Kind::Sin => each!(lane => first.at(lane).sin()),
            Kind::Exp => each!(lane => first.at(lane).exp()),
            Kind::Ln => each!(lane => first.at(lane).ln()),
            Kind::Atan => each!(lane => first.at(lane).atan()),
            Kind::Test => each!(lane => first.at(lane).test(b)),
            Kind::Add => each!(lane => first.at(lane).plus(second.at(lane))),
            Kind::Multiply => each!(lane => first.at(lane).times(second.at(lane))),
            Kind::Minimum => each!(lane => first.at(lane).minimum(second.at(lane))),
            Kind::Choice => each!(lane => first.at(lane).choice(second.at(lane), third.at(lane))),
            Kind::Report => {
                for (lane, word) in words.iter_mut().enumerate() {
                    *word |= first.at(lane).signs() << (b & 31);
                }
                continue;
            }
        };
    }
    words
}

/// The column and the row of each lane.
const CELLS: [[f32; LANES]; 2] = [
    [0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.],
    [0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.],
];

impl Program {
    /// The word of each of the grid's first cells, row by row. `registers` is only room to work in.
    pub fn run(&self, grid: Grid, set: InstructionSet, registers: &mut Vec<Register>) -> [u32; LANES] {
        registers.resize(self.registers, Register::default());
        set.run(
            #[inline(always)]
            || run(self, grid, registers),
        )
    }
}
