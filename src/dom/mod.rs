//! The WebCGM DOM (chapter 5) and companion files (chapter 4).
//!
//! A [`Document`] is read through [`Node`] handles, which borrow it, and changed through its own
//! methods, which take a [`NodeId`]. Attributes and style properties have typed forms,
//! [`Attribute`] and [`Style`], and the standard's string forms.
//!
//! The standard's interfaces inherit from `WebCGMNode`. As in `web-sys`, a [`Picture`], a
//! [`Structure`] or an [`Attr`] therefore dereferences to its [`Node`], and converts into it.
//!
//! ```
//! use webcgm::dom::{Style, Tint};
//! use webcgm::{Colour, Document, Metafile};
//!
//! let metafile = Metafile::parse(include_bytes!("../../examples/sample.cgm"))?;
//! let mut document = Document::new(&metafile);
//! let part = document.picture().structures().next().expect("the sample has structures").id();
//! document.set_style(part, Style::StrokeColour(Tint::Absolute(Colour::rgb(0, 0, 255))))?;
//! document.set_style(part, Style::parse("stroke-weight", "200%")?)?;
//! # Ok::<(), webcgm::Error>(())
//! ```

mod amend;
mod attr;
mod attribute;
mod companion;
mod document;
mod edit;
mod exception;
mod export;
mod geometry;
mod id;
mod label;
mod list;
mod metadata;
mod navigate;
mod node;
mod parts;
mod picture;
mod s1000d;
pub(crate) mod setup;
mod state;
pub(crate) mod strings;
mod structure;
mod style;
mod tree;
mod window;

pub use attr::Attr;
pub use attribute::{Attribute, AttributeName};
pub use document::Document;
pub use exception::{Exception, ExceptionCode};
pub use geometry::{Matrix, Point, Rect, TransformMode};
pub use id::NodeId;
pub use label::Label;
pub use list::NodeList;
pub use node::{Node, NodeKind};
pub use parts::Part;
pub use picture::Picture;
pub use structure::Structure;
pub use style::{Style, StyleProperty};
pub(crate) use window::WindowShape;

pub use crate::scene::{
    model::{InteriorStyle, Link, StructureKind, Subregion, SubregionKind, Switch},
    overlay::{Measure, Tint},
};
