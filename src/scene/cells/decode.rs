//! Choosing the decoder for a tile.

use std::sync::Arc;

use super::{
    fax,
    job::Job,
    jpeg,
    plane::{Body, Extent, Plane},
    png,
    raster::{PlacedTile, Raster},
    tile::{Coding, Tile},
};
use crate::{
    base::{Budget, Result, lean},
    cgm::{bits, colour_list::List},
};

/// The plane of a tile of `raster`, from the cache if it is there.
///
/// Damage is no error: the plane then has fewer rows, and says why.
pub(super) fn plane_of(
    raster: &Raster,
    placed: &PlacedTile<'_>,
    job: &mut Job<'_>,
) -> Result<Arc<Plane>> {
    let PlacedTile { tile, extent, .. } = *placed;
    let plane = raster.grid.cache.plane(&tile.decoded, job, |job| decode(tile, extent, job));
    plane.map_err(|error| error.at(tile.origin))
}

impl Raster {
    /// Decodes each tile without keeping it, for the warnings that drawing it would give.
    pub fn verify(&self, job: &mut Job<'_>) -> Result<()> {
        self.check_size(job.budget)?;
        for PlacedTile { tile, extent, .. } in self.tiles_in(self.cell_space()) {
            job.budget.tick(64)?;
            let plane = decode(tile, extent, job).map_err(|error| error.at(tile.origin))?;
            plane.fault.into_iter().for_each(|(kind, it)| job.warnings.push(kind, tile.origin, it));
        }
        Ok(())
    }
}

pub(super) fn decode(tile: &Tile, extent: Extent, job: &Job<'_>) -> Result<Plane> {
    let data = &tile.data[..];
    match &tile.coding {
        Coding::Uniform(colour) => {
            Ok(Plane::new(extent.stated[0], extent.stated[1], Body::Uniform(*colour)))
        }
        Coding::List(list) => from_list(list, data, extent, job.budget),
        Coding::Fax { scheme, padding } => fax::decode(data, *scheme, *padding, extent, job),
        Coding::Jpeg { .. } | Coding::Png { .. } if lean::lacks() => Err(lean::refusal("a tile")),
        Coding::Jpeg { model, transparent } => {
            jpeg::decode(tile, *model, *transparent, extent, job)
        }
        Coding::Png { header, transparent } => png::decode(header, tile, *transparent, extent, job),
    }
}

fn from_list(list: &List, data: &[u8], extent: Extent, budget: &Budget) -> Result<Plane> {
    let (width, needed) = (extent.stated[0], extent.needed[1]);
    let (rows, whole_rows, body) = if let Some(count_bits) = list.count_bits {
        let runs = list.index_rows(data, count_bits, width, needed, budget)?;
        (runs.starts.len() as u32, runs.whole_rows, Body::Runs(runs))
    } else {
        let stride = list.stride(data, width, [extent.stated[1], needed]);
        let padding = stride - u64::from(width) * list.format.cell_bits();
        let count = |rows: u64| rows.min(needed.into()) as u32;
        let length = bits::length(data);
        let body = Body::Packed { format: list.format, stride };
        // The last row is whole even if it lacks its padding.
        (count(length.div_ceil(stride)), count((length + padding) / stride), body)
    };
    Ok(Plane::new(width, rows, body).checked(whole_rows, extent, "colour list"))
}
