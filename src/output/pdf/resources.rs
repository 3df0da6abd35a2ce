//! What a content stream refers to by name.

use std::collections::BTreeSet;

use pdf_writer::{Name, Ref};

use super::content::unit;
use crate::base::{Budget, Reservation};

/// The memory of an entry, where the nodes of the tree are half full.
const MEMORY_PER_ENTRY: u64 = 32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    SoftMask,
    Font,
    Layer,
    Pattern,
    Shading,
    XObject,
}

/// Those that share a dictionary are neighbours in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Resource {
    /// A graphics state that sets one constant alpha.
    Alpha {
        is_of_strokes: bool,
        alpha: u8,
    },
    Object(Kind, Ref),
}

impl Resource {
    /// It is the same in every content stream.
    pub fn name(self) -> String {
        match self {
            Self::Alpha { is_of_strokes: false, alpha } => format!("a{alpha}"),
            Self::Alpha { is_of_strokes: true, alpha } => format!("A{alpha}"),
            Self::Object(_, id) => format!("R{}", id.get()),
        }
    }

    fn dictionary(&self) -> &'static [u8] {
        match self {
            Self::Alpha { .. } | Self::Object(Kind::SoftMask, _) => b"ExtGState",
            Self::Object(Kind::Font, _) => b"Font",
            Self::Object(Kind::Layer, _) => b"Properties",
            Self::Object(Kind::Pattern, _) => b"Pattern",
            Self::Object(Kind::Shading, _) => b"Shading",
            Self::Object(Kind::XObject, _) => b"XObject",
        }
    }
}

pub(super) struct Resources {
    used: BTreeSet<Resource>,
    held: Reservation,
}

impl Resources {
    pub fn new(budget: &Budget) -> Self {
        Self { used: BTreeSet::new(), held: budget.reservation() }
    }

    pub fn len(&self) -> usize {
        self.used.len()
    }

    pub fn add(&mut self, resource: Resource) {
        if self.used.insert(resource) {
            self.held.record(self.used.len() as u64 * MEMORY_PER_ENTRY);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.used.iter().for_each(|&resource| self.add(resource));
    }

    /// Whether the content that uses them can be copied into another. It cannot if it sets an
    /// alpha, or has a pattern, which is placed relative to the stream that it is in.
    pub fn suit_any_content(&self) -> bool {
        self.used.iter().all(|resource| {
            matches!(resource, Resource::Object(Kind::Font | Kind::Shading | Kind::XObject, _))
        })
    }

    pub fn write(&self, mut out: pdf_writer::writers::Resources<'_>) {
        let mut rest = self.used.iter().peekable();
        while let Some(key) = rest.peek().map(|resource| resource.dictionary()) {
            let mut dictionary = out.insert(Name(key)).dict();
            while let Some(&resource) = rest.next_if(|resource| resource.dictionary() == key) {
                let name = resource.name();
                let entry = dictionary.insert(Name(name.as_bytes()));
                match resource {
                    Resource::Object(_, id) => entry.primitive(id),
                    Resource::Alpha { is_of_strokes, alpha } => {
                        let key = Name(if is_of_strokes { b"CA" } else { b"ca" });
                        entry.dict().pair(key, unit(alpha) as f32);
                    }
                }
            }
        }
    }
}
