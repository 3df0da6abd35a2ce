//! One open metafile, and the fonts that it is drawn with.

use wasm_bindgen::prelude::*;
use webcgm::viewer::Viewer;
use webcgm::{Aci, Document, Fonts, Limit, Limits, Metafile, RenderOptions};

use crate::exception::{Result, Thrown};

/// A script can cause warnings without end.
const MOST_WARNINGS: usize = 200;

/// The embedded fonts and those that the page adds. Its sessions share their glyphs.
#[wasm_bindgen]
#[derive(Default)]
pub struct FontSet(Fonts);

#[wasm_bindgen]
impl FontSet {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, bytes: Vec<u8>) -> Result {
        self.0 = self.0.clone().with_font(bytes)?;
        Ok(())
    }
}

fn limits(changes: &str) -> Result<Limits> {
    changes.split_whitespace().try_fold(Limits::untrusted(), |limits, change| {
        let (limit, most) = Limit::parse_setting(change).map_err(|error| {
            Thrown::worded(&format!("the limits setting '{change}' is wrong: {error}"), error)
        })?;
        Ok(limits.with(limit, most))
    })
}

#[wasm_bindgen]
pub struct Session {
    pub(crate) viewer: Viewer,
    pub(crate) options: RenderOptions,
    /// The last frame, as RGBA.
    pub(crate) frame: Vec<u8>,
    warnings: Vec<String>,
}

impl Session {
    pub(crate) fn document(&self) -> &Document {
        self.viewer.document()
    }

    pub(crate) fn document_mut(&mut self) -> &mut Document {
        self.viewer.document_mut()
    }

    pub(crate) fn note(&mut self, warnings: &[impl ToString]) {
        warnings.iter().for_each(|warning| self.warn(warning.to_string()));
    }
}

#[wasm_bindgen]
impl Session {
    /// `changes` holds settings of limits such as `memory-bytes=2G`, with spaces between.
    ///
    /// An ACI file that cannot be read is a warning: the picture is still worth showing.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8], fonts: &FontSet, aci: Option<Vec<u8>>, changes: &str) -> Result<Self> {
        let limits = limits(changes)?;
        let metafile = Metafile::parse_with(bytes, &limits)?;
        let mut document = Document::new(&metafile);
        document.set_fonts(fonts.0.clone());
        let mut session = Self {
            viewer: Viewer::new(document, 1, 1),
            options: RenderOptions::new(),
            frame: Vec::new(),
            warnings: Vec::new(),
        };
        session.note(metafile.warnings());
        match aci.as_deref().map(|aci| Aci::parse_with(aci, &limits)) {
            Some(Ok(aci)) => {
                session.note(aci.warnings());
                session.document_mut().set_aci(aci);
            }
            Some(Err(error)) => session.warn(format!("the ACI file is not used: {error}")),
            None => {}
        }
        Ok(session)
    }

    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    #[wasm_bindgen(js_name = metafileId)]
    pub fn metafile_id(&self) -> String {
        self.document().metafile().id().into()
    }

    #[wasm_bindgen(js_name = metafileVersion)]
    pub fn metafile_version(&self) -> i32 {
        self.document().metafile().version()
    }

    #[wasm_bindgen(js_name = metafileDescription)]
    pub fn metafile_description(&self) -> String {
        self.document().metafile().description().into()
    }

    #[wasm_bindgen(js_name = applyCompanion)]
    pub fn apply_companion(&mut self, xml: &[u8]) -> Result {
        let warnings = self.document_mut().apply_companion(xml)?;
        self.note(&warnings);
        Ok(())
    }

    /// A fragment that cannot be read is a warning, and changes nothing.
    pub fn navigate(&mut self, fragment: &str) {
        match fragment.parse() {
            Ok(fragment) => {
                let warnings = self.document_mut().navigate(&fragment);
                self.note(&warnings);
            }
            Err(error) => self.note(&[error]),
        }
    }
}
