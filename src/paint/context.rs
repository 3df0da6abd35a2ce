//! What holds for one primitive while it is drawn.

use kurbo::{Affine, Rect, Vec2};

use crate::{
    base::Colour,
    scene::overlay::{Computed, Style},
};

/// How one primitive is placed and styled.
#[derive(Clone, Copy)]
pub(super) struct DrawContext<'a> {
    /// The values that the structures around it hand down.
    pub computed: &'a Computed,
    /// The style properties: those of `computed`, unless a highlight replaces them.
    pub style: &'a Style,
    /// From the primitive's NVDC to pixels.
    pub transform: Affine,
    /// Pixels for each millimetre; the geometric mean if the axes differ.
    pub scale: f64,
    /// The pixels that are wanted and that the primitive may touch.
    pub window: Rect,
    /// CGM's auxiliary colour, which fills the gaps between dashes and between hatch lines.
    pub auxiliary: Option<Colour>,
}

impl DrawContext<'_> {
    /// A vector of NVDC in device space, where the translation does not apply.
    pub fn device_vector(&self, offset: Vec2) -> Vec2 {
        (self.transform.with_translation(Vec2::ZERO) * offset.to_point()).to_vec2()
    }
}
