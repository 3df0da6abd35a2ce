//! The least width of a line, where the host has not set one.
//!
//! In a large image it is one pixel, which keeps the thinnest lines black. In a thumbnail that
//! would make a dense drawing a blot, so there the floor is as high as the drawing's tone allows:
//!
//! ```text
//! Σ length · max(width, floor)  ≤  1.5 Σ length · max(width, 0.1)
//! ```
//!
//! The sums are over all lines and edges, in the pixels of a thumbnail. The right one is their ink
//! in an image ten times as large, with its floor of one pixel. A drawing of hairlines thus gets
//! 0.15, and one whose ink is mostly in thicker lines gets up to 0.3.
//!
//! In larger images the floor rises evenly to one pixel. It gets there the sooner, the sparser the
//! drawing is.

use kurbo::{Rect, Size};

use super::Scene;
use crate::{
    base::{Cached, Result},
    scene::model::{Curve, InteriorStyle, NOWHERE, Picture, Piece, Shape},
};

/// The [size](size_of_image) of a thumbnail. Below half of it, the floor shrinks with the image.
const THUMBNAIL: f64 = 200.0;

/// The floor is one pixel from the size at which such lines cover this part of the picture, but
/// that size lies within these bounds.
const SPARSE: f64 = 0.12;
const FULL_SIZES: [f64; 2] = [210.0, 600.0];

/// The floor that gives a thumbnail the tone of a large image, and by how much its ink may grow.
const TRUE_FLOOR: f64 = 0.1;
const MOST_GAIN: f64 = 1.5;

/// The floors that are tried for a thumbnail.
const FLOORS: [f64; 6] = [0.3, 0.27, 0.24, 0.21, 0.18, TRUE_FLOOR * MOST_GAIN];

/// A drawing has no tone to keep if its lines are shorter than this many diagonals of their bounds.
const FEW_LINES: f64 = 4.0;

/// How the floor of one picture depends on the size of the image.
#[derive(Clone, Copy)]
struct Floors {
    in_thumbnail: f64,
    /// The size from which it is one pixel.
    full_size: f64,
}

impl Cached for Floors {
    fn bytes(&self) -> usize {
        0
    }
}

/// The shorter side, or more for a long image. Thumbnails are mostly made to a width, so a tall one
/// may be longer than a wide one.
fn size_of_image(sides: Size) -> f64 {
    sides.min_side().max(sides.width / 1.5).max(sides.height / 2.5)
}

impl Scene<'_> {
    /// The floor in pixels, where the picture, or the part of it that is wanted, has this size.
    pub fn line_floor(&self, pixels: Size) -> Result<f64> {
        let size = size_of_image(pixels);
        if !(0.0..FULL_SIZES[1]).contains(&size) {
            return Ok(1.0);
        }
        let Floors { in_thumbnail, full_size } =
            *self.picture.caches.get_or_build(|| self.floors())?;
        Ok(if size > THUMBNAIL {
            let progress = ((size - THUMBNAIL) / (full_size - THUMBNAIL)).min(1.0);
            in_thumbnail * (1.0 - progress) + progress
        } else {
            in_thumbnail * (2.0 * size / THUMBNAIL).min(1.0)
        })
    }

    fn floors(&self) -> Result<Floors> {
        let picture = self.picture;
        // Lines are thinnest in a thumbnail whose longer side has only `THUMBNAIL` pixels.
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
        let in_thumbnail =
            FLOORS.into_iter().zip(inks).find(fits).map_or(TRUE_FLOOR * MOST_GAIN, |it| it.0);
        // At the size s, lines of one pixel cover length · (s / side) of s² pixels.
        let sparse_from = length / picture.extent().area().sqrt() / SPARSE;
        let full_size = if sparse_from > FULL_SIZES[0] {
            sparse_from.min(FULL_SIZES[1])
        } else {
            FULL_SIZES[0]
        };
        Ok(Floors { in_thumbnail, full_size })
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
