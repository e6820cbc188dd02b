//! A plot by signs on a grid, as ordinary plotters make it. It proves nothing.

use glam::DVec2;

use super::View;
use super::frame::Frame;
use super::local::{Local, Row};
use crate::poly::Polynomial;
use crate::{Context, Result};

/// Marching squares on cells of `cell` pixels, in doubles: quick, and wrong wherever the sign does not change between
/// two corners of the grid. It returns segments in pixels.
pub fn sample(polynomial: &Polynomial, view: &View, cell: f64, context: &Context) -> Result<Vec<[DVec2; 2]>> {
    let (frame, cell) = (Frame::new(view), cell.max(1.0));
    // An uneven offset, so that the grid does not favour curves with round numbers.
    let [columns, rows] = view
        .size()
        .map(|side| (0..(f64::from(side) / cell) as usize + 3).map(|k| (k as f64 - 0.618) * cell).collect::<Vec<_>>());
    let local = |(factor, power): &(_, usize)| Ok((Local::new(factor, &frame, context)?, *power));
    let factors = polynomial.factors().iter().map(local).collect::<Result<Vec<_>>>()?;
    let (mut segments, mut row, mut above) = (Vec::new(), Row::default(), Vec::new());
    for &y in &rows {
        context.check()?;
        // The logarithm of the size and the sign, since a product of factors can leave the range of doubles.
        let mut values: Vec<_> = columns.iter().map(|&x| (DVec2::new(x, y), 0.0, false)).collect();
        for (local, power) in &factors {
            local.fill(frame.y.coordinate(y), &mut row);
            for (point, log, negative) in &mut values {
                let value = row.value(frame.x.coordinate(point.x));
                *log += value.abs().max(f64::MIN_POSITIVE).ln() * *power as f64;
                *negative ^= value < 0.0 && power % 2 == 1;
            }
        }
        for (top, bottom) in above.windows(2).zip(values.windows(2)) {
            let corners: [(DVec2, f64, bool); 5] = [top[0], top[1], bottom[1], bottom[0], top[0]];
            let sides = corners.windows(2).filter(|side| side[0].2 != side[1].2);
            let mut crossings =
                sides.map(|side| side[0].0.lerp(side[1].0, (1.0 + (side[1].1 - side[0].1).exp()).recip()));
            while let (Some(a), Some(b)) = (crossings.next(), crossings.next()) {
                segments.extend((a.is_finite() && b.is_finite()).then_some([a, b]));
            }
        }
        above = values;
    }
    Ok(segments)
}
