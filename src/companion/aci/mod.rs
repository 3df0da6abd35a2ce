//! Application Configurable Items: the font map and the default attributes of chapter 9.

mod defaults;
mod font_map;
mod reader;

use std::sync::Arc;

pub(crate) use defaults::{Defaults, StrokeDefaults};
pub(crate) use font_map::{FontMap, normalise};

use crate::{
    base::{Budget, Error, ErrorKind, Limits, Result, Warning},
    companion::xml,
};
use reader::Reader;

/// A viewer's configuration file: font substitutions, and values for the attributes that a
/// metafile leaves unspecified. It is cheap to clone, and the default configures nothing.
///
/// ```
/// let aci = webcgm::Aci::parse(
///     br#"<webcgmConfig>
///           <fontMap><mapList cgmFont="OCRB" substitutionList="monospace"/></fontMap>
///         </webcgmConfig>"#,
/// )?;
/// assert!(aci.warnings().is_empty());
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[doc(alias = "webcgmConfig")]
pub struct Aci(Arc<Items>);

#[derive(Debug, Default)]
struct Items {
    font_map: FontMap,
    defaults: Defaults,
    warnings: Vec<Warning>,
}

impl Aci {
    /// Reads an ACI file in UTF-8, UTF-16 or the encoding that it declares.
    ///
    /// # Errors
    ///
    /// If it is not well-formed XML whose root is `webcgmConfig`. An item that cannot be used is
    /// skipped with a warning.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, &Limits::default())
    }

    /// Like [`parse`](Self::parse), within other limits than the default ones.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), or if the file exceeds a limit.
    pub fn parse_with(bytes: &[u8], limits: &Limits) -> Result<Self> {
        Self::parse_within(bytes, &Budget::new(limits))
    }

    /// Like [`parse`](Self::parse), as a part of the job that `budget` is for.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), or if the budget runs out.
    pub fn parse_within(bytes: &[u8], budget: &Budget) -> Result<Self> {
        let source = xml::Source::decode(bytes, budget)?;
        let document = source.parse()?;
        let root = document.root_element();
        let name = root.tag_name().name();
        if name != "webcgmConfig" {
            let message = format!("not an ACI file: the root is '{name}', not 'webcgmConfig'");
            return Err(Error::new(ErrorKind::Malformed, message).at(source.location(root)));
        }
        let mut items = Items::default();
        let mut reader = Reader::new(&source);
        for section in source.children(root).filter(xml::Node::is_element) {
            match section.tag_name().name() {
                "fontMap" => reader.each(section, |item| items.font_map.read(item)),
                "defaultAttributes" => reader.each(section, |item| items.defaults.read(item)),
                _ => reader.skip(section, reader::UNKNOWN),
            }
        }
        items.warnings = reader.finish();
        budget.poll().map(|()| Self(Arc::new(items)))
    }

    /// The items that were skipped, and why.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    pub(crate) fn font_map(&self) -> &FontMap {
        &self.0.font_map
    }

    pub(crate) fn defaults(&self) -> &Defaults {
        &self.0.defaults
    }
}
