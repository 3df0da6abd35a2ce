//! PDF as a third back end of the paint stage.
//!
//! ```text
//! paint ─ writer ─┬─ brushes, mesh, images, text ─ content ─ stream ─┐
//!                 └─ groups ─ layers, hotspots                       ├─ file
//! builder ─ sheet, targets; at the end fonts, links and catalogue ───┘
//! ```
//!
//! A page's content and images are written as it is drawn. Its annotations and the fonts wait for
//! the end of the file, when all pages and all glyphs are known.
//!
//! pdf-writer gives the syntax of objects, and subsetter the fonts. krilla, which builds on both,
//! has neither optional content nor images in T.6 code.

mod brushes;
mod builder;
mod catalogue;
mod confine;
mod content;
mod dashes;
mod enlarge;
mod file;
mod fonts;
mod groups;
mod hotspots;
mod images;
mod layers;
mod links;
mod mesh;
mod paths;
mod resources;
mod samples;
mod shading;
mod sheet;
mod stream;
mod targets;
mod text;
mod writer;

use std::fmt;

pub use builder::{PdfBuilder, PdfPage};

use crate::{
    base::{Reservation, Result, Warning},
    dom::Document,
    output::render::RenderOptions,
};

/// A PDF file.
#[derive(Clone)]
pub struct Pdf {
    bytes: Vec<u8>,
    warnings: Vec<Warning>,
    _held: Reservation,
}

impl Pdf {
    /// The file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The file, without copying it.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// What could not be drawn or linked as the metafile asks.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Debug for Pdf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bytes, warnings, .. } = self;
        f.debug_struct("Pdf").field("bytes", &bytes.len()).field("warnings", warnings).finish()
    }
}

impl Document {
    /// Draws what [`render`](Self::render) draws, as a PDF of one page with searchable text,
    /// layers, links and tooltips. [`PdfBuilder`] makes one of several pages.
    ///
    /// The page has the picture's physical size, unless `options` give a
    /// [sheet](RenderOptions::page) or a size in pixels. It holds no script and loads nothing,
    /// whatever the metafile says. The same document and options give the same bytes.
    ///
    /// # Errors
    ///
    /// If an option cannot be used, a limit is exceeded, or the work is cancelled.
    ///
    /// ```
    /// use webcgm::{Document, Metafile, RenderOptions};
    ///
    /// let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm"))?;
    /// let pdf = Document::new(&metafile).render_pdf(&RenderOptions::new())?;
    /// assert!(pdf.as_bytes().starts_with(b"%PDF-"));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn render_pdf(&self, options: &RenderOptions) -> Result<Pdf> {
        let budget = options.bounding(&self.job());
        let mut builder = PdfBuilder::within(&budget);
        let mut warnings = builder.add_within(self, options, &PdfPage::new(), &budget)?;
        let mut pdf = builder.finish()?;
        warnings.append(&mut pdf.warnings);
        Ok(Pdf { warnings, ..pdf })
    }
}
