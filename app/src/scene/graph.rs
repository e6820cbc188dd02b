//! The topology graph: every stripe equally high, the points of a line equally spaced, and straight edges.

use acnode_compute::{Analysis, End};
use glam::DVec2;

use super::{Item, Pen, Style};
use crate::document::Colour;
use crate::mark::Mark;

pub fn graph(analysis: &Analysis, extent: DVec2, style: Style, items: &mut Vec<Item>) {
    let (stripes, points) = (analysis.stripes(), analysis.critical_points());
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
    let widest =
        stripes.iter().map(|stripe| stripe.starting_points.len()).chain(counts.iter().copied()).max().unwrap_or(0);
    let margin = DVec2::new(24.0, 44.0) * style.scale;
    let cell = (extent - 2.0 * margin) / DVec2::new(widest as f64 + 1.0, stripes.len() as f64);
    let at = |place: usize, count: usize, height: f64| {
        DVec2::new(
            extent.x / 2.0 + (place as f64 + 0.5 - count as f64 / 2.0) * cell.x,
            extent.y - margin.y - height * cell.y,
        )
    };
    let colour = |component: usize| Colour::nth(component).on(style.theme);
    for (border, stripe) in stripes.iter().enumerate().filter(|(_, stripe)| stripe.to.is_some()) {
        let y = at(0, 1, border as f64 + 1.0).y;
        let pen = stripe
            .line_on_top
            .map_or(Pen::solid(style.theme.grid()[1], style.scale), |line| Pen::solid(colour(line), 2.5 * style.scale));
        items.push(Item::segment(DVec2::Y * y, DVec2::new(extent.x, y), pen));
    }
    for (number, stripe) in stripes.iter().enumerate() {
        for (index, start) in stripe.starting_points.iter().enumerate() {
            let middle = at(index, stripe.starting_points.len(), number as f64 + 0.5);
            let [low, high] = [0, 1].map(|side| {
                let (border, height) = ((number + side).saturating_sub(1), (number + side) as f64);
                let y = at(0, 1, height).y + if side == 0 { -4.0 } else { 4.0 } * style.scale;
                match start.ends[side] {
                    End::Point(point) => at(points[point].place, counts[border], height),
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
                pen: Pen::solid(colour(start.component), 2.5 * style.scale),
            });
        }
    }
    for point in points {
        Mark::of(point).draw(
            at(point.place, counts[point.border], point.border as f64 + 1.0),
            colour(point.component),
            style,
            items,
        );
    }
}
