//! Metadata in other namespaces (4.2.2).

use std::{collections::HashMap, sync::Arc};

use super::is_standard;
use crate::{
    base::Budget,
    companion::xml::{self, Attribute, Node},
};

/// One node of an element's metadata. Parents come before their children.
#[derive(Debug)]
pub(crate) struct Foreign {
    /// The place of its parent in the same list, or `None` if that is the bound node.
    pub parent: Option<usize>,
    pub content: Content,
}

/// Clones share their strings, since `bindByName` gives the same metadata to many structures.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Element(Name),
    Attribute(Name, Arc<str>),
    Text(Arc<str>),
}

impl Content {
    /// The length of its strings, without the namespace, which many share.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Element(name) => name.qualified.len(),
            Self::Attribute(name, value) => name.qualified.len() + value.len(),
            Self::Text(text) => text.len(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub namespace: Arc<str>,
    pub qualified: Arc<str>,
}

impl Name {
    /// `None` unless `qualified` is an XML name with at most one colon, which is inside it.
    pub fn checked(namespace: &str, qualified: &str) -> Option<Self> {
        let valid = xml::is_qualified_name(qualified);
        valid.then(|| Self { namespace: namespace.into(), qualified: qualified.into() })
    }

    pub fn prefix(&self) -> &str {
        self.qualified.split_once(':').map_or("", |(prefix, _)| prefix)
    }

    pub fn local(&self) -> &str {
        self.qualified.split_once(':').map_or(&self.qualified, |(_, local)| local)
    }

    pub fn without_prefix(&self) -> Self {
        Self { namespace: self.namespace.clone(), qualified: self.local().into() }
    }
}

/// Keeps each namespace once, however many nodes are in it.
#[derive(Default)]
pub(super) struct Names {
    /// By the address and length of the parser's copy, so that a long one is not read again.
    namespaces: HashMap<(usize, usize), Arc<str>>,
}

impl Names {
    /// The foreign attributes of `element`, and its foreign children with all that is in them.
    ///
    /// They are incomplete if the budget runs out.
    pub fn foreign_in(&mut self, element: Node<'_, '_>, budget: &Budget) -> Vec<Foreign> {
        let mut list = Vec::new();
        for attribute in element.attributes().filter(|it| !is_standard(it.namespace())) {
            list.push(self.attribute(element, &attribute, None));
        }
        for child in element.children().filter(|it| !is_standard(it.tag_name().namespace())) {
            self.subtree(child, &mut list, budget);
        }
        list
    }

    fn subtree(&mut self, top: Node<'_, '_>, list: &mut Vec<Foreign>, budget: &Budget) {
        let mut places = HashMap::new();
        for node in
            top.descendants().take_while(|node| budget.allows(16 * (1 + node.attributes().len())))
        {
            let parent = node.parent().and_then(|parent| places.get(&parent.id()).copied());
            if node.is_text() {
                let content = Content::Text(node.text().unwrap_or_default().into());
                list.push(Foreign { parent, content });
            } else if node.is_element() {
                let place = list.len();
                places.insert(node.id(), place);
                let name = self.name(node, node.tag_name().namespace(), node.range().start + 1);
                list.push(Foreign { parent, content: Content::Element(name) });
                list.extend(node.attributes().map(|it| self.attribute(node, &it, Some(place))));
            }
        }
    }

    fn attribute(
        &mut self,
        element: Node<'_, '_>,
        attribute: &Attribute<'_, '_>,
        parent: Option<usize>,
    ) -> Foreign {
        let name = self.name(element, attribute.namespace(), attribute.range().start);
        Foreign { parent, content: Content::Attribute(name, attribute.value().into()) }
    }

    /// The parser drops prefixes, so the name is read where it starts in the text.
    fn name(&mut self, node: Node<'_, '_>, namespace: Option<&str>, start: usize) -> Name {
        let text = node.document().input_text().get(start..).unwrap_or_default();
        let qualified = xml::leading_name(text);
        let uri = namespace.unwrap_or_default();
        let namespace =
            self.namespaces.entry((uri.as_ptr().addr(), uri.len())).or_insert_with(|| uri.into());
        Name { namespace: namespace.clone(), qualified: qualified.into() }
    }
}
