//! What the host must know of an IRI before it has a metafile (3.1.1).

use wasm_bindgen::prelude::*;
use webcgm::fragment::Fragment;

/// The IRI in `xcf(…)`.
#[wasm_bindgen(js_name = fragmentCompanion)]
pub fn fragment_companion(fragment: &str) -> Option<String> {
    fragment.parse::<Fragment>().ok()?.companion().map(String::from)
}

/// The picture behaviour, which WebCGM 1.0 wrote in the fragment.
#[wasm_bindgen(js_name = fragmentBehavior)]
pub fn fragment_behavior(fragment: &str) -> Option<String> {
    fragment.parse::<Fragment>().ok()?.picture_behavior().map(ToString::to_string)
}
