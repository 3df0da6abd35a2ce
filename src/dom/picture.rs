//! Reading a picture (5.7.5).

use std::ops::Deref;

use super::{Node, Point, Rect, Structure, id::Slot};
use crate::{
    base::Caches,
    paint::Scene,
    scene::model::{self, Id, Key, NOWHERE},
};

/// A picture, which is the root of a tree of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "WebCGMPicture")]
pub struct Picture<'a>(pub(super) Node<'a>);

impl<'a> Picture<'a> {
    /// The id in its BEGIN PICTURE element.
    #[doc(alias = "pictid")]
    pub fn picture_id(&self) -> &'a str {
        &self.model().id
    }

    /// Its place in the metafile, counted from 0.
    pub fn index(&self) -> usize {
        self.picture
    }

    /// Its width in millimetres.
    pub fn width(&self) -> f64 {
        self.model().size.width
    }

    /// Its height in millimetres.
    pub fn height(&self) -> f64 {
        self.model().size.height
    }

    /// Whether all that the file draws spans less than 1/16 of the picture, as in NITF graphics.
    /// [`RenderOptions::crop`](crate::RenderOptions::crop) makes such a drawing fill the image.
    pub fn is_mostly_blank(&self) -> bool {
        let (scene, model) = (self.scene(), self.model());
        let (root, mut ink) = (scene.overlay.root(), NOWHERE);
        let is_small = model.primitives.iter().all(|primitive| {
            let Some(locus) = self.document.attempt(|_| scene.locus(primitive, &root)) else {
                return false;
            };
            ink = ink.union(locus);
            ink.size().max_side() < model.size.max_side() / 16.0
        });
        // A lone marker or dot has a size that its locus does not show.
        is_small && ink.size().max_side() > 0.0
    }

    /// Where a point of the metafile's own coordinates (VDC) is in NVDC (5.6.1).
    pub fn to_nvdc(&self, vdc: Point) -> Point {
        Point::from_kurbo(self.model().to_nvdc * vdc.to_kurbo())
    }

    /// Whether it is visible. A structure whose visibility is `on` shows even if it is not.
    pub fn is_visible(&self) -> bool {
        self.state().overlay.picture_visible
    }

    /// The rectangle that is fitted into the viewport: at first, the whole picture.
    pub fn view(&self) -> Rect {
        Rect::from_kurbo(self.state().view.unwrap_or(self.model().extent()))
    }

    /// All its structures at any depth, grnodes included, each before its children.
    pub fn structures(&self) -> impl DoubleEndedIterator<Item = Structure<'a>> + use<'a> {
        let picture = *self;
        self.model().structures.all().ids().map(move |id| picture.structure(id))
    }

    /// The same as [`structures`](Self::structures), each with the number of structures around it.
    ///
    /// A host can walk the tree with it and without recursion, however deep the file nests.
    pub fn outline(&self) -> impl Iterator<Item = (usize, Structure<'a>)> + use<'a> {
        let (model, mut open) = (self.model(), Vec::new());
        self.structures().map(move |structure| {
            let parent = model.structures[structure.index].parent;
            while open.pop_if(|id| Some(*id) != parent).is_some() {}
            open.push(structure.index);
            (open.len() - 1, structure)
        })
    }

    /// The structure with this id, unless it is a grnode.
    ///
    /// The first lookup in a metafile's picture builds an index; later ones take logarithmic time.
    #[doc(alias = "getAppStructureById")]
    pub fn structure_by_id(&self, id: &str) -> Option<Structure<'a>> {
        self.structures_with(Key::Id(id)).first().map(|&id| self.structure(id))
    }

    /// The structures that have this among their names, in order. It is indexed as ids are.
    #[doc(alias = "getAppStructuresByName")]
    pub fn structures_by_name(
        &self,
        name: &str,
    ) -> impl ExactSizeIterator<Item = Structure<'a>> + use<'a> {
        let picture = *self;
        self.structures_with(Key::Name(name)).iter().map(move |&id| picture.structure(id))
    }

    /// The structures that are highlighted, in order.
    pub fn highlighted(&self) -> impl Iterator<Item = Structure<'a>> + use<'a> {
        let picture = *self;
        self.state().overlay.highlights.iter().map(move |&id| picture.structure(id))
    }

    /// The strings of its text primitives in painting order, each with what is appended to it.
    pub fn text(&self) -> impl Iterator<Item = String> + use<'a> {
        self.model().texts.iter().map(|text| text.string())
    }

    /// The number of its text primitives.
    pub fn text_count(&self) -> usize {
        self.model().texts.len()
    }

    /// The structures that have `key`, or none if the budget runs out.
    pub(super) fn structures_with(&self, key: Key<'_>) -> &'a [Id<model::Structure>] {
        self.document
            .attempt(|budget| self.model().structures_with(key, budget))
            .unwrap_or_default()
    }

    /// The view, unless it is still the initial one.
    pub(crate) fn chosen_view(&self) -> Option<kurbo::Rect> {
        self.state().view
    }

    pub(crate) fn structure(&self, index: Id<model::Structure>) -> Structure<'a> {
        Structure { node: self.at(Slot::Structure(index)), index }
    }

    pub(crate) fn scene(&self) -> Scene<'a> {
        self.document.scene(self.picture, &self.state().overlay)
    }

    /// The place for the index of what the overlay moves or resizes. Such changes empty it.
    pub(crate) fn caches(&self) -> &'a Caches {
        &self.state().caches
    }
}

impl<'a> Deref for Picture<'a> {
    type Target = Node<'a>;

    fn deref(&self) -> &Node<'a> {
        &self.0
    }
}

impl<'a> From<Picture<'a>> for Node<'a> {
    fn from(picture: Picture<'a>) -> Self {
        picture.0
    }
}
