//! A raster in parts, for an output that can embed JPEG and T.6 data and can stream the rest.
//!
//! A raster with such tiles has a part for each tile, and any other is one part. A tile is decoded
//! once before it is passed on as it is stored, so damage always gives a warning. Nothing of that
//! decoding is kept.

use std::ops::Range;

use kurbo::{Affine, Rect, Size};

use super::{
    colouring::Pixel,
    decode::decode,
    extract::Extract,
    fax,
    job::Job,
    jpeg,
    raster::{PlacedTile, Raster},
    tile::{Coding, FaxScheme},
};
use crate::base::{Bitmap, Result, WarningKind, Warnings};

/// An image of its own. Pixel (x, y) covers the unit square at `transform * (x, y)`.
pub(crate) struct ImagePart<'a> {
    /// To device space.
    pub transform: Affine,
    /// The width and the height, each at least 1.
    pub size: [u32; 2],
    /// The pixels that are to be shown, if the others are not.
    pub clip: Option<Rect>,
    pub samples: Samples<'a>,
}

pub(crate) enum Samples<'a> {
    /// A file in grey, YCbCr or RGB.
    Jpeg { file: &'a [u8], is_grey: bool },
    /// T.6 code, which may lack its end mark or go on after the last row.
    Fax {
        code: &'a [u8],
        is_byte_aligned: bool,
        /// What stands for T.6's white and its black. Each is opaque or wholly transparent.
        colours: [Pixel; 2],
    },
    /// Decodes any range of rows that is not empty.
    Rows(&'a mut dyn FnMut(Range<u32>) -> Result<Bitmap>),
}

type Each<'a> = &'a mut dyn FnMut(ImagePart<'_>) -> Result<()>;
type Recolour<'a> = &'a dyn Fn(&mut [Pixel]);

/// What is wanted of a raster.
pub(crate) struct Parts<'a> {
    pub raster: &'a Raster,
    /// From NVDC to the window's space.
    pub to_device: Affine,
    pub window: Rect,
    /// Cells that must be decoded are averaged down if the raster has more than this in view.
    pub most_pixels: u64,
    /// Changes the colours, and leaves their alpha as it is.
    pub recolour: Option<Recolour<'a>>,
}

impl Parts<'_> {
    pub fn for_each(&self, job: &mut Job<'_>, each: Each<'_>) -> Result<()> {
        let raster = self.raster;
        raster.check_size(job.budget)?;
        let Some(in_view) = raster.cells_under(self.window, self.transform()) else {
            return Ok(());
        };
        let pixels_per_cell = self.most_pixels as f64 / in_view.area();
        let may_be_stored = |placed: PlacedTile<'_>| {
            matches!(
                placed.tile.coding,
                Coding::Jpeg { .. } | Coding::Fax { scheme: FaxScheme::T6, .. }
            )
        };
        if !raster.tiles_in(in_view).take_while(|_| job.budget.allows(1)).any(may_be_stored) {
            let pixels_per_cell = (!raster.is_uniform()).then_some(pixels_per_cell);
            return self.decoded(in_view, pixels_per_cell, job, each);
        }
        for placed in raster.tiles_in(in_view) {
            job.budget.tick(256 + placed.tile.data.len() / 4)?;
            let cells = cells_of(&placed, placed.extent.needed).intersect(in_view);
            if !self.stored(&placed, cells, job, each).map_err(|it| it.at(placed.tile.origin))? {
                let is_uniform = matches!(placed.tile.coding, Coding::Uniform(_));
                self.decoded(cells, (!is_uniform).then_some(pixels_per_cell), job, each)?;
            }
        }
        Ok(())
    }

    /// From cells to the device.
    fn transform(&self) -> Affine {
        self.to_device * self.raster.placement
    }

    /// Without `pixels_per_cell`, the `cells` all have one colour and become one pixel.
    fn decoded(
        &self,
        cells: Rect,
        pixels_per_cell: Option<f64>,
        job: &mut Job<'_>,
        each: Each<'_>,
    ) -> Result<()> {
        let extract = Extract::new(cells, pixels_per_cell.unwrap_or(0.0) * cells.area());
        if pixels_per_cell.is_some_and(|pixels| pixels < 1.0) {
            let message = format!(
                "its cells are averaged down to the output-pixels limit of {}",
                self.most_pixels
            );
            job.warnings.push(WarningKind::Unsupported, self.raster.origin, message);
        }
        let mut decoded = 0;
        let mut rows = |rows: Range<u32>| {
            // Rows that are asked for again have given their warnings.
            let warnings =
                if rows.end > decoded { &mut *job.warnings } else { &mut Warnings::default() };
            decoded = decoded.max(rows.end);
            let job = &mut Job { budget: job.budget, warnings, planes: job.planes };
            let mut bitmap = extract.rows(self.raster, rows, job)?;
            self.recolour.inspect(|recolour| recolour(&mut bitmap.pixels));
            Ok(bitmap)
        };
        let transform = self.transform() * extract.to_cells();
        each(ImagePart {
            transform,
            size: extract.size,
            clip: None,
            samples: Samples::Rows(&mut rows),
        })
    }

    /// Passes on a tile as it is stored, to show these `cells` of it. Returns whether it has.
    fn stored(
        &self,
        placed: &PlacedTile<'_>,
        cells: Rect,
        job: &Job<'_>,
        each: Each<'_>,
    ) -> Result<bool> {
        let PlacedTile { tile, extent, .. } = *placed;
        let mut pass_on = |size: [u32; 2], samples| {
            let own = cells_of(placed, size);
            let corner = own.origin().to_vec2();
            let (transform, clip) = (self.transform().pre_translate(corner), cells - corner);
            each(ImagePart { transform, size, clip: (cells != own).then_some(clip), samples })
        };
        // In a close view of a large tile, the few cells in view take less room than all its data.
        let is_worth = |bytes_per_cell: f64| {
            cells.area() >= cells_of(placed, extent.needed).area() / 2.0
                || tile.data.len() as f64 <= cells.area() * bytes_per_cell
        };
        match tile.coding {
            Coding::Jpeg { .. } if self.recolour.is_none() && is_worth(1.0) => {
                if decode(tile, extent, job)?.fault.is_some() {
                    return Ok(false);
                }
                // The stream may be copied once on its way into the file.
                let _copies = job.budget.hold(2 * tile.data.len())?;
                let Some(jpeg::File { bytes, size, is_grey }) = jpeg::as_file(tile) else {
                    return Ok(false);
                };
                pass_on(size, Samples::Jpeg { file: &bytes, is_grey }).map(|()| true)
            }
            Coding::Fax { scheme: FaxScheme::T6, padding } if is_worth(1.0 / 64.0) => {
                let mut colours = [0, 1].map(|value| tile.colouring.pixel([value, 0, 0, 0]));
                self.recolour.inspect(|recolour| recolour(&mut colours));
                if !colours.iter().all(|[.., alpha]| matches!(alpha, 0 | 255)) {
                    return Ok(false);
                }
                let Some(layout) = fax::sound_layout(&tile.data, padding, extent, job.budget)?
                else {
                    return Ok(false);
                };
                let (code, is_byte_aligned) = (&tile.data[..], layout.is_byte_aligned);
                let samples = Samples::Fax { code, is_byte_aligned, colours };
                pass_on([layout.columns, extent.needed[1]], samples).map(|()| true)
            }
            _ => Ok(false),
        }
    }
}

/// The cells of the image under the first `size` columns and rows of a tile.
fn cells_of(placed: &PlacedTile<'_>, [width, height]: [u32; 2]) -> Rect {
    let [x, y] = placed.corner.map(|cell| cell as f64);
    Rect::from_origin_size((x, y), Size::new(width.into(), height.into()))
}
