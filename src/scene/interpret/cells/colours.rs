//! The colours of cells under the colour table, the value extent and the transparent cell colour.

use std::sync::Arc;

use super::Context;
use crate::{
    base::Colour,
    cgm::{bits::Format, element::ColourSpecifier},
    scene::cells::{Channels, Colouring},
};

impl Context<'_> {
    /// The transparent cell colour, for cells that have colours and not indexes.
    pub(super) fn key(&self) -> Option<Colour> {
        self.transparent.map(|colour| match colour {
            ColourSpecifier::Indexed(index) => self.palette.indexed(index),
            ColourSpecifier::Direct(components) => self.palette.direct(components),
        })
    }

    pub(super) fn cell_colour(&self, colour: ColourSpecifier) -> Colour {
        match colour {
            ColourSpecifier::Indexed(index) => self.by_index()(index),
            ColourSpecifier::Direct(value) => keyed(self.key())(self.palette.direct(value)),
        }
    }

    /// A transparent index is matched as an index: another of the same colour stays opaque.
    fn by_index(&self) -> impl Fn(u32) -> Colour + use<> {
        let (palette, transparent, key) = (self.palette.clone(), self.transparent, self.key());
        move |index| match transparent {
            Some(ColourSpecifier::Indexed(own)) if own == index => Colour::TRANSPARENT,
            Some(ColourSpecifier::Direct(_)) => keyed(key)(palette.indexed(index)),
            _ => palette.indexed(index),
        }
    }

    pub(super) fn table(&self) -> Colouring {
        let colour = self.by_index();
        Colouring::Computed(Arc::new(move |value| colour(value[0])))
    }

    /// The colouring of a colour list that is `length` bytes long.
    pub(super) fn colouring(&self, format: Format, length: usize) -> Colouring {
        let (bits, key) = (format.component_bits(), self.key());
        match format.components() {
            // A table is quicker, and is made where it is no larger than the list.
            1 if bits <= 8 && length >= 4 << bits => {
                Colouring::Table((0..1 << bits).map(self.by_index()).collect())
            }
            1 => self.table(),
            3 if bits == 8 && self.palette.is_plain_rgb8() => Colouring::Bytes(Channels::Rgb, key),
            _ => {
                let palette = self.palette.clone();
                Colouring::Computed(Arc::new(move |value| {
                    keyed(key)(palette.direct_at(value, bits))
                }))
            }
        }
    }
}

/// Colour keying: the function that makes the colour `key` transparent and leaves all others.
pub(super) fn keyed(key: Option<Colour>) -> impl Fn(Colour) -> Colour {
    move |colour| if Some(colour) == key { Colour::TRANSPARENT } else { colour }
}
