//! The viewport, zooming and panning (3.1.2.5, 3.4).

use kurbo::{Affine, Size, Vec2};

use super::{Align, Mapping, Viewer};
use crate::dom::{Matrix, Point, Rect};

/// How many times larger than the whole picture's scale the user can zoom.
const MOST_ZOOM: f64 = 1e6;

impl Viewer {
    /// The viewport's width in pixels.
    pub fn width(&self) -> u32 {
        self.viewport.size.width as u32
    }

    /// The viewport's height in pixels.
    pub fn height(&self) -> u32 {
        self.viewport.size.height as u32
    }

    /// Sets the viewport's size, and fits the same view into it. A side of 0 counts as 1.
    pub fn resize(&mut self, width: u32, height: u32) {
        self.viewport.size = Size::new(width.max(1).into(), height.max(1).into());
        self.document.set_window_shape(Some(self.viewport.shape()));
    }

    /// Sets how the whole picture lies in a viewport of another shape.
    #[doc(alias("halign", "valign"))]
    pub fn set_mapping(&mut self, mapping: Mapping, horizontal: Align, vertical: Align) {
        let viewport = &mut self.viewport;
        (viewport.mapping, viewport.horizontal, viewport.vertical) =
            (mapping, horizontal, vertical);
        self.document.set_window_shape(Some(self.viewport.shape()));
    }

    /// Makes [`zoom`](Self::zoom), [`pan`](Self::pan) and dragging do nothing, or work again.
    ///
    /// Fragments and [`Document::set_view`](crate::Document::set_view) still move the view.
    pub fn set_fixed(&mut self, fixed: bool) {
        self.fixed = fixed;
    }

    /// Keeps [`pan`](Self::pan), dragging and zooming out from showing more beside the picture than
    /// they must, so that a picture that fits does not move at all.
    pub fn set_confined(&mut self, confined: bool) {
        self.confined = confined;
    }

    /// How many times larger the picture is than when it fits.
    pub fn magnification(&self) -> f64 {
        let extent = self.extent();
        self.viewport.window(extent, Some(extent)).width() / self.visible_rect().width()
    }

    /// The transform from NVDC to pixels.
    pub fn view_matrix(&self) -> Matrix {
        Matrix::from_kurbo(self.transform())
    }

    /// Where a point of NVDC is in the viewport.
    pub fn to_pixel(&self, nvdc: Point) -> Point {
        self.view_matrix().apply(nvdc)
    }

    /// The point of NVDC that is at `pixel`.
    pub fn to_nvdc(&self, pixel: Point) -> Point {
        Point::from_kurbo(self.transform().inverse() * pixel.to_kurbo())
    }

    /// The part of NVDC that fills the viewport.
    pub fn visible_rect(&self) -> Rect {
        let picture = self.document.picture();
        Rect::from_kurbo(self.viewport.window(picture.model().extent(), picture.chosen_view()))
    }

    /// Magnifies by `factor`, keeping in place what is at the pixel `centre`.
    ///
    /// Zooming out ends at the whole picture, and zooming in at a million times that. It returns
    /// whether the view has changed.
    pub fn zoom(&mut self, factor: f64, centre: Point) -> bool {
        let (window, extent) = (self.visible_rect().to_kurbo(), self.extent());
        let now = self.magnification();
        let wanted = (now * factor).clamp(now.min(1.0), now.max(MOST_ZOOM));
        if self.fixed || factor <= 0.0 || (wanted / now - 1.0).abs() < 1e-9 {
            return false;
        }
        if wanted <= 1.0 && factor < 1.0 {
            return self.document.set_view(Rect::from_kurbo(extent));
        }
        let shrink = Affine::scale_about(now / wanted, self.to_nvdc(centre).to_kurbo());
        let mut window = shrink.transform_rect_bbox(window);
        if self.confined && factor < 1.0 {
            window = window + offset_into(self.centres(window.size()), window.center(), Vec2::ZERO);
        }
        self.document.set_view(Rect::from_kurbo(window))
    }

    /// Moves the picture right by `dx` pixels and down by `dy`.
    ///
    /// It stops when the picture's edge reaches the middle of the viewport, or its edge if the
    /// viewer is [confined](Self::set_confined). It returns whether the view has changed.
    pub fn pan(&mut self, dx: f64, dy: f64) -> bool {
        let window = self.visible_rect().to_kurbo();
        self.pan_offset(dx, dy)
            .is_some_and(|it| self.document.set_view(Rect::from_kurbo(window + it)))
    }

    /// Whether [`pan`](Self::pan) would change the view. If not, a host can scroll its page.
    pub fn can_pan(&self, dx: f64, dy: f64) -> bool {
        self.pan_offset(dx, dy).is_some()
    }

    /// Goes back to the initial view of the whole picture.
    pub fn reset_view(&mut self) {
        self.document.reset_view();
    }

    pub(super) fn transform(&self) -> Affine {
        self.viewport.transform(self.extent(), self.document.picture().chosen_view())
    }

    /// How far in NVDC a pan moves the view, if it does.
    fn pan_offset(&self, dx: f64, dy: f64) -> Option<Vec2> {
        let window = self.visible_rect().to_kurbo();
        let (from, pixel) = (window.center(), window.width() / self.viewport.size.width);
        let mut step = Vec2::new(-dx, dy) * pixel;
        if self.confined {
            // Along an axis on which all of the picture shows, there is nothing to pan to.
            let (all, extent) = (window.inflate(pixel / 2.0, pixel / 2.0), self.extent());
            step.x = if all.x0 <= extent.x0 && extent.x1 <= all.x1 { 0.0 } else { step.x };
            step.y = if all.y0 <= extent.y0 && extent.y1 <= all.y1 { 0.0 } else { step.y };
        }
        // A view that a fragment has put beyond the bounds does not jump back.
        let offset = offset_into(self.centres(window.size()).union_pt(from), from, step);
        (!self.fixed && offset.hypot() > 1e-6 * pixel).then_some(offset)
    }

    /// Where the middle of a window of this size may be.
    fn centres(&self, window: Size) -> kurbo::Rect {
        let extent = self.extent();
        let spare = if self.confined { extent.size() - window } else { extent.size() };
        kurbo::Rect::from_center_size(extent.center(), (spare.width.abs(), spare.height.abs()))
    }

    fn extent(&self) -> kurbo::Rect {
        self.document.picture().model().extent()
    }
}

/// The offset from `from` to the point of `allowed` that is nearest to `from + step`.
fn offset_into(allowed: kurbo::Rect, from: kurbo::Point, step: Vec2) -> Vec2 {
    let to = from + step;
    // Unlike `clamp`, these do not panic if a bound is NaN.
    let within = |value: f64, low: f64, high: f64| {
        if value < low {
            low
        } else if value > high {
            high
        } else {
            value
        }
    };
    kurbo::Point::new(within(to.x, allowed.x0, allowed.x1), within(to.y, allowed.y0, allowed.y1))
        - from
}
