//! Clips that are not upright rectangles.

use super::{
    blend::mul_div_255,
    even_odd::EvenOddScanner,
    pixel_rect::PixelRect,
    skia::{Mask, PolygonPoint},
};
use crate::base::Result;

/// The coverage of the clip's polygons in one band. It is valid only within the clip's area.
#[derive(Default)]
pub(super) struct ClipMask(Option<Mask>);

impl ClipMask {
    pub fn get(&self) -> Option<&Mask> {
        self.0.as_ref()
    }

    /// Keeps to where the even-odd interiors of all `polygons` meet, each of which comes with its
    /// pixels. `spend` is told of the work, in pixels, and can end it.
    pub fn set<'a>(
        &mut self,
        polygons: impl Iterator<Item = (&'a [PolygonPoint], PixelRect)>,
        (within, band): (PixelRect, PixelRect),
        flips: &mut EvenOddScanner,
        spend: impl Fn(u64) -> Result<()>,
    ) -> Result<()> {
        let rows = (band.y1 - band.y0) as u32;
        let fitting = self.0.take().filter(|mask| mask.height() == rows);
        self.0 = fitting.or_else(|| Mask::new(band.width() as u32, rows));
        let Some(mask) = self.0.as_mut().map(Mask::data_mut) else { return Ok(()) };
        within.rows_in(band).for_each(|row| mask[row].fill(255));
        for (polygon, area) in polygons {
            let area = area.intersect(band);
            let work =
                flips.scan::<true>(
                    polygon,
                    (area, band),
                    &spend,
                    |run, coverage| match coverage {
                        0 => mask[run].fill(0),
                        255 => {}
                        _ => mask[run]
                            .iter_mut()
                            .for_each(|kept| *kept = mul_div_255(*kept, coverage)),
                    },
                )?;
            spend(work + polygon.len() as u64)?;
        }
        Ok(())
    }
}
