//! The squares into which a view is divided.

use glam::DVec2;

use crate::enclosure::ink::Rectangle;
use crate::enclosure::machine::Machine;
use crate::enclosure::number::Number;
use crate::enclosure::screen::{MARGIN, Screen};

/// The pixels in a unit of the grid. All of a unit square is within half a pixel of its centre.
pub const UNIT: f64 = 0.6875;
/// The side of a tile, in units. That is a whole number of pixels.
pub const TILE: f64 = 128.0;
/// The pixel of the grid's origin. It is uneven, so that no curve with round numbers runs along the grid. It is
/// short in binary, so that the pixel of a corner is exact, and a tile of one picture fits into the next.
const ORIGIN: DVec2 = DVec2::new(-MARGIN - 2_071_261.0 / 16_777_216.0, -MARGIN - 5_280_245.0 / 16_777_216.0);

/// In units, in which its corners are exact.
#[derive(Clone, Copy, Debug)]
pub struct Square {
    pub corner: DVec2,
    pub side: f64,
}

#[inline]
pub fn pixel(units: DVec2) -> DVec2 {
    units * UNIT + ORIGIN
}

impl Square {
    pub fn centre(self) -> DVec2 {
        self.corner + self.side / 2.0
    }

    /// In order around it.
    pub fn corners(self) -> [DVec2; 4] {
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|way| self.corner + way * self.side)
    }

    pub fn quarters(self) -> [Self; 4] {
        Self { side: self.side / 2.0, ..self }.corners().map(|corner| Self { corner, side: self.side / 2.0 })
    }

    pub fn pixels(self) -> Rectangle {
        [self.corner, self.corner + self.side].map(pixel)
    }
}

impl<N: Number> Machine<'_, N> {
    /// Sets the inputs to a rectangle of pixels.
    #[inline]
    pub fn look_at(&mut self, screen: &Screen<N>, [low, high]: Rectangle) {
        (0..2).for_each(|axis| self.set(axis, screen.coordinate(axis, low[axis], high[axis])));
    }
}
