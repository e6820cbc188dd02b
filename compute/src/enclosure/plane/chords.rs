//! Chords of single squares, joined into paths where they meet on a side.

use glam::DVec2;

use super::arcs::SHARPNESS;
use super::grid::{UNIT, pixel};

/// Its ends are in units.
#[derive(Clone, Debug)]
pub struct Chord {
    pub atom: usize,
    pub ends: [DVec2; 2],
    /// For each end, the axis along which its side runs.
    pub axes: [usize; 2],
}

/// For end 2 i + k of chord i, the end that continues it.
fn partners(chords: &[Chord]) -> Vec<Option<usize>> {
    let key = |end: usize| {
        let (chord, side) = (&chords[end / 2], end % 2);
        (
            (chord.atom, chord.axes[side], chord.ends[side][1 - chord.axes[side]].to_bits()),
            chord.ends[side][chord.axes[side]].to_bits(),
        )
    };
    let mut ends: Vec<_> = (0..2 * chords.len()).map(|end| (key(end), end)).collect();
    ends.sort_unstable();
    let mut partners = vec![None; ends.len()];
    for pair in ends.windows(2) {
        let [((line, from), first), ((other_line, to), second)] = [pair[0], pair[1]];
        if line == other_line
            && (f64::from_bits(to) - f64::from_bits(from)) * UNIT <= 2.0 * SHARPNESS
            && partners[first].is_none()
        {
            (partners[first], partners[second]) = (Some(second), Some(first));
        }
    }
    partners
}

/// In pixels.
pub fn paths(chords: &[Chord]) -> Vec<Vec<DVec2>> {
    let (partners, mut is_used, mut paths) = (partners(chords), vec![false; chords.len()], Vec::new());
    let at = |end: usize| pixel(chords[end / 2].ends[end % 2]);
    // Open paths are followed from a loose end. What is left then is closed.
    for first in (0..partners.len()).filter(|&end| partners[end].is_none()).chain((0..partners.len()).step_by(2)) {
        if is_used[first / 2] {
            continue;
        }
        let (mut points, mut next) = (vec![at(first)], Some(first));
        while let Some(end) = next.filter(|end| !std::mem::replace(&mut is_used[end / 2], true)) {
            next = partners[end ^ 1];
            points.push(at(next.unwrap_or(end ^ 1)));
        }
        paths.push(points);
    }
    paths
}
