//! Splitting a long stroke into parts that each take bounded time and memory to draw.
//!
//! The cost of a path is estimated as the number of lines that it flattens into. Consecutive
//! subpaths are grouped while their cost fits one part. A subpath that is too long by itself is
//! split so that neighbouring parts share a segment, which puts every join inside one of them:
//!
//! ```text
//! subpath   o----o----o----o----o----o
//! part 1    o----o----o----o
//! part 2              o----o----o----o
//! ```

use kurbo::{Cap, ParamCurve, PathEl, PathSeg};

use super::stroker::{Caps, HAIRLINE_WIDTH};
use crate::{
    base::{flatten::steps_in_view, path::subpaths},
    paint::backend::Pen,
};

/// Roughly the most lines that a part flattens into.
const MAX_PART_COST: f64 = 32_768.0;

/// This many curves never make a path long, however large they are.
const MAX_SHORT_CURVES: usize = 32;

fn segment_cost(segment: PathSeg) -> f64 {
    match segment {
        PathSeg::Line(_) => 1.0,
        curve => steps_in_view(curve.to_cubic()),
    }
}

/// The cost of `path`, or infinity as soon as it exceeds that of a part.
pub(super) fn path_cost(path: &[PathEl]) -> f64 {
    let add =
        |sum: f64, segment| Some(sum + segment_cost(segment)).filter(|&sum| sum <= MAX_PART_COST);
    // A subpath without segments may still be a dot.
    let dots = subpaths(path).take(MAX_PART_COST as usize + 1).count() as f64;
    kurbo::segments(path.iter().copied()).try_fold(dots, add).unwrap_or(f64::INFINITY)
}

#[inline]
pub(super) fn is_long(path: &[PathEl]) -> bool {
    let is_curve = |element: &&PathEl| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..));
    let has_many_curves = || path.iter().filter(is_curve).nth(MAX_SHORT_CURVES).is_some();
    path.len() > MAX_SHORT_CURVES
        && (path.len() as f64 > MAX_PART_COST
            || has_many_curves() && path_cost(path) > MAX_PART_COST)
}

/// Calls `emit` with strokes whose union is the stroke of `path`, until it returns false.
pub(super) fn for_each_part(
    path: &[PathEl],
    pen: &Pen,
    mut emit: impl FnMut(&[PathEl], Caps) -> bool,
) {
    let caps = Caps { start: pen.cap, end: pen.cap };
    // `path[start..end]` is the group of short subpaths that has not been emitted yet.
    let (mut start, mut end, mut group_cost) = (0, 0, 0.0);
    for subpath in subpaths(path) {
        let cost = path_cost(subpath);
        if group_cost + cost > MAX_PART_COST {
            if start < end && !emit(&path[start..end], caps) {
                return;
            }
            (start, group_cost) = (end, 0.0);
        }
        end += subpath.len();
        if cost <= MAX_PART_COST {
            group_cost += cost;
        } else if split_subpath(subpath, pen, &mut emit) {
            start = end;
        } else {
            return;
        }
    }
    if start < end {
        emit(&path[start..end], caps);
    }
}

/// Emits the parts of one long subpath. Returns false if `emit` did.
fn split_subpath(
    subpath: &[PathEl],
    &Pen { cap, width, .. }: &Pen,
    emit: &mut impl FnMut(&[PathEl], Caps) -> bool,
) -> bool {
    let is_closed = subpath.last() == Some(&PathEl::ClosePath);
    let has_length =
        |segment: &PathSeg| !matches!(segment, PathSeg::Line(line) if line.p0 == line.p1);
    let mut segments = kurbo::segments(subpath.iter().copied()).filter(has_length);
    // If it never leaves its first point, it is a dot.
    let Some(first) = segments.next() else {
        return emit(&subpath[..2], Caps { start: cap, end: cap });
    };
    let as_subpath = |segment: PathSeg| vec![PathEl::MoveTo(segment.start()), segment.as_path_el()];
    let outer_cap = if is_closed { Cap::Butt } else { cap };
    let (mut part, mut start, mut cost, mut last) = (as_subpath(first), outer_cap, 0.0, first);
    // A hairline has no joins, and a segment that two parts share would have twice its ink.
    let has_joins = width >= HAIRLINE_WIDTH;
    // A closed subpath repeats its first segment, for the join at its start.
    for segment in segments.chain((is_closed && has_joins).then_some(first)) {
        if cost > MAX_PART_COST {
            if !emit(&part, Caps { start, end: Cap::Butt }) {
                return false;
            }
            part = if has_joins { as_subpath(last) } else { vec![PathEl::MoveTo(last.end())] };
            (start, cost) = (Cap::Butt, 0.0);
        }
        part.push(segment.as_path_el());
        (cost, last) = (cost + segment_cost(segment), segment);
    }
    emit(&part, Caps { start, end: outer_cap })
}
