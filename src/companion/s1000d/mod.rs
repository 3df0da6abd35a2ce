//! S1000D data modules, parts catalogues and ICN metadata files, as far as they concern figures.
//!
//! A [`DataSet`] finds the modules of a figure, and
//! [`Document::apply_s1000d`](crate::Document::apply_s1000d) gives their titles and part numbers to
//! its hotspots. `docs/s1000d.md` says what is read.
//!
//! ```
//! use webcgm::s1000d::{DataSet, Module};
//! use webcgm::{Document, Metafile};
//!
//! let xml = br#"<dmodule><graphic infoEntityIdent="ICN-PUMP-1">
//!     <hotspot applicationStructureIdent="impeller" hotspotTitle="Laufrad"/>
//! </graphic></dmodule>"#;
//! let modules = DataSet::new(Module::parse("description.xml", xml)?);
//! let mut document = Document::new(&Metafile::parse(&std::fs::read("examples/sample.cgm")?)?);
//! document.apply_s1000d(&modules, Some("ICN-PUMP-1.CGM"))?;
//! let impeller = document.picture().structure_by_id("impeller").unwrap();
//! assert_eq!(impeller.screentip(), Some("Laufrad"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod data_set;
mod keys;
mod module;
mod reader;
mod references;
mod targets;

pub use data_set::DataSet;
pub(crate) use keys::{file_key, icn_key, is_icn, item_key, item_keys};
pub use module::Module;
pub(crate) use module::{Figure, Hotspot, Item};
pub(crate) use targets::Targets;

/// The namespace of the attributes that a structure gets from a module. Their prefix is `s1000d`.
pub const NAMESPACE: &str = "urn:webcgm:s1000d";
