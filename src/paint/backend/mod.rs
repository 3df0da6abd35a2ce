//! What paint asks of an output format. Nothing here knows CGM.
//!
//! All geometry is in device space: pixels as `f64`, with y down. It may lie far outside the
//! view, but it is finite, and every subpath begins with a move.

mod brush;

use kurbo::{Affine, PathEl, Point, Rect};

use crate::base::{Bitmap, Colour, Result};
pub(crate) use brush::*;

pub(crate) trait Backend {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>);

    /// Draws a solid line. A subpath of no length is a dot if the caps are round.
    fn stroke(&mut self, path: &[PathEl], pen: &Pen);

    /// Fills an outline that is likely to come again, at the same address.
    fn glyph(&mut self, outline: &[PathEl], transform: Affine, colour: Colour) {
        let path: Vec<_> = outline.iter().map(|&element| transform * element).collect();
        self.fill(&path, FillRule::NonZero, &Brush::Solid(colour));
    }

    /// Draws `bitmap`, whose pixel (x, y) covers the unit square at `transform * (x, y)`.
    ///
    /// Unless [`Backend::is_scalable`], `transform` only moves it by whole pixels.
    fn image(&mut self, bitmap: &Bitmap, transform: Affine);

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

    /// Whether the output is viewed at any scale, and so wants images at their own resolution,
    /// groups, text, and what hidden groups hold.
    fn is_scalable(&self) -> bool {
        false
    }

    /// Groups enclose whole clips and layers. Only a scalable back end is told of them.
    fn begin_group(&mut self, _group: &Group<'_>) {}

    fn end_group(&mut self) {}

    /// Says which string the glyphs just filled spell. `cell` is the box around them: lower left,
    /// lower right, upper right and upper left as the text reads.
    fn text(&mut self, _string: &str, _cell: [Point; 4]) {}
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    /// Positive.
    pub width: f64,
    pub cap: kurbo::Cap,
    pub join: kurbo::Join,
    /// The mitre length, in widths, past which a join is bevelled. At least 1.
    pub mitre_limit: f64,
}

impl Pen {
    /// How far from its path the ink can reach.
    pub fn reach(&self) -> f64 {
        let mitre = if self.join == kurbo::Join::Miter { self.mitre_limit } else { 0.0 };
        self.width / 2.0 * mitre.max(std::f64::consts::SQRT_2)
    }
}

/// A named part of the drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group<'a> {
    pub id: &'a str,
    /// Its type, such as `layer`.
    pub kind: &'a str,
    pub names: &'a [String],
    /// The name under which a list of layers shows it.
    pub label: Option<&'a str>,
    pub tooltip: Option<&'a str>,
    /// Address, title and target frame.
    pub links: Vec<[&'a str; 3]>,
    /// The even-odd area that reacts to the pointer in place of the group's ink.
    pub hit_area: Option<&'a [PathEl]>,
    /// Both are computed values: a visible group may stand in a hidden one.
    pub visible: bool,
    pub interactive: bool,
}
