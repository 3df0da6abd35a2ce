//! Dashes on a closed path.
//!
//! Where a dash runs through the start of a closed path, PDF's readers draw two dashes with caps,
//! and so lose the corner. An open path that goes a little past its start has that corner.

use kurbo::PathEl;

use crate::{base::path::points_of, paint::backend::Dashes};

/// How far, in pixels, the path goes past its start. That is enough to keep its direction.
const OVERLAP: f64 = 0.5;

/// What replaces the closing of `subpath`, if it is closed and starts within a dash.
pub(super) fn past_the_start(subpath: &[PathEl], dashes: &Dashes) -> Option<[PathEl; 2]> {
    let [PathEl::MoveTo(start), rest @ .., PathEl::ClosePath] = subpath else { return None };
    let ends = dashes.lengths.iter().scan(0.0, |end, length| {
        *end += length;
        Some(*end)
    });
    let (index, end) = ends.enumerate().find(|&(_, end)| end > dashes.phase)?;
    let along =
        rest.iter().flat_map(points_of).map(|it| it - *start).find(|it| it.hypot() > 0.01)?;
    let length = OVERLAP.min(end - dashes.phase).min(along.hypot());
    (index % 2 == 0).then(|| [*start, *start + along.normalize() * length].map(PathEl::LineTo))
}
