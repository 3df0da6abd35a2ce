//! A font of the browser's own glyphs, for East Asian text.
//!
//! A page cannot read the system's font files, but it can draw with them. Each character is drawn
//! large, and its outline is traced. The result is an ordinary font, so zooming, picking, printing
//! and SVG treat these characters like any others.

mod contours;
mod truetype;

use wasm_bindgen::prelude::*;

use truetype::{Glyph, UNITS_PER_EM};

/// This bounds the time for which a figure waits for them.
pub const MOST_GLYPHS: usize = 3000;

/// Whether `c` looks the same whatever stands beside it: ideographs, kana, Hangul syllables, and
/// the signs and forms that come with them.
pub fn can_trace(c: char) -> bool {
    matches!(
        u32::from(c),
        0x2010..=0x2027 | 0x2030..=0x205E | 0x2100..=0x27FF | 0x2E80..=0x3029 | 0x3030..=0x3098
            | 0x309B..=0x9FFF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFE30..=0xFE6F
            | 0xFF01..=0xFFEE | 0x20000..=0x323AF
    )
}

#[wasm_bindgen]
#[derive(Default)]
pub struct TracedFont(Vec<Glyph>);

#[wasm_bindgen]
impl TracedFont {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a character, from a square of RGBA that is `em + 2 * margin` pixels wide. It was drawn
    /// `em` pixels large, starting at (`margin`, `em`). Characters must come in ascending order.
    pub fn add(&mut self, character: char, rgba: &[u8], em: usize, margin: usize, advance: f64) {
        let alpha: Vec<u8> = rgba.as_chunks::<4>().0.iter().map(|pixel| pixel[3]).collect();
        let units = |pixels: f64| (pixels * f64::from(UNITS_PER_EM) / em as f64).round() as i16;
        let point = |[x, y]: [f64; 2]| [units(x - margin as f64), units(em as f64 - y)];
        let contours = contours::trace(&alpha, em + 2 * margin).into_iter();
        let contours = contours.map(|contour| contour.into_iter().map(point).collect()).collect();
        self.0.push(Glyph { character, advance: units(advance), contours });
    }

    /// The font file.
    pub fn finish(self) -> Vec<u8> {
        truetype::write(&self.0)
    }
}
