//! Colour lists: the cells of a raster or a pattern, packed or in runs (ISO 8632-3, note 11 to
//! table 1).
//!
//! ```text
//! a packed row       | value | value | value | ...         | padding |
//! a run-length row   | count | value | count | value | ... | padding |
//! ```
//!
//! Producers disagree on how rows are padded, so the padding that is stated is only the first
//! guess, and the one that explains the length of the data is taken.

use std::ops::Range;

use super::{
    bits::{self, Format},
    element::ColourList,
};
use crate::base::{Budget, Reservation, Result};

/// A row of runs is read with a tick for each stretch of this many bits.
const BITS_PER_TICK: u64 = 1 << 14;

/// How a colour list claims to be written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List {
    pub format: Format,
    /// The bits of a run's count, 1 to 32, or `None` if the list is packed.
    pub count_bits: Option<u8>,
    /// Rows start on multiples of this many bits. 0 means that they are not padded.
    pub padding: u32,
    /// Whether that padding is known to be the true one.
    pub is_regular: bool,
}

impl List {
    /// How `colours` claim to be written, unless their precision is not valid.
    pub(crate) fn of(colours: &ColourList<'_>, padding: u32) -> Option<Self> {
        let format = Format::new(colours.bits, colours.components)?;
        let (count_bits, is_regular) = (colours.run_count_bits, colours.is_regular);
        Some(Self { format, count_bits, padding, is_regular })
    }

    /// The row alignments to try, in bits, without repeats. The stated one comes first.
    fn paddings(&self) -> impl Iterator<Item = u64> {
        let stated = u64::from(self.padding.max(1));
        // Some take the row padding indicator of a tile for a count of cells, or of bytes.
        let all = [stated, stated * self.format.cell_bits(), 8, 16, 32, 1, stated * 8];
        (0..if self.is_regular { 1 } else { all.len() })
            .filter(move |&it| !all[..it].contains(&all[it]))
            .map(move |it| all[it])
    }

    /// The bits from one row of a packed list to the next.
    ///
    /// It comes from the first padding under which `data` is as long as either of `heights` rows,
    /// or else from the stated one. The last tile of a grid may have all its rows or only those
    /// needed.
    pub(crate) fn stride(&self, data: &[u8], width: u32, heights: [u32; 2]) -> u64 {
        let row_bits = u64::from(width) * self.format.cell_bits();
        let strides = || self.paddings().map(|padding| row_bits.next_multiple_of(padding));
        // The last row may lack its padding, and the whole may be padded to a word.
        let shortest = |stride: u64, rows: u32| {
            stride.saturating_mul(u64::from(rows.saturating_sub(1))).saturating_add(row_bits)
        };
        let length = bits::length(data);
        let explains = |stride: u64, rows: u32| {
            let longest = stride.saturating_mul(rows.into()).saturating_add(15);
            (shortest(stride, rows)..=longest).contains(&length)
        };
        let stated = strides().next().unwrap_or(row_bits);
        strides()
            .find(|&stride| heights.iter().any(|&rows| explains(stride, rows)))
            .unwrap_or(stated)
    }

    /// The first bit of each row that the `data` of a packed list has, and its whole cells.
    pub(crate) fn packed_rows(
        &self,
        data: &[u8],
        [width, height]: [u32; 2],
    ) -> impl Iterator<Item = (u64, u32)> {
        let stride = self.stride(data, width, [height; 2]);
        (0..height)
            .map(move |row| u64::from(row) * stride)
            .take_while(|&start| start < bits::length(data))
            .map(move |start| (start, packed_cells(data, start, self.format, width)))
    }

    /// Finds where the first `height` rows of a run-length list start, or as many as there are.
    ///
    /// Each form of a run is tried with each padding. The first reading is taken whose runs fill
    /// every row exactly and use up the data. Failing that, the one with the best [`Score`] is.
    pub(crate) fn index_rows(
        &self,
        data: &[u8],
        count_bits: u8,
        width: u32,
        height: u32,
        budget: &Budget,
    ) -> Result<RunRows> {
        // A bitonal run needs no value, and some would give it a whole byte.
        let value_formats: &[Option<Format>] = match self.format {
            Format::BITONAL if !self.is_regular => {
                &[Some(Format::BITONAL), None, Some(Format::bytes(1))]
            }
            format => &[Some(format)],
        };
        let mut best = RunRows::new(count_bits, Some(self.format), width);
        let (mut best_score, mut _kept) = (None, budget.reservation());
        let readings = value_formats.iter().flat_map(|v| self.paddings().map(move |p| (v, p)));
        for (&value_format, padding) in readings {
            let mut rows = RunRows::new(count_bits, value_format, width);
            rows.is_bitonal = self.format == Format::BITONAL;
            let mut held = budget.reservation();
            let fit = rows.scan(data, height, padding, budget, &mut held)?;
            let has_all_rows = rows.whole_rows == height;
            let uses_up_data = has_all_rows && fit.spare_bits < 32;
            if uses_up_data && fit.is_exact {
                return Ok(rows);
            }
            let score = Some(Score {
                fills_rows_exactly: has_all_rows && fit.is_exact,
                uses_up_data_in_stated_format: uses_up_data && value_format == Some(self.format),
            });
            if score > best_score {
                (best, best_score, _kept) = (rows, score, held);
            }
        }
        Ok(best)
    }
}

/// How credible a reading of a run-length list is. The first field counts before the second.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    fills_rows_exactly: bool,
    uses_up_data_in_stated_format: bool,
}

/// Where the rows of a run-length list start.
#[derive(Debug)]
pub(crate) struct RunRows {
    count_bits: u8,
    /// `None` if runs are bare counts, which alternate between 0 and 1.
    value_format: Option<Format>,
    /// Whether any value but 0 is read as 1.
    is_bitonal: bool,
    width: u32,
    /// In bits. The last row may be cut short.
    pub starts: Vec<u64>,
    pub whole_rows: u32,
}

/// How well the rows that were found fit the data.
struct Fit {
    /// Whether no run overshoots its row.
    is_exact: bool,
    /// The bits after the last row and its padding.
    spare_bits: u64,
}

impl RunRows {
    fn new(count_bits: u8, value_format: Option<Format>, width: u32) -> Self {
        Self {
            count_bits,
            value_format,
            is_bitonal: false,
            width,
            starts: Vec::new(),
            whole_rows: 0,
        }
    }

    fn run_bits(&self) -> u64 {
        u64::from(self.count_bits) + self.value_format.map_or(0, Format::cell_bits)
    }

    /// Adds up the counts of the runs to find where each of up to `height` rows starts.
    fn scan(
        &mut self,
        data: &[u8],
        height: u32,
        padding: u64,
        budget: &Budget,
        held: &mut Reservation,
    ) -> Result<Fit> {
        let (length, run_bits) = (bits::length(data), self.run_bits());
        let (mut at, mut is_exact) = (0, true);
        while self.whole_rows < height && at + run_bits <= length {
            held.make_room(&mut self.starts, 1)?;
            self.starts.push(at);
            let mut cells = 0;
            while cells < u64::from(self.width) && at + run_bits <= length {
                let (first, end) = (at, length.min(at + BITS_PER_TICK));
                while cells < u64::from(self.width) && at + run_bits <= end {
                    cells += u64::from(bits::read(data, at, self.count_bits));
                    at += run_bits;
                }
                budget.tick(1 + (at - first) as usize / 16)?;
            }
            self.whole_rows += u32::from(cells >= self.width.into());
            is_exact &= cells <= self.width.into();
            at = at.next_multiple_of(padding);
        }
        Ok(Fit { is_exact, spare_bits: length.saturating_sub(at) })
    }

    /// Calls `run` with the cells and the value of each run of `row` that overlaps `cells`. A run
    /// is clamped to the row, but not to `cells`.
    #[inline]
    pub fn for_each_run(
        &self,
        data: &[u8],
        row: u32,
        cells: Range<u32>,
        budget: &Budget,
        mut run: impl FnMut(Range<u32>, [u32; 4]),
    ) -> Result<()> {
        let Some(mut at) = self.starts.get(row as usize).copied() else { return Ok(()) };
        let (length, run_bits) = (bits::length(data), self.run_bits());
        let (mut start, mut alternate) = (0, 0);
        while start < cells.end.min(self.width) && at + run_bits <= length {
            let next = start.saturating_add(bits::read(data, at, self.count_bits)).min(self.width);
            if next > start.max(cells.start) {
                let mut value = match self.value_format {
                    Some(format) => format.read(data, at + u64::from(self.count_bits)),
                    None => [alternate, 0, 0, 0],
                };
                if self.is_bitonal {
                    value[0] = value[0].min(1);
                }
                run(start..next, value);
            }
            (start, alternate, at) = (next, alternate ^ 1, at + run_bits);
            budget.tick(1)?;
        }
        Ok(())
    }
}

/// The number of whole cells, of at most `width`, that `data` holds from bit `start` on.
pub(crate) fn packed_cells(data: &[u8], start: u64, format: Format, width: u32) -> u32 {
    (bits::length(data).saturating_sub(start) / format.cell_bits()).min(width.into()) as u32
}

/// Calls `run` with the row, the length and the components of each run of cells in a list of
/// `width` by `height` cells, until the data ends. In a packed list every run is one cell.
pub(crate) fn for_each_run(
    list: &List,
    data: &[u8],
    [width, height]: [u32; 2],
    budget: &Budget,
    mut run: impl FnMut(u32, u32, [u32; 4]),
) -> Result<()> {
    if width == 0 {
        return Ok(());
    }
    if let Some(count_bits) = list.count_bits {
        let rows = list.index_rows(data, count_bits, width, height, budget)?;
        return (0..rows.starts.len() as u32).try_for_each(|row| {
            rows.for_each_run(data, row, 0..width, budget, |cells, value| {
                run(row, cells.end - cells.start, value)
            })
        });
    }
    for ((start, cells), row) in list.packed_rows(data, [width, height]).zip(0..height) {
        for cell in 0..cells {
            run(row, 1, list.format.read(data, start + u64::from(cell) * list.format.cell_bits()));
            budget.tick(1)?;
        }
    }
    Ok(())
}
