//! What a document lays over its metafile, as the plain data that paint reads.

mod style;

use std::collections::{BTreeSet, HashMap};

use kurbo::Affine;

use crate::{
    base::Colour,
    scene::model::{Id, Picture, Structure, StructureAttributes, Switch},
};
pub(crate) use style::Style;
pub use style::{Measure, Tint};

#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    pub background: Option<Tint>,
    pub picture_style: Style,
    pub picture_visible: bool,
    pub structures: HashMap<Id<Structure>, Changes>,
    pub highlights: BTreeSet<Id<Structure>>,
    pub highlight_colour: Colour,
}

impl Default for Overlay {
    fn default() -> Self {
        Self {
            background: None,
            picture_style: Style::default(),
            picture_visible: true,
            structures: HashMap::new(),
            highlights: BTreeSet::new(),
            highlight_colour: Colour::rgb(255, 0, 0),
        }
    }
}

/// What has been set on one structure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub style: Style,
    pub transform: Option<Affine>,
    /// All its attributes, once any has changed.
    pub attributes: Option<Box<StructureAttributes>>,
}

/// The computed values of 5.4 and the current transformation matrix of 5.6.2.2.
#[derive(Clone, Debug)]
pub(crate) struct Computed {
    pub style: Style,
    pub transform: Affine,
    pub visible: bool,
    pub interactive: bool,
    /// Whether it or a structure around it is highlighted.
    pub highlighted: bool,
}

impl Overlay {
    /// The values at the picture node.
    pub fn root(&self) -> Computed {
        Computed {
            style: self.picture_style.clone(),
            transform: Affine::IDENTITY,
            visible: self.picture_visible,
            interactive: true,
            highlighted: false,
        }
    }

    /// The attributes of a structure as they now are.
    pub fn attributes<'a>(
        &'a self,
        picture: &'a Picture,
        id: Id<Structure>,
    ) -> &'a StructureAttributes {
        let changed = self.structures.get(&id).and_then(|changes| changes.attributes.as_deref());
        changed.unwrap_or(&picture.structures[id].attributes)
    }

    /// The values in a structure whose parent has `parent`, or `None` if it changes none of them.
    pub fn child(
        &self,
        picture: &Picture,
        id: Id<Structure>,
        parent: &Computed,
    ) -> Option<Computed> {
        let attributes = self.attributes(picture, id);
        let visible = resolve(attributes.visibility, parent.visible);
        let interactive = resolve(attributes.interactivity, parent.interactive);
        let highlighted = parent.highlighted || visible && self.highlights.contains(&id);
        let inherited = (parent.visible, parent.interactive, parent.highlighted);
        match self.structures.get(&id) {
            Some(changes) => Some(Computed {
                style: changes.style.over(&parent.style),
                transform: parent.transform * changes.transform.unwrap_or_default(),
                visible,
                interactive,
                highlighted,
            }),
            None if (visible, interactive, highlighted) == inherited => None,
            None => Some(Computed { visible, interactive, highlighted, ..parent.clone() }),
        }
    }

    /// The values in any structure, or at the picture node.
    pub fn computed(&self, picture: &Picture, id: Option<Id<Structure>>) -> Computed {
        let chain: Vec<_> = picture.ancestry(id).collect();
        (chain.into_iter().rev())
            .fold(self.root(), |parent, id| self.child(picture, id, &parent).unwrap_or(parent))
    }
}

fn resolve(specified: Option<Switch>, inherited: bool) -> bool {
    match specified {
        Some(Switch::On) => true,
        Some(Switch::Off) => false,
        Some(Switch::Inherit) | None => inherited,
    }
}

/// Gives the computed values of structures that are asked for in runs, as primitives are.
pub(crate) struct Cursor<'a> {
    overlay: &'a Overlay,
    picture: &'a Picture,
    at: Option<Id<Structure>>,
    computed: Computed,
}

impl<'a> Cursor<'a> {
    pub fn new(overlay: &'a Overlay, picture: &'a Picture) -> Self {
        Self { overlay, picture, at: None, computed: overlay.root() }
    }

    pub fn at(&mut self, id: Option<Id<Structure>>) -> &Computed {
        if id != self.at {
            self.at = id;
            self.computed = self.overlay.computed(self.picture, id);
        }
        &self.computed
    }
}
