//! The least width of a line, where the host has not set one.
//!
//! In a large image it is one pixel, which keeps the thinnest lines black. In a thumbnail that would
//! make a dense drawing a blot, so there the floor is as high as the drawing's tone allows:
//!
//! ```text
//! Σ length · max(width, floor)  ≤  1.5 Σ length · max(width, 0.1)
//! ```
//!
//! The sums are over all lines and edges, in the pixels of a thumbnail. The right one is their ink
//! in an image ten times as large, with its floor of one pixel. A drawing of hairlines thus gets
//! 0.15, and one whose ink is mostly in thicker lines gets up to 0.3.

use kurbo::{Rect, Size};

use super::Scene;
use crate::{
    base::{Cached, Result},
    scene::model::{Curve, InteriorStyle, NOWHERE, Picture, Piece, Shape},
};

/// The [size](size_of_image) of a thumbnail. Below half of it, the floor shrinks with the image.
const THUMBNAIL: f64 = 200.0;

/// From this size on the floor is one pixel.
const FULL_SIZE: f64 = 480.0;

/// The floor that gives a thumbnail the tone of a large image, and by how much its ink may grow.
const TRUE_FLOOR: f64 = 0.1;
const MOST_GAIN: f64 = 1.5;

/// The floors that are tried for a thumbnail.
const FLOORS: [f64; 6] = [0.3, 0.27, 0.24, 0.21, 0.18, TRUE_FLOOR * MOST_GAIN];

/// A drawing has no tone to keep if its lines are shorter than this many diagonals of their bounds.
const FEW_LINES: f64 = 4.0;

struct ThumbnailFloor(f64);

impl Cached for ThumbnailFloor {
    fn bytes(&self) -> usize {
        0
    }
}

/// The shorter side, or half the longer one if that is more.
fn size_of_image(sides: Size) -> f64 {
    sides.min_side().max(sides.max_side() / 2.0)
}

impl Scene<'_> {
    /// The floor in pixels, where the picture, or the part of it that is wanted, has this size.
    pub fn line_floor(&self, pixels: Size) -> Result<f64> {
        let size = size_of_image(pixels);
        if !(0.0..FULL_SIZE).contains(&size) {
            return Ok(1.0);
        }
        let built =
            self.picture.caches.get_or_build(|| self.thumbnail_floor().map(ThumbnailFloor))?;
        let floor = built.0;
        Ok(if size > THUMBNAIL {
            floor + (1.0 - floor) * (size - THUMBNAIL) / (FULL_SIZE - THUMBNAIL)
        } else {
            floor * (2.0 * size / THUMBNAIL).min(1.0)
        })
    }

    fn thumbnail_floor(&self) -> Result<f64> {
        let picture = self.picture;
        // A thumbnail's longer side may be that size too, and then its lines are thinnest.
        let scale = THUMBNAIL / picture.extent().size().max_side();
        let (mut length, mut true_ink, mut inks) = (0.0, 0.0, FLOORS.map(|_| 0.0));
        let mut bounds: Rect = NOWHERE;
        for primitive in picture.primitives.iter() {
            self.budget.tick(4)?;
            let (Shape::Line(pieces, _) | Shape::Area(pieces, _)) = primitive.shape else {
                continue;
            };
            for piece in picture.geometry.pieces.slice(pieces) {
                self.budget.tick(4)?;
                let Some(width) = visible_width(picture, &primitive.shape, piece) else { continue };
                let (own, width) = (self.rough_length(piece.curve)?, width * scale);
                (length, bounds) = (length + own, bounds.union(primitive.bounds));
                true_ink += own * width.max(TRUE_FLOOR);
                inks.iter_mut().zip(FLOORS).for_each(|(ink, floor)| *ink += own * width.max(floor));
            }
        }
        let has_tone = length >= FEW_LINES * bounds.size().to_vec2().length();
        let fits = |&(_, ink): &(f64, f64)| !has_tone || ink <= MOST_GAIN * true_ink;
        Ok(FLOORS.into_iter().zip(inks).find(fits).map_or(TRUE_FLOOR * MOST_GAIN, |it| it.0))
    }

    /// The length of a curve's control polygon, or the like.
    fn rough_length(&self, curve: Curve) -> Result<f64> {
        let geometry = &self.picture.geometry;
        let points = match curve {
            Curve::Polyline(points) | Curve::Polybezier(points) => geometry.points.slice(points),
            Curve::Arc(arc) => {
                let Size { width, height } = geometry.arcs[arc].bounds().size();
                return Ok(width + height);
            }
            Curve::Spline(_) => &[geometry.start(curve), geometry.end(curve)],
        };
        points.windows(2).try_fold(0.0, |sum, pair| {
            self.budget.tick(1).map(|()| sum + (pair[1] - pair[0]).hypot2().sqrt())
        })
    }
}

/// The width of the line or the edge along `piece`, if it leaves ink.
fn visible_width(picture: &Picture, shape: &Shape, piece: &Piece) -> Option<f64> {
    let edge = piece.edge.map(|edge| &picture.strokes[edge]).filter(|edge| edge.visible);
    let stroke = match *shape {
        Shape::Line(_, stroke) => &picture.strokes[stroke],
        Shape::Area(_, fill)
            if edge.is_none() && picture.fills[fill].style == InteriorStyle::Hollow =>
        {
            return Some(picture.nominal_line_width());
        }
        _ => edge?,
    };
    // Illustrators lay wide lines of the background's colour under others, to set them off.
    (stroke.colour != picture.background).then_some(stroke.width)
}
