//! What the canvas draws for the moment, and no export has: tangents, a lit branch, and coordinates at the pointer.

use acnode_compute::{Series, Term, View};
use glam::DVec2;

use super::state::Canvas;
use crate::camera::{Mapping, extent, pixel_of};
use crate::document::{Colour, Dashes};
use crate::points::Coordinate;
use crate::scene::{Item, Pen, Style, Writing, faded};

fn tangent(centre: DVec2, way: DVec2, style: Style) -> Item {
    let (way, pen) = (
        way * 110.0 * style.scale,
        Pen { colour: style.theme.text(), width: 1.3 * style.scale, dashes: Dashes::Short },
    );
    Item::segment(centre - way, centre + way, pen)
}

fn flag(at: DVec2, words: &str, view: &View, style: Style) -> [Item; 4] {
    let mut writing = Writing::new(
        words.into(),
        at + DVec2::new(12.0, -14.0) * style.scale,
        0.0,
        14.0 * style.scale,
        style.theme.text(),
    );
    let ([low, high], margin) = (writing.bounds(), 4.0 * style.scale);
    writing.anchor += (margin - low).max(DVec2::ZERO) - (high + margin - extent(view)).max(DVec2::ZERO);
    let [low, high] = writing.bounds();
    let bounds = [low - margin, high + margin];
    let dot = Item::Disc { centre: at, radius: 4.0 * style.scale, colour: style.theme.text() };
    [
        dot,
        Item::rectangle(bounds[0], bounds[1], style.theme.panel()),
        Item::frame(bounds, Pen::solid(style.theme.axis(), style.scale)),
        Item::Text(writing),
    ]
}

/// The offsets in pixels of a branch, as far as its last term is a small correction.
fn branch(series: &Series, view: &View, length: f64) -> Vec<DVec2> {
    let pixel = DVec2::from(view.pixel_size().map(|size| size.to_f64())) * DVec2::new(1.0, -1.0);
    let sum =
        |terms: &[Term], t: f64| terms.iter().map(|term| term.coefficient * t.powi(term.power as i32)).sum::<f64>();
    let at = |t: f64| DVec2::new(sum(&series.x, t), sum(&series.y, t)) / pixel;
    let last = &series.y[if series.is_whole || series.y.len() < 2 { series.y.len() } else { series.y.len() - 1 }..];
    let is_near = |t: &f64| at(*t).length().max(at(-*t).length()) < length && (sum(last, *t) / pixel.y).abs() < 5.0;
    let reach = (-200..3000).map(|step| 0.9f64.powi(step)).find(is_near).unwrap_or(0.0);
    (-40..=40).map(|step| at(reach * f64::from(step) / 40.0)).filter(|offset| offset.is_finite()).collect()
}

impl Canvas<'_> {
    fn at_singular_point(&self, view: &View, style: Style) -> Option<Vec<Item>> {
        let key = self.computed.selected.as_ref()?.singular.as_ref()?;
        let (_, traced) =
            self.computed.visible(self.slide).filter_map(|work| work.shown()).find(|shown| *shown.0 == key.0)?;
        let (centre, [width, height]) =
            (Mapping::between(&traced.view, view)?.apply(traced.critical_points[key.1]), view.pixel_size());
        if let Some(series) =
            self.computed.highlighted_branch.and_then(|number| self.computed.branches.get(key)?.get(number))
        {
            let points = branch(series, view, 160.0 * style.scale).into_iter().map(|offset| centre + offset).collect();
            let pen = Pen::solid(faded(Colour::Named(4).on(style.theme), 170), 10.0 * style.scale);
            return Some(vec![Item::Line { points, closed: false, pen }]);
        }
        let stretch = (height / width).to_f64().clamp(1e-100, 1e100);
        let ways = self
            .computed
            .singularity
            .get(key)?
            .tangents
            .iter()
            .map(|&[x, y]| DVec2::new(x * stretch, -y).normalize_or_zero());
        Some(ways.map(|way| tangent(centre, way, style)).collect())
    }

    pub(super) fn overlay(&self, view: &View, style: Style) -> Vec<Item> {
        let mut items = self.at_singular_point(view, style).unwrap_or_default();
        let is_pinned =
            |at: DVec2| self.slide.labels.iter().any(|label| pixel_of(view, [&label.x, &label.y]).distance(at) < 1.0);
        match (&self.state.hovered, &self.state.tracing.value) {
            (Some((at, words)), _) if !is_pinned(*at) => items.extend(flag(*at, words, view, style)),
            (None, Some((_, Some(traced)))) => {
                let at = pixel_of(view, [&traced.at[0], &traced.at[1]]);
                items.extend(traced.tangent.map(|way| tangent(at, way, style)));
                items.extend(flag(at, &Coordinate::pair(&traced.coordinates), view, style));
            }
            _ => {}
        }
        items
    }
}
