//! The XML files that come with a metafile, as plain data. Nothing is ever fetched.
//!
//! An XML Companion File ([`xcf`]) changes structures and styles. An Application Configurable Items
//! file ([`aci`]) sets fonts and defaults. The modules of [`s1000d`] give hotspots their
//! titles. All are read through [`xml`].

pub(crate) mod aci;
pub mod s1000d;
pub(crate) mod xcf;
pub(crate) mod xml;
