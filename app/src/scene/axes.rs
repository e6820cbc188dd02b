//! The grid, the axes and their labels.

use acnode_compute::View;
use glam::DVec2;
use rug::Rational;

use super::ticks::Ticks;
use super::{Item, Pen, Style, faded, font};
use crate::camera::{extent, pixel_of};
use crate::notation;
use crate::numbers;

const TYPE_SIZE: f64 = 13.0;

pub struct Axes<'a> {
    names: [&'a str; 2],
    ticks: [Ticks; 2],
    extent: DVec2,
    origin: DVec2,
    style: Style,
}

impl<'a> Axes<'a> {
    pub fn new(view: &View, names: [&'a str; 2], style: Style) -> Self {
        let [width, height] = view.pixel_size();
        // Labels with a power of ten need more room.
        let spacing =
            |pixel: &Rational| style.scale * if (-6..3).contains(&numbers::decade(pixel)) { 70.0 } else { 105.0 };
        let ticks = [Ticks::new(view.x(), &width, spacing(&width)), Ticks::new(view.y(), &height, spacing(&height))];
        Self { names, ticks, extent: extent(view), origin: pixel_of(view, [Rational::ZERO; 2]), style }
    }

    /// The pixel column (`axis` 0) or row of a tick.
    fn position(&self, axis: usize, distance: f64) -> f64 {
        if axis == 0 { distance } else { self.extent.y - distance }
    }

    /// A line across the view, put on whole pixels so that it is crisp.
    fn rule(&self, axis: usize, at: f64, colour: super::Rgba) -> Option<Item> {
        let width = self.style.scale.round().max(1.0);
        let (mut from, mut to) = (DVec2::ZERO, self.extent);
        from[axis] = (at - width / 2.0).round() + width / 2.0;
        to[axis] = from[axis];
        (0.0..=self.extent[axis]).contains(&at).then(|| Item::segment(from, to, Pen::solid(colour, width)))
    }

    pub fn grid(&self, items: &mut Vec<Item>) {
        for (major, colour) in [false, true].into_iter().zip(self.style.theme.grid()) {
            for axis in 0..2 {
                let ticks = self.ticks[axis].ticks.iter().filter(|tick| tick.label.is_some() == major);
                items.extend(ticks.filter_map(|tick| self.rule(axis, self.position(axis, tick.distance), colour)));
            }
        }
    }

    pub fn lines(&self, items: &mut Vec<Item>) {
        items.extend((0..2).filter_map(|axis| self.rule(axis, self.origin[axis], self.style.theme.axis())));
    }

    /// Beside the axes, or along the nearest edge when an axis is out of view.
    pub fn labels(&self, items: &mut Vec<Item>) {
        let (size, gap) = (TYPE_SIZE * self.style.scale, 5.0 * self.style.scale);
        let mut taken: Vec<[DVec2; 2]> = Vec::new();
        // `corner` is the left end of the baseline. A label that would be cut off or cover another is left out.
        let mut put = |text: String, corner: DVec2, backed: bool| {
            let width = font::width(&text, size);
            let (low, high) =
                (corner - DVec2::new(gap / 2.0, size), corner + DVec2::new(width + gap / 2.0, size * 0.3));
            let overlaps = taken.iter().any(|other| low.cmplt(other[1]).all() && other[0].cmplt(high).all());
            if !overlaps && low.cmpge(DVec2::ZERO).all() && high.cmple(self.extent).all() {
                taken.push([low, high]);
                items.extend(backed.then(|| Item::rectangle(low, high, faded(self.style.theme.paper(), 220))));
                items.push(Item::Text {
                    text,
                    anchor: corner + DVec2::X * width / 2.0,
                    align: 0.5,
                    size,
                    colour: self.style.theme.label(),
                });
            }
        };
        let below = (self.origin.y + gap + size * 0.8).min(self.extent.y - gap).max(gap + size);
        let beside = |width: f64| (self.origin.x - gap - width).min(self.extent.x - gap - width).max(gap);
        let offsets = (0..2).filter_map(|axis| Some((axis, self.ticks[axis].offset.as_ref()?)));
        for (line, (axis, offset)) in offsets.enumerate() {
            let value =
                numbers::abridged(&notation::number(&numbers::text(offset)), (self.extent.x / size) as usize / 2 + 8);
            let text = format!("{} = {value} + label", self.names[axis]);
            let left = (self.extent.x - font::width(&text, size)) / 2.0;
            put(text, DVec2::new(left, size * (6.0 + 1.4 * line as f64)), true);
        }
        if (0.0..self.extent.y).contains(&self.origin.y) {
            put(
                self.names[0].into(),
                DVec2::new(self.extent.x - gap - font::width(self.names[0], size), self.origin.y - gap),
                false,
            );
        }
        if (0.0..self.extent.x).contains(&self.origin.x) {
            put(self.names[1].into(), DVec2::new(self.origin.x + gap, gap + size * 0.8), false);
        }
        let crossed = self.origin.cmpgt(DVec2::ZERO).all() && self.origin.cmplt(self.extent).all();
        for axis in 0..2 {
            for (tick, label) in self.ticks[axis].ticks.iter().filter_map(|tick| Some((tick, tick.label.clone()?))) {
                let (at, width) = (self.position(axis, tick.distance), font::width(&label, size));
                let corner = match axis {
                    _ if crossed && label == "0" => DVec2::new(beside(width), below),
                    0 => DVec2::new(at - width / 2.0, below),
                    _ => DVec2::new(beside(width), at + size * 0.35),
                };
                put(label, corner, false);
            }
        }
    }
}
