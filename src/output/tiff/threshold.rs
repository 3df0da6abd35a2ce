//! Reduces an image to black and white, so that a drawing stays legible.
//!
//! One threshold for all pixels would lose thin and pale lines, and dithering them all would break
//! lines into dots. So each pixel is judged by the 3 by 3 pixels around it (Bernsen's method):
//!
//! ```text
//! lightest - darkest >= 24    an edge      black if  pixel < (lightest + darkest) / 2
//! otherwise                   a flat tone  black if  pixel < the cell of an 8 by 8 Bayer matrix
//! ```

use crate::{
    base::{Budget, Result},
    output::{
        pixels::{Pixel, Pixels},
        scanlines::{Scanlines, on_white},
    },
};

/// The least difference in lightness that is an edge, and not shading or noise.
const CONTRAST: u8 = 24;

/// Tones this near to white or to black get no dots, so that the paper of a scan stays clean.
const SOLID: usize = 16;

/// Gives `each` the rows from the top, with true for black.
pub(super) fn for_each_row(
    pixels: &Pixels,
    budget: &Budget,
    mut each: impl FnMut(&[bool]) -> Result<()>,
) -> Result<()> {
    let (width, last) = (pixels.width, pixels.height - 1);
    let mut scanlines = Scanlines::new(pixels, |pixel| [lightness(pixel)], budget)?;
    // The rows above, at and below the one that is judged. The image's edges are repeated.
    let mut rows = [(); 3].map(|()| scanlines.rows(0, 1).to_vec());
    let (mut darkest, mut lightest) = (vec![0; width + 2], vec![0; width + 2]);
    let mut blacks = vec![false; width];
    for y in 0..=last {
        budget.tick(width)?;
        rows.rotate_left(1);
        rows[2].copy_from_slice(scanlines.rows(last.min(y + 1), 1));
        extremes(&rows, u8::min, &mut darkest);
        extremes(&rows, u8::max, &mut lightest);
        let screen: [u8; 8] = std::array::from_fn(|x| bayer_threshold(x, y));
        let around = darkest.windows(3).zip(lightest.windows(3));
        for (x, (&pixel, (dark, light))) in rows[1].iter().zip(around).enumerate() {
            let (low, high) =
                (dark[0].min(dark[1]).min(dark[2]), light[0].max(light[1]).max(light[2]));
            let is_edge = high - low >= CONTRAST;
            blacks[x] = if is_edge { pixel - low < high - pixel } else { pixel < screen[x % 8] };
        }
        each(&blacks)?;
    }
    Ok(())
}

/// The luma of ITU-R BT.601.
fn lightness(pixel: Pixel) -> u8 {
    let [red, green, blue] = on_white(pixel).map(u32::from);
    ((77 * red + 150 * green + 29 * blue + 128) >> 8) as u8
}

/// Fills `out` with the extreme of each column, and repeats the first and the last.
fn extremes([above, at, below]: &[Vec<u8>; 3], pick: impl Fn(u8, u8) -> u8, out: &mut [u8]) {
    for (out, ((&a, &b), &c)) in out[1..].iter_mut().zip(above.iter().zip(at).zip(below)) {
        *out = pick(pick(a, b), c);
    }
    (out[0], out[at.len() + 1]) = (out[1], out[at.len()]);
}

/// A cell's rank, from 0 to 63, interleaves the bits of `x xor y` and `y`, in reverse.
fn bayer_threshold(x: usize, y: usize) -> u8 {
    let rank = (0..3).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1);
    (SOLID + (2 * rank + 1) * (256 - 2 * SOLID) / 128) as u8
}
