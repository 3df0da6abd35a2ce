//! A tile decoded just far enough to give any of its rows.

use super::{
    Coding, Colouring, Format, Job, List, Tile, bits,
    fax::{
        Lines, {self},
    },
    jpeg,
    list::RunRows,
    png,
};
use crate::base::{ALLOCATION, Budget, Colour, Result, WarningKind};

/// The sizes that a tile's data is held to, in cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    /// The size of every tile of the grid.
    pub stated: [u32; 2],
    /// The part of that size which the image reaches. Producers may leave out the rest.
    pub needed: [u32; 2],
}

#[derive(Debug)]
pub(super) struct Plane {
    pub width: u32,
    /// The rows that there is data for. The last may be cut short.
    pub rows: u32,
    pub body: Body,
    /// What is to be said each time the plane is drawn.
    pub fault: Option<(WarningKind, String)>,
}

#[derive(Debug)]
pub(super) enum Body {
    Uniform(Colour),
    /// The tile's own data, with `stride` bits from row to row.
    Packed {
        format: Format,
        stride: u64,
    },
    /// The tile's own data.
    Runs(RunRows),
    Lines(Lines),
    Image(Image),
}

/// Packed rows that a codec gave.
#[derive(Debug)]
pub(super) struct Image {
    pub format: Format,
    pub colouring: Colouring,
    /// In bytes.
    pub stride: usize,
    pub samples: Vec<u8>,
}

impl Plane {
    pub fn decode(tile: &Tile, extent: Extent, job: &Job<'_>) -> Result<Self> {
        let data = &tile.data[..];
        match &tile.coding {
            Coding::Uniform(colour) => {
                Ok(Self::new(extent.stated[0], extent.stated[1], Body::Uniform(*colour)))
            }
            Coding::List(list) => Self::from_list(list, data, extent, job.budget),
            Coding::Fax { scheme, padding } => fax::decode(data, *scheme, *padding, extent, job),
            Coding::Jpeg { model, transparent } => {
                jpeg::decode(tile, *model, *transparent, extent, job)
            }
            Coding::Png { header, transparent } => {
                png::decode(header, tile, *transparent, extent, job)
            }
        }
    }

    pub fn new(width: u32, rows: u32, body: Body) -> Self {
        Self { width, rows, body, fault: None }
    }

    /// A plane of which nothing could be decoded.
    pub fn lost(reason: impl Into<String>) -> Self {
        Self::new(0, 0, Body::Uniform(Colour::TRANSPARENT)).damaged(reason)
    }

    pub fn damaged(self, reason: impl Into<String>) -> Self {
        Self { fault: Some((WarningKind::DamagedRaster, reason.into())), ..self }
    }

    /// Notes a fault if the plane, with `whole_rows` good rows, does not cover what is needed.
    pub fn checked(self, whole_rows: u32, extent: Extent, what: &str) -> Self {
        let ([columns, rows], width) = (extent.needed, self.width);
        if whole_rows < rows {
            self.damaged(format!("the {what} gives only {whole_rows} of {rows} rows"))
        } else if width < columns {
            self.damaged(format!("the {what} gives only {width} of {columns} cells in a row"))
        } else {
            self
        }
    }

    fn from_list(list: &List, data: &[u8], extent: Extent, budget: &Budget) -> Result<Self> {
        let (width, needed) = (extent.stated[0], extent.needed[1]);
        let (rows, whole_rows, body) = if let Some(count_bits) = list.count_bits {
            let runs = list.index(data, count_bits, [width, needed], budget)?;
            (runs.starts.len() as u32, runs.complete, Body::Runs(runs))
        } else {
            let stride = list.stride(data, width, [extent.stated[1], needed]);
            let padding = stride - u64::from(width) * list.format.cell_bits();
            let count = |rows: u64| rows.min(needed.into()) as u32;
            let length = bits::length(data);
            let body = Body::Packed { format: list.format, stride };
            (count(length.div_ceil(stride)), count((length + padding) / stride), body)
        };
        Ok(Self::new(width, rows, body).checked(whole_rows, extent, "colour list"))
    }

    /// The memory that the plane holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.fault.as_ref().map_or(0, |(_, message)| message.capacity())
            + 4 * ALLOCATION
            + match &self.body {
                Body::Uniform(_) | Body::Packed { .. } => 0,
                Body::Runs(runs) => runs.starts.capacity() * size_of::<u64>(),
                Body::Lines(lines) => lines.bytes(),
                Body::Image(image) => image.samples.capacity() + size_of::<[Colour; 256]>(),
            }
    }
}
