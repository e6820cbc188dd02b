//! The topology graph: every stripe equally high, the points of a line equally spaced, and straight edges.

use std::ops::Range;

use acnode_compute::{End, Set};
use glam::DVec2;

use super::item::{Item, Pen};
use super::style::Style;
use crate::document::{Colour, Dashes};
use crate::mark::Mark;
use crate::plot::Traced;

/// The points that a stripe and a branch need for marks and strokes of their full size.
const ROOM: f64 = 24.0;

/// All if they have room. Else those in the view, so that zooming in spreads them out.
pub fn stripes_to_show(set: &Set, traced: &Traced, extent: DVec2, style: Style) -> Range<usize> {
    let (borders, bottom) = (&traced.figure.drawing.borders, f64::from(traced.view.size()[1]));
    if set.stripes().len() as f64 * ROOM * style.scale <= extent.y {
        return 0..set.stripes().len();
    }
    borders.partition_point(|&y| y > bottom)..borders.partition_point(|&y| y >= 0.0) + 1
}

pub fn graph(set: &Set, shown: Range<usize>, extent: DVec2, style: Style, items: &mut Vec<Item>) {
    let (stripes, points) = (set.stripes(), set.critical_points());
    // For each border, the places of the branches that pass through it, by their number below.
    let mut counts = vec![0; stripes.len()];
    points.iter().for_each(|point| counts[point.border] += 1);
    let mut passing: Vec<Vec<usize>> = Vec::new();
    for (border, stripe) in stripes.iter().enumerate() {
        let mut free =
            (0..).filter(|place| !points.iter().any(|point| (point.border, point.place) == (border, *place)));
        let passes = |ends: [End; 2]| matches!(ends[1], End::Branch(_));
        passing.push(
            stripe
                .starting_points
                .iter()
                .map(|start| passes(start.ends).then(|| free.next()).flatten().unwrap_or(0))
                .collect(),
        );
        counts[border] += stripe.starting_points.iter().filter(|start| passes(start.ends)).count();
    }
    let branches = stripes[shown.clone()].iter().map(|stripe| stripe.starting_points.len());
    let widest = branches.chain(counts[shown.clone()].iter().copied()).max().unwrap_or(0);
    let margin = DVec2::new(24.0, 44.0) * style.scale;
    let cell = (extent - 2.0 * margin) / DVec2::new(widest as f64 + 1.0, shown.len() as f64);
    let style = Style { scale: style.scale * (cell.min_element() / (ROOM * style.scale)).clamp(0.35, 1.0), ..style };
    let is_shown = |border: usize| (shown.start..=shown.end).contains(&(border + 1));
    let at = |place: usize, count: usize, height: f64| {
        DVec2::new(
            extent.x / 2.0 + (place as f64 + 0.5 - count as f64 / 2.0) * cell.x,
            extent.y - margin.y - (height - shown.start as f64) * cell.y,
        )
    };
    let colour = |component: usize| Colour::nth(component).on(style.theme);
    let pen = |component: usize, is_inside: bool| Pen {
        colour: colour(component),
        width: 2.5 * style.scale,
        dashes: if is_inside { Dashes::Solid } else { Dashes::Short },
    };
    let vertex =
        |point: usize| at(points[point].place, counts[points[point].border], points[point].border as f64 + 1.0);
    for border in (shown.start + 1..shown.end).filter(|_| cell.y > 8.0 * style.scale) {
        let y = at(0, 1, border as f64).y;
        items.push(Item::segment(
            DVec2::Y * y,
            DVec2::new(extent.x, y),
            Pen::solid(style.theme.grid()[1], style.scale),
        ));
    }
    for segment in set.segments().into_iter().filter(|segment| is_shown(segment.border)) {
        let y = at(0, 1, segment.border as f64 + 1.0).y;
        let [left, right] = [0, 1].map(|side| segment.ends[side].map_or(DVec2::new(extent.x * side as f64, y), vertex));
        items.push(Item::segment(left, right, pen(segment.component, segment.is_inside)));
    }
    for (number, stripe) in shown.clone().zip(&stripes[shown.clone()]) {
        let is_inside = set.branches_inside(number);
        for (index, start) in stripe.starting_points.iter().enumerate() {
            let middle = at(index, stripe.starting_points.len(), number as f64 + 0.5);
            let [low, high] = [0, 1].map(|side| {
                let (border, height) = ((number + side).saturating_sub(1), (number + side) as f64);
                let y = at(0, 1, height).y + if side == 0 { -4.0 } else { 4.0 } * style.scale;
                match start.ends[side] {
                    End::Point(point) => vertex(point),
                    End::Branch(other) => {
                        at(passing[border][if side == 0 { other } else { index }], counts[border], height)
                    }
                    End::Left => DVec2::Y * y,
                    End::Right => DVec2::new(extent.x, y),
                    End::Unbounded => DVec2::new(middle.x, y),
                }
            });
            items.push(Item::Line {
                points: vec![low, middle, high],
                closed: false,
                pen: pen(start.component, is_inside[index]),
            });
        }
    }
    for (number, point) in points.iter().enumerate().filter(|(_, point)| is_shown(point.border)) {
        Mark::from(set.kind(number)).draw(vertex(number), colour(point.component), style, items);
    }
}
