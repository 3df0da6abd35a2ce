//! How a view is placed in a rectangle of pixels (3.4).

use kurbo::{Affine, Rect, Size, Vec2};

use crate::dom::WindowShape;

/// How the whole picture is scaled to a viewport of another shape (3.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mapping {
    /// All of the picture shows.
    #[default]
    Fit,
    /// The picture covers the viewport, and a part of it is cut off.
    Fill,
}

/// Which side of the picture meets that of the viewport, along one axis (3.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// The left or the top.
    Start,
    /// Neither: the picture is centred.
    #[default]
    Middle,
    /// The right or the bottom.
    End,
}

impl Align {
    fn fraction(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    /// In pixels. Positive.
    pub size: Size,
    pub mapping: Mapping,
    pub horizontal: Align,
    pub vertical: Align,
}

impl Viewport {
    pub fn new(size: Size) -> Self {
        Self { size, mapping: Mapping::Fit, horizontal: Align::Middle, vertical: Align::Middle }
    }

    pub fn shape(&self) -> WindowShape {
        WindowShape { proportions: self.size, covers: self.mapping == Mapping::Fill }
    }

    /// The rectangle of NVDC that fills it. `view` is `None` for the picture's initial view.
    pub fn window(&self, extent: Rect, view: Option<Rect>) -> Rect {
        let target = view.unwrap_or(extent);
        let size = self.shape().size(extent, view);
        let (x, y) = if target == extent {
            (self.horizontal.fraction(), 1.0 - self.vertical.fraction())
        } else {
            (0.5, 0.5)
        };
        let spare = size - target.size();
        Rect::from_origin_size(target.origin() - Vec2::new(spare.width * x, spare.height * y), size)
    }

    /// From NVDC to pixels.
    pub fn transform(&self, extent: Rect, view: Option<Rect>) -> Affine {
        let window = self.window(extent, view);
        let scale = self.size.width / window.width();
        Affine::new([scale, 0.0, 0.0, -scale, -window.x0 * scale, window.y1 * scale])
    }
}
