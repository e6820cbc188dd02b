//! A slide, with whatever has been computed for it, to a scene.

use acnode_compute::View;
use glam::DVec2;

use super::axes::Axes;
use super::curves::Painter;
use super::{Item, Pane, Pen, Scene, Style, faded, font, graph};
use crate::camera::{Mapping, extent};
use crate::document::{Beside, Curve, Layers};
use crate::mark::Mark;
use crate::plot::{Plot, Traced};

/// The side of a cell of a sampled plot, in points.
pub const SAMPLING_CELL: f64 = 4.0;

const FIELD_NOTES: [&str; 2] = [
    "No field: the curve is parametrised, or its function too large",
    "Field: orange is positive, blue negative. An illustration, not proved",
];

/// The share of the paper in the colours of a stale picture.
const STALE_FADE: f64 = 0.75;

/// A plot by signs on a grid.
#[derive(Debug)]
pub struct Sampled {
    pub view: View,
    pub segments: Vec<[DVec2; 2]>,
}

/// A visible curve.
pub struct Member<'a> {
    pub curve: &'a Curve,
    pub exact: Option<(&'a Plot, &'a Traced)>,
    /// Shown beside the exact picture when comparing, and in its place when there is none.
    pub sampled: Option<&'a Sampled>,
    pub highlighted_stripe: Option<usize>,
    /// From 0 to 1 as the picture of an earlier text fades.
    pub staleness: f64,
}

pub struct Composition<'a> {
    /// Of the whole scene.
    pub size: [u32; 2],
    /// Of one pane.
    pub view: &'a View,
    pub layers: Layers,
    pub style: Style,
    pub caption: &'a str,
    pub members: Vec<Member<'a>>,
    pub marks: Vec<(DVec2, Mark)>,
    /// How far the branches have grown from their starting points, from 0 to 1.
    pub growth: f64,
}

/// The size of the exact picture in a scene of this size.
pub fn pane_size(size: [u32; 2], layers: Layers) -> [u32; 2] {
    [if layers.beside == Beside::Nothing { size[0] } else { size[0].div_ceil(2) }, size[1]]
}

impl Composition<'_> {
    pub fn scene(&self) -> Scene {
        let width = self.view.size()[0];
        let (left, mut overlay) = (self.size[0] - width, Vec::new());
        let mut panes = vec![Pane { left, width, items: self.on_axes(|items| self.exact(items)) }];
        if self.layers.beside != Beside::Nothing {
            let (items, title) = self.beside();
            panes.push(Pane { left: 0, width: left, items });
            let divider = [0, self.size[1]].map(|y| DVec2::new(left.into(), y.into()));
            overlay.push(Item::segment(
                divider[0],
                divider[1],
                Pen::solid(self.style.theme.axis(), 2.0 * self.style.scale),
            ));
            for (title, left) in [(title, 0), ("Exact".into(), left)] {
                self.placard(
                    vec![title],
                    DVec2::new(f64::from(left) + 10.0 * self.style.scale, 10.0 * self.style.scale),
                    DVec2::ZERO,
                    14.0,
                    &mut overlay,
                );
            }
        }
        let [width, height] = self.size.map(f64::from);
        let mut lines = font::wrap(
            self.caption.trim(),
            17.0 * self.style.scale,
            (width - 60.0 * self.style.scale).min(900.0 * self.style.scale),
        );
        lines.truncate((height / (24.0 * self.style.scale)) as usize + 1);
        if !lines.is_empty() {
            self.placard(
                lines,
                DVec2::new(width / 2.0, height - 26.0 * self.style.scale),
                DVec2::new(0.5, 1.0),
                17.0,
                &mut overlay,
            );
        }
        panes.extend((!overlay.is_empty()).then_some(Pane { left: 0, width: self.size[0], items: overlay }));
        Scene { size: self.size, background: Some(self.style.theme.paper()), panes }
    }

    /// Lines of text on a plain ground, whose point at the shares `pivot` of its sides is at `anchor`.
    fn placard(&self, lines: Vec<String>, anchor: DVec2, pivot: DVec2, size: f64, items: &mut Vec<Item>) {
        let (size, theme) = (size * self.style.scale, self.style.theme);
        let widest = lines.iter().map(|line| font::width(line, size)).fold(0.0, f64::max);
        let sides = DVec2::new(widest + 1.4 * size, (lines.len() as f64 * 1.35 + 0.6) * size);
        let low = anchor - sides * pivot;
        items.push(Item::rectangle(low, low + sides, faded(theme.panel(), 235)));
        let line = |(row, text)| Item::Text {
            text,
            anchor: low + DVec2::new(sides.x / 2.0, (1.3 + 1.35 * row as f64) * size),
            align: 0.5,
            size,
            colour: theme.text(),
        };
        items.extend(lines.into_iter().enumerate().map(line));
    }

    fn on_axes(&self, draw: impl FnOnce(&mut Vec<Item>)) -> Vec<Item> {
        let mut items = Vec::new();
        if self.layers.grid || self.layers.axes {
            let names = self
                .members
                .iter()
                .find_map(|member| member.exact)
                .map(|(plot, _)| plot.axes.each_ref().map(String::as_str));
            let axes = Axes::new(self.view, names.unwrap_or(["x", "y"]), self.style);
            if self.layers.grid {
                axes.grid(&mut items);
            }
            if self.layers.axes {
                axes.lines(&mut items);
                axes.labels(&mut items);
            }
        }
        draw(&mut items);
        items
    }

    fn exact(&self, items: &mut Vec<Item>) {
        let painters = self.members.iter().filter_map(|member| {
            let (plot, traced) = member.exact?;
            let (mapping, extent) = (Mapping::between(&traced.view, self.view)?, extent(self.view));
            let painter = Painter {
                curve: member.curve,
                plot,
                traced,
                mapping,
                extent,
                layers: self.layers,
                style: self.style,
                highlighted_stripe: member.highlighted_stripe,
            };
            Some((painter, member.staleness))
        });
        let painters: Vec<_> = painters.collect();
        let field = painters
            .iter()
            .find_map(|(painter, staleness)| Some((painter.field()?, *staleness)))
            .filter(|_| self.layers.field);
        let has_field = field.is_some();
        if let Some((field, staleness)) = field {
            // It goes under the grid and the axes.
            self.fading(staleness, items, |items| items.push(field));
            items.rotate_right(1);
        }
        for (painter, staleness) in &painters {
            self.fading(*staleness, items, |items| painter.shading(items));
        }
        self.members.iter().filter(|member| member.exact.is_none()).for_each(|member| self.sampled(member, 0.6, items));
        for (painter, staleness) in &painters {
            self.fading(*staleness, items, |items| painter.strokes(self.growth, items));
        }
        for (painter, staleness) in &painters {
            self.fading(*staleness, items, |items| painter.points(items));
        }
        // The marks are computed from all curves together.
        let staleness = painters.iter().map(|(_, staleness)| *staleness).fold(0.0, f64::max);
        let is_in_view = |point: &DVec2| point.cmpge(DVec2::ZERO).all() && point.cmple(extent(self.view)).all();
        for &(point, mark) in self.marks.iter().filter(|(point, _)| is_in_view(point)) {
            self.fading(staleness, items, |items| mark.draw(point, self.style.theme.text(), self.style, items));
        }
        if self.layers.field && painters.iter().any(|(painter, _)| painter.traced.field.is_some()) {
            let top = if self.layers.beside == Beside::Nothing { 10.0 } else { 44.0 };
            let note = FIELD_NOTES[usize::from(has_field)].into();
            self.placard(vec![note], DVec2::new(10.0, top) * self.style.scale, DVec2::ZERO, 12.0, items);
        }
    }

    fn fading(&self, staleness: f64, items: &mut Vec<Item>, draw: impl FnOnce(&mut Vec<Item>)) {
        let first = items.len();
        draw(items);
        if staleness > 0.0 {
            items[first..].iter_mut().for_each(|item| item.fade(self.style.theme.paper(), STALE_FADE * staleness));
        }
    }

    fn sampled(&self, member: &Member, weight: f64, items: &mut Vec<Item>) {
        let Some((sampled, mapping)) =
            member.sampled.and_then(|sampled| Some((sampled, Mapping::between(&sampled.view, self.view)?)))
        else {
            return;
        };
        let pen = Pen::solid(member.curve.colour.on(self.style.theme), member.curve.width * weight * self.style.scale);
        items.extend(
            sampled.segments.iter().map(|ends| Item::segment(mapping.apply(ends[0]), mapping.apply(ends[1]), pen)),
        );
    }

    fn beside(&self) -> (Vec<Item>, String) {
        if self.layers.beside == Beside::Sampled {
            let [columns, rows] = (extent(self.view) / (SAMPLING_CELL * self.style.scale)).round().to_array();
            let items = self.on_axes(|items| self.members.iter().for_each(|member| self.sampled(member, 1.0, items)));
            return (items, format!("Sampled on a grid of {columns} × {rows}"));
        }
        let mut items = Vec::new();
        let sets = self.members.iter().filter_map(|member| Some((member.exact?.0.set()?, member.staleness)));
        for (set, staleness) in sets.take(1) {
            self.fading(staleness, &mut items, |items| graph::graph(set, extent(self.view), self.style, items));
        }
        (items, "Topology graph".into())
    }
}
