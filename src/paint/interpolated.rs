//! Interpolated interiors: CGM's gradients.
//!
//! The reference geometry is two vectors `u` and `v` from the fill reference point, which span the
//! gradient's own space. A parallel interior is a linear gradient along `u`, and an elliptical one
//! a radial gradient whose unit circle has the conjugate radii `u` and `v`. A triangular one is
//! Gouraud shading, which is computed here pixel by pixel unless the back end takes it.

use kurbo::{Affine, Point, Rect, Vec2};

use super::{DrawContext, Painter, area::Interior};
use crate::{
    base::{Bitmap, Colour, Result, WarningKind},
    paint::backend::{Brush, Clip, Triangle},
    scene::{model::InterpolationGeometry, overlay::Tint},
};

/// A triangular interior goes to the back end in strips of this many rows, or fewer if they would
/// have more than this many pixels.
const STRIP_ROWS: f64 = 128.0;
const STRIP_PIXELS: f64 = 1e6;

/// Each pixel of a gradient is compared with every stop. The profile allows 9.
const MOST_STOPS: usize = 257;

impl Painter<'_> {
    pub(super) fn interpolated(
        &mut self,
        interior: &Interior<'_>,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let Some(interpolation) = &interior.fill.interpolation else {
            self.fill(interior, &Brush::Solid(interior.colour));
            return Ok(());
        };
        self.count_detail(interpolation.colours.len() as u64)?;
        let _stops =
            self.scene.budget.hold(interpolation.colours.len() * 2 * size_of::<(f64, Colour)>())?;
        let intensity = context.style.fill_colour.filter(|tint| matches!(tint, Tint::Intensity(_)));
        let colours: Vec<_> =
            interpolation.colours.iter().map(|&colour| Tint::apply(intensity, colour)).collect();
        let (u, v) = match interpolation.geometry {
            InterpolationGeometry::Parallel(u) => (u, u.turn_90()),
            InterpolationGeometry::Elliptical(u, v) | InterpolationGeometry::Triangular(u, v) => {
                (u, v)
            }
        };
        let origin = interior.reference_point;
        let transform = context.transform * Affine::new([u.x, u.y, v.x, v.y, origin.x, origin.y]);
        let (mut stops, span) = stops(&interpolation.stages, &colours);
        if stops.len() > MOST_STOPS {
            let message =
                format!("only {MOST_STOPS} colours of an interpolated interior are drawn");
            self.warn(WarningKind::Unsupported, message);
            let last = stops.len() as u64 - 1;
            let kept =
                |index: usize| stops[(index as u64 * last / (MOST_STOPS as u64 - 1)) as usize];
            stops = (0..MOST_STOPS).map(kept).collect();
        }
        let scaled = transform.pre_scale(span);
        let usable = |transform: Affine| transform.is_finite() && transform.inverse().is_finite();
        match (interpolation.geometry, &colours[..]) {
            (InterpolationGeometry::Triangular(..), &[a, b, c, ..]) if usable(transform) => {
                let triangle = Triangle { colours: [a, b, c], transform };
                if !self.backend.try_triangle(interior.boundary.elements(), &triangle) {
                    self.triangular(interior, &triangle, context.window.expand())?;
                }
            }
            (InterpolationGeometry::Parallel(_), _) if usable(scaled) => {
                self.fill(interior, &Brush::Linear { stops: &stops, transform: scaled });
            }
            (InterpolationGeometry::Elliptical(..), _) if usable(scaled) => {
                self.fill(interior, &Brush::Radial { stops: &stops, transform: scaled });
            }
            _ => self.fill(interior, &Brush::Solid(*colours.last().unwrap_or(&interior.colour))),
        }
        Ok(())
    }

    /// The point (x, y) of the triangle's own space has the barycentric coordinates
    /// (1 - x - y, x, y).
    fn triangular(
        &mut self,
        interior: &Interior<'_>,
        triangle: &Triangle,
        window: Rect,
    ) -> Result<()> {
        if window.is_zero_area() {
            return Ok(());
        }
        let to_unit = triangle.transform.inverse();
        let corners = triangle.colours.map(|colour| colour.premultiplied().map(f64::from));
        let colour_at = |pixel: Point| {
            let Point { x, y } = to_unit * pixel;
            let weights = [1.0 - x - y, x, y].map(|weight| weight.max(0.0));
            let total: f64 = weights.iter().sum();
            std::array::from_fn(|channel| {
                let mix: f64 =
                    (0..3).map(|corner| corners[corner][channel] * weights[corner]).sum();
                (mix / total + 0.5) as u8
            })
        };
        self.backend.push_clip(Clip::Path(interior.boundary.elements()));
        let rows = (STRIP_PIXELS / window.width()).floor().clamp(1.0, STRIP_ROWS);
        let result = (0..(window.height() / rows).ceil() as u32).try_for_each(|strip| {
            let corner = Vec2::new(window.x0, window.y0 + f64::from(strip) * rows);
            let (width, height) = (window.width() as u32, (window.y1 - corner.y).min(rows) as u32);
            self.count_detail(u64::from(width) * u64::from(height) / 64)?;
            let centres = (0..height).flat_map(|y| {
                (0..width).map(move |x| Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5) + corner)
            });
            let bitmap = Bitmap { width, height, pixels: centres.map(colour_at).collect() };
            self.backend.bitmap(&bitmap, corner.to_point());
            Ok(())
        });
        self.backend.pop_clip();
        result
    }
}

/// The gradient stops, with offsets from 0 to 1, and the multiple of the reference geometry that
/// offset 1 stands for. Each stage designator says where its stage ends, in units of that geometry.
fn stops(stages: &[f64], colours: &[Colour]) -> (Vec<(f64, Colour)>, f64) {
    let mut reached = 0.0_f64;
    let offsets = std::iter::once(&0.0).chain(stages).map(|&stage| {
        reached = reached.max(stage);
        reached
    });
    let mut stops: Vec<_> = offsets.zip(colours.iter().copied()).collect();
    let span = reached.max(1.0);
    stops.iter_mut().for_each(|(offset, _)| *offset /= span);
    (stops, span)
}
