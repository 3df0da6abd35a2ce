//! How far another program's picture of our SVG or PDF lies from our own pixels.
//!
//! The two anti-alias and resample differently, so single pixels on an edge may differ. The mean
//! colours of small squares must agree, each and on average. That would overlook a thin line, so
//! neither picture may have a mark where the other is blank.

use std::fmt;

use crate::picture::{Picture, Rgb};

/// The side in pixels of the squares whose means are compared.
const SQUARE: usize = 8;
/// The most that a component's mean in a square may differ, of 255.
const MOST_IN_SQUARE: u8 = 64;
/// The most that components may differ on average over all squares, of 255.
const MOST_OVERALL: f64 = 3.0;

/// Other programs anti-alias each shape alone, which leaves seams and darkens lines that lie on
/// each other. Where that is too much, they draw again this many times as large, which is slow.
pub const SUPERSAMPLING: usize = 4;

/// A pixel is a stray if it differs by more than this from a blank place in the other picture.
const CONTRAST: u8 = 96;
/// A place is blank if nothing within `REACH` pixels differs from it by more than this.
const BLANK: u8 = 16;
const REACH: usize = 3;
const MOST_STRAYS: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Difference {
    pub in_square: u8,
    overall: f64,
    strays: usize,
}

impl Difference {
    /// `draw` gives the other program's picture at a width and a height.
    pub fn from(
        ours: &Picture,
        draw: impl Fn(usize, usize) -> Result<Picture, String>,
    ) -> Result<Self, String> {
        let at_scale = |scale: usize| {
            let theirs = draw(scale * ours.width, scale * ours.height)?;
            Ok::<_, String>(Self::between(ours, &theirs.shrunk(scale)))
        };
        let first = at_scale(1)?;
        if first.is_tolerable() { Ok(first) } else { at_scale(SUPERSAMPLING) }
    }

    pub fn between(ours: &Picture, theirs: &Picture) -> Self {
        let [one, other] = [ours, theirs].map(|picture| picture.shrunk(SQUARE).pixels);
        let pairs = one.as_flattened().iter().zip(other.as_flattened());
        let differences = pairs.map(|(one, &other)| one.abs_diff(other));
        let total: u64 = differences.clone().map(u64::from).sum();
        Self {
            overall: total as f64 / differences.len().max(1) as f64,
            in_square: differences.max().unwrap_or(0),
            strays: strays(ours, theirs) + strays(theirs, ours),
        }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            in_square: self.in_square.max(other.in_square),
            overall: self.overall.max(other.overall),
            strays: self.strays.max(other.strays),
        }
    }

    pub fn is_tolerable(self) -> bool {
        self.in_square <= MOST_IN_SQUARE
            && self.overall <= MOST_OVERALL
            && self.strays <= MOST_STRAYS
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { in_square, overall, strays } = self;
        write!(f, "square {in_square}/{MOST_IN_SQUARE}, overall {overall:.2}/{MOST_OVERALL}, ")?;
        write!(f, "strays {strays}/{MOST_STRAYS}")
    }
}

/// How many pixels of `one` stand out where `other` is blank.
fn strays(one: &Picture, other: &Picture) -> usize {
    let near = |at: usize, size: usize| at.saturating_sub(REACH)..size.min(at + REACH + 1);
    let differ = |a: Rgb, b: Rgb, by: u8| (0..3).any(|c| a[c].abs_diff(b[c]) > by);
    let is_blank = |x, y| {
        let rows = near(y, other.height);
        let mut around = rows.flat_map(|y| near(x, other.width).map(move |x| other.at(x, y)));
        around.all(|pixel| !differ(pixel, other.at(x, y), BLANK))
    };
    let pairs = one.pixels.iter().zip(&other.pixels).enumerate();
    let standing_out = pairs.filter(|(_, (a, b))| a != b && differ(**a, **b, CONTRAST));
    standing_out.filter(|(index, _)| is_blank(index % one.width, index / one.width)).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::WHITE;

    #[test]
    fn a_short_thin_line_may_not_be_missing() {
        let blank = Picture::filled(400, 400, WHITE);
        let mut lined = blank.clone();
        lined.paste(&Picture::filled(12, 1, [128; 3]), [100, 100]);
        assert!(!Difference::between(&blank, &lined).is_tolerable());
    }

    #[test]
    fn colours_may_not_drift() {
        let [white, grey] = [WHITE, [250; 3]].map(|colour| Picture::filled(40, 40, colour));
        assert!(!Difference::between(&white, &grey).is_tolerable());
    }
}
