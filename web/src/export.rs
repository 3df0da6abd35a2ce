//! The document as a file: PNG, SVG, PDF or its description.

use wasm_bindgen::prelude::*;
use webcgm::{Format, RenderOptions};

use crate::exception::Result;
use crate::geometry::rect;
use crate::session::Session;

/// The size and the look of a file.
#[wasm_bindgen]
pub struct Look(RenderOptions);

#[wasm_bindgen]
impl Look {
    /// Sets the command's option of this name.
    pub fn set(&mut self, name: &str, value: &str) -> Result {
        self.0 = self.0.clone().with_setting(name, value)?;
        Ok(())
    }
}

impl Session {
    fn encode(&mut self, format: Format, look: &Look) -> Result<Vec<u8>> {
        let file = self.document().encode(format, &look.0)?;
        self.note(&file.warnings);
        Ok(file.bytes)
    }
}

#[wasm_bindgen]
impl Session {
    /// The command's defaults, with the background that the viewer has.
    pub fn look(&self) -> Look {
        Look(self.options.clone().refuse_unreadable(true))
    }

    pub fn png(&mut self, look: &Look) -> Result<Vec<u8>> {
        self.encode(Format::Png, look)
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
        cfg!(feature = "complete").then(|| self.encode(Format::Pdf, look)).transpose()
    }

    /// JSON, which only the complete module gives.
    pub fn info(&self) -> Result<Option<String>> {
        #[cfg(feature = "complete")]
        return Ok(Some(self.document().info().warnings(self.warnings()).to_json()?));
        #[cfg(not(feature = "complete"))]
        Ok(None)
    }
}
