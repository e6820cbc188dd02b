//! What the sieve says of the parts of a square, from the vector lanes or from a table that the GPU has filled.

use std::sync::{Arc, OnceLock};

use glam::DVec2;

use super::grid::{Square, UNIT, pixel};
use crate::arith::simd::InstructionSet;
use crate::enclosure::number::Number;
use crate::enclosure::screen::Screen;
use crate::enclosure::sieve::{Grid, LANES, Program, Register};

/// The words of a square's sixteen parts, row by row.
#[derive(Clone, Copy)]
pub struct Block(pub [u32; LANES]);

/// What is known of a square.
#[derive(Clone, Copy)]
pub enum Sifted {
    Nothing,
    /// The words of its quarters, in their order.
    Quarters([u32; 4]),
}

/// The words of all cells of one side, row by row.
pub struct Table {
    pub side: f64,
    pub columns: usize,
    pub words: Vec<u32>,
}

/// The sieve on one screen.
#[derive(Clone)]
pub struct Blocks {
    pub program: Arc<Program>,
    /// The point at the grid's origin, and the step of one unit.
    origin: DVec2,
    step: DVec2,
    /// It may arrive while the tiles are drawn.
    pub table: Arc<OnceLock<Table>>,
}

impl Block {
    /// For each quarter of the square, the words of its own quarters.
    pub fn quarters(self) -> [[u32; 4]; 4] {
        const AROUND: [usize; 4] = [0, 1, 5, 4];
        AROUND.map(|quarter| AROUND.map(|part| self.0[2 * quarter + part]))
    }
}

impl Table {
    fn block(&self, square: Square) -> Block {
        let (first, cells) = ((square.corner / self.side).as_usizevec2(), (square.side / 4.0 / self.side) as usize);
        let word = |lane: usize| {
            let (left, top) = (first.x + lane % 4 * cells, first.y + lane / 4 * cells);
            let rows = (top..top + cells).flat_map(|row| &self.words[row * self.columns + left..][..cells]);
            rows.fold(0, |all, word| all | word)
        };
        Block(std::array::from_fn(word))
    }
}

impl Blocks {
    /// Unless the view is too deep or too far out for single precision to tell its pixels apart.
    pub fn new<N: Number>(program: &Arc<Program>, screen: &Screen<N>) -> Option<Self> {
        let corner = pixel(DVec2::ZERO);
        let origin = DVec2::from([0, 1].map(|axis| screen.coordinate(axis, corner[axis], corner[axis]).scaled(0)[0]));
        let step = DVec2::from(screen.step.each_ref().map(|step| step.scaled(0)[0])) * UNIT;
        let is_fine = screen.precision == 53 && (origin / step).abs().max_element() < 2e5;
        (is_fine && step.abs().min_element() > 1e-12 && step.abs().max_element() < 1e12).then(|| Self {
            program: program.clone(),
            origin,
            step,
            table: Arc::default(),
        })
    }

    /// The cells of this side from a corner on, both in units. The doubles' own error is far below a rounding of a step.
    pub fn grid(&self, corner: DVec2, side: f64) -> Grid {
        Grid { origin: (self.origin + self.step * corner).as_vec2().into(), step: (self.step * side).as_vec2().into() }
    }

    pub fn on_lanes(&self, square: Square, registers: &mut Vec<Register>) -> Block {
        Block(self.program.run(self.grid(square.corner, square.side / 4.0), InstructionSet::best(), registers))
    }

    pub fn of(&self, square: Square, registers: &mut Vec<Register>) -> Block {
        match self.table.get().filter(|table| 4.0 * table.side <= square.side) {
            Some(table) => table.block(square),
            None => self.on_lanes(square, registers),
        }
    }

    /// Whether a table allows some sign that the lanes do, for each atom in some hundred cells all over it.
    pub fn agree_with(&self, table: &Table) -> bool {
        let (columns, rows) = (table.columns / 4, table.words.len() / table.columns / 4);
        (0..61).all(|number| {
            let block = DVec2::new((number * 37 % 61 * columns / 61) as f64, (number * rows / 61) as f64);
            let square = Square { corner: block * 4.0 * table.side, side: 4.0 * table.side };
            let pairs = self.on_lanes(square, &mut Vec::new()).0.into_iter().zip(table.block(square).0);
            let mut masks =
                pairs.flat_map(|(own, other)| (0..32).step_by(4).map(move |bit| [own >> bit & 15, other >> bit]));
            masks.all(|[own, other]| own == 0 || own & other != 0)
        })
    }
}
