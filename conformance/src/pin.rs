//! A short fingerprint of a picture that survives changes in anti-aliasing.
//!
//! The picture is averaged to squares and cut into regions. Each region's squares are summed
//! several times with pseudo-random signs. The sums of two pictures differ by about the Euclidean
//! distance between the regions, so a pin measures how much the most changed region has changed.
//! A picture cannot be recovered from it.

use std::{fmt, str::FromStr};

use crate::picture::Picture;

/// The side of a square, in pixels.
const SQUARE: usize = 8;
/// Regions along each side.
const REGIONS: usize = 4;
const SUMS: usize = 6;
/// A sum is kept in steps of this many levels, modulo the number of digits.
const STEP: f64 = 12.0;
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/// In steps. A black line of 20 by 1 pixels that comes or goes makes about 7.
const TOLERANCE: f64 = 3.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin([u8; REGIONS * REGIONS * SUMS]);

impl Pin {
    pub fn of(picture: &Picture) -> Self {
        let squares = picture.shrunk(SQUARE);
        let mut sums = [0; REGIONS * REGIONS * SUMS];
        for (x, y, pixel) in squares.enumerate() {
            let region = y * REGIONS / squares.height * REGIONS + x * REGIONS / squares.width;
            let mut signs = scramble((y << 16 | x) as u64);
            for sum in &mut sums[region * SUMS..][..SUMS] {
                for component in pixel {
                    *sum += i32::from(255 - component) * if signs & 1 == 0 { 1 } else { -1 };
                    signs >>= 1;
                }
            }
        }
        Self(sums.map(|sum| ((f64::from(sum) / STEP).round() as i32).rem_euclid(64) as u8))
    }

    /// Where the picture has changed, if it has: the column and row of a region, from 1.
    pub fn change_from(&self, old: &Self) -> Option<(usize, usize)> {
        let changed = |(new, old): (&[u8], &[u8])| {
            let steps = new.iter().zip(old).map(|(a, b)| a.abs_diff(*b).min(64 - a.abs_diff(*b)));
            steps.map(|steps| f64::from(steps).powi(2)).sum::<f64>() / SUMS as f64
                > TOLERANCE.powi(2)
        };
        let region = self.0.chunks(SUMS).zip(old.0.chunks(SUMS)).position(changed)?;
        Some((region % REGIONS + 1, region / REGIONS + 1))
    }
}

/// The finaliser of SplitMix64. Pins are stored, so the signs must never change.
fn scramble(seed: u64) -> u64 {
    let x = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let x = (x ^ x >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let x = (x ^ x >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ x >> 31
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&digit| write!(f, "{}", char::from(DIGITS[usize::from(digit)])))
    }
}

impl FromStr for Pin {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let value =
            |digit| DIGITS.iter().position(|&known| known == digit).map(|value| value as u8);
        let digits: Option<Vec<u8>> = text.bytes().map(value).collect();
        let digits = digits.and_then(|digits| digits.try_into().ok());
        digits.map(Self).ok_or_else(|| anyhow::anyhow!("'{text}' is not a pin"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::WHITE;

    /// A page ruled with lines that each spill `spill` levels into the next row.
    fn ruled(spill: u8) -> Picture {
        let mut page = Picture::filled(480, 480, WHITE);
        for y in (10..470).step_by(37) {
            page.paste(&Picture::filled(440, 1, [spill; 3]), [20, y]);
            page.paste(&Picture::filled(440, 1, [255 - spill; 3]), [20, y + 1]);
        }
        page
    }

    #[test]
    fn a_pin_forgives_anti_aliasing_and_shows_a_new_stroke() {
        let pin: Pin = Pin::of(&ruled(0)).to_string().parse().unwrap();
        assert_eq!(Pin::of(&ruled(16)).change_from(&pin), None);
        let mut marked = ruled(0);
        marked.paste(&Picture::filled(20, 1, [0; 3]), [260, 30]);
        assert_eq!(Pin::of(&marked).change_from(&pin), Some((3, 1)));
    }
}
