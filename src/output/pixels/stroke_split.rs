//! A long stroke as parts that each take little time and memory to draw.

use kurbo::{Cap, ParamCurve, PathEl, PathSeg};

use crate::{
    base::{flatten::steps_in_view, path::subpaths},
    paint::backend::Pen,
};

/// The lines that a part is flattened into, roughly.
const MOST_STEPS: f64 = 32_768.0;

/// A path of no more elements than this is never long, however large its curves are.
const FEW: usize = 32;

fn steps(segment: PathSeg) -> f64 {
    match segment {
        PathSeg::Line(_) => 1.0,
        curve => steps_in_view(curve.to_cubic()),
    }
}

/// The steps of `path`, or infinity if they are more than a part may have.
fn weigh(path: &[PathEl]) -> f64 {
    let add = |sum: f64, segment| Some(sum + steps(segment)).filter(|&sum| sum <= MOST_STEPS);
    kurbo::segments(path.iter().copied()).try_fold(1.0, add).unwrap_or(f64::INFINITY)
}

#[inline]
pub(super) fn is_long(path: &[PathEl]) -> bool {
    path.len() > FEW && (path.len() as f64 > MOST_STEPS || weigh(path) > MOST_STEPS)
}

/// Gives strokes whose union is that of `path`. It stops when `each` returns false.
pub(super) fn split(path: &[PathEl], pen: &Pen, mut each: impl FnMut(&[PathEl], &Pen) -> bool) {
    // Short subpaths go together. These are the start and the steps of those that wait.
    let (mut start, mut waiting, mut end) = (0, 0.0, 0);
    for subpath in subpaths(path) {
        let own = weigh(subpath);
        if waiting + own > MOST_STEPS {
            if start < end && !each(&path[start..end], pen) {
                return;
            }
            (start, waiting) = (end, 0.0);
        }
        end += subpath.len();
        if own <= MOST_STEPS {
            waiting += own;
        } else if split_subpath(subpath, pen, &mut each) {
            start = end;
        } else {
            return;
        }
    }
    if start < end {
        each(&path[start..end], pen);
    }
}

/// Neighbouring parts share a segment, so that every join lies inside one of them.
fn split_subpath(
    subpath: &[PathEl],
    pen: &Pen,
    each: &mut impl FnMut(&[PathEl], &Pen) -> bool,
) -> bool {
    let is_closed = subpath.last() == Some(&PathEl::ClosePath);
    let has_length = |it: &PathSeg| !matches!(it, PathSeg::Line(line) if line.p0 == line.p1);
    let mut segments = kurbo::segments(subpath.iter().copied()).filter(has_length);
    let Some(first) = segments.next() else { return true };
    let alone = |segment: PathSeg| [PathEl::MoveTo(segment.start()), segment.as_path_el()];
    // A square cap would stand out at a joint, which a round one hardly does.
    let inner = Pen { cap: if pen.cap == Cap::Square { Cap::Butt } else { pen.cap }, ..*pen };
    let (mut part, mut sum, mut last) = (alone(first).to_vec(), 0.0, first);
    for segment in segments.chain(is_closed.then_some(first)) {
        if sum > MOST_STEPS {
            if !each(&part, &inner) {
                return false;
            }
            (part, sum) = (alone(last).to_vec(), 0.0);
        }
        part.push(segment.as_path_el());
        (sum, last) = (sum + steps(segment), segment);
    }
    let has_caps = pen.cap == Cap::Square && !is_closed;
    each(&part, &inner) && (!has_caps || each(&[alone(first), alone(last)].concat(), pen))
}
