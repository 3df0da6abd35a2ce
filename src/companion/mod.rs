//! The XML files that come with a metafile, as plain data. Nothing is ever fetched.
//!
//! An XML Companion File ([`xcf`]) changes structures and styles. An Application Configurable Items
//! file ([`aci`]) sets fonts and defaults. Both are read through [`xml`].

pub(crate) mod aci;
pub(crate) mod xcf;
pub(crate) mod xml;
