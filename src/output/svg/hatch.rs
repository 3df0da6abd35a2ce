//! A set of hatch lines as a `pattern`.
//!
//! The pattern's x axis runs along the lines and its y axis along the step between them. Both are
//! scaled so that lengths along a line, and distances across it, are in pixels. A tile holds one
//! line through its middle, with one cycle of its dashes:
//!
//! ```text
//! (0, 0) +----------------------+
//!        |                      |
//!        |  =========    ===    |   y = spacing / 2
//!        |                      |
//!        +----------------------+ (cycle, spacing)
//! ```
//!
//! The cycle starts in the middle of its last gap, so that no dash or dot lies on the tile's edge.

use kurbo::{Affine, Point, Vec2};

use super::syntax::{Matrix, Paint, Real, put};
use crate::paint::backend::{HatchLines, Pen};

/// The `pattern` element from after its id to its end.
pub(super) fn pattern(lines: &HatchLines, pen: &Pen) -> String {
    let HatchLines { origin, along, step, ref dashes } = *lines;
    let spacing = along.cross(step).abs();
    let lengths = dashes.as_ref().map_or(&[][..], |dashes| &dashes.lengths);
    let cycle = if lengths.is_empty() { spacing } else { lengths.iter().sum() };
    let lead = lengths.last().map_or(0.0, |gap| gap / 2.0);

    // The tile nearest the corner of the view stands in for the first, so that numbers stay small.
    let lattice = Affine::new([along.x * cycle, along.y * cycle, step.x, step.y, 0.0, 0.0]);
    let first = origin - along * lead - step / 2.0;
    let corner = first - (lattice * (lattice.inverse() * first).round()).to_vec2();
    let across: Vec2 = step / spacing;
    let Point { x, y } = corner;
    let transform = Affine::new([along.x, along.y, across.x, across.y, x, y]);

    let (middle, mut strokes, mut dots) = (Real(spacing / 2.0, 4), String::new(), String::new());
    if lengths.is_empty() {
        put!(strokes, "M-1 {middle}h{}", Real(cycle + 2.0, 4));
    }
    let mut start = lead;
    for &[dash, gap] in lengths.as_chunks().0 {
        let data = if dash > 0.0 { &mut strokes } else { &mut dots };
        put!(data, "M{} {middle}h{}", Real(start, 4), Real(dash, 4));
        start += dash + gap;
    }

    let mut rest = format!(
        " width=\"{}\" height=\"{}\" patternUnits=\"userSpaceOnUse\" patternTransform=\"{}\">",
        Real(cycle, 6),
        Real(spacing, 6),
        Matrix(transform)
    );
    let (paint, width) = (Paint("stroke", pen.colour), Real(pen.width, 3));
    for (data, cap) in [(strokes, ""), (dots, " stroke-linecap=\"round\"")] {
        if !data.is_empty() {
            put!(rest, "<path{paint} stroke-width=\"{width}\"{cap} d=\"{data}\"/>");
        }
    }
    rest + "</pattern>"
}
