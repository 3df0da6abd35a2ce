//! A tile as the metafile gives it.

use std::sync::Arc;

use super::{cache::Slot, colouring::Colouring, jpeg_colour::JpegModel};
use crate::{
    base::{Colour, Origin},
    cgm::colour_list::List,
};

/// The compressed cells of one tile, and what their values mean.
#[derive(Debug)]
pub(crate) struct Tile {
    pub(super) origin: Origin,
    pub(super) coding: Coding,
    pub(super) colouring: Colouring,
    pub(super) data: Vec<u8>,
    pub(super) decoded: Arc<Slot>,
}

impl Tile {
    pub fn new(origin: Origin, coding: Coding, colouring: Colouring, mut data: Vec<u8>) -> Self {
        data.shrink_to_fit();
        Self { origin, coding, colouring, data, decoded: Arc::default() }
    }
}

/// How the cells of a tile are written.
#[derive(Debug)]
pub(crate) enum Coding {
    /// No data: every cell has this colour.
    Uniform(Colour),
    /// Values one after another, or runs of them.
    List(List),
    /// T.4 or T.6, whose white is value 0 and whose black is value 1.
    Fax {
        scheme: FaxScheme,
        /// The row padding indicator, in bits.
        padding: u32,
    },
    Jpeg {
        model: JpegModel,
        transparent: Option<Colour>,
    },
    Png {
        /// The method-specific record, which holds the chunks that come before the image data.
        header: Vec<u8>,
        transparent: Option<Colour>,
    },
}

/// A facsimile coding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaxScheme {
    T4OneDimensional,
    T4TwoDimensional,
    T6,
}
