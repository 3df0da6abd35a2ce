//! The region of a callout: room around its digits, up to half the way to any other text.

use kurbo::{Insets, Point, Rect};

use super::words::{Lettering, MOST_NEIGHBOURS, Word};
use crate::scene::model::{Subregion, SubregionKind};

/// The part of a cell's height that a digit leaves blank, above and again below.
const BLANK: f64 = 0.18;
/// The room on each side of the digits, in heights.
const ROOM: f64 = 0.4;

pub(super) fn around(word: &Word, lettering: &Lettering<'_>) -> Subregion {
    let digits = |cells: Rect| cells.inflate(0.0, -BLANK * cells.height());
    let (place, own) = (&word.place, digits(word.place.upright));
    let most = ROOM * place.upright.height();
    let mut room = Insets::uniform(most);
    let reach = place.frame().transform_rect_bbox(own.inflate(2.0 * most, 2.0 * most));
    for index in lettering.index.near(reach).take(MOST_NEIGHBOURS) {
        let other = &lettering.pieces[index].place;
        let other = place.view_of(other, digits(other.upright));
        let sides = [
            (own.x0 - other.x1, &mut room.x0),
            (own.y0 - other.y1, &mut room.y0),
            (other.x0 - own.x1, &mut room.x1),
            (other.y0 - own.y1, &mut room.y1),
        ];
        // The widest gap is on the side where the other text lies. The word's own pieces, and
        // anything else that overlaps it, have none.
        let widest = sides.into_iter().max_by(|one, other| one.0.total_cmp(&other.0));
        if let Some((gap @ 0.0.., side)) = widest {
            *side = side.min(gap / 2.0);
        }
    }
    let Rect { x0, y0, x1, y1 } = own + room;
    let corners =
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|it| place.frame() * Point::from(it));
    if (place.direction.x * place.direction.y).abs() < 1e-6 {
        let Rect { x0, y0, x1, y1 } = Rect::from_points(corners[0], corners[2]);
        Subregion { kind: SubregionKind::Rectangle, points: vec![(x0, y0).into(), (x1, y1).into()] }
    } else {
        Subregion { kind: SubregionKind::Polygon, points: corners.into() }
    }
}
