//! Supersampled scan conversion by the even-odd rule, which is the rule of every CGM area.
//!
//! This is an edge-flag algorithm. A sample is inside the polygon if an odd number of edges cross
//! its scanline to its left. Parity is an XOR, so the edges can come in any order and need no
//! sorting, however many of them cross.
//!
//! Each pixel has 8 scanlines of 8 samples, held as a `u64`. Byte `i` is scanline `i` from the top,
//! and its bit `j` is sample `j` from the left. There are two passes:
//!
//! 1. Where an edge crosses a scanline, it toggles the samples to its right, but only within the
//!    pixel of the crossing. That pixel is flagged as crossed.
//! 2. A sweep along each row visits only the crossed pixels. It XORs each with the parity that is
//!    carried in from the left, and carries on the last sample of each scanline. All the pixels
//!    between two crossed ones form a span of equal coverage.
//!
//! For one scanline, with its samples from left to right:
//!
//! ```text
//! edges           v                    v
//! toggles     00001111  00000000  00000111  00000000
//! carry       00000000  11111111  11111111  00000000
//! inside      00001111  11111111  11111000  00000000
//! ```
//!
//! A pixel's coverage is the number of its samples that are inside, divided by 64 and rounded to
//! sixteenths.

use std::ops::Range;

use super::{
    blend::{COVERAGE_STEPS, coverage_at_step},
    pixel_rect::PixelRect,
    polygon::PolygonPoint,
    sparse_band::set_bits,
    work_meter::WorkMeter,
};
use crate::base::Result;

/// After this many edges, the work so far is counted against the job's limit on painting, which is
/// also where a job can be cancelled.
const EDGES_PER_CHARGE: usize = 8192;

/// The number of scanlines in a pixel, and of samples on each.
const SAMPLES: usize = 8;

/// Positions along a scanline are fixed-point numbers of samples, with this many fraction bits.
const FRACTION_BITS: u32 = 32;

/// Sample `j` of scanline `i` lies at `x = j + 15/16 - STAGGER[i] / 8`, in units of the samples'
/// spacing. No two samples of a pixel then share an x (an n-rooks pattern), so a vertical edge can
/// give any count of samples, and not only multiples of 8.
const STAGGER: [i64; SAMPLES] = [0, 5, 2, 7, 4, 1, 6, 3];

/// The leftmost sample of every scanline of a pixel.
const FIRST_SAMPLES: u64 = 0x0101_0101_0101_0101;

const WORD_BITS: usize = u64::BITS as usize;

/// Buffers that cover a polygon's bounds within one band. Between polygons they are zero, unless
/// a scan has failed, which ends the drawing.
#[derive(Default)]
pub(super) struct EvenOddScanner {
    /// For each pixel, the samples that edges have toggled.
    toggles: Vec<[u8; SAMPLES]>,
    /// A bit for each of `toggles`, set if an edge crosses one of that pixel's scanlines in it.
    crossed: Vec<u64>,
    /// The length of a row of `toggles`. It is padded so that each row starts a word of `crossed`.
    stride: usize,
}

/// A position in samples, from the top left corner of the polygon's bounds within the band.
#[derive(Clone, Copy)]
struct SamplePoint {
    x: f64,
    y: f64,
}

impl EvenOddScanner {
    /// Calls `emit` with each span of equal coverage in `bounds`, as a range of indices into the
    /// pixels of `band`. The polygon must not reach left or right of `bounds`.
    ///
    /// `points` holds its rings. Each repeats its first point and is followed by a point of NaNs.
    ///
    /// Pixels outside the polygon that no edge crosses are emitted only with `EMIT_GAPS`.
    ///
    /// Returns an estimate of the work, in pixels, that has not yet been charged to `meter`.
    #[inline]
    pub fn scan<const EMIT_GAPS: bool>(
        &mut self,
        points: &[PolygonPoint],
        bounds: PixelRect,
        band: PixelRect,
        meter: &WorkMeter<'_>,
        mut emit: impl FnMut(Range<usize>, u8),
    ) -> Result<u64> {
        debug_assert!(band.encloses(bounds));
        let mut rest = points;
        while rest.len() > EDGES_PER_CHARGE {
            meter.charge(self.add_edges(&rest[..=EDGES_PER_CHARGE], bounds))?;
            rest = &rest[EDGES_PER_CHARGE..];
        }
        let work = self.add_edges(rest, bounds);
        let crossed_rows = self.crossed.chunks_mut(self.stride / WORD_BITS);
        let rows = self.toggles.chunks_mut(self.stride).zip(crossed_rows);
        for ((toggles, crossed), row) in rows.zip(bounds.rows_in(band)) {
            let (mut carry, mut span_start) = (0, row.start);
            for (word, crossed) in crossed.iter_mut().enumerate() {
                for column in set_bits(std::mem::take(crossed)).map(|bit| word * WORD_BITS + bit) {
                    let inside = carry ^ u64::from_le_bytes(std::mem::take(&mut toggles[column]));
                    let index = row.start + column;
                    debug_assert!(index <= row.end);
                    if (EMIT_GAPS || carry != 0) && span_start < index {
                        emit(span_start..index, coverage(carry));
                    }
                    if index < row.end {
                        emit(index..index + 1, coverage(inside));
                    }
                    // This broadcasts the last sample of each scanline to its whole byte.
                    carry = (inside >> (SAMPLES - 1) & FIRST_SAMPLES) * 0xFF;
                    span_start = index + 1;
                }
            }
            if EMIT_GAPS && span_start < row.end {
                emit(span_start..row.end, 0);
            }
        }
        Ok(work + bounds.pixel_count())
    }

    /// The first pass, for the edges between neighbouring `points`. Returns the work in pixels.
    ///
    /// It first sets `stride` for `bounds`, and enlarges the buffers if they are too small.
    fn add_edges(&mut self, points: &[PolygonPoint], bounds: PixelRect) -> u64 {
        let rows = (bounds.y1 - bounds.y0) as usize;
        // An edge along the right side of the bounds crosses the pixel beyond it.
        self.stride = (bounds.width() + 1).next_multiple_of(WORD_BITS);
        if self.toggles.len() < self.stride * rows {
            let size = (self.stride * rows).next_power_of_two();
            (self.toggles, self.crossed) = (vec![[0; SAMPLES]; size], vec![0; size / WORD_BITS]);
        }
        let in_samples = |PolygonPoint { x, y }| {
            let [left, top] = [bounds.x0, bounds.y0].map(f64::from);
            SamplePoint {
                x: (f64::from(x) - left) * SAMPLES as f64,
                y: (f64::from(y) - top) * SAMPLES as f64,
            }
        };
        // Scanline `i` lies at y = i + 0.5.
        let scanlines_above =
            |y: f64| ((y + 0.5) as i32).clamp(0, (rows * SAMPLES) as i32) as usize;
        let (top, bottom, mut crossings) = (bounds.y0 as f32, bounds.y1 as f32, 0);
        for edge in points.windows(2) {
            let (from, to) = (edge[0], edge[1]);
            let (upper, lower) = if from.y < to.y { (from, to) } else { (to, from) };
            // A pair that includes the end of a ring has a NaN, and so fails this test too.
            if (lower.y > top) & (upper.y < bottom) {
                let (upper, lower) = (in_samples(upper), in_samples(lower));
                let (first, end) = (scanlines_above(upper.y), scanlines_above(lower.y));
                if first < end {
                    self.add_edge(upper, lower, first..end, bounds.width());
                    crossings += (end - first) as u64;
                }
            }
        }
        // A crossing is taken to cost as much as painting four pixels.
        4 * crossings
    }

    /// Steps down an edge in fixed point, and toggles the samples at its crossing of each scanline.
    #[inline]
    fn add_edge(
        &mut self,
        upper: SamplePoint,
        lower: SamplePoint,
        scanlines: Range<usize>,
        width: usize,
    ) {
        debug_assert!(upper.y < lower.y && width < self.stride);
        let to_fixed = |samples: f64| (samples * (1_u64 << FRACTION_BITS) as f64) as i64;
        let slope = (lower.x - upper.x) / (lower.y - upper.y);
        let first_crossing = upper.x + (scanlines.start as f64 + 0.5 - upper.y) * slope;
        // Half a step of the stagger centres the pattern of samples in the pixel.
        let mut x = to_fixed(first_crossing + 0.5 / SAMPLES as f64);
        let step = to_fixed(slope);
        let (toggles, crossed) = (&mut self.toggles[..], &mut self.crossed[..]);
        for scanline in scanlines {
            let stagger = STAGGER[scanline % SAMPLES] << (FRACTION_BITS - SAMPLES.ilog2());
            let staggered = x.wrapping_add(stagger);
            // This is the first sample to the right of the edge.
            let sample = ((staggered >> FRACTION_BITS).max(0) as usize).min(width * SAMPLES);
            let pixel = scanline / SAMPLES * self.stride + sample / SAMPLES;
            toggles[pixel][scanline % SAMPLES] ^= 0xFF << (sample % SAMPLES);
            crossed[pixel / WORD_BITS] |= 1 << (pixel % WORD_BITS);
            x = x.wrapping_add(step);
        }
    }
}

/// The fraction of `samples` that is set, rounded to the nearest step of coverage.
#[inline]
fn coverage(samples: u64) -> u8 {
    coverage_at_step((samples.count_ones() * COVERAGE_STEPS + u64::BITS / 2) / u64::BITS)
}
