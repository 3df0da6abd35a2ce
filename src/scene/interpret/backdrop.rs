//! The background of a graphic that is made to lie over an image.

use crate::{
    base::Colour,
    scene::model::{Picture, description_item},
};

/// It shows white, black and the pure colours alike.
const GREY: Colour = Colour::rgb(128, 128, 128);

/// Whether a metafile's description names one of the profiles for NITF's graphics.
pub(super) fn is_overlay(description: &str) -> bool {
    let profile = description_item(description, "ProfileId").unwrap_or_default();
    description.contains("NITF/CGM") || matches!(profile, "SAMI" | "BPCGM")
}

/// Those profiles have no background colour, and their lines and text are often white.
pub(super) fn behind_overlay(picture: &Picture) -> Colour {
    let strokes = picture.strokes.iter().filter(|stroke| stroke.visible).map(|it| it.colour);
    let texts = picture.texts.styles().iter().map(|style| style.colour);
    let is_pale = |colour: Colour| colour.red.min(colour.green).min(colour.blue) >= 240;
    if strokes.chain(texts).any(is_pale) { GREY } else { picture.background }
}
