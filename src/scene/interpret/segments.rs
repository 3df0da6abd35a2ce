//! Segments: each is built as a picture of its own, and copied to wherever it is drawn.

use std::{collections::BTreeMap, sync::Arc};

use kurbo::{Affine, Point, Rect, Vec2};

use super::{Shared, body::Body, text, vdc_mapping::bounded};
use crate::{
    base::{Budget, Limit, Result, WarningKind, lean},
    cgm::element::{self, ClipInheritance, FilterSetting, Matrix, SpecificationMode},
    scene::model::{
        Controls, Curve, Fill, Geometry, Id, Marker, Picture, Piece, Primitive, RunStyle, Setting,
        Shape, Span, Spline, Stroke, Text, bounds_of, bounds_under,
    },
};

/// The segments that can be copied, by name.
#[derive(Default)]
pub(super) struct Segments {
    global: BTreeMap<i32, Arc<Segment>>,
    local: BTreeMap<i32, Arc<Segment>>,
    /// What has been copied so far, as [`Limit::SegmentCopies`] counts.
    copied: u64,
}

impl Segments {
    pub fn forget_local(&mut self) {
        self.local.clear();
    }

    pub fn forget_all(&mut self) {
        *self = Self { copied: self.copied, ..Self::default() };
    }
}

struct Segment {
    content: Picture,
    /// From the content's NVDC back to VDC.
    to_vdc: Affine,
    /// SEGMENT TRANSFORMATION, in VDC.
    transform: Affine,
    /// Whether its line widths are absolute, and so are transformed with it.
    has_absolute_widths: bool,
    weight: u64,
    /// The work of turning its splines into cubics, which each copy does again.
    spline_work: usize,
}

/// A segment that is being defined.
pub(super) struct OpenSegment {
    name: i32,
    transform: Affine,
    /// The picture that it interrupts.
    outer: Picture,
    /// The memory of that picture's lists.
    pub outer_bytes: usize,
}

/// INHERITANCE FILTER and CLIP INHERITANCE.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inheritance {
    /// A bit for each code of ISO 8632-3, 8.10 whose attribute comes from the state list.
    inherited: u64,
    intersects_clips: bool,
}

impl Inheritance {
    const LINE: u32 = 1;
    const MARKER: u32 = 6;
    const TEXT_COLOUR: u32 = 15;
    const FILL: u32 = 21;
    const EDGE: u32 = 26;

    /// Returns whether everything that is selected can be inherited.
    fn filter(&mut self, selection: &[i16], setting: FilterSetting) -> bool {
        let mut is_supported = true;
        for &code in selection {
            let (first, count) = match code {
                1..=3 | 6..=8 | 15 | 21..=24 | 26..=29 => (code, 1),
                35 => (0, 5),
                36 => (5, 5),
                37 => (10, 6),
                39 => (20, 5),
                40 => (25, 6),
                44 | 45 => (0, 35),
                _ => {
                    is_supported &= setting == FilterSetting::Segment;
                    continue;
                }
            };
            let bits = ((1 << count) - 1) << first;
            self.inherited &= !bits;
            self.inherited |= if setting == FilterSetting::StateList { bits } else { 0 };
        }
        is_supported
    }

    /// The value in the state list if the attribute with this code is inherited, or else the
    /// segment's own.
    fn pick<T>(self, code: u32, state_list: T, own: T) -> T {
        if self.inherited >> code & 1 != 0 { state_list } else { own }
    }
}

/// One copying of a segment.
struct Copying<'a> {
    from: &'a Picture,
    /// From the segment's NVDC to the picture's.
    transform: Affine,
    width_factor: f64,
    inheritance: Inheritance,
}

impl Copying<'_> {
    fn point(&self, point: Point) -> Point {
        bounded((self.transform * point).to_vec2()).to_point()
    }

    fn vector(&self, vector: Vec2) -> Vec2 {
        bounded((self.transform.with_translation(Vec2::ZERO) * vector.to_point()).to_vec2())
    }

    fn length(&self, length: f64) -> f64 {
        bounded(Vec2::new(length * self.width_factor, 0.0)).x
    }

    fn points(&self, span: Span<Point>, to: &mut Geometry) -> Span<Point> {
        to.points.extend(self.from.geometry.points.slice(span).iter().map(|&p| self.point(p)))
    }

    fn curve(&self, curve: Curve, to: &mut Geometry) -> Curve {
        match curve {
            Curve::Polyline(span) => Curve::Polyline(self.points(span, to)),
            Curve::Polybezier(span) => Curve::Polybezier(self.points(span, to)),
            Curve::Arc(id) => {
                let mut arc = self.from.geometry.arcs[id];
                (arc.centre, arc.u, arc.v) =
                    (self.point(arc.centre), self.vector(arc.u), self.vector(arc.v));
                Curve::Arc(to.arcs.push(arc))
            }
            Curve::Spline(id) => {
                let spline = self.from.geometry.splines[id].mapped(|point| self.point(point));
                Curve::Spline(to.splines.push(spline))
            }
        }
    }

    /// `first` is the filter's code of the type; width, colour and visibility follow it.
    fn stroke(
        &self,
        own: Id<Stroke>,
        first: u32,
        current: Id<Stroke>,
        to: &mut Picture,
    ) -> Id<Stroke> {
        let (own, current, filter) =
            (&self.from.strokes[own], &to.strokes[current], self.inheritance);
        let stroke = Stroke {
            line_type: filter.pick(first, current.line_type, own.line_type),
            revision: filter.pick(first, current.revision, own.revision),
            width: filter.pick(first + 1, current.width, self.length(own.width)),
            colour: filter.pick(first + 2, current.colour, own.colour),
            visible: filter.pick(first + 3, current.visible, own.visible),
            ..own.clone()
        };
        to.strokes.intern(stroke)
    }

    fn pieces(
        &self,
        span: Span<Piece>,
        edge: Id<Stroke>,
        to: &mut Picture,
        budget: &Budget,
    ) -> Result<Span<Piece>> {
        let first = to.geometry.pieces.next_id();
        for piece in self.from.geometry.pieces.slice(span) {
            let curve = self.curve(piece.curve, &mut to.geometry);
            let edge = piece.edge.map(|own| self.stroke(own, Inheritance::EDGE, edge, to));
            to.geometry.pieces.push(Piece { curve, starts: piece.starts, edge });
            budget.tick(8)?;
        }
        Ok(to.geometry.pieces.since(first))
    }

    fn fill(&self, own: Id<Fill>, current: Id<Fill>, to: &mut Picture) -> Id<Fill> {
        let (own, current, filter) = (&self.from.fills[own], &to.fills[current], self.inheritance);
        let fill = Fill {
            style: filter.pick(Inheritance::FILL, current.style, own.style),
            colour: filter.pick(Inheritance::FILL + 1, current.colour, own.colour),
            hatch_index: filter.pick(Inheritance::FILL + 2, current.hatch_index, own.hatch_index),
            revision: filter.pick(Inheritance::FILL + 2, current.revision, own.revision),
            pattern: filter.pick(Inheritance::FILL + 3, &current.pattern, &own.pattern).clone(),
            reference_point: self.point(own.reference_point),
            ..own.clone()
        };
        to.fills.intern(fill)
    }

    fn marker(&self, own: Id<Marker>, current: Id<Marker>, to: &mut Picture) -> Id<Marker> {
        let (own, current, filter) =
            (&self.from.markers[own], &to.markers[current], self.inheritance);
        let marker = Marker {
            marker_type: filter.pick(Inheritance::MARKER, current.marker_type, own.marker_type),
            size: filter.pick(Inheritance::MARKER + 1, current.size, self.length(own.size)),
            colour: filter.pick(Inheritance::MARKER + 2, current.colour, own.colour),
        };
        to.markers.intern(marker)
    }
}

impl Body {
    pub(super) fn begin_segment(&mut self, name: i32, shared: &mut Shared) -> Result<()> {
        if self.segment.is_some() {
            self.end_segment(true, shared)?;
        }
        self.end_primitives(shared)?;
        shared.count_copied_entries(100)?;
        let outer =
            std::mem::replace(&mut self.picture, Picture::new(String::new(), self.mapping.size));
        self.segment = Some(OpenSegment {
            name,
            transform: Affine::IDENTITY,
            outer_bytes: outer.bytes(),
            outer,
        });
        self.state_changed();
        Ok(())
    }

    /// A local segment is drawn where it is defined; a global one only where it is copied.
    pub(super) fn end_segment(&mut self, is_local: bool, shared: &mut Shared) -> Result<()> {
        self.end_primitives(shared)?;
        let Some(OpenSegment { name, transform, outer, .. }) = self.segment.take() else {
            shared.misplaced();
            return Ok(());
        };
        let content = std::mem::replace(&mut self.picture, outer);
        self.state_changed();
        shared.ledger.add_to_tables(content.bytes());
        let segment = Arc::new(Segment {
            weight: weight(&content),
            spline_work: content.geometry.splines.iter().map(Spline::work).sum(),
            content,
            to_vdc: self.mapping.to_nvdc().inverse(),
            transform,
            has_absolute_widths: (self.individual_line(shared).size)
                .is_some_and(|size| size.mode() == SpecificationMode::Absolute),
        });
        if is_local {
            self.copy(&segment, transform, None, shared)?;
            shared.segments.local.insert(name, segment);
        } else {
            shared.segments.global.insert(name, segment);
        }
        Ok(())
    }

    pub(super) fn segment_element(
        &mut self,
        element: element::Segment,
        shared: &mut Shared,
    ) -> Result<()> {
        match element {
            element::Segment::Copy { name, matrix, transformed } => {
                let Segments { local, global, copied } = &mut shared.segments;
                let Some(segment) = local.get(&name).or(global.get(&name)).cloned() else {
                    shared.report.warn(WarningKind::BadValue, "no segment has this name");
                    return Ok(());
                };
                *copied = copied.saturating_add(segment.weight);
                shared.budget.check(Limit::SegmentCopies, *copied)?;
                shared.count_detail(segment.spline_work)?;
                self.end_primitives(shared)?;
                let own = if transformed { segment.transform } else { Affine::IDENTITY };
                self.copy(&segment, affine(matrix) * own, Some(self.inheritance), shared)?;
            }
            element::Segment::InheritanceFilter { selection, setting } => {
                let is_supported = self.inheritance.filter(&selection, setting);
                if !is_supported {
                    let message = "some of these attributes stay as the segment has them";
                    shared.report.warn(WarningKind::Unsupported, message);
                }
            }
            element::Segment::ClipInheritance(mode) => {
                self.inheritance.intersects_clips = mode == ClipInheritance::Intersection;
            }
            element::Segment::Transformation { name, matrix } => match &mut self.segment {
                Some(open) if open.name == name => open.transform = affine(matrix),
                _ => shared.misplaced(),
            },
            element::Segment::DisplayPriority { priority: 1.., .. } => {
                shared.report.warn(WarningKind::Unsupported, "segments are drawn in file order");
            }
            element::Segment::Highlighting { highlighted: true, .. } => {
                shared.report.warn(WarningKind::Unsupported, "the segment is not highlighted");
            }
            _ => {}
        }
        Ok(())
    }

    /// Draws `segment` under a transform of VDC. Without `inheritance` it is drawn as defined.
    fn copy(
        &mut self,
        segment: &Segment,
        transform: Affine,
        inheritance: Option<Inheritance>,
        shared: &mut Shared,
    ) -> Result<()> {
        if lean::lacks() {
            return Err(lean::refusal("a segment"));
        }
        let transform = self.mapping.to_nvdc() * transform * segment.to_vdc;
        let width_factor = if segment.has_absolute_widths {
            transform.determinant().abs().sqrt()
        } else {
            self.mapping.size.max_side() / segment.content.size.max_side()
        };
        let filter = inheritance.unwrap_or_default();
        let copying =
            Copying { from: &segment.content, transform, width_factor, inheritance: filter };
        shared
            .ledger
            .add_to_model(segment.content.geometry.splines.iter().map(Spline::bytes).sum());
        shared.ledger.charge(self.bytes())?;
        shared.budget.afford(segment.content.bytes())?;
        for primitive in segment.content.primitives.iter() {
            shared.budget.tick(32)?;
            let Some((shape, bounds)) = self.copy_shape(&copying, primitive, shared)? else {
                shared.report.warn(WarningKind::BadValue, "the transformation leaves no area");
                continue;
            };
            self.draw(shape, bounds, shared)?;
            let own = &segment.content.controls[primitive.controls];
            let id = Id::new(self.picture.primitives.len() - 1);
            let current = &self.picture.controls[self.picture.primitives[id].controls];
            let own_clip = own.clip_rectangle.map(|clip| transform.transform_rect_bbox(clip));
            let own_clip = own_clip.filter(Rect::is_finite);
            let clip_rectangle = match (inheritance, own_clip, current.clip_rectangle) {
                (None, ..) => own.clip_rectangle,
                (_, Some(own), Some(current)) if filter.intersects_clips => {
                    Some(own.intersect(current))
                }
                (_, own, current) => current.or(own.filter(|_| filter.intersects_clips)),
            };
            shared.count_copied_regions(current.regions.len())?;
            let controls = Controls { clip_rectangle, regions: current.regions.clone(), ..*own };
            self.picture.primitives[id].controls = self.picture.controls.intern(controls);
            shared.ledger.charge(self.bytes())?;
        }
        Ok(())
    }

    fn copy_shape(
        &mut self,
        copying: &Copying<'_>,
        primitive: &Primitive,
        shared: &mut Shared,
    ) -> Result<Option<(Shape, Rect)>> {
        let mut pieces = |body: &mut Self, span| {
            let edge = body.edge(shared);
            let pieces = copying.pieces(span, edge, &mut body.picture, &shared.budget)?;
            let bounds = body.picture.geometry.bounds(pieces, Affine::IDENTITY, &shared.budget);
            bounds.map(|bounds| (pieces, bounds))
        };
        Ok(Some(match primitive.shape {
            Shape::Line(span, own) => {
                let ((pieces, bounds), line) = (pieces(self, span)?, self.line(shared));
                let stroke = copying.stroke(own, Inheritance::LINE, line, &mut self.picture);
                (Shape::Line(pieces, stroke), bounds)
            }
            Shape::Area(span, own) => {
                let ((pieces, bounds), fill) = (pieces(self, span)?, self.fill(shared)?);
                let fills = [&copying.from.fills[own], &self.picture.fills[fill]];
                shared.budget.tick(fills.map(Fill::entries).iter().sum())?;
                (Shape::Area(pieces, copying.fill(own, fill, &mut self.picture)), bounds)
            }
            Shape::Markers(span, own) => {
                let current = self.marker(shared);
                let marker = copying.marker(own, current, &mut self.picture);
                let points = copying.points(span, &mut self.picture.geometry);
                let moved = self.picture.geometry.points.slice(points);
                (
                    Shape::Markers(points, marker),
                    bounds_under(moved, Affine::IDENTITY, &shared.budget)?,
                )
            }
            Shape::Text(id) => {
                let Text { frame, restriction, setting, runs } = copying.from.texts.get(id);
                let (_, current) = self.text_attributes(shared);
                let texts = &mut self.picture.texts;
                let copy =
                    texts.begin(copying.transform * frame, restriction, Setting::clone(setting));
                for run in runs.iter() {
                    let colour =
                        copying.inheritance.pick(Inheritance::TEXT_COLOUR, current, run.colour);
                    let style = RunStyle { colour, ..run.style.clone() };
                    text::append(texts, copy, (run.string, style), None, &mut shared.report);
                    shared.budget.tick(8 + run.string.len() / 8)?;
                }
                (Shape::Text(copy), bounds_of([copying.point(primitive.bounds.origin())]))
            }
            Shape::Cells(id) => {
                let mut raster = copying.from.cells[id].clone();
                raster.placement = copying.transform * raster.placement;
                let bounds = raster.bounds();
                if !(raster.placement.determinant().is_normal() && bounds.is_finite()) {
                    return Ok(None);
                }
                (Shape::Cells(self.picture.cells.push(raster)), bounds)
            }
        }))
    }
}

fn affine([a11, a12, a21, a22, a13, a23]: Matrix) -> Affine {
    Affine::new([a11, a21, a12, a22, a13, a23])
}

/// Its primitives, pieces, points and characters.
fn weight(content: &Picture) -> u64 {
    let Geometry { pieces, points, splines, .. } = &content.geometry;
    let controls = splines.iter().map(|spline| spline.control_count());
    let characters = content.texts.iter().map(|text| text.len() + 8 * text.runs.len() + 8);
    let counts = [content.primitives.len(), pieces.len(), points.len()];
    counts.into_iter().chain(controls).chain(characters).map(|count| count as u64).sum()
}
