//! Sums rows of cells into columns, each cell weighted by its area.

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

/// Positions are counted in this many parts of a cell.
pub(super) const CELL: i64 = 256;

/// Premultiplied components times area.
pub(super) type Sum = [i64; 4];

/// Adjoining columns of a plane. All but the outer two are nearly of one width.
struct Columns {
    edges: Vec<i64>,
    /// The cells that the columns reach into.
    cells: Range<u32>,
    density: f64,
}

impl Columns {
    fn new(edges: Vec<i64>) -> Self {
        let count = edges.len() - 1;
        let cells = (edges[0] / CELL) as u32..((edges[count] + CELL - 1) / CELL) as u32;
        let inner = (edges[count - 1] - edges[1]).max(1);
        Self { density: count.saturating_sub(2) as f64 / inner as f64, edges, cells }
    }

    /// The column in which a cell starts, and how much of the column lies from there on.
    #[inline]
    fn locate(&self, cell: u32) -> Option<(usize, i64)> {
        let last = self.edges.len() - 2;
        let at = (i64::from(cell) * CELL).max(self.edges[0]);
        if at >= self.edges[last + 1] {
            return None;
        }
        let guess = ((at - self.edges[1]) as f64 * self.density + 1.0) as i64;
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

/// Sums of step functions. A run costs the same however many columns it crosses.
struct Steps<const N: usize> {
    /// For each column: the area that the steps within it add to it, and their total height.
    columns: Vec<([i64; N], [i64; N])>,
}

impl<const N: usize> Steps<N> {
    fn new(count: usize) -> Self {
        Self { columns: vec![([0; N], [0; N]); count] }
    }

    /// Adds `rise` to every cell from `cell` on. Sums wrap on the way, but fit in the end.
    #[inline]
    fn step(&mut self, columns: &Columns, cell: u32, rise: [i64; N]) {
        if let Some((column, rest)) = columns.locate(cell) {
            let (area, height) = &mut self.columns[column];
            for i in 0..N {
                area[i] = area[i].wrapping_add(rise[i] * rest);
                height[i] += rise[i];
            }
        }
    }

    /// Gives the area under the steps in each column, with the column's width, and starts afresh.
    #[inline]
    fn drain(&mut self, columns: &Columns, sums: &mut [Sum], add: impl Fn([i64; N], i64) -> Sum) {
        let mut level = [0; N];
        for ((column, sum), edges) in
            self.columns.iter_mut().zip(sums).zip(columns.edges.windows(2))
        {
            let (area, height) = std::mem::replace(column, ([0; N], [0; N]));
            let width = edges[1] - edges[0];
            *sum = add(std::array::from_fn(|i| area[i].wrapping_add(level[i] * width)), width);
            level = std::array::from_fn(|i| level[i] + height[i]);
        }
    }
}

/// Rows with their weights: the height of each that lies in a band.
fn weighted(band: Range<i64>) -> impl Iterator<Item = (u32, i64)> {
    (band.start / CELL..(band.end + CELL - 1) / CELL)
        .map(move |row| (row as u32, band.end.min((row + 1) * CELL) - band.start.max(row * CELL)))
}

fn times(pixel: Pixel, weight: i64) -> Sum {
    pixel.map(|component| i64::from(component) * weight)
}

/// Packed rows, whether they are the tile's own or a codec's.
#[derive(Clone, Copy)]
struct Packed<'a> {
    data: &'a [u8],
    format: Format,
    stride: u64,
    colouring: &'a Colouring,
}

/// Sums horizontal bands of one plane.
pub(super) struct Summer<'a> {
    tile: &'a Tile,
    plane: &'a Plane,
    columns: Columns,
    ink: Steps<1>,
    colours: Steps<4>,
    pixels: Vec<Pixel>,
    /// Each cell's sum down the band.
    stacks: Vec<[u32; 4]>,
}

impl<'a> Summer<'a> {
    /// The most rows in a band, which keeps a cell's sum down it within 32 bits.
    pub const MOST_ROWS: i64 = 4096;

    /// The memory that each column takes, with its sum.
    pub const BYTES_PER_COLUMN: usize = 128;

    /// `edges` part at least one column, rise, and lie within the plane.
    pub fn new(tile: &'a Tile, plane: &'a Plane, edges: Vec<i64>) -> Self {
        let count = edges.len() - 1;
        let runs = matches!(plane.body, Body::Runs(_));
        Self {
            tile,
            plane,
            columns: Columns::new(edges),
            ink: Steps::new(count),
            colours: Steps::new(if runs { count } else { 0 }),
            pixels: Vec::new(),
            stacks: Vec::new(),
        }
    }

    /// Sets `sums` to what each column holds within `band`, which lies within the plane.
    pub fn sum(&mut self, band: Range<i64>, sums: &mut [Sum], budget: &Budget) -> Result<()> {
        let Tile { data, colouring, .. } = self.tile;
        match &self.plane.body {
            Body::Uniform(colour) => {
                let (pixel, height) = (colour.premultiplied(), band.end - band.start);
                self.ink.drain(&self.columns, sums, |_, width| times(pixel, width * height));
            }
            Body::Runs(runs) => self.sum_runs(runs, band, sums, budget)?,
            Body::Lines(lines) => {
                for (row, mut weight) in weighted(band.clone()) {
                    lines.for_each_change(row, self.columns.cells.clone(), |cell| {
                        self.ink.step(&self.columns, cell, [weight]);
                        weight = -weight;
                    });
                }
                self.drain_ink(colouring, band.end - band.start, sums);
            }
            &Body::Packed { format, stride } => {
                self.sum_packed(Packed { data, format, stride, colouring }, band, sums);
            }
            Body::Image(image) => {
                let (format, stride) = (image.format, image.stride as u64 * 8);
                let rows =
                    Packed { data: &image.samples, format, stride, colouring: &image.colouring };
                self.sum_packed(rows, band, sums);
            }
        }
        Ok(())
    }

    fn sum_runs(
        &mut self,
        runs: &colour_list::RunRows,
        band: Range<i64>,
        sums: &mut [Sum],
        budget: &Budget,
    ) -> Result<()> {
        let Range { start, end } = self.columns.cells;
        for (row, weight) in weighted(band) {
            let (mut level, mut reached) = ([0; 4], 0);
            runs.read(&self.tile.data, row, [start, end], budget, |first, next, value| {
                let new = times(self.tile.colouring.pixel(value), weight);
                self.colours.step(&self.columns, first, std::array::from_fn(|i| new[i] - level[i]));
                (level, reached) = (new, next);
            })?;
            self.colours.step(&self.columns, reached, level.map(|component| -component));
        }
        self.colours.drain(&self.columns, sums, |area, _| area);
        Ok(())
    }

    /// Colours the area of the ones, and the rest of each column as zeros.
    fn drain_ink(&mut self, colouring: &Colouring, height: i64, sums: &mut [Sum]) {
        let [paper, ink] = [0, 1].map(|value| times(colouring.pixel([value, 0, 0, 0]), 1));
        self.ink.drain(&self.columns, sums, |[area], width| {
            std::array::from_fn(|i| ink[i] * area + paper[i] * (width * height - area))
        });
    }

    fn sum_packed(&mut self, rows: Packed<'_>, band: Range<i64>, sums: &mut [Sum]) {
        let cells = self.columns.cells.clone();
        let present = |row: u32| {
            colour_list::packed_cells(
                rows.data,
                u64::from(row) * rows.stride,
                rows.format,
                cells.end,
            )
        };
        if rows.format == Format::BITONAL {
            let mut height = 0;
            for (row, mut weight) in weighted(band).filter(|&(row, _)| present(row) == cells.end) {
                height += weight;
                let start = u64::from(row) * rows.stride;
                bits::for_each_change(rows.data, start, cells.clone(), |cell| {
                    self.ink.step(&self.columns, cell, [weight]);
                    weight = -weight;
                });
            }
            return self.drain_ink(rows.colouring, height, sums);
        }
        self.stacks.clear();
        for (row, weight) in weighted(band) {
            let count = present(row).saturating_sub(cells.start) as usize;
            if count == 0 {
                break;
            }
            self.pixels.resize(count, [0; 4]);
            self.stacks.resize(count.max(self.stacks.len()), [0; 4]);
            let at =
                u64::from(row) * rows.stride + u64::from(cells.start) * rows.format.cell_bits();
            rows.colouring.unpack(rows.format, rows.data, at, &mut self.pixels);
            let stacks = self.stacks.as_flattened_mut();
            for (stack, &component) in stacks.iter_mut().zip(self.pixels.as_flattened()) {
                *stack += u32::from(u16::from(component) * weight as u16);
            }
        }
        self.drain_stacks(sums);
    }

    fn drain_stacks(&self, sums: &mut [Sum]) {
        let first = i64::from(self.columns.cells.start) * CELL;
        let end = self.stacks.len() as i64 * CELL;
        for (sum, edges) in sums.iter_mut().zip(self.columns.edges.windows(2)) {
            *sum = [0; 4];
            for (cell, weight) in weighted((edges[0] - first).min(end)..(edges[1] - first).min(end))
            {
                let stack = self.stacks[cell as usize];
                *sum = std::array::from_fn(|i| sum[i] + i64::from(stack[i]) * weight);
            }
        }
    }
}
