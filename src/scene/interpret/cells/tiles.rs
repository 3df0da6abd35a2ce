//! Gathers the tiles of a tile array.

use std::sync::Arc;

use kurbo::{Affine, Vec2};

use super::{
    Context, Report, cells_to_vdc, check_size,
    coding::{TileValues, coding},
    positive, raster,
};
use crate::{
    base::{Colour, Origin, Result, WarningKind},
    cgm::element::{CellPath, LineProgression, Primitive, TileArray},
    scene::cells::{Cache, Coding, Grid, Raster, Tile},
};

/// A tile array between its BEGIN and its END.
#[derive(Debug)]
pub(crate) struct OpenTiles {
    origin: Origin,
    /// `None` if the parameters make no sense; the tiles are then dropped.
    layout: Option<Layout>,
    tiles: Vec<Tile>,
    cache: Arc<Cache>,
}

#[derive(Debug)]
struct Layout {
    tiles: [u32; 2],
    tile_size: [u32; 2],
    offset: [u32; 2],
    image: [u32; 2],
    placement: Affine,
}

impl OpenTiles {
    pub fn begin(array: TileArray, context: &Context<'_>, report: &mut Report) -> Result<Self> {
        let layout = Layout::new(&array, context.to_nvdc);
        match &layout {
            Some(layout) => check_size(layout.image, context.limits)?,
            None => report.warn(WarningKind::BadValue, "it has no cells, and is skipped"),
        }
        let cache = Arc::clone(context.cache);
        Ok(Self { origin: report.origin, layout, tiles: Vec::new(), cache })
    }

    /// Takes a BITONAL TILE or a TILE.
    pub fn add(&mut self, element: Primitive<'_>, context: &Context<'_>, report: &mut Report) {
        let Some(Layout { tiles: [columns, rows], .. }) = self.layout else { return };
        if self.tiles.len() as u64 >= u64::from(columns) * u64::from(rows) {
            return report.warn(WarningKind::BadElement, "the tile array is full; it is skipped");
        }
        let (tile, values) = match element {
            Primitive::BitonalTile { tile, background, foreground } => {
                (tile, TileValues::bitonal([background, foreground], context))
            }
            Primitive::Tile { tile, colour_precision } => {
                let values = TileValues::general(&tile, colour_precision, context);
                (tile, values)
            }
            _ => return,
        };
        // A tile that cannot be drawn still takes its place in the grid.
        let coding = coding(&tile, &values, context).unwrap_or_else(|(kind, message)| {
            report.warn(kind, message);
            Coding::Uniform(Colour::TRANSPARENT)
        });
        self.tiles.push(Tile::new(report.origin, coding, values.colouring, tile.data.into_owned()));
    }

    pub fn finish(self, report: &mut Report) -> Option<Raster> {
        let Self { origin, layout, tiles, cache } = self;
        let Layout { tiles: [columns, _], tile_size, offset, image, placement } = layout?;
        let [across, down] =
            [0, 1].map(|i| u64::from((offset[i] + image[i]).div_ceil(tile_size[i])));
        let needed = (down - 1) * u64::from(columns) + across;
        if (tiles.len() as u64) < needed {
            let message = format!("it has only {} of its {needed} tiles", tiles.len());
            report.warnings.push(WarningKind::DamagedRaster, origin, message);
        }
        raster(
            origin,
            image,
            placement,
            Grid::new(columns, tile_size, offset, tiles, cache),
            report,
        )
    }
}

impl Layout {
    fn new(array: &TileArray, to_nvdc: Affine) -> Option<Self> {
        let (tiles, tile_size) = (positive(array.tiles)?, positive(array.cells_per_tile)?);
        let offset = array.image_offset.map(|cells| cells.max(0).unsigned_abs());
        // The image is what the tiles hold of it. A size of 0 is taken for all of that.
        let image = positive([0, 1].map(|i| {
            let room = i64::from(tiles[i]) * i64::from(tile_size[i]) - i64::from(offset[i]);
            let room = room.clamp(0, i32::MAX.into()) as i32;
            if array.image_cells[i] > 0 { room.min(array.image_cells[i]) } else { room }
        }))?;
        let path = match array.cell_path {
            CellPath::Degrees0 => Vec2::new(1.0, 0.0),
            CellPath::Degrees90 => Vec2::new(0.0, 1.0),
            CellPath::Degrees180 => Vec2::new(-1.0, 0.0),
            CellPath::Degrees270 => Vec2::new(0.0, -1.0),
        };
        let line = match array.line_progression {
            LineProgression::Degrees90 => path.turn_90(),
            LineProgression::Degrees270 => -path.turn_90(),
        };
        let steps = [path / array.cell_size[0], line / array.cell_size[1]];
        let tile_space = to_nvdc * cells_to_vdc(array.position.to_vec2(), steps);
        let placement =
            tile_space * Affine::translate((f64::from(offset[0]), f64::from(offset[1])));
        Some(Self { tiles, tile_size, offset, image, placement })
    }
}
