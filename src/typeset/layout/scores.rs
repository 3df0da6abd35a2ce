//! The lines and dots of TEXT SCORE TYPE. Their measures are in cap heights.

use std::ops::Range;

use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape};

use super::line::Body;
use crate::scene::model::{Scores, TextPath};

/// Helvetica's underline has this thickness, and lies this far from the baseline.
const THICKNESS: f64 = 0.07;
const DISTANCE: f64 = 0.14;
/// Halfway up the small letters.
const THROUGH: f64 = 0.38;
const DOT_RADIUS: f64 = 0.09;
const DOT_DISTANCE: f64 = 0.2;

/// A character and its surroundings.
pub(super) struct Span {
    pub body: Body,
    pub previous: Option<Body>,
    pub path: TextPath,
    /// The left and the right of the whole text.
    pub column: Range<f64>,
}

/// Adds the scores of one character.
pub(super) fn push(scores: Scores, span: &Span, to_nvdc: Affine, path: &mut BezPath) {
    if scores == Scores::default() {
        return;
    }
    let Span { body, column, .. } = span;
    let (size, base) = (body.unit.y, body.origin.y);
    // Right and left are as seen along a vertical path. A right score underlines horizontal text.
    let (before, after) = (column.start - DISTANCE * size, column.end + DISTANCE * size);
    let (right, left, through) = match span.path {
        TextPath::Up => (after, before, 0.0),
        TextPath::Down => (before, after, 0.0),
        TextPath::Right | TextPath::Left => {
            (base - DISTANCE * size, base + (1.0 + DISTANCE) * size, base + THROUGH * size)
        }
    };
    // Reaching back to the character before bridges the spacing between them.
    let bridged = span.previous.filter(|previous| previous.run == body.run);
    let cell = bridged.map_or(body.bounds, |previous| {
        let (middle, other) = (body.bounds.center(), previous.bounds);
        body.bounds
            .union_pt((middle.x.max(other.x0).min(other.x1), middle.y.max(other.y0).min(other.y1)))
    });
    let half = THICKNESS * size / 2.0;
    for (is_on, at) in [(scores.right, right), (scores.left, left), (scores.through, through)] {
        if is_on {
            let line = if span.path.is_vertical() {
                Rect::new(at - half, cell.y0, at + half, cell.y1)
            } else {
                Rect::new(cell.x0, at - half, cell.x1, at + half)
            };
            path.extend(line.path_elements(0.0).map(|element| to_nvdc * element));
        }
    }
    if scores.kendot {
        let centre = if span.path.is_vertical() {
            Point::new(column.end + DOT_DISTANCE * size, base + size / 2.0)
        } else {
            Point::new(body.bounds.center().x, base + (1.0 + DOT_DISTANCE) * size)
        };
        let dot = to_nvdc * Affine::translate(centre.to_vec2()) * Affine::scale(DOT_RADIUS * size);
        path.extend(Circle::new(Point::ZERO, 1.0).path_elements(0.01).map(|element| dot * element));
    }
}
