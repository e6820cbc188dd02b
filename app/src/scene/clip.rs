//! Cutting shapes to a box, for those who draw a scene and cannot clip.

use glam::DVec2;

/// The part of a segment inside a box.
pub fn segment(from: DVec2, to: DVec2, [low, high]: [DVec2; 2]) -> Option<[DVec2; 2]> {
    let (way, mut range) = (to - from, [0.0f64, 1.0]);
    for axis in 0..2 {
        if way[axis] == 0.0 && (low[axis]..=high[axis]).contains(&from[axis]) {
            continue;
        }
        let [a, b] = [low, high].map(|side| (side[axis] - from[axis]) / way[axis]);
        range = [range[0].max(a.min(b)), range[1].min(a.max(b))];
    }
    (range[0] <= range[1]).then(|| {
        [
            if range[0] == 0.0 { from } else { from + way * range[0] },
            if range[1] == 1.0 { to } else { from + way * range[1] },
        ]
    })
}

/// The pieces of a line inside a box.
pub fn line(points: &[DVec2], bounds: [DVec2; 2]) -> Vec<Vec<DVec2>> {
    let mut pieces: Vec<Vec<DVec2>> = Vec::new();
    for [from, to] in points.windows(2).filter_map(|ends| segment(ends[0], ends[1], bounds)) {
        match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
            Some(piece) => piece.push(to),
            None => pieces.push(vec![from, to]),
        }
    }
    pieces
}

/// A border of an area, with what lies outside a box of this extent moved onto its sides.
pub fn border(points: &[DVec2], extent: DVec2) -> Vec<DVec2> {
    let mut moved: Vec<DVec2> = points.first().copied().into_iter().collect();
    for ends in points.windows(2) {
        let (from, to) = (ends[0], ends[1]);
        let shares = [-from / (to - from), (extent - from) / (to - from)].map(|shares| shares.to_array());
        let mut shares: Vec<f64> = shares.into_iter().flatten().filter(|share| 0.0 < *share && *share < 1.0).collect();
        shares.sort_by(f64::total_cmp);
        moved.extend(shares.into_iter().map(|share| from.lerp(to, share)).chain([to]));
    }
    moved.iter_mut().for_each(|point| *point = point.clamp(DVec2::ZERO, extent));
    moved.dedup();
    moved
}
