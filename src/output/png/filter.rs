//! PNG's scanline filters, and the heuristics that choose among them.
//!
//! A scanline is a byte that names its filter type, followed by a row of pixels. A filter replaces
//! each byte `x` by `x - prediction` modulo 256. The prediction comes from the same sample of the
//! neighbouring pixels, which count as 0 outside the image:
//!
//! ```text
//! upper_left | up       None:  0
//! -----------+---       Sub:   left
//!       left | x        Up:    up
//!                       Paeth: the neighbour nearest to left + up - upper_left
//! ```
//!
//! Filtering every row in every way would take too long. [`Filter::guess`] picks one type for a
//! band from a sample of its rows, and [`Filter::apply`] switches to Up for each row that nearly
//! repeats the one above.
//!
//! Throughout, `line_bytes` is the length of a scanline with its type byte, and `pixel_bytes` is
//! the size of a pixel.

use fearless_simd::prelude::*;

use super::matches::equal_mask;

/// The discriminant is the filter type byte. Average, which is 3, is never used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Best for drawings, whose few colours it leaves as they are.
    None = 0,
    Sub = 1,
    Up = 2,
    /// Best for photographs and shading.
    Paeth = 4,
}

impl Filter {
    /// Paeth if the unfiltered `scanlines` look like continuous tone, and otherwise no filter.
    ///
    /// From one pixel to the next, continuous tone changes in many small steps, and line art in a
    /// few large ones. Both kinds are counted in every 16th row.
    #[inline(always)]
    pub fn guess(scanlines: &[u8], line_bytes: usize, pixel_bytes: usize) -> Self {
        const LARGEST_SMALL_STEP: u8 = 12;
        let (mut small_steps, mut large_steps) = (0, 0);
        for row in scanlines.chunks(line_bytes).skip(1).step_by(16).map(|line| &line[1..]) {
            // The counts of 128 bytes fit a `u8`, which lets the compiler vectorise the loop.
            for (chunk, left) in row[pixel_bytes..].chunks(128).zip(row.chunks(128)) {
                let steps = chunk.iter().zip(left).map(|(a, b)| a.abs_diff(*b));
                let (all, large) = steps.fold((0_u8, 0_u8), |(all, large), step| {
                    (all + u8::from(step > 0), large + u8::from(step > LARGEST_SMALL_STEP))
                });
                small_steps += usize::from(all - large);
                large_steps += usize::from(large);
            }
        }
        if small_steps > 2 * large_steps { Self::Paeth } else { Self::None }
    }

    /// Filters the unfiltered `scanlines` of one band in place. A row may get Sub or Up instead of
    /// this filter. `scratch` is overwritten.
    #[inline(always)]
    pub fn apply<S: Simd>(
        self,
        simd: S,
        scanlines: &mut [u8],
        line_bytes: usize,
        pixel_bytes: usize,
        scratch: &mut Vec<u8>,
    ) {
        debug_assert!(scanlines.len().is_multiple_of(line_bytes));
        // Going from the bottom up leaves the row above unfiltered, as the predictions need it.
        for start in (0..scanlines.len()).step_by(line_bytes).rev() {
            let (before, line) = scanlines[..start + line_bytes].split_at_mut(start);
            let (row, above) = (&line[1..], &before[before.len().saturating_sub(line_bytes - 1)..]);
            let filter = match self {
                // The row above the first belongs to another band, which is not in the buffer.
                Self::Up | Self::Paeth if above.is_empty() => Self::Sub,
                _ if !above.is_empty() && nearly_repeats(simd, row, above, pixel_bytes) => Self::Up,
                _ => self,
            };
            if filter == Self::Up {
                line[0] = filter as u8;
                line[1..]
                    .iter_mut()
                    .zip(above)
                    .for_each(|(value, up)| *value = value.wrapping_sub(*up));
            } else if filter != Self::None {
                scratch.clear();
                filter.write_scanline(row, above, pixel_bytes, scratch);
                line.copy_from_slice(scratch);
            }
        }
    }

    /// Appends the filter type byte and the filtered `row` to `out`.
    #[inline(always)]
    fn write_scanline(self, row: &[u8], above: &[u8], pixel_bytes: usize, out: &mut Vec<u8>) {
        debug_assert!(matches!(self, Self::None | Self::Sub) || above.len() == row.len());
        let residual = |(value, prediction): (&u8, &u8)| value.wrapping_sub(*prediction);
        out.push(self as u8);
        match self {
            Self::None => out.extend_from_slice(row),
            Self::Sub => {
                out.extend_from_slice(&row[..pixel_bytes]);
                out.extend(row[pixel_bytes..].iter().zip(row).map(residual));
            }
            Self::Up => out.extend(row.iter().zip(above).map(residual)),
            Self::Paeth => {
                // The first pixel has zeros to its left, so Paeth predicts `up` for it.
                out.extend(row[..pixel_bytes].iter().zip(above).map(residual));
                let with_left = row[pixel_bytes..].iter().zip(row);
                let with_neighbours = with_left.zip(above[pixel_bytes..].iter().zip(above));
                out.extend(with_neighbours.map(|((value, &left), (&up, &upper_left))| {
                    value.wrapping_sub(paeth_predictor(left, up, upper_left))
                }));
            }
        }
    }
}

/// Whether `row` is so like the one `above` that the Up filter suits it, as among vertical edges.
///
/// Differences are counted in blocks of 16 bytes. The row must differ from the one above in few
/// blocks, and from itself shifted by a pixel in more than twice as many.
#[inline(always)]
fn nearly_repeats<S: Simd>(simd: S, row: &[u8], above: &[u8], pixel_bytes: usize) -> bool {
    // Grey and indexed images compress well anyway, so their search ends at the first difference.
    let limit = if pixel_bytes == 1 { 1 } else { 64 };
    let vertical = differing_blocks(simd, row, above, limit);
    vertical < limit
        && differing_blocks(simd, row, &row[pixel_bytes..], 2 * vertical + 1) > 2 * vertical
}

/// The number of blocks of 16 bytes that differ. The count may end once it has reached `enough`.
#[inline(always)]
fn differing_blocks<S: Simd>(simd: S, one: &[u8], other: &[u8], enough: u32) -> u32 {
    const LOW_BITS: u64 = 0x7FFF_7FFF_7FFF_7FFF;
    let mut count = 0;
    for (one, other) in one.as_chunks().0.iter().zip(other.as_chunks().0) {
        // The sum carries any of a block's low 15 bits into its top bit.
        let differences = !equal_mask(simd, one, other);
        count += ((((differences & LOW_BITS) + LOW_BITS) | differences) & !LOW_BITS).count_ones();
        if count >= enough {
            break;
        }
    }
    count
}

/// Whichever of the three is nearest to `p = left + up - upper_left`. A tie goes to the earlier.
///
/// The distances are found without `p`, so that all arithmetic stays in bytes:
///
/// ```text
/// |p - left|       = |up - upper_left|
/// |p - up|         = |left - upper_left|
/// |p - upper_left| = |(up - upper_left) + (left - upper_left)|
/// ```
///
/// If the two terms of the third have the same sign, it is the sum of the other two distances. It
/// then cannot win, and 255 stands in for it. Otherwise it is their difference.
#[inline]
fn paeth_predictor(left: u8, up: u8, upper_left: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(upper_left), left.abs_diff(upper_left));
    let from_upper_left =
        if (up < upper_left) == (left < upper_left) { 255 } else { from_left.abs_diff(from_up) };
    if from_left <= from_up.min(from_upper_left) {
        left
    } else if from_up <= from_upper_left {
        up
    } else {
        upper_left
    }
}
