//! SVG as a second back end of the paint stage.
//!
//! User units are the pixels of the PNG that the same options give, so both show the same picture.

mod buffer;
mod data_uri;
mod defs;
mod groups;
mod hatch;
mod images;
mod ink;
mod links;
mod path;
mod syntax;
mod writer;

use std::fmt;

use kurbo::Affine;

use crate::{
    base::{Reservation, Result, Warning},
    dom::Document,
    output::render::RenderOptions,
    paint::{Scene, View},
};
use writer::Writer;

/// A picture as an SVG document, which it displays as.
#[derive(Clone)]
pub struct Svg {
    text: String,
    warnings: Vec<Warning>,
    _held: Reservation,
}

impl Svg {
    /// The document. It has no XML declaration, so it can stand in an HTML page as it is.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The document, without copying it.
    pub fn into_string(self) -> String {
        self.text
    }

    /// What could not be drawn or linked as the file asks.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, warnings, .. } = self;
        f.debug_struct("Svg").field("bytes", &text.len()).field("warnings", warnings).finish()
    }
}

impl Document {
    /// Draws what [`render`](Self::render) draws, as SVG with working screentips and links.
    ///
    /// It has the picture's physical size unless `options` give one in pixels. It holds no script
    /// and loads nothing, whatever the metafile says.
    ///
    /// # Errors
    ///
    /// If an option cannot be used, a limit is exceeded, or the work is cancelled.
    ///
    /// ```
    /// use webcgm::{Document, Metafile, RenderOptions};
    ///
    /// let text = "BEGMF 'm'; BEGPIC 'p'; BEGPICBODY; CIRCLE 9000,9000 5000; ENDPIC; ENDMF;";
    /// let metafile = Metafile::parse(text.as_bytes())?;
    /// let svg = Document::new(&metafile).render_svg(&RenderOptions::new())?;
    /// assert!(svg.as_str().starts_with("<svg "));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn render_svg(&self, options: &RenderOptions) -> Result<Svg> {
        let (scene, target) = self.showing();
        let scene = Scene { budget: &options.bounding(&self.job()), ..scene };
        let (view, ..) = options.view(&scene, target)?;
        let view = if options.has_pixel_size() { view } else { unstretched(view) };
        let mut writer = Writer::new(scene.picture, view.window, scene.budget)?;
        writer.fill_background(options.background_of(&scene));
        let mut warnings = scene.paint(&view, &mut writer)?;
        let (size, unit) = if options.has_pixel_size() {
            (view.window.size(), "")
        } else {
            (view.transform.inverse().transform_rect_bbox(view.window).size(), "mm")
        };
        let (text, own_warnings) = writer.finish(size, unit)?;
        let (text, _held) = text.finish();
        warnings.extend(own_warnings);
        options.review(self.metafile(), &scene, &mut warnings)?;
        Ok(Svg { text, warnings, _held })
    }
}

/// Undoes the stretch that gives an image a whole number of pixels on its shorter side.
fn unstretched(view: View) -> View {
    let [across, _, _, down, ..] = view.transform.as_coeffs().map(f64::abs);
    let scale = if view.window.width() >= view.window.height() { across } else { down };
    let undo = Affine::scale_non_uniform(scale / across, scale / down);
    View { transform: undo * view.transform, window: undo.transform_rect_bbox(view.window), ..view }
}
