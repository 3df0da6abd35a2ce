//! The rules on an element's parameters that need nothing but the element.

use std::ops::RangeInclusive;

use kurbo::{Point, Vec2};

use super::{findings::Findings, tables};
use crate::cgm::element::*;

pub(super) fn check(element: &Element<'_>, version: u8, findings: &mut Findings) {
    match element {
        Element::Delimiter(delimiter) => check_delimiter(delimiter, findings),
        Element::Descriptor(descriptor) => check_descriptor(descriptor, findings),
        Element::Picture(descriptor) => check_picture_descriptor(descriptor, findings),
        Element::Control(control) => check_control(control, findings),
        Element::Primitive(primitive) => check_primitive(primitive, findings),
        Element::Attribute(attribute) => check_attribute(attribute, findings),
        Element::Escape(escape) => check_escape(escape, version, findings),
        _ => {}
    }
}

/// Checks integer parameters against the element's row in [`tables::allowed_values`].
fn integers(values: &[i32], findings: &mut Findings) {
    for (value, (name, ranges)) in values.iter().zip(tables::allowed_values(findings.clause)) {
        if !ranges.iter().any(|range| range.contains(value)) {
            let allowed: Vec<_> = ranges.iter().map(describe).collect();
            findings.breach(format!("its {name} is {value}, not {}", allowed.join(" or ")));
        }
    }
}

fn describe(range: &RangeInclusive<i32>) -> String {
    match (*range.start(), *range.end()) {
        (i32::MIN, _) => "negative".into(),
        (_, i32::MAX) => "positive".into(),
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first} to {last}"),
    }
}

/// Checks the length of a list against the element's row in [`tables::allowed_count`].
fn count(length: usize, findings: &mut Findings) {
    if let Some((what, fewest, most)) = tables::allowed_count(findings.clause, findings.edition) {
        findings.at_most(findings.clause, what, length as u64, most);
        if (length as u64) < fewest {
            findings.breach(format!("it has {length} of the {fewest} {what} that it needs"));
        }
    }
}

fn require(holds: bool, otherwise: &str, findings: &mut Findings) {
    if !holds {
        findings.breach(otherwise);
    }
}

/// The same for what ISO 8632-1 requires too.
fn require_of_any(holds: bool, otherwise: &str, findings: &mut Findings) {
    if !holds {
        findings.cgm_error(findings.clause, otherwise);
    }
}

/// The bounds have the slack of a fixed-point real, which cannot hold 0.1.
fn real(name: &str, value: f64, [least, most]: [f64; 2], findings: &mut Findings) {
    const SLACK: f64 = 1.0 / 65_536.0;
    if value <= least - SLACK || value >= most + SLACK {
        findings.breach(format!("the {name} is {}, not {least} to {most}", value as f32));
    }
}

fn has_area([first, second]: &[Point; 2]) -> bool {
    first.x != second.x && first.y != second.y
}

/// Clear text gives ranges instead, and is outside the profile anyway.
fn integer_precision(precision: IntegerPrecision, findings: &mut Findings) {
    if let IntegerPrecision::Bits(bits) = precision {
        integers(&[bits.into()], findings);
    }
}

fn real_precision(precision: RealPrecision, findings: &mut Findings) {
    if let RealPrecision::Binary(RealFormat::Float64 | RealFormat::Fixed64) = precision {
        findings.breach("reals have 64 bits; the profile allows (1, 16, 16) or (0, 9, 23)");
    }
}

fn check_delimiter(delimiter: &Delimiter<'_>, findings: &mut Findings) {
    match delimiter {
        Delimiter::BeginProtectionRegion(index) => integers(&[*index], findings),
        Delimiter::BeginStructure { inheritance: Inheritance::ApplicationStructure, .. } => {
            findings.breach("the inheritance flag is not 'state list'");
        }
        _ => {}
    }
}

fn check_descriptor(descriptor: &Descriptor<'_>, findings: &mut Findings) {
    use Descriptor::*;
    match descriptor {
        MetafileVersion(value) | ColourModel(value) => integers(&[*value], findings),
        IntegerPrecision(precision)
        | IndexPrecision(precision)
        | ColourPrecision(precision)
        | ColourIndexPrecision(precision) => integer_precision(*precision, findings),
        RealPrecision(precision) => real_precision(*precision, findings),
        FontList(fonts) => count(fonts.len(), findings),
        CharacterSetList(sets) => count(sets.len(), findings),
        CharacterCodingAnnouncer(coding) => {
            require(*coding == CharacterCoding::Basic8, "it is not 'basic 8-bit'", findings);
        }
        _ => {}
    }
}

fn check_picture_descriptor(descriptor: &PictureDescriptor<'_>, findings: &mut Findings) {
    match descriptor {
        PictureDescriptor::ScalingMode { mode: ScalingMode::Abstract, .. } => {
            findings.breach("the mode is abstract, not metric");
        }
        PictureDescriptor::ScalingMode { factor, .. } => {
            require(*factor > 0.0, "the scale factor is not positive", findings);
        }
        PictureDescriptor::VdcExtent(corners) => {
            require(has_area(corners), "the extent has no area", findings);
        }
        PictureDescriptor::LineAndEdgeTypeDefinition { index, cycle, dashes } => {
            integers(&[*index], findings);
            count(dashes.len(), findings);
            let valid = cycle.value() >= 0.0 && dashes.iter().all(|&dash| dash >= 0);
            require(valid, "a length is negative", findings);
        }
        PictureDescriptor::HatchStyleDefinition(hatch) => {
            integers(&[hatch.index], findings);
            count(hatch.gaps.len(), findings);
        }
        _ => {}
    }
}

fn check_control(control: &Control, findings: &mut Findings) {
    match control {
        Control::VdcIntegerPrecision(precision) => integer_precision(*precision, findings),
        Control::VdcRealPrecision(precision) => real_precision(*precision, findings),
        Control::ClipRectangle(corners) => {
            require(has_area(corners), "the rectangle has no area", findings);
        }
        Control::ProtectionRegionIndicator { index, indicator } => {
            integers(&[*index, *indicator], findings);
        }
        Control::GeneralizedTextPathMode(TextPathMode::NonTangential) => {
            findings.breach("the mode is non-tangential, not off or axis-tangential");
        }
        _ => {}
    }
}

fn check_primitive(primitive: &Primitive<'_>, findings: &mut Findings) {
    use Primitive::*;
    match primitive {
        Polyline(points) | Polymarker(points) | Polygon(points) => count(points.len(), findings),
        DisjointPolyline(points) => {
            count(points.len(), findings);
            require_of_any(points.len() % 2 == 0, "its last point has no partner", findings);
        }
        PolygonSet(vertices) => {
            count(vertices.len(), findings);
            let closes = |flag| matches!(flag, EdgeFlag::CloseInvisible | EdgeFlag::CloseVisible);
            let mut polygons = vertices.split_inclusive(|vertex| closes(vertex.1));
            let valid = polygons.all(|polygon| polygon.len() >= 3);
            require(valid, "one of its polygons has fewer than 3 points", findings);
        }
        Circle { radius, .. }
        | CircularArcCentre(CircularArc { radius, .. })
        | CircularArcCentreClose(CircularArc { radius, .. }, _)
        | CircularArcCentreReversed(CircularArc { radius, .. }) => {
            require_of_any(*radius >= 0.0, "the radius is negative", findings);
        }
        NonUniformBSpline(spline) | NonUniformRationalBSpline(spline, _) => {
            check_spline(spline, findings);
        }
        Polybezier { continuity, points } => {
            integers(&[*continuity], findings);
            count(points.len(), findings);
            let whole = match continuity {
                1 => points.len() % 4 == 0,
                _ => points.len() % 3 == 1,
            };
            require_of_any(whole, "its points do not make a whole number of curves", findings);
        }
        _ => {}
    }
}

fn check_spline(spline: &Spline<'_>, findings: &mut Findings) {
    integers(&[spline.order], findings);
    count(spline.points.len(), findings);
    require_of_any(spline.knots.is_sorted(), "its knots decrease", findings);
    let repeats = |knots: Option<&[f64; 4]>| knots.is_some_and(|it| *it == [it[0]; 4]);
    let clamped = repeats(spline.knots.first_chunk()) && repeats(spline.knots.last_chunk());
    let message = "it is not clamped: the first four knots must be equal, and the last four";
    require(clamped || spline.order != 4, message, findings);
}

fn check_attribute(attribute: &Attribute<'_>, findings: &mut Findings) {
    use Attribute::*;
    match attribute {
        LineType(value)
        | MarkerType(value)
        | HatchIndex(value)
        | PatternIndex(value)
        | EdgeType(value)
        | LineJoin(value)
        | EdgeJoin(value)
        | RestrictedTextType(value) => {
            integers(&[*value], findings);
        }
        LineTypeContinuation(mode) | EdgeTypeContinuation(mode) => integers(&[*mode], findings),
        LineCap { cap, dash_cap } | EdgeCap { cap, dash_cap } => {
            integers(&[*cap, *dash_cap], findings);
        }
        TextScoreType(scores) => scores.iter().for_each(|score| integers(&[score.0], findings)),
        PatternTable(pattern) => integers(&[pattern.index, pattern.nx, pattern.ny], findings),
        InterpolatedInterior(interior) => {
            integers(&[interior.style], findings);
            count(interior.stages.len(), findings);
        }
        LineWidth(size) | MarkerSize(size) | EdgeWidth(size) => {
            require_of_any(size.value() >= 0.0, "the size is negative", findings);
        }
        CharacterHeight(height) => {
            require_of_any(*height >= 0.0, "the height is negative", findings)
        }
        CharacterExpansionFactor(factor) => real("factor", *factor, [0.1, 10.0], findings),
        CharacterSpacing(spacing) => real("spacing", *spacing, [-1.0, 5.0], findings),
        CharacterOrientation { up, base } => {
            require(*up != Vec2::ZERO && *base != Vec2::ZERO, "a vector has no length", findings);
        }
        TextPrecision(precision) => {
            require(*precision == self::TextPrecision::Stroke, "it is not 'stroke'", findings);
        }
        InteriorStyle(self::InteriorStyle::GeometricPattern) => {
            findings.breach("the profile does not allow geometric patterns");
        }
        PatternSize(sizes) => {
            let aligned = sizes.chunks(2).all(|vector| vector.iter().any(|it| it.value() == 0.0));
            require(aligned, "a vector is not parallel to an axis", findings);
        }
        _ => {}
    }
}

fn check_escape(escape: &Escape<'_>, version: u8, findings: &mut Findings) {
    match (escape.id, escape.record.as_deref()) {
        (Escape::TRANSPARENT_CELL_COLOUR, _) if version > 2 => {
            findings.breach("escape 22 is for versions 1 and 2; use TRANSPARENT CELL COLOUR");
        }
        (Escape::TRANSPARENT_CELL_COLOUR | Escape::ALPHA, None) => {
            findings.breach("its data is not a structured data record");
        }
        (Escape::TRANSPARENT_CELL_COLOUR, _) => {}
        (Escape::ALPHA, Some([member])) if member.reals().len() == 1 => {
            real("alpha", member.reals()[0], [0.0, 1.0], findings);
        }
        (Escape::ALPHA, _) => findings.breach("the record of escape 45 is not one real"),
        (id, _) => findings.breach(format!("the profile allows escapes 22 and 45, not {id}")),
    }
}
