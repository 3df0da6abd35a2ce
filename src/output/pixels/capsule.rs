//! A thin stroke as a union of capsules.
//!
//! A capsule is all that lies within half the width of one segment, so capsules alone give round
//! caps and joins. A butt cap or a bevel cuts the capsules near it with a line, and a mitre is one
//! more capsule, cut by the bevel and by the outer edge of the segment that follows.

use kurbo::{Cap, Join, Point, Vec2};

use super::polyline::Polyline;
use crate::paint::backend::Pen;

/// The widest stroke, in pixels, that is drawn this way.
pub(super) const MAX_WIDTH: f64 = 16.0;

/// Up to this width, all that a cut can take is less than half a pixel.
const HAIRLINE: f64 = 1.0;

/// How far, in pixels, a round join may differ from the mitre or the bevel that it stands for.
const JOIN_TOLERANCE: f64 = 0.1;

/// How deep, in pixels, the cut of one cap or bevel may bite into another segment's body.
const CUT_TOLERANCE: f64 = 0.2;

/// A line that keeps the points `p` for which `inward · p + offset` is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    pub inward: Vec2,
    pub offset: f64,
}

impl HalfPlane {
    /// The line that passes `distance` outside `point`.
    fn beyond(point: Point, inward: Vec2, distance: f64) -> Self {
        Self { inward, offset: distance - inward.dot(point.to_vec2()) }
    }

    pub fn depth(self, point: Point) -> f64 {
        self.inward.dot(point.to_vec2()) + self.offset
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Capsule {
    pub start: Point,
    /// A unit vector.
    pub direction: Vec2,
    pub length: f64,
    /// At its start and at its end.
    pub cuts: [Option<HalfPlane>; 2],
    /// Whether it has no cuts, and fades out flat over the last pixel at each end.
    pub is_bar: bool,
}

impl Capsule {
    fn new(start: Point, direction: Vec2, length: f64, cuts: [Option<HalfPlane>; 2]) -> Self {
        Self { start, direction, length, cuts, is_bar: false }
    }

    #[inline]
    fn between(start: Point, end: Point) -> Self {
        let length = (end - start).hypot2().sqrt();
        Self::new(start, (end - start) * length.recip(), length, [None; 2])
    }

    /// A whole straight line with its caps, unless it is shorter than a pixel.
    #[inline]
    pub fn straight(start: Point, end: Point, pen: &Pen) -> Option<Self> {
        let line = Self::between(start, end);
        let added = match pen.cap {
            Cap::Round => 0.0,
            Cap::Butt => 0.5,
            Cap::Square => 0.5 + pen.width / 2.0,
        };
        (line.length >= 1.0).then_some(Self {
            start: start - line.direction * added,
            length: line.length + 2.0 * added,
            is_bar: pen.cap != Cap::Round,
            ..line
        })
    }

    pub fn end(&self) -> Point {
        self.start + self.direction * self.length
    }

    fn tip(&self, end: usize) -> Point {
        if end == START { self.start } else { self.end() }
    }
}

/// Appends the capsules of `line`. False if they would not give the stroke's true shape, which is
/// so when it turns sharply between two butt caps or bevels that lie within its width.
pub(super) fn capsules(line: &Polyline, pen: &Pen, out: &mut Vec<Capsule>) -> bool {
    let first = out.len();
    if let [only] = line.vertices[..] {
        let dot = Capsule::new(only.at, Vec2::new(1.0, 0.0), 0.0, [None; 2]);
        out.extend((pen.cap == Cap::Round).then_some(dot));
        return true;
    }
    if let [from, to] = line.vertices[..]
        && (from.tangent_out, to.tangent_in) == (Vec2::ZERO, Vec2::ZERO)
        && let Some(line) = Capsule::straight(from.at, to.at, pen)
    {
        out.push(line);
        return true;
    }
    out.extend(line.vertices.windows(2).map(|ends| Capsule::between(ends[0].at, ends[1].at)));
    let count = out.len() - first;
    let mut stroke =
        Stroker { all: out, first, count, closed: line.closed, radius: pen.width / 2.0 };
    (pen.join == Join::Round || stroke.join_all(line, pen))
        && (pen.cap == Cap::Round || line.closed || stroke.cap_both(line, pen.cap))
}

/// The capsules of one subpath's segments, which are `count` of `all` from `first` on.
struct Stroker<'a> {
    all: &'a mut Vec<Capsule>,
    first: usize,
    count: usize,
    closed: bool,
    radius: f64,
}

const START: usize = 0;
const END: usize = 1;

impl Stroker<'_> {
    fn join_all(&mut self, line: &Polyline, pen: &Pen) -> bool {
        // The cosine of the widest turn at which a mitre ends within the tolerance of the disc.
        let gentle = 2.0 * (self.radius / (self.radius + JOIN_TOLERANCE)).powi(2) - 1.0;
        for after in usize::from(!self.closed)..self.count {
            let vertex = &line.vertices[after];
            if vertex.smooth {
                continue;
            }
            let before = after.checked_sub(1).unwrap_or(self.count - 1);
            let from = self.tangent(before, line.vertices[before + 1].tangent_in);
            let to = self.tangent(after, vertex.tangent_out);
            let cosine = from.dot(to);
            if cosine >= gentle {
                continue;
            }
            let half_cosine = ((1.0 + cosine) / 2.0).max(0.0).sqrt();
            let bevel =
                HalfPlane::beyond(vertex.at, (to - from).normalize(), self.radius * half_cosine);
            if pen.join == Join::Miter && half_cosine * pen.mitre_limit >= 1.0 {
                let past_bevel = HalfPlane { inward: -bevel.inward, offset: 0.5 - bevel.offset };
                let inward = to.turn_90() * from.cross(to).signum();
                let length = self.radius * ((1.0 - cosine) / (1.0 + cosine)).sqrt();
                let cuts =
                    [past_bevel, HalfPlane::beyond(vertex.at, inward, self.radius)].map(Some);
                self.all.push(Capsule::new(vertex.at, from, length, cuts));
            } else if !(self.cut_from(before, END, bevel) && self.cut_from(after, START, bevel)) {
                return false;
            }
        }
        true
    }

    fn cap_both(&mut self, line: &Polyline, cap: Cap) -> bool {
        let projection = if cap == Cap::Square { self.radius } else { 0.0 };
        let (head, tail) = (self.first, self.first + self.count - 1);
        let (first, last) = (line.vertices[0], line.vertices[self.count]);
        let ends = [
            (START, head, first, self.tangent(0, first.tangent_out), first.tangent_out),
            (END, tail, last, -self.tangent(self.count - 1, last.tangent_in), last.tangent_in),
        ];
        for (end, index, vertex, inward, of_curve) in ends {
            let cut = HalfPlane::beyond(vertex.at, inward, projection);
            // The sides must run on straight through the half pixel over which a cut fades.
            let extension = projection + 0.5;
            if cap == Cap::Square && of_curve != Vec2::ZERO {
                let cuts = [cut, HalfPlane::beyond(vertex.at, -inward, 1.0)].map(Some);
                let start = vertex.at - inward * extension;
                self.all.push(Capsule::new(start, inward, extension, cuts));
            }
            if !self.cut_from(index - self.first, end, cut) {
                return false;
            }
            if cap == Cap::Butt || of_curve == Vec2::ZERO {
                let capsule = &mut self.all[index];
                capsule.length += extension;
                if end == START {
                    capsule.start -= capsule.direction * extension;
                }
            }
        }
        true
    }

    /// The direction of a segment, or the true tangent if it is the end of a curve. A hook that
    /// is too small to have segments is passed over, since a cut across it would take the body.
    fn tangent(&self, segment: usize, of_curve: Vec2) -> Vec2 {
        let direction = self.all[self.first + segment].direction;
        let (squared, along) = (of_curve.hypot2(), of_curve.dot(direction));
        let is_usable = (squared > 1e-12) & (along * along.abs() > 0.25 * squared);
        if is_usable { of_curve * squared.sqrt().recip() } else { direction }
    }

    /// Cuts the given end of a segment, and of those that follow it within the radius of the cut.
    /// False if that cannot be done, and it would show.
    fn cut_from(&mut self, index: usize, end: usize, cut: HalfPlane) -> bool {
        self.cut_exactly(index, end, cut) || self.radius <= HAIRLINE / 2.0
    }

    fn cut_exactly(&mut self, mut index: usize, end: usize, mut cut: HalfPlane) -> bool {
        // A bound on the work for each cut.
        const MOST_SEGMENTS: usize = 16;
        let own = self.all[self.first + index];
        let mut travelled = cut.depth(own.tip(end));
        let replaced = self.all[self.first + index].cuts[end].replace(cut);
        if replaced.is_some_and(|replaced| is_missed(replaced, own.tip(end), self.radius)) {
            return false;
        }
        for _ in 0..MOST_SEGMENTS {
            travelled += self.all[self.first + index].length;
            let (next, wraps) = match end {
                START => ((index + 1) % self.count, index + 1 == self.count),
                _ => ((index + self.count - 1) % self.count, index == 0),
            };
            let joint_is_cut = self.all[self.first + index].cuts[1 - end].is_some();
            let capsule = &mut self.all[self.first + next];
            let is_clear = travelled >= self.radius - JOIN_TOLERANCE;
            if is_clear || (wraps && !self.closed) {
                return true;
            }
            let centre = cut.depth(capsule.start).min(cut.depth(capsule.end()));
            if centre - self.radius * cut.inward.cross(capsule.direction).abs() < -CUT_TOLERANCE {
                // This one ends square instead, and leaves the joint to the disc of the one before.
                if joint_is_cut {
                    return false;
                }
                travelled = 0.0;
                cut = match end {
                    START => HalfPlane::beyond(capsule.start, capsule.direction, 0.0),
                    _ => HalfPlane::beyond(capsule.end(), -capsule.direction, 0.0),
                };
            }
            if capsule.cuts[end].is_some() && is_missed(cut, capsule.tip(end), self.radius) {
                return false;
            }
            capsule.cuts[end].get_or_insert(cut);
            index = next;
        }
        false
    }
}

/// Each end of a capsule holds one cut. Whether it shows if the one at `tip` goes without `cut`.
fn is_missed(cut: HalfPlane, tip: Point, radius: f64) -> bool {
    cut.depth(tip) < radius - 0.5
}
