//! Where the picture of the plane lies in a scene, and what stands around it.

use acnode_compute::View;
use glam::DVec2;

use super::style::Style;
use super::ticks::Ticks;
use crate::document::{Beside, Slide};
use crate::text::Text;

/// In points of the style.
pub const TICK_SIZE: f64 = 13.0;
pub const AXIS_TITLE_SIZE: f64 = 14.5;
pub const TITLE_SIZE: f64 = 24.0;

#[derive(Clone, Debug)]
pub struct Layout {
    /// Of the whole scene.
    pub size: [u32; 2],
    /// Of the exact picture.
    pub corner: DVec2,
    pub pane: [u32; 2],
    /// Whether the ticks stand outside it.
    pub is_framed: bool,
    pub title: Option<Text>,
    pub caption: Vec<Text>,
    /// The size of the caption's type.
    pub caption_size: f64,
    /// The height of the caption's own band, unless it lies on the picture.
    pub caption_band: Option<f64>,
}

impl Layout {
    /// A frame leaves room for the ticks of a `view` like the one that it will have, or else for long ones.
    pub fn new(size: [u32; 2], slide: &Slide, style: Style, has_title: bool, view: Option<&View>) -> Self {
        let (layers, extent, scale) = (slide.layers.shown(), DVec2::from(size.map(f64::from)), style.scale);
        let caption_size = scale * if style.is_print && !has_title { 14.5 } else { 17.0 };
        let mut caption = Text::wrap(slide.caption.trim(), (extent.x - 40.0 * scale).min(900.0 * scale) / caption_size);
        caption.truncate((extent.y / (3.0 * caption_size)) as usize + 1);
        let lines: f64 = caption.iter().map(|line| line.reach().iter().sum::<f64>() + 0.29).sum();
        let caption_band = (style.is_print && !caption.is_empty()).then_some((lines + 0.9) * caption_size);
        let title = (has_title && !slide.title.is_empty()).then(|| Text::rich(&slide.title));
        let mut near = DVec2::new(0.0, if title.is_some() { 2.1 * TITLE_SIZE * scale } else { 0.0 });
        let mut far = DVec2::new(0.0, caption_band.unwrap_or(0.0));

        let is_framed = layers.frame && layers.axes && layers.beside == Beside::Nothing;
        if is_framed {
            let widest = |view: &View| {
                let [_, ticks] = Ticks::of_view(view, layers, style);
                ticks
                    .ticks
                    .into_iter()
                    .filter_map(|tick| tick.label)
                    .map(|label| style.number(&label).width())
                    .fold(0.0, f64::max)
            };
            let [below, beside] =
                slide.axis_titles.each_ref().map(|title| if title.is_empty() { 0.0 } else { 1.45 * AXIS_TITLE_SIZE });
            near += DVec2::new(view.map_or(4.0, widest) * TICK_SIZE + 11.0 + beside, 9.0) * scale;
            far += DVec2::new(12.0, TICK_SIZE + 11.0 + below) * scale;
        }
        let (near, room) = (near.round().min(extent / 2.0).floor(), extent - near.round() - far.round());
        let [width, height] = room.max(DVec2::ONE).as_uvec2().to_array();
        let pane = [if layers.beside == Beside::Nothing { width } else { width.div_ceil(2) }, height];
        let corner = near + DVec2::X * f64::from(width - pane[0]);
        Self { size, corner, pane, is_framed, title, caption, caption_size, caption_band }
    }
}

impl Style {
    /// A number as ticks show it.
    pub(super) fn number(self, neat: &str) -> Text {
        if self.is_print { Text::number(neat) } else { neat.into() }
    }
}
