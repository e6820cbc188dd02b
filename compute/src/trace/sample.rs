//! A plot by signs on a grid, as ordinary plotters make it. It proves nothing.

use glam::DVec2;

use super::View;
use super::frame::Frame;
use super::local::{Local, Row};
use crate::poly::Polynomial;
use crate::sets::Floats;
use crate::syntax::{Formula, Values};
use crate::{Context, Result};

/// The values of the number that runs along a parametrised curve.
const STEPS: u32 = 600;

/// A value at a point of the grid. A product of factors can leave the range of doubles, so its size is a logarithm.
#[derive(Clone, Copy)]
struct Corner {
    pixel: DVec2,
    log: f64,
    is_negative: bool,
}

/// The pixels of the grid's columns and rows, at an uneven offset so that it does not favour curves with round numbers.
fn grid(view: &View, cell: f64) -> [Vec<f64>; 2] {
    view.size().map(|side| (0..(f64::from(side) / cell) as usize + 3).map(|k| (k as f64 - 0.618) * cell).collect())
}

/// Marching squares between two rows.
fn march(above: &[Corner], below: &[Corner], mut found: impl FnMut([DVec2; 2])) {
    for (top, bottom) in above.windows(2).zip(below.windows(2)) {
        let corners = [top[0], top[1], bottom[1], bottom[0], top[0]];
        let sides = corners.windows(2).filter(|side| side[0].is_negative != side[1].is_negative);
        let mut crossings =
            sides.map(|side| side[0].pixel.lerp(side[1].pixel, (1.0 + (side[1].log - side[0].log).exp()).recip()));
        while let (Some(a), Some(b)) = (crossings.next(), crossings.next()) {
            if a.is_finite() && b.is_finite() {
                found([a, b]);
            }
        }
    }
}

fn of_polynomial(polynomial: &Polynomial, view: &View, cell: f64, context: &Context) -> Result<Vec<[DVec2; 2]>> {
    let (frame, [columns, rows]) = (Frame::new(view), grid(view, cell));
    let local = |(factor, power): &(_, usize)| Ok((Local::new(factor, &frame, context)?, *power));
    let factors = polynomial.factors().iter().map(local).collect::<Result<Vec<_>>>()?;
    let (mut segments, mut row, mut above) = (Vec::new(), Row::default(), Vec::new());
    for &y in &rows {
        context.check()?;
        let mut corners: Vec<_> =
            columns.iter().map(|&x| Corner { pixel: DVec2::new(x, y), log: 0.0, is_negative: false }).collect();
        for (local, power) in &factors {
            local.fill(frame.y.coordinate(y), &mut row);
            for corner in &mut corners {
                let value = row.value(frame.x.coordinate(corner.pixel.x));
                corner.log += value.abs().max(f64::MIN_POSITIVE).ln() * *power as f64;
                corner.is_negative ^= value < 0.0 && power % 2 == 1;
            }
        }
        march(&above, &corners, |segment| segments.push(segment));
        above = corners;
    }
    Ok(segments)
}

fn of_set(mut floats: Floats, view: &View, cell: f64, context: &Context) -> Result<Vec<[DVec2; 2]>> {
    let origin = DVec2::new(view.x()[0].to_f64(), view.y()[1].to_f64());
    let scale = DVec2::from(view.pixel_size().map(|size| size.to_f64())) * DVec2::new(1.0, -1.0);
    let ([columns, rows], comparisons) = (grid(view, cell), floats.comparisons());
    let (mut segments, mut above) = (Vec::new(), vec![Vec::new(); comparisons.len()]);
    for &y in &rows {
        let mut below = vec![Vec::new(); comparisons.len()];
        for pixel in columns.iter().map(|&x| DVec2::new(x, y)) {
            context.check()?;
            for (row, value) in below.iter_mut().zip(floats.differences(&comparisons, (origin + scale * pixel).into()))
            {
                row.push(Corner { pixel, log: (value.abs() + f64::MIN_POSITIVE).ln(), is_negative: value < 0.0 });
            }
        }
        for ((above, below), &comparison) in above.iter().zip(&below).zip(&comparisons) {
            march(above, below, |[a, b]| {
                segments
                    .extend(floats.is_decided_by(comparison, (origin + scale * a.midpoint(b)).into()).then_some([a, b]))
            });
        }
        above = below;
    }
    let mut before = Vec::new();
    for step in 0..STEPS {
        let images = floats.images((std::f64::consts::PI * ((f64::from(step) + 0.382) / f64::from(STEPS) - 0.5)).tan());
        let pixels: Vec<Option<DVec2>> =
            images.into_iter().map(|point| Some((DVec2::from(point?) - origin) / scale)).collect();
        let pairs = before.iter().zip(&pixels).filter_map(|(&from, &to): (&Option<DVec2>, _)| Some([from?, to?]));
        segments
            .extend(pairs.filter(|[from, to]| from != to && from.abs().max(to.abs()).cmplt(DVec2::splat(1e6)).all()));
        before = pixels;
    }
    Ok(segments)
}

/// Marching squares on cells of `cell` pixels, in doubles: quick, and wrong wherever the sign does not change between
/// two corners of the grid. It returns segments in pixels.
pub fn sample(
    formula: &Formula,
    values: &Values,
    view: &View,
    cell: f64,
    context: &Context,
) -> Result<Vec<[DVec2; 2]>> {
    match Floats::new(formula, values, context)? {
        Some(floats) => of_set(floats, view, cell.max(1.0), context),
        None => of_polynomial(&formula.equation(values, context)?.polynomial, view, cell.max(1.0), context),
    }
}
