//! The size and the manner of an image.

use std::{fmt, sync::Arc, time::Duration};

use kurbo::{Affine, Rect, Size};

use super::{ink, unreadable};
use crate::{
    base::{Budget, Colour, Error, ErrorKind, Limit, Result, Warning, Workers},
    dom,
    output::{
        page_size::{MILLIMETRES_PER_INCH, PageSize},
        pixels::LONGEST_SIDE,
        png::{self, Compression},
        viewport::Viewport,
    },
    paint::{Scene, View},
    scene::model::Metafile,
};

/// The longer side of an image for which no size is given.
const DEFAULT_SIDE: f64 = 1600.0;

/// The quality of a JPEG at which the artefacts around lines can hardly be seen.
const DEFAULT_QUALITY: u8 = 90;

/// The most that the least line width can be, in either unit.
const WIDEST_FLOOR: f64 = 1000.0;

/// How a document is made into an image.
///
/// One of [`width`](Self::width) and [`height`](Self::height) keeps the picture's aspect ratio.
/// Both give exactly that size, with the picture fitted and centred. With neither,
/// [`dpi`](Self::dpi) gives the true physical size; with nothing, the longer side is 1,600 pixels.
///
/// ```
/// use webcgm::{Colour, Document, Metafile, RenderOptions};
///
/// let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm"))?;
/// let options = RenderOptions::new().width(300).height(300).background(Colour::TRANSPARENT);
/// let image = Document::new(&metafile).render(&options)?;
/// assert_eq!(image.pixel(0, 0), Some(Colour::TRANSPARENT));
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct RenderOptions {
    width: Option<u32>,
    height: Option<u32>,
    pub(super) dpi: Option<f64>,
    pub(super) page: Option<PageSize>,
    pub(super) margin: Option<f64>,
    background: Option<Colour>,
    crop: bool,
    region: Option<Rect>,
    #[cfg_attr(not(feature = "tiff"), allow(dead_code))]
    pub(crate) bitonal: bool,
    #[cfg_attr(not(feature = "jpeg"), allow(dead_code))]
    pub(crate) quality: u8,
    refuse_unreadable: bool,
    line_floor: Option<LineFloor>,
    workers: Workers,
    compression: Compression,
    timeout: Option<Duration>,
    cancel: Option<Cancel>,
}

/// The width below which no line falls.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LineFloor {
    Pixels(f64),
    Millimetres(f64),
}

/// The host's test of whether to give up.
#[derive(Clone)]
struct Cancel(Arc<dyn Fn() -> bool + Send + Sync>);

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cancel").finish_non_exhaustive()
    }
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            width: None,
            height: None,
            dpi: None,
            page: None,
            margin: None,
            background: None,
            crop: false,
            region: None,
            bitonal: false,
            quality: DEFAULT_QUALITY,
            refuse_unreadable: false,
            line_floor: None,
            workers: Workers::default(),
            compression: Compression::default(),
            timeout: None,
            cancel: None,
        }
    }
}

impl RenderOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the width in pixels.
    pub fn width(self, pixels: u32) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Sets the height in pixels.
    pub fn height(self, pixels: u32) -> Self {
        Self { height: Some(pixels), ..self }
    }

    /// Sets the pixels for each inch, which decide the size unless a width or a height is given.
    ///
    /// A PNG, TIFF or JPEG file states this resolution. Without it, the file states the one at
    /// which the picture has its true size.
    pub fn dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// Makes a PDF's page this sheet, with the figure fitted and centred. Other formats ignore it.
    pub fn page(self, size: PageSize) -> Self {
        Self { page: Some(size), ..self }
    }

    /// Sets the millimetres of blank paper around the figure in a PDF. Other formats ignore it.
    ///
    /// At first it is 10 on a [`page`](Self::page), and otherwise 0.
    pub fn margin(self, millimetres: f64) -> Self {
        Self { margin: Some(millimetres), ..self }
    }

    /// Replaces the picture's background. [`Colour::TRANSPARENT`] leaves it out.
    pub fn background(self, colour: Colour) -> Self {
        Self { background: Some(colour), ..self }
    }

    /// Takes the part of the picture that has anything in it, with a narrow margin, for the whole.
    ///
    /// It is for files that declare a far larger extent than they use.
    pub fn crop(self, crop: bool) -> Self {
        Self { crop, ..self }
    }

    /// Takes this rectangle of NVDC for the whole picture, in place of the document's view and of
    /// [`crop`](Self::crop). It may reach beyond the picture.
    pub fn region(self, region: dom::Rect) -> Self {
        Self { region: Some(region.to_kurbo()), ..self }
    }

    /// Whether [`Document::encode`](crate::Document::encode) writes a TIFF in black and white.
    pub fn bitonal(self, bitonal: bool) -> Self {
        Self { bitonal, ..self }
    }

    /// Sets the quality, from 1 to 100, at which [`Document::encode`](crate::Document::encode)
    /// writes a JPEG. At first it is 90.
    pub fn quality(self, quality: u8) -> Self {
        Self { quality, ..self }
    }

    /// Sets the width in pixels below which no line falls. With 0, lines fade.
    ///
    /// At first it is 1, but less in a small image, so that a thumbnail keeps the drawing's tone.
    pub fn min_line_width(self, pixels: f64) -> Self {
        Self { line_floor: Some(LineFloor::Pixels(pixels)), ..self }
    }

    /// Like [`min_line_width`](Self::min_line_width), which it replaces, in millimetres as printed.
    ///
    /// In a PDF it is 0.1 at first, or less in a figure of under 50 millimetres. An image is taken
    /// to be printed at the resolution that it [states](Self::dpi).
    pub fn min_line_width_mm(self, millimetres: f64) -> Self {
        Self { line_floor: Some(LineFloor::Millimetres(millimetres)), ..self }
    }

    /// Sets the most threads that work on the image. At first it is 0, for one on each core.
    ///
    /// The pixels and the PNG are the same for any number.
    pub fn threads(self, most: usize) -> Self {
        Self { workers: Workers(most), ..self }
    }

    /// Sets how hard [`Image::encode_png`](crate::Image::encode_png) works, and how hard a PDF is
    /// compressed.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Whether a render fails with [`ErrorKind::Malformed`] where damage to the file would leave
    /// the image blank, or nearly so if most of the file is unreadable. By default that only warns.
    pub fn refuse_unreadable(self, refuse: bool) -> Self {
        Self { refuse_unreadable: refuse, ..self }
    }

    /// Makes each render fail with [`ErrorKind::Cancelled`] once it has taken this long. A
    /// [`Budget`] sets one deadline for reading, drawing and encoding.
    ///
    /// On `wasm32-unknown-unknown`, which has no clock, use [`cancel_when`](Self::cancel_when).
    pub fn timeout(self, duration: Duration) -> Self {
        Self { timeout: Some(duration), ..self }
    }

    /// Makes a render fail with [`ErrorKind::Cancelled`] once `test` returns true.
    ///
    /// It is called often, and from any of the threads that draw.
    pub fn cancel_when(self, test: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { cancel: Some(Cancel(Arc::new(test))), ..self }
    }

    /// The view that shows `target`, or the whole picture, and the image's width and height.
    pub(crate) fn view(&self, scene: &Scene<'_>, target: Option<Rect>) -> Result<(View, u32, u32)> {
        let (extent, target) = (self.extent(scene)?, self.target(target));
        let (exact, (width, height)) = self.rounded_size(scene, extent)?;
        let window = Size::new(width.into(), height.into());
        // The picture is stretched by what rounding added, so that no edge is left part covered.
        let stretch = |side: f64, exact: f64| if exact < 1.0 { 1.0 } else { side / exact };
        let unrounded = Size::new(exact.width.max(1.0), exact.height.max(1.0));
        let transform = (Viewport::new(unrounded).transform(extent, target))
            .then_scale_non_uniform(
                stretch(window.width, exact.width),
                stretch(window.height, exact.height),
            );
        if self.region.is_some() && !(transform.is_finite() && transform.determinant().is_normal())
        {
            return Err(bad_region());
        }
        // A small crop is no thumbnail, and has the lines that the whole has at its scale.
        let whole = if self.region.is_some() { Size::INFINITY } else { window };
        Ok((self.view_of(scene, transform, window, whole)?, width, height))
    }

    /// The size of an image of `extent`, before rounding and after.
    pub(super) fn rounded_size(
        &self,
        scene: &Scene<'_>,
        extent: Rect,
    ) -> Result<(Size, (u32, u32))> {
        let exact = self.exact_size(extent.size())?;
        let [width, height] = [exact.width, exact.height].map(|side| side.round().max(1.0));
        scene.budget.check(Limit::OutputPixels, (width * height) as u64)?;
        if width.max(height) > f64::from(LONGEST_SIDE) {
            return Err(invalid(format!(
                "no side of an image can be longer than {LONGEST_SIDE} pixels"
            )));
        }
        Ok((exact, (width as u32, height as u32)))
    }

    /// The document's `view`, unless a region stands in its place.
    pub(super) fn target(&self, view: Option<Rect>) -> Option<Rect> {
        view.filter(|_| self.region.is_none())
    }

    /// What stands for the whole picture.
    pub(super) fn extent(&self, scene: &Scene<'_>) -> Result<Rect> {
        match self.region {
            Some(it) if it.size().min_side() > 0.0 && it.area().is_normal() => Ok(it),
            Some(_) => Err(bad_region()),
            None if self.crop => ink::bounds(scene),
            None => Ok(scene.picture.extent()),
        }
    }

    /// The view of a `window` of pixels. It is a part of an image of the size `whole`, which may be
    /// infinite.
    pub(super) fn view_of(
        &self,
        scene: &Scene<'_>,
        transform: Affine,
        window: Size,
        whole: Size,
    ) -> Result<View> {
        let window = window.to_rect();
        let floor = match self.line_floor()? {
            Some(LineFloor::Pixels(least)) => return Ok(View::new(transform, window, least)),
            Some(LineFloor::Millimetres(0.0)) => return Ok(View::new(transform, window, 0.0)),
            Some(LineFloor::Millimetres(least)) => {
                (least * self.resolution(transform) / MILLIMETRES_PER_INCH).min(WIDEST_FLOOR)
            }
            None => {
                let picture = transform.transform_rect_bbox(scene.picture.extent()).size();
                scene.line_floor(picture.min(whole))?
            }
        };
        Ok(View { transform, window, min_line_width: floor, zero_line_width: floor })
    }

    pub(super) fn line_floor(&self) -> Result<Option<LineFloor>> {
        let (least, unit) = match self.line_floor {
            Some(LineFloor::Pixels(least)) => (least, "pixels"),
            Some(LineFloor::Millimetres(least)) => (least, "millimetres"),
            None => return Ok(None),
        };
        if !(0.0..=WIDEST_FLOOR).contains(&least) {
            return Err(invalid(format!(
                "the least line width must lie between 0 and 1,000 {unit}"
            )));
        }
        Ok(self.line_floor)
    }

    /// The pixels to the inch that an image states, if `transform` leads from NVDC to them.
    fn resolution(&self, transform: Affine) -> f64 {
        self.dpi.unwrap_or(transform.determinant().abs().sqrt() * MILLIMETRES_PER_INCH)
    }

    /// The size in pixels, before rounding, for a picture of this many millimetres.
    pub(super) fn exact_size(&self, picture: Size) -> Result<Size> {
        if self.width == Some(0) || self.height == Some(0) {
            return Err(invalid("an image must be at least one pixel wide and high".into()));
        }
        if self.dpi.is_some_and(|dpi| !(dpi.is_finite() && dpi > 0.0)) {
            return Err(invalid("the resolution must be a positive number".into()));
        }
        Ok(match (self.width.map(f64::from), self.height.map(f64::from), self.dpi) {
            (Some(width), Some(height), _) => Size::new(width, height),
            (Some(width), None, _) => Size::new(width, width * (picture.height / picture.width)),
            (None, Some(height), _) => Size::new(height * (picture.width / picture.height), height),
            (None, None, Some(dpi)) => picture * (dpi / MILLIMETRES_PER_INCH),
            (None, None, None) => picture / picture.max_side() * DEFAULT_SIDE,
        })
    }

    /// Options for a small image of a whole `picture` on no background.
    pub(super) fn survey(&self, picture: Size, side: u32) -> Self {
        let options = Self { workers: self.workers, ..Self::new() };
        let options = options.background(Colour::TRANSPARENT).min_line_width(1.0);
        if picture.width > picture.height { options.width(side) } else { options.height(side) }
    }

    /// Adds to the `warnings` of a render those that depend on these options, or refuses its
    /// result.
    pub(crate) fn review(
        &self,
        metafile: &Metafile,
        scene: &Scene<'_>,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        if self.dpi.is_some() && !self.has_pixel_size() {
            warnings.extend(scene.picture.unusable_scale.clone());
        }
        self.refuse_if_unreadable(metafile, scene, warnings)
    }

    /// Fails if the options ask for that, and the render with these `warnings` shows too little.
    pub(crate) fn refuse_if_unreadable(
        &self,
        metafile: &Metafile,
        scene: &Scene<'_>,
        warnings: &[Warning],
    ) -> Result<()> {
        if self.refuse_unreadable {
            unreadable::check(metafile, scene, warnings, self)
        } else {
            Ok(())
        }
    }

    /// Whether a width or a height is given.
    pub(crate) fn has_pixel_size(&self) -> bool {
        self.width.is_some() || self.height.is_some()
    }

    pub(crate) fn background_of(&self, scene: &Scene<'_>) -> Colour {
        self.background.unwrap_or_else(|| scene.background())
    }

    /// The budget for a render that starts now, as a part of `job`.
    pub(crate) fn bounding(&self, job: &Budget) -> Budget {
        let budget = self.timeout.into_iter().fold(job.stage(), Budget::timeout);
        let cancel = self.cancel.clone().into_iter();
        cancel.fold(budget, |budget, Cancel(test)| budget.cancel_when(move || test()))
    }

    pub(crate) fn compression_level(&self) -> Compression {
        self.compression
    }

    /// For an image to whose pixels `transform` leads from NVDC.
    pub(super) fn encoding(&self, transform: Affine) -> png::Settings {
        let dpi = Some(self.resolution(transform));
        png::Settings { compression: self.compression, workers: self.workers, dpi }
    }
}

pub(super) fn bad_region() -> Error {
    invalid("a region must be finite, with a positive width and height".into())
}

pub(crate) fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
