//! Makes readers give a dash the corners that it has, and no others.
//!
//! Where a dash runs through the start of a closed path, they draw two dashes with caps, and so lose
//! the corner. An open path that goes a little past its start has that corner.
//!
//! Where a dash ends exactly at a corner, rounding can carry it round, which adds a whole join. So
//! each end of a dash is drawn back by a little more than that rounding.

use kurbo::PathEl;

use super::content::Content;
use crate::{
    base::{Result, path::points_of},
    paint::backend::{Dashes, Pen},
};

/// How far, in pixels, the path goes past its start. That is enough to keep its direction.
const OVERLAP: f64 = 0.5;

/// How far, in pixels, the end of a dash is drawn back.
const TRIM: f64 = 0.02;

/// Draws `subpath` with `dashes`, or draws nothing and gives false.
pub(super) fn stroke(
    subpath: &[PathEl],
    pen: &Pen,
    dashes: &Dashes,
    content: &mut Content<'_>,
) -> Result<bool> {
    if !content.keeps(subpath, pen) {
        return Ok(false);
    }
    let _copy = content.stream.budget.hold(size_of_val(subpath))?;
    let open =
        past_the_start(subpath, dashes).map(|end| [&subpath[..subpath.len() - 1], &end].concat());
    content.stroke(open.as_deref().unwrap_or(subpath), pen, Some(&trimmed(dashes)));
    Ok(true)
}

/// `dashes` with each gap a little wider, and all in their places.
fn trimmed(dashes: &Dashes) -> Dashes {
    let (mut lengths, mut phase) = (dashes.lengths.clone(), dashes.phase);
    let count = lengths.len();
    for gap in (1..count).step_by(2).filter(|&gap| dashes.lengths[gap] > 0.0) {
        for dash in [gap - 1, gap + 1] {
            if dashes.lengths[dash % count] > 4.0 * TRIM {
                lengths[dash % count] -= TRIM;
                lengths[gap] += TRIM;
                // The pattern now starts later.
                phase -= if dash == count { TRIM } else { 0.0 };
            }
        }
    }
    Dashes { phase: phase.rem_euclid(lengths.iter().sum()), lengths }
}

/// What replaces the closing of `subpath`, if it is closed and starts within a dash.
fn past_the_start(subpath: &[PathEl], dashes: &Dashes) -> Option<[PathEl; 2]> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_keeps_the_period_and_leaves_dots_and_closed_gaps_alone() {
        let Dashes { lengths, phase } =
            trimmed(&Dashes { lengths: vec![6.0, 0.0, 1.0, 2.0, 0.0, 1.0], phase: 0.0 });
        let hundredths: Vec<_> = lengths.iter().map(|it| (it * 100.0).round()).collect();
        assert_eq!(hundredths, [598.0, 0.0, 98.0, 202.0, 0.0, 102.0]);
        assert!((phase - 9.98).abs() < 1e-9);
    }
}
