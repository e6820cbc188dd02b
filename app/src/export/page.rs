//! A scene with its size on paper.

use crate::scene::Scene;

pub struct Page {
    pub scene: Scene,
    /// In points of 1/72 inch.
    pub size: [f64; 2],
    pub undecided_pixels: usize,
}

impl Page {
    /// The points of one pixel.
    pub fn scale(&self) -> f64 {
        self.size[0] / f64::from(self.scene.size[0])
    }
}
