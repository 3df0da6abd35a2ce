//! The document as a file: PNG, SVG, PDF or its description.

use wasm_bindgen::prelude::*;
use webcgm::{Document, RenderOptions};

use crate::exception::Result;
use crate::geometry::rect;
use crate::session::Session;

/// The size and the look of a file. Each method stands for the command's option of that name.
#[wasm_bindgen]
pub struct Look(RenderOptions);

impl Look {
    fn change(&mut self, change: impl FnOnce(RenderOptions) -> RenderOptions) {
        self.0 = change(std::mem::take(&mut self.0));
    }
}

#[wasm_bindgen]
impl Look {
    pub fn width(&mut self, pixels: f64) {
        self.change(|options| options.width(pixels.round() as u32));
    }

    pub fn height(&mut self, pixels: f64) {
        self.change(|options| options.height(pixels.round() as u32));
    }

    pub fn dpi(&mut self, dpi: f64) {
        self.change(|options| options.dpi(dpi));
    }

    pub fn crop(&mut self) {
        self.change(|options| options.crop(true));
    }

    #[wasm_bindgen(js_name = minLineWidth)]
    pub fn min_line_width(&mut self, pixels: f64) {
        self.change(|options| options.min_line_width(pixels));
    }

    pub fn margin(&mut self, millimetres: f64) {
        self.change(|options| options.margin(millimetres));
    }

    pub fn background(&mut self, colour: &str) -> Result {
        Ok(colour.parse().map(|colour| self.change(|options| options.background(colour)))?)
    }

    pub fn page(&mut self, size: &str) -> Result {
        Ok(size.parse().map(|size| self.change(|options| options.page(size)))?)
    }
}

#[wasm_bindgen]
impl Session {
    /// The command's defaults, with the background that the viewer has.
    pub fn look(&self) -> Look {
        Look(self.options.clone().refuse_unreadable(true))
    }

    pub fn png(&mut self, look: &Look) -> Result<Vec<u8>> {
        let image = self.document().render(&look.0)?;
        self.note(image.warnings());
        Ok(image.encode_png()?)
    }

    /// With a `view`, it shows that and not the document's own.
    pub fn svg(&mut self, look: &Look, view: Option<Vec<f64>>) -> Result<String> {
        let moved = view.map(|view| {
            let mut document = self.document().clone();
            document.set_view(rect(&view));
            document
        });
        let svg = moved.as_ref().unwrap_or(self.document()).render_svg(&look.0)?;
        self.note(svg.warnings());
        Ok(svg.into_string())
    }

    /// Only the complete module gives one.
    pub fn pdf(&mut self, look: &Look) -> Result<Option<Vec<u8>>> {
        let Some((bytes, warnings)) = pdf(self.document(), &look.0)? else { return Ok(None) };
        self.note(&warnings);
        Ok(Some(bytes))
    }

    /// JSON, which only the complete module gives.
    pub fn info(&self) -> Result<Option<String>> {
        #[cfg(feature = "complete")]
        return Ok(Some(self.document().info().warnings(self.warnings()).to_json()?));
        #[cfg(not(feature = "complete"))]
        Ok(None)
    }
}

#[cfg_attr(not(feature = "complete"), expect(unused_variables))]
fn pdf(
    document: &Document,
    options: &RenderOptions,
) -> Result<Option<(Vec<u8>, Vec<webcgm::Warning>)>> {
    #[cfg(feature = "complete")]
    return Ok(Some(document.render_pdf(options).map(|pdf| {
        let warnings = pdf.warnings().to_vec();
        (pdf.into_bytes(), warnings)
    })?));
    #[cfg(not(feature = "complete"))]
    Ok(None)
}
