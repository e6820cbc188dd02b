//! One traced curve as shapes: its shading, stripes, strokes and points.

use acnode_compute::{Branch, Dot, Figure, Path, PointKind};
use glam::DVec2;

use super::{Item, Pen, Rgba, Style, faded};
use crate::camera::Mapping;
use crate::document::{Colour, Colouring, Curve, Layers};
use crate::mark::Mark;
use crate::plot::{Plot, Traced};

pub struct Painter<'a> {
    pub curve: &'a Curve,
    pub plot: &'a Plot,
    pub traced: &'a Traced,
    /// From the view that was traced to the one that is shown.
    pub mapping: Mapping,
    pub extent: DVec2,
    pub layers: Layers,
    pub style: Style,
    pub highlighted_stripe: Option<usize>,
}

/// The part of a branch within `share` of the way from the point nearest to height `y` to each of its ends.
fn grown(points: &[DVec2], y: f64, share: f64) -> Vec<DVec2> {
    let mut lengths = vec![0.0];
    points.windows(2).for_each(|pair| lengths.push(lengths[lengths.len() - 1] + pair[0].distance(pair[1])));
    let total = lengths[lengths.len() - 1];
    let start = match points.partition_point(|point| point.y > y) {
        0 => 0.0,
        next if next == points.len() => total,
        next => {
            lengths[next]
                - (lengths[next] - lengths[next - 1]) * (y - points[next].y) / (points[next - 1].y - points[next].y)
        }
    };
    let at = |length: f64| match lengths.partition_point(|&other| other <= length) {
        next if next == points.len() => points[next - 1],
        next => points[next - 1].lerp(points[next], (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1])),
    };
    let (from, to) = (start * (1.0 - share), start + (total - start) * share);
    let inner =
        points.iter().zip(&lengths).filter(|&(_, &length)| from < length && length < to).map(|(point, _)| *point);
    [at(from)].into_iter().chain(inner).chain([at(to)]).collect()
}

impl Painter<'_> {
    fn colour(&self) -> Rgba {
        self.curve.colour.on(self.style.theme)
    }

    fn colour_of(&self, component: usize) -> Rgba {
        if self.layers.colouring == Colouring::Component {
            Colour::nth(component).on(self.style.theme)
        } else {
            self.colour()
        }
    }

    fn branch_colour(&self, stripe: usize, index: usize) -> Rgba {
        match self.layers.colouring {
            Colouring::Factor => self
                .plot
                .factors
                .get()
                .map_or(self.colour(), |factors| Colour::nth(factors[stripe][index]).on(self.style.theme)),
            // Neighbours in a stripe differ, and so mostly do branches that continue each other.
            Colouring::Branch => Colour::nth(index + 2 * stripe).on(self.style.theme),
            _ => self.colour_of(self.plot.set.stripes()[stripe].starting_points[index].component),
        }
    }

    fn pen(&self, colour: Rgba, is_inside: bool) -> Pen {
        Pen { colour, width: self.curve.width * self.style.scale, dashed: !is_inside }
    }

    fn visible(&self, point: DVec2) -> Option<DVec2> {
        let (point, margin) = (self.mapping.apply(point), DVec2::splat(10.0 * self.style.scale));
        (point.cmpge(-margin).all() && point.cmple(self.extent + margin).all()).then_some(point)
    }

    /// The pixel height of each border between stripes, within a little of the view.
    fn borders(&self) -> Vec<f64> {
        let traced = 0.0..=f64::from(self.traced.view.size()[1]);
        let place = |y: f64| if traced.contains(&y) { self.mapping.apply(DVec2::Y * y).y } else { y * 1e9 };
        self.traced.figure.drawing.borders.iter().map(|&y| place(y).clamp(-9.0, self.extent.y + 9.0)).collect()
    }

    pub fn shading(&self, items: &mut Vec<Item>) {
        let pieces: Vec<_> = self
            .traced
            .figure
            .regions
            .iter()
            .map(|region| [&region.left, &region.right].map(|side| self.mapping.all(side)))
            .collect();
        items.extend((!pieces.is_empty()).then(|| Item::Area { pieces, colour: faded(self.colour(), 56) }));
        if self.layers.stripes {
            let borders = self.borders();
            let edges: Vec<f64> =
                [self.extent.y + 9.0].into_iter().chain(borders.iter().copied()).chain([-9.0]).collect();
            for (stripe, edges) in edges.windows(2).enumerate().filter(|(_, edges)| edges[0] > edges[1]) {
                let alpha = if self.highlighted_stripe == Some(stripe) { 46 } else { 14 * (stripe % 2) as u8 };
                items.extend((alpha > 0).then(|| {
                    Item::rectangle(
                        DVec2::Y * edges[1],
                        DVec2::new(self.extent.x, edges[0]),
                        faded(self.colour(), alpha),
                    )
                }));
            }
            let pen = Pen { colour: faded(self.colour(), 170), width: self.style.scale, dashed: true };
            let seen = borders.into_iter().filter(|y| (0.0..=self.extent.y).contains(y));
            items.extend(seen.map(|y| Item::segment(DVec2::Y * y, DVec2::new(self.extent.x, y), pen)));
        }
    }

    /// A branch, without the stretches that run beside the traced view.
    fn branch(&self, points: &[DVec2], pen: Pen, items: &mut Vec<Item>) {
        let traced = -16.0..f64::from(self.traced.view.size()[0]) + 16.0;
        let pieces = points.chunk_by(|a, b| a.x != b.x || traced.contains(&a.x)).filter(|piece| piece.len() > 1);
        items.extend(pieces.map(|piece| Item::Line { points: self.mapping.all(piece), closed: false, pen }));
    }

    fn paths(&self, paths: &[Path], is_inside: bool, items: &mut Vec<Item>) {
        for path in paths {
            let pen = self.pen(self.colour_of(path.component), is_inside);
            items.push(Item::Line { points: self.mapping.all(&path.points), closed: path.closed, pen });
        }
    }

    /// The branches that are `wanted`, each with its pen.
    fn branches(&self, wanted: impl Fn(usize) -> bool, mut draw: impl FnMut(&Branch, Pen)) {
        let stripes = self.traced.figure.drawing.branches.chunk_by(|a, b| a.stripe == b.stripe);
        for branches in stripes.filter(|branches| wanted(branches[0].stripe)) {
            let is_inside = self.plot.set.branches_inside(branches[0].stripe);
            for branch in branches {
                draw(branch, self.pen(self.branch_colour(branch.stripe, branch.index), is_inside[branch.index]));
            }
        }
    }

    fn dots(&self, dots: &[Dot], is_hollow: bool, items: &mut Vec<Item>) {
        for (centre, dot) in dots.iter().filter_map(|dot| Some((self.visible(dot.centre)?, dot))) {
            let radius = (self.curve.width * 1.4).max(2.0) * self.style.scale;
            items.push(Item::Disc { centre, radius, colour: self.colour_of(dot.component) });
            items.extend(is_hollow.then(|| Item::Disc {
                centre,
                radius: radius * 0.55,
                colour: self.style.theme.paper(),
            }));
        }
    }

    /// `growth` is how far the branches have grown from their starting points, from 0 to 1.
    pub fn strokes(&self, growth: f64, items: &mut Vec<Item>) {
        let Figure { drawing, dashed, specks, segments, .. } = &self.traced.figure;
        if growth < 1.0 {
            return self.branches(
                |_| growth > 0.0,
                |branch, pen| {
                    if let Some(start) =
                        self.traced.starting_points.get(branch.stripe).and_then(|points| points.get(branch.index))
                    {
                        self.branch(&grown(&branch.points, start.y, growth), pen, items);
                    }
                },
            );
        }
        if matches!(self.layers.colouring, Colouring::Branch | Colouring::Factor) {
            self.branches(|_| true, |branch, pen| self.branch(&branch.points, pen, items));
            for (segment, [left, right]) in segments {
                let colour = match self.layers.colouring {
                    Colouring::Factor => self
                        .branch_colour(segment.border, self.plot.set.stripes()[segment.border].starting_points.len()),
                    _ => self.colour(),
                };
                items.push(Item::segment(
                    self.mapping.apply(*left),
                    self.mapping.apply(*right),
                    self.pen(colour, segment.is_inside),
                ));
            }
        } else {
            self.paths(dashed, false, items);
            self.paths(&drawing.paths, true, items);
        }
        self.dots(&drawing.dots, false, items);
        self.dots(specks, !self.style.is_bare, items);
        self.branches(
            |stripe| self.highlighted_stripe == Some(stripe),
            |branch, pen| {
                self.branch(&branch.points, Pen { width: (self.curve.width + 2.5) * self.style.scale, ..pen }, items);
            },
        );
    }

    fn holes(&self, items: &mut Vec<Item>) {
        let style = Style { scale: self.style.scale * (self.curve.width / 2.5).max(1.0), ..self.style };
        for hole in self.traced.figure.holes.iter().filter(|_| !self.style.is_bare) {
            if let Some(centre) = self.visible(hole.centre) {
                Mark::Missing.draw(centre, self.colour_of(hole.component), style, items);
            }
        }
    }

    pub fn points(&self, items: &mut Vec<Item>) {
        self.holes(items);
        let stripes = self.traced.starting_points.iter().enumerate();
        for (stripe, points) in
            stripes.filter(|(stripe, _)| self.layers.starting_points || self.highlighted_stripe == Some(*stripe))
        {
            for (index, centre) in
                points.iter().enumerate().filter_map(|(index, &point)| Some((index, self.visible(point)?)))
            {
                Mark::Start.draw(centre, self.branch_colour(stripe, index), self.style, items);
            }
        }
        for (number, (point, &place)) in
            self.plot.set.critical_points().iter().zip(&self.traced.critical_points).enumerate()
        {
            let kind = self.plot.set.kind(number);
            if let Some(centre) =
                self.visible(place).filter(|_| self.layers.critical_points && kind != PointKind::Missing)
            {
                Mark::from(kind).draw(centre, self.colour_of(point.component), self.style, items);
            }
        }
    }
}
