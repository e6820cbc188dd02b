//! The first view of some plots: what a pasted call states, or else their interesting parts.

use acnode_compute::{Context, View};
use rug::Rational;

use crate::camera::Camera;
use crate::error::Result;
use crate::numbers;
use crate::plot::Plot;

/// The pixels of the tall picture in which a graph's heights are looked for.
const PROBE: [u32; 2] = [128, 4096];

impl Plot {
    /// The heights that the curve has over a range of x, but for its steep runs to a pole. `usual` is where to look.
    fn heights_over(
        &self,
        x: &[Rational; 2],
        usual: &[Rational; 2],
        context: &Context,
    ) -> Result<Option<[Rational; 2]>> {
        let reach = Rational::from(&usual[1] - &usual[0]).max(Rational::from(&x[1] - &x[0])) * 30;
        let view = View::new(x.clone(), [Rational::from(&usual[0] - &reach), reach + &usual[1]], PROBE)?;
        let figure = self.draw(&view, context)?;
        let mut heights = Vec::new();
        for ends in figure.drawing.paths.iter().chain(&figure.dashed).flat_map(|path| path.points.windows(2)) {
            let [left, right] = [ends[0].x.min(ends[1].x), ends[0].x.max(ends[1].x)];
            let columns = (0..=PROBE[0]).map(f64::from).filter(|column| (left..right).contains(column));
            heights
                .extend(columns.map(|column| ends[0].lerp(ends[1], (column - ends[0].x) / (ends[1].x - ends[0].x)).y));
        }
        heights.sort_by(f64::total_cmp);
        let (Some(&first), Some(&last)) = (heights.first(), heights.last()) else { return Ok(None) };
        let [high, low] = [heights[heights.len() / 10], heights[heights.len() * 9 / 10]];
        let [high, low] = [first.max(high - (low - high) * 2.0), last.min(low + (low - high) * 2.0)];
        let (margin, [_, pixel]) = ((low - high) / 12.0, view.pixel_size());
        Ok((low - high > 4.0)
            .then(|| [low + margin, high - margin].map(|row| &view.y()[1] - numbers::exact(row.round()) * &pixel)))
    }

    /// The view that a pasted call asks for. An axis that it leaves open is fitted.
    pub fn stated(&self, size: [u32; 2], context: &Context) -> Result<Option<View>> {
        let (x, y) = match self.stated_view.clone() {
            [None, None] => return Ok(None),
            [Some(x), Some(y)] => (x, y),
            [None, Some(y)] => (self.frame(size, context)?.x().clone(), y),
            [Some(x), None] => {
                let usual = self.frame(size, context)?.y().clone();
                let y = self.heights_over(&x, &usual, context)?.unwrap_or(usual);
                (x, y)
            }
        };
        Ok(Some(View::new(x, y, size)?))
    }
}

impl Camera {
    /// Around all the plots that may have a point.
    pub fn framing<'a>(plots: impl Iterator<Item = &'a Plot>, size: [u32; 2], context: &Context) -> Result<Self> {
        let frame =
            |plot: &Plot| Ok(Self::from(&plot.stated(size, context)?.map_or_else(|| plot.frame(size, context), Ok)?));
        let frames = plots.filter(|plot| plot.has_points() || plot.set().is_none()).map(frame);
        Ok(frames.collect::<Result<Vec<_>>>()?.into_iter().reduce(Self::union).unwrap_or_default())
    }
}
