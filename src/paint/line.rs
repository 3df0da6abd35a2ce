//! Lines and edges: from CGM attributes to pens, dashes and ornaments.

use kurbo::{BezPath, PathEl, Rect};

use super::{
    DrawContext, Painter, Scene,
    dash_pattern::{AtVertices, DashPattern},
    line_types::{self, LineKind, StandardDashes},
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

/// The mitre limit if neither the file nor the ACI gives one. ISO 8632's default is 32,767, which
/// would make every line's bounding box 16,000 widths larger and defeat culling. This limit draws
/// differently only in corners sharper than 1.15°.
const MITRE_LIMIT: f64 = 100.0;

/// The same for a join that is unspecified, which should grow no spike where a line doubles back.
const UNSPECIFIED_JOIN_LIMIT: f64 = 10.0;

/// A line whose cap is unspecified is a dot if it is shorter than this part of its width. Plotting
/// programs draw dots so, since a pen has a round tip.
const DOT_LENGTH: f64 = 0.1;

/// The resolved attributes of a line or an edge, with lengths in pixels.
#[derive(Clone, Copy)]
pub(super) struct LineStyle {
    pub pen: Pen,
    pub cap: Cap,
    pub dash_cap: DashCap,
    pub line_type: i32,
    /// The state of the picture's table of line types in which `line_type` is looked up.
    pub revision: Revision,
    /// The phase of the dashes, as a fraction of their cycle.
    pub initial_offset: f64,
    /// `None` leaves it to the line type what dashes do at vertices.
    pub continuation: Option<Continuation>,
    /// The unit of arrowheads and breaks.
    pub unit: f64,
    /// The unit of standard dashes.
    pub dash_unit: f64,
    /// Whether standard dashes shrink on a short line. Those of a hatch must keep their places.
    pub shrinks_dashes: bool,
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
            // These types have arrowheads, dots or breaks.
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
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let line_style = self.line_style(stroke, &self.scene.aci.defaults().line, context);
        self.with_path(|painter, path| {
            let geometry = &painter.scene.picture.geometry;
            let pieces = geometry.pieces.slice(pieces);
            painter.build_path(pieces, geometry.is_ring(pieces), context.transform, path)?;
            painter.stroke(path, &line_style, context)
        })
    }

    pub(super) fn line_style(
        &self,
        stroke: &Stroke,
        aci: &StrokeDefaults,
        context: &DrawContext<'_>,
    ) -> LineStyle {
        let picture = self.scene.picture;
        // 9.3.3: the ACI gives no default for what the file has set, even to "unspecified".
        let aci = StrokeDefaults {
            cap: aci.cap.filter(|_| !stroke.sets_caps),
            dash_cap: aci.dash_cap.filter(|_| !stroke.sets_caps),
            join: aci.join.filter(|_| !stroke.sets_join),
        };
        // The ACI gives caps and joins by their numbers in ISO 8632.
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
        let width = Measure::apply(context.style.stroke_weight, stroke.width);
        let dash_cap = stroke.dash_cap.unwrap_or(aci_dash_cap);
        let line_type = context.style.stroke_type.unwrap_or(stroke.line_type);
        let dot_length = match (stroke.cap, aci.cap) {
            (None, None) => DOT_LENGTH * width.max(picture.thin_line_width() / 2.0) * context.scale,
            _ => 0.0,
        };
        LineStyle {
            pen: Pen {
                colour: Tint::apply(context.style.stroke_colour, stroke.colour),
                width: self.device_width(width, context),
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
            revision: context.style.stroke_type.map_or(stroke.revision, |_| Revision::LAST),
            initial_offset: context.style.stroke_offset.unwrap_or(stroke.initial_offset),
            continuation: stroke.continuation,
            unit: line_types::unit(width, picture) * context.scale,
            dash_unit: match line_type {
                // Most drawings have no dashes, and need not be measured for them.
                1 => 0.0,
                _ => line_types::dash_unit(
                    width,
                    line_types::nominal_dash_width(picture),
                    context.scale,
                ),
            },
            shrinks_dashes: true,
            dot_length,
        }
    }

    /// A solid line of `width` in NVDC, for hollow interiors, hatches and markers.
    pub(super) fn plain_line_style(
        &self,
        colour: Colour,
        width: f64,
        context: &DrawContext<'_>,
    ) -> LineStyle {
        let picture = self.scene.picture;
        LineStyle {
            pen: Pen {
                colour,
                width: self.device_width(width, context),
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
            unit: line_types::unit(width, picture) * context.scale,
            dash_unit: line_types::dash_unit(width, picture.nominal_line_width(), context.scale),
            shrinks_dashes: false,
            dot_length: 0.0,
        }
    }

    /// Draws `path`, which is in device space, in the style's line type.
    pub(super) fn stroke(
        &mut self,
        path: &BezPath,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        // The pattern of a defined line type is built anew for each line, and a file can give it
        // any number of dashes, so that work and memory are counted.
        let defined = self.scene.picture.line_types.get(line_style.line_type, line_style.revision);
        let lengths = defined.map_or(0, |defined| defined.lengths.len());
        self.count_detail(lengths as u64 / 64)?;
        let _dashes = self.scene.budget.hold(lengths * size_of::<f64>())?;
        let (kind, dashes) = self.line_type(line_style, context);
        let is_dot = |subpath: &[PathEl]| {
            kind == LineKind::Plain && spans_less(subpath, line_style.dot_length)
        };
        let has_dots = subpaths(path.elements()).any(|it| is_point(it) || is_dot(it));
        self.scene.budget.tick(path.elements().len())?;
        if kind == LineKind::Plain
            && dashes.is_none()
            && line_style.cap != Cap::Triangle
            && !has_dots
        {
            self.backend.stroke(path.elements(), &line_style.pen);
            return Ok(());
        }
        if let (Some(colour), Some(_)) = (context.auxiliary, &dashes) {
            self.backend.stroke(path.elements(), &Pen { colour, ..line_style.pen });
        }
        // The parts of a translucent line must not darken each other.
        let colour = Colour { alpha: 255, ..line_style.pen.colour };
        let opaque = LineStyle { pen: Pen { colour, ..line_style.pen }, ..*line_style };
        self.with_opacity(
            context.window,
            f64::from(line_style.pen.colour.alpha) / 255.0,
            |painter| {
                for subpath in subpaths(path.elements()) {
                    painter.checkpoint(16)?;
                    match (&dashes, subpath[0]) {
                        (_, PathEl::MoveTo(at)) if is_point(subpath) => {
                            painter.dot(at, &opaque.pen)
                        }
                        _ if is_dot(subpath) => {
                            painter
                                .backend
                                .stroke(subpath, &Pen { cap: kurbo::Cap::Round, ..opaque.pen });
                        }
                        (Some(dashes), _) => painter.dashed(subpath, dashes, &opaque, context)?,
                        (None, _) => painter.ornamented(subpath, kind, &opaque, context)?,
                    }
                }
                Ok(())
            },
        )
    }

    /// The length in pixels after which the style's dashes repeat, if it has any.
    pub(super) fn dash_cycle(
        &mut self,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Option<f64> {
        self.line_type(line_style, context).1.as_ref().map(DashPattern::cycle)
    }

    /// The dashes of the style's line type, or none for a solid line. The outer `None` is for a
    /// type that is undefined, has ornaments, or whose dashes depend on the vertices of the line.
    pub(super) fn plain_dashes(
        &self,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Option<Option<DashPattern>> {
        let (kind, dashes) = self.look_up_line_type(line_style, context)?;
        (kind == LineKind::Plain && dashes.as_ref().is_none_or(DashPattern::ignores_vertices))
            .then_some(dashes)
    }

    /// The ornament of the style's line type, and its dashes. A dashed type has no ornament.
    fn line_type(
        &mut self,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> (LineKind, Option<DashPattern>) {
        self.look_up_line_type(line_style, context).unwrap_or_else(|| {
            let message =
                format!("line type {} is not defined; it is drawn solid", line_style.line_type);
            self.warn(WarningKind::BadValue, message);
            (LineKind::Plain, None)
        })
    }

    /// `None` if neither the file, the ACI nor the standard defines the type.
    fn look_up_line_type(
        &self,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Option<(LineKind, Option<DashPattern>)> {
        let Scene { picture, aci, .. } = self.scene;
        let index = line_style.line_type;
        let at_vertices = |unspecified| match line_style.continuation {
            None => unspecified,
            Some(Continuation::Continue) => AtVertices::Continue,
            Some(Continuation::Restart) => AtVertices::Restart,
            Some(Continuation::AdaptiveContinue) => AtVertices::FitToVertices,
        };
        let defined = picture.line_types.get(index, line_style.revision);
        let defined = defined.map(|own| (&own.lengths[..], own.cycle));
        // 9.3.3 gives the cycle in NVDC, but the ACI file of the official test suite has it in
        // VDC. So a cycle that would be longer than the picture is taken to be in VDC.
        let configured = || {
            let (lengths, cycle) = aci.defaults().line_type(index)?;
            let vdc_unit = picture.to_nvdc.determinant().abs().sqrt();
            let is_vdc = cycle > picture.size.max_side() && vdc_unit < 1.0;
            Some((lengths, if is_vdc { cycle * vdc_unit } else { cycle }))
        };
        if let Some((lengths, cycle)) = defined.or_else(configured) {
            // This counts the work. If the budget has run out, its next tick returns the error.
            self.scene.budget.allows(lengths.len());
            let cycle = cycle * context.scale;
            return Some((
                LineKind::Plain,
                DashPattern::new(lengths, cycle, at_vertices(AtVertices::Continue)),
            ));
        }
        let standard = |pattern, unspecified| {
            let is_capped = line_style.cap != Cap::Butt && line_style.dash_cap == DashCap::Match;
            let dashes = StandardDashes {
                pattern,
                unit: line_style.dash_unit,
                width: line_style.pen.width,
                is_capped,
            };
            DashPattern::standard(dashes, at_vertices(unspecified), line_style.shrinks_dashes)
        };
        Some(match line_types::kind(index)? {
            LineKind::Dashed(lengths) => (LineKind::Plain, standard(lengths, AtVertices::Continue)),
            LineKind::Fitted(lengths) => {
                (LineKind::Plain, standard(lengths, AtVertices::FitToSharpCorners))
            }
            kind => (kind, None),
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
