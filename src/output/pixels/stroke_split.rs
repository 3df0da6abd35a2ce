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

use crate::{
    base::{flatten::steps_in_view, path::subpaths},
    paint::backend::Pen,
};

/// Roughly the most lines that a part flattens into.
const MAX_PART_COST: f64 = 32_768.0;

/// A path with no more elements than this is never long, however large its curves are.
const MAX_SHORT_ELEMENTS: usize = 32;

fn segment_cost(segment: PathSeg) -> f64 {
    match segment {
        PathSeg::Line(_) => 1.0,
        curve => steps_in_view(curve.to_cubic()),
    }
}

/// The cost of `path`, or infinity as soon as it exceeds that of a part.
fn path_cost(path: &[PathEl]) -> f64 {
    let add =
        |sum: f64, segment| Some(sum + segment_cost(segment)).filter(|&sum| sum <= MAX_PART_COST);
    kurbo::segments(path.iter().copied()).try_fold(1.0, add).unwrap_or(f64::INFINITY)
}

#[inline]
pub(super) fn is_long(path: &[PathEl]) -> bool {
    path.len() > MAX_SHORT_ELEMENTS
        && (path.len() as f64 > MAX_PART_COST || path_cost(path) > MAX_PART_COST)
}

/// Calls `emit` with strokes whose union is the stroke of `path`, until it returns false.
pub(super) fn for_each_part(
    path: &[PathEl],
    pen: &Pen,
    mut emit: impl FnMut(&[PathEl], &Pen) -> bool,
) {
    // `path[start..end]` is the group of short subpaths that has not been emitted yet.
    let (mut start, mut end, mut group_cost) = (0, 0, 0.0);
    for subpath in subpaths(path) {
        let cost = path_cost(subpath);
        if group_cost + cost > MAX_PART_COST {
            if start < end && !emit(&path[start..end], pen) {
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
        emit(&path[start..end], pen);
    }
}

/// Emits the parts of one long subpath. Returns false if `emit` did.
fn split_subpath(
    subpath: &[PathEl],
    pen: &Pen,
    emit: &mut impl FnMut(&[PathEl], &Pen) -> bool,
) -> bool {
    let is_closed = subpath.last() == Some(&PathEl::ClosePath);
    let has_length =
        |segment: &PathSeg| !matches!(segment, PathSeg::Line(line) if line.p0 == line.p1);
    let mut segments = kurbo::segments(subpath.iter().copied()).filter(has_length);
    let Some(first) = segments.next() else { return true };
    let as_subpath = |segment: PathSeg| [PathEl::MoveTo(segment.start()), segment.as_path_el()];
    // A square cap would stick out where two parts meet, which a round one hardly does. The parts
    // get butt caps instead, and the first and last segments are stroked again for their caps.
    let part_pen = Pen { cap: if pen.cap == Cap::Square { Cap::Butt } else { pen.cap }, ..*pen };
    let (mut part, mut cost, mut last) = (as_subpath(first).to_vec(), 0.0, first);
    // A closed subpath repeats its first segment, for the join at its start.
    for segment in segments.chain(is_closed.then_some(first)) {
        if cost > MAX_PART_COST {
            if !emit(&part, &part_pen) {
                return false;
            }
            (part, cost) = (as_subpath(last).to_vec(), 0.0);
        }
        part.push(segment.as_path_el());
        (cost, last) = (cost + segment_cost(segment), segment);
    }
    let lacks_caps = pen.cap == Cap::Square && !is_closed;
    emit(&part, &part_pen)
        && (!lacks_caps || emit(&[as_subpath(first), as_subpath(last)].concat(), pen))
}
