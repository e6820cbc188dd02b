//! The shapes of a scene.

use std::ops::Range;
use std::sync::Arc;

use acnode_compute::View;
use acnode_shaders::painting::Polylines;
use glam::DVec2;

use super::field::FieldLayer;
use super::style::Rgba;
use crate::camera::Mapping;
use crate::document::Dashes;
use crate::geometry::Shading;
use crate::text::{Glyphs, Text};

#[derive(Clone, Debug)]
pub struct Scene {
    pub size: [u32; 2],
    /// `None` is transparent.
    pub background: Option<Rgba>,
    pub panes: Vec<Pane>,
    pub handles: Vec<Handle>,
}

/// Something that the user can move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Movable {
    /// With the room in which it can move.
    Legend(DVec2),
    /// Of the row at this place.
    RowLabel(usize),
    /// With its place among the slide's labels.
    Pinned(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Handle {
    pub movable: Movable,
    /// In the pixels of the view.
    pub bounds: [DVec2; 2],
    /// The shift of a label, or the place of the legend, that would leave it where it is.
    pub shift: DVec2,
}

/// A rectangle of the scene, to which its items are clipped. Their coordinates are pixels from its top left corner.
#[derive(Clone, Debug)]
pub struct Pane {
    pub corner: DVec2,
    pub extent: DVec2,
    /// If it shows the plane.
    pub view: Option<View>,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Rgba,
    pub width: f64,
    pub dashes: Dashes,
}

/// One line, with the point that lies the share `align` along its baseline at `anchor`.
#[derive(Clone, Debug)]
pub struct Writing {
    pub text: Text,
    pub anchor: DVec2,
    pub align: f64,
    pub size: f64,
    pub colour: Rgba,
    /// Whether it runs from the bottom up.
    pub is_upward: bool,
}

impl Writing {
    pub fn new(text: Text, anchor: DVec2, align: f64, size: f64, colour: Rgba) -> Self {
        Self { text, anchor, align, size, colour, is_upward: false }
    }

    /// A unit vector along the baseline.
    pub fn direction(&self) -> DVec2 {
        if self.is_upward { -DVec2::Y } else { DVec2::X }
    }

    /// In pixels.
    pub fn glyphs(&self) -> Glyphs {
        let mut all = self.text.glyphs(self.align);
        let points = all.glyphs.iter_mut().map(|glyph| &mut glyph.at).chain(all.shapes.iter_mut().flatten());
        points.for_each(|point| *point = self.anchor + self.direction().rotate(*point) * self.size);
        all.glyphs.iter_mut().for_each(|glyph| glyph.size *= self.size);
        all
    }

    /// The corners of a line that is not upward.
    pub fn bounds(&self) -> [DVec2; 2] {
        let (width, [above, below]) = (self.text.width(), self.text.reach());
        [DVec2::new(-self.align * width, -above), DVec2::new((1.0 - self.align) * width, below)]
            .map(|corner| self.anchor + corner * self.size)
    }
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
    Text(Writing),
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
        Self { colour, width, dashes: Dashes::Solid }
    }

    /// The lengths of a dash and of a gap.
    pub fn dashes(&self) -> Option<[f64; 2]> {
        let factors = [None, Some([5.5, 3.0]), Some([0.02, 2.2]), Some([2.5, 3.0])][self.dashes as usize]?;
        Some(factors.map(|factor| factor * self.width.max(1.5)))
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
            | Self::Text(Writing { colour, .. })
            | Self::Kept { shape: Kept::Lines { pen: Pen { colour, .. }, .. } | Kept::Area { colour, .. }, .. } => {
                std::slice::from_mut(colour)
            }
            Self::Field(layer) => &mut layer.colours,
        };
        for (channel, paper) in colours.iter_mut().flat_map(|colour| colour.iter_mut().zip(paper).take(3)) {
            *channel = (f64::from(*channel) * (1.0 - fade) + f64::from(paper) * fade).round() as u8;
        }
    }

    pub fn frame([low, high]: [DVec2; 2], pen: Pen) -> Self {
        Self::Line { points: vec![low, low.with_x(high.x), high, high.with_x(low.x), low], closed: true, pen }
    }

    pub fn rectangle(low: DVec2, high: DVec2, colour: Rgba) -> Self {
        Self::Area { pieces: vec![[low.x, high.x].map(|x| vec![DVec2::new(x, high.y), DVec2::new(x, low.y)])], colour }
    }
}

/// The outline of one piece of an area.
pub fn outline([left, right]: &[Vec<DVec2>; 2]) -> impl Iterator<Item = DVec2> {
    left.iter().chain(right.iter().rev()).copied()
}
