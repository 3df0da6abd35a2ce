//! All use of tiny-skia.

use kurbo::{Affine, BezPath, Cap, Join, PathEl, Point};
use tiny_skia::{
    Color, FilterQuality, GradientStop, LineCap, LineJoin, LinearGradient, Paint, Path,
    PathBuilder, PathSegment, Pattern, PixmapMut, PixmapRef, RadialGradient, Shader, SpreadMode,
    Transform,
};

pub(super) use tiny_skia::Mask;

use super::{Pixel, pixel_rect::PixelRect};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::{Brush, FillRule, Pen},
};

/// A corner of a polygon. Each ring repeats its first corner and is followed by [`END_OF_RING`].
pub(super) type PolygonPoint = [f32; 2];

pub(super) const END_OF_RING: PolygonPoint = [f32::NAN; 2];

/// A [`Brush`] that can be kept.
pub(super) enum OwnedBrush {
    Solid(Colour),
    Gradient(Box<Shader<'static>>),
    Tiles(Box<(Bitmap, Affine)>),
}

impl OwnedBrush {
    /// `near` is a point in the area that is to be filled.
    pub fn new(brush: &Brush<'_>, near: Point) -> Option<Self> {
        let all = |stops: &[(f64, Colour)]| {
            stops.iter().map(|&(at, colour)| GradientStop::new(at as f32, color(colour))).collect()
        };
        let (origin, pad) = (tiny_skia::Point::zero(), SpreadMode::Pad);
        let gradient = match *brush {
            Brush::Solid(colour) => return Some(Self::Solid(colour)),
            Brush::Linear { stops, transform } => {
                LinearGradient::new(origin, (1.0, 0.0).into(), all(stops), pad, narrow(transform))
            }
            Brush::Radial { stops, transform } => {
                RadialGradient::new(origin, 0.0, origin, 1.0, all(stops), pad, narrow(transform))
            }
            Brush::Pattern { bitmap, transform } => {
                // Sampling takes the nearest pixel, so those that share a device pixel are averaged.
                let [a, b, c, d, ..] = transform.as_coeffs();
                let bitmap = bitmap.reduced([a.hypot(b), c.hypot(d)].map(|it| it.round() as u32));
                let transform = bitmap.tiling_transform(transform);
                // Starting from the nearest repeat keeps the offsets small enough for `f32`.
                let Point { x, y } = transform.inverse() * near;
                let repeat = (x - x % f64::from(bitmap.width), y - y % f64::from(bitmap.height));
                let transform = transform.pre_translate(repeat.into());
                return Some(Self::Tiles(Box::new((bitmap, transform))));
            }
        };
        gradient.map(|shader| Self::Gradient(Box::new(shader)))
    }

    fn shader(&self, band: PixelRect) -> Option<Shader<'_>> {
        let to_band = Affine::translate((0.0, -f64::from(band.y0)));
        Some(match self {
            Self::Solid(colour) => Shader::SolidColor(color(*colour)),
            Self::Gradient(shader) => {
                let mut shader = Shader::clone(shader);
                shader.transform(narrow(to_band));
                shader
            }
            Self::Tiles(tiles) => {
                let (Bitmap { width, height, pixels }, transform) = &**tiles;
                let pixmap = PixmapRef::from_bytes(pixels.as_flattened(), *width, *height)?;
                let transform = narrow(to_band * *transform);
                Pattern::new(pixmap, SpreadMode::Repeat, FilterQuality::Nearest, 1.0, transform)
            }
        })
    }
}

/// The part of a polygon that lies in one band, in the band's own coordinates.
pub(super) struct BandPath {
    path: Path,
    /// An estimate of what it costs to fill, in pixels.
    pub work: u64,
}

impl BandPath {
    /// `None` if nothing of it is in the band.
    pub fn new(polygon: &[PolygonPoint], band: PixelRect) -> Option<Self> {
        let (top, rows) = (band.y0 as f32, (band.y1 - band.y0) as f32);
        let mut builder = PathBuilder::with_capacity(polygon.len().min(64), polygon.len().min(64));
        let mut edge_rows = 0.0;
        for ring in polygon.split(|corner| corner[0].is_nan()) {
            let mut last = None;
            for edge in ring.windows(2) {
                let ([x0, y0], [x1, y1]) = (edge[0], edge[1]);
                let (y0, y1) = (y0 - top, y1 - top);
                let (from, to) = (y0.clamp(0.0, rows), y1.clamp(0.0, rows));
                // A level edge changes no winding number. The next edge leads over it.
                if from == to {
                    continue;
                }
                let at = |y: f32| [x0 + (x1 - x0) * ((y - y0) / (y1 - y0)), y];
                let (start, end) = (at(from), if to == y1 { [x1, y1] } else { at(to) });
                match last.replace(end) {
                    None => builder.move_to(start[0], start[1]),
                    Some(last) if last != start => builder.line_to(start[0], start[1]),
                    Some(_) => {}
                }
                builder.line_to(end[0], end[1]);
                edge_rows += f64::from((to - from).abs());
            }
        }
        let path = builder.finish()?;
        let (bounds, side_by_side) = (path.bounds(), edge_rows / f64::from(rows));
        // Edges that stand side by side may all cross, and each crossing is sorted out.
        let scanning = 32.0 * edge_rows + side_by_side * side_by_side;
        let work = (f64::from(bounds.width() * bounds.height()) + scanning) as u64;
        Some(Self { path, work })
    }

    /// All the pixels of `area`.
    pub fn of_area(area: PixelRect, band: PixelRect) -> Option<Self> {
        let [x0, y0, x1, y1] = [area.x0, area.y0, area.x1, area.y1].map(|edge| edge as f32);
        Self::new(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0], END_OF_RING], band)
    }

    /// `pixels` and `mask` have the size of `band`.
    pub fn fill(
        &self,
        pixels: &mut [Pixel],
        band: PixelRect,
        rule: FillRule,
        shading: &OwnedBrush,
        mask: Option<&Mask>,
    ) {
        let (width, height) = (band.width() as u32, (band.y1 - band.y0) as u32);
        let pixmap = PixmapMut::from_bytes(pixels.as_flattened_mut(), width, height);
        if let (Some(mut pixmap), Some(shader)) = (pixmap, shading.shader(band)) {
            let paint = Paint { shader, anti_alias: true, ..Paint::default() };
            pixmap.fill_path(&self.path, &paint, fill_rule(rule), Transform::identity(), mask);
        }
    }
}

/// The area that `pen` covers along `path`, by the non-zero rule.
pub(super) fn stroke(path: &[PathEl], pen: &Pen) -> BezPath {
    let stroke = tiny_skia::Stroke {
        width: pen.width as f32,
        miter_limit: pen.mitre_limit as f32,
        line_cap: match pen.cap {
            Cap::Butt => LineCap::Butt,
            Cap::Round => LineCap::Round,
            Cap::Square => LineCap::Square,
        },
        line_join: match pen.join {
            Join::Miter => LineJoin::Miter,
            Join::Round => LineJoin::Round,
            Join::Bevel => LineJoin::Bevel,
        },
        dash: None,
    };
    // At this resolution the stroker keeps within a sixteenth of a pixel.
    let area = build(path.iter().copied()).and_then(|path| path.stroke(&stroke, 4.0));
    let wide = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    let elements = area.iter().flat_map(Path::segments).map(|segment| match segment {
        PathSegment::MoveTo(a) => PathEl::MoveTo(wide(a)),
        PathSegment::LineTo(a) => PathEl::LineTo(wide(a)),
        PathSegment::QuadTo(a, b) => PathEl::QuadTo(wide(a), wide(b)),
        PathSegment::CubicTo(a, b, c) => PathEl::CurveTo(wide(a), wide(b), wide(c)),
        PathSegment::Close => PathEl::ClosePath,
    });
    elements.collect()
}

fn build(elements: impl Iterator<Item = PathEl>) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in elements {
        match element {
            PathEl::MoveTo(a) => builder.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => builder.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => builder.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => {
                let [x1, y1, x2, y2, x, y] = [a.x, a.y, b.x, b.y, c.x, c.y].map(|it| it as f32);
                builder.cubic_to(x1, y1, x2, y2, x, y);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn fill_rule(rule: FillRule) -> tiny_skia::FillRule {
    match rule {
        FillRule::NonZero => tiny_skia::FillRule::Winding,
        FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
    }
}

fn color(colour: Colour) -> Color {
    Color::from_rgba8(colour.red, colour.green, colour.blue, colour.alpha)
}

fn narrow(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|it| it as f32);
    Transform::from_row(a, b, c, d, e, f)
}
