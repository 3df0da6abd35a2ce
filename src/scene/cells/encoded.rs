//! A raster as image files, for outputs that can embed its tiles without decoding them.

use kurbo::{Affine, Rect};

use super::{
    decode::plane_of,
    job::Job,
    jpeg,
    raster::{PlacedTile, Raster},
    tile::Coding,
};
use crate::base::{ALLOCATION, Reservation, Result};

/// An opaque image that is made of files on a grid. Together they cover `bounds`.
pub(crate) struct EncodedImage {
    /// From the image's pixels, which are unit squares, to device space.
    pub transform: Affine,
    /// The part that is wanted, in the image's pixels. The outer tiles may reach beyond it.
    pub bounds: Rect,
    pub tiles: Vec<EncodedTile>,
    _held: Reservation,
}

pub(crate) struct EncodedTile {
    pub format: ImageFormat,
    pub file: Vec<u8>,
    /// Where it lies, in the image's pixels. It has as many of its own.
    pub bounds: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImageFormat {
    /// Baseline or progressive, in grey, YCbCr or RGB.
    Jpeg,
}

/// The tiles under `window` as files, if every one is there, whole, and in a form that other
/// decoders draw alike. `to_device` maps NVDC to the window's space.
///
/// Each tile is decoded once to make sure, so damage is never passed on without a warning.
pub(crate) fn encoded(
    raster: &Raster,
    to_device: Affine,
    window: Rect,
    job: &mut Job<'_>,
) -> Result<Option<EncodedImage>> {
    raster.check_size(job.budget)?;
    let transform = to_device * raster.placement;
    let Some(bounds) = raster.cells_under(window, transform) else { return Ok(None) };
    let (mut tiles, mut held, mut covered) = (Vec::new(), job.budget.reservation(), 0.0);
    for placed in raster.tiles_in(bounds) {
        let PlacedTile { tile, corner: [x, y], extent } = placed;
        job.budget.tick(64 + tile.data.len() / 4)?;
        if !matches!(tile.coding, Coding::Jpeg { .. })
            || plane_of(raster, &placed, job)?.fault.is_some()
        {
            return Ok(None);
        }
        // The stream may be copied once on its way into the file.
        let _copy = job.budget.hold(tile.data.len())?;
        held.add(tile.data.len() + 4 * ALLOCATION)?;
        held.make_room(&mut tiles, 1)?;
        let fits = |size: [u32; 2]| size[0] <= extent.stated[0] && size[1] <= extent.stated[1];
        let Some(jpeg::File { bytes: file, size: [width, height], .. }) =
            jpeg::as_file(tile).filter(|file| fits(file.size))
        else {
            return Ok(None);
        };
        let own = Rect::from_origin_size((x as f64, y as f64), (width.into(), height.into()));
        covered += own.intersect(bounds).area();
        tiles.push(EncodedTile { format: ImageFormat::Jpeg, file, bounds: own });
    }
    Ok((covered == bounds.area()).then_some(EncodedImage { transform, bounds, tiles, _held: held }))
}
