//! The part of a picture that has anything in it.

use kurbo::{Affine, PathEl, Point, Rect, Shape};

use crate::{
    base::{Bitmap, Result},
    paint::{
        Scene, View,
        backend::{Backend, Brush, Clip, FillRule, Pen},
    },
};

/// The longer side, in pixels, of the view in which the ink is measured.
const SIDE: f64 = 1000.0;

/// The margin that is left, as a part of the ink's longer side.
const MARGIN: f64 = 0.02;

/// Bounds in NVDC of what is drawn, with a margin, or the whole extent if nothing is.
pub(super) fn bounds(scene: &Scene<'_>) -> Result<Rect> {
    let extent = scene.picture.extent();
    let transform = Affine::scale(SIDE / extent.size().max_side());
    let window = transform.transform_rect_bbox(extent);
    let mut measure = Measure { clips: vec![window], ink: None };
    scene.paint(&View::new(transform, window, 0.0), &mut measure)?;
    Ok(measure.ink.map_or(extent, |ink| {
        let margin = ink.size().max_side() * MARGIN;
        transform.inverse().transform_rect_bbox(ink.inflate(margin, margin)).intersect(extent)
    }))
}

/// A back end that only notes how far drawing reaches.
struct Measure {
    /// Each lies within the one before. The first is the picture's edge.
    clips: Vec<Rect>,
    ink: Option<Rect>,
}

impl Measure {
    fn clipped(&self, bounds: Rect) -> Rect {
        self.clips.last().map_or(bounds, |clip| clip.intersect(bounds))
    }

    fn add(&mut self, bounds: Rect) {
        let seen = self.clipped(bounds);
        if seen.area() > 0.0 {
            self.ink = Some(self.ink.map_or(seen, |ink| ink.union(seen)));
        }
    }
}

impl Backend for Measure {
    fn fill(&mut self, path: &[PathEl], _: FillRule, _: &Brush<'_>) {
        self.add(path.bounding_box());
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        self.add(path.bounding_box().inflate(pen.width / 2.0, pen.width / 2.0));
    }

    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point) {
        self.add(Rect::from_origin_size(corner, (bitmap.width.into(), bitmap.height.into())));
    }

    fn push_clip(&mut self, clip: Clip<'_>) {
        self.clips.push(self.clipped(match clip {
            Clip::Rect(rect) => rect,
            Clip::Path(path) => path.bounding_box(),
        }));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_layer(&mut self, _: Rect, _: f64) {}

    fn pop_layer(&mut self) {}
}
