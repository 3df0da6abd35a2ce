//! One open metafile, and the fonts that it is drawn with.

use wasm_bindgen::prelude::*;
use webcgm::viewer::Viewer;
use webcgm::{Aci, Budget, Callouts, Document, Fonts, Limits, Metafile, RenderOptions, Setup};

use crate::exception::Result;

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

#[wasm_bindgen(raw_module = "#host")]
extern "C" {
    #[wasm_bindgen(js_name = calloutName)]
    fn callout_name(pattern: &str, text: &str) -> Option<String>;
}

#[wasm_bindgen]
pub struct Session {
    pub(crate) viewer: Viewer,
    pub(crate) options: RenderOptions,
    /// The S1000D modules that have been read and not yet applied.
    pub(crate) modules: Vec<webcgm::s1000d::Module>,
    /// Their memory counts against this.
    pub(crate) modules_budget: Budget,
    fonts: Fonts,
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
    /// `changes` holds settings of limits such as `memory-bytes=2G`, with spaces between. They
    /// change the limits for untrusted files, or the command's if the file `is_trusted`. `callouts`
    /// is a JavaScript pattern, or empty for the usual item numbers.
    ///
    /// An ACI file that cannot be read is a warning: the picture is still worth showing.
    #[wasm_bindgen(constructor)]
    pub fn new(
        bytes: &[u8],
        fonts: &FontSet,
        aci: Option<Vec<u8>>,
        changes: &str,
        is_trusted: bool,
        callouts: Option<String>,
    ) -> Result<Self> {
        let limits = if is_trusted { Limits::new() } else { Limits::untrusted() };
        let limits = limits.with_settings(changes)?;
        let metafile = Metafile::parse_with(bytes, &limits)?;
        let aci = aci.as_deref().map(|aci| Aci::parse_with(aci, &limits));
        let usable = aci.iter().flatten().next().cloned().unwrap_or_default();
        let mut setup = Setup::new().fonts(fonts.0.clone()).aci(usable);
        if let Some(pattern) = callouts {
            let mut callouts = Callouts::new();
            if !pattern.is_empty() {
                callouts = callouts.pattern(move |text| callout_name(&pattern, text));
            }
            setup = setup.callouts(callouts);
        }
        let document = setup.open(metafile)?;
        let metafile = document.metafile().clone();
        let mut viewer = Viewer::new(document, 1, 1);
        viewer.set_confined(true);
        let mut session = Self {
            viewer,
            options: RenderOptions::new(),
            modules: Vec::new(),
            modules_budget: Budget::new(&limits),
            fonts: fonts.0.clone(),
            warnings: Vec::new(),
        };
        session.note(metafile.warnings());
        match aci {
            Some(Ok(aci)) => session.note(aci.warnings()),
            Some(Err(error)) => session.warn(format!("the ACI file is not used: {error}")),
            None => {}
        }
        Ok(session)
    }

    /// Adds a font for this session alone.
    #[wasm_bindgen(js_name = addFont)]
    pub fn add_font(&mut self, bytes: Vec<u8>) -> Result {
        let fonts = self.fonts.clone().with_font(bytes)?;
        self.document_mut().set_fonts(fonts.clone());
        self.fonts = fonts;
        Ok(())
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
