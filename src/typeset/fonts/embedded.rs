//! The faces in `fonts/`, each parsed when it is first used.

use std::sync::{Arc, OnceLock};

use super::{
    face::{Face, FaceId, Glyph, Published},
    names::Style,
};
use crate::{
    base::lean::{self, IS_LEAN},
    scene::model::FontClass,
};

type Widths = &'static [(u16, &'static str)];

/// The cap height and the font bounding box are those published for the core font (T.16.13).
const fn core(cap_height: i16, bottom: i16, top: i16, widths: Widths) -> Option<Published> {
    Some(Published { cap_height, top, bottom, widths })
}

const HELVETICA_WIDTHS: Widths = &[(333, "¡"), (611, "¿ø")];

#[rustfmt::skip]
const SYMBOL_WIDTHS: Widths = &[
    (167, "⁄"), (200, "|"), (247, "′"), (250, " ,.⋅"), (274, "∫"), (278, "/:;"),
    (329, "ι\u{2329}\u{232a}"), (333, "!()Ι[]"), (384, "⎛⎜⎝⎡⎢⎣⎞⎟⎠⎤⎥⎦"), (400, "°"), (411, "γ″"),
    (439, "∋ςετ"), (444, "?"), (460, "•"), (480, "{}"), (493, "ξ"), (494, "δζ∂◊⎧⎨⎩⎪⎫⎬⎭"),
    (500, "#∗0123456789_ƒ"), (521, "ϕνθ"), (549, "∃+−<=>≅βχκλοπρ∼≤±≥×÷≠≡≈√"), (556, "Ρ"),
    (576, "μυ"), (592, "Σ"), (603, "Γηφσ↑↓⏐∧∨⇑⇓"), (611, "ΕΤΖ"), (612, "Δ"), (631, "ϑα"),
    (645, "Ξ"), (658, "⊥↵"), (667, "Β"), (686, "Λωψℑ⌠⎮⌡"), (690, "Υ"), (713, "∀ϖ∞∝⊃⊇⊄⊂⊆∈∉∇¬∑"),
    (722, "ΑΧΗΚΝΟ"), (741, "Θ"), (753, "♣♦♥♠"), (763, "Φ"), (768, "ΠΩ⊗⊕∩∪∠"),
    (778, "&"), (790, "®©"), (795, "Ψℜ"), (823, "ℵ∅∏"), (833, "%"), (863, "∴"), (889, "Μ"),
    (890, "™"), (987, "←→℘⇐⇒"), (1000, "…—"), (1042, "↔⇔"),
];

/// The name of a file, and its bytes unless the host is to supply them.
type File = (&'static str, Option<&'static [u8]>);

macro_rules! font {
    ($name:literal) => {
        font!($name, !IS_LEAN)
    };
    ($name:literal, $is_included:expr) => {
        (
            $name,
            if $is_included {
                Some(include_bytes!(concat!("../../../fonts/", $name)))
            } else {
                None
            },
        )
    };
}

/// A family of four is in the order regular, bold, italic, bold italic.
static FILES: [(File, Option<Published>); 17] = [
    (font!("sans-regular.otf", true), core(718, -225, 931, HELVETICA_WIDTHS)),
    (font!("sans-bold.otf"), core(718, -228, 962, &[])),
    (font!("sans-italic.otf"), core(718, -225, 931, HELVETICA_WIDTHS)),
    (font!("sans-bolditalic.otf"), core(718, -228, 962, &[])),
    (font!("serif-regular.otf"), core(662, -218, 898, &[])),
    (font!("serif-bold.otf"), core(676, -218, 935, &[(556, "µ")])),
    (font!("serif-italic.otf"), core(653, -217, 883, &[(389, "¡")])),
    (font!("serif-bolditalic.otf"), core(669, -218, 921, &[(576, "µ"), (606, "¬")])),
    (font!("mono-regular.otf"), core(562, -250, 805, &[])),
    (font!("mono-bold.otf"), core(562, -250, 801, &[])),
    (font!("mono-italic.otf"), core(562, -250, 805, &[])),
    (font!("mono-bolditalic.otf"), core(562, -250, 801, &[])),
    (font!("symbol.otf"), core(673, -293, 1010, SYMBOL_WIDTHS)),
    (font!("cursive.otf"), None),
    (font!("fantasy.otf"), None),
    (font!("fallback-regular.ttf"), None),
    (font!("fallback-bold.ttf"), None),
];

const SANS_SERIF: usize = 0;
const SERIF: usize = 4;
const MONOSPACE: usize = 8;
const SYMBOL: usize = 12;
const CURSIVE: usize = 13;
const FANTASY: usize = 14;
const FALLBACK: usize = 15;

#[derive(Default)]
pub(super) struct Embedded {
    faces: [OnceLock<Box<Face>>; 17],
    missing: OnceLock<Glyph>,
}

impl Embedded {
    pub fn face(&self, style: Style) -> &Face {
        let variant = style.variant();
        self.load(match style.class {
            FontClass::SansSerif => SANS_SERIF + variant,
            FontClass::Serif => SERIF + variant,
            FontClass::Monospace => MONOSPACE + variant,
            FontClass::Symbol => SYMBOL,
            FontClass::Cursive => CURSIVE,
            FontClass::Fantasy => FANTASY,
        })
    }

    /// The core face that is most like `style` and has all the Latin letters.
    pub fn latin(&self, style: Style) -> &Face {
        let class = match style.class {
            FontClass::Symbol | FontClass::Cursive => FontClass::Serif,
            FontClass::Fantasy => FontClass::SansSerif,
            class => class,
        };
        self.face(Style { class, ..style })
    }

    /// The faces for other scripts and for signs, the most like `style` first.
    pub fn fallbacks(&self, style: Style) -> impl Iterator<Item = &Face> {
        let first = match style {
            Style { bold: true, .. } => FALLBACK + 1,
            Style { class: FontClass::Serif, .. } => SYMBOL,
            _ => FALLBACK,
        };
        [first, FALLBACK, SYMBOL].into_iter().map(|index| self.load(index))
    }

    pub fn truetype(&self) -> &Face {
        self.load(FALLBACK)
    }

    pub fn missing(&self) -> &Glyph {
        self.missing.get_or_init(Glyph::missing)
    }

    fn load(&self, index: usize) -> &Face {
        let (slot, ((name, included), published)) = (&self.faces[index], FILES[index]);
        let parse = |bytes| Face::parse(FaceId::Embedded(index), bytes, 0, published).map(Box::new);
        if let Some(bytes) = included {
            return slot.get_or_init(|| parse(Arc::new(bytes)).expect("embedded fonts are valid"));
        }
        // Until the host has the face, another stands in, and the host is asked each time.
        let supplied = || parse(Arc::new(lean::face(name)?)).map(|face| slot.get_or_init(|| face));
        slot.get().or_else(supplied).map_or_else(|| self.load(SANS_SERIF), Box::as_ref)
    }
}
