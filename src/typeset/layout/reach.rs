//! A bound on a text that needs no font, for leaving out what lies outside a view.

use kurbo::{Rect, Vec2};

use crate::scene::model::{Text, VerticalAlignment};

/// In cap heights, no cell is taller or wider than this, but for a few ceremonial ligatures.
const LARGEST_CELL: f64 = 3.0;
/// The same for a byte of text that is not ASCII, which covers those ligatures.
const WIDEST_PER_BYTE: f64 = 4.0;

/// A rectangle in NVDC that holds the cells and the ink of `text` at `size` times its size.
pub(crate) fn reach(text: &Text<'_>, size: f64) -> Rect {
    let natural = natural_size(text);
    let side = |restricted: f64, natural: f64| if restricted > 0.0 { restricted } else { natural };
    let extent = match text.restriction.map(|restriction| restriction.size) {
        None => natural,
        Some(size) if size.is_zero_area() => {
            // One side of the box may scale the other up, from no less than a narrow character.
            let least = text.runs.iter().map(|run| run.height * run.expansion.min(1.0));
            let least = least.fold(f64::INFINITY, f64::min) * text.aspect.min(1.0) / 10.0;
            let free = natural * (size.max_side() / least).max(1.0);
            Vec2::new(side(size.width, free.x), side(size.height * LARGEST_CELL, free.y))
        }
        Some(size) => Vec2::new(size.width, size.height * LARGEST_CELL),
    };
    let vertical = match text.alignment.vertical {
        VerticalAlignment::Continuous(part) => part,
        _ => 0.0,
    };
    // The alignment may put the text position anywhere, and ink overhangs its cell.
    let spread = |part: f64| part.abs().max((1.0 - part).abs());
    let mut half = Vec2::new(
        extent.x * (spread(text.alignment.horizontal) + overhang(text)),
        extent.y * spread(vertical),
    ) * size;
    // Scores are measured by the height, however narrow the text is.
    half.x += extent.y * size * if text.path.is_vertical() { 1.0 } else { 0.05 };
    if let Some(guide) = &text.guide {
        let travel = guide.track.length() * spread(text.alignment.horizontal) + half.hypot();
        let swept = guide.placement.transform_rect_bbox(Rect::ZERO.inflate(travel, travel));
        half = Vec2::new(swept.x1, swept.y1) + Vec2::splat(half.hypot());
    }
    text.frame.transform_rect_bbox(Rect::ZERO.inflate(half.x, half.y))
}

/// How far ink may stand out, as a part of the text's width: most for one narrow italic letter.
fn overhang(text: &Text<'_>) -> f64 {
    let is_plain = text.runs.iter().all(|run| run.spacing >= 0.0 && run.string.is_ascii());
    match text.runs.len() {
        1 if is_plain && !text.path.is_vertical() => 2.0 / text.len() as f64,
        _ => 2.0,
    }
}

fn natural_size(text: &Text<'_>) -> Vec2 {
    let mut size = Vec2::ZERO;
    for run in text.runs.iter() {
        let count = run.string.len() as f64;
        let widest = if run.string.is_ascii() { LARGEST_CELL } else { WIDEST_PER_BYTE };
        let cell = Vec2::new(widest * run.expansion, LARGEST_CELL) * run.height;
        let gap = run.spacing.abs() * run.height;
        size = if text.path.is_vertical() {
            Vec2::new(size.x.max(cell.x * 3.0), size.y + count * (cell.y + gap))
        } else {
            Vec2::new(size.x + count * (cell.x + gap), size.y.max(cell.y))
        };
    }
    Vec2::new(size.x * text.aspect, size.y)
}
