//! Changing attributes, styles, transforms and highlighting (5.7.4 to 5.7.8).

use super::{
    Attribute, AttributeName, Document, Exception, ExceptionCode, Matrix, Node, NodeId, NodeKind,
    Style, StyleProperty, TransformMode, id::Slot,
};
use crate::{
    companion::xcf::{Content, Name},
    fragment::Highlight,
    scene::model::{Id, Structure, StructureKind},
};

/// A method that is refused changes nothing. All refuse an id that names no node with
/// [`InvalidAccess`](ExceptionCode::InvalidAccess), and all do nothing to a grnode.
impl Document {
    /// Sets a style property on a picture or a structure.
    ///
    /// It replaces an earlier setting of the property, and of any that it overlaps.
    ///
    /// # Errors
    ///
    /// [`InvalidAccess`](ExceptionCode::InvalidAccess) if the value is out of range, names a
    /// definition that the picture lacks, or is a background for a structure.
    #[doc(alias = "setStyleProperty")]
    pub fn set_style(&mut self, node: NodeId, style: Style) -> Result<(), Exception> {
        let found = self.existing(node)?;
        style.check(found.model())?;
        let (picture, structure) = match (found.slot, self.editable(node)) {
            (Slot::Picture, _) => (found.picture, None),
            (_, Ok(None)) => return Ok(()),
            _ if style.property() == StyleProperty::BackgroundColour => {
                return Err(Exception::invalid("only a picture has a background-color"));
            }
            (_, structure) => (found.picture, structure?.map(|(_, id)| id)),
        };
        self.state_mut(picture).set_style(structure, style);
        Ok(())
    }

    /// Sets an attribute of a structure.
    ///
    /// # Errors
    ///
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) for `name` and `layername`;
    /// [`InvalidAccess`](ExceptionCode::InvalidAccess) if it does not apply to the structure's
    /// type.
    #[doc(alias = "setAppStructureAttr")]
    pub fn set_attribute(&mut self, node: NodeId, attribute: Attribute) -> Result<(), Exception> {
        let Some((picture, id)) = self.editable(node)? else { return Ok(()) };
        let metafile = self.metafile().clone();
        let model = &metafile.0.pictures[picture];
        attribute.check(&model.structures[id].kind)?;
        let state = self.presentation_mut(picture);
        if attribute.name() == AttributeName::Region {
            state.caches.clear();
        }
        state.set_attribute((model, id), attribute.name(), Some(attribute));
        Ok(())
    }

    /// Removes an attribute of a structure, even one that the metafile has.
    ///
    /// # Errors
    ///
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) for `name` and `layername`.
    #[doc(alias = "removeAppStructureAttr")]
    pub fn remove_attribute(&mut self, node: NodeId, name: AttributeName) -> Result<(), Exception> {
        let Some((picture, id)) = self.editable(node)? else { return Ok(()) };
        name.check_writable()?;
        let metafile = self.metafile().clone();
        self.presentation_mut(picture).set_attribute(
            (&metafile.0.pictures[picture], id),
            name,
            None,
        );
        Ok(())
    }

    /// Sets an XML attribute on a picture, a structure or an XML element.
    ///
    /// In namespace `""`, the name of a WebCGM attribute sets that attribute.
    ///
    /// # Errors
    ///
    /// [`InvalidCharacter`](ExceptionCode::InvalidCharacter) if the name is not an XML name;
    /// [`NoDataAllowed`](ExceptionCode::NoDataAllowed) for text and attributes;
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) for `apsid` and `pictid`.
    #[doc(alias = "setAttributeNS")]
    pub fn set_attribute_ns(
        &mut self,
        node: NodeId,
        namespace: &str,
        qualified_name: &str,
        value: &str,
    ) -> Result<(), Exception> {
        let found = self.existing(node)?;
        let name = Name::checked(namespace, qualified_name).ok_or_else(|| {
            let message = format!("'{qualified_name}' is not an XML name");
            Exception::new(ExceptionCode::InvalidCharacter, message)
        })?;
        match (found.kind(), namespace, name.local()) {
            _ if found.is_grnode() => Ok(()),
            (NodeKind::Text | NodeKind::Attr, ..) => {
                let message = format!("{} cannot have attributes", found.name());
                Err(Exception::new(ExceptionCode::NoDataAllowed, message))
            }
            (NodeKind::Picture, "", "pictid") | (NodeKind::Structure, "", "apsid") => {
                Err(Exception::new(ExceptionCode::NoModificationAllowed, "an id is read-only"))
            }
            (NodeKind::Structure, "", local) if local.parse::<AttributeName>().is_ok() => {
                self.set_attribute(node, Attribute::parse(local, value)?)
            }
            _ => {
                let (picture, owner) = (found.picture, found.slot);
                self.presentation_mut(picture)
                    .add_metadata(owner, Content::Attribute(name, value.into()));
                Ok(())
            }
        }
    }

    /// Sets the value of an [`Attr`](super::Attr) from its string form.
    ///
    /// # Errors
    ///
    /// Those of [`set_attribute_ns`](Self::set_attribute_ns) and
    /// [`set_attribute`](Self::set_attribute).
    pub fn set_attr_value(&mut self, attr: NodeId, value: &str) -> Result<(), Exception> {
        let found = self.existing(attr)?;
        let owner = found.as_attr().and_then(|attr| attr.owner());
        let owner =
            owner.ok_or_else(|| Exception::invalid("the node is not an attribute in use"))?;
        let (namespace, name) = (found.namespace_uri().to_owned(), found.name().to_owned());
        self.set_attribute_ns(owner.id(), &namespace, &name, value)
    }

    /// Transforms a structure and everything in it. A substring of a text stays put (3.2.1.7).
    ///
    /// For the standard's `translate`, `rotate` and `scale`, give it
    /// `Matrix::IDENTITY.translate(…)` and so on.
    ///
    /// # Errors
    ///
    /// [`InvalidAccess`](ExceptionCode::InvalidAccess) if the result is not finite.
    #[doc(alias("setTransform", "translate", "rotate", "scale"))]
    pub fn set_transform(
        &mut self,
        node: NodeId,
        matrix: Matrix,
        mode: TransformMode,
    ) -> Result<(), Exception> {
        let Some((picture, id)) = self.editable(node)? else { return Ok(()) };
        let root = self.existing(node)?.root();
        if root.model().text_around(id).is_some() {
            return Ok(());
        }
        let transform = match mode {
            TransformMode::Replace => matrix.to_kurbo(),
            TransformMode::Combine => matrix.multiply(root.structure(id).transform()).to_kurbo(),
        };
        if !transform.is_finite() {
            return Err(Exception::invalid("the transform is not finite"));
        }
        let state = self.state_mut(picture);
        state.changes_mut(id).transform = Some(transform);
        state.caches.clear();
        Ok(())
    }

    /// Highlights structures, each in its own picture. [`Highlight::New`] first clears the current
    /// one.
    ///
    /// Grnodes, other kinds of node and structures that are not visible are passed over (3.2.2.9).
    pub fn highlight(&mut self, nodes: impl IntoIterator<Item = NodeId>, mode: Highlight) {
        let visible = |node| self.node(node)?.as_structure().filter(|it| it.is_visible());
        let goes_on = |_: &NodeId| self.attempt(|budget| budget.tick(256)).is_some();
        let targets: Vec<_> = (nodes.into_iter().take_while(goes_on).filter_map(visible))
            .filter(|structure| !structure.is_grnode())
            .map(|structure| (structure.picture, structure.index))
            .collect();
        if mode == Highlight::New {
            self.clear_highlight();
        }
        for (picture, id) in targets {
            self.presentation_mut(picture).overlay_mut().highlights.insert(id);
        }
    }

    /// Removes all highlighting from the current picture.
    #[doc(alias = "clearHighlight")]
    pub fn clear_highlight(&mut self) {
        self.presentation_mut(self.picture().index()).overlay_mut().highlights.clear();
    }

    /// Shows or hides the current picture, as the `visibility` attribute does a structure.
    #[doc(alias = "setPictureVisibility")]
    pub fn set_picture_visibility(&mut self, visible: bool) {
        self.current_mut().overlay_mut().picture_visible = visible;
    }

    fn existing(&self, id: NodeId) -> Result<Node<'_>, Exception> {
        self.node(id).ok_or_else(|| Exception::invalid("the node is not in the document"))
    }

    /// The picture and the place of a structure, or `None` for a grnode.
    fn editable(&self, id: NodeId) -> Result<Option<(usize, Id<Structure>)>, Exception> {
        let node = self.existing(id)?;
        let refusal =
            || Exception::invalid(format!("{} is not an application structure", node.name()));
        let structure = node.as_structure().ok_or_else(refusal)?;
        Ok((*structure.structure_kind() != StructureKind::Grnode)
            .then_some((node.picture, structure.index)))
    }
}
