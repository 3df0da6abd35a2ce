//! The union of the pieces of one shape in one band, gathered before it is painted.
//!
//! Painting once keeps a translucent stroke from darkening where its pieces overlap. It also spares
//! the many lines of one colour all work with colours until the last of them is done.

use fearless_simd::{f32x16, prelude::*};

use super::{
    samples::{Mask, StoredMask},
    tiles::{TILE_PIXELS, TILE_ROWS},
};

/// Tiles take their places in the lists as they are first touched, which keeps the memory in use
/// small. The first entry of each list is never used, and the entries after `count` are zero.
pub(super) struct Shape {
    /// For each tile of the band its place, or 0. The index is `column * TILE_ROWS + row`.
    places: Vec<u32>,
    /// For each place, the index of its tile in `places`.
    tiles: Vec<u32>,
    masks: Vec<StoredMask>,
    /// For each place, the sum of the areas that hairlines cover in each pixel.
    areas: Vec<[f32; TILE_PIXELS]>,
    count: usize,
}

/// A tile of a shape.
pub(super) struct ShapeTile<S: Simd> {
    pub column: usize,
    pub row: usize,
    pub mask: Mask<S>,
}

impl Shape {
    pub fn new(stride: usize) -> Self {
        let places = vec![0; stride * TILE_ROWS];
        Self { places, tiles: Vec::new(), masks: Vec::new(), areas: Vec::new(), count: 0 }
    }

    /// Adds `mask` to a tile, and returns the tile's place.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, column: usize, row: usize, mask: Mask<S>) -> usize {
        if self.count + 1 >= self.masks.len() {
            self.grow();
        }
        // A branch on whether the tile is new would often be mispredicted.
        let tile = column * TILE_ROWS + row;
        let known = self.places[tile] as usize;
        self.count += usize::from(known == 0);
        let place = std::hint::select_unpredictable(known == 0, self.count, known);
        (self.places[tile], self.tiles[place]) = (place as u32, tile as u32);
        let stored = &mut self.masks[place];
        stored.store(stored.load(mask.simd) | mask);
        place
    }

    /// Adds `area` to the tile at `place`.
    #[inline(always)]
    pub fn add_area<S: Simd>(&mut self, place: usize, area: f32x16<S>) {
        if self.areas.len() <= place {
            self.areas.resize(self.masks.len(), [0.0; _]);
        }
        let sum = &mut self.areas[place];
        (f32x16::load_array_ref(area.simd, sum) + area).store_array(sum);
    }

    #[cold]
    fn grow(&mut self) {
        let length = (2 * self.masks.len()).clamp(64, self.places.len() + 2);
        self.masks.reserve_exact(length - self.masks.len());
        self.masks.resize(length, StoredMask::EMPTY);
        self.tiles.resize(length, 0);
    }

    /// Empties the shape. Each of the places that it returns must then be taken.
    #[inline(always)]
    pub fn finish(&mut self) -> std::ops::Range<usize> {
        1..std::mem::take(&mut self.count) + 1
    }

    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S, place: usize) -> ShapeTile<S> {
        let tile = self.tiles[place] as usize;
        let mask = self.masks[place].load(simd);
        self.masks[place].store(Mask::splat(simd, 0));
        self.places[tile] = 0;
        ShapeTile { column: tile / TILE_ROWS, row: tile % TILE_ROWS, mask }
    }

    #[inline(always)]
    pub fn take_area<S: Simd>(&mut self, simd: S, place: usize) -> f32x16<S> {
        f32x16::load_array(simd, std::mem::take(&mut self.areas[place]))
    }
}
