//! The cells of a grid in which a polynomial may vanish. It needs no analysis, and stands in for the picture until there is one.
//!
//! Within h of a point, p differs from its tangent plane by no more than does the polynomial P of the sizes of its
//! coefficients, at the sizes of the coordinates. All second derivatives of P rise, so that is at most h·(∇P(far) - ∇P(near))/2.

use glam::DVec2;
use rayon::prelude::*;

use super::frame::Frame;
use super::local::{Local, Row};
use super::{Figure, Region, View};
use crate::poly::Polynomial;
use crate::{Context, Result};

/// The side of a cell, in pixels.
const CELL: u32 = 2;

/// A polynomial in the coordinates of a frame, with its derivative in v.
struct Factor([Local; 2]);

/// The value and the derivative.
fn horner(coefficients: &[f64], u: f64) -> [f64; 2] {
    coefficients.iter().rfold([0.0; 2], |[value, slope], c| [value * u + c, slope * u + value])
}

impl Factor {
    fn new(local: Local) -> Self {
        let rows = local.coefficients.iter().enumerate().skip(1);
        let coefficients = rows.map(|(power, row)| row.iter().map(|c| c * power as f64).collect()).collect();
        Self([Local { coefficients, ..local }, local])
    }

    /// Marks the cells of a row that it cannot rule out. `reach` goes from the centre of one to its corner.
    fn mark(&self, v: f64, columns: &[f64], reach: DVec2, marks: &mut [bool]) {
        let [[rise, near], [far_rise, far]] = [v, v.abs() + reach.y].map(|v| {
            self.0.each_ref().map(|local| {
                let mut row = Row::default();
                local.fill(v, &mut row);
                row
            })
        });
        let rounding = (near.roundings + 2 * near.values.len() + 8) as f64 * 4.0 * f64::EPSILON;
        for (&u, mark) in columns.iter().zip(marks).filter(|(_, mark)| !**mark) {
            let ([value, across], [up, _]) = (horner(&near.values, u), horner(&rise.values, u));
            let clearance = value.abs() - DVec2::new(across, up).abs().dot(reach);
            let gradient =
                |[row, rise]: [&Row; 2], u: f64| DVec2::new(horner(&row.sizes, u)[1], horner(&rise.sizes, u)[0]);
            let outer = gradient([&far, &far_rise], u.abs() + reach.x);
            let bend = (outer - gradient([&near, &rise], u.abs())).dot(reach) / 2.0;
            let error = (horner(&far.sizes, u.abs() + reach.x)[0] + outer.dot(reach)) * rounding + 1e-280;
            *mark = clearance.partial_cmp(&(bend + error)).is_none_or(|order| order.is_le());
        }
    }
}

/// The same bounds with one pixel for a cell, and a figure in which all cells that the curve may meet are undecided.
pub fn cover(polynomial: &Polynomial, view: &View, context: &Context) -> Result<(View, Figure)> {
    let coarse = View::new(view.x().clone(), view.y().clone(), view.size().map(|side| side.div_ceil(CELL)))?;
    let (frame, [width, height]) = (Frame::new(&coarse), coarse.size());
    let factor = |(poly, _): &(_, usize)| Local::new(poly, &frame, context).map(Factor::new);
    let factors = polynomial.factors().iter().map(factor).collect::<Result<Vec<_>>>()?;
    let columns: Vec<f64> = (0..width).map(|column| frame.x.coordinate(f64::from(column) + 0.5)).collect();
    let reach = DVec2::from([&frame.x, &frame.y].map(|axis| (axis.coordinate(0.501) - axis.coordinate(0.0)).abs()));
    let runs = |row: u32| {
        context.check()?;
        let (mut marks, top) = (vec![polynomial.is_zero(); columns.len()], f64::from(row));
        factors.iter().for_each(|factor| factor.mark(frame.y.coordinate(top + 0.5), &columns, reach, &mut marks));
        let (mut regions, mut end) = (Vec::new(), 0.0);
        for run in marks.chunk_by(|a, b| a == b) {
            let [left, right] =
                [end, end + run.len() as f64].map(|x| vec![DVec2::new(x, top + 1.0), DVec2::new(x, top)]);
            end += run.len() as f64;
            regions.extend(run[0].then_some(Region { left, right }));
        }
        Ok(regions)
    };
    let undecided = (0..height).into_par_iter().map(runs).collect::<Result<Vec<_>>>()?.concat();
    let undecided_pixels = undecided.iter().map(|run| (run.right[0].x - run.left[0].x) as usize).sum();
    Ok((coarse, Figure { undecided, undecided_pixels, ..Figure::default() }))
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Analysis;

    #[test]
    fn a_cover_holds_the_whole_curve_and_little_else() {
        let bounds = [Rational::from((-21, 10)), 2.into()];
        let (context, view) = (Context::default(), View::new(bounds.clone(), bounds, [240; 2]).unwrap());
        for text in ["y^2 - x^3 + x^2", "(x^2 + y^2 - 1)^2 (x - 1/3)", "x^9 y - 3x^4 y^5 + y^8 - x y + 1/7", "y"] {
            let polynomial: Polynomial = text.parse().unwrap();
            let (coarse, figure) = cover(&polynomial, &view, &context).unwrap();
            let drawing = Analysis::new(&polynomial, &context).unwrap().draw(&view, &context).unwrap();
            let points =
                drawing.paths.iter().flat_map(|path| &path.points).chain(drawing.dots.iter().map(|dot| &dot.centre));
            for point in points
                .map(|point| *point / 2.0)
                .filter(|point| point.min_element() > 0.0 && point.max_element() < 120.0)
            {
                let holds =
                    |run: &Region| (run.left[1] - 0.25).cmple(point).all() && point.cmple(run.right[0] + 0.25).all();
                assert!(figure.undecided.iter().any(holds), "{text} misses {point}");
            }
            assert!(coarse.size() == [120; 2] && figure.undecided_pixels < 1200, "{text}: {}", figure.undecided_pixels);
        }
    }
}
