//! Chooses the face for a metafile's font (9.3.2, T.26.6), and another for each character it lacks.

use super::{
    Fonts,
    face::{Face, Glyph, Metrics},
    names::{Name, Style},
};
use crate::{companion::aci::FontMap, scene::model::Font};

/// Helvetica Narrow is Helvetica at this width.
const NARROW: f64 = 0.82;

/// The face that a font is drawn in.
#[derive(Clone, Copy)]
pub(crate) struct Choice<'a> {
    pub(super) fonts: &'a Fonts,
    pub(super) face: &'a Face,
    pub(super) style: Style,
    /// The factor on the width of the glyphs that makes a condensed face of a normal one.
    pub width: f64,
    /// Whether the font is not available, and nobody has said what should replace it.
    pub is_guess: bool,
}

impl Fonts {
    pub(crate) fn choose(&self, font: &Font, map: &FontMap) -> Choice<'_> {
        let name = Name::new(&font.name);
        let own = || {
            let family = || self.find(&Name::new(font.family.as_ref()?), described(font, &name));
            self.find(&name, described(font, &name)).or_else(family)
        };
        let default = || {
            let default = Name::new(map.default_font.as_ref()?);
            let (asked, given) = (described(font, &name), default.style(Default::default()));
            let (bold, italic) = (asked.bold || given.bold, asked.italic || given.italic);
            self.find(&default, Style { bold, italic, ..given })
        };
        let chosen = match map.substitution(&font.name) {
            Some(substitution) => {
                let listed = || substitution.names.iter().find_map(|name| self.named(name));
                if substitution.forced {
                    listed().or_else(default).or_else(own)
                } else {
                    self.find(&name, described(font, &name))
                        .or_else(listed)
                        .or_else(default)
                        .or_else(own)
                }
            }
            None => own().or_else(default),
        };
        chosen.unwrap_or_else(|| Choice {
            // Dingbats are drawn by their Unicode characters, in whatever font has them.
            is_guess: !name.is_placeholder() && font.dingbats.is_none(),
            ..self.embedded(described(font, &name))
        })
    }

    /// The available font of this name, in the style that the name gives.
    pub(crate) fn named(&self, name: &str) -> Option<Choice<'_>> {
        let name = Name::new(name);
        self.find(&name, name.style(name.likely_class().unwrap_or_default()))
    }

    fn find(&self, name: &Name, style: Style) -> Option<Choice<'_>> {
        // An added face of the wrong weight or slant gives way to an equivalent embedded one.
        let face = match (self.added.named(name, style), name.embedded_class()) {
            (Some((face, true)), _) | (Some((face, false)), None) => face,
            (_, Some(class)) => return Some(self.embedded(Style { class, ..style })),
            (None, None) if name.may_be_installed() => {
                let (face, _) = self.system()?.named(name, style)?;
                face
            }
            (None, None) => return None,
        };
        Some(Choice { fonts: self, face, style, width: 1.0, is_guess: false })
    }

    fn embedded(&self, style: Style) -> Choice<'_> {
        let width = if style.condensed { NARROW } else { 1.0 };
        Choice { fonts: self, face: self.embedded.face(style), style, width, is_guess: false }
    }
}

/// The style that a font's name and its FONT PROPERTIES give together.
fn described(font: &Font, name: &Name) -> Style {
    // The design group cannot say that a font is monospaced, so a telling name comes first.
    let by_name = || {
        let by_family = || Name::new(font.family.as_ref()?).likely_class();
        name.embedded_class().or_else(|| name.likely_class()).or_else(by_family)
    };
    let class = if font.is_symbol() { font.class } else { by_name().or(font.class) };
    let named = name.style(class.unwrap_or_default());
    Style {
        bold: named.bold || font.bold == Some(true),
        italic: named.italic || font.italic == Some(true),
        condensed: named.condensed || font.condensed == Some(true),
        ..named
    }
}

impl<'a> Choice<'a> {
    pub fn metrics(&self) -> Metrics {
        self.face.metrics
    }

    /// Whether the face itself has every character of `string`.
    pub fn covers(&self, string: &str) -> bool {
        string.chars().all(|c| self.face.glyph_of(c).is_some())
    }

    /// The glyph of `c` in this face, or else in the most similar face that has one.
    pub(super) fn glyph_of(&self, c: char) -> Option<(&'a Face, &'a Glyph)> {
        let (fonts, style) = (self.fonts, self.style);
        let within = |face: &'a Face| Some((face, face.glyph_of(c)?));
        within(self.face)
            .or_else(|| within(fonts.embedded.latin(style)))
            .or_else(|| within(fonts.added.covering(c, style)?))
            .or_else(|| fonts.embedded.fallbacks(style).find_map(within))
            .or_else(|| within(fonts.system()?.covering(c, style)?))
    }
}
