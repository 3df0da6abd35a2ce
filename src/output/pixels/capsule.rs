//! Stroking a polyline as a union of capsules.
//!
//! A capsule is the set of points within a radius `r`, half the stroke's width, of one segment. The
//! capsules of a polyline's segments therefore form its stroke with round caps and round joins, and
//! no outline has to be built.
//!
//! Other caps and joins come from *cuts*. A cut intersects a capsule with a [`HalfPlane`], and a
//! capsule has room for one cut at each end.
//!
//! # Caps
//!
//! A butt cap cuts the capsule at the end point `p`, and a square cap cuts it `r` beyond `p`. The
//! capsule is first lengthened, so that its sides are still straight where they meet the cut.
//!
//! ```text
//!     round            butt           square
//!    .-------        +-------      +-----------
//!   (  p-----        p-------      |   p-------
//!    '-------        +-------      +-----------
//! ```
//!
//! # Joins
//!
//! Where the polyline turns by an angle `θ` at the vertex `v`:
//!
//! ```text
//!   ------------a-------t      |va| = |vb| = r
//!                 '.    |      |at| = r·tan(θ/2)
//!     incoming       '. |      |vt| = r / cos(θ/2)
//!   - - - - - - v       b      The bevel ab lies r·cos(θ/2) from v.
//!               :       |
//!   ----+       :       |
//!       |   outgoing    |
//! ```
//!
//! A bevel join cuts both capsules along `ab`. A mitre join leaves them round and adds the triangle
//! `atb` as a third capsule. That one continues the incoming segment for the length `|at|`, and is
//! cut along `ab` and `bt`. A mitre becomes a bevel where `1 / cos(θ/2)` exceeds the mitre limit.
//!
//! # Short segments
//!
//! A cut lies at a distance `d` from its vertex: 0 for a butt cap, `r·cos(θ/2)` for a bevel and `r`
//! for a square cap. If the segment there is shorter than `r - d`, the round end of the next
//! capsule can stick out past the cut, so the cut is propagated to that capsule too. This can fail,
//! as when one end of a capsule needs two cuts. The caller must then stroke the path by its
//! outline.
//!
//! # Curves
//!
//! A curve arrives flattened. Its inner vertices are marked `is_smooth`, and keep round joins. Its
//! ends carry its true tangents, so that caps and joins there are square to the curve and not to
//! its last chord. The tangent of a straight segment is zero. A closed polyline repeats its first
//! vertex as its last.

use kurbo::{Cap, Join, Point, Vec2};

use super::polyline::Polyline;
use crate::paint::backend::Pen;

/// The widest stroke, in pixels, that is drawn as capsules.
pub(super) const MAX_WIDTH: f64 = 16.0;

/// Up to this width a cut removes at most half a pixel, so one that fails is ignored.
const HAIRLINE_WIDTH: f64 = 1.0;

/// How far, in pixels, a round end may differ from the cap or the join that it stands for.
const JOIN_TOLERANCE: f64 = 0.1;

/// How deep, in pixels, a propagated cut may reach into the body of another segment.
const CUT_TOLERANCE: f64 = 0.2;

/// A cut that has to be propagated to this many capsules fails. This bounds the work for each cut.
const MAX_PROPAGATION: usize = 16;

/// The points `p` whose signed distance `normal · p + offset` is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    /// A unit vector that points into the half-plane.
    pub normal: Vec2,
    pub offset: f64,
}

impl HalfPlane {
    /// The half-plane in which `point` has the signed distance `distance`.
    fn new(point: Point, normal: Vec2, distance: f64) -> Self {
        Self { normal, offset: distance - normal.dot(point.to_vec2()) }
    }

    pub fn signed_distance(self, point: Point) -> f64 {
        self.normal.dot(point.to_vec2()) + self.offset
    }

    /// Whether a disc sticks out of the half-plane by more than half a pixel. If the round end of
    /// a capsule does, omitting the cut would be visible.
    fn visibly_cuts_disc(self, centre: Point, radius: f64) -> bool {
        self.signed_distance(centre) < radius - 0.5
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Endpoint {
    Start,
    End,
}

impl Endpoint {
    fn opposite(self) -> Self {
        match self {
            Self::Start => Self::End,
            Self::End => Self::Start,
        }
    }
}

/// The segment and the cuts of a capsule. The radius belongs to the stroke.
#[derive(Clone, Copy, Debug)]
pub(super) struct Capsule {
    pub start: Point,
    /// A unit vector.
    pub direction: Vec2,
    pub length: f64,
    pub start_cut: Option<HalfPlane>,
    pub end_cut: Option<HalfPlane>,
    /// Whether both ends are flat, which is cheaper to draw than two cuts. The segment then runs
    /// half a pixel past each end of the rectangle, to where the antialiased coverage reaches zero.
    pub is_rectangle: bool,
}

impl Capsule {
    fn new(start: Point, direction: Vec2, length: f64) -> Self {
        Self { start, direction, length, start_cut: None, end_cut: None, is_rectangle: false }
    }

    #[inline]
    fn between(start: Point, end: Point) -> Self {
        let length = (end - start).hypot2().sqrt();
        Self::new(start, (end - start) * length.recip(), length)
    }

    /// The whole stroke of a single line, with its caps.
    ///
    /// Returns `None` for a line shorter than a pixel, whose coverage a rectangle would overstate.
    #[inline]
    pub fn from_line(start: Point, end: Point, pen: &Pen) -> Option<Self> {
        let bare = Self::between(start, end);
        let extension = match pen.cap {
            Cap::Round => 0.0,
            Cap::Butt => 0.5,
            Cap::Square => 0.5 + pen.width / 2.0,
        };
        (bare.length >= 1.0).then_some(Self {
            start: start - bare.direction * extension,
            length: bare.length + 2.0 * extension,
            is_rectangle: pen.cap != Cap::Round,
            ..bare
        })
    }

    fn end(&self) -> Point {
        self.start + self.direction * self.length
    }

    fn point_at(&self, endpoint: Endpoint) -> Point {
        match endpoint {
            Endpoint::Start => self.start,
            Endpoint::End => self.end(),
        }
    }

    fn cut_slot(&mut self, endpoint: Endpoint) -> &mut Option<HalfPlane> {
        match endpoint {
            Endpoint::Start => &mut self.start_cut,
            Endpoint::End => &mut self.end_cut,
        }
    }

    /// The cut that passes through `endpoint` at a right angle to the segment.
    fn butt_cut(&self, endpoint: Endpoint) -> HalfPlane {
        match endpoint {
            Endpoint::Start => HalfPlane::new(self.start, self.direction, 0.0),
            Endpoint::End => HalfPlane::new(self.end(), -self.direction, 0.0),
        }
    }

    /// The least signed distance in `cut` of the body, the rectangle between the two round ends.
    fn body_distance(&self, cut: HalfPlane, radius: f64) -> f64 {
        let nearer_end = cut.signed_distance(self.start).min(cut.signed_distance(self.end()));
        nearer_end - radius * cut.normal.cross(self.direction).abs()
    }
}

/// Appends the capsules of the stroke of `line` to `out`.
///
/// Returns false if capsules cannot give the stroke's true shape, as for a V with butt caps whose
/// arms are shorter than the radius. What was appended must then be discarded.
pub(super) fn stroke(line: &Polyline, pen: &Pen, out: &mut Vec<Capsule>) -> bool {
    debug_assert!(!line.vertices.is_empty());
    let first = out.len();
    if let [only] = line.vertices[..] {
        let dot = Capsule::new(only.point, Vec2::new(1.0, 0.0), 0.0);
        out.extend((pen.cap == Cap::Round).then_some(dot));
        return true;
    }
    if let [from, to] = line.vertices[..]
        && (from.tangent_out, to.tangent_in) == (Vec2::ZERO, Vec2::ZERO)
        && let Some(capsule) = Capsule::from_line(from.point, to.point, pen)
    {
        out.push(capsule);
        return true;
    }
    let pairs = line.vertices.windows(2);
    out.extend(pairs.map(|pair| Capsule::between(pair[0].point, pair[1].point)));
    let mut stroker = Stroker {
        first,
        segment_count: out.len() - first,
        capsules: out,
        is_closed: line.is_closed,
        radius: pen.width / 2.0,
    };
    (pen.join == Join::Round || stroker.add_joins(line, pen))
        && (pen.cap == Cap::Round || line.is_closed || stroker.add_caps(line, pen.cap))
}

/// Adds the joins and caps to the capsules of one polyline.
///
/// Each method that returns a `bool` returns false if a cut that would be visible cannot be made.
struct Stroker<'a> {
    /// The segment from vertex `i` to vertex `i + 1` has the capsule at `first + i`. Extra capsules
    /// for mitres and caps are appended after those of the segments.
    capsules: &'a mut Vec<Capsule>,
    first: usize,
    segment_count: usize,
    is_closed: bool,
    radius: f64,
}

impl Stroker<'_> {
    fn capsule(&mut self, segment: usize) -> &mut Capsule {
        debug_assert!(segment < self.segment_count);
        &mut self.capsules[self.first + segment]
    }

    fn add_joins(&mut self, line: &Polyline, pen: &Pen) -> bool {
        // A join stays round if the mitre's tip lies within the tolerance of the disc:
        // r / cos(θ/2) ≤ r + tolerance. This is that condition solved for cos θ.
        let round_cosine = 2.0 * (self.radius / (self.radius + JOIN_TOLERANCE)).powi(2) - 1.0;
        for outgoing in usize::from(!self.is_closed)..self.segment_count {
            let vertex = &line.vertices[outgoing];
            if vertex.is_smooth {
                continue;
            }
            let incoming = outgoing.checked_sub(1).unwrap_or(self.segment_count - 1);
            let from = self.tangent(incoming, line.vertices[incoming + 1].tangent_in);
            let to = self.tangent(outgoing, vertex.tangent_out);
            let cosine = from.dot(to);
            if cosine >= round_cosine {
                continue;
            }
            let half_angle_cosine = ((1.0 + cosine) / 2.0).max(0.0).sqrt();
            let bisector = (to - from).normalize();
            let bevel = HalfPlane::new(vertex.point, bisector, self.radius * half_angle_cosine);
            if pen.join == Join::Miter && half_angle_cosine * pen.mitre_limit >= 1.0 {
                // This overlaps the bevel by half a pixel, so that antialiasing leaves no seam.
                let past_bevel = HalfPlane { normal: -bevel.normal, offset: 0.5 - bevel.offset };
                let into_turn = to.turn_90() * from.cross(to).signum();
                let length = self.radius * ((1.0 - cosine) / (1.0 + cosine)).sqrt();
                self.capsules.push(Capsule {
                    start_cut: Some(past_bevel),
                    end_cut: Some(HalfPlane::new(vertex.point, into_turn, self.radius)),
                    ..Capsule::new(vertex.point, from, length)
                });
            } else if !(self.add_cut(incoming, Endpoint::End, bevel)
                && self.add_cut(outgoing, Endpoint::Start, bevel))
            {
                return false;
            }
        }
        true
    }

    /// Adds a butt or a square cap to both ends.
    fn add_caps(&mut self, line: &Polyline, cap: Cap) -> bool {
        debug_assert!(cap != Cap::Round && !self.is_closed);
        let overhang = if cap == Cap::Square { self.radius } else { 0.0 };
        // The sides must stay straight for the half pixel past the cut over which coverage fades.
        let extension = overhang + 0.5;
        for endpoint in [Endpoint::Start, Endpoint::End] {
            let (segment, point, curve_tangent) = match endpoint {
                Endpoint::Start => {
                    let vertex = &line.vertices[0];
                    (0, vertex.point, vertex.tangent_out)
                }
                Endpoint::End => {
                    let vertex = &line.vertices[self.segment_count];
                    (self.segment_count - 1, vertex.point, vertex.tangent_in)
                }
            };
            let tangent = self.tangent(segment, curve_tangent);
            let inward = if endpoint == Endpoint::Start { tangent } else { -tangent };
            let cut = HalfPlane::new(point, inward, overhang);
            // A square cap on a curve follows the tangent, which the segment's capsule does not.
            let has_own_capsule = cap == Cap::Square && curve_tangent != Vec2::ZERO;
            if has_own_capsule {
                self.capsules.push(Capsule {
                    start_cut: Some(cut),
                    // It overlaps the rest of the stroke by a pixel, which leaves no seam.
                    end_cut: Some(HalfPlane::new(point, -inward, 1.0)),
                    ..Capsule::new(point - inward * extension, inward, extension)
                });
            }
            if !self.add_cut(segment, endpoint, cut) {
                return false;
            }
            if !has_own_capsule {
                let capsule = self.capsule(segment);
                capsule.length += extension;
                if endpoint == Endpoint::Start {
                    capsule.start -= capsule.direction * extension;
                }
            }
        }
        true
    }

    /// The unit tangent at one end of a segment: that of the curve that ends there, or the
    /// segment's own direction if `curve_tangent` is zero.
    ///
    /// A tangent that is 60° or more from the segment is ignored. It belongs to a bend at the very
    /// end of the curve that is too small to have segments of its own, and a cut across it would
    /// remove the segment's body.
    fn tangent(&self, segment: usize, curve_tangent: Vec2) -> Vec2 {
        let direction = self.capsules[self.first + segment].direction;
        let (length_squared, along) = (curve_tangent.hypot2(), curve_tangent.dot(direction));
        let is_usable = (length_squared > 1e-12) & (along * along.abs() > 0.25 * length_squared);
        if is_usable { curve_tangent * length_squared.sqrt().recip() } else { direction }
    }

    /// Like [`Self::propagate_cut`], but a hairline never fails.
    fn add_cut(&mut self, segment: usize, endpoint: Endpoint, cut: HalfPlane) -> bool {
        self.propagate_cut(segment, endpoint, cut) || self.radius <= HAIRLINE_WIDTH / 2.0
    }

    /// Cuts `segment` at `endpoint`. It then walks along the polyline away from the cut, and cuts
    /// each capsule that begins less than a radius from it, as measured along the polyline.
    ///
    /// An end has room for one cut. Where two meet, the one that belongs to that end stays and the
    /// propagated one is dropped. It fails if dropping that one would be visible.
    fn propagate_cut(
        &mut self,
        mut segment: usize,
        endpoint: Endpoint,
        mut cut: HalfPlane,
    ) -> bool {
        let Self { segment_count: count, is_closed, radius, .. } = *self;
        let capsule = self.capsule(segment);
        let point = capsule.point_at(endpoint);
        let mut distance = cut.signed_distance(point);
        let replaced = capsule.cut_slot(endpoint).replace(cut);
        if replaced.is_some_and(|replaced| replaced.visibly_cuts_disc(point, radius)) {
            return false;
        }
        for _ in 0..MAX_PROPAGATION {
            distance += self.capsule(segment).length;
            let (next, wraps) = match endpoint {
                Endpoint::Start => ((segment + 1) % count, segment + 1 == count),
                Endpoint::End => ((segment + count - 1) % count, segment == 0),
            };
            let join_is_cut = self.capsule(segment).cut_slot(endpoint.opposite()).is_some();
            let neighbour = self.capsule(next);
            let is_out_of_reach = distance >= radius - JOIN_TOLERANCE;
            if is_out_of_reach || (wraps && !is_closed) {
                return true;
            }
            if neighbour.body_distance(cut, radius) < -CUT_TOLERANCE {
                // The cut would remove part of the neighbour's body. The neighbour gets a butt end
                // instead, which relies on the round end of this capsule to fill the join.
                if join_is_cut {
                    return false;
                }
                distance = 0.0;
                cut = neighbour.butt_cut(endpoint);
            }
            if neighbour.cut_slot(endpoint).is_some()
                && cut.visibly_cuts_disc(neighbour.point_at(endpoint), radius)
            {
                return false;
            }
            neighbour.cut_slot(endpoint).get_or_insert(cut);
            segment = next;
        }
        false
    }
}
