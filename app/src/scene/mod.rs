//! A picture as plain shapes. The screen and every export draw the same scene.

mod axes;
pub mod clip;
mod compose;
mod curves;
mod field;
pub mod font;
mod graph;
mod marks;
mod theme;
pub mod ticks;

use std::ops::Range;
use std::sync::Arc;

use acnode_shaders::painting::Polylines;
use glam::DVec2;
use serde::{Deserialize, Serialize};

pub use self::compose::{Composition, Member, SAMPLING_CELL, Sampled, pane_size};
pub use self::field::{FieldLayer, Raster};
pub use self::theme::Theme;
use crate::camera::Mapping;
use crate::geometry::Shading;

/// Red, green, blue and alpha, not premultiplied.
pub type Rgba = [u8; 4];

#[derive(Clone, Debug)]
pub struct Scene {
    pub size: [u32; 2],
    /// `None` is transparent.
    pub background: Option<Rgba>,
    pub panes: Vec<Pane>,
}

/// A column of the scene, to which its items are clipped. Their coordinates are pixels from its top left corner.
#[derive(Clone, Debug)]
pub struct Pane {
    pub left: u32,
    pub width: u32,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Rgba,
    pub width: f64,
    pub dashed: bool,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// With round joins and caps. A closed line ends at its first point.
    Line {
        points: Vec<DVec2>,
        closed: bool,
        pen: Pen,
    },
    /// Pieces that do not overlap, each between a left and a right border that both run from the bottom up.
    Area {
        pieces: Vec<[Vec<DVec2>; 2]>,
        colour: Rgba,
    },
    Disc {
        centre: DVec2,
        radius: f64,
        colour: Rgba,
    },
    /// One line, with the point that lies the share `align` along its baseline at `anchor`.
    Text {
        text: String,
        anchor: DVec2,
        align: f64,
        size: f64,
        colour: Rgba,
    },
    /// Lines or areas that outlast the scene, so that a screen need not make them again.
    Kept {
        shape: Kept,
        /// From their own pixels to the pane's.
        mapping: Mapping,
    },
    Field(FieldLayer),
}

#[derive(Clone, Debug)]
pub enum Kept {
    Lines { lines: Arc<Polylines>, range: Range<usize>, pen: Pen },
    Area { shading: Arc<Shading>, colour: Rgba },
}

impl Kept {
    /// The same as plain items.
    pub fn items(&self, mapping: Mapping) -> Vec<Item> {
        match self {
            Self::Lines { lines, range, pen } => {
                let line = |number: usize| {
                    let (points, closed) = lines.line(number);
                    Item::Line {
                        points: points.map(|point| mapping.apply(point.map(f64::from).into())).collect(),
                        closed,
                        pen: *pen,
                    }
                };
                range.clone().map(line).collect()
            }
            Self::Area { shading, colour } => {
                let pieces = shading.pieces.iter().map(|piece| piece.each_ref().map(|side| mapping.all(side)));
                vec![Item::Area { pieces: pieces.collect(), colour: *colour }]
            }
        }
    }
}

impl Pen {
    pub fn solid(colour: Rgba, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    /// The lengths of a dash and of a gap.
    pub fn dashes(&self) -> Option<[f64; 2]> {
        self.dashed.then(|| [2.5, 3.0].map(|factor| factor * self.width.max(1.5)))
    }
}

impl Item {
    pub fn segment(from: DVec2, to: DVec2, pen: Pen) -> Self {
        Self::Line { points: vec![from, to], closed: false, pen }
    }

    /// Mixes the share `fade` of the paper into its colour. Unlike transparency, that does not show where shapes overlap.
    pub fn fade(&mut self, paper: Rgba, fade: f64) {
        let colours = match self {
            Self::Line { pen: Pen { colour, .. }, .. }
            | Self::Area { colour, .. }
            | Self::Disc { colour, .. }
            | Self::Text { colour, .. }
            | Self::Kept { shape: Kept::Lines { pen: Pen { colour, .. }, .. } | Kept::Area { colour, .. }, .. } => {
                std::slice::from_mut(colour)
            }
            Self::Field(layer) => &mut layer.colours,
        };
        for (channel, paper) in colours.iter_mut().flat_map(|colour| colour.iter_mut().zip(paper).take(3)) {
            *channel = (f64::from(*channel) * (1.0 - fade) + f64::from(paper) * fade).round() as u8;
        }
    }

    pub fn rectangle(low: DVec2, high: DVec2, colour: Rgba) -> Self {
        Self::Area { pieces: vec![[low.x, high.x].map(|x| vec![DVec2::new(x, high.y), DVec2::new(x, low.y)])], colour }
    }
}

/// The outline of one piece of an area.
pub fn outline([left, right]: &[Vec<DVec2>; 2]) -> impl Iterator<Item = DVec2> {
    left.iter().chain(right.iter().rev()).copied()
}

/// How a scene looks, apart from what is in it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Style {
    pub theme: Theme,
    /// The pixels in one point, by which strokes, marks and type grow.
    pub scale: f64,
    /// Whether only points of the sets and their borders get ink, and no hollow marks.
    pub is_bare: bool,
}

impl Style {
    pub fn new(theme: Theme, scale: f64) -> Self {
        Self { theme, scale, is_bare: false }
    }
}

pub fn faded([red, green, blue, _]: Rgba, alpha: u8) -> Rgba {
    [red, green, blue, alpha]
}
