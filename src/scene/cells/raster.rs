//! A raster as the metafile gives it.

use std::{ops::RangeInclusive, sync::Arc};

use kurbo::{Affine, Point, Rect};

use super::{
    cache::Cache,
    plane::Extent,
    tile::{Coding, Tile},
};
use crate::base::{Budget, Limit, Origin, Result};

/// A CELL ARRAY, or a tile array with its tiles. Clones share the cells.
#[derive(Clone, Debug)]
pub(crate) struct Raster {
    pub origin: Origin,
    /// Cells in a row of the image, at least 1.
    pub width: u32,
    /// Rows of the image, at least 1.
    pub height: u32,
    /// Maps cell space, where the image spans (0, 0) to (width, height), to NVDC.
    pub placement: Affine,
    pub grid: Arc<Grid>,
}

impl Raster {
    /// The most cells whose weighted sum is sure to fit the integers that averaging uses.
    pub const MOST_CELLS: u64 = 1 << 38;

    /// The corners of the image in NVDC, in order around it from that of the first cell.
    pub fn corners(&self) -> [Point; 4] {
        let (w, h) = (f64::from(self.width), f64::from(self.height));
        [(0.0, 0.0), (w, 0.0), (w, h), (0.0, h)].map(|corner| self.placement * Point::from(corner))
    }

    /// The bounding box of the image in NVDC.
    pub fn bounds(&self) -> Rect {
        self.placement.transform_rect_bbox(self.cell_space())
    }

    /// Whether every cell has the same colour, which the file does not spell out cell by cell.
    pub fn is_uniform(&self) -> bool {
        let Grid { columns, tile_size, offset, ref tiles, is_uniform, .. } = *self.grid;
        let rows = (u64::from(offset[1]) + u64::from(self.height)).div_ceil(tile_size[1].into());
        is_uniform && tiles.len() as u64 >= rows * u64::from(columns)
    }

    /// What reading all of it costs, in cells. Runs of no length have bytes but no cells.
    pub fn work(&self) -> u64 {
        const CELLS_PER_TILE: u64 = 256;
        let cells = u64::from(self.width) * u64::from(self.height);
        let tiles = self.grid.tiles.len() as u64 * CELLS_PER_TILE;
        tiles.max(self.grid.data_bytes).max(if self.is_uniform() { 0 } else { cells })
    }

    /// The same in the generated shapes of [`Limit::Detail`], since segments can repeat a raster.
    pub fn shapes(&self) -> u64 {
        const CELLS_PER_SHAPE: u64 = 1024;
        self.work() / CELLS_PER_SHAPE
    }

    pub(super) fn cell_space(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width.into(), self.height.into())
    }

    /// The whole cells under `window`, if there are any. `transform` maps cells to the window's
    /// space.
    pub(super) fn cells_under(&self, window: Rect, transform: Affine) -> Option<Rect> {
        let under = transform.inverse().transform_rect_bbox(window);
        let part = under.expand().intersect(self.cell_space());
        (under.is_finite() && !part.is_zero_area()).then_some(part)
    }

    /// The tiles that hold these columns and rows of the image, row after row.
    pub(super) fn tiles_under(
        &self,
        cells: [RangeInclusive<i64>; 2],
    ) -> impl Iterator<Item = PlacedTile<'_>> {
        let grid = &*self.grid;
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            let (offset, size) = (i64::from(grid.offset[axis]), i64::from(grid.tile_size[axis]));
            let tile = |cell: i64| ((cell + offset) / size) as usize;
            (tile(*cells[axis].start()), tile(*cells[axis].end()))
        });
        let rows = grid.tiles.chunks(grid.columns as usize).zip(0..).take(bottom + 1).skip(top);
        rows.flat_map(move |(tiles, row)| {
            let tiles = tiles.iter().zip(0..).take(right + 1).skip(left);
            tiles.map(move |(tile, column)| self.place(tile, [column, row]))
        })
    }

    /// The tiles that hold a rectangle of whole cells, row after row.
    pub(super) fn tiles_in(&self, cells: Rect) -> impl Iterator<Item = PlacedTile<'_>> {
        let Rect { x0, y0, x1, y1 } = cells;
        self.tiles_under([(x0, x1), (y0, y1)].map(|(start, end)| start as i64..=end as i64 - 1))
    }

    fn place<'a>(&self, tile: &'a Tile, position: [i64; 2]) -> PlacedTile<'a> {
        let (stated, offset) = (self.grid.tile_size, self.grid.offset);
        let corner = [0, 1].map(|i| position[i] * i64::from(stated[i]) - i64::from(offset[i]));
        let image = [self.width, self.height];
        let needed = [0, 1].map(|i| (i64::from(image[i]) - corner[i]).min(stated[i].into()) as u32);
        PlacedTile { tile, corner, extent: Extent { stated, needed } }
    }

    /// Fails if it has more cells than the job may draw.
    pub(super) fn check_size(&self, budget: &Budget) -> Result<()> {
        let cells = u64::from(self.width) * u64::from(self.height);
        budget.check(Limit::RasterCells, cells).map_err(|error| error.at(self.origin))
    }
}

/// A tile, and the part of the image that it holds.
#[derive(Clone, Copy)]
pub(super) struct PlacedTile<'a> {
    pub tile: &'a Tile,
    /// The cell of the image at which it starts. An offset image makes it negative.
    pub corner: [i64; 2],
    pub extent: Extent,
}

/// The tiles of a raster. A cell array is one tile.
#[derive(Debug)]
pub(crate) struct Grid {
    /// Tiles along the cell path, at least 1.
    pub columns: u32,
    /// Cells of each tile along the path and across it, each at least 1.
    pub tile_size: [u32; 2],
    /// Where the image starts in the space of the tiles, in cells.
    pub offset: [u32; 2],
    /// Row after row. Those that the file lacks are not drawn.
    pub tiles: Vec<Tile>,
    pub cache: Arc<Cache>,
    /// Whether all tiles have one and the same colour, and no data.
    is_uniform: bool,
    /// The length of all their data.
    data_bytes: u64,
}

impl Grid {
    pub fn new(
        columns: u32,
        tile_size: [u32; 2],
        offset: [u32; 2],
        mut tiles: Vec<Tile>,
        cache: Arc<Cache>,
    ) -> Self {
        tiles.shrink_to_fit();
        let is_uniform = tiles.iter().all(|tile| match (&tile.coding, &tiles[0].coding) {
            (Coding::Uniform(one), Coding::Uniform(first)) => one == first,
            _ => false,
        });
        let data_bytes = tiles.iter().map(|tile| tile.data.len() as u64).sum();
        Self { columns, tile_size, offset, tiles, cache, is_uniform, data_bytes }
    }
}
