//! Hatched interiors.

use kurbo::{BezPath, Point, Vec2};

use super::{
    Frame, Painter,
    area::Interior,
    dash::{Corners, DashPattern},
    hatch_styles::{self, Ruling, SPACING},
    line::Nib,
};
use crate::{
    base::{Reservation, Result, WarningKind},
    paint::backend::{Brush, Clip, Hatch, HatchLines},
    scene::model::{HatchStyle, Revision},
};

/// Lines closer than this many pixels are drawn as their average tone.
const FINEST_SPACING: f64 = 2.0;

/// In a small image of a large sheet, a standard hatch opens to this many pixels so as to stay
/// light, but no further than it would on a small sheet.
const ROOMY_SPACING: f64 = 10.0;

/// The most families in a hatch that is offered to the back end. The profile allows this many.
const MOST_KEPT_FAMILIES: usize = 16;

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
    fn new(origin: Point, direction: Vec2, period: f64, offset: f64, frame: &Frame<'_>) -> Self {
        let left = direction.normalize().turn_90();
        Self {
            origin: frame.transform * (origin + left * offset),
            along: frame.vector(direction).normalize(),
            step: frame.vector(left * period),
            line_type: 1,
            dashes: None,
        }
    }

    /// The distance between neighbours, with a sign.
    fn spacing(&self) -> f64 {
        self.along.cross(self.step)
    }
}

impl Painter<'_> {
    pub(super) fn hatch(&mut self, interior: &Interior<'_>, frame: &Frame<'_>) -> Result<()> {
        if let Some(colour) = frame.auxiliary {
            self.fill(interior, &Brush::Solid(colour));
        }
        let mut held = self.scene.budget.reservation();
        let (families, revision) = self.families(interior, frame, &mut held)?;
        self.generate(families.len() as u64)?;
        let width = self.scene.picture.thin_line_width();
        let nib = Nib { revision, ..self.plain_nib(interior.colour, width, frame) };
        // Lines for each pixel across. A family with no direction or no spacing counts as solid.
        let density: f64 = families.iter().map(|family| 1.0 / family.spacing().abs()).sum();
        let finest = families.iter().map(|family| family.spacing().abs()).fold(f64::MAX, f64::min);
        if !(0.0..=2.0).contains(&density) || finest < FINEST_SPACING {
            let tone = (density * width * frame.scale).min(1.0);
            self.fill(interior, &Brush::Solid(interior.colour.faded(tone)));
            return Ok(());
        }
        if let Some(hatch) = self.to_hatch(&families, &nib, frame)
            && self.backend.try_hatch(interior.boundary.elements(), &hatch)
        {
            return Ok(());
        }
        self.backend.push_clip(Clip::Path(interior.boundary.elements()));
        let frame = Frame { auxiliary: None, ..*frame };
        let result = families.iter().try_for_each(|family| self.rule(family, &nib, &frame));
        self.backend.pop_clip();
        result
    }

    /// The hatch for a back end, if it has few families and their lines are solid or plainly dashed.
    fn to_hatch(&self, families: &[Family], nib: &Nib, frame: &Frame<'_>) -> Option<Hatch> {
        let lines = |family: &Family| {
            let of_type = self.plain_dashes(&Nib { line_type: family.line_type, ..*nib }, frame)?;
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
        if families.len() > MOST_KEPT_FAMILIES {
            return None;
        }
        Some(Hatch { pen: nib.pen, sets: families.iter().map(lines).collect::<Option<_>>()? })
    }

    /// The lines of the hatch, and the revision at which their line types are looked up.
    fn families(
        &mut self,
        interior: &Interior<'_>,
        frame: &Frame<'_>,
        held: &mut Reservation,
    ) -> Result<(Vec<Family>, Revision)> {
        let picture = self.scene.picture;
        let index = frame.style.hatch_index.unwrap_or(interior.fill.hatch_index);
        // A style property, or a global segment, may name a style that is defined only later.
        let own = interior.fill.revision;
        let is_settled = picture.hatch_styles.get(index, own).is_some()
            || hatch_styles::rulings(index).is_some();
        let revision =
            if is_settled && frame.style.hatch_index.is_none() { own } else { Revision::LAST };
        if let Some(style) = picture.hatch_styles.get(index, revision) {
            held.add(2 * style.lines.len() * size_of::<Family>())?;
            return Ok((defined_families(style, interior.reference_point, frame), revision));
        }
        let rulings = hatch_styles::rulings(index).or_else(|| {
            let message = format!("hatch style {index} is not defined; style 1 is drawn");
            self.warn(WarningKind::BadValue, message);
            hatch_styles::rulings(1)
        });
        let roomy = (ROOMY_SPACING / frame.scale).min(SPACING * picture.nominal_line_width());
        let unit = (SPACING * picture.thin_line_width()).max(roomy);
        let family = |&Ruling { angle, period, offset, dash }: &Ruling| {
            let direction = Vec2::from_angle(angle.to_radians());
            let dashes = dash.and_then(|dash| {
                DashPattern::new(&dash, (dash[0] + dash[1]) * unit * frame.scale, Corners::Continue)
            });
            let origin = interior.reference_point;
            Family { dashes, ..Family::new(origin, direction, period * unit, offset * unit, frame) }
        };
        Ok((rulings.unwrap_or_default().iter().map(family).collect(), revision))
    }

    /// Draws the lines of `family` that cross the frame's window.
    fn rule(&mut self, family: &Family, nib: &Nib, frame: &Frame<'_>) -> Result<()> {
        let window = frame.window.inflate(nib.pen.width, nib.pen.width);
        let (centre, half) = (window.center() - family.origin, window.size().to_vec2() / 2.0);
        let extent = |axis: Vec2| (axis.x * half.x).abs() + (axis.y * half.y).abs();
        let middle = family.along.cross(centre) / family.spacing();
        let spread = extent(family.along.turn_90()) / family.spacing().abs();
        let first = (middle - spread).ceil();
        let count = ((middle + spread).floor() - first + 1.0) as u64;
        self.generate(count)?;
        let nib = Nib { line_type: family.line_type, ..*nib };
        let own_cycle = family.dashes.as_ref().map(DashPattern::cycle);
        let cycle = own_cycle.or_else(|| self.dash_cycle(&nib, frame));
        let mut line = BezPath::new();
        for index in 0..count {
            let offset = family.step * (first + index as f64);
            let middle = (centre - offset).dot(family.along);
            let (from, to) = (middle - extent(family.along), middle + extent(family.along));
            // Dashes keep their place whatever part of the line is in view.
            let from = cycle.map_or(from, |cycle| (from / cycle).floor() * cycle);
            line.truncate(0);
            line.move_to(family.origin + offset + family.along * from);
            line.line_to(family.origin + offset + family.along * to);
            match &family.dashes {
                _ if !line.is_finite() => {}
                Some(dashes) => self.dashed(line.elements(), dashes, &nib, frame)?,
                None => self.stroke(&line, &nib, frame)?,
            }
        }
        Ok(())
    }
}

/// HATCH STYLE DEFINITION: the first line passes through the fill reference point.
fn defined_families(style: &HatchStyle, origin: Point, frame: &Frame<'_>) -> Vec<Family> {
    let scale = style.duty_cycle / style.lines.iter().map(|line| line.0).sum::<f64>();
    let mut families = Vec::with_capacity(2 * style.lines.len());
    for &direction in &style.directions[..if style.cross { 2 } else { 1 }] {
        let mut offset = 0.0;
        for &(gap, line_type) in &style.lines {
            let family = Family::new(origin, direction, style.duty_cycle, offset, frame);
            families.push(Family { line_type, ..family });
            offset += gap * scale;
        }
    }
    families
}
