//! Turns line and filled-area primitives into pieces of geometry.

use std::f64::consts::TAU;

use kurbo::{Point, QuadBez};

use super::{Shared, conics, vdc_mapping::VdcMapping};
use crate::{
    base::{Budget, Limit, Result, WarningKind},
    cgm::element::{self, Closure, EdgeFlag, Primitive},
    scene::model::{Curve, EllipticalArc, Geometry, Id, Piece, Span, Spline, Stroke},
};

/// Whether a primitive is a filled area rather than a line.
pub(super) fn is_area(primitive: &Primitive<'_>) -> bool {
    matches!(
        primitive,
        Primitive::Polygon(_)
            | Primitive::PolygonSet(_)
            | Primitive::Rectangle(_)
            | Primitive::Circle { .. }
            | Primitive::CircularArc3PointClose(..)
            | Primitive::CircularArcCentreClose(..)
            | Primitive::Ellipse(_)
            | Primitive::EllipticalArcClose(..)
    )
}

/// Appends the pieces of one primitive to a picture's geometry.
pub(super) struct Outline<'a> {
    pub geometry: &'a mut Geometry,
    pub mapping: &'a VdcMapping,
    pub edge: Option<Id<Stroke>>,
    /// Whether the next piece starts a line or a region.
    pub starts: bool,
    /// Whether the gaps within a disjoint primitive start new lines. In a boundary they do not.
    pub is_line: bool,
    /// The edge attributes of a CONNECTING EDGE that waits for the next piece.
    pub connecting: Option<Id<Stroke>>,
}

impl Outline<'_> {
    pub fn add(&mut self, primitive: Primitive<'_>, shared: &mut Shared) -> Result<()> {
        match primitive {
            Primitive::Polyline(points) => self.polyline(points.iter().copied(), &shared.budget)?,
            Primitive::DisjointPolyline(points) => {
                for (index, pair) in whole_groups(points, 2, shared).chunks(2).enumerate() {
                    self.starts |= self.is_line && index > 0;
                    self.polyline(pair.iter().copied(), &shared.budget)?;
                    shared.budget.tick(4)?;
                }
            }
            Primitive::Polygon(points) => self.polygon(points, &shared.budget)?,
            Primitive::PolygonSet(vertices) => self.polygon_set(&vertices, &shared.budget)?,
            Primitive::Rectangle([a, c]) => {
                self.polygon(&[a, Point::new(c.x, a.y), c, Point::new(a.x, c.y)], &shared.budget)?;
            }
            Primitive::Circle { centre, radius } => self.arc(conics::circle(centre, radius)),
            Primitive::Ellipse(points) => self.arc(conics::ellipse(points)),
            Primitive::CircularArc3Point(points) => match conics::arc_through(points) {
                Some(arc) => self.arc(arc),
                None => self.polyline(points, &shared.budget)?,
            },
            Primitive::CircularArc3PointClose(points, closure) => {
                match conics::arc_through(points) {
                    Some(arc) => self.closed_arc(arc, closure, &shared.budget)?,
                    None => self.polygon(&points, &shared.budget)?,
                }
            }
            Primitive::CircularArcCentre(arc) => self.arc(conics::circular_arc(arc, false)),
            Primitive::CircularArcCentreReversed(arc) => self.arc(conics::circular_arc(arc, true)),
            Primitive::CircularArcCentreClose(arc, closure) => {
                self.closed_arc(conics::circular_arc(arc, false), closure, &shared.budget)?;
            }
            Primitive::EllipticalArc(arc) => self.arc(conics::elliptical_arc(arc)),
            Primitive::EllipticalArcClose(arc, closure) => {
                self.closed_arc(conics::elliptical_arc(arc), closure, &shared.budget)?;
            }
            Primitive::ParabolicArc([apex, start, end]) => {
                // A parabolic arc is a quadratic Bézier, with its tangents meeting at `apex`.
                let cubic = QuadBez::new(start, apex, end).raise();
                self.polybezier([cubic.p0, cubic.p1, cubic.p2, cubic.p3], &shared.budget)?;
            }
            Primitive::HyperbolicArc(arc) => match conics::hyperbolic_arc(arc) {
                Some(controls) => {
                    let knots = vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
                    self.spline(3, controls, knots, [0.0, 1.0], shared);
                }
                None => skip("its rays miss the hyperbola", shared),
            },
            Primitive::Polybezier { continuity: 1, points } => {
                self.separate_beziers(points, shared)?;
            }
            Primitive::Polybezier { points: [start, rest @ ..], .. } => {
                self.polybezier(
                    [start].into_iter().chain(whole_groups(rest, 3, shared)).copied(),
                    &shared.budget,
                )?;
            }
            Primitive::NonUniformBSpline(spline) => {
                self.b_spline(spline, std::iter::repeat(1.0), shared)?;
            }
            Primitive::NonUniformRationalBSpline(spline, weights) => {
                self.b_spline(spline, weights, shared)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn push(&mut self, curve: Curve) {
        if let Some(edge) = self.connecting.take() {
            let to = self.geometry.start(curve);
            connect(self.geometry, to, edge);
        }
        let starts = std::mem::take(&mut self.starts);
        self.geometry.pieces.push(Piece { curve, starts, edge: self.edge });
    }

    fn polyline(&mut self, points: impl IntoIterator<Item = Point>, budget: &Budget) -> Result<()> {
        let span = self.place(points, budget)?;
        if span.start != span.end {
            self.push(Curve::Polyline(span));
        }
        Ok(())
    }

    /// Stores `points` in NVDC.
    fn place(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        budget: &Budget,
    ) -> Result<Span<Point>> {
        self.geometry
            .points
            .extend_within(points.into_iter().map(|p| self.mapping.point(p)), budget)
    }

    fn polygon(&mut self, points: &[Point], budget: &Budget) -> Result<()> {
        let closing = points.first().filter(|&first| Some(first) != points.last());
        self.polyline(points.iter().chain(closing).copied(), budget)
    }

    /// Each run of edges that are all visible, or all invisible, becomes one piece.
    fn polygon_set(&mut self, vertices: &[(Point, EdgeFlag)], budget: &Budget) -> Result<()> {
        let closes = |&(_, flag): &(Point, EdgeFlag)| {
            matches!(flag, EdgeFlag::CloseVisible | EdgeFlag::CloseInvisible)
        };
        let shows = |&(_, flag): &(Point, EdgeFlag)| {
            matches!(flag, EdgeFlag::Visible | EdgeFlag::CloseVisible)
        };
        let edge = self.edge;
        for polygon in vertices.split_inclusive(closes) {
            self.starts = true;
            let mut next = 0;
            for run in polygon.chunk_by(|one, other| shows(one) == shows(other)) {
                next += run.len();
                self.edge = edge.filter(|_| shows(&run[0]));
                let end = &polygon[next % polygon.len()];
                self.polyline(run.iter().chain([end]).map(|&(point, _)| point), budget)?;
                budget.tick(4 + run.len())?;
            }
        }
        Ok(())
    }

    fn polybezier(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        budget: &Budget,
    ) -> Result<()> {
        self.place(points, budget).map(|span| self.push(Curve::Polybezier(span)))
    }

    fn separate_beziers(&mut self, points: &[Point], shared: &mut Shared) -> Result<()> {
        let (curves, _) = whole_groups(points, 4, shared).as_chunks::<4>();
        for (index, run) in curves.chunk_by(|one, next| one[3] == next[0]).enumerate() {
            self.starts |= self.is_line && index > 0;
            let rest = run.iter().flat_map(|&[_, first, second, end]| [first, second, end]);
            self.polybezier([run[0][0]].into_iter().chain(rest), &shared.budget)?;
            shared.budget.tick(4 * run.len())?;
        }
        Ok(())
    }

    fn arc(&mut self, arc: EllipticalArc) {
        let id = self.geometry.arcs.push(EllipticalArc {
            centre: self.mapping.point(arc.centre),
            u: self.mapping.vector(arc.u),
            v: self.mapping.vector(arc.v),
            sweep: arc.sweep,
        });
        self.push(Curve::Arc(id));
    }

    fn closed_arc(&mut self, arc: EllipticalArc, closure: Closure, budget: &Budget) -> Result<()> {
        self.arc(arc);
        let (start, end) = (arc.start(), arc.end());
        match closure {
            Closure::Pie => self.polyline([end, arc.centre, start], budget)?,
            Closure::Chord if arc.sweep < TAU => self.polyline([end, start], budget)?,
            Closure::Chord => {}
        }
        Ok(())
    }

    fn b_spline(
        &mut self,
        spline: element::Spline<'_>,
        weights: impl IntoIterator<Item = f64>,
        shared: &mut Shared,
    ) -> Result<()> {
        let order = usize::try_from(spline.order).unwrap_or(0);
        shared.budget.check(Limit::SplineOrder, order as u64)?;
        // A control point can become 64 cubics at once, each at a cost of the order squared.
        let count = spline.points.len();
        shared.budget.check(Limit::Detail, (count as u64).saturating_mul(64))?;
        shared.count_detail(Spline::work_for(order, count))?;
        let controls = spline.points.iter().copied().zip(weights);
        self.spline(order, controls, spline.knots, spline.range, shared);
        Ok(())
    }

    fn spline(
        &mut self,
        order: usize,
        controls: impl IntoIterator<Item = (Point, f64)>,
        knots: Vec<f64>,
        [from, to]: [f64; 2],
        shared: &mut Shared,
    ) {
        let controls =
            controls.into_iter().map(|(point, weight)| (self.mapping.point(point), weight));
        match Spline::new(order, controls, knots, from, to) {
            Ok(spline) => {
                shared.ledger.add_to_model(spline.bytes());
                let id = self.geometry.splines.push(spline);
                self.push(Curve::Spline(id));
            }
            Err(reason) => skip(reason, shared),
        }
    }
}

/// Adds a straight edge from the end of the last piece to `to`.
pub(super) fn connect(geometry: &mut Geometry, to: Point, edge: Id<Stroke>) {
    let Some(from) = geometry.pieces.last().map(|last| geometry.end(last.curve)) else { return };
    if from != to {
        let curve = Curve::Polyline(geometry.points.extend([from, to]));
        geometry.pieces.push(Piece { curve, starts: false, edge: Some(edge) });
    }
}

fn whole_groups<'a>(points: &'a [Point], group: usize, shared: &mut Shared) -> &'a [Point] {
    let (whole, rest) = points.split_at(points.len() - points.len() % group);
    if !rest.is_empty() {
        shared.report.warn(WarningKind::BadValue, "points are left over, and are not drawn");
    }
    whole
}

fn skip(reason: &str, shared: &mut Shared) {
    shared.report.warn(WarningKind::BadValue, format!("{reason}, so it is skipped"));
}
