//! Graphical primitive elements (8.6), apart from rasters.

use kurbo::Point;

use super::parameters::{Decoded, Parameters, Problem};
use crate::cgm::element::{CircularArc, ConicArc, Primitive, Spline};

pub(super) fn primitive<'a>(
    id: u8,
    p: &mut Parameters<'a, '_>,
    buffer: &'a mut Vec<Point>,
) -> Decoded<Primitive<'a>> {
    Ok(match id {
        1 => Primitive::Polyline(p.remaining_points(buffer)?),
        2 => Primitive::DisjointPolyline(p.remaining_points(buffer)?),
        3 => Primitive::Polymarker(p.remaining_points(buffer)?),
        4 => Primitive::Text {
            position: p.point()?,
            is_final: p.enumerated()?,
            string: p.optional_string()?,
        },
        5 => Primitive::RestrictedText {
            extent: p.vector()?,
            position: p.point()?,
            is_final: p.enumerated()?,
            string: p.optional_string()?,
        },
        6 => Primitive::AppendText { is_final: p.enumerated()?, string: p.optional_string()? },
        7 => Primitive::Polygon(p.remaining_points(buffer)?),
        8 => Primitive::PolygonSet(p.list(|p| Ok((p.point()?, p.enumerated()?)))?),
        10 => {
            let (id, count) = (p.integer()?, p.count()?);
            let points = p.points(count, buffer)?;
            Primitive::Generalized { id, points, data: p.optional_string()? }
        }
        11 => Primitive::Rectangle(p.array(Parameters::point)?),
        12 => Primitive::Circle { centre: p.point()?, radius: p.vdc()? },
        13 => Primitive::CircularArc3Point(p.array(Parameters::point)?),
        14 => Primitive::CircularArc3PointClose(p.array(Parameters::point)?, p.enumerated()?),
        15 => Primitive::CircularArcCentre(circular_arc(p)?),
        16 => Primitive::CircularArcCentreClose(circular_arc(p)?, p.enumerated()?),
        17 => Primitive::Ellipse(p.array(Parameters::point)?),
        18 => Primitive::EllipticalArc(conic_arc(p)?),
        19 => Primitive::EllipticalArcClose(conic_arc(p)?, p.enumerated()?),
        20 => Primitive::CircularArcCentreReversed(circular_arc(p)?),
        21 => Primitive::ConnectingEdge,
        22 => Primitive::HyperbolicArc(conic_arc(p)?),
        23 => Primitive::ParabolicArc(p.array(Parameters::point)?),
        24 => Primitive::NonUniformBSpline(spline(p, buffer)?),
        25 => {
            let spline = spline(p, buffer)?;
            let weights = p.several(spline.points.len(), Parameters::real)?;
            Primitive::NonUniformRationalBSpline(spline, weights)
        }
        26 => Primitive::Polybezier { continuity: p.index()?, points: p.remaining_points(buffer)? },
        27 => Primitive::Polysymbol { index: p.index()?, points: p.remaining_points(buffer)? },
        _ => return Err(Problem::UnknownElement),
    })
}

fn circular_arc(p: &mut Parameters<'_, '_>) -> Decoded<CircularArc> {
    Ok(CircularArc { centre: p.point()?, start: p.vector()?, end: p.vector()?, radius: p.vdc()? })
}

fn conic_arc(p: &mut Parameters<'_, '_>) -> Decoded<ConicArc> {
    Ok(ConicArc { points: p.array(Parameters::point)?, start: p.vector()?, end: p.vector()? })
}

fn spline<'a>(p: &mut Parameters<'_, '_>, buffer: &'a mut Vec<Point>) -> Decoded<Spline<'a>> {
    let (order, count) = (p.count()?, p.count()?);
    Ok(Spline {
        order: order as i32,
        points: p.points(count, buffer)?,
        knots: p.several(order + count, Parameters::real)?,
        range: p.array(Parameters::real)?,
    })
}
