//! Places cell arrays and tile arrays, and fixes what their cells' values mean.

mod coding;
mod colours;
mod tiles;

use std::sync::Arc;

use kurbo::{Affine, Vec2};

pub(super) use self::tiles::OpenTiles;
use super::Report;
use crate::{
    base::{Budget, Colour, Error, ErrorKind, Limit, Limits, Origin, Result, WarningKind},
    cgm::{
        colour_list::{List, for_each_run},
        element::{CellArray, ColourSpecifier, PatternTable, Syntax},
    },
    scene::{
        cells::{Cache, Coding, Grid, Raster, Tile},
        model::Palette,
    },
};

/// The state that rasters depend on.
pub(crate) struct Context<'a> {
    pub to_nvdc: Affine,
    pub syntax: &'a Syntax,
    pub palette: &'a Palette,
    /// TRANSPARENT CELL COLOUR or Escape 22, if it is on.
    pub transparent: Option<ColourSpecifier>,
    pub background: Colour,
    pub limits: &'a Limits,
    /// One for the whole metafile.
    pub cache: &'a Arc<Cache>,
}

pub(super) fn cell_array(
    array: CellArray<'_>,
    context: &Context<'_>,
    report: &mut Report,
) -> Result<Option<Raster>> {
    let (Some(size), Some(list)) =
        (positive([array.nx, array.ny]), List::of(&array.colours, CellArray::ROW_PADDING))
    else {
        report
            .warn(WarningKind::BadValue, "it has no cells, or no valid precision, and is skipped");
        return Ok(None);
    };
    check_size(size, context.limits)?;
    let [p, q, r] = array.corners;
    let steps = [(r - p) / f64::from(size[0]), (q - r) / f64::from(size[1])];
    let data = array.colours.data.into_owned();
    let colouring = context.colouring(list.format, data.len());
    let tiles = vec![Tile::new(report.origin, Coding::List(list), colouring, data)];
    let cache = Arc::clone(context.cache);
    let grid = Grid::new(1, size, [0, 0], tiles, cache);
    Ok(raster(
        report.origin,
        size,
        context.to_nvdc * cells_to_vdc(p.to_vec2(), steps),
        grid,
        report,
    ))
}

/// Calls `run` with the length and the colour of each run of a pattern's cells, row after row,
/// until the data ends.
pub(super) fn pattern_runs(
    table: &PatternTable<'_>,
    budget: &Budget,
    mut run: impl FnMut(u32, ColourSpecifier),
) -> Result<()> {
    let (Some(size), Some(list)) =
        (positive([table.nx, table.ny]), List::of(&table.colours, PatternTable::ROW_PADDING))
    else {
        return Ok(());
    };
    for_each_run(&list, &table.colours.data, size, budget, |_, count, value| {
        let indexed = list.format.components() == 1;
        run(
            count,
            if indexed {
                ColourSpecifier::Indexed(value[0])
            } else {
                ColourSpecifier::Direct(value)
            },
        );
    })
}

fn positive(pair: [i32; 2]) -> Option<[u32; 2]> {
    pair.iter().all(|&value| value > 0).then(|| pair.map(i32::unsigned_abs))
}

fn check_size([width, height]: [u32; 2], limits: &Limits) -> Result<()> {
    let cells = u64::from(width) * u64::from(height);
    limits.check(Limit::RasterCells, cells)?;
    if cells > Raster::MOST_CELLS {
        let message = format!("no raster may have more than {} cells", Raster::MOST_CELLS);
        return Err(Error::new(ErrorKind::LimitExceeded(Limit::RasterCells), message));
    }
    Ok(())
}

/// Maps cell space to VDC, given the first corner and the steps to the next cell and the next row.
fn cells_to_vdc(corner: Vec2, [along, across]: [Vec2; 2]) -> Affine {
    Affine::new([along.x, along.y, across.x, across.y, corner.x, corner.y])
}

fn raster(
    origin: Origin,
    [width, height]: [u32; 2],
    placement: Affine,
    grid: Grid,
    report: &mut Report,
) -> Option<Raster> {
    let raster = Raster { origin, width, height, placement, grid: Arc::new(grid) };
    if placement.determinant() == 0.0 || !raster.corners().iter().all(|corner| corner.is_finite()) {
        report.warnings.push(WarningKind::BadValue, origin, "it has no area, and is skipped");
        return None;
    }
    Some(raster)
}
