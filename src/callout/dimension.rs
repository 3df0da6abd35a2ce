//! Whether a bare number is a dimension.
//!
//! It is one if it stands on a line with an arrowhead at each end. It may also break that line, or
//! be anywhere beside it. Two leaders in opposite directions look like that too, so these forms
//! also need an extension line across each tip.
//!
//! ```text
//!        25
//! |<------------>|      |<---- 25 ---->|
//! ```

use kurbo::{Affine, Line, Point, Rect};

use crate::{
    base::{BoxIndex, Budget, Result},
    paint::{Scene, TextBox},
    scene::model::{Curve, Shape},
};

/// A longer polyline is a contour, and neither a dimension line nor an arrowhead.
const MOST_POINTS: usize = 8;
/// The most segments that are looked at in one place.
const MOST_SEGMENTS: usize = 256;
/// The most lines that are tried as the dimension line of one number.
const MOST_TRIED: usize = 4;
/// The longest arrowhead, in heights.
const ARROWHEAD: f64 = 1.5;
/// How far from each other two things may be that meet, in heights.
const SLACK: f64 = 0.1;
/// The slopes of an arrowhead's sides against its line: from 4° to 46°.
const BARB_SLOPES: std::ops::Range<f64> = 0.07..1.04;

/// The straight segments of a picture's short polylines and polygons.
pub(super) struct Strokes(BoxIndex<Line>);

impl Strokes {
    pub fn new(scene: &Scene<'_>) -> Result<Self> {
        let (geometry, budget) = (&scene.picture.geometry, scene.budget);
        let (mut boxes, mut held) = (Vec::new(), budget.reservation());
        for primitive in scene.picture.primitives.iter() {
            budget.tick(1)?;
            let (Shape::Line(pieces, _) | Shape::Area(pieces, _)) = primitive.shape else {
                continue;
            };
            for piece in geometry.pieces.slice(pieces) {
                budget.tick(4 * MOST_POINTS)?;
                let Curve::Polyline(points) = piece.curve else { continue };
                let points =
                    Some(geometry.points.slice(points)).filter(|it| it.len() <= MOST_POINTS);
                for pair in points.unwrap_or_default().windows(2) {
                    held.make_room(&mut boxes, 1)?;
                    boxes.push((Line::new(pair[0], pair[1]), Rect::from_points(pair[0], pair[1])));
                }
            }
        }
        BoxIndex::new(boxes, budget).map(Self)
    }

    /// Whether the number at `place` belongs to a dimension line.
    pub fn measure(&self, place: &TextBox, budget: &Budget) -> Result<bool> {
        budget.tick(16 * MOST_SEGMENTS)?;
        let height = place.upright.height();
        let along = Sheet { strokes: self, frame: place.frame(), height };
        // Text may stay level at a vertical line.
        let transpose = Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
        let across = Sheet { frame: place.frame() * transpose, ..along };
        let sheets =
            [(along, place.upright), (across, transpose.transform_rect_bbox(place.upright))];
        let is_on = |(sheet, cells): (Sheet<'_>, Rect)| {
            sheet.breaks_line(cells) || sheet.touches_line(cells)
        };
        Ok(along.stands_on_line(place.upright) || sheets.into_iter().any(is_on))
    }
}

/// The strokes in a space in which the dimension line is level.
#[derive(Clone, Copy)]
struct Sheet<'a> {
    strokes: &'a Strokes,
    /// From that space to NVDC.
    frame: Affine,
    height: f64,
}

impl Sheet<'_> {
    /// The segments whose bounds touch `area`, each from its left end.
    fn segments(self, area: Rect) -> impl Iterator<Item = Line> {
        let near = self.strokes.0.near(self.frame.transform_rect_bbox(area)).take(MOST_SEGMENTS);
        let inverse = self.frame.inverse();
        (near.map(move |line| inverse * line))
            .filter(move |line| Rect::from_points(line.p0, line.p1).overlaps(area))
            .map(|line| if line.p0.x <= line.p1.x { line } else { line.reversed() })
    }

    fn level_lines(self, area: Rect) -> impl Iterator<Item = Line> {
        let is_level = |line: &Line| (line.p1.y - line.p0.y).abs() < 0.02 * (line.p1.x - line.p0.x);
        self.segments(area).filter(is_level).take(MOST_TRIED)
    }

    fn stands_on_line(self, cells: Rect) -> bool {
        let (x, y) = (cells.center().x, cells.y0);
        let below = Rect::new(x, y - 0.6 * self.height, x, y + 0.25 * self.height);
        self.level_lines(below)
            .any(|line| self.tip(line.p0, -1.0).and(self.tip(line.p1, 1.0)).is_some())
    }

    fn touches_line(self, cells: Rect) -> bool {
        let x = cells.center().x;
        let near = Rect::new(x, cells.y0, x, cells.y1).inflate(0.0, 0.6 * self.height);
        let is_extended = |end, side| self.tip(end, side).is_some_and(|tip| self.is_crossed(tip));
        self.level_lines(near).any(|line| is_extended(line.p0, -1.0) && is_extended(line.p1, 1.0))
    }

    fn breaks_line(self, cells: Rect) -> bool {
        let beside = |edge: f64, side: f64| {
            let middle = Point::new(edge + 0.5 * side * self.height, cells.center().y);
            let area = Rect::from_center_size(middle, (self.height, 0.6 * self.height));
            let ends =
                self.level_lines(area).map(|line| if side < 0.0 { line.p0 } else { line.p1 });
            ends.filter_map(|end| self.tip(end, side)).any(|tip| self.is_crossed(tip))
        };
        beside(cells.x0, -1.0) && beside(cells.x1, 1.0)
    }

    /// The tip of the arrowhead at the `end` of a line, which points left for a `side` of -1 and
    /// right for 1. The line may stop at the tip or at the base.
    fn tip(self, end: Point, side: f64) -> Option<Point> {
        let (longest, slack) = (ARROWHEAD * self.height, SLACK * self.height);
        let ahead = Rect::from_points(end, (end.x + side * longest, end.y)).inflate(slack, slack);
        let (mut upper, mut lower) = (None, None);
        for line in self.segments(ahead) {
            let (tip, back) = if side < 0.0 { (line.p0, line.p1) } else { (line.p1, line.p0) };
            let (length, rise) = ((back.x - tip.x).abs(), back.y - tip.y);
            if ahead.contains(tip)
                && (slack..longest).contains(&length)
                && BARB_SLOPES.contains(&(rise.abs() / length))
            {
                *(if rise > 0.0 { &mut upper } else { &mut lower }) = Some(tip);
            }
        }
        upper.filter(|upper| lower.is_some_and(|lower| upper.distance(lower) < slack))
    }

    fn is_crossed(self, tip: Point) -> bool {
        let slack = SLACK * self.height;
        let is_upright = |line: Line| line.p1.x - line.p0.x < 0.02 * (line.p1.y - line.p0.y).abs();
        self.segments(Rect::from_points(tip, tip).inflate(slack, slack)).any(is_upright)
    }
}
