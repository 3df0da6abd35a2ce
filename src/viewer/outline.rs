//! The shape of an object, for the feedback that 3.2.1.1 asks of a viewer.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kurbo::{PathEl, Rect};

use super::{Viewer, probe::polyline};
use crate::{
    base::{Bitmap, path::subpaths},
    dom::{self, NodeId, Point, Structure},
    paint::{
        Painter, Scene, View,
        backend::{Backend, Brush, Clip, FillRule, Pen},
    },
};

/// A budget is polled after far more steps than tracing this many points takes.
const POINTS_PER_POLL: usize = 512;

impl Viewer {
    /// Polylines in pixels that trace an object's region, or else its visible primitives.
    ///
    /// A host strokes them over the picture to mark the object that has the pointer or the focus.
    /// A closed one ends on its first point. They are not clipped.
    pub fn outline(&self, node: NodeId) -> Vec<Vec<Point>> {
        let object = self.structure(node);
        object.and_then(|it| self.trace(it, it.root().scene(), usize::MAX)).unwrap_or_default()
    }

    /// The [`outline`](Self::outline) if it has at most `most_points`, or else a box around the
    /// object. Its cost is in proportion to that number, so a host can ask for it on every frame.
    pub fn outline_within(&self, node: NodeId, most_points: usize) -> Vec<Vec<Point>> {
        let Some(object) = self.structure(node).filter(Structure::is_visible) else {
            return Vec::new();
        };
        let primitives = object.model().structures[object.index].primitives.range().len();
        let may_be_simple = !object.region().is_empty() || primitives <= most_points / 4;
        // One primitive can have any number of points, so the work is counted too.
        let (polls, most_polls) = (AtomicUsize::new(0), 2 + most_points / POINTS_PER_POLL);
        let budget = self.document.job().stage();
        let budget = &budget.cancel_when(move || polls.fetch_add(1, Relaxed) > most_polls);
        let scene = Scene { budget, ..object.root().scene() };
        may_be_simple.then(|| self.trace(object, scene, most_points)).flatten().unwrap_or_else(
            || {
                let boxed = |bounds: dom::Rect| {
                    let Rect { x0, y0, x1, y1 } =
                        self.transform().transform_rect_bbox(bounds.to_kurbo());
                    [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
                        .map(|(x, y)| Point::new(x, y))
                        .into()
                };
                object.bounds().map(boxed).into_iter().collect()
            },
        )
    }

    /// `None` if it fails, or has more than `most_points`.
    fn trace(
        &self,
        object: Structure<'_>,
        scene: Scene<'_>,
        most_points: usize,
    ) -> Option<Vec<Vec<Point>>> {
        let window = self.viewport.size.to_rect();
        let view = View::new(self.transform(), window, 1.0);
        let mut tracer = Tracer { window, lines: Vec::new(), room: Some(most_points) };
        let mut painter = Painter::new(scene, view, &mut tracer);
        let computed = scene.overlay.computed(scene.picture, Some(object.index));
        let traced = painter.region_footprint(object.index, &computed).and_then(|has_region| {
            if has_region { Ok(()) } else { painter.structure_footprint(object.index) }
        });
        (traced.is_ok() && computed.visible && tracer.room.is_some()).then_some(tracer.lines)
    }
}

struct Tracer {
    window: Rect,
    lines: Vec<Vec<Point>>,
    /// How many more points it takes. `None` once it has been given too many.
    room: Option<usize>,
}

impl Tracer {
    fn trace(&mut self, path: &[PathEl]) {
        for subpath in subpaths(path) {
            self.room = self.room.filter(|&room| subpath.len() <= room);
            let Some(room) = self.room else { return };
            let corners = polyline(subpath, self.window);
            let line: Vec<_> = corners.into_iter().map(Point::from_kurbo).collect();
            // An edge follows the boundary of the interior before it.
            if self.lines.last() != Some(&line) {
                self.room = room.checked_sub(line.len());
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
