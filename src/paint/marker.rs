//! Marker types 1 to 5.

use kurbo::{Circle, Point, Shape, Vec2};

use super::{DrawContext, Painter};
use crate::{
    base::{Result, WarningKind},
    paint::backend::Pen,
    scene::model::{Marker, Span},
};

/// The width of the strokes of a large marker, as a part of its size.
const STROKE: f64 = 0.05;

const PLUS: &[(f64, f64)] = &[(1.0, 0.0), (0.0, 1.0)];
const CROSS: &[(f64, f64)] = &[(1.0, 1.0), (1.0, -1.0)];
const ASTERISK: &[(f64, f64)] = &[(0.0, 1.0), (0.866, 0.5), (0.866, -0.5)];

impl Painter<'_> {
    pub(super) fn markers(
        &mut self,
        points: Span<Point>,
        marker: &Marker,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let plain =
            self.plain_line_style(marker.colour, self.scene.picture.thin_line_width(), context).pen;
        // T.20.7: zero is the least size available, which still shows the shape.
        let size = if marker.size > 0.0 { marker.size * context.scale } else { 3.0 * plain.width };
        let pen = Pen { width: plain.width.max(size * STROKE), ..plain };
        let radius = size.max(pen.width) / 2.0;
        let arms = match marker.marker_type {
            1 | 4 => &[],
            2 => PLUS,
            3 => ASTERISK,
            5 => CROSS,
            other => {
                let message = format!("marker type {other} is not defined; an asterisk is drawn");
                self.warn(WarningKind::BadValue, message);
                ASTERISK
            }
        };
        let window = context.window.inflate(radius + pen.width, radius + pen.width);
        for &point in self.scene.picture.geometry.points.slice(points) {
            self.scene.budget.tick(1)?;
            let centre = context.transform * point;
            if !window.contains(centre) {
                continue;
            }
            if marker.marker_type == 1 {
                // A little wider than a line, to put as much ink on a pixel.
                self.dot(centre, &Pen { width: plain.width * 1.5, ..pen });
            } else {
                self.with_path(|painter, path| {
                    if arms.is_empty() {
                        path.extend(Circle::new(centre, radius).path_elements(radius * 1e-4));
                    }
                    for &arm in arms {
                        path.move_to(centre - Vec2::from(arm) * radius);
                        path.line_to(centre + Vec2::from(arm) * radius);
                    }
                    painter.backend.stroke(path.elements(), &pen);
                });
            }
            self.checkpoint(32)?;
        }
        Ok(())
    }
}
