//! A PDF of several pictures, which is made page by page.

use std::{
    collections::HashMap,
    fmt, ptr,
    sync::{Arc, Weak},
};

use kurbo::{Shape, Size};
use pdf_writer::Ref;

use super::{
    Pdf, catalogue,
    content::Content,
    file::{File, ITEM, displayable},
    fonts::Fonts,
    groups::Groups,
    hotspots::Hotspots,
    layers::Layers,
    sheet::Sheet,
    stream::Stream,
    targets::Targets,
    writer::Writer,
};
use crate::{
    base::{Budget, Reservation, Result, Warning, Warnings},
    dom::Document,
    output::{
        png::Compression,
        render::{RenderOptions, invalid},
    },
    paint::{
        Scene,
        backend::{Backend, Brush, FillRule},
    },
    scene::model::MetafileData,
};

/// What a [`PdfBuilder`] is told about a page, beside its picture.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PdfPage {
    bookmark: Option<String>,
    address: Option<String>,
}

impl PdfPage {
    /// A page with no bookmark and no address.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the page a bookmark with this title.
    pub fn bookmark(self, title: impl Into<String>) -> Self {
        Self { bookmark: Some(title.into()), ..self }
    }

    /// Says where the page's metafile is, as an IRI such as `engine/pump.cgm`.
    ///
    /// A link that resolves to the address of another page leads to that page. Relative addresses
    /// all start from one folder. They are only compared, and are not written to the PDF.
    pub fn address(self, iri: impl Into<String>) -> Self {
        Self { address: Some(iri.into()), ..self }
    }
}

/// Makes one PDF with a page for each of several pictures, in which links lead from page to page.
///
/// It keeps no document, so each can be dropped once its page is added. The pages share their
/// fonts, and their layers of the same name.
///
/// ```
/// use webcgm::{Document, Metafile, PageSize, PdfBuilder, PdfPage, RenderOptions};
///
/// let options = RenderOptions::new().page(PageSize::A4);
/// let mut builder = PdfBuilder::new();
/// for path in ["examples/sample.cgm"] {
///     let document = Document::new(&Metafile::parse(&std::fs::read(path)?)?);
///     builder.add_page(&document, &options, &PdfPage::new().bookmark(path).address(path))?;
/// }
/// assert!(builder.finish()?.as_bytes().starts_with(b"%PDF-"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PdfBuilder {
    file: File,
    fonts: Fonts,
    layers: Layers,
    pages: Vec<Page>,
    /// The number of each metafile, by its place in memory. The weak reference keeps another
    /// metafile from taking that place.
    sources: HashMap<usize, (usize, Weak<MetafileData>)>,
    /// The id of the metafile, while there is only one.
    title: String,
    compression: Compression,
    held: Reservation,
}

/// What is kept of a page until the file ends, when its links can be resolved.
pub(super) struct Page {
    pub id: Ref,
    pub content: Ref,
    pub resources: Ref,
    pub size: Size,
    pub user_unit: f64,
    pub bookmark: Option<String>,
    pub address: Option<String>,
    /// The same for all pages of one metafile.
    pub source: usize,
    /// Its index in the metafile, which has `picture_count`.
    pub picture: usize,
    pub picture_count: usize,
    pub picture_id: String,
    pub hotspots: Hotspots,
    pub targets: Targets,
}

impl PdfBuilder {
    /// A builder with no pages, under the default limits.
    pub fn new() -> Self {
        Self::within(&Budget::default())
    }

    /// A builder with no pages, whose file counts against `budget`.
    ///
    /// That budget's limits and deadline hold for the file as a whole. Drawing a page is also a
    /// part of the job of its document.
    pub fn within(budget: &Budget) -> Self {
        Self {
            file: File::new(budget.clone()),
            fonts: Fonts::new(budget),
            layers: Layers::default(),
            pages: Vec::new(),
            sources: HashMap::new(),
            title: String::new(),
            compression: Compression::default(),
            held: budget.reservation(),
        }
    }

    /// Adds the page that [`Document::render_pdf`] draws, and gives its warnings.
    ///
    /// # Errors
    ///
    /// If an option cannot be used, a limit is exceeded, or the work is cancelled. The page is then
    /// not added, and others still can be.
    pub fn add_page(
        &mut self,
        document: &Document,
        options: &RenderOptions,
        page: &PdfPage,
    ) -> Result<Vec<Warning>> {
        self.add_within(document, options, page, &options.bounding(&document.job()))
    }

    pub(super) fn add_within(
        &mut self,
        document: &Document,
        options: &RenderOptions,
        page: &PdfPage,
        budget: &Budget,
    ) -> Result<Vec<Warning>> {
        let ((scene, target), metafile) = (document.showing(), document.metafile());
        let (scene, mut warnings) = (Scene { budget, ..scene }, Warnings::default());
        let sheet = Sheet::new(&scene, target, options, &mut warnings)?;
        let (content, groups) = self.draw(&scene, &sheet, options, &mut warnings)?;
        let warnings = warnings.into_vec();
        options.refuse_if_unreadable(metafile, &scene, &warnings)?;

        let (data, resources) = (content.stream.finish()?, content.resources);
        let (layers, pictures) = (groups.layers.in_order(), &metafile.0.pictures);
        let strings = [&page.bookmark, &page.address].into_iter().flatten();
        let strings = strings.chain([&scene.picture.id, &metafile.0.id]).map(String::len);
        self.held
            .add(1024 + 8 * strings.sum::<usize>() + layers.len() * Layers::MEMORY_PER_LAYER)?;
        self.held.make_room(&mut self.pages, 1)?;
        let (place, number) = (Arc::as_ptr(&metafile.0).addr(), self.sources.len());
        let page = Page {
            targets: Targets::new(&scene, &sheet, &self.file.budget)?,
            id: self.file.allocate()?,
            content: self.file.add_stream(&data)?,
            resources: self.file.add(2 * ITEM * resources.len(), |pdf, id| {
                resources.write(pdf.indirect(id).start());
            })?,
            size: sheet.size,
            user_unit: sheet.user_unit,
            bookmark: page.bookmark.as_deref().map(displayable),
            address: page.address.clone(),
            source: self.sources.entry(place).or_insert((number, Arc::downgrade(&metafile.0))).0,
            picture: (ptr::from_ref(scene.picture).addr() - pictures.as_ptr().addr())
                / size_of_val(scene.picture),
            picture_count: pictures.len(),
            picture_id: scene.picture.id.clone(),
            hotspots: groups.hotspots,
        };
        self.pages.push(page);
        layers.into_iter().for_each(|layer| self.layers.add(layer));
        self.title = displayable(if self.sources.len() == 1 { metafile.id() } else { "" });
        self.compression = options.compression_level();
        Ok(warnings)
    }

    fn draw<'a>(
        &mut self,
        scene: &Scene<'a>,
        sheet: &Sheet,
        options: &RenderOptions,
        warnings: &mut Warnings,
    ) -> Result<(Content<'a>, Groups)> {
        let (stream, window) =
            (Stream::new(options.compression_level(), scene.budget), sheet.view.window);
        let mut content = Content::of_page(stream, window, sheet.to_page);
        let outline = window.to_path(0.0);
        if sheet.has_margin() {
            content.clip(outline.elements(), FillRule::NonZero);
        }
        let groups = Groups::new(Hotspots::new(window, sheet.to_page, &self.file.budget));
        let shared = (&mut self.file, &mut self.fonts);
        let mut writer = Writer::new(*scene, content, groups, shared, warnings);
        let background = Brush::Solid(options.background_of(scene));
        writer.fill(outline.elements(), FillRule::NonZero, &background);
        let of_paint = scene.paint(&sheet.view, &mut writer)?;
        let drawn = writer.finish();
        warnings.extend(of_paint);
        Ok(drawn)
    }

    /// Ends the file. The warnings of the result are those of links, which are resolved now.
    ///
    /// # Errors
    ///
    /// If no page was added, a limit is exceeded, or the work is cancelled.
    pub fn finish(mut self) -> Result<Pdf> {
        if self.pages.is_empty() {
            return Err(invalid("a PDF needs at least one page".into()));
        }
        let budget = self.file.budget.stage();
        self.fonts.write(&mut self.file, &Stream::new(self.compression, &budget))?;
        let layers = self.layers.in_order();
        let warnings = catalogue::write(&self.pages, &layers, &self.title, &mut self.file)?;
        let (bytes, _held) = self.file.finish()?;
        Ok(Pdf { bytes, warnings, _held })
    }
}

impl Default for PdfBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for PdfBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PdfBuilder").field("pages", &self.pages.len()).finish_non_exhaustive()
    }
}
