//! The shape of an object, for the feedback that 3.2.1.1 asks of a viewer.

use kurbo::{PathEl, Rect};

use super::{Viewer, probe::polyline};
use crate::{
    base::{Bitmap, path::subpaths},
    dom::{NodeId, Point},
    paint::{
        Painter, View,
        backend::{Backend, Brush, Clip, FillRule, Pen},
    },
};

impl Viewer {
    /// Polylines in pixels that trace an object's region, or else its visible primitives.
    ///
    /// A host strokes them over the picture to mark the object that has the pointer or the focus.
    /// A closed one ends on its first point. They are not clipped.
    pub fn outline(&self, node: NodeId) -> Vec<Vec<Point>> {
        let Some(object) = self.structure(node) else { return Vec::new() };
        let scene = object.root().scene();
        let window = self.viewport.size.to_rect();
        let view = View::new(self.transform(), window, 1.0);
        let mut tracer = Tracer { window, lines: Vec::new() };
        let mut painter = Painter::new(scene, view, &mut tracer);
        let computed = scene.overlay.computed(scene.picture, Some(object.index));
        let traced = painter.region_footprint(object.index, &computed).and_then(|has_region| {
            if has_region { Ok(()) } else { painter.structure_footprint(object.index) }
        });
        if traced.is_ok() && computed.visible { tracer.lines } else { Vec::new() }
    }
}

struct Tracer {
    window: Rect,
    lines: Vec<Vec<Point>>,
}

impl Tracer {
    fn trace(&mut self, path: &[PathEl]) {
        for subpath in subpaths(path) {
            let corners = polyline(subpath, self.window);
            let line: Vec<_> = corners.into_iter().map(Point::from_kurbo).collect();
            // An edge follows the boundary of the interior before it.
            if self.lines.last() != Some(&line) {
                self.lines.push(line);
            }
        }
    }
}

impl Backend for Tracer {
    fn fill(&mut self, path: &[PathEl], _: FillRule, _: &Brush<'_>) {
        self.trace(path);
    }

    fn stroke(&mut self, path: &[PathEl], _: &Pen) {
        self.trace(path);
    }

    fn bitmap(&mut self, _: &Bitmap, _: kurbo::Point) {}

    fn push_clip(&mut self, _: Clip<'_>) {}

    fn pop_clip(&mut self) {}

    fn push_layer(&mut self, _: Rect, _: f64) {}

    fn pop_layer(&mut self) {}
}
