//! Lines and edges: from CGM attributes to pens, dashes and ornaments.

use kurbo::{BezPath, PathEl, Rect};

use super::{
    Frame, Painter, Scene,
    dash::{Corners, DashPattern},
    line_types::{self, Look, StandardDashes},
    ornament,
};
use crate::{
    base::{
        Colour, Result, WarningKind,
        path::{points_of, subpaths},
    },
    companion::aci::StrokeDefaults,
    paint::backend::Pen,
    scene::{
        model::{Cap, Continuation, DashCap, Id, Join, Piece, Revision, Span, Stroke},
        overlay::{Measure, Style, Tint},
    },
};

/// The mitre limit if neither the file nor the ACI gives one. It stands for ISO 8632's 32,767, from
/// which it differs in corners sharper than 1.15°, and keeps the bounds of a line near the line.
const MITRE_LIMIT: f64 = 100.0;

/// The same for a join that is unspecified, which should grow no spike where a line doubles back.
const UNSPECIFIED_JOIN_LIMIT: f64 = 10.0;

/// A line whose cap is unspecified is a dot if it is shorter than this part of its width. Plotting
/// programs draw dots so, since a pen has a round tip.
const DOT_LENGTH: f64 = 0.1;

/// Everything about a line or an edge, with nothing left unspecified and lengths in pixels.
#[derive(Clone, Copy)]
pub(super) struct Nib {
    pub pen: Pen,
    pub cap: Cap,
    pub dash_cap: DashCap,
    pub line_type: i32,
    pub revision: Revision,
    pub initial_offset: f64,
    pub continuation: Option<Continuation>,
    /// The unit of arrowheads and breaks.
    pub unit: f64,
    /// The unit of standard dashes.
    pub dash_unit: f64,
    /// Whether standard dashes shrink on a short line. Those of a hatch must keep their places.
    pub fits_dashes: bool,
    /// A subpath that spans less than this gets round caps.
    pub dot_length: f64,
}

impl Scene<'_> {
    fn mitre_limit(&self, stroke: &Stroke) -> f64 {
        let default = if stroke.join.is_some() { MITRE_LIMIT } else { UNSPECIFIED_JOIN_LIMIT };
        // T.26.7: a limit below 1 is 1.
        stroke.mitre_limit.or(self.aci.defaults().mitre_limit).unwrap_or(default).max(1.0)
    }

    /// How far from its path, in NVDC, a line or an edge can put ink.
    #[inline]
    pub(super) fn stroke_reach(&self, stroke: Id<Stroke>, style: &Style) -> f64 {
        let stroke = &self.picture.strokes[stroke];
        let width = Measure::apply(style.stroke_weight, stroke.width);
        let mitre = match stroke.join {
            None | Some(Join::Mitre) => self.mitre_limit(stroke),
            Some(Join::Round | Join::Bevel) => 0.0,
        };
        let plain = width / 2.0 * mitre.max(1.5);
        match style.stroke_type.unwrap_or(stroke.line_type) {
            6..=8 | 14 | 15 => plain + ornament::reach(width, self.picture),
            _ => plain,
        }
    }
}

impl Painter<'_> {
    pub(super) fn line(
        &mut self,
        pieces: Span<Piece>,
        stroke: &Stroke,
        frame: &Frame<'_>,
    ) -> Result<()> {
        let nib = self.nib(stroke, &self.scene.aci.defaults().line, frame);
        self.with_path(|painter, path| {
            let geometry = &painter.scene.picture.geometry;
            let pieces = geometry.pieces.slice(pieces);
            painter.trace(pieces, geometry.is_ring(pieces), frame.transform, path)?;
            painter.stroke(path, &nib, frame)
        })
    }

    pub(super) fn nib(&self, stroke: &Stroke, aci: &StrokeDefaults, frame: &Frame<'_>) -> Nib {
        let picture = self.scene.picture;
        let aci = StrokeDefaults {
            cap: aci.cap.filter(|_| !stroke.sets_caps),
            dash_cap: aci.dash_cap.filter(|_| !stroke.sets_caps),
            join: aci.join.filter(|_| !stroke.sets_join),
        };
        let cap = stroke.cap.unwrap_or(match aci.cap {
            Some(3) => Cap::Round,
            Some(4) => Cap::ProjectingSquare,
            _ => Cap::Butt,
        });
        let join = match (stroke.join, aci.join) {
            (Some(Join::Round), _) | (None, Some(3)) => kurbo::Join::Round,
            (Some(Join::Bevel), _) | (None, Some(4)) => kurbo::Join::Bevel,
            (Some(Join::Mitre) | None, _) => kurbo::Join::Miter,
        };
        let aci_dash_cap = if aci.dash_cap == Some(2) { DashCap::Butt } else { DashCap::Match };
        let width = Measure::apply(frame.style.stroke_weight, stroke.width);
        let dash_cap = stroke.dash_cap.unwrap_or(aci_dash_cap);
        let line_type = frame.style.stroke_type.unwrap_or(stroke.line_type);
        let dot_length = match (stroke.cap, aci.cap) {
            (None, None) => DOT_LENGTH * width.max(picture.thin_line_width() / 2.0) * frame.scale,
            _ => 0.0,
        };
        Nib {
            pen: Pen {
                colour: Tint::apply(frame.style.stroke_colour, stroke.colour),
                width: self.device_width(width, frame),
                cap: match cap {
                    Cap::Butt | Cap::Triangle => kurbo::Cap::Butt,
                    Cap::Round => kurbo::Cap::Round,
                    Cap::ProjectingSquare => kurbo::Cap::Square,
                },
                join,
                mitre_limit: self.scene.mitre_limit(stroke),
            },
            cap,
            dash_cap,
            line_type,
            revision: frame.style.stroke_type.map_or(stroke.revision, |_| Revision::LAST),
            initial_offset: frame.style.stroke_offset.unwrap_or(stroke.initial_offset),
            continuation: stroke.continuation,
            unit: line_types::unit(width, picture) * frame.scale,
            dash_unit: match line_type {
                // Most drawings have no dashes, and need not be measured for them.
                1 => 0.0,
                _ => line_types::dash_unit(
                    width,
                    line_types::nominal_dash_width(picture),
                    frame.scale,
                ),
            },
            fits_dashes: true,
            dot_length,
        }
    }

    /// A solid line of `width` in NVDC, for hollow interiors, hatches and markers.
    pub(super) fn plain_nib(&self, colour: Colour, width: f64, frame: &Frame<'_>) -> Nib {
        let picture = self.scene.picture;
        Nib {
            pen: Pen {
                colour,
                width: self.device_width(width, frame),
                cap: kurbo::Cap::Butt,
                join: kurbo::Join::Round,
                mitre_limit: 1.0,
            },
            cap: Cap::Butt,
            dash_cap: DashCap::Butt,
            line_type: 1,
            revision: Revision::default(),
            initial_offset: 0.0,
            continuation: None,
            unit: line_types::unit(width, picture) * frame.scale,
            dash_unit: line_types::dash_unit(width, picture.nominal_line_width(), frame.scale),
            fits_dashes: false,
            dot_length: 0.0,
        }
    }

    /// Draws `path`, which is in device space, in the nib's line type.
    pub(super) fn stroke(&mut self, path: &BezPath, nib: &Nib, frame: &Frame<'_>) -> Result<()> {
        // A definition is laid out anew for each line, however long it is.
        let defined = self.scene.picture.line_types.get(nib.line_type, nib.revision);
        let lengths = defined.map_or(0, |defined| defined.lengths.len());
        self.generate(lengths as u64 / 64)?;
        let _dashes = self.scene.budget.hold(lengths * size_of::<f64>())?;
        let (look, dashes) = self.line_type(nib, frame);
        let is_dot =
            |subpath: &[PathEl]| look == Look::Solid && spans_less(subpath, nib.dot_length);
        let has_dots = subpaths(path.elements()).any(|it| is_point(it) || is_dot(it));
        self.scene.budget.tick(path.elements().len())?;
        if look == Look::Solid && dashes.is_none() && nib.cap != Cap::Triangle && !has_dots {
            self.backend.stroke(path.elements(), &nib.pen);
            return Ok(());
        }
        if let (Some(colour), Some(_)) = (frame.auxiliary, &dashes) {
            self.backend.stroke(path.elements(), &Pen { colour, ..nib.pen });
        }
        // The parts of a translucent line must not darken each other.
        let colour = Colour { alpha: 255, ..nib.pen.colour };
        let opaque = Nib { pen: Pen { colour, ..nib.pen }, ..*nib };
        self.layered(frame.window, f64::from(nib.pen.colour.alpha) / 255.0, |painter| {
            for subpath in subpaths(path.elements()) {
                painter.progress(16)?;
                match (&dashes, subpath[0]) {
                    (_, PathEl::MoveTo(at)) if is_point(subpath) => painter.dot(at, &opaque.pen),
                    _ if is_dot(subpath) => {
                        painter
                            .backend
                            .stroke(subpath, &Pen { cap: kurbo::Cap::Round, ..opaque.pen });
                    }
                    (Some(dashes), _) => painter.dashed(subpath, dashes, &opaque, frame)?,
                    (None, _) => painter.ornamented(subpath, look, &opaque, frame)?,
                }
            }
            Ok(())
        })
    }

    /// The length in pixels after which the nib's dashes repeat, if it has any.
    pub(super) fn dash_cycle(&mut self, nib: &Nib, frame: &Frame<'_>) -> Option<f64> {
        self.line_type(nib, frame).1.as_ref().map(DashPattern::cycle)
    }

    /// The dashes of the nib's line type, or none for a solid line. The outer `None` is for a type
    /// that is undefined, has ornaments, or fits its dashes to each line.
    pub(super) fn plain_dashes(&self, nib: &Nib, frame: &Frame<'_>) -> Option<Option<DashPattern>> {
        let (look, dashes) = self.look_up_line_type(nib, frame)?;
        (look == Look::Solid && dashes.as_ref().is_none_or(DashPattern::ignores_vertices))
            .then_some(dashes)
    }

    /// The look of the nib's line type, and its dashes if it has any.
    fn line_type(&mut self, nib: &Nib, frame: &Frame<'_>) -> (Look, Option<DashPattern>) {
        self.look_up_line_type(nib, frame).unwrap_or_else(|| {
            let message = format!("line type {} is not defined; it is drawn solid", nib.line_type);
            self.warn(WarningKind::BadValue, message);
            (Look::Solid, None)
        })
    }

    /// `None` if neither the file, the ACI nor the standard defines the type.
    fn look_up_line_type(
        &self,
        nib: &Nib,
        frame: &Frame<'_>,
    ) -> Option<(Look, Option<DashPattern>)> {
        let Scene { picture, aci, .. } = self.scene;
        let index = nib.line_type;
        let corners = |unspecified| match nib.continuation {
            None => unspecified,
            Some(Continuation::Continue) => Corners::Continue,
            Some(Continuation::Restart) => Corners::Restart,
            Some(Continuation::AdaptiveContinue) => Corners::InkAll,
        };
        let defined = picture.line_types.get(index, nib.revision);
        let defined = defined.map(|own| (&own.lengths[..], own.cycle));
        // 9.3.3 gives the cycle in NVDC, but the suite's own file has it in VDC. A cycle that is
        // longer than the picture can only be meant so.
        let configured = || {
            let (lengths, cycle) = aci.defaults().line_type(index)?;
            let vdc_unit = picture.to_nvdc.determinant().abs().sqrt();
            let is_vdc = cycle > picture.size.max_side() && vdc_unit < 1.0;
            Some((lengths, if is_vdc { cycle * vdc_unit } else { cycle }))
        };
        if let Some((lengths, cycle)) = defined.or_else(configured) {
            // A failure is found at the next tick.
            self.scene.budget.allows(lengths.len());
            let cycle = cycle * frame.scale;
            return Some((
                Look::Solid,
                DashPattern::new(lengths, cycle, corners(Corners::Continue)),
            ));
        }
        let standard = |pattern, unspecified| {
            let is_capped = nib.cap != Cap::Butt && nib.dash_cap == DashCap::Match;
            let dashes =
                StandardDashes { pattern, unit: nib.dash_unit, width: nib.pen.width, is_capped };
            DashPattern::standard(dashes, corners(unspecified), nib.fits_dashes)
        };
        Some(match line_types::look(index)? {
            Look::Dashed(lengths) => (Look::Solid, standard(lengths, Corners::Continue)),
            Look::Fitted(lengths) => (Look::Solid, standard(lengths, Corners::InkSharp)),
            look => (look, None),
        })
    }
}

/// T.14.2: a line whose whole locus is one point is a dot.
fn is_point(subpath: &[PathEl]) -> bool {
    let Some(&PathEl::MoveTo(first)) = subpath.first() else { return false };
    subpath[1..].iter().all(|step| points_of(step).all(|it| it.distance_squared(first) < 1e-12))
}

/// Whether the control points of `subpath` span less than `length` along both axes.
fn spans_less(subpath: &[PathEl], length: f64) -> bool {
    let mut points = subpath.iter().flat_map(points_of);
    let Some(first) = points.next() else { return false };
    let mut bounds = Rect::from_points(first, first);
    points.all(|point| {
        bounds = bounds.union_pt(point);
        bounds.size().max_side() < length
    })
}
