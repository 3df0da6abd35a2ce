//! Fonts: the embedded faces and those that a host adds, found by name and by character.

mod choice;
mod collection;
mod embedded;
mod face;
pub(crate) mod file;
#[cfg(feature = "system-fonts")]
mod folders;
mod names;
mod replacement;
mod shaping;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

pub(crate) use choice::Choice;
pub(crate) use face::{Face, FaceId, Glyph, Metrics};
pub(crate) use shaping::{Cluster, Order, Shaped};

use crate::base::{Error, ErrorKind, Result};
use collection::Collection;
use embedded::Embedded;
use replacement::CoverageCache;

/// The fonts that text is drawn in.
///
/// The embedded fonts are always there. They have the metrics of the 13 core fonts of WebCGM, and
/// they give the same pixels on every machine. Add others for names and scripts that they lack,
/// such as Chinese.
///
/// Clones are cheap and share their glyph outlines, so make one value and use it for all documents.
///
/// ```
/// # let bytes = include_bytes!("../../../fonts/cursive.otf");
/// let fonts = webcgm::Fonts::new().with_font(bytes)?;
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Fonts {
    embedded: Arc<Embedded>,
    added: Arc<Collection>,
    /// `None` unless the host allows system fonts.
    system: Option<Arc<OnceLock<Collection>>>,
    /// They hold for these faces only, so adding any starts them afresh.
    coverage: Arc<CoverageCache>,
}

impl Fonts {
    /// The embedded fonts alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the faces of a TrueType or OpenType file or collection.
    ///
    /// An added face is preferred to an embedded or a system face of the same name.
    ///
    /// # Errors
    ///
    /// If `bytes` hold no such face.
    pub fn with_font(mut self, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let added = self.added.with_bytes(bytes.into());
        let refusal = || Error::new(ErrorKind::Malformed, "not a TrueType or OpenType font");
        self.added = Arc::new(added.ok_or_else(refusal)?);
        self.coverage = Arc::default();
        Ok(self)
    }

    /// Adds the fonts in a folder and its subfolders, as [`with_font`](Self::with_font) does.
    /// Files that are not fonts, or are damaged, are passed over.
    ///
    /// # Errors
    ///
    /// If the folder cannot be read.
    #[cfg(feature = "system-fonts")]
    pub fn with_folder(mut self, folder: impl AsRef<std::path::Path>) -> Result<Self> {
        let folder = folder.as_ref();
        std::fs::read_dir(folder).map_err(|error| {
            Error::io(format_args!("cannot read the font folder {}", folder.display()), error)
        })?;
        self.added = Arc::new(self.added.with_folders([folder.into()]));
        self.coverage = Arc::default();
        Ok(self)
    }

    /// Allows the fonts that are installed on the system. They are scanned once, and only when a
    /// picture needs a face or a character that the other fonts lack.
    #[cfg(feature = "system-fonts")]
    #[must_use]
    pub fn with_system_fonts(mut self) -> Self {
        self.system.get_or_insert_default();
        self.coverage = Arc::default();
        self
    }

    /// The same fonts with a glyph cache of their own, which is freed with them and their clones.
    #[must_use]
    pub fn unshared(&self) -> Self {
        let system = |system: &Arc<OnceLock<Collection>>| {
            Arc::new(system.get().map_or_else(OnceLock::new, |scanned| scanned.unloaded().into()))
        };
        Self {
            added: Arc::new(self.added.unloaded()),
            system: self.system.as_ref().map(system),
            ..Self::default()
        }
    }

    /// An embedded face with TrueType outlines.
    pub(crate) fn truetype_face(&self) -> &Face {
        self.embedded.truetype()
    }

    fn system(&self) -> Option<&Collection> {
        Some(self.system.as_ref()?.get_or_init(Collection::system))
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts")
            .field("added", &self.added.len())
            .field("system", &self.system.as_ref().map(|system| system.get().map(Collection::len)))
            .finish()
    }
}
