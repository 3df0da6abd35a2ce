//! Resamples a raster to device pixels.
//!
//! A pixel belongs to the raster that holds its centre, and is then painted in full, so rasters
//! that abut neither overlap nor leave a seam.
//!
//! Every case starts by averaging a grid of boxes of cells (see [`average`]). If the raster is
//! aligned with the device's axes, each axis gets its own filter, and a pixel shows one box:
//!
//! ```text
//!          magnified: nearest neighbour       minified: box filter
//! cells    |     0     |     1     |          |0|1|2|3|4|5|6|7|8|
//! pixels   | 0 | 0 | 0 | 1 | 1 | 1 |          | 0-2 | 3-5 | 6-8 |
//! boxes    one for each cell                  one for each pixel
//! ```
//!
//! A rotated or sheared raster is reduced to boxes about as large as a pixel, like a mipmap level
//! of just the right size. The pixels are interpolated linearly between those along an axis that is
//! minified, and take the nearest cell along one that is magnified.

use std::ops::Range;

use kurbo::{Affine, Point, Rect};

use super::{average::average, colouring::Pixel, job::Job, raster::Raster, sums::UNITS_PER_CELL};
use crate::base::{Bitmap, Result};

/// Where a pixel is sampled. It is just past the middle, so that rounding errors cannot decide
/// which side of an edge a pixel is on when the edge runs exactly through its middle.
const CENTRE: f64 = 0.5 + 1.0 / 2048.0;

/// A bitmap, and the device pixel of its top left corner.
#[derive(Debug)]
pub(crate) struct Pixels {
    pub x: i32,
    pub y: i32,
    pub bitmap: Bitmap,
}

impl Pixels {
    fn new([xs, ys]: [Range<i32>; 2], pixels: Vec<Pixel>) -> Self {
        let (width, height) = (xs.len() as u32, ys.len() as u32);
        Self { x: xs.start, y: ys.start, bitmap: Bitmap { width, height, pixels } }
    }
}

/// The pixels of `window`, given as its columns and its rows, that a raster may paint, if any.
/// `to_device` maps NVDC to pixels.
pub(crate) fn resample(
    raster: &Raster,
    to_device: Affine,
    window: [Range<i32>; 2],
    job: &mut Job<'_>,
) -> Result<Option<Pixels>> {
    raster.check_size(job.budget)?;
    let transform = to_device * raster.placement;
    if !transform.is_finite() || transform.determinant() == 0.0 {
        return Ok(None);
    }
    // Cell (u, v) is at x = a u + c v + e, y = b u + d v + f.
    let [a, b, c, d, e, f] = transform.as_coeffs();
    let (width, height) = (raster.width, raster.height);
    // Whether these factors on u and v move no cell by as much as a thousandth of a pixel.
    let is_negligible = |per_u: f64, per_v: f64| {
        per_u.abs() * f64::from(width) + per_v.abs() * f64::from(height) < 1e-3
    };
    let [xs, ys] = window;
    let (axes, transposed) = if is_negligible(b, c) {
        (AxisMapping::new(a, e, width, xs).zip(AxisMapping::new(d, f, height, ys)), false)
    } else if is_negligible(a, d) {
        (AxisMapping::new(c, e, height, xs).zip(AxisMapping::new(b, f, width, ys)), true)
    } else {
        return resample_skewed(raster, transform, [xs, ys], job);
    };
    axes.map(|(x, y)| resample_aligned(raster, &x, &y, transposed, job)).transpose()
}

pub(super) fn to_fixed(cells: f64) -> i64 {
    (cells * UNITS_PER_CELL as f64).round() as i64
}

/// The mapping from the pixels along one axis of the device to the cells along one of the raster.
struct AxisMapping {
    pixels: Range<i32>,
    /// The edges of the boxes that the pixels show, in fixed point and in ascending order.
    edges: Vec<i64>,
    /// For each of `pixels`, the index of its box.
    boxes: Vec<usize>,
    /// A raster that is too thin to hold the centre of any pixel is drawn one pixel thick, with its
    /// true thickness as its opacity. Otherwise this is 1.
    opacity: f64,
}

impl AxisMapping {
    /// Cell `u` starts at device coordinate `scale * u + shift`. Returns `None` if there is nothing
    /// to draw in `window`.
    fn new(scale: f64, shift: f64, cells: u32, window: Range<i32>) -> Option<Self> {
        let count = f64::from(cells);
        let (low, high) = (shift.min(shift + scale * count), shift.max(shift + scale * count));
        let (mut first, mut end) = ((low - CENTRE).ceil(), (high - CENTRE).ceil());
        let mut opacity = 1.0;
        if first == end {
            first = low.midpoint(high).floor();
            (end, opacity) = (first + 1.0, high - low);
        }
        let pixels = window.start.max(first as i32)..window.end.min(end as i32);
        if pixels.is_empty() {
            return None;
        }
        let cell_at = |device: f64| (device - shift) / scale;
        let is_magnified = scale.abs() > 1.0 - 1e-9;
        let (edges, boxes) = if is_magnified {
            let cell =
                |pixel: i32| cell_at(f64::from(pixel) + CENTRE).clamp(0.0, count - 1.0) as i64;
            let ends = [cell(pixels.start), cell(pixels.end - 1)];
            let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let boxes = pixels.clone().map(|pixel| (cell(pixel) - least) as usize);
            ((least..=most + 1).map(|cell| cell * UNITS_PER_CELL).collect(), boxes.collect())
        } else {
            // The boxes of the raster's outermost pixels end where it does, so no cell is left out.
            let edge = |pixel: i32| match f64::from(pixel) {
                at if at == first || at == end => {
                    if (at == first) == (scale > 0.0) {
                        0
                    } else {
                        to_fixed(count)
                    }
                }
                at => to_fixed(cell_at(at).clamp(0.0, count)),
            };
            let mut edges: Vec<i64> = (pixels.start..=pixels.end).map(edge).collect();
            let mut boxes: Vec<usize> = (0..pixels.len()).collect();
            if scale < 0.0 {
                edges.reverse();
                boxes.reverse();
            }
            (edges, boxes)
        };
        // Coordinates too large for their precision could give boxes without width.
        let usable = edges.is_sorted_by(|a, b| a < b) && edges.len() <= 2 * pixels.len() + 2;
        usable.then_some(Self { pixels, edges, boxes, opacity })
    }

    /// Whether pixel `i` shows box `i`, so that the means of the boxes are the pixels already.
    fn is_one_to_one(&self) -> bool {
        self.edges.len() == self.boxes.len() + 1
            && self.boxes.iter().copied().eq(0..self.boxes.len())
    }
}

/// A raster whose rows run along the device's rows or, if `transposed`, down its columns.
fn resample_aligned(
    raster: &Raster,
    x: &AxisMapping,
    y: &AxisMapping,
    transposed: bool,
    job: &mut Job<'_>,
) -> Result<Pixels> {
    let (along, across) = if transposed { (y, x) } else { (x, y) };
    let mut means = average(raster, [&along.edges, &across.edges], job)?;
    let opacity = x.opacity * y.opacity;
    if opacity < 1.0 {
        let fade = |component: &mut u8| *component = (f64::from(*component) * opacity + 0.5) as u8;
        means.as_flattened_mut().iter_mut().for_each(fade);
    }
    let place = [x.pixels.clone(), y.pixels.clone()];
    if !transposed && x.is_one_to_one() && y.is_one_to_one() {
        return Ok(Pixels::new(place, means));
    }
    let stride = along.edges.len() - 1;
    let (x_step, y_step) = if transposed { (stride, 1) } else { (1, stride) };
    let mut pixels = Vec::with_capacity(x.boxes.len() * y.boxes.len());
    for (i, &row) in y.boxes.iter().enumerate() {
        // Under magnification, a row of pixels often repeats the one before.
        if i > 0 && y.boxes[i - 1] == row {
            pixels.extend_from_within(pixels.len() - x.boxes.len()..);
        } else {
            pixels.extend(x.boxes.iter().map(|column| means[row * y_step + column * x_step]));
        }
    }
    Ok(Pixels::new(place, pixels))
}

/// A rotated or sheared raster, by inverse mapping from each pixel to the cells.
///
/// It goes through the device in square blocks, which bounds the boxes that are held at one time,
/// however sharp the shear.
fn resample_skewed(
    raster: &Raster,
    transform: Affine,
    [xs, ys]: [Range<i32>; 2],
    job: &mut Job<'_>,
) -> Result<Option<Pixels>> {
    const BLOCK: i32 = 256;
    let cells = raster.cell_space();
    let bounds = transform.transform_rect_bbox(cells).expand();
    let xs = xs.start.max(bounds.x0 as i32)..xs.end.min(bounds.x1 as i32);
    let ys = ys.start.max(bounds.y0 as i32)..ys.end.min(bounds.y1 as i32);
    let to_cells = transform.inverse();
    if xs.is_empty() || ys.is_empty() || !to_cells.is_finite() {
        return Ok(None);
    }
    let blocks = |range: Range<i32>| {
        let end = range.end;
        range.step_by(BLOCK as usize).map(move |start| start..end.min(start.saturating_add(BLOCK)))
    };
    let mut pixels = vec![[0; 4]; xs.len() * ys.len()];
    for rows in blocks(ys.clone()) {
        for columns in blocks(xs.clone()) {
            let [x0, y0, x1, y1] =
                [columns.start, rows.start, columns.end, rows.end].map(f64::from);
            let under = to_cells.transform_rect_bbox(Rect::new(x0, y0, x1, y1));
            job.budget.tick(rows.len() * columns.len())?;
            let Some(patch) = Patch::new(raster, to_cells, under, job)? else { continue };
            for y in rows.clone() {
                let start =
                    (y - ys.start) as usize * xs.len() + (columns.start - xs.start) as usize;
                for (pixel, x) in pixels[start..].iter_mut().zip(columns.clone()) {
                    let at = to_cells * Point::new(f64::from(x) + CENTRE, f64::from(y) + CENTRE);
                    if cells.contains(at) {
                        *pixel = patch.sample(at);
                    }
                }
            }
        }
    }
    Ok(Some(Pixels::new([xs, ys], pixels)))
}

/// The means of the boxes under one block of a skewed raster.
struct Patch {
    columns: PatchAxis,
    rows: PatchAxis,
    means: Vec<Pixel>,
}

/// The boxes of a patch along one axis of the raster. They are a part of an even division of the
/// whole raster, so neighbouring blocks agree on them.
struct PatchAxis {
    /// At most 1.
    boxes_per_cell: f64,
    /// The index of the patch's first box in that division.
    first: i64,
    edges: Vec<i64>,
}

/// The two boxes that linear interpolation reads, as indexes within a patch.
struct Taps {
    before: usize,
    after: usize,
    /// In 256ths. The rest is the weight of `before`.
    after_weight: u32,
}

impl PatchAxis {
    /// The boxes from cell `low` to cell `high`, with a margin for interpolation. The raster has
    /// `cells` along this axis, of which a pixel spans `footprint`.
    fn new(cells: u32, footprint: f64, low: f64, high: f64) -> Option<Self> {
        let cells = f64::from(cells);
        let count = (cells / footprint.max(1.0)).ceil().max(1.0);
        let boxes_per_cell = count / cells;
        let first = (low * boxes_per_cell - 1.0).max(0.0) as i64;
        let end = (high * boxes_per_cell + 2.0).min(count) as i64;
        let edges = || (first..=end).map(|i| to_fixed(i as f64 * cells / count)).collect();
        (first < end && end - first < 1024).then(|| Self { boxes_per_cell, first, edges: edges() })
    }

    /// The boxes whose centres lie on either side of a cell coordinate. If the boxes are single
    /// cells, both are the one that holds it.
    #[inline]
    fn taps(&self, cell: f64) -> Taps {
        let clamp =
            |index: i64| (index - self.first).clamp(0, self.edges.len() as i64 - 2) as usize;
        if self.boxes_per_cell == 1.0 {
            let nearest = clamp(cell as i64);
            return Taps { before: nearest, after: nearest, after_weight: 0 };
        }
        // This is in 256ths of a box, from the centre of box 0.
        let at = (cell * self.boxes_per_cell * 256.0) as i64 - 128;
        Taps {
            before: clamp(at >> 8),
            after: clamp((at >> 8) + 1),
            after_weight: (at & 255) as u32,
        }
    }
}

impl Patch {
    fn new(
        raster: &Raster,
        to_cells: Affine,
        under: Rect,
        job: &mut Job<'_>,
    ) -> Result<Option<Self>> {
        let [a, b, c, d, ..] = to_cells.as_coeffs();
        // The footprints are the lengths of the gradients of u and v, in cells for each pixel.
        let columns = PatchAxis::new(raster.width, a.hypot(c), under.x0, under.x1);
        let rows = PatchAxis::new(raster.height, b.hypot(d), under.y0, under.y1);
        let Some((columns, rows)) = columns.zip(rows) else { return Ok(None) };
        let means = average(raster, [&columns.edges, &rows.edges], job)?;
        Ok(Some(Self { columns, rows, means }))
    }

    /// The bilinear interpolation of the means at a point in cell space.
    #[inline]
    fn sample(&self, at: Point) -> Pixel {
        let Taps { before: left, after: right, after_weight: x } = self.columns.taps(at.x);
        let Taps { before: upper, after: lower, after_weight: y } = self.rows.taps(at.y);
        let stride = self.columns.edges.len() - 1;
        let blend = |row: usize| -> [u32; 4] {
            let (a, b) = (self.means[row * stride + left], self.means[row * stride + right]);
            std::array::from_fn(|i| u32::from(a[i]) * (256 - x) + u32::from(b[i]) * x)
        };
        let (a, b) = (blend(upper), blend(lower));
        std::array::from_fn(|i| ((a[i] * (256 - y) + b[i] * y + (1 << 15)) >> 16) as u8)
    }
}
