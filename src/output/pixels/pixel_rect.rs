//! Rectangles of whole pixels.

use std::ops::Range;

use kurbo::Rect;

use super::BAND_ROWS;

/// The pixels from (`x0`, `y0`) up to but not including (`x1`, `y1`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PixelRect {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl PixelRect {
    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        let (x1, y1) = (x.saturating_add_unsigned(width), y.saturating_add_unsigned(height));
        Self { x0: x, y0: y, x1, y1 }
    }

    /// The pixels of this rectangle that `rect` touches.
    pub fn touched_by(self, rect: Rect) -> Self {
        // A cast is far cheaper than `floor`. They differ only for negative values, which the
        // intersection removes.
        debug_assert!(self.x0 >= 0 && self.y0 >= 0);
        let ceil =
            |value: f64| (value as i32).saturating_add(i32::from(f64::from(value as i32) < value));
        self.intersect(Self {
            x0: rect.x0 as i32,
            y0: rect.y0 as i32,
            x1: ceil(rect.x1),
            y1: ceil(rect.y1),
        })
    }

    /// The pixels of this rectangle whose centres lie in `rect`.
    pub fn with_centres_in(self, rect: Rect) -> Self {
        debug_assert!(self.x0 >= 0 && self.y0 >= 0);
        let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|edge| (edge + 0.5) as i32);
        self.intersect(Self { x0, y0, x1, y1 })
    }

    /// An empty intersection is the default rectangle, which touches no band and has no rows.
    pub fn intersect(self, other: Self) -> Self {
        let (x0, y0) = (self.x0.max(other.x0), self.y0.max(other.y0));
        let (x1, y1) = (self.x1.min(other.x1), self.y1.min(other.y1));
        if x0 < x1 && y0 < y1 { Self { x0, y0, x1, y1 } } else { Self::default() }
    }

    pub fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }

    /// Whether every pixel of `other` lies in this rectangle.
    pub fn encloses(self, other: Self) -> bool {
        other.is_empty() || self.intersect(other) == other
    }

    pub fn width(self) -> usize {
        self.x1.abs_diff(self.x0) as usize
    }

    pub fn height(self) -> usize {
        self.y1.abs_diff(self.y0) as usize
    }

    pub fn pixel_count(self) -> u64 {
        self.width() as u64 * self.height() as u64
    }

    pub fn to_rect(self) -> Rect {
        Rect::new(self.x0.into(), self.y0.into(), self.x1.into(), self.y1.into())
    }

    /// The indices of the bands that a rectangle inside the image touches.
    pub fn bands(self) -> Range<usize> {
        debug_assert!(0 <= self.y0 && self.y0 <= self.y1);
        self.y0 as usize / BAND_ROWS..(self.y1 as usize).div_ceil(BAND_ROWS)
    }
}
