//! Live lists of nodes (5.7.7).

use super::{Document, Exception, ExceptionCode, Node, NodeId, NodeKind, id::Slot};

/// The standard's list of nodes, for a binding to another language. Rust code has iterators.
///
/// A list of a node's children or attributes follows the document, and is read-only. A list that
/// is collected from ids can be changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(alias("WebCGMNodeList", "toNodeList"))]
pub struct NodeList {
    /// The items that the document cannot change. They come first.
    fixed: Vec<NodeId>,
    live: Option<Live>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Live {
    XmlChildren(NodeId),
    Attributes(NodeId),
}

impl NodeList {
    /// The children of `node`.
    pub fn children(node: Node<'_>) -> Self {
        let structures = node.children().take_while(|child| child.kind() == NodeKind::Structure);
        let fixed = structures.map(|child| child.id()).collect();
        Self { fixed, live: Some(Live::XmlChildren(node.id())) }
    }

    /// The attributes of `node`.
    pub fn attributes(node: Node<'_>) -> Self {
        Self { fixed: Vec::new(), live: Some(Live::Attributes(node.id())) }
    }

    /// How many nodes it has.
    pub fn count(&self, document: &Document) -> usize {
        let live = match self.live {
            Some(Live::XmlChildren(id)) => document.node(id).map(|node| node.xml_children().len()),
            Some(Live::Attributes(id)) => document.node(id).map(|node| node.attributes().count()),
            None => None,
        };
        self.fixed.len() + live.unwrap_or(0)
    }

    /// The node at `index`, counted from 0.
    pub fn item<'a>(&self, document: &'a Document, index: usize) -> Option<Node<'a>> {
        let Some(index) = index.checked_sub(self.fixed.len()) else {
            return document.node(self.fixed[index]);
        };
        match self.live? {
            Live::XmlChildren(id) => {
                let parent = document.node(id)?;
                Some(parent.at(Slot::Xml(*parent.xml_children().get(index)?)))
            }
            Live::Attributes(id) => document.node(id)?.attributes().nth(index).map(Node::from),
        }
    }

    /// Takes the node at `index` out of the list. The document does not change.
    ///
    /// # Errors
    ///
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) if the list is read-only,
    /// and [`IndexSize`](ExceptionCode::IndexSize) if it is too short.
    #[doc(alias = "removeItem")]
    pub fn remove_item(&mut self, index: usize) -> Result<NodeId, Exception> {
        let items = self.items_mut()?;
        if index >= items.len() {
            let message = format!("no item {index} in a list of {}", items.len());
            return Err(Exception::new(ExceptionCode::IndexSize, message));
        }
        Ok(items.remove(index))
    }

    /// Puts a node at the end of the list, moving it there if it is in the list already.
    ///
    /// A list knows no other, so it takes [`move_item`](Self::move_item) for the node to leave
    /// them.
    ///
    /// # Errors
    ///
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) if the list is read-only.
    #[doc(alias = "appendItem")]
    pub fn append_item(&mut self, node: NodeId) -> Result<(), Exception> {
        let items = self.items_mut()?;
        items.retain(|&item| item != node);
        items.push(node);
        Ok(())
    }

    /// The standard's `appendItem` in full: the node leaves those of the `others` that are not
    /// read-only, and goes to the end of this list.
    ///
    /// # Errors
    ///
    /// [`NoModificationAllowed`](ExceptionCode::NoModificationAllowed) if this list is read-only.
    /// No list changes then.
    #[doc(alias = "appendItem")]
    pub fn move_item(&mut self, node: NodeId, others: &mut [&mut Self]) -> Result<(), Exception> {
        self.append_item(node)?;
        for items in others.iter_mut().filter_map(|other| other.items_mut().ok()) {
            items.retain(|&item| item != node);
        }
        Ok(())
    }

    fn items_mut(&mut self) -> Result<&mut Vec<NodeId>, Exception> {
        if self.live.is_some() {
            let message = "a list of children or attributes is read-only";
            return Err(Exception::new(ExceptionCode::NoModificationAllowed, message));
        }
        Ok(&mut self.fixed)
    }
}

impl FromIterator<NodeId> for NodeList {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Self {
        Self { fixed: nodes.into_iter().collect(), live: None }
    }
}
