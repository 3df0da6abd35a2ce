//! Aligns a line at its text position and maps it from text space to the picture.

use kurbo::{Affine, Point, Rect, Vec2};

use super::{
    PlacedGlyph, RunLayout,
    line::{Body, Line},
    scores,
};
use crate::scene::model::{Guide, NOWHERE, Text, TextPath};

/// Coordinates beyond this could overflow when a view multiplies them.
const FARTHEST: f64 = 1e100;

/// Returns `None` if the numbers leave the range that can be drawn.
pub(super) fn place<'a>(text: &Text<'_>, line: &Line<'_, 'a>) -> Option<Vec<RunLayout<'a>>> {
    let extent = line.extent();
    let anchor = extent.anchor(text.alignment).to_vec2();
    let straight = text.frame * Affine::translate(-anchor);
    let mut runs: Vec<_> = (line.runs.iter())
        .map(|run| {
            let glyphs = Vec::with_capacity(run.shaped.glyphs.len());
            (RunLayout { glyphs, ..RunLayout::default() }, NOWHERE)
        })
        .collect();
    let mut is_drawable = true;
    let mut previous: Option<Body> = None;
    line.for_each(|body| {
        let (layout, bounds) = &mut runs[body.run];
        let to_nvdc = match &text.guide {
            Some(guide) => text.frame * onto_path(guide, text, body.bounds - anchor, body.unit.y),
            None => text.frame,
        };
        let to_nvdc = to_nvdc * Affine::translate(-anchor);
        is_drawable &= push_glyphs(line, body, to_nvdc, &mut layout.glyphs);
        let column = extent.bounds.x0..extent.bounds.x1;
        let span = scores::Span { body, previous, path: text.path, column };
        let scores = text.runs.get(body.run).map(|run| run.scores).unwrap_or_default();
        scores::push(scores, &span, to_nvdc, &mut layout.scores);
        match text.guide {
            Some(_) => layout.cells.push(corners(body.bounds, to_nvdc)),
            None => *bounds = bounds.union(body.bounds),
        }
        previous = Some(body);
    });
    let finish = |(mut layout, bounds): (RunLayout<'a>, Rect)| {
        if bounds != NOWHERE {
            layout.cells.push(corners(bounds, straight));
        }
        let mut corners = layout.cells.iter().flatten();
        let is_near = corners.all(|corner| corner.x.abs() < FARTHEST && corner.y.abs() < FARTHEST);
        (is_drawable && is_near && layout.scores.is_finite()).then_some(layout)
    };
    runs.into_iter().map(finish).collect()
}

/// Returns whether all of them can be drawn.
fn push_glyphs<'a>(
    line: &Line<'_, 'a>,
    body: Body,
    to_nvdc: Affine,
    glyphs: &mut Vec<PlacedGlyph<'a>>,
) -> bool {
    let shaped = &line.runs[body.run].shaped;
    let Body { origin, unit, .. } = body;
    let cell = to_nvdc * Affine::new([unit.x, 0.0, 0.0, unit.y, origin.x, origin.y]);
    let cluster = shaped.cells[body.cell].cluster;
    for part in &shaped.glyphs[shaped.cells[body.cell].glyphs.clone()] {
        let (face, glyph, Vec2 { x, y }) = (part.face, part.glyph, part.offset);
        let transform = cell * Affine::new([1.0, 0.0, part.slant, 1.0, x + part.slant * y, y]);
        glyphs.push(PlacedGlyph { face, glyph, transform, cluster, is_spacing: part.is_spacing });
    }
    cell.as_coeffs().iter().all(|coefficient| coefficient.abs() < FARTHEST)
}

/// Moves a cell from the aligned straight line to a compound text path.
///
/// The horizontal alignment picks the point of the path that the same point of the text falls on.
fn onto_path(guide: &Guide, text: &Text<'_>, cell: Rect, height: f64) -> Affine {
    let (direction, length, start) = match text.path {
        TextPath::Right => (Vec2::new(1.0, 0.0), cell.width(), text.alignment.horizontal),
        TextPath::Left => (Vec2::new(-1.0, 0.0), cell.width(), 1.0 - text.alignment.horizontal),
        TextPath::Up => (Vec2::new(0.0, 1.0), cell.height(), 0.0),
        TextPath::Down => (Vec2::new(0.0, -1.0), cell.height(), 0.0),
    };
    let middle = cell.center().to_vec2().dot(direction);
    let distance = start * guide.track.length() + middle;
    let at = |offset: f64| (guide.placement * guide.track.at(distance + offset)).to_vec2();
    // The chord across the cell turns smoothly where the flattened path does not.
    let half = length.max(height / 10.0) / 2.0;
    let turn = match at(half) - at(-half) {
        chord if guide.tangential => chord.atan2() - direction.atan2(),
        _ => 0.0,
    };
    Affine::translate(at(0.0)) * Affine::rotate(turn) * Affine::translate(-direction * middle)
}

fn corners(rect: Rect, transform: Affine) -> [Point; 4] {
    let Rect { x0, y0, x1, y1 } = rect;
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| transform * Point::from(corner))
}
