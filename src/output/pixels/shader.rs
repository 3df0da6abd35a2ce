//! The colours of gradients and patterns at the centres of pixels.

use fearless_simd::{f32x16, i32x16, prelude::*};
use kurbo::{Affine, Point};

use super::{Pixel, colours::Colours, tiles::TILE};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::Brush,
};

/// A brush that is not solid. It owns its data, so that a batch can hold it.
pub(super) struct Shader {
    /// From the image's pixels to the brush's own space, or to the pixels of its bitmap.
    to_brush: Affine,
    kind: Kind,
}

enum Kind {
    Linear(Vec<Stage>),
    Radial(Vec<Stage>),
    Pattern(Bitmap),
}

/// The part of a gradient from one stop to the next. Its straight colour at the offset `t` is
/// `colour + change · (t - start)`.
struct Stage {
    start: f32,
    colour: [f32; 4],
    change: [f32; 4],
}

impl Shader {
    /// Returns `None` for a solid brush, and for one that has no colours or no area.
    pub fn new(brush: &Brush<'_>) -> Option<Self> {
        let (kind, transform) = match *brush {
            Brush::Solid(_) | Brush::Linear { stops: [], .. } | Brush::Radial { stops: [], .. } => {
                return None;
            }
            Brush::Linear { stops, transform } => (Kind::Linear(stages(stops)), transform),
            Brush::Radial { stops, transform } => (Kind::Radial(stages(stops)), transform),
            Brush::Pattern { bitmap, .. } if bitmap.pixels.is_empty() => return None,
            Brush::Pattern { bitmap, transform } => {
                // Nearest-neighbour sampling would alias a minified bitmap, so it is first
                // box-filtered down to its size in the image.
                let [a, b, c, d, ..] = transform.as_coeffs();
                let sides = [a.hypot(b), c.hypot(d)].map(|side| side.round() as u32);
                let bitmap = bitmap.reduced(sides);
                let transform = bitmap.tiling_transform(transform);
                (Kind::Pattern(bitmap), transform)
            }
        };
        let to_brush = transform.inverse();
        to_brush.is_finite().then_some(Self { to_brush, kind })
    }

    /// The size of its heap allocations.
    pub fn bytes(&self) -> usize {
        match &self.kind {
            Kind::Linear(stages) | Kind::Radial(stages) => size_of_val(&stages[..]),
            Kind::Pattern(bitmap) => size_of_val(&bitmap.pixels[..]),
        }
    }

    /// The colours of the tile whose top left pixel is (`x`, `y`).
    #[inline(always)]
    pub fn shade<S: Simd>(&self, simd: S, (x, y): (i32, i32)) -> Colours<S> {
        let first = self.to_brush * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        match &self.kind {
            Kind::Linear(stages) => gradient(stages, self.positions(simd, first).0),
            Kind::Radial(stages) => {
                let (u, v) = self.positions(simd, first);
                gradient(stages, (u * u + v * v).sqrt())
            }
            Kind::Pattern(Bitmap { width, height, pixels }) => {
                // Moving to the first repeat keeps the positions small enough for `f32`.
                let wrap =
                    |at: f64, side: u32| at - (at / f64::from(side)).floor() * f64::from(side);
                let first = Point::new(wrap(first.x, *width), wrap(first.y, *height));
                let (u, v) = self.positions(simd, first);
                let (columns, rows) = (wrapped(u, *width), wrapped(v, *height));
                let pixel = |lane: usize| -> Pixel {
                    pixels[rows[lane] as usize * *width as usize + columns[lane] as usize]
                };
                Colours::load(simd, &std::array::from_fn(pixel))
            }
        }
    }

    /// Where the pixels of a tile lie in the brush, if its first lies at `first`.
    #[inline(always)]
    fn positions<S: Simd>(&self, simd: S, first: Point) -> (f32x16<S>, f32x16<S>) {
        // The limit keeps every sum and every square finite, and turns NaN into a number.
        let narrow =
            |value: f64| if value.abs() < 1e15 { value } else { 1e15_f64.copysign(value) } as f32;
        let [a, b, c, d, ..] = self.to_brush.as_coeffs().map(narrow);
        let x = f32x16::from_fn(simd, |pixel| (pixel % TILE) as f32);
        let y = f32x16::from_fn(simd, |pixel| (pixel / TILE) as f32);
        (x * a + y * c + narrow(first.x), x * b + y * d + narrow(first.y))
    }
}

/// The first stage starts at 0, and the last has the last colour throughout.
fn stages(stops: &[(f64, Colour)]) -> Vec<Stage> {
    let channels = |Colour { red, green, blue, alpha }| [red, green, blue, alpha].map(f32::from);
    let stage = |(&(start, from), &(end, to)): (&(f64, Colour), &(f64, Colour))| {
        let (colour, to, length) = (channels(from), channels(to), (end - start) as f32);
        let change = |channel: usize| (to[channel] - colour[channel]) / length.max(1e-9);
        Stage { start: start as f32, colour, change: std::array::from_fn(change) }
    };
    let first = [(0.0, stops[0].1)];
    first.iter().chain(stops).zip(stops.iter().chain(stops.last())).map(stage).collect()
}

#[inline(always)]
fn gradient<S: Simd>(stages: &[Stage], offsets: f32x16<S>) -> Colours<S> {
    let offsets = offsets.max(0.0).min(1.0);
    let stage_at = |offset: f32| stages.partition_point(|stage| stage.start <= offset).max(1) - 1;
    let mut channels = [offsets; 4];
    for stage in &stages[stage_at(offsets.reduce_min())..=stage_at(offsets.reduce_max())] {
        let (is_reached, along) = (offsets.simd_ge(stage.start), offsets - stage.start);
        for (channel, value) in channels.iter_mut().enumerate() {
            *value =
                is_reached.select(along * stage.change[channel] + stage.colour[channel], *value);
        }
    }
    for value in &mut channels {
        *value = value.max(0.0).min(255.0);
    }
    let [red, green, blue, alpha] = channels;
    let opacity = alpha * (1.0 / 255.0);
    Colours([red * opacity, green * opacity, blue * opacity, alpha])
}

/// The pixel that each position falls on, along a side that repeats without end.
#[inline(always)]
fn wrapped<S: Simd>(positions: f32x16<S>, side: u32) -> i32x16<S> {
    let length = side as f32;
    let within = positions - (positions / length).floor() * length;
    within.max(0.0).min(length).to_int::<i32x16<S>>().min(side as i32 - 1)
}
