//! The even-odd interior of a polygon, which is what every CGM area has.
//!
//! Each pixel has 8 by 8 samples, as the bits of a word with a byte for each line of them. An edge
//! flips the samples to its right in the pixels that it crosses, and a sweep along each row carries
//! the flips on. Edges need no sorting, however many cross.

use std::ops::Range;

use super::{
    blend::{LEVELS, STEP},
    pixel_rect::PixelRect,
    skia::PolygonPoint,
    sparse_band::set_bits,
};
use crate::base::Result;

/// The work of a long polygon is reported each time that this many edges have been flipped.
const EDGES_AT_A_TIME: usize = 8192;

/// The samples along each side of a pixel.
const SIDE: usize = 8;

/// Positions along a line of samples have this many bits of fraction.
const FRACTION: u32 = 32;

/// How far each line's samples are moved, in eighths of their distance. No two then stand in one
/// column, which makes upright edges eight times as fine.
const STAGGER: [i64; SIDE] = [0, 5, 2, 7, 4, 1, 6, 3];

/// Buffers for the pixels of a polygon's area in one band. Between polygons they are zero.
#[derive(Default)]
pub(super) struct EvenOddScanner {
    pixels: Vec<[u8; SIDE]>,
    /// A bit for each of `pixels` that an edge has crossed.
    crossed: Vec<u64>,
    /// The pixels in a row, which are a multiple of 64.
    stride: usize,
}

impl EvenOddScanner {
    /// Gives `each` the runs of like coverage in `area`, as places in `band`, and returns an
    /// estimate of the work in pixels. The polygon reaches no further left or right than `area`.
    ///
    /// The work of a long polygon goes in part to `spend`, which can end it.
    ///
    /// Without `GAPS`, the runs between its parts are left out.
    #[inline]
    pub fn scan<const GAPS: bool>(
        &mut self,
        polygon: &[PolygonPoint],
        (area, band): (PixelRect, PixelRect),
        spend: impl Fn(u64) -> Result<()>,
        mut each: impl FnMut(Range<usize>, u8),
    ) -> Result<u64> {
        let mut rest = polygon;
        while rest.len() > EDGES_AT_A_TIME {
            spend(self.flip_all(&rest[..=EDGES_AT_A_TIME], area))?;
            rest = &rest[EDGES_AT_A_TIME..];
        }
        let work = self.flip_all(rest, area);
        let rows =
            self.pixels.chunks_mut(self.stride).zip(self.crossed.chunks_mut(self.stride / 64));
        for ((pixels, crossed), row) in rows.zip(area.rows_in(band)) {
            let (mut carried, mut done) = (0, row.start);
            for (word, crossed) in crossed.iter_mut().enumerate() {
                for column in set_bits(std::mem::take(crossed)).map(|bit| word * 64 + bit) {
                    let inside = carried ^ u64::from_le_bytes(std::mem::take(&mut pixels[column]));
                    let at = row.start + column;
                    if (GAPS || carried != 0) && done < at {
                        each(done..at, coverage(carried));
                    }
                    if at < row.end {
                        each(at..at + 1, coverage(inside));
                    }
                    // Each line goes on as its last sample is.
                    carried = (inside >> 7 & 0x0101_0101_0101_0101) * 0xFF;
                    done = at + 1;
                }
            }
            if GAPS && done < row.end {
                each(done..row.end, 0);
            }
        }
        Ok(work + area.pixel_count())
    }

    fn flip_all(&mut self, polygon: &[PolygonPoint], area: PixelRect) -> u64 {
        let rows = (area.y1 - area.y0) as usize;
        // An edge along the right side flips the pixel beyond it.
        self.stride = (area.width() + 1).next_multiple_of(64);
        if self.pixels.len() < self.stride * rows {
            let size = (self.stride * rows).next_power_of_two();
            (self.pixels, self.crossed) = (vec![[0; SIDE]; size], vec![0; size / 64]);
        }
        let in_samples = |[x, y]: PolygonPoint| {
            let [left, top] = [area.x0, area.y0].map(f64::from);
            let [x, y] = [(f64::from(x) - left) * SIDE as f64, (f64::from(y) - top) * SIDE as f64];
            // The lines of samples above it.
            ([x, y], ((y + 0.5) as i32).clamp(0, (rows * SIDE) as i32) as usize)
        };
        let (top, bottom, mut work) = (area.y0 as f32, area.y1 as f32, 0);
        for edge in polygon.windows(2) {
            let (from, to) = (edge[0], edge[1]);
            let (upper, lower) = if from[1] < to[1] { (from, to) } else { (to, from) };
            // An end of a ring fails this too.
            if (lower[1] > top) & (upper[1] < bottom) {
                let (upper, lower) = (in_samples(upper), in_samples(lower));
                if upper.1 < lower.1 {
                    self.flip([upper.0, lower.0], upper.1..lower.1, area.width());
                    work += (lower.1 - upper.1) as u64;
                }
            }
        }
        4 * work
    }

    #[inline]
    fn flip(&mut self, [[x0, y0], [x1, y1]]: [[f64; 2]; 2], lines: Range<usize>, width: usize) {
        let fixed = |samples: f64| (samples * (1_u64 << FRACTION) as f64) as i64;
        let slope = (x1 - x0) / (y1 - y0);
        let mut x = fixed(x0 + (lines.start as f64 + 0.5 - y0) * slope + 0.5 / SIDE as f64);
        let step = fixed(slope);
        let (pixels, crossed) = (&mut self.pixels[..], &mut self.crossed[..]);
        for line in lines {
            let moved = x.wrapping_add(STAGGER[line % SIDE] << (FRACTION - SIDE.ilog2()));
            let sample = ((moved >> FRACTION).max(0) as usize).min(width * SIDE);
            let at = line / SIDE * self.stride + sample / SIDE;
            pixels[at][line % SIDE] ^= 0xFF << (sample % SIDE);
            crossed[at / 64] |= 1 << (at % 64);
            x = x.wrapping_add(step);
        }
    }
}

#[inline]
fn coverage(samples: u64) -> u8 {
    let level = (samples.count_ones() * LEVELS + u64::BITS / 2) / u64::BITS;
    (level * STEP).min(255) as u8
}
