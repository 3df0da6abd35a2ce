//! Coverage masks for clips that are not axis-aligned rectangles.

use super::{
    blend::mul_div_255, even_odd::EvenOddScanner, pixel_rect::PixelRect, polygon::Polygon,
    skia::Mask, work_meter::WorkMeter,
};
use crate::base::Result;

/// A byte of coverage for each pixel of a band. The buffer is allocated on first use.
#[derive(Default)]
pub(super) struct ClipMask {
    mask: Option<Mask>,
}

impl ClipMask {
    pub fn get(&self) -> Option<&Mask> {
        self.mask.as_ref()
    }

    /// Sets the mask to the product of the even-odd coverages of `polygons`.
    ///
    /// The result is valid only within `bounds`, which must lie within those of every polygon.
    pub fn set<'a>(
        &mut self,
        polygons: impl Iterator<Item = Polygon<'a>>,
        bounds: PixelRect,
        band: PixelRect,
        scanner: &mut EvenOddScanner,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        // tiny-skia needs a mask of the band's exact size, and the last band may be shorter.
        let rows = (band.y1 - band.y0) as u32;
        let reusable = self.mask.take().filter(|mask| mask.height() == rows);
        self.mask = reusable.or_else(|| Mask::new(band.width() as u32, rows));
        let Some(mask) = self.mask.as_mut().map(Mask::data_mut) else { return Ok(()) };
        bounds.rows_in(band).for_each(|row| mask[row].fill(255));
        for polygon in polygons {
            debug_assert!(polygon.bounds.encloses(bounds));
            let in_band = polygon.bounds.intersect(band);
            let work =
                scanner.scan::<true>(polygon.points, in_band, band, meter, |span, coverage| {
                    match coverage {
                        0 => mask[span].fill(0),
                        255 => {}
                        _ => {
                            mask[span].iter_mut().for_each(|old| *old = mul_div_255(*old, coverage))
                        }
                    }
                })?;
            meter.charge(work + polygon.points.len() as u64)?;
        }
        Ok(())
    }
}
