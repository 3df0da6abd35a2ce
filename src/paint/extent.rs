//! The extent of an application structure (5.7.6).

use kurbo::Rect;

use super::Scene;
use crate::model::{Id, NOWHERE, Primitive, Structure, Text, bounds_of};
use crate::overlay::Cursor;

impl Scene<'_> {
    /// The bounds of the locus of all that is in a structure, transformed.
    pub fn extent(&self, id: Id<Structure>) -> Option<Rect> {
        let mut cursor = Cursor::new(self.overlay, self.picture);
        let primitives = self.picture.primitives.slice(self.picture.structures[id].primitives);
        let whole = primitives.iter().map(|it| self.locus(it, cursor.at(it.structure)));
        let substring = self.picture.text_around(id).map(|(primitive, text)| {
            self.runs_extent(primitive, text, |owner| self.picture.is_within(owner, id))
        });
        let bounds = whole.chain(substring).fold(NOWHERE, |all, one| all.union(one));
        bounds.is_finite().then_some(bounds)
    }

    /// The transformed bounds of the runs that `wanted` accepts, by their structure.
    fn runs_extent(
        &self,
        primitive: &Primitive,
        text: Id<Text>,
        wanted: impl Fn(Option<Id<Structure>>) -> bool,
    ) -> Rect {
        let computed = self.overlay.computed(self.picture, primitive.structure);
        let runs = self.picture.texts[text].runs.iter().zip(self.text_runs(text, &computed));
        let runs = runs.filter(|(run, _)| wanted(run.structure));
        let corners = runs.flat_map(|(_, layout)| layout.cells).flatten();
        bounds_of(corners.map(|corner| computed.transform * corner))
    }
}
