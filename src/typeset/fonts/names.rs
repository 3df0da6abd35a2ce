//! What a font's name says of its family and its style.

use crate::{
    companion::aci::normalise,
    scene::model::FontClass::{self, Cursive, Fantasy, Monospace, SansSerif, Serif, Symbol},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Style {
    pub class: FontClass,
    pub bold: bool,
    pub italic: bool,
    pub condensed: bool,
}

impl Style {
    /// Its place among regular, bold, italic and bold italic.
    pub fn variant(self) -> usize {
        usize::from(self.bold) + 2 * usize::from(self.italic)
    }
}

const BOLD: &[&str] = &["bold", "demi", "black", "heavy"];
const ITALIC: &[&str] = &["italic", "oblique", "slanted"];
const CONDENSED: &[&str] = &["narrow", "condensed"];
/// Words that follow a family's name without changing how it is drawn here.
const PLAIN: &[&str] =
    &["regular", "roman", "normal", "medium", "book", "light", "semi", "mt", "ps", "bt", "std"];

/// The families that have the metrics of a core font, and the generic families of 9.3.2.2.
fn embedded_class(family: &str) -> Option<FontClass> {
    Some(match family {
        "helvetica" | "helv" | "arial" | "arialunicodems" | "swiss" | "swiss721" | "swis721"
        | "liberationsans" | "arimo" | "nimbussans" | "nimbussansl" | "texgyreheros"
        | "sansserif" | "sanserif" | "sans" => SansSerif,
        "times" | "timesnew" | "dutch801" | "liberationserif" | "tinos" | "nimbusroman"
        | "texgyretermes" | "serif" => Serif,
        "courier" | "couriernew" | "liberationmono" | "cousine" | "nimbusmono"
        | "texgyrecursor" | "monospace" => Monospace,
        "symbol" => Symbol,
        "cursive" => Cursive,
        "fantasy" => Fantasy,
        _ => return None,
    })
}

/// Parts of names that betray a class. The first row that matches holds.
#[rustfmt::skip]
const CLUES: &[(FontClass, &[&str])] = &[
    (Monospace, &["monospac", "courier", "ocr", "typewriter", "consol", "fixed", "lettergothic"]),
    (Cursive, &["script", "chancery", "corsiva", "cursive"]),
    (SansSerif, &["sans", "helvet", "arial", "simplex", "duplex", "cartographic"]),
    (Serif, &[
        "times", "serif", "roman", "complex", "triplex", "hershey", "georgia", "garamond",
        "palatino", "bookman", "schoolbook", "schlbk", "cambria", "baskerville", "bodoni",
        "antiqua", "mincho", "simsun",
    ]),
];

/// A name without regard to case, separators and a foundry's prefix.
pub(super) struct Name {
    normalised: String,
    /// Where the name starts after a prefix such as `hershey/` or `adobe:`.
    start: usize,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let mut normalised = normalise(name);
        normalised.retain(|c| c != ',');
        let start = normalised.rfind([':', '/']).map_or(0, |separator| separator + 1);
        Self { normalised, start }
    }

    /// The whole name, then what is left as one style word after another is taken off its end.
    pub fn families(&self) -> impl Iterator<Item = &str> {
        std::iter::successors(Some(&self.normalised[self.start..]), |name| {
            let mut words = [BOLD, ITALIC, CONDENSED, PLAIN].into_iter().flatten();
            words.find_map(|word| name.strip_suffix(word)).filter(|rest| !rest.is_empty())
        })
    }

    /// The class of the embedded faces that are equivalent to this font.
    pub fn embedded_class(&self) -> Option<FontClass> {
        self.families().find_map(embedded_class)
    }

    /// Whether an installed font could have this name. Hershey's fonts are plotter strokes.
    pub fn may_be_installed(&self) -> bool {
        !(self.normalised.starts_with("hershey") || self.is_placeholder())
    }

    /// Whether it leaves the choice of font to the viewer.
    pub fn is_placeholder(&self) -> bool {
        matches!(&*self.normalised, "" | "notused" | "default")
    }

    /// The class that the name suggests.
    pub fn likely_class(&self) -> Option<FontClass> {
        if self.families().any(|family| family.ends_with("mono")) {
            return Some(Monospace);
        }
        CLUES.iter().find(|(_, clues)| self.has(clues)).map(|&(class, _)| class)
    }

    pub fn style(&self, class: FontClass) -> Style {
        Style {
            class,
            bold: self.has(BOLD) || self.has(&["triplex"]),
            italic: self.has(ITALIC),
            condensed: self.has(CONDENSED),
        }
    }

    fn has(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.normalised.contains(word))
    }
}
