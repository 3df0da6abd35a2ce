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
        let now = self.viewport.window(extent, Some(extent)).width() / window.width();
        let wanted = (now * factor).clamp(now.min(1.0), now.max(MOST_ZOOM));
        if self.fixed || factor <= 0.0 || (wanted / now - 1.0).abs() < 1e-9 {
            return false;
        }
        if wanted <= 1.0 && factor < 1.0 {
            return self.document.set_view(Rect::from_kurbo(extent));
        }
        let shrink = Affine::scale_about(now / wanted, self.to_nvdc(centre).to_kurbo());
        self.document.set_view(Rect::from_kurbo(shrink.transform_rect_bbox(window)))
    }

    /// Moves the picture right by `dx` pixels and down by `dy`.
    ///
    /// It stops when the picture's edge reaches the middle of the viewport, and returns whether
    /// the view has changed.
    pub fn pan(&mut self, dx: f64, dy: f64) -> bool {
        let window = self.visible_rect().to_kurbo();
        let (from, allowed) = (window.center(), self.extent().union_pt(window.center()));
        let to = from + Vec2::new(-dx, dy) * (window.width() / self.viewport.size.width);
        let offset = Vec2::new(
            to.x.clamp(allowed.x0, allowed.x1) - from.x,
            to.y.clamp(allowed.y0, allowed.y1) - from.y,
        );
        !self.fixed
            && offset != Vec2::ZERO
            && self.document.set_view(Rect::from_kurbo(window + offset))
    }

    /// Goes back to the initial view of the whole picture.
    pub fn reset_view(&mut self) {
        self.document.reset_view();
    }

    pub(super) fn transform(&self) -> Affine {
        self.viewport.transform(self.extent(), self.document.picture().chosen_view())
    }

    fn extent(&self) -> kurbo::Rect {
        self.document.picture().model().extent()
    }
}
