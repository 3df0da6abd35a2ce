//! What is drawn, where, and how far it reaches.

use kurbo::{Affine, Rect};

use super::{Extents, Painter};
use crate::{
    base::{Budget, Colour, Result, Warning},
    companion::aci::Aci,
    paint::backend::Backend,
    scene::{
        model::{NOWHERE, Picture, Primitive, Shape, bounds_of, bounds_under},
        overlay::{Computed, Overlay, Style, Tint},
    },
    typeset::fonts::Fonts,
};

/// A picture with everything that decides its look.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub picture: &'a Picture,
    pub overlay: &'a Overlay,
    pub fonts: &'a Fonts,
    pub aci: &'a Aci,
    pub budget: &'a Budget,
    /// The extents that are known under this overlay and these fonts.
    pub extents: &'a Extents,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    /// From NVDC to pixels.
    pub transform: Affine,
    /// The pixels that are wanted.
    pub window: Rect,
    /// In pixels.
    pub min_line_width: f64,
    /// The pixels that a line of width 0 is wide, unless the least width is more.
    pub zero_line_width: f64,
}

impl View {
    /// A view in which a line of width 0 has one pixel.
    pub fn new(transform: Affine, window: Rect, min_line_width: f64) -> Self {
        Self { transform, window, min_line_width, zero_line_width: 1.0 }
    }
}

impl Scene<'_> {
    /// The effective background colour of 2.2.3. The back end's owner lays it down.
    pub fn background(&self) -> Colour {
        match self.overlay.background {
            // A colour that the host names is meant to be seen, whatever the file's alpha.
            Some(Tint::Absolute(colour)) => colour,
            tint => Tint::apply(tint, self.picture.background),
        }
    }

    /// Draws all primitives and then the highlights.
    pub fn paint(&self, view: &View, backend: &mut dyn Backend) -> Result<Vec<Warning>> {
        let mut painter = Painter::new(*self, *view, backend);
        painter.picture()?;
        painter.highlights()?;
        Ok(painter.finish())
    }

    /// The bounds in NVDC of a primitive's locus after its transform, as getObjectExtent has them.
    pub fn locus(&self, primitive: &Primitive, computed: &Computed) -> Result<Rect> {
        let (geometry, transform, budget) =
            (&self.picture.geometry, computed.transform, self.budget);
        budget.tick(2)?;
        match primitive.shape {
            Shape::Text(text) => self.text_locus(text, computed),
            _ if transform == Affine::IDENTITY => Ok(primitive.bounds),
            Shape::Line(pieces, _) | Shape::Area(pieces, _) => {
                geometry.bounds(pieces, transform, budget)
            }
            Shape::Markers(points, _) => {
                bounds_under(geometry.points.slice(points), transform, budget)
            }
            Shape::Cells(cells) => {
                Ok(bounds_of(self.picture.cells[cells].corners().map(|corner| transform * corner)))
            }
        }
    }

    /// Bounds in NVDC, after the transform, that hold all of a primitive's ink but for what the
    /// least line width adds.
    pub fn ink_bounds(&self, primitive: &Primitive, computed: &Computed) -> Rect {
        let (bounds, reach) = self.reach(primitive, &computed.style);
        if bounds == NOWHERE {
            return NOWHERE;
        }
        let reach = reach * computed.transform.determinant().abs().sqrt();
        computed.transform.transform_rect_bbox(bounds).inflate(reach, reach)
    }

    /// The steps of work in [`Self::reach`].
    #[inline]
    pub fn reach_steps(&self, primitive: &Primitive) -> usize {
        match primitive.shape {
            Shape::Area(pieces, _) => 1 + pieces.range().len(),
            Shape::Text(text) => 64 * (1 + self.picture.texts.get(text).runs.len()),
            _ => 1,
        }
    }

    /// Untransformed bounds of a primitive, and how far beyond them its lines can reach.
    pub(super) fn reach(&self, primitive: &Primitive, style: &Style) -> (Rect, f64) {
        let reach = match primitive.shape {
            Shape::Line(_, stroke) => self.stroke_reach(stroke, style),
            Shape::Area(pieces, _) => (self.picture.geometry.pieces.slice(pieces).iter())
                .filter_map(|piece| piece.edge)
                .map(|edge| self.stroke_reach(edge, style))
                .fold(self.picture.nominal_line_width() * 5.0, f64::max),
            Shape::Markers(_, marker) => {
                self.picture.markers[marker].size + self.picture.nominal_line_width()
            }
            Shape::Text(text) => return (self.text_bounds(text, style), 0.0),
            Shape::Cells(_) => 0.0,
        };
        (primitive.bounds, reach)
    }
}
