//! Dividing the stroke of a polyline into simple pieces, whose union it is.
//!
//! Each line of the polyline gives a rectangle, a *segment*. The pieces are united sample by
//! sample, so they may overlap as they like, and no outline has to be built.
//!
//! # Joins
//!
//! Where the polyline turns by an angle `θ` at the vertex `v`, and `r` is half the stroke's width:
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
//! Up to a right angle, a mitre needs no piece: both segments are lengthened by `|at|`, and what
//! each gains on the inner side lies within the other. That also serves for a round join or a bevel
//! that is hardly different, and so for nearly all vertices of a curve.
//!
//! Any other join is a *wedge* between `v`, `a` and `b`, or a whole disc. A mitre becomes a bevel
//! where `1 / cos(θ/2)` exceeds the mitre limit.
//!
//! # Curves
//!
//! A curve arrives flattened. Its inner vertices are marked `is_smooth`, and have round joins. Its
//! ends carry its true tangents, so that caps and joins there are square to the curve and not to
//! its last chord. The segment of that chord is then a quadrilateral with a slanted end.

use kurbo::{Cap, Join, PathEl, Point, Vec2};

use super::{
    disc,
    polyline::{Polyline, Tangents, Vertex},
};
use crate::paint::backend::Pen;

/// A thinner stroke is a hairline, whose area is computed as well as sampled. At this width the
/// samples alone can be a tenth off.
pub(super) const HAIRLINE_WIDTH: f64 = 0.5;

/// How far, in pixels, a piece may differ from the cap or the join that it stands for.
const TOLERANCE: f64 = 0.1;

/// How far pieces reach into each other, so that rounding leaves no sample between them.
const OVERLAP: f64 = 0.1;

/// Up to this radius, a segment is lengthened for a mitre even if its neighbour is too short to
/// hide the inner corner. That corner is then at most a radius too long.
const THIN_RADIUS: f64 = 0.625;

/// What takes the pieces of a stroke.
pub(super) trait PieceSink {
    /// The rectangle of the stroke's width that runs for `length` along a unit vector.
    fn segment(&mut self, start: Point, direction: Vec2, length: f64);

    /// The disc of the stroke's width. Its radius is at most [`disc::MAX_RADIUS`].
    fn disc(&mut self, centre: Point);

    /// The even-odd interior of four corners.
    fn quad(&mut self, corners: [Point; 4]);

    /// The even-odd interior of one closed subpath.
    fn area(&mut self, boundary: &[PathEl]);
}

/// The caps of an open polyline. They differ if it is a part of a longer one.
#[derive(Clone, Copy)]
pub(super) struct Caps {
    pub start: Cap,
    pub end: Cap,
}

/// One line of a polyline.
#[derive(Clone, Copy)]
struct Chord {
    start: Point,
    /// A unit vector.
    direction: Vec2,
    length: f64,
}

impl Chord {
    #[inline(always)]
    fn new(start: Point, end: Point) -> Self {
        let length = (end - start).hypot2().sqrt();
        Self { start, direction: (end - start) * length.recip(), length }
    }
}

/// How the segment of a chord ends.
#[derive(Clone, Copy)]
enum End {
    /// At a right angle, this far beyond the chord.
    Square(f64),
    /// This far beyond the chord, at a right angle to this unit tangent.
    Slanted(f64, Vec2),
}

/// A pen, with what follows from it for every stroke.
#[derive(Clone, Copy)]
pub(super) struct StrokeStyle {
    pub pen: Pen,
    pub radius: f64,
    /// The least `cos θ` at which lengthened segments make the join: inside a curve, at a corner
    /// between lines, and at the end of a curve.
    least_cosines: [f64; 3],
}

impl StrokeStyle {
    pub fn new(pen: Pen) -> Self {
        // The mitre's tip lies r / cos(θ/2) - r beyond the disc, and about twice that beyond the
        // bevel. This is that distance solved for cos θ = 2 cos²(θ/2) - 1.
        let radius = pen.width / 2.0;
        let cosine = |distance: f64| (2.0 * (radius / (radius + distance)).powi(2) - 1.0).max(0.0);
        let round = cosine(TOLERANCE);
        let least_cosines = match pen.join {
            Join::Round => [round; 3],
            Join::Miter if pen.mitre_limit >= std::f64::consts::SQRT_2 => {
                [round, 0.0, if radius > THIN_RADIUS { round } else { 0.0 }]
            }
            _ => [round, cosine(TOLERANCE / 2.0), cosine(TOLERANCE / 2.0)],
        };
        Self { pen, radius, least_cosines }
    }
}

pub(super) struct Stroker<'a, Sink> {
    sink: Sink,
    pen: &'a Pen,
    radius: f64,
    least_cosines: &'a [f64; 3],
    has_bevel: bool,
}

impl<'a, Sink: PieceSink> Stroker<'a, Sink> {
    #[inline(always)]
    pub fn new(StrokeStyle { pen, radius, least_cosines }: &'a StrokeStyle, sink: Sink) -> Self {
        Self { sink, pen, radius: *radius, least_cosines, has_bevel: false }
    }

    /// The stroke of `line`, which is simplified first.
    pub fn polyline(&mut self, line: &mut Polyline, caps: Caps) {
        line.simplify(Some(self.radius).filter(|&radius| radius > THIN_RADIUS));
        let vertices = &line.vertices[..];
        let [first, second, ..] = vertices else {
            if caps.start == Cap::Round {
                self.dot(vertices[0].point);
            }
            return;
        };
        if self.pen.width < HAIRLINE_WIDTH {
            return self.hairline(line, caps);
        }
        let (last, mut chord) =
            (&vertices[vertices.len() - 1], Chord::new(first.point, second.point));
        let last_chord = Chord::new(vertices[vertices.len() - 2].point, last.point);
        let (incoming, outgoing) =
            (line.tangents_at(last).incoming, line.tangents_at(first).outgoing);
        let (last_end, mut start) = if line.is_closed {
            let vertex = if last.has_tangents() { last } else { first };
            match self.extension(last_chord, vertex, chord) {
                Some(extension) => (End::Square(extension), End::Square(extension)),
                None => self.join(last_chord, false, Tangents { incoming, outgoing }, chord),
            }
        } else {
            (
                self.cap(caps.end, last.point, last_chord.direction, incoming),
                self.cap(caps.start, first.point, -chord.direction, -outgoing),
            )
        };
        let mut rest = &vertices[1..];
        loop {
            // Most joins are lengthened segments, and have this loop to themselves.
            if let End::Square(mut before) = start {
                while let [vertex, following, ..] = rest
                    && let next = Chord::new(vertex.point, following.point)
                    && let Some(after) = self.extension(chord, vertex, next)
                {
                    self.square_segment(chord, before, after);
                    (chord, before, rest) = (next, after, &rest[1..]);
                }
                start = End::Square(before);
            }
            let [vertex, following, ..] = rest else { break };
            let next = Chord::new(vertex.point, following.point);
            let (end, next_start) = match self.extension(chord, vertex, next) {
                Some(extension) => (End::Square(extension), End::Square(extension)),
                None => self.join(chord, vertex.is_smooth, line.tangents_at(vertex), next),
            };
            self.segment(chord, start, end);
            (chord, start, rest) = (next, next_start, &rest[1..]);
        }
        self.segment(chord, start, last_end);
        for (cap, end, inner) in
            [(caps.start, first, second), (caps.end, last, &vertices[vertices.len() - 2])]
        {
            if cap == Cap::Round && !line.is_closed {
                self.round_cap(end.point, inner.point);
            }
        }
    }

    /// Adds a round cap at `end`. A whole disc is cheaper than half of one, and its other half lies
    /// within the stroke unless a bevel has been cut from that.
    #[inline(always)]
    fn round_cap(&mut self, end: Point, inner: Point) {
        if !self.has_bevel {
            return self.dot(end);
        }
        let Chord { direction, length, .. } = Chord::new(inner, end);
        let (apex, across) = (end - direction * (2.0 * OVERLAP).min(length), direction.turn_90());
        self.sector(apex, end, [across, direction, -across]);
    }

    /// The stroke of one straight line that is longer than nothing.
    #[inline(always)]
    pub fn line(&mut self, from: Point, to: Point) {
        let (Chord { direction, length, .. }, cap) = (Chord::new(from, to), self.pen.cap);
        let overhang = match cap {
            _ if self.pen.width < HAIRLINE_WIDTH => self.hairline_overhang(cap),
            Cap::Butt => 0.0,
            Cap::Square => self.radius,
            Cap::Round => {
                self.dot(from);
                self.dot(to);
                0.0
            }
        };
        self.sink.segment(from - direction * overhang, direction, length + 2.0 * overhang);
    }

    /// A hairline has only segments, which do not overlap, since their areas are added. What a join
    /// would add on its outer side, the segments have twice on its inner side.
    fn hairline(&mut self, line: &Polyline, caps: Caps) {
        let overhang = |cap| if line.is_closed { 0.0 } else { self.hairline_overhang(cap) };
        let (mut before, after) = (overhang(caps.start), overhang(caps.end));
        for (index, pair) in line.vertices.windows(2).enumerate() {
            let Chord { start, direction, length } = Chord::new(pair[0].point, pair[1].point);
            let after = if index + 2 == line.vertices.len() { after } else { 0.0 };
            self.sink.segment(start - direction * before, direction, before + length + after);
            before = 0.0;
        }
    }

    /// The length of stroke that has the area of `cap`.
    fn hairline_overhang(&self, cap: Cap) -> f64 {
        match cap {
            Cap::Butt => 0.0,
            Cap::Round => self.radius * std::f64::consts::FRAC_PI_4,
            Cap::Square => self.radius,
        }
    }

    #[inline(always)]
    fn segment(&mut self, chord: Chord, start: End, end: End) {
        match (start, end) {
            (End::Square(before), End::Square(after)) => self.square_segment(chord, before, after),
            _ => self.slanted_segment(chord, start, end),
        }
    }

    #[inline(always)]
    fn square_segment(
        &mut self,
        Chord { start, direction, length }: Chord,
        before: f64,
        after: f64,
    ) {
        self.sink.segment(start - direction * before, direction, before + length + after);
    }

    #[inline(never)]
    fn slanted_segment(&mut self, chord: Chord, start: End, end: End) {
        let Chord { start: from, direction, length } = chord;
        let corners = |point: Point, end: End, outwards: Vec2| {
            let (middle, tangent) = match end {
                End::Square(beyond) => (point + outwards * beyond, outwards),
                End::Slanted(beyond, tangent) => {
                    (point + outwards * beyond, tangent * tangent.dot(outwards).signum())
                }
            };
            [middle + tangent.turn_90() * self.radius, middle - tangent.turn_90() * self.radius]
        };
        let [a, b] = corners(from, start, -direction);
        let [c, d] = corners(from + direction * length, end, direction);
        self.sink.quad([a, b, c, d]);
    }

    /// Adds a flat cap at `point`, where the chord and the curve leave the polyline in these
    /// directions.
    #[inline(always)]
    fn cap(&mut self, cap: Cap, point: Point, chord: Vec2, curve: Vec2) -> End {
        if cap == Cap::Round {
            return End::Square(OVERLAP / 2.0);
        }
        let overhang = if cap == Cap::Square { self.radius } else { 0.0 };
        let Some(tangent) = self.visible_tangent(chord, curve) else {
            return End::Square(overhang);
        };
        if cap == Cap::Butt {
            return End::Slanted(0.0, tangent);
        }
        self.sink.segment(point - tangent * OVERLAP, tangent, OVERLAP + overhang);
        End::Slanted(OVERLAP, tangent)
    }

    /// The unit tangent of a curve at one end of a chord, if it turns the stroke's end visibly.
    #[inline(always)]
    fn visible_tangent(&self, chord: Vec2, curve: Vec2) -> Option<Vec2> {
        let across = curve.cross(chord) * self.radius;
        (across * across > TOLERANCE * TOLERANCE * curve.hypot2()).then(|| tangent(chord, curve))
    }

    /// How far to lengthen the two segments at `vertex`, if that makes their join.
    #[inline(always)]
    fn extension(&self, incoming: Chord, vertex: &Vertex, outgoing: Chord) -> Option<f64> {
        let (from, to, radius) = (incoming.direction, outgoing.direction, self.radius);
        let (cosine, sine) = (from.dot(to), from.cross(to).abs());
        let kind = usize::from(!vertex.is_smooth) * (1 + usize::from(vertex.has_tangents()));
        let extension = radius * sine / (1.0 + cosine);
        // This is how far the inner corner of one segment then lies along the other.
        let reach = extension * cosine + radius * sine;
        let is_hidden = (reach <= incoming.length) & (reach <= outgoing.length);
        let is_usable = (cosine >= self.least_cosines[kind])
            & (is_hidden | (extension <= TOLERANCE) | (radius <= THIN_RADIUS));
        is_usable.then_some(if extension > OVERLAP { extension } else { OVERLAP })
    }

    /// Adds a piece for the join of two chords, and gives the ends of their segments there.
    #[inline(never)]
    fn join(
        &mut self,
        incoming: Chord,
        is_smooth: bool,
        tangents: Tangents,
        outgoing: Chord,
    ) -> (End, End) {
        let (point, radius, flush) = (outgoing.start, self.radius, End::Square(0.0));
        let join = if is_smooth { Join::Round } else { self.pen.join };
        // A disc could stick out past a flat cap or a bevel that is less than a radius away.
        let is_round_throughout = self.pen.cap == Cap::Round && self.pen.join == Join::Round;
        let has_room = is_round_throughout || incoming.length.min(outgoing.length) >= radius;
        if join == Join::Round && has_room && radius <= disc::MAX_RADIUS {
            self.sink.disc(point);
            return (flush, flush);
        }
        let tangent_in = self.visible_tangent(incoming.direction, tangents.incoming);
        let tangent_out = self.visible_tangent(outgoing.direction, tangents.outgoing);
        let from = tangent(incoming.direction, tangents.incoming);
        let to = tangent(outgoing.direction, tangents.outgoing);
        // The unit vectors from the vertex to a and to b.
        let side = if from.cross(to) > 0.0 { -1.0 } else { 1.0 };
        let (to_a, to_b) = (from.turn_90() * side, to.turn_90() * side);
        // They have the same bisector as `from` and `-to`, and one of the two sums is long.
        let bisector = to_a + to_b + from - to;
        let outwards = bisector * bisector.hypot2().sqrt().recip();
        let (a, b, half_cosine) =
            (point + to_a * radius, point + to_b * radius, outwards.dot(to_a));
        // With its apex behind the vertex, the wedge overlaps both segments.
        let apex = point - outwards * (2.0 * OVERLAP).min(incoming.length).min(outgoing.length);
        match join {
            Join::Round => {
                self.round_wedge(apex, point, [to_a, outwards, to_b]);
                if is_smooth {
                    // In a bend that is tighter than the radius, the pen sweeps over this too.
                    self.round_wedge(point, point, [-to_a, -outwards, -to_b]);
                }
            }
            Join::Miter if half_cosine * self.pen.mitre_limit >= 1.0 => {
                self.sink.quad([apex, a, point + outwards * (radius / half_cosine), b]);
            }
            _ => {
                self.sink.quad([apex, a, b, apex]);
                self.has_bevel = true;
            }
        }
        let end = |tangent: Option<Vec2>| {
            tangent.map_or(End::Square(OVERLAP), |it| End::Slanted(OVERLAP, it))
        };
        (end(tangent_in), end(tangent_out))
    }

    /// Like [`Self::sector`], but two lines stand for the arc if they are near enough to it.
    fn round_wedge(&mut self, apex: Point, centre: Point, [a, middle, b]: [Vec2; 3]) {
        // A chord of the angle φ lies r (1 - cos(φ/2)) inside its arc, or about r (1 - cos φ) / 4.
        if self.radius * (1.0 - a.dot(middle)) > 3.0 * TOLERANCE {
            return self.sector(apex, centre, [a, middle, b]);
        }
        let [a, middle, b] = [a, middle, b].map(|direction| centre + direction * self.radius);
        self.sink.quad([apex, a, middle, b]);
    }

    /// The whole disc of the stroke's width.
    #[inline(always)]
    fn dot(&mut self, centre: Point) {
        if self.pen.width < HAIRLINE_WIDTH {
            let (overhang, right) = (self.hairline_overhang(Cap::Round), Vec2::new(1.0, 0.0));
            self.sink.segment(centre - right * overhang, right, 2.0 * overhang);
        } else if self.radius <= disc::MAX_RADIUS {
            self.sink.disc(centre);
        } else {
            let corners = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0), (1.0, 0.0)];
            self.sector(centre + Vec2::new(self.radius, 0.0), centre, corners.map(Vec2::from));
        }
    }

    /// The area between `apex` and the arc around `centre` that passes through these unit vectors,
    /// of which no two neighbours are more than a right angle apart.
    fn sector<const N: usize>(&mut self, apex: Point, centre: Point, through: [Vec2; N]) {
        let mut path =
            vec![PathEl::MoveTo(apex), PathEl::LineTo(centre + through[0] * self.radius)];
        for pair in through.windows(2) {
            add_arc(&mut path, centre, self.radius, [pair[0], pair[1]], MAX_HALVINGS);
        }
        self.sink.area(&path);
    }
}

/// The unit tangent at one end of a chord: that of the curve that ends there, if there is one.
///
/// A tangent that is 60° or more from the chord is ignored. It belongs to a bend at the very end of
/// the curve that is too small to have chords of its own.
#[inline(always)]
fn tangent(chord: Vec2, curve: Vec2) -> Vec2 {
    let (squared, along) = (curve.hypot2(), curve.dot(chord));
    let is_usable = (squared > 1e-12) & (along * along.abs() > 0.25 * squared);
    if is_usable { curve * squared.sqrt().recip() } else { chord }
}

/// After this many, a cubic is within 10⁻¹² radii of its arc.
const MAX_HALVINGS: u32 = 5;

/// Appends cubics for the arc between two unit vectors, which are at most a right angle apart.
///
/// For the angle `φ`, the handles are `4/3 tan(φ/4)` radii long, and the cubic strays by at most
/// `2/27 tan⁶(φ/4)` radii.
fn add_arc(
    path: &mut Vec<PathEl>,
    centre: Point,
    radius: f64,
    [from, to]: [Vec2; 2],
    halvings: u32,
) {
    let tangent = (to - from).length() / (2.0 + (to + from).length());
    if halvings > 0 && radius * tangent.powi(6) * (2.0 / 27.0) > TOLERANCE / 8.0 {
        let middle = (from + to).normalize();
        add_arc(path, centre, radius, [from, middle], halvings - 1);
        return add_arc(path, centre, radius, [middle, to], halvings - 1);
    }
    let handle = 4.0 / 3.0 * tangent * from.cross(to).signum();
    let [a, b, c] = [from + from.turn_90() * handle, to - to.turn_90() * handle, to];
    path.push(PathEl::CurveTo(centre + a * radius, centre + b * radius, centre + c * radius));
}
