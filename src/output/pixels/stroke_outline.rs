//! Any stroke as areas to fill.

use kurbo::{Affine, BezPath, Cap, PathEl, Point, Rect};

use super::{
    polyline::{Polyline, Vertex},
    skia,
};
use crate::{base::path::points_of, paint::backend::Pen};

/// How far from the view, in pixels, the stroker's `f32` is still exact enough.
const FAR: f64 = 50_000.0;

/// Longer paths are outlined in parts, since scan conversion is quadratic in crossing edges.
const MOST_ELEMENTS: usize = 1024;

/// Whether [`outline`] may give several areas for `path`, which can overlap.
pub(super) fn may_split(path: &[PathEl]) -> bool {
    path.len() > MOST_ELEMENTS
}

/// Gives areas, by the non-zero rule, whose union is the stroke as far as it shows in `window`.
/// It stops when `each` returns false.
pub(super) fn outline(
    path: &[PathEl],
    pen: &Pen,
    window: Rect,
    mut each: impl FnMut(&[PathEl]) -> bool,
) {
    let reach = pen.reach();
    let near = window.inflate(FAR, FAR);
    if !may_split(path) && reach < FAR && path.iter().flat_map(points_of).all(|p| near.contains(p))
    {
        each(skia::stroke(path, pen).elements());
        return;
    }
    // A pen that is too wide for `f32` works at a smaller scale.
    let scale = (FAR / reach).min(1.0);
    let shrink = Affine::scale(scale) * Affine::translate(-window.center().to_vec2());
    let limit =
        shrink.transform_rect_bbox(window).inflate(reach * scale + 1.0, reach * scale + 1.0);
    let small: Vec<_> = path.iter().map(|&element| shrink * element).collect();
    let pen = Pen { width: pen.width * scale, ..*pen };
    let mut wanted = true;
    let mut emit = |part: &mut BezPath, cap: Cap| {
        if wanted && !part.elements().is_empty() {
            let area = shrink.inverse() * skia::stroke(part.elements(), &Pen { cap, ..pen });
            wanted = each(area.elements());
        }
        part.truncate(0);
    };
    let (splits, mut part) = (may_split(path), BezPath::new());
    Polyline::default().for_each_subpath(&small, limit, false, |line| {
        if splits && part.elements().len() + line.vertices.len() > MOST_ELEMENTS {
            emit(&mut part, pen.cap);
        }
        if !splits || line.vertices.len() <= MOST_ELEMENTS {
            return append(&mut part, &line.vertices, line.closed);
        }
        // Parts share a segment, so that every join lies inside one of them.
        let (all, count) = (&line.vertices[..], line.vertices.len());
        for start in (0..count - 2).step_by(MOST_ELEMENTS - 2) {
            append(&mut part, &all[start..count.min(start + MOST_ELEMENTS)], false);
            emit(&mut part, Cap::Butt);
        }
        if line.closed {
            append(&mut part, &[all[count - 2], all[0], all[1]], false);
            emit(&mut part, Cap::Butt);
        } else if pen.cap != Cap::Butt {
            append(&mut part, &all[..2], false);
            append(&mut part, &all[count - 2..], false);
        }
    });
    emit(&mut part, pen.cap);
}

fn append(path: &mut BezPath, vertices: &[Vertex], closed: bool) {
    let mut points = vertices.iter().map(|vertex| vertex.at);
    let first: Point = points.next().unwrap_or_default();
    path.move_to(first);
    path.extend(points.chain((vertices.len() == 1).then_some(first)).map(PathEl::LineTo));
    if closed {
        path.close_path();
    }
}
