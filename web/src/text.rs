//! The picture's text: its labels, and searching them.

use wasm_bindgen::prelude::*;
use webcgm::dom::{NodeId, Rect};

use crate::exception::Result;
use crate::geometry::corners;
use crate::node::handle;
use crate::session::Session;
use crate::traced;

/// Texts, and for each of them seven numbers: its node, the corners of its rectangle, its rotation,
/// and 1 if it is visible. What it lacks is NaN.
#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Texts {
    #[wasm_bindgen(readonly)]
    pub strings: Vec<String>,
    #[wasm_bindgen(readonly)]
    pub numbers: Vec<f64>,
}

impl Texts {
    fn push(
        &mut self,
        text: String,
        node: Option<NodeId>,
        rect: Option<Rect>,
        rotation: f64,
        is_visible: bool,
    ) {
        self.strings.push(text);
        self.numbers.push(node.map_or(f64::NAN, handle));
        self.numbers.extend(rect.map_or(vec![f64::NAN; 4], corners));
        self.numbers.extend([rotation, is_visible.into()]);
    }
}

#[wasm_bindgen]
impl Session {
    pub fn labels(&self) -> Texts {
        let mut texts = Texts::default();
        for label in self.document().picture().labels() {
            let node = label.structure.map(|structure| structure.id());
            texts.push(label.text.into(), node, label.extent, label.rotation, label.is_visible);
        }
        texts
    }

    #[wasm_bindgen(js_name = hasText)]
    pub fn has_text(&self) -> bool {
        self.document().picture().labels().next().is_some()
    }

    pub fn search(&self, query: &str) -> Texts {
        let mut texts = Texts::default();
        for found in self.viewer.search(query) {
            texts.push(found.text, found.node, found.rect, f64::NAN, true);
        }
        texts
    }

    /// The characters that no font has, and that could be traced from the browser's. To find them
    /// it shapes all text, so a lean module asks its host for all that the figure needs.
    #[wasm_bindgen(js_name = missingCharacters)]
    pub fn missing_characters(&self) -> Result<String> {
        let missing = self.document().missing_characters()?.into_iter();
        Ok(missing.filter(|&c| traced::can_trace(c)).take(traced::MOST_GLYPHS).collect())
    }
}
