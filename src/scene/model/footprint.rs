//! How much memory the model holds.

use super::{Metafile, Picture, StructureAttributes};
use crate::base::ALLOCATION;

impl Metafile {
    /// An estimate of the bytes that it holds, for hosts that keep metafiles in a cache.
    ///
    /// It grows when rasters are drawn, since decoded tiles are kept for the next drawing.
    pub fn memory_usage(&self) -> usize {
        let caches: usize = self.0.pictures.iter().map(|picture| picture.caches.bytes()).sum();
        self.0.held.bytes() as usize + self.0.cache.bytes() + caches
    }
}

impl Picture {
    /// The memory of its lists. What their items point to is counted where it is made.
    #[inline]
    pub fn bytes(&self) -> usize {
        /// The list of regions that a set of controls may have.
        const REGIONS: usize = 80;
        self.primitives.bytes()
            + self.structures.bytes()
            + self.geometry.bytes()
            + self.strokes.bytes()
            + self.fills.bytes()
            + self.markers.bytes()
            + (self.controls.bytes() + self.controls.len() * REGIONS)
            + self.texts.bytes()
            + self.cells.bytes()
    }
}

impl StructureAttributes {
    /// The memory that a clone takes, besides its own size.
    pub fn bytes(&self) -> usize {
        let single = [&self.layer_name, &self.layer_description, &self.screentip, &self.content];
        let links = self.links.iter().flat_map(|link| [&link.uri, &link.title, &link.behavior]);
        let strings = single.into_iter().flatten().chain(links).chain(&self.names);
        let region = self.region.iter().map(|part| list_bytes(&part.points));
        strings.map(|string| list_bytes(string.as_bytes())).chain(region).sum::<usize>()
            + list_bytes(&self.links)
            + list_bytes(&self.names)
            + list_bytes(&self.region)
    }
}

/// The memory of a list or a string that has no spare room.
pub(crate) fn list_bytes<T>(items: &[T]) -> usize {
    if items.is_empty() { 0 } else { size_of_val(items) + ALLOCATION }
}
