//! Implicit relations, by subdividing the view.

mod arcs;
mod blocks;
mod chords;
#[cfg(feature = "gpu")]
mod gpu;
mod grid;
mod kept;
mod relation;
mod tile;
mod witness;

use glam::{DVec2, UVec2};

use self::blocks::Blocks;
use self::grid::{Square, TILE, UNIT};
pub use self::kept::Kept;
pub use self::relation::Relation;
use self::tile::{Drawn, Tile};
use super::ink::Ink;
use super::machine::Machine;
use super::number::Number;
use super::screen::{MARGIN, Screen};
use crate::trace::View;
use crate::{Context, Result, Stage};

/// Neighbours in a row are one stroke, which leaves the same ink as their dots.
fn strokes(mut specks: Vec<(DVec2, f64)>) -> Vec<Vec<DVec2>> {
    specks.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y).then(a.0.x.total_cmp(&b.0.x)));
    let runs = specks.chunk_by(|(a, side), (b, _)| a.y == b.y && b.x - a.x < 1.01 * side);
    runs.map(|run| vec![run[0].0, run[run.len() - 1].0 + DVec2::X * 0.005]).collect()
}

/// `effort` is the operations that a million pixels may take. The tiles that are `kept` from a view of the same scale are
/// not drawn again, and then those of this one are kept.
pub fn draw<N: Number>(
    relation: &Relation,
    machine: &Machine<N>,
    view: &View,
    kept: &mut Kept,
    effort: usize,
    context: &Context,
) -> Result<Ink> {
    let mut screen = Screen::<N>::new(view, machine.precision());
    let overhang = kept.align(view, &mut screen);
    let count = ((screen.extent + 2.0 * MARGIN + 1.0) / (TILE * UNIT)).ceil().as_uvec2();
    let places: Vec<UVec2> = (0..count.x * count.y).map(|tile| UVec2::new(tile % count.x, tile / count.x)).collect();
    let (budget, blocks) =
        ((effort as f64 * (TILE * UNIT / 1000.0).powi(2)) as usize, Blocks::new(&relation.sieve, &screen));
    #[cfg(feature = "gpu")]
    blocks.iter().filter(|_| kept.is_empty()).for_each(|blocks| gpu::offer(blocks, count, context));
    let square = |place: UVec2| Square { corner: place.as_dvec2() * TILE, side: TILE };
    let tiles = context.map(Stage::Tracing, &places, |&place, context| match kept.tile(place) {
        Some(tile) => Ok(tile),
        None => Tile::new(relation, machine, &screen, blocks.as_ref(), budget, context).draw(square(place)),
    })?;
    // A tile is drawn only as far as the screen goes.
    let is_whole = |place: UVec2| square(place).pixels()[1].cmple(screen.extent + MARGIN).all();
    kept.replace(places.into_iter().zip(&tiles).filter(|(place, _)| is_whole(*place)));
    let mut all = Drawn::default();
    for tile in tiles {
        all.solid.extend(tile.solid);
        all.dashed.extend(tile.dashed);
        all.specks.extend(tile.specks);
        all.ink = all.ink.append(tile.ink);
    }
    let (mut solid, dashed) = rayon::join(|| chords::paths(&all.solid), || chords::paths(&all.dashed));
    solid.extend(strokes(all.specks));
    Ok(Ink { solid, dashed, ..all.ink }.moved(-overhang))
}
