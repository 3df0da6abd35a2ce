//! Compares a picture with a reference that is aliased and drawn with other fonts.
//!
//! A pixel is a stray if nothing near it in the other picture has its colour. The score is the
//! most strays in any small window, not their share of the picture, so neither the title block nor
//! anything else that agrees can outweigh a part that does not. Fine textures hide from that test,
//! so the mean colours of the windows must agree too.

use std::fmt;

use crate::picture::{Picture, Rgb};

/// How far, in pixels, a mark may have moved.
const REACH: usize = 2;
/// How far a component may lie outside those within reach.
const COLOUR_SLACK: u8 = 24;
/// References have a frame, or a margin, of their own.
const RIM: usize = 4;
/// Windows are 2 by 2 squares of this side, and overlap by half.
const SQUARE: usize = 16;
const MOST_STRAYS: u32 = 6;
const MOST_TONE: u32 = 48;

/// A picture with what comparisons need of it.
pub struct Prepared {
    pub picture: Picture,
    /// The least and the greatest of each component within reach of each pixel.
    envelope: [Vec<u8>; 2],
    squares: Picture,
}

impl Prepared {
    pub fn new(picture: Picture) -> Self {
        let envelope = [spread(&picture, u8::min), spread(&picture, u8::max)];
        Self { envelope, squares: picture.shrunk(SQUARE), picture }
    }

    /// For each component of `other`, whether it lies outside the envelope. Anti-aliasing can
    /// halve a thin line's contrast, so if `blended` the envelope grows by its own height.
    fn misses<'a>(&'a self, other: &'a Picture, blended: bool) -> impl Iterator<Item = bool> + 'a {
        let bounds = self.envelope[0].iter().zip(&self.envelope[1]);
        bounds.zip(other.pixels.as_flattened()).map(move |((&low, &high), &value)| {
            let range = if blended { high - low } else { 0 };
            let slack = COLOUR_SLACK.saturating_add(range).saturating_add(range / 2);
            (value < low.saturating_sub(slack)) | (value > high.saturating_add(slack))
        })
    }
}

/// Folds `pick` over the square within reach of each pixel.
fn spread(picture: &Picture, pick: impl Fn(u8, u8) -> u8) -> Vec<u8> {
    let mut values = picture.pixels.as_flattened().to_vec();
    for step in [3, 3 * picture.width] {
        let source = values.clone();
        for shift in (1..=REACH).map(|n| (n * step).min(source.len())) {
            values.iter_mut().zip(&source[shift..]).for_each(|(v, &s)| *v = pick(*v, s));
            values[shift..].iter_mut().zip(&source).for_each(|(v, &s)| *v = pick(*v, s));
        }
    }
    values
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The indexes of our pixels that the reference lacks.
    extra: Vec<usize>,
    /// The indexes of the reference's pixels that we lack.
    missing: Vec<usize>,
    /// The most strays in a window.
    strays: u32,
    /// The top left corner of that window.
    worst: [usize; 2],
    /// The greatest difference in a window's mean of a component.
    tone: u32,
}

impl Comparison {
    /// Pictures of different sizes never match.
    pub fn new(ours: &Prepared, reference: &Prepared) -> Self {
        let Picture { width, height, .. } = reference.picture;
        if (ours.picture.width, ours.picture.height) != (width, height) {
            return Self { strays: u32::MAX, ..Self::default() };
        }
        let strays = |misses: Vec<bool>| -> Vec<usize> {
            let inner = |at: usize, size: usize| at >= RIM && at + RIM < size;
            let pixels = misses.as_chunks::<3>().0.iter().enumerate();
            let strays = pixels.filter(|(_, miss)| miss[0] | miss[1] | miss[2]).map(|(i, _)| i);
            strays.filter(|i| inner(i % width, width) && inner(i / width, height)).collect()
        };
        let extra = strays(reference.misses(&ours.picture, false).collect());
        let missing = strays(ours.misses(&reference.picture, true).collect());
        let (strays, worst) = worst_window(extra.iter().chain(&missing), width, height);
        Self { extra, missing, strays, worst, tone: tone(&ours.squares, &reference.squares) }
    }

    pub fn matches(&self) -> bool {
        self.strays <= MOST_STRAYS && self.tone <= MOST_TONE
    }

    /// The strays in the whole picture.
    pub fn total(&self) -> usize {
        self.extra.len() + self.missing.len()
    }

    /// The reference, faded, with what only we draw in red and what only it has in blue.
    pub fn difference(&self, reference: &Picture) -> Picture {
        let fade =
            |pixel: &Rgb| [192 + (pixel.iter().map(|&c| u16::from(c)).sum::<u16>() / 12) as u8; 3];
        let mut pixels: Vec<_> = reference.pixels.iter().map(fade).collect();
        self.missing.iter().for_each(|&i| pixels[i] = [0, 70, 255]);
        self.extra.iter().for_each(|&i| pixels[i] = [230, 0, 0]);
        Picture { pixels, ..*reference }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { strays, worst: [x, y], tone, .. } = self;
        write!(f, "strays {strays}/{MOST_STRAYS} at ({x}, {y}), tone {tone}/{MOST_TONE}")
    }
}

fn worst_window<'a>(
    strays: impl Iterator<Item = &'a usize>,
    width: usize,
    height: usize,
) -> (u32, [usize; 2]) {
    let columns = width / SQUARE + 2;
    let mut windows = vec![0; columns * (height / SQUARE + 2)];
    for stray in strays {
        let square = stray / width / SQUARE * columns + stray % width / SQUARE;
        [0, 1, columns, columns + 1].iter().for_each(|offset| windows[square + offset] += 1);
    }
    let (index, most) =
        windows.iter().enumerate().rev().max_by_key(|(_, n)| **n).unwrap_or((0, &0));
    (*most, [index % columns, index / columns].map(|i| i.saturating_sub(1) * SQUARE))
}

fn tone(ours: &Picture, reference: &Picture) -> u32 {
    let window = |picture: &Picture, x: usize, y: usize, c: usize| -> u32 {
        let squares = [(x - 1, y - 1), (x, y - 1), (x - 1, y), (x, y)];
        squares.iter().map(|&(x, y)| u32::from(picture.at(x, y)[c])).sum::<u32>() / 4
    };
    let corners = (1..ours.height).flat_map(|y| (1..ours.width).map(move |x| (x, y)));
    let differences = corners.flat_map(|(x, y)| {
        [0, 1, 2].map(|c| window(ours, x, y, c).abs_diff(window(reference, x, y, c)))
    });
    differences.max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::WHITE;

    fn compare(ours: &Picture, reference: &Picture) -> Comparison {
        Comparison::new(&Prepared::new(ours.clone()), &Prepared::new(reference.clone()))
    }

    /// A page with bars of `[left, top, width, height]`.
    fn page(bars: &[([usize; 4], Rgb)]) -> Picture {
        let mut page = Picture::filled(200, 200, WHITE);
        for &([left, top, width, height], colour) in bars {
            page.paste(&Picture::filled(width, height, colour), [left as isize, top as isize]);
        }
        page
    }

    #[test]
    fn a_line_may_be_blended_and_move_a_little() {
        let reference = page(&[([20, 50, 100, 1], [0; 3])]);
        assert!(compare(&page(&[([21, 51, 100, 2], [128; 3])]), &reference).matches());
    }

    #[test]
    fn a_short_line_may_not_be_missing_extra_misplaced_or_miscoloured() {
        let agreed = ([100, 120, 90, 70], [0; 3]);
        let reference = page(&[agreed, ([20, 50, 10, 1], [0; 3])]);
        assert!(!compare(&page(&[agreed]), &reference).matches());
        assert!(!compare(&reference, &page(&[agreed])).matches());
        assert!(!compare(&page(&[agreed, ([20, 54, 10, 1], [0; 3])]), &reference).matches());
        assert!(!compare(&page(&[agreed, ([20, 50, 10, 1], [0, 0, 255])]), &reference).matches());
    }

    #[test]
    fn textures_of_different_weight_differ() {
        let stripes = |weight| {
            page(&(0..20).map(|i| ([20, 20 + 4 * i, 80, weight], [0; 3])).collect::<Vec<_>>())
        };
        assert!(!compare(&stripes(1), &stripes(3)).matches());
    }
}
