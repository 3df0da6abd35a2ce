//! The strings of a picture: their places, and the characters that no font has.

use std::collections::BTreeSet;

use super::{Document, Picture, Rect, Structure};
use crate::{
    base::Result,
    scene::{model::Shape, overlay::Cursor},
    typeset::layout::Typesetter,
};

/// A text primitive, with what is appended to it, and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label<'a> {
    /// Its characters.
    pub text: &'a str,
    /// The bounds of its character cells, transformed, as [`Structure::extent`] counts them.
    pub extent: Option<Rect>,
    /// The angle of its baseline in degrees, counterclockwise from the x axis: over -180, and at
    /// most 180. Text on a path has that of its first character.
    pub rotation: f64,
    /// The innermost structure around it that is not a grnode.
    pub structure: Option<Structure<'a>>,
    /// Its visibility after inheritance.
    pub is_visible: bool,
}

impl<'a> Picture<'a> {
    /// Its text primitives in painting order, each with its place. Each is laid out when it is
    /// asked for, with the document's fonts.
    ///
    /// ```
    /// # let bytes = include_bytes!("../../examples/sample.cgm");
    /// # let document = webcgm::Document::new(&webcgm::Metafile::parse(bytes)?);
    /// let label = document.picture().labels().find(|it| it.text == "CP-1210").unwrap();
    /// assert_eq!(label.structure.unwrap().aps_id(), "row-3");
    /// assert!(label.extent.is_some_and(|extent| extent.xll > 176.0));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn labels(&self) -> impl Iterator<Item = Label<'a>> + use<'a> {
        let (picture, scene, model) = (*self, self.scene(), self.model());
        let mut cursor = Cursor::new(scene.overlay, model);
        let goes_on = move |_: &_| picture.document.attempt(|budget| budget.tick(1)).is_some();
        model.primitives.iter().take_while(goes_on).filter_map(move |primitive| {
            let Shape::Text(text) = primitive.shape else { return None };
            let computed = cursor.at(primitive.structure);
            let placed = picture.document.attempt(|_| scene.text_box(text, computed));
            // Rounding must not decide the sign of a half turn.
            let degrees = |direction: kurbo::Vec2| match direction.atan2().to_degrees() {
                ..-179.999_95 => 180.0,
                other => other + 0.0,
            };
            let mut around = model.ancestry(primitive.structure).map(|id| picture.structure(id));
            Some(Label {
                text: model.texts.get(text).runs.string(),
                extent: placed
                    .map(|it| it.extent)
                    .filter(|it| it.is_finite())
                    .map(Rect::from_kurbo),
                rotation: placed.map_or(0.0, |it| degrees(it.direction)),
                structure: around.find(|structure| !structure.is_grnode()),
                is_visible: computed.visible,
            })
        })
    }
}

impl Document {
    /// The characters in the text of all its pictures that none of its fonts has, by code point.
    /// They are drawn as boxes, unless the host finds a font for them and
    /// [sets it](Self::set_fonts).
    ///
    /// # Errors
    ///
    /// If the document's [`Budget`](crate::Budget) runs out.
    pub fn missing_characters(&self) -> Result<Vec<char>> {
        let (scene, budget) = (self.picture().scene(), self.job().stage());
        let (mut typesetter, mut missing) =
            (Typesetter::new(scene.fonts, scene.aci), BTreeSet::new());
        for text in self.metafile().0.pictures.iter().flat_map(|picture| picture.texts.iter()) {
            for run in text.runs.iter() {
                typesetter.find_missing(run, &mut missing, &budget)?;
            }
        }
        Ok(missing.into_iter().collect())
    }
}
