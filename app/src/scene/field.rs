//! The field layer on the CPU, for exports. `field.wgsl` gives the screen the same colours.

use std::sync::Arc;

use acnode_compute::Signed;
use glam::DVec2;
use rayon::prelude::*;

use super::style::{Rgba, faded};
use crate::camera::Mapping;
use crate::geometry::{FieldMap, cost};

/// The pixels of one raster, and the operations for all of them: about a second.
const MOST_PIXELS: f64 = 4e6;
const MOST_OPERATIONS: f64 = 1e9;

/// It covers its pane.
#[derive(Clone, Debug)]
pub struct FieldLayer {
    pub map: Arc<FieldMap>,
    /// From the pixels of the field's view to the pane's.
    pub mapping: Mapping,
    pub extent: DVec2,
    /// Where the function is negative, and where it is positive.
    pub colours: [Rgba; 2],
    /// Of the lines at levels.
    pub width: f64,
}

/// It is to be stretched over the pane.
pub struct Raster {
    pub size: [u32; 2],
    /// From the top down.
    pub pixels: Vec<Rgba>,
}

impl FieldLayer {
    /// `slope` is the levels that a pixel of the raster spans, and `width` that of a line in those pixels.
    fn colour(&self, value: Signed, slope: f64, width: f64) -> Rgba {
        let (level, size) = (value.octaves / self.map.spacing, (value.octaves - self.map.usual) / self.map.spacing);
        let line = (width / 2.0 + 0.5 - (level - level.round()).abs() / slope.max(1e-9)).clamp(0.0, 1.0);
        let crowding = if width > 0.0 { (2.0 - 12.0 * slope * width).clamp(0.0, 1.0) } else { 0.0 };
        let opacity = 0.04 + 0.32 / (1.0 + (-size).exp2()) + 0.22 * line * crowding;
        faded(self.colours[usize::from(value.sign > 0.0)], (opacity * 255.0).round() as u8)
    }

    /// With cells of at least so many pixels. Cells of over two get no lines.
    pub fn raster(&self, cell: f64) -> Raster {
        let most = MOST_PIXELS.min(MOST_OPERATIONS / (cost(&self.map.field) + 50) as f64);
        let size = (self.extent / cell.max((self.extent.element_product() / most).sqrt())).ceil();
        let ([columns, rows], step) = (size.as_uvec2().to_array(), self.extent / size);
        let values = |row: u32| {
            let (mut stack, Mapping { scale, offset }) = (Vec::new(), self.mapping);
            let pixel = |column: u32| ((DVec2::new(column.into(), row.into()) + 0.5) * step - offset) / scale;
            (0..=columns)
                .map(|column| self.map.field.value(pixel(column), &mut stack).filter(|value| value.sign != 0.0))
                .collect::<Vec<_>>()
        };
        let values: Vec<_> = (0..=rows).into_par_iter().map(values).collect();
        let width = if cell > 2.0 { 0.0 } else { self.width / step.x };
        let colours = |rows: &[Vec<Option<Signed>>]| {
            let colour = |column: usize| {
                let value = rows[0][column]?;
                let rises = [rows[0][column + 1], rows[1][column]]
                    .map(|next| next.map_or(0.0, |next| next.octaves - value.octaves));
                Some(self.colour(value, DVec2::from(rises).length() / self.map.spacing, width))
            };
            (0..columns as usize).map(|column| colour(column).unwrap_or_default()).collect::<Vec<_>>()
        };
        Raster { size: [columns, rows], pixels: values.par_windows(2).flat_map_iter(colours).collect() }
    }

    /// Runs of equal cells of so many pixels, each with two opposite corners, for those who have no rasters.
    pub fn cells(&self, cell: f64) -> Vec<([DVec2; 2], Rgba)> {
        let Raster { size, mut pixels } = self.raster(cell);
        pixels.iter_mut().for_each(|pixel| pixel[3] &= !7);
        let (step, mut runs) = (self.extent / DVec2::from(size.map(f64::from)), Vec::new());
        for (row, pixels) in pixels.chunks(size[0] as usize).enumerate() {
            let mut corner = DVec2::Y * row as f64;
            for run in pixels.chunk_by(|a, b| a == b) {
                runs.extend((run[0][3] > 0).then(|| {
                    ([corner, corner + DVec2::new(run.len() as f64, 1.0)].map(|corner| corner * step), run[0])
                }));
                corner.x += run.len() as f64;
            }
        }
        runs
    }
}
