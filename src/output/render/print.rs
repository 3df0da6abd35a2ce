//! What the options mean for a format that has paper in place of pixels.

use kurbo::{Rect, Size};

use super::{LineFloor, RenderOptions, invalid};
use crate::{
    base::{Limit, Result},
    output::{
        page_size::{MILLIMETRES_PER_INCH, PageSize, SIDES},
        viewport::Viewport,
    },
    paint::Scene,
};

/// The resolution of a size in pixels, unless another is given. It is that of CSS and SVG.
const DEFAULT_DPI: f64 = 96.0;

pub(crate) struct Print {
    /// The rectangle of NVDC that is shown.
    pub window: Rect,
    /// The pixels of the image that the same options give, before rounding.
    pub image: Size,
    /// In millimetres, if the options give a size in pixels.
    pub stated_size: Option<Size>,
    pub page: Option<PageSize>,
    pub margin: Option<f64>,
    pub line_floor: Option<LineFloor>,
}

impl RenderOptions {
    /// How `target`, or the whole picture, is to be printed.
    pub(crate) fn print(&self, scene: &Scene<'_>, target: Option<Rect>) -> Result<Print> {
        if self.margin.is_some_and(|margin| !(0.0..=SIDES[1]).contains(&margin)) {
            return Err(invalid("the margin must lie between 0 and 100,000 millimetres".into()));
        }
        self.page.map(PageSize::check).transpose()?;
        let extent = self.extent(scene)?;
        let image = self.exact_size(extent.size())?;
        if self.has_pixel_size() {
            scene.budget.check(Limit::OutputPixels, image.round().area() as u64)?;
        }
        let window = Viewport::new(image).window(extent, self.target(target));
        if !(window.is_finite() && window.area().is_normal() && image.area().is_normal()) {
            return Err(invalid("the view is too large or too small to be printed".into()));
        }
        let pixel = MILLIMETRES_PER_INCH / self.dpi.unwrap_or(DEFAULT_DPI);
        Ok(Print {
            window,
            image,
            stated_size: self.has_pixel_size().then_some(image * pixel),
            page: self.page,
            margin: self.margin,
            line_floor: self.line_floor()?,
        })
    }
}
