//! A plot by signs on a grid, as ordinary plotters make it. It proves nothing.

use glam::DVec2;

use super::View;
use super::frame::Frame;
use super::local::{Local, Row};
use crate::poly::Polynomial;
use crate::{Context, Result};

/// A value at a point of the grid. A product of factors can leave the range of doubles, so its size is a logarithm.
#[derive(Clone, Copy)]
pub struct Corner {
    pub pixel: DVec2,
    pub log: f64,
    pub is_negative: bool,
}

/// The pixels of the grid's columns and rows, at an uneven offset so that it does not favour curves with round numbers.
pub fn grid(view: &View, cell: f64) -> [Vec<f64>; 2] {
    view.size().map(|side| (0..(f64::from(side) / cell) as usize + 3).map(|k| (k as f64 - 0.618) * cell).collect())
}

/// Marching squares between two rows.
pub fn march(above: &[Corner], below: &[Corner], mut found: impl FnMut([DVec2; 2])) {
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

pub fn sample_polynomial(
    polynomial: &Polynomial,
    view: &View,
    cell: f64,
    context: &Context,
) -> Result<Vec<[DVec2; 2]>> {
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
