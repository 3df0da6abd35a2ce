//! The cells of a raster as pixels, for a back end that does its own resampling.

use std::ops::Range;

use kurbo::{Affine, Rect};

use super::{average::average, job::Job, raster::Raster, resample::to_fixed};
use crate::base::{Bitmap, Result};

/// The most pixels along a side. It is far more than any viewer of SVG or PDF decodes.
const LONGEST_SIDE: f64 = (1 << 20) as f64;

/// A grid of pixels over a rectangle of cells.
#[derive(Clone, Copy)]
pub(super) struct Extract {
    cells: Rect,
    /// The columns and the rows, each at least 1.
    pub size: [u32; 2],
}

impl Extract {
    /// Each of the whole `cells` is a pixel, unless they must be averaged down to about `most`.
    pub fn new(cells: Rect, most: f64) -> Self {
        let (width, height, most) = (cells.width(), cells.height(), most.max(1.0));
        // Both sides shrink by the square root of the ratio of the areas.
        let columns = (width * (most / cells.area()).sqrt()).clamp(1.0, width.min(most)).floor();
        let columns = columns.min(LONGEST_SIDE);
        let rows = (most / columns).clamp(1.0, height).floor().min(LONGEST_SIDE);
        Self { cells, size: [columns as u32, rows as u32] }
    }

    /// From its pixels to the cells.
    pub fn to_cells(self) -> Affine {
        let (cells, [columns, rows]) = (self.cells, self.size.map(f64::from));
        Affine::new([cells.width() / columns, 0.0, 0.0, cells.height() / rows, cells.x0, cells.y0])
    }

    /// Some of its rows, of which there must be at least one.
    pub fn rows(self, raster: &Raster, rows: Range<u32>, job: &mut Job<'_>) -> Result<Bitmap> {
        let edges = |first: f64, cells: f64, count: u32, pixels: Range<u32>| -> Vec<i64> {
            let edge = |i: u32| to_fixed(first + cells * f64::from(i) / f64::from(count));
            (pixels.start..=pixels.end).map(edge).collect()
        };
        let (cells, [width, all_rows], height) = (self.cells, self.size, rows.len() as u32);
        let across = edges(cells.x0, cells.width(), width, 0..width);
        let down = edges(cells.y0, cells.height(), all_rows, rows);
        Ok(Bitmap { width, height, pixels: average(raster, [&across, &down], job)? })
    }
}

/// The cells under `window` as one bitmap, with the transform from that to the device. Each cell is
/// a pixel, unless they must be averaged down to about `most_pixels`.
pub(crate) fn extract(
    raster: &Raster,
    to_device: Affine,
    window: Rect,
    most_pixels: u64,
    job: &mut Job<'_>,
) -> Result<Option<(Bitmap, Affine)>> {
    raster.check_size(job.budget)?;
    let transform = to_device * raster.placement;
    let Some(cells) = raster.cells_under(window, transform) else { return Ok(None) };
    let extract = Extract::new(cells, if raster.is_uniform() { 1.0 } else { most_pixels as f64 });
    Ok(Some((extract.rows(raster, 0..extract.size[1], job)?, transform * extract.to_cells())))
}
