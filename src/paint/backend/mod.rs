//! What paint asks of an output format. Nothing here knows CGM.
//!
//! All geometry is in device space: pixels as `f64`, with y down. It may lie far outside the
//! view, but it is finite, and every subpath begins with a move.
//!
//! A back end must fill, stroke, show a bitmap, clip and composite. Everything else comes in two
//! forms. Paint first offers the high-level form, which a vector format can keep. A back end that
//! leaves the method at its default gets the same drawing as basic operations:
//!
//! | Offered as | Through | Reduced to |
//! |---|---|---|
//! | A path with [`Dashes`] | [`Backend::try_dashed_stroke`] | A subpath for each dash in view |
//! | An area with a [`Hatch`] | [`Backend::try_hatch`] | A clip, and a stroke for each line in view |
//! | An area with a [`Triangle`] | [`Backend::try_triangle`] | A clip, and bitmaps on the device's pixels |
//! | A [`GlyphRun`] | [`Backend::glyph_run`] | A filled outline for each glyph |
//! | An [`ImageSource`] | [`Backend::image`] | Bitmaps on the device's pixels |
//! | Named and hidden parts | [`Backend::groups`] | Only the visible drawing |

mod brush;
mod group;
mod image;
mod pen;

use kurbo::{PathEl, Point, Rect};

pub(crate) use brush::{Brush, Triangle};
pub(crate) use group::{Group, GroupSink};
pub(crate) use image::ImageSource;
pub(crate) use pen::{Dashes, Hatch, HatchLines, Pen};

use crate::base::{Bitmap, Colour, Result};
pub(crate) use crate::{
    scene::cells::{EncodedImage, ImageFormat, ImagePart, Samples},
    typeset::layout::{GlyphKey, PlacedGlyph},
};

pub(crate) trait Backend {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>);

    /// Draws a solid line. A subpath of no length is a dot if the caps are round.
    fn stroke(&mut self, path: &[PathEl], pen: &Pen);

    /// Draws `bitmap` on the device's pixels, with its top left corner at the whole pixel `corner`.
    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point);

    /// Narrows the clip until the matching [`Backend::pop_clip`].
    fn push_clip(&mut self, clip: Clip<'_>);

    fn pop_clip(&mut self);

    /// Diverts drawing, which stays in `bounds`, to a layer that is composited as a whole.
    fn push_layer(&mut self, bounds: Rect, opacity: f64);

    fn pop_layer(&mut self);

    /// Called between primitives, and between the parts of a large one. An error ends painting.
    fn checkpoint(&mut self) -> Result<()> {
        Ok(())
    }

    /// Draws one subpath with `dashes`, or draws nothing and returns false.
    ///
    /// Paint offers only what the dashing of PostScript, PDF and SVG draws rightly: one pattern for
    /// the whole subpath, with the pen's cap on every dash.
    fn try_dashed_stroke(&mut self, _subpath: &[PathEl], _pen: &Pen, _dashes: &Dashes) -> bool {
        false
    }

    /// Covers the even-odd interior of `boundary` with `hatch`, or draws nothing and returns false.
    fn try_hatch(&mut self, _boundary: &[PathEl], _hatch: &Hatch) -> bool {
        false
    }

    /// Shades the even-odd interior of `boundary`, or draws nothing and returns false.
    fn try_triangle(&mut self, _boundary: &[PathEl], _triangle: &Triangle) -> bool {
        false
    }

    /// Whether a glyph run that shows in part should spell its whole string, with its spaces and
    /// the glyphs that are clipped, unless they lie far from the view.
    fn keeps_whole_runs(&self) -> bool {
        false
    }

    /// Draws text of one colour.
    fn glyph_run(&mut self, run: &GlyphRun<'_>) -> Result<()> {
        run.glyphs.iter().try_for_each(|glyph| {
            self.fill(glyph.path().elements(), FillRule::NonZero, &Brush::Solid(run.colour));
            self.checkpoint()
        })
    }

    /// Draws an image, in whichever of its forms suits the back end.
    fn image(&mut self, image: &mut dyn ImageSource) -> Result<()> {
        image.for_each_strip(&mut |strip, corner| {
            self.bitmap(strip, corner);
            self.checkpoint()
        })
    }

    /// Where groups go, if the format has them.
    ///
    /// No clip or layer is open when a group begins or ends.
    fn groups(&mut self) -> Option<&mut dyn GroupSink> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FillRule {
    NonZero,
    EvenOdd,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Clip<'a> {
    Rect(Rect),
    /// The even-odd interior.
    Path(&'a [PathEl]),
}

/// Shaped and placed text of one colour.
pub(crate) struct GlyphRun<'a> {
    /// The glyphs in view. Each names its face, since a character that the chosen face lacks comes
    /// from a fallback face.
    pub glyphs: &'a [PlacedGlyph<'a>],
    pub colour: Colour,
    /// What the run spells, in reading order.
    pub text: &'a str,
    /// The box around all of it: lower left, lower right, upper right and upper left as it reads.
    pub corners: [Point; 4],
}
