//! The mean colour of each box of a grid laid over a raster, whatever tiles the box lies on.

use std::{collections::HashMap, ops::Range};

use super::{
    colouring::Pixel,
    decode::plane_of,
    job::Job,
    plane::{Body, Plane},
    raster::{PlacedTile, Raster},
    sums::{CELL, Sum, Summer},
    tile::Tile,
};
use crate::base::{Budget, Reservation, Result};

/// A wider tile is summed in slices of this many cells, which bounds the buffers for a row.
const WIDEST_SLICE: u32 = 1 << 16;

/// The most cells that are summed between two ticks.
const CELLS_PER_TICK: i64 = 1 << 22;

const TABLES: usize = 16;

/// Averages the boxes between `edges`, along the rows and across them, row after row.
///
/// Each list has at least two edges, which rise, lie within the image, count in [`CELL`] parts,
/// and are nearly evenly spaced but for the outer two. Only tiles under the boxes are decoded.
pub(super) fn average(
    raster: &Raster,
    edges: [&[i64]; 2],
    job: &mut Job<'_>,
) -> Result<Vec<Pixel>> {
    let mut boxes = Boxes::new(edges, job.budget)?;
    let cells = edges.map(|edges| edges[0] / CELL..=(edges[edges.len() - 1] - 1) / CELL);
    for placed in raster.tiles_under(cells) {
        let PlacedTile { tile, corner, extent } = placed;
        job.budget.tick(64)?;
        let plane = plane_of(raster, &placed, job)?;
        if let Some((kind, message)) = &plane.fault {
            job.warnings.push(*kind, tile.origin, message);
        }
        let size = [plane.width.min(extent.needed[0]), plane.rows.min(extent.needed[1])];
        boxes.add(tile, &plane, corner, size).map_err(|error| error.at(tile.origin))?;
    }
    boxes.finish()
}

struct Boxes<'a> {
    edges: [&'a [i64]; 2],
    /// One over the width of each column.
    scales: Vec<f32>,
    pixels: Vec<Pixel>,
    /// The sums so far of boxes that no one tile covers, by index. The rows take the tables in turn,
    /// since a table cannot be stopped while it grows.
    shared: [HashMap<usize, Sum>; TABLES],
    budget: &'a Budget,
    /// The memory of `shared`, and of all else.
    held: [Reservation; 2],
}

/// The boxes that a tile reaches into along one axis.
struct Reach {
    boxes: Range<usize>,
    /// Their edges within the tile, from its corner.
    edges: Vec<i64>,
    /// Those of them that it covers, counted from the first.
    covered: Range<usize>,
}

impl Reach {
    /// The reach of these `cells` of a tile that starts at `corner`.
    fn new(edges: &[i64], corner: i64, cells: Range<u32>) -> Option<Self> {
        let [start, end] = [cells.start, cells.end].map(|cell| (corner + i64::from(cell)) * CELL);
        let first = edges.partition_point(|&edge| edge <= start).saturating_sub(1);
        let last = edges.partition_point(|&edge| edge < end).min(edges.len() - 1);
        (start < end && first < last).then(|| Self {
            boxes: first..last,
            edges: edges[first..=last]
                .iter()
                .map(|edge| edge.clamp(&start, &end) - corner * CELL)
                .collect(),
            covered: usize::from(edges[first] < start)
                ..last - first - usize::from(edges[last] > end),
        })
    }
}

impl<'a> Boxes<'a> {
    fn new(edges: [&'a [i64]; 2], budget: &'a Budget) -> Result<Self> {
        let [columns, rows] = edges.map(|edges| edges.len() as u64 - 1);
        // Each edge is copied for the tile that is being summed.
        let bytes = columns * rows * size_of::<Pixel>() as u64 + 24 * (columns + rows);
        let held = [budget.reservation(), budget.reserve(bytes)?];
        let scales: Vec<f32> = (0..columns as usize).map(|i| scale(edges[0], i)).collect();
        let pixels = vec![[0; 4]; scales.len() * rows as usize];
        Ok(Self { edges, scales, pixels, shared: Default::default(), budget, held })
    }

    fn add(&mut self, tile: &Tile, plane: &Plane, corner: [i64; 2], size: [u32; 2]) -> Result<()> {
        let Some(down) = Reach::new(self.edges[1], corner[1], 0..size[1]) else { return Ok(()) };
        // Runs are read from the start of their row, and need no buffer for each cell.
        let is_sliced = !matches!(plane.body, Body::Uniform(_) | Body::Runs(_));
        let widest = if is_sliced { WIDEST_SLICE } else { size[0].max(1) };
        for first in (0..size[0]).step_by(widest as usize) {
            let cells = first..size[0].min(first.saturating_add(widest));
            if let Some(across) = Reach::new(self.edges[0], corner[0], cells) {
                self.add_slice(tile, plane, &across, &down)?;
            }
        }
        Ok(())
    }

    fn add_slice(
        &mut self,
        tile: &Tile,
        plane: &Plane,
        across: &Reach,
        down: &Reach,
    ) -> Result<()> {
        let columns = across.boxes.len();
        let _held = self.budget.reserve(columns as u64 * Summer::BYTES_PER_COLUMN as u64)?;
        let mut summer = Summer::new(tile, plane, across.edges.clone());
        let mut sums = vec![[0; 4]; columns];
        let width = (across.edges[columns] - across.edges[0]) / CELL + 1;
        let (most, cells_in_row) = match plane.body {
            Body::Uniform(_) => (i64::from(u32::MAX) * CELL, 0),
            Body::Runs(_) => (Summer::MOST_ROWS * CELL, 1),
            _ => ((CELLS_PER_TICK / width).clamp(1, Summer::MOST_ROWS) * CELL, width),
        };
        for (i, band) in down.edges.windows(2).enumerate() {
            let whole = down.covered.contains(&i) && band[1] - band[0] <= most;
            let mut start = band[0];
            while start < band[1] {
                let end = band[1].min(start + most);
                summer.sum(start..end, &mut sums, self.budget)?;
                self.store(down.boxes.start + i, whole, across, &sums)?;
                let cells = ((end - start) / CELL + 1) * cells_in_row;
                self.budget.tick(columns + cells as usize / 8)?;
                start = end;
            }
        }
        Ok(())
    }

    /// Takes sums for a row of boxes, which are of its whole height or only of a part.
    fn store(&mut self, row: usize, whole: bool, across: &Reach, sums: &[Sum]) -> Result<()> {
        let first = row * self.scales.len() + across.boxes.start;
        let covered = Some(across.covered.clone()).filter(|range| whole && !range.is_empty());
        let covered = covered.unwrap_or_default();
        let row_scale = scale(self.edges[1], row);
        let pixels = self.pixels[first..][covered.clone()].iter_mut();
        let scales = &self.scales[across.boxes.start..][covered.clone()];
        for ((pixel, sum), scale) in pixels.zip(&sums[covered.clone()]).zip(scales) {
            *pixel = mean(*sum, scale * row_scale);
        }
        let shared = &mut self.shared[row % TABLES];
        let more = sums.len() - covered.len();
        if shared.len() + more > shared.capacity() {
            // A table has up to 16 places for 7 entries. The smaller ones before it stay counted.
            self.held[0].add((shared.len() + more) * 5 / 2 * size_of::<(usize, Sum)>())?;
            shared.reserve(more);
        }
        for i in (0..covered.start).chain(covered.end..sums.len()) {
            self.budget.tick(8)?;
            let total = shared.entry(first + i).or_default();
            *total = std::array::from_fn(|c| total[c] + sums[i][c]);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Pixel>> {
        for (&index, &sum) in self.shared.iter().flatten() {
            self.budget.tick(8)?;
            let (row, column) = (index / self.scales.len(), index % self.scales.len());
            self.pixels[index] = mean(sum, self.scales[column] * scale(self.edges[1], row));
        }
        Ok(self.pixels)
    }
}

fn scale(edges: &[i64], index: usize) -> f32 {
    1.0 / (edges[index + 1] - edges[index]) as f32
}

#[inline]
fn mean(sum: Sum, scale: f32) -> Pixel {
    sum.map(|component| (component as f32 * scale + 0.5) as u8)
}
