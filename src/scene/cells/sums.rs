//! Integrates the cells of one plane over a row of boxes: the inner loop of the box filter.
//!
//! The boxes are the columns of a horizontal band. Their edges are in fixed point and may cut
//! through cells, so each cell counts with the area that it shares with a box:
//!
//! ```text
//! sum = Σ colour(x, y) * shared_width(x) * shared_height(y)
//! ```
//!
//! The sums are exact integers, so they do not depend on how a box is split among tiles, bands or
//! windows. There are two methods:
//!
//! - Bitonal and run-length rows are step functions, and only their steps are visited. See
//!   [`StepAccumulator`].
//! - For other rows the filter is separated. The cells are summed down the band first, and those
//!   sums are then summed across each column.

use std::ops::Range;

use super::{
    colouring::{Colouring, Pixel},
    plane::{Body, Plane},
    tile::Tile,
};
use crate::{
    base::{Budget, Result},
    cgm::{bits, bits::Format, colour_list},
};

/// Positions are in fixed point, with 8 bits for the fraction of a cell.
pub(super) const UNITS_PER_CELL: i64 = 256;

/// Premultiplied red, green, blue and alpha, each times an area in square units.
pub(super) type Sum = [i64; 4];

/// Adjoining columns of a plane. All but the outer two have nearly the same width.
struct Columns {
    /// Column `i` spans `edges[i]..edges[i + 1]`, in units.
    edges: Vec<i64>,
    /// The cells that the columns overlap.
    cells: Range<u32>,
    /// One over the mean width of the inner columns.
    columns_per_unit: f64,
}

impl Columns {
    fn new(edges: Vec<i64>) -> Self {
        debug_assert!(edges.len() >= 2 && edges[0] >= 0 && edges.is_sorted());
        let count = edges.len() - 1;
        let cells = (edges[0] / UNITS_PER_CELL) as u32
            ..((edges[count] + UNITS_PER_CELL - 1) / UNITS_PER_CELL) as u32;
        let inner_width = (edges[count - 1] - edges[1]).max(1);
        Self { columns_per_unit: count.saturating_sub(2) as f64 / inner_width as f64, edges, cells }
    }

    /// The column in which `cell` starts, and the distance from there to the column's right edge.
    ///
    /// A cell that starts before the first column is moved to its left edge. One that starts after
    /// the last column gives `None`.
    #[inline]
    fn locate(&self, cell: u32) -> Option<(usize, i64)> {
        let last = self.edges.len() - 2;
        let at = (i64::from(cell) * UNITS_PER_CELL).max(self.edges[0]);
        if at >= self.edges[last + 1] {
            return None;
        }
        // The spacing is nearly even, so interpolation finds the column or one close to it.
        let guess = ((at - self.edges[1]) as f64 * self.columns_per_unit + 1.0) as i64;
        let mut column = guess.clamp(0, last as i64) as usize;
        while self.edges[column] > at {
            column -= 1;
        }
        while self.edges[column + 1] <= at {
            column += 1;
        }
        Some((column, self.edges[column + 1] - at))
    }
}

/// Integrates a sum of step functions, with `N` components, over each column.
///
/// It works like the accumulation buffer of a signed-area glyph rasteriser. A step is recorded only
/// in the column where it lies, so a run costs the same however many columns it crosses:
///
/// ```text
/// |          |     +------+------------+---
/// |          |     |######|            |  ^ rise
/// +----------+-----+------+------------+---
///            | column i   | column i + 1
///
/// area[i]  += rise * (distance from the step to the column's right edge)
/// cover[i] += rise
/// ```
///
/// A prefix sum then gives `integral[i] = area[i] + width[i] * (cover[0] + ... + cover[i - 1])`.
struct StepAccumulator<const N: usize> {
    columns: Vec<ColumnSteps<N>>,
}

/// The steps that lie within one column.
#[derive(Clone, Copy)]
struct ColumnSteps<const N: usize> {
    /// What they add to the integral over this column. It may wrap, but the final integral fits.
    area: [i64; N],
    /// Their total rise, which holds across all later columns.
    cover: [i64; N],
}

impl<const N: usize> ColumnSteps<N> {
    const NONE: Self = Self { area: [0; N], cover: [0; N] };
}

impl<const N: usize> StepAccumulator<N> {
    fn new(column_count: usize) -> Self {
        Self { columns: vec![ColumnSteps::NONE; column_count] }
    }

    /// Adds `rise` to every cell from `cell` on.
    #[inline]
    fn add_step(&mut self, columns: &Columns, cell: u32, rise: [i64; N]) {
        if let Some((column, to_right_edge)) = columns.locate(cell) {
            let ColumnSteps { area, cover } = &mut self.columns[column];
            for i in 0..N {
                area[i] = area[i].wrapping_add(rise[i] * to_right_edge);
                cover[i] += rise[i];
            }
        }
    }

    /// Sets each of `sums` to `to_sum(integral, width)` of its column, and clears the steps.
    #[inline]
    fn drain(
        &mut self,
        columns: &Columns,
        sums: &mut [Sum],
        to_sum: impl Fn([i64; N], i64) -> Sum,
    ) {
        debug_assert_eq!(self.columns.len(), sums.len());
        let mut level = [0; N];
        for ((column, sum), edges) in
            self.columns.iter_mut().zip(sums).zip(columns.edges.windows(2))
        {
            let ColumnSteps { area, cover } = std::mem::replace(column, ColumnSteps::NONE);
            let width = edges[1] - edges[0];
            *sum = to_sum(std::array::from_fn(|i| area[i].wrapping_add(level[i] * width)), width);
            level = std::array::from_fn(|i| level[i] + cover[i]);
        }
    }
}

/// The cells, or the rows, that `span` overlaps, each with the length of the overlap in units.
fn overlaps(span: Range<i64>) -> impl Iterator<Item = (u32, i64)> {
    (span.start / UNITS_PER_CELL..(span.end + UNITS_PER_CELL - 1) / UNITS_PER_CELL).map(move |i| {
        (i as u32, span.end.min((i + 1) * UNITS_PER_CELL) - span.start.max(i * UNITS_PER_CELL))
    })
}

fn weighted(pixel: Pixel, weight: i64) -> Sum {
    pixel.map(|component| i64::from(component) * weight)
}

/// Uncompressed rows, whether they are the tile's own data or the output of a codec.
#[derive(Clone, Copy)]
struct PackedRows<'a> {
    data: &'a [u8],
    format: Format,
    /// In bits.
    stride: u64,
    colouring: &'a Colouring,
}

/// Integrates one plane over fixed columns, one horizontal band at a time.
pub(super) struct BandIntegrator<'a> {
    tile: &'a Tile,
    plane: &'a Plane,
    columns: Columns,
    /// For bitonal rows: the area of the cells whose value is 1.
    bitonal_steps: StepAccumulator<1>,
    /// For run-length rows: the four components of their colour.
    colour_steps: StepAccumulator<4>,
    /// For other rows: the row that is being added.
    row_pixels: Vec<Pixel>,
    /// For other rows: the weighted sum down the band, for each of `columns.cells`.
    vertical_sums: Vec<[u32; 4]>,
}

impl<'a> BandIntegrator<'a> {
    /// The most rows in a band, unless the plane is uniform. It keeps vertical sums within 32 bits.
    pub const MOST_ROWS: i64 = 4096;

    /// The memory that each column takes, with its sum.
    pub const BYTES_PER_COLUMN: usize = 128;

    /// `edges` bound at least one column. They are in units, ascend, and lie within the plane.
    pub fn new(tile: &'a Tile, plane: &'a Plane, edges: Vec<i64>) -> Self {
        let count = edges.len() - 1;
        let has_runs = matches!(plane.body, Body::Runs(_));
        Self {
            tile,
            plane,
            columns: Columns::new(edges),
            bitonal_steps: StepAccumulator::new(count),
            colour_steps: StepAccumulator::new(if has_runs { count } else { 0 }),
            row_pixels: Vec::new(),
            vertical_sums: Vec::new(),
        }
    }

    /// Sets `sums` to the integral over each column within `band`, which is in units and lies
    /// within the plane. Cells that the data lacks count as transparent.
    pub fn integrate(&mut self, band: Range<i64>, sums: &mut [Sum], budget: &Budget) -> Result<()> {
        let Tile { data, colouring, .. } = self.tile;
        match &self.plane.body {
            Body::Uniform(colour) => {
                let (pixel, height) = (colour.premultiplied(), band.end - band.start);
                // There are no steps, so this only supplies the width of each column.
                self.bitonal_steps
                    .drain(&self.columns, sums, |_, width| weighted(pixel, width * height));
            }
            Body::Runs(runs) => self.integrate_runs(runs, band, sums, budget)?,
            Body::Bitonal(rows) => {
                for (row, mut rise) in overlaps(band.clone()) {
                    rows.for_each_change(row, self.columns.cells.clone(), |cell| {
                        self.bitonal_steps.add_step(&self.columns, cell, [rise]);
                        rise = -rise;
                    });
                }
                self.drain_bitonal(colouring, band.end - band.start, sums);
            }
            &Body::Packed { format, stride } => {
                self.integrate_packed(PackedRows { data, format, stride, colouring }, band, sums);
            }
            Body::Image(image) => {
                let (format, stride) = (image.format, image.stride as u64 * 8);
                let rows = PackedRows {
                    data: &image.samples,
                    format,
                    stride,
                    colouring: &image.colouring,
                };
                self.integrate_packed(rows, band, sums);
            }
        }
        Ok(())
    }

    fn integrate_runs(
        &mut self,
        runs: &colour_list::RunRows,
        band: Range<i64>,
        sums: &mut [Sum],
        budget: &Budget,
    ) -> Result<()> {
        let Range { start, end } = self.columns.cells;
        for (row, weight) in overlaps(band) {
            let (mut level, mut last_end) = ([0; 4], 0);
            runs.for_each_run(&self.tile.data, row, start..end, budget, |cells, value| {
                let new_level = weighted(self.tile.colouring.pixel(value), weight);
                let rise = std::array::from_fn(|i| new_level[i] - level[i]);
                self.colour_steps.add_step(&self.columns, cells.start, rise);
                (level, last_end) = (new_level, cells.end);
            })?;
            // A row that is cut short is transparent after its last run.
            self.colour_steps.add_step(&self.columns, last_end, level.map(|component| -component));
        }
        self.colour_steps.drain(&self.columns, sums, |integral, _| integral);
        Ok(())
    }

    /// Gives the accumulated area the colour of value 1, and the rest of each box that of value 0.
    fn drain_bitonal(&mut self, colouring: &Colouring, height: i64, sums: &mut [Sum]) {
        let [background, foreground] =
            [0, 1].map(|value| weighted(colouring.pixel([value, 0, 0, 0]), 1));
        self.bitonal_steps.drain(&self.columns, sums, |[area], width| {
            std::array::from_fn(|i| foreground[i] * area + background[i] * (width * height - area))
        });
    }

    fn integrate_packed(&mut self, rows: PackedRows<'_>, band: Range<i64>, sums: &mut [Sum]) {
        debug_assert!(band.end - band.start <= Self::MOST_ROWS * UNITS_PER_CELL);
        let cells = self.columns.cells.clone();
        // This is `cells.end`, unless the data ends before that cell of the row.
        let end_of_data = |row: u32| {
            colour_list::packed_cells(
                rows.data,
                u64::from(row) * rows.stride,
                rows.format,
                cells.end,
            )
        };
        if rows.format == Format::BITONAL {
            let mut height = 0;
            for (row, mut rise) in overlaps(band).filter(|&(row, _)| end_of_data(row) == cells.end)
            {
                height += rise;
                let start = u64::from(row) * rows.stride;
                bits::for_each_change(rows.data, start, cells.clone(), |cell| {
                    self.bitonal_steps.add_step(&self.columns, cell, [rise]);
                    rise = -rise;
                });
            }
            return self.drain_bitonal(rows.colouring, height, sums);
        }
        self.vertical_sums.clear();
        for (row, weight) in overlaps(band) {
            let count = end_of_data(row).saturating_sub(cells.start) as usize;
            if count == 0 {
                break;
            }
            self.row_pixels.resize(count, [0; 4]);
            self.vertical_sums.resize(count.max(self.vertical_sums.len()), [0; 4]);
            let at =
                u64::from(row) * rows.stride + u64::from(cells.start) * rows.format.cell_bits();
            rows.colouring.unpack(rows.format, rows.data, at, &mut self.row_pixels);
            let totals = self.vertical_sums.as_flattened_mut();
            for (total, &component) in totals.iter_mut().zip(self.row_pixels.as_flattened()) {
                // The product is at most 255 * 256, and 16-bit multiplications vectorise well.
                *total += u32::from(u16::from(component) * weight as u16);
            }
        }
        self.sum_horizontally(sums);
    }

    /// The second pass of the separated filter, from `vertical_sums` to `sums`.
    fn sum_horizontally(&self, sums: &mut [Sum]) {
        let origin = i64::from(self.columns.cells.start) * UNITS_PER_CELL;
        let end = self.vertical_sums.len() as i64 * UNITS_PER_CELL;
        for (sum, edges) in sums.iter_mut().zip(self.columns.edges.windows(2)) {
            *sum = [0; 4];
            let column = (edges[0] - origin).min(end)..(edges[1] - origin).min(end);
            for (cell, weight) in overlaps(column) {
                let vertical = self.vertical_sums[cell as usize];
                *sum = std::array::from_fn(|i| sum[i] + i64::from(vertical[i]) * weight);
            }
        }
    }
}
