//! What a host gives every metafile that it opens.

use super::Document;
use crate::{
    base::{Budget, Result},
    callout::Callouts,
    companion::aci::Aci,
    scene::model::Metafile,
    typeset::fonts::Fonts,
};

/// The fonts, the configuration and the callouts that a host opens its metafiles with.
///
/// It sees to it that callouts are measured with the fonts that they are drawn with.
///
/// ```
/// use webcgm::{Callouts, Metafile, Setup};
///
/// let setup = Setup::new().callouts(Callouts::new());
/// let bytes = include_bytes!("../../examples/s1000d/ICN-PUMP0-00002-001-01.CGM");
/// let document = setup.open(Metafile::parse(bytes)?)?;
/// assert_eq!(document.picture().structures_by_name("3").len(), 1);
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Setup {
    fonts: Fonts,
    aci: Aci,
    callouts: Option<Callouts>,
}

impl Setup {
    /// The embedded fonts, no configuration and no callouts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the fonts. All documents that it opens share their cache of glyphs.
    pub fn fonts(self, fonts: Fonts) -> Self {
        Self { fonts, ..self }
    }

    /// Sets the font substitutions and the defaults of a configuration file.
    pub fn aci(self, aci: Aci) -> Self {
        Self { aci, ..self }
    }

    /// Has item numbers turned into objects. The fonts and the ACI of `callouts` are not used.
    pub fn callouts(self, callouts: Callouts) -> Self {
        Self { callouts: Some(callouts), ..self }
    }

    /// A document of `metafile`, as [`Document::new`] makes one.
    ///
    /// # Errors
    ///
    /// As [`Metafile::with_callouts`] fails.
    pub fn open(&self, mut metafile: Metafile) -> Result<Document> {
        if let Some(callouts) = self.measured_callouts() {
            metafile = metafile.with_callouts(&callouts)?;
        }
        Ok(self.dress(Document::new(&metafile)))
    }

    /// Like [`open`](Self::open), as a part of the job that `budget` is for.
    ///
    /// # Errors
    ///
    /// As [`Metafile::with_callouts_within`] fails.
    pub fn open_within(&self, mut metafile: Metafile, budget: &Budget) -> Result<Document> {
        if let Some(callouts) = self.measured_callouts() {
            metafile = metafile.with_callouts_within(&callouts, budget)?;
        }
        Ok(self.dress(Document::within(&metafile, budget)))
    }

    /// Its callouts with its fonts and its ACI, for a [`Delivery`](crate::check::Delivery).
    pub fn measured_callouts(&self) -> Option<Callouts> {
        Some(self.callouts.clone()?.fonts(self.fonts.clone()).aci(self.aci.clone()))
    }

    fn dress(&self, mut document: Document) -> Document {
        document.set_fonts(self.fonts.clone());
        document.set_aci(self.aci.clone());
        document
    }
}
