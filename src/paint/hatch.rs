//! Hatched interiors.
//!
//! A hatch is a set of *families* of parallel lines, each of which covers the whole plane and is
//! anchored at the fill reference point. Line `k` of a family is `origin + k step + t along`:
//!
//! ```text
//!   ----------------------------  k = 1
//!          ^ step
//!   ------o-----> along ---------  k = 0, through origin
//!
//!   ----------------------------  k = -1
//! ```
//!
//! Unless the back end takes the hatch as it is, the lines that cross the window are stroked one by
//! one, with the boundary of the area as a clip.

use kurbo::{BezPath, Point, Vec2};

use super::{
    DrawContext, Painter,
    area::Interior,
    dash_pattern::{AtVertices, DashPattern},
    hatch_styles::{self, LineFamily, SPACING},
    line::LineStyle,
};
use crate::{
    base::{Reservation, Result, WarningKind},
    paint::backend::{Brush, Clip, Hatch, HatchLines},
    scene::model::{HatchStyle, Revision},
};

/// Lines closer than this many pixels are drawn as their average tone.
const FINEST_SPACING: f64 = 2.0;

/// A hatch with more lines than this in a pixel, over all its families, is drawn so too.
const GREATEST_DENSITY: f64 = 2.0;

/// A standard hatch has a fixed spacing in millimetres, which would turn it grey in a small image
/// of a large sheet. Its spacing is therefore raised to this many pixels, but not above 2.25% of
/// the sheet, which is what it has on a small sheet.
const OPEN_SPACING: f64 = 10.0;

/// The most families in a hatch that is offered to the back end. The profile allows this many.
const MOST_OFFERED_FAMILIES: usize = 16;

/// Parallel lines in device space: one through `origin`, and the others `step` apart.
struct Family {
    origin: Point,
    /// A unit vector.
    along: Vec2,
    step: Vec2,
    line_type: i32,
    /// Dashes of its own, in place of the line type's.
    dashes: Option<DashPattern>,
}

impl Family {
    /// The family along `direction`, `offset` to the left of `origin`, from lengths in NVDC.
    fn new(
        origin: Point,
        direction: Vec2,
        period: f64,
        offset: f64,
        context: &DrawContext<'_>,
    ) -> Self {
        let left = direction.normalize().turn_90();
        Self {
            origin: context.transform * (origin + left * offset),
            along: context.device_vector(direction).normalize(),
            step: context.device_vector(left * period),
            line_type: 1,
            dashes: None,
        }
    }

    /// The signed distance between neighbouring lines: `along × step`.
    fn spacing(&self) -> f64 {
        self.along.cross(self.step)
    }
}

impl Painter<'_> {
    pub(super) fn hatch(
        &mut self,
        interior: &Interior<'_>,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        if let Some(colour) = context.auxiliary {
            self.fill(interior, &Brush::Solid(colour));
        }
        let mut held = self.scene.budget.reservation();
        let (families, revision) = self.families(interior, context, &mut held)?;
        self.count_detail(families.len() as u64)?;
        let width = self.scene.picture.thin_line_width();
        let line_style =
            LineStyle { revision, ..self.plain_line_style(interior.colour, width, context) };
        // The density is in lines for each pixel, and the tone is the fraction that they cover. A
        // family with no direction or no spacing makes it NaN or infinite, and so a solid fill.
        let density: f64 = families.iter().map(|family| 1.0 / family.spacing().abs()).sum();
        let finest = families.iter().map(|family| family.spacing().abs()).fold(f64::MAX, f64::min);
        if !(0.0..=GREATEST_DENSITY).contains(&density) || finest < FINEST_SPACING {
            let tone = (density * width * context.scale).min(1.0);
            self.fill(interior, &Brush::Solid(interior.colour.faded(tone)));
            return Ok(());
        }
        if let Some(hatch) = self.to_hatch(&families, &line_style, context)
            && self.backend.try_hatch(interior.boundary.elements(), &hatch)
        {
            return Ok(());
        }
        self.backend.push_clip(Clip::Path(interior.boundary.elements()));
        let context = DrawContext { auxiliary: None, ..*context };
        let result =
            families.iter().try_for_each(|family| self.draw_family(family, &line_style, &context));
        self.backend.pop_clip();
        result
    }

    /// The hatch for a back end, if it has few families and their lines are solid or plainly
    /// dashed.
    fn to_hatch(
        &self,
        families: &[Family],
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Option<Hatch> {
        let lines = |family: &Family| {
            let of_type = self
                .plain_dashes(&LineStyle { line_type: family.line_type, ..*line_style }, context)?;
            let dashes = match family.dashes.as_ref().or(of_type.as_ref()) {
                Some(pattern) if pattern.is_too_fine() => return None,
                Some(pattern) => Some(pattern.to_dashes(0.0, 1.0)?),
                None => None,
            };
            let Family { origin, along, step, .. } = *family;
            (origin.is_finite() && family.spacing().is_finite()).then_some(HatchLines {
                origin,
                along,
                step,
                dashes,
            })
        };
        if families.len() > MOST_OFFERED_FAMILIES {
            return None;
        }
        Some(Hatch {
            pen: line_style.pen,
            families: families.iter().map(lines).collect::<Option<_>>()?,
        })
    }

    /// The families of the hatch, and the revision of the picture's tables in which their line
    /// types are looked up.
    fn families(
        &mut self,
        interior: &Interior<'_>,
        context: &DrawContext<'_>,
        held: &mut Reservation,
    ) -> Result<(Vec<Family>, Revision)> {
        let picture = self.scene.picture;
        let index = context.style.hatch_index.unwrap_or(interior.fill.hatch_index);
        // The index is looked up in the table as it stood at the primitive. But an index that the
        // DOM has set, or one in a reusable segment from the file's header, may name a style that
        // the picture defines later, so those are looked up in the final table.
        let own = interior.fill.revision;
        let is_defined = picture.hatch_styles.get(index, own).is_some()
            || hatch_styles::line_families(index).is_some();
        let revision =
            if is_defined && context.style.hatch_index.is_none() { own } else { Revision::LAST };
        if let Some(style) = picture.hatch_styles.get(index, revision) {
            held.add(2 * style.lines.len() * size_of::<Family>())?;
            return Ok((defined_families(style, interior.reference_point, context), revision));
        }
        let line_families = hatch_styles::line_families(index).or_else(|| {
            let message = format!("hatch style {index} is not defined; style 1 is drawn");
            self.warn(WarningKind::BadValue, message);
            hatch_styles::line_families(1)
        });
        let open = (OPEN_SPACING / context.scale).min(SPACING * picture.nominal_line_width());
        let unit = (SPACING * picture.thin_line_width()).max(open);
        let family = |&LineFamily { angle, period, offset, dash }: &LineFamily| {
            let direction = Vec2::from_angle(angle.to_radians());
            let dashes = dash.and_then(|dash| {
                DashPattern::new(
                    &dash,
                    (dash[0] + dash[1]) * unit * context.scale,
                    AtVertices::Continue,
                )
            });
            let origin = interior.reference_point;
            Family {
                dashes,
                ..Family::new(origin, direction, period * unit, offset * unit, context)
            }
        };
        Ok((line_families.unwrap_or_default().iter().map(family).collect(), revision))
    }

    /// Draws the lines of `family` that cross the context's window.
    ///
    /// The point `p` lies on line `k = along × (p - origin) / spacing`. With `w` as half the
    /// window's width across the lines, those in view have `k = k(centre) ± w / |spacing|`.
    fn draw_family(
        &mut self,
        family: &Family,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let window = context.window.inflate(line_style.pen.width, line_style.pen.width);
        let (centre, half) = (window.center() - family.origin, window.size().to_vec2() / 2.0);
        // Half the length of the window's projection on a unit vector.
        let half_extent = |axis: Vec2| (axis.x * half.x).abs() + (axis.y * half.y).abs();
        let middle = family.along.cross(centre) / family.spacing();
        let spread = half_extent(family.along.turn_90()) / family.spacing().abs();
        let first = (middle - spread).ceil();
        let count = ((middle + spread).floor() - first + 1.0) as u64;
        self.count_detail(count)?;
        let line_style = LineStyle { line_type: family.line_type, ..*line_style };
        let own_cycle = family.dashes.as_ref().map(DashPattern::cycle);
        let cycle = own_cycle.or_else(|| self.dash_cycle(&line_style, context));
        let mut line = BezPath::new();
        for index in 0..count {
            let offset = family.step * (first + index as f64);
            let middle = (centre - offset).dot(family.along);
            let (from, to) =
                (middle - half_extent(family.along), middle + half_extent(family.along));
            // The line starts at a whole cycle, so dashes keep their place whatever is in view.
            let from = cycle.map_or(from, |cycle| (from / cycle).floor() * cycle);
            line.truncate(0);
            line.move_to(family.origin + offset + family.along * from);
            line.line_to(family.origin + offset + family.along * to);
            match &family.dashes {
                _ if !line.is_finite() => {}
                Some(dashes) => self.dashed(line.elements(), dashes, &line_style, context)?,
                None => self.stroke(&line, &line_style, context)?,
            }
        }
        Ok(())
    }
}

/// HATCH STYLE DEFINITION: the first line passes through the fill reference point. Its "duty
/// cycle" is the distance after which the lines repeat.
fn defined_families(style: &HatchStyle, origin: Point, context: &DrawContext<'_>) -> Vec<Family> {
    let scale = style.duty_cycle / style.lines.iter().map(|&(gap, _)| gap).sum::<f64>();
    let mut families = Vec::with_capacity(2 * style.lines.len());
    for &direction in &style.directions[..if style.cross { 2 } else { 1 }] {
        let mut offset = 0.0;
        for &(gap, line_type) in &style.lines {
            let family = Family::new(origin, direction, style.duty_cycle, offset, context);
            families.push(Family { line_type, ..family });
            offset += gap * scale;
        }
    }
    families
}
