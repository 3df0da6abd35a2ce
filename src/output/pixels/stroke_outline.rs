//! Converting a stroke of any width to outlines that can be filled.
//!
//! tiny-skia's stroker does the conversion. It works in `f32`, and filling its result takes time
//! that is quadratic in the edges that cross. A path that is far away or long, or whose pen is very
//! wide, is therefore prepared first:
//!
//! 1. It is translated so that the window's centre is the origin, and scaled down if the pen is too
//!    wide for `f32`. The outlines are transformed back in `f64`.
//! 2. It is flattened, and clamped to the region from which the pen can reach the window.
//! 3. If it is long, it is stroked in parts. Neighbouring parts share a segment, so that every join
//!    lies inside one of them.

use kurbo::{Affine, BezPath, Cap, PathEl, Point, Rect};

use super::{
    polyline::{Polyline, Vertex},
    skia,
};
use crate::{base::path::points_of, paint::backend::Pen};

/// How far from the window, in pixels, the stroker's `f32` is still precise enough.
const MAX_DISTANCE: f64 = 50_000.0;

/// A path with more elements than this is stroked in parts of about this many.
const MAX_ELEMENTS: usize = 1024;

/// Whether [`for_each_outline`] may give several outlines for `path`, which can overlap.
pub(super) fn may_split(path: &[PathEl]) -> bool {
    path.len() > MAX_ELEMENTS
}

/// Calls `emit` with outlines whose non-zero interiors together form the stroke, as far as it is
/// visible in `window`. It stops when `emit` returns false.
pub(super) fn for_each_outline(
    path: &[PathEl],
    pen: &Pen,
    window: Rect,
    mut emit: impl FnMut(&[PathEl]) -> bool,
) {
    let reach = pen.reach();
    let precise_region = window.inflate(MAX_DISTANCE, MAX_DISTANCE);
    if !may_split(path)
        && reach < MAX_DISTANCE
        && path.iter().flat_map(points_of).all(|point| precise_region.contains(point))
    {
        emit(skia::stroke(path, pen).elements());
        return;
    }
    let scale = (MAX_DISTANCE / reach).min(1.0);
    let to_local = Affine::scale(scale) * Affine::translate(-window.center().to_vec2());
    let margin = reach * scale + 1.0;
    let bounds = to_local.transform_rect_bbox(window).inflate(margin, margin);
    let local_path: Vec<_> = path.iter().map(|&element| to_local * element).collect();
    let pen = Pen { width: pen.width * scale, ..*pen };
    let mut is_wanted = true;
    for_each_flattened_part(&local_path, bounds, pen.cap, |part, cap| {
        if is_wanted && !part.elements().is_empty() {
            let outline = to_local.inverse() * skia::stroke(part.elements(), &Pen { cap, ..pen });
            is_wanted = emit(outline.elements());
        }
    });
}

/// Flattens `path` within `bounds`, and calls `emit` with each part and the cap to stroke it with.
/// A part may be empty.
fn for_each_flattened_part(
    path: &[PathEl],
    bounds: Rect,
    cap: Cap,
    mut emit: impl FnMut(&BezPath, Cap),
) {
    let mut flush = |part: &mut BezPath, cap: Cap| {
        emit(part, cap);
        part.truncate(0);
    };
    let (splits, mut part) = (may_split(path), BezPath::new());
    Polyline::default().for_each_subpath(path, bounds, false, |line| {
        if splits && part.elements().len() + line.vertices.len() > MAX_ELEMENTS {
            flush(&mut part, cap);
        }
        if !splits || line.vertices.len() <= MAX_ELEMENTS {
            return append(&mut part, &line.vertices, line.is_closed);
        }
        let (vertices, count) = (&line.vertices[..], line.vertices.len());
        for start in (0..count - 2).step_by(MAX_ELEMENTS - 2) {
            append(&mut part, &vertices[start..count.min(start + MAX_ELEMENTS)], false);
            flush(&mut part, Cap::Butt);
        }
        // Those parts have butt ends, so the closing join or the caps are still missing.
        if line.is_closed {
            append(&mut part, &[vertices[count - 2], vertices[0], vertices[1]], false);
            flush(&mut part, Cap::Butt);
        } else if cap != Cap::Butt {
            append(&mut part, &vertices[..2], false);
            append(&mut part, &vertices[count - 2..], false);
        }
    });
    flush(&mut part, cap);
}

/// Appends a subpath. A single vertex becomes a line of no length, so that it gets its caps.
fn append(path: &mut BezPath, vertices: &[Vertex], is_closed: bool) {
    let mut points = vertices.iter().map(|vertex| vertex.point);
    let first: Point = points.next().unwrap_or_default();
    path.move_to(first);
    path.extend(points.chain((vertices.len() == 1).then_some(first)).map(PathEl::LineTo));
    if is_closed {
        path.close_path();
    }
}
