//! Reading an application structure (5.7.6).

use std::ops::Deref;

use super::{Attribute, AttributeName, Link, Matrix, Node, Rect, StructureKind, Subregion};
use crate::scene::{
    model::{self, Id, StructureAttributes},
    overlay::Computed,
};

/// An application structure: a layer, an object or a grnode.
///
/// A grnode is seen only as a place in the tree: it has no id, attributes or extent (3.2.1.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "WebCGMAppStructure")]
pub struct Structure<'a> {
    pub(super) node: Node<'a>,
    pub(crate) index: Id<model::Structure>,
}

impl<'a> Structure<'a> {
    /// The id in its BEGIN APPLICATION STRUCTURE element.
    #[doc(alias = "apsId")]
    pub fn aps_id(&self) -> &'a str {
        if self.is_grnode() { "" } else { &self.model().structures[self.index].id }
    }

    /// Its type.
    pub fn structure_kind(&self) -> &'a StructureKind {
        &self.model().structures[self.index].kind
    }

    /// An attribute, if it is set on this very structure. `to_string` gives the string form.
    #[doc(alias = "getAppStructureAttr")]
    pub fn attribute(&self, name: AttributeName) -> Option<Attribute> {
        name.read(self.own()?)
    }

    /// Its names.
    #[doc(alias = "nameCount")]
    pub fn names(&self) -> &'a [String] {
        self.own().map_or(&[], |own| &own.names)
    }

    /// Its links.
    #[doc(alias = "linkuriCount")]
    pub fn links(&self) -> &'a [Link] {
        self.own().map_or(&[], |own| &own.links)
    }

    /// The parts of its region, which is empty if it has none.
    pub fn region(&self) -> &'a [Subregion] {
        self.own().map_or(&[], |own| &own.region)
    }

    /// Its screentip.
    pub fn screentip(&self) -> Option<&'a str> {
        self.own()?.screentip.as_deref()
    }

    /// Its visibility after inheritance.
    pub fn is_visible(&self) -> bool {
        self.computed().visible
    }

    /// Its interactivity after inheritance. It must be visible too to receive events.
    pub fn is_interactive(&self) -> bool {
        self.computed().interactive
    }

    /// The transform that is set on this very structure.
    #[doc(alias = "getTransform")]
    pub fn transform(&self) -> Matrix {
        let changes = self.state().overlay.structures.get(&self.index);
        changes.and_then(|changes| changes.transform).map_or(Matrix::IDENTITY, Matrix::from_kurbo)
    }

    /// Its current transformation matrix: its own transform, then those of its ancestors.
    #[doc(alias("getTransform", "ctm"))]
    pub fn current_transform(&self) -> Matrix {
        Matrix::from_kurbo(self.computed().transform)
    }

    /// The bounds of the locus of its primitives, transformed, or `None` if it has none.
    ///
    /// Text counts with its whole character cells. Line width, clipping and visibility do not
    /// count.
    #[doc(alias = "getObjectExtent")]
    pub fn extent(&self) -> Option<Rect> {
        self.own()?;
        self.document.attempt(|_| self.root().scene().extent(self.index))?.map(Rect::from_kurbo)
    }

    /// What a link to it shows: its view context, or else its region's bounds, or else its extent.
    pub fn target_rect(&self) -> Option<Rect> {
        self.own()?;
        self.document.attempt(|_| self.root().scene().target_of(self.index))?.map(Rect::from_kurbo)
    }

    /// The text that it draws, with a space between one text primitive and the next.
    pub fn text(&self) -> String {
        let model = self.model();
        let own = model.primitives.slice(model.structures[self.index].primitives);
        let primitives = own.iter().chain(model.text_around(self.index).map(|found| found.0));
        let counts = |steps| self.document.attempt(|budget| budget.tick(steps));
        let strings = primitives.take_while(|_| counts(1).is_some()).filter_map(|primitive| {
            let model::Shape::Text(text) = primitive.shape else { return None };
            let text = model.texts.get(text);
            counts(text.len())?;
            let runs = text.runs.iter().filter(|run| model.is_within(run.structure, self.index));
            Some(runs.map(|run| run.string).collect())
        });
        strings.collect::<Vec<String>>().join(" ")
    }

    /// Where it is: its region's bounds, or else its extent.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        self.own()?;
        self.document.attempt(|_| self.root().scene().place_of(self.index))?.map(Rect::from_kurbo)
    }

    /// Whether mouse events can reach it (5.7.10).
    pub(crate) fn is_target(&self) -> bool {
        let reacts = |computed: Computed| computed.visible && computed.interactive;
        self.structure_kind().is_object() && reacts(self.computed())
    }

    pub(crate) fn own(&self) -> Option<&'a StructureAttributes> {
        (!self.is_grnode()).then(|| self.state().overlay.attributes(self.model(), self.index))
    }

    fn computed(&self) -> Computed {
        self.state().overlay.computed(self.model(), Some(self.index))
    }
}

impl<'a> Deref for Structure<'a> {
    type Target = Node<'a>;

    fn deref(&self) -> &Node<'a> {
        &self.node
    }
}

impl<'a> From<Structure<'a>> for Node<'a> {
    fn from(structure: Structure<'a>) -> Self {
        structure.node
    }
}
