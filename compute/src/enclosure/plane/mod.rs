//! Implicit relations, by subdividing the view.

mod arcs;
mod chords;
mod grid;
mod relation;
mod tile;
mod witness;

use glam::DVec2;

use self::grid::{Square, UNIT};
pub use self::relation::Relation;
use self::tile::{Drawn, Tile};
use super::ink::Ink;
use super::machine::Machine;
use super::number::Number;
use super::screen::{MARGIN, Screen};
use crate::{Context, Result, Stage};

/// The side of a tile, in units.
const TILE: f64 = 128.0;

/// Neighbours in a row are one stroke, which leaves the same ink as their dots.
fn strokes(mut specks: Vec<(DVec2, f64)>) -> Vec<Vec<DVec2>> {
    specks.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y).then(a.0.x.total_cmp(&b.0.x)));
    let runs = specks.chunk_by(|(a, side), (b, _)| a.y == b.y && b.x - a.x < 1.01 * side);
    runs.map(|run| vec![run[0].0, run[run.len() - 1].0 + DVec2::X * 0.005]).collect()
}

/// `effort` is the operations that a million pixels may take.
pub fn draw<N: Number>(
    relation: &Relation,
    machine: &Machine<N>,
    screen: &Screen<N>,
    effort: usize,
    context: &Context,
) -> Result<Ink> {
    let [columns, rows] = ((screen.extent + 2.0 * MARGIN + 1.0) / (TILE * UNIT)).ceil().as_uvec2().to_array();
    let squares: Vec<Square> = (0..rows * columns)
        .map(|tile| Square { corner: DVec2::new((tile % columns).into(), (tile / columns).into()) * TILE, side: TILE })
        .collect();
    let budget = (effort as f64 * (TILE * UNIT / 1000.0).powi(2)) as usize;
    let tiles = context.map(Stage::Tracing, &squares, |&square, context| {
        Tile::new(relation, machine, screen, budget, context).draw(square)
    })?;
    let mut all = Drawn::default();
    for tile in tiles {
        all.solid.extend(tile.solid);
        all.dashed.extend(tile.dashed);
        all.specks.extend(tile.specks);
        all.ink = all.ink.append(tile.ink);
    }
    let (mut solid, dashed) = rayon::join(|| chords::paths(&all.solid), || chords::paths(&all.dashed));
    solid.extend(strokes(all.specks));
    Ok(Ink { solid, dashed, ..all.ink })
}
