//! A box filter: the mean colour of each box of a grid that is laid over a raster.
//!
//! The tiles are visited one at a time, so only one needs to be decoded at once. The boxes need not
//! line up with the tiles:
//!
//! ```text
//!      tile 0     :     tile 1
//! +-----+-----+---:-+-----+-----+
//! |  a  |  b  |  c: |  d  |  e  |
//! +-----+-----+---:-+-----+-----+
//! ```
//!
//! A box that lies within one tile, like `a`, gets its mean at once. For one like `c`, the partial
//! sums are gathered in a hash table, and divided by its area after the last tile.

use std::{collections::HashMap, ops::Range};

use super::{
    colouring::Pixel,
    decode::plane_of,
    job::Job,
    plane::{Body, Plane},
    raster::{PlacedTile, Raster},
    sums::{BandIntegrator, Sum, UNITS_PER_CELL},
    tile::Tile,
};
use crate::base::{Budget, Reservation, Result};

/// A wider tile is summed in slices of this many cells, which bounds the buffers for a row.
const WIDEST_SLICE: u32 = 1 << 16;

/// The most cells that are summed between two ticks.
const CELLS_PER_TICK: i64 = 1 << 22;

/// A hash table cannot be stopped while it grows, so the partial sums are spread over this many.
const SHARDS: usize = 16;

/// The mean of each box, row after row. `edges` has the x coordinates of the grid, then the y.
///
/// Each list has at least two edges, in the fixed point of [`UNITS_PER_CELL`]. They ascend
/// strictly, lie within the image, and are nearly evenly spaced but for the outer two.
pub(super) fn average(
    raster: &Raster,
    edges: [&[i64]; 2],
    job: &mut Job<'_>,
) -> Result<Vec<Pixel>> {
    debug_assert!(edges.iter().all(|edges| edges.len() >= 2 && edges.is_sorted_by(|a, b| a < b)));
    let mut boxes = BoxGrid::new(edges, job.budget)?;
    let cells = edges
        .map(|edges| edges[0] / UNITS_PER_CELL..=(edges[edges.len() - 1] - 1) / UNITS_PER_CELL);
    for placed in raster.tiles_under(cells) {
        let PlacedTile { tile, corner, extent } = placed;
        job.budget.tick(64)?;
        let plane = plane_of(raster, &placed, job)?;
        if let Some((kind, message)) = &plane.fault {
            job.warnings.push(*kind, tile.origin, message);
        }
        let size = [plane.width.min(extent.needed[0]), plane.rows.min(extent.needed[1])];
        boxes.add_tile(tile, &plane, corner, size).map_err(|error| error.at(tile.origin))?;
    }
    boxes.finish()
}

struct BoxGrid<'a> {
    edges: [&'a [i64]; 2],
    /// One over the width of each column.
    inverse_widths: Vec<f32>,
    pixels: Vec<Pixel>,
    /// The sums so far of the boxes that are integrated in several parts, by index in `pixels`.
    /// Row `y` is in shard `y % SHARDS`.
    partial_sums: [HashMap<usize, Sum>; SHARDS],
    budget: &'a Budget,
    partial_sums_held: Reservation,
    /// The memory of all else.
    _held: Reservation,
}

/// The boxes that a tile overlaps along one axis.
struct Overlap {
    boxes: Range<usize>,
    /// Their edges, clamped to the tile and measured from its corner.
    edges: Vec<i64>,
    /// Those that lie wholly within the tile, counted from `boxes.start`. If the tile lies strictly
    /// within one box, this is the empty range `1..0`.
    covered: Range<usize>,
}

impl Overlap {
    /// The overlap with these `cells` of a tile that starts at cell `corner` of the image, if any.
    fn new(edges: &[i64], corner: i64, cells: Range<u32>) -> Option<Self> {
        let [start, end] =
            [cells.start, cells.end].map(|cell| (corner + i64::from(cell)) * UNITS_PER_CELL);
        let first = edges.partition_point(|&edge| edge <= start).saturating_sub(1);
        let last = edges.partition_point(|&edge| edge < end).min(edges.len() - 1);
        (start < end && first < last).then(|| Self {
            boxes: first..last,
            edges: edges[first..=last]
                .iter()
                .map(|edge| edge.clamp(&start, &end) - corner * UNITS_PER_CELL)
                .collect(),
            covered: usize::from(edges[first] < start)
                ..last - first - usize::from(edges[last] > end),
        })
    }
}

impl<'a> BoxGrid<'a> {
    fn new(edges: [&'a [i64]; 2], budget: &'a Budget) -> Result<Self> {
        let [columns, rows] = edges.map(|edges| edges.len() as u64 - 1);
        // Each edge is copied for the tile that is being summed.
        let bytes = columns * rows * size_of::<Pixel>() as u64 + 24 * (columns + rows);
        let (partial_sums_held, _held) = (budget.reservation(), budget.reserve(bytes)?);
        let inverse_widths: Vec<f32> =
            (0..columns as usize).map(|i| inverse_size(edges[0], i)).collect();
        let pixels = vec![[0; 4]; inverse_widths.len() * rows as usize];
        Ok(Self {
            edges,
            inverse_widths,
            pixels,
            partial_sums: Default::default(),
            budget,
            partial_sums_held,
            _held,
        })
    }

    /// Adds the first `size` columns and rows of a tile, which starts at cell `corner` of the
    /// image.
    fn add_tile(
        &mut self,
        tile: &Tile,
        plane: &Plane,
        corner: [i64; 2],
        size: [u32; 2],
    ) -> Result<()> {
        let Some(down) = Overlap::new(self.edges[1], corner[1], 0..size[1]) else { return Ok(()) };
        // Runs are read from the start of their row, and need no buffer for each cell.
        let is_sliced = !matches!(plane.body, Body::Uniform(_) | Body::Runs(_));
        let widest = if is_sliced { WIDEST_SLICE } else { size[0].max(1) };
        for first in (0..size[0]).step_by(widest as usize) {
            let cells = first..size[0].min(first.saturating_add(widest));
            if let Some(across) = Overlap::new(self.edges[0], corner[0], cells) {
                self.add_slice(tile, plane, &across, &down)?;
            }
        }
        Ok(())
    }

    /// Integrates the boxes where `across` and `down` meet, a row of boxes at a time.
    fn add_slice(
        &mut self,
        tile: &Tile,
        plane: &Plane,
        across: &Overlap,
        down: &Overlap,
    ) -> Result<()> {
        let columns = across.boxes.len();
        let _held =
            self.budget.reserve(columns as u64 * BandIntegrator::BYTES_PER_COLUMN as u64)?;
        let mut integrator = BandIntegrator::new(tile, plane, across.edges.clone());
        let mut sums = vec![[0; 4]; columns];
        let width = (across.edges[columns] - across.edges[0]) / UNITS_PER_CELL + 1;
        // A tall row of boxes is integrated in several bands, which bounds the sums and the work
        // between two ticks. Reading runs ticks by itself, and a uniform plane has nothing to read.
        let (tallest_band, cells_in_row) = match plane.body {
            Body::Uniform(_) => (i64::from(u32::MAX) * UNITS_PER_CELL, 0),
            Body::Runs(_) => (BandIntegrator::MOST_ROWS * UNITS_PER_CELL, 1),
            _ => (
                (CELLS_PER_TICK / width).clamp(1, BandIntegrator::MOST_ROWS) * UNITS_PER_CELL,
                width,
            ),
        };
        for (i, band) in down.edges.windows(2).enumerate() {
            let is_full_height = down.covered.contains(&i) && band[1] - band[0] <= tallest_band;
            let mut start = band[0];
            while start < band[1] {
                let end = band[1].min(start + tallest_band);
                integrator.integrate(start..end, &mut sums, self.budget)?;
                self.store(down.boxes.start + i, is_full_height, across, &sums)?;
                let cells = ((end - start) / UNITS_PER_CELL + 1) * cells_in_row;
                self.budget.tick(columns + cells as usize / 8)?;
                start = end;
            }
        }
        Ok(())
    }

    /// Takes the sums over one band of a row of boxes. A box that they cover completely gets its
    /// mean, and any other has them added to its partial sum.
    fn store(
        &mut self,
        row: usize,
        is_full_height: bool,
        across: &Overlap,
        sums: &[Sum],
    ) -> Result<()> {
        let first = row * self.inverse_widths.len() + across.boxes.start;
        let covered =
            Some(across.covered.clone()).filter(|range| is_full_height && !range.is_empty());
        let covered = covered.unwrap_or_default();
        let inverse_height = inverse_size(self.edges[1], row);
        let pixels = self.pixels[first..][covered.clone()].iter_mut();
        let inverse_widths = &self.inverse_widths[across.boxes.start..][covered.clone()];
        for ((pixel, sum), inverse_width) in pixels.zip(&sums[covered.clone()]).zip(inverse_widths)
        {
            *pixel = mean(*sum, inverse_width * inverse_height);
        }
        let shard = &mut self.partial_sums[row % SHARDS];
        let more = sums.len() - covered.len();
        if shard.len() + more > shard.capacity() {
            // A table that has just grown has up to 16 buckets for 7 entries, which 5 / 2 covers.
            // The allocations that it has outgrown stay counted.
            self.partial_sums_held.add((shard.len() + more) * 5 / 2 * size_of::<(usize, Sum)>())?;
            shard.reserve(more);
        }
        for i in (0..covered.start).chain(covered.end..sums.len()) {
            self.budget.tick(8)?;
            let total = shard.entry(first + i).or_default();
            *total = std::array::from_fn(|c| total[c] + sums[i][c]);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Pixel>> {
        for (&index, &sum) in self.partial_sums.iter().flatten() {
            self.budget.tick(8)?;
            let (row, column) =
                (index / self.inverse_widths.len(), index % self.inverse_widths.len());
            self.pixels[index] =
                mean(sum, self.inverse_widths[column] * inverse_size(self.edges[1], row));
        }
        Ok(self.pixels)
    }
}

/// One over the width or the height of box `index`.
fn inverse_size(edges: &[i64], index: usize) -> f32 {
    1.0 / (edges[index + 1] - edges[index]) as f32
}

#[inline]
fn mean(sum: Sum, inverse_area: f32) -> Pixel {
    sum.map(|component| (component as f32 * inverse_area + 0.5) as u8)
}
