//! The tiles of a figure at each level of detail.
//!
//! Each level is a grid from the window's upper left corner, whose texels are twice as long as
//! those of the next. The coarsest has one tile. Nodes are numbered level by level and row by row
//! from 1, since the root, which is 0, has no geometry.

use std::array;

use webcgm::dom::{Point, Rect};

use crate::rectangle::{intersection, point_at};

/// The texels along the side of a texture.
const TEXTURE_SIDE: u32 = 512;
/// The texels on each side of a texture that belong to its neighbours. Viewers filter across the
/// edge of a tile, and would otherwise mix in its opposite edge.
const GUTTER: u32 = 8;
/// The texels along the side of a tile.
const TILE_SIDE: f64 = (TEXTURE_SIDE - 2 * GUTTER) as f64;

/// The texels by which a tile reaches over its neighbours. Their vertices differ, above all between
/// levels, so a joint that was exact would let single pixels through.
const OVERLAP: f64 = 0.25;

pub struct Pyramid {
    window: Rect,
    /// From the coarsest.
    levels: Vec<Level>,
}

#[derive(Clone, Copy)]
struct Level {
    first_node: usize,
    columns: usize,
    rows: usize,
    texel: f64,
}

#[derive(Clone, Copy)]
pub struct Tile {
    pub node: usize,
    /// Counted from the coarsest, which is 0.
    pub level: usize,
    column: usize,
    row: usize,
    /// Its part of the grid, in NVDC.
    pub area: Rect,
    /// That with the overlap.
    pub cover: Rect,
    /// The side of a texel, in millimetres.
    pub texel: f64,
    pub is_leaf: bool,
}

impl Pyramid {
    /// `None` if it would have more than `most_leaves`. `texel` is the leaves', in millimetres.
    pub fn new(window: Rect, mut texel: f64, most_leaves: usize) -> Option<Self> {
        // Rounding must not add a tile with no width.
        let count = |side: f64, texel: f64| (side / (texel * TILE_SIDE) - 1e-6).ceil().max(1.0);
        texel = texel.min(window.width().max(window.height()));
        let (columns, rows) = (count(window.width(), texel), count(window.height(), texel));
        if columns * rows > most_leaves as f64 {
            return None;
        }
        let (mut columns, mut rows, mut levels) = (columns as usize, rows as usize, Vec::new());
        levels.push(Level { first_node: 0, columns, rows, texel });
        while columns * rows > 1 {
            (columns, rows, texel) = (columns.div_ceil(2), rows.div_ceil(2), 2.0 * texel);
            levels.insert(0, Level { first_node: 0, columns, rows, texel });
        }
        let mut next = 1;
        for level in &mut levels {
            level.first_node = next;
            next += level.columns * level.rows;
        }
        Some(Self { window, levels })
    }

    /// It counts the root.
    pub fn node_count(&self) -> usize {
        1 + self.levels.iter().map(|level| level.columns * level.rows).sum::<usize>()
    }

    /// The tile that has the whole figure.
    pub fn top(&self) -> Tile {
        self.tile(0, 0, 0)
    }

    /// In the order of their nodes.
    pub fn tiles(&self) -> impl Iterator<Item = Tile> {
        self.levels.iter().enumerate().flat_map(move |(level, &Level { columns, rows, .. })| {
            (0..columns * rows).map(move |index| self.tile(level, index % columns, index / columns))
        })
    }

    pub fn parent(&self, tile: Tile) -> Option<Tile> {
        Some(self.tile(tile.level.checked_sub(1)?, tile.column / 2, tile.row / 2))
    }

    pub fn children(&self, tile: Tile) -> Vec<Tile> {
        let Some(next) = self.levels.get(tile.level + 1) else { return Vec::new() };
        let places = (0..4).map(|index| (2 * tile.column + index % 2, 2 * tile.row + index / 2));
        let places = places.filter(|&(column, row)| column < next.columns && row < next.rows);
        places.map(|(column, row)| self.tile(tile.level + 1, column, row)).collect()
    }

    fn tile(&self, level: usize, column: usize, row: usize) -> Tile {
        let (Level { first_node, columns, rows, texel }, window) =
            (self.levels[level], self.window);
        let along = |index: usize| index as f64 * TILE_SIDE * texel;
        let area = Rect {
            xll: window.xll + along(column),
            xur: if column + 1 == columns { window.xur } else { window.xll + along(column + 1) },
            yur: window.yur - along(row),
            yll: if row + 1 == rows { window.yll } else { window.yur - along(row + 1) },
        };
        let (node, is_leaf) = (first_node + row * columns + column, level + 1 == self.levels.len());
        let cover = intersection(area.inflate(OVERLAP * texel), window).unwrap_or(area);
        Tile { node, level, column, row, area, cover, texel, is_leaf }
    }
}

impl Tile {
    /// The width and the height of its texture. Each is a power of two, as I3S asks.
    pub fn texture_size(&self) -> [u32; 2] {
        [self.area.width(), self.area.height()].map(|side| {
            let texels = (side / self.texel).ceil() as u32 + 2 * GUTTER;
            texels.next_power_of_two().min(TEXTURE_SIDE)
        })
    }

    /// What its texture shows, in NVDC.
    pub fn texture_region(&self) -> Rect {
        let [width, height] = self.texture_size().map(|texels| f64::from(texels) * self.texel);
        let Rect { xll, yur, .. } = self.area.inflate(f64::from(GUTTER) * self.texel);
        Rect { xll, yur, xur: xll + width, yll: yur - height }
    }

    /// The texture coordinates of a point, which count from the upper left corner.
    pub fn uv(&self, point: Point) -> [f64; 2] {
        let region = self.texture_region();
        [(point.x - region.xll) / region.width(), (region.yur - point.y) / region.height()]
    }

    /// Its corners, the middles of its sides and its centre.
    pub fn samples(&self) -> [Point; 9] {
        array::from_fn(|index| {
            point_at(self.area, (index % 3) as f64 / 2.0, (index / 3) as f64 / 2.0)
        })
    }
}
