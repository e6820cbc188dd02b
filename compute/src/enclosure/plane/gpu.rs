//! The GPU as one more worker: it sieves all cells of a picture, and the tiles that begin after that use its table.

use std::sync::mpsc::channel;

use acnode_shaders::sieve::Sieve;
use glam::{DVec2, UVec2};

use super::blocks::{Blocks, Table};
use super::grid::TILE;
use crate::enclosure::sieve::Grid;
use crate::{Context, Stage};

/// From so many instructions on, sieving cells of two units saves more than reading their table costs.
const LONG_PROGRAM: usize = 64;
const MOST_CELLS: f64 = 4e6;

/// For so many columns and rows of tiles. It waits only if the GPU is to do all that it can.
pub fn offer(blocks: &Blocks, tiles: UVec2, context: &Context) {
    let (program, units) = (&blocks.program, tiles.as_dvec2() * TILE);
    let fits = program.registers <= Sieve::REGISTERS && program.instructions.len() <= Sieve::INSTRUCTIONS;
    let Some(gpu) = context.devices().tracing_gpu().filter(|_| fits) else { return };
    let is_fine = program.instructions.len() >= LONG_PROGRAM && units.element_product() <= 4.0 * MOST_CELLS;
    let side = if is_fine { 2.0 } else { 8.0 };
    let (blocks, ticket, (finished, done)) = (blocks.clone(), context.gpu_ticket(), channel::<()>());
    context.devices().serve(move |devices| {
        let (_finished, Grid { origin, step }) = (finished, blocks.grid(DVec2::ZERO, side));
        let size = (units / side).as_usizevec2().to_array();
        let sieve = Sieve { program: &blocks.program.words(), origin, step, size };
        let table = ticket.run(Stage::Tracing, &gpu, devices, || {
            let table = Table { side, columns: size[0], words: sieve.run(&gpu, &|| ticket.is_cancelled())? };
            if blocks.agree_with(&table) { Ok(table) } else { Err(acnode_shaders::Error::Wrong) }
        });
        table.into_iter().for_each(|table| drop(blocks.table.set(table)));
    });
    if context.devices().chosen_gpu().is_some() {
        done.recv().unwrap_or_default();
    }
}
