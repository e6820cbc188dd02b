//! The roots on a row, found in doubles without a guess, and without telling close ones apart.
//!
//! Descartes' rule bounds the roots of each cell from above, and its parity from below. The number of roots in the
//! frame is known. So when either kind of bound sums to that number, every cell has exactly as many as its bound.

use super::local::Row;
use crate::roots::Floats;

/// Where Newton's method for a root of this multiplicity settles, if it does so within `reach` of `start`.
fn cluster(row: &Row, start: f64, reach: f64, multiplicity: usize, tolerance: f64) -> Option<f64> {
    let mut u = start;
    for _ in 0..6 {
        let step = multiplicity as f64 * row.newton_step(u);
        u -= step;
        if step.abs() < 8.0 * tolerance {
            return ((u - start).abs() < reach).then_some(u);
        }
    }
    None
}

/// Fills `roots`, whose length is their number, each to within `tolerance`. False if doubles cannot prove them.
pub fn locate(row: &Row, edges: [f64; 2], tolerance: f64, roots: &mut [f64]) -> bool {
    let mut cells: Vec<(f64, usize)> = Vec::new();
    for edge in edges.into_iter().filter(|edge| *edge != 0.0) {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * edge));
        let values: Vec<f64> = row.values.iter().zip(powers.clone()).map(|(c, power)| c * power).collect();
        // A power that underflows leaves an error below the smallest normal number.
        let sizes = row.sizes.iter().zip(powers).map(|(size, power)| size * (power.abs() + 1e-290));
        let mut open = vec![(0.0, edge, Floats::from_powers(&values, sizes, row.roundings + values.len()))];
        while let Some((near, far, floats)) = open.pop() {
            let middle: f64 = (near + far) / 2.0;
            match floats.most_roots() {
                None => return false,
                Some(0) => {}
                Some(most) if (far - middle).abs() <= tolerance => cells.push((middle, most)),
                Some(most @ 2..)
                    if let Some(u) = cluster(row, middle, (far - middle).abs() - tolerance, most, tolerance) =>
                {
                    let [first, second] = [-0.9, 0.9].map(|side| u + side * tolerance.copysign(far - near));
                    let [before, rest] = floats.split((first - near) / (far - near));
                    let [inside, after] = rest.split((second - first) / (far - first));
                    open.extend([(near, first, before), (first, second, inside), (second, far, after)]);
                }
                Some(most) => {
                    let guess =
                        (most == 1).then(|| floats.guess_root()).flatten().map(|(t, _)| near + t * (far - near));
                    let proved = |u: &f64| {
                        row.changes_sign((u - tolerance).max(near.min(far)), (u + tolerance).min(near.max(far)))
                    };
                    if let Some(u) = guess.filter(|u| (u - middle).abs() < (far - middle).abs()).filter(proved) {
                        cells.push((u, 1));
                    } else {
                        let [inner, outer] = floats.halves();
                        open.extend([(near, middle, inner), (middle, far, outer)]);
                    }
                }
            }
        }
    }
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    for modulus in [usize::MAX, 2] {
        if cells.iter().map(|cell| cell.1 % modulus).sum::<usize>() == roots.len() {
            let found = cells.iter().flat_map(|&(u, most)| std::iter::repeat_n(u, most % modulus));
            roots.iter_mut().zip(found).for_each(|(root, u)| *root = u);
            return true;
        }
    }
    false
}
