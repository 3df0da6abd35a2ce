//! A tile decoded just far enough to give any of its rows.

use super::{bitonal::BitonalRows, colouring::Colouring};
use crate::{
    base::{ALLOCATION, Colour, WarningKind},
    cgm::{bits::Format, colour_list::RunRows},
};

/// The size of a tile in cells, as width and height.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    /// The size of every tile of the grid.
    pub stated: [u32; 2],
    /// The part of that size which the image reaches. Producers may leave out the rest.
    pub needed: [u32; 2],
}

/// The rows of one tile, in a form that gives random access to them.
#[derive(Debug)]
pub(super) struct Plane {
    pub width: u32,
    /// The rows that there is data for. The last may be cut short.
    pub rows: u32,
    pub body: Body,
    /// The warning to give each time the plane is drawn.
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
    /// An index of the rows in the tile's own run-length data.
    Runs(RunRows),
    /// Decoded from T.4 or T.6.
    Bitonal(BitonalRows),
    /// Decoded from JPEG or PNG.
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

    /// The memory that the plane holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.fault.as_ref().map_or(0, |(_, message)| message.capacity())
            + 4 * ALLOCATION
            + match &self.body {
                Body::Uniform(_) | Body::Packed { .. } => 0,
                Body::Runs(runs) => runs.starts.capacity() * size_of::<u64>(),
                Body::Bitonal(rows) => rows.bytes(),
                Body::Image(image) => image.samples.capacity() + size_of::<[Colour; 256]>(),
            }
    }
}
