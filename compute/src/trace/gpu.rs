//! Tracing on the GPU: the CPU supplies a starting point for each branch and stretch of rows, and checks the results.

use acnode_shaders::tracing::{self, Start, Tracing};
use rayon::prelude::*;

use super::rows::Tracer;
use super::runs::Band;
use crate::arith::power_of_two;
use crate::{Context, Result};

/// Fills the rows that the GPU can prove, and leaves the others unknown.
pub fn trace(tracer: &Tracer, bands: &mut [Band], context: &Context) -> Result<()> {
    let Tracer { frame, local, .. } = tracer;
    let stretch = tracing::rows_per_start(local.width, local.coefficients.len());
    let products =
        bands.iter().map(|band| band.roots.len()).sum::<usize>() * local.width * (local.coefficients.len() + 8);
    if stretch < 2 || !context.wants_gpu(products as f64) {
        return Ok(());
    }
    let mut stretches: Vec<(usize, Band)> = Vec::new();
    for band in bands {
        let count = band.roots.len() / band.rows.len();
        let parts = band.roots.chunks_mut(count * (stretch + 1)).zip(band.rows.clone().step_by(stretch + 1));
        stretches.extend(parts.map(|(roots, first)| (count, Band { rows: first..first + roots.len() / count, roots })));
    }
    stretches.par_iter_mut().try_for_each(|(count, band)| {
        tracer.trace(band.rows.start..band.rows.start + 1, &mut band.roots[..*count], context)
    })?;

    let starts = stretches.iter().flat_map(|(count, band)| {
        band.roots[..*count].iter().map(|&u| Start { u: u as f32, v: frame.v(band.rows.start) as f32 })
    });
    // The largest coefficient goes from near 2^850 to near 2^60.
    let rounded = |row: &Vec<f64>| {
        (0..local.width).map(|i| (row.get(i).unwrap_or(&0.0) * power_of_two(-790)) as f32).collect::<Vec<_>>()
    };
    let tolerance = frame.tolerance();
    let job = Tracing {
        coefficients: &local.coefficients.iter().flat_map(rounded).collect::<Vec<_>>(),
        width: local.width,
        starts: &starts.collect::<Vec<_>>(),
        rows: stretch,
        row_step: (frame.v(1) - frame.v(0)) as f32,
        radius: tolerance as f32,
    };
    let Some(found) = context.on_gpu(products as f64, |gpu| job.run(gpu, &|| context.is_cancelled())) else {
        return Ok(());
    };

    let ([left, right], mut first) = (frame.x.edges(), 0);
    for (count, band) in stretches {
        for (step, roots) in band.roots.chunks_mut(count).skip(1).enumerate() {
            let centres = (first..first + count).map(|start| found[start * stretch + step].map_or(f64::NAN, f64::from));
            roots.iter_mut().zip(centres).for_each(|(root, centre)| *root = centre);
            let disjoint = roots.windows(2).all(|pair| pair[1] - pair[0] >= 2.0 * tolerance);
            if !(disjoint && roots[0] - tolerance >= left && roots[count - 1] + tolerance <= right) {
                roots[0] = f64::NAN;
            }
        }
        first += count;
    }
    Ok(())
}
