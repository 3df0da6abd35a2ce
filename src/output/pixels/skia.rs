//! All use of tiny-skia: its stroker, its shaders and its general scan converter.

use kurbo::{Affine, BezPath, Cap, Join, PathEl, Point};
use tiny_skia::{
    Color, FilterQuality, GradientStop, LineCap, LineJoin, LinearGradient, Paint, Path,
    PathBuilder, PathSegment, Pattern, PixmapMut, PixmapRef, RadialGradient, Shader, SpreadMode,
    Transform,
};

pub(super) use tiny_skia::Mask;

use super::{Pixel, pixel_rect::PixelRect, polygon::PolygonPoint};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::{Brush, FillRule, Pen},
};

/// A [`Brush`] that owns its data, so that a batch can hold it.
pub(super) enum OwnedBrush {
    Solid(Colour),
    Gradient(Box<Shader<'static>>),
    Pattern(Box<OwnedPattern>),
}

pub(super) struct OwnedPattern {
    bitmap: Bitmap,
    /// From the bitmap's pixels to those of the image.
    transform: Affine,
}

impl OwnedPattern {
    fn new(bitmap: &Bitmap, transform: Affine, fill_centre: Point) -> Self {
        // Nearest-neighbour sampling would alias a minified bitmap, so it is first box-filtered
        // down to its size in the image.
        let [a, b, c, d, ..] = transform.as_coeffs();
        let bitmap = bitmap.reduced([a.hypot(b), c.hypot(d)].map(|side| side.round() as u32));
        let transform = bitmap.tiling_transform(transform);
        // Moving the origin to a repeat beside the fill keeps the offsets small enough for `f32`.
        let Point { x, y } = transform.inverse() * fill_centre;
        let repeat = (x - x % f64::from(bitmap.width), y - y % f64::from(bitmap.height));
        Self { bitmap, transform: transform.pre_translate(repeat.into()) }
    }
}

impl OwnedBrush {
    /// Returns `None` for a gradient that tiny-skia refuses.
    pub fn new(brush: &Brush<'_>, fill_centre: Point) -> Option<Self> {
        let to_skia_stops = |stops: &[(f64, Colour)]| {
            let convert =
                |&(offset, colour)| GradientStop::new(offset as f32, to_skia_colour(colour));
            stops.iter().map(convert).collect()
        };
        let (origin, pad) = (tiny_skia::Point::zero(), SpreadMode::Pad);
        let gradient = match *brush {
            Brush::Solid(colour) => return Some(Self::Solid(colour)),
            Brush::Linear { stops, transform } => {
                let (stops, transform) = (to_skia_stops(stops), to_skia_transform(transform));
                LinearGradient::new(origin, (1.0, 0.0).into(), stops, pad, transform)
            }
            Brush::Radial { stops, transform } => {
                let (stops, transform) = (to_skia_stops(stops), to_skia_transform(transform));
                RadialGradient::new(origin, 0.0, origin, 1.0, stops, pad, transform)
            }
            Brush::Pattern { bitmap, transform } => {
                let pattern = OwnedPattern::new(bitmap, transform, fill_centre);
                return Some(Self::Pattern(Box::new(pattern)));
            }
        };
        gradient.map(|shader| Self::Gradient(Box::new(shader)))
    }

    /// The brush as a shader whose rows are counted from the top of `band`.
    fn shader(&self, band: PixelRect) -> Option<Shader<'_>> {
        let to_band = Affine::translate((0.0, -f64::from(band.y0)));
        Some(match self {
            Self::Solid(colour) => Shader::SolidColor(to_skia_colour(*colour)),
            Self::Gradient(shader) => {
                let mut shader = Shader::clone(shader);
                shader.transform(to_skia_transform(to_band));
                shader
            }
            Self::Pattern(pattern) => {
                let Bitmap { width, height, pixels } = &pattern.bitmap;
                let pixmap = PixmapRef::from_bytes(pixels.as_flattened(), *width, *height)?;
                let transform = to_skia_transform(to_band * pattern.transform);
                Pattern::new(pixmap, SpreadMode::Repeat, FilterQuality::Nearest, 1.0, transform)
            }
        })
    }
}

/// The part of a polygon that lies in one band, with rows counted from the top of the band.
pub(super) struct BandPath {
    path: Path,
    /// An estimate of what it costs to fill, in pixels.
    pub work: u64,
}

impl BandPath {
    /// Clips each edge to the band's rows, or returns `None` if no edge remains.
    ///
    /// The pieces are connected by horizontal lines, which change no winding number.
    pub fn new(points: &[PolygonPoint], band: PixelRect) -> Option<Self> {
        let (top, rows) = (band.y0 as f32, (band.y1 - band.y0) as f32);
        let mut builder = PathBuilder::with_capacity(points.len().min(64), points.len().min(64));
        let mut total_edge_height = 0.0;
        for ring in points.split(PolygonPoint::is_end_of_ring) {
            let mut last = None;
            for edge in ring.windows(2) {
                let (x0, x1) = (edge[0].x, edge[1].x);
                let (y0, y1) = (edge[0].y - top, edge[1].y - top);
                let (start_y, end_y) = (y0.clamp(0.0, rows), y1.clamp(0.0, rows));
                // Such an edge is horizontal or outside the band.
                if start_y == end_y {
                    continue;
                }
                let point_at =
                    |y: f32| PolygonPoint { x: x0 + (x1 - x0) * ((y - y0) / (y1 - y0)), y };
                let start = point_at(start_y);
                let end = if end_y == y1 { PolygonPoint { x: x1, y: y1 } } else { point_at(end_y) };
                match last.replace(end) {
                    None => builder.move_to(start.x, start.y),
                    Some(last) if last != start => builder.line_to(start.x, start.y),
                    Some(_) => {}
                }
                builder.line_to(end.x, end.y);
                total_edge_height += f64::from((end_y - start_y).abs());
            }
        }
        let path = builder.finish()?;
        let (bounds, mean_active_edges) = (path.bounds(), total_edge_height / f64::from(rows));
        // Every two active edges may cross, and each crossing reorders the active edge list.
        let edge_work = 32.0 * total_edge_height + mean_active_edges * mean_active_edges;
        let work = (f64::from(bounds.width() * bounds.height()) + edge_work) as u64;
        Some(Self { path, work })
    }

    pub fn from_rect(rect: PixelRect, band: PixelRect) -> Option<Self> {
        let PixelRect { x0, y0, x1, y1 } = rect;
        let [a, b, c, d] = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
            .map(|(x, y)| PolygonPoint { x: x as f32, y: y as f32 });
        Self::new(&[a, b, c, d, a, PolygonPoint::END_OF_RING], band)
    }

    /// `pixels` and `mask` cover the whole of `band`.
    pub fn fill(
        &self,
        pixels: &mut [Pixel],
        band: PixelRect,
        rule: FillRule,
        brush: &OwnedBrush,
        mask: Option<&Mask>,
    ) {
        debug_assert_eq!(pixels.len() as u64, band.pixel_count());
        debug_assert!(mask.is_none_or(|mask| mask.data().len() == pixels.len()));
        let (width, height) = (band.width() as u32, (band.y1 - band.y0) as u32);
        let pixmap = PixmapMut::from_bytes(pixels.as_flattened_mut(), width, height);
        if let (Some(mut pixmap), Some(shader)) = (pixmap, brush.shader(band)) {
            let paint = Paint { shader, anti_alias: true, ..Paint::default() };
            pixmap.fill_path(&self.path, &paint, to_skia_rule(rule), Transform::identity(), mask);
        }
    }
}

/// The outline of the stroke of `path`, which is to be filled by the non-zero rule.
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
    // At this resolution scale the stroker stays within a sixteenth of a pixel.
    let outline = to_skia_path(path.iter().copied()).and_then(|path| path.stroke(&stroke, 4.0));
    let widen = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    let elements = outline.iter().flat_map(Path::segments).map(|segment| match segment {
        PathSegment::MoveTo(a) => PathEl::MoveTo(widen(a)),
        PathSegment::LineTo(a) => PathEl::LineTo(widen(a)),
        PathSegment::QuadTo(a, b) => PathEl::QuadTo(widen(a), widen(b)),
        PathSegment::CubicTo(a, b, c) => PathEl::CurveTo(widen(a), widen(b), widen(c)),
        PathSegment::Close => PathEl::ClosePath,
    });
    elements.collect()
}

fn to_skia_path(elements: impl Iterator<Item = PathEl>) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in elements {
        match element {
            PathEl::MoveTo(a) => builder.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => builder.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => builder.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => {
                let [x1, y1, x2, y2, x, y] =
                    [a.x, a.y, b.x, b.y, c.x, c.y].map(|value| value as f32);
                builder.cubic_to(x1, y1, x2, y2, x, y);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn to_skia_rule(rule: FillRule) -> tiny_skia::FillRule {
    match rule {
        FillRule::NonZero => tiny_skia::FillRule::Winding,
        FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
    }
}

fn to_skia_colour(colour: Colour) -> Color {
    Color::from_rgba8(colour.red, colour.green, colour.blue, colour.alpha)
}

fn to_skia_transform(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}
