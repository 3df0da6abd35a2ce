//! Application structures and the attributes of WebCGM 3.2.2.

use crate::parameter::flag;
use crate::{Cgm, P, Xy, data_type, vdc};

macro_rules! string_attributes {
    ($($(#[$doc:meta])* $method:ident $name:literal,)*) => {$(
        $(#[$doc])*
        pub fn $method(self, value: &str) -> Self {
            self.string_attribute($name, &[value])
        }
    )*};
}

impl Cgm {
    /// BEGIN APPLICATION STRUCTURE. Its BODY is written before the first element that is not an
    /// attribute.
    pub fn begin_structure(mut self, id: &str, kind: &str) -> Self {
        self = self.element(0, 21, [P::Name(id.into()), P::Name(kind.into()), flag(false)]);
        self.in_structure_head = true;
        self
    }

    /// A whole structure, with the attributes and the content that `build` writes.
    pub fn structure(self, id: &str, kind: &str, build: impl FnOnce(Self) -> Self) -> Self {
        build(self.begin_structure(id, kind)).end_structure()
    }

    pub fn grobject(self, id: &str, build: impl FnOnce(Self) -> Self) -> Self {
        self.structure(id, "grobject", build)
    }

    /// A whole layer with its `layername`.
    pub fn layer(self, id: &str, name: &str, build: impl FnOnce(Self) -> Self) -> Self {
        self.structure(id, "layer", |cgm| build(cgm.layer_name(name)))
    }

    /// APPLICATION STRUCTURE ATTRIBUTE, with a [`P::Record`] or any other data.
    pub fn attribute(mut self, name: &str, data: P) -> Self {
        let in_head = self.in_structure_head;
        self = self.element(9, 1, [P::Name(name.into()), data]);
        self.in_structure_head = in_head;
        self
    }

    pub fn string_attribute(self, name: &str, values: &[&str]) -> Self {
        let values = values.iter().map(|&value| P::Name(value.into())).collect();
        self.attribute(name, P::Record(vec![(data_type::STRING_FIXED, values)]))
    }

    string_attributes! {
        layer_name "layername",
        layer_description "layerdesc",
        screentip "screentip",
        name "name",
        content "content",
        /// `on`, `off` or `inherit`.
        visibility "visibility",
        /// `on`, `off` or `inherit`.
        interactivity "interactivity",
    }

    pub fn link(self, uri: &str, title: &str, behavior: &str) -> Self {
        self.string_attribute("linkuri", &[uri, title, behavior])
    }

    pub fn view_context(self, first: impl Xy, second: impl Xy) -> Self {
        let corners = vdc(&[first.pair(), second.pair()]);
        self.attribute("viewcontext", P::Record(vec![(data_type::VDC, corners)]))
    }

    /// A region of one part: 1 is a rectangle, 2 an ellipse, 3 a polygon and 4 a polybezier.
    pub fn region(self, kind: i32, points: &[impl Xy]) -> Self {
        self.regions(&[(kind, points)])
    }

    pub fn regions(self, parts: &[(i32, &[impl Xy])]) -> Self {
        let members = parts.iter().flat_map(|&(kind, points)| {
            [(data_type::INDEX, vec![P::Index(kind)]), (data_type::VDC, vdc(points))]
        });
        self.attribute("region", P::Record(members.collect()))
    }
}
