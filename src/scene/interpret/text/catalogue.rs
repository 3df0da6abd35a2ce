//! The fonts and character sets that the metafile descriptor lists.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
    base::WarningKind,
    cgm::element::{Charset, Descriptor, FontProperty, Member, StringEncoding},
    scene::{
        interpret::Report,
        model::{Dingbats, Font, FontClass, RestrictionKind, description_item},
    },
};

/// Bytes of a font name that are kept. Names are compared each time a text is drawn.
const LONGEST_NAME: usize = 256;
/// Entries of a list that are kept: as many as an index of the default precision can select.
const LONGEST_LIST: usize = i16::MAX as usize;
/// How the ids of the profiles start that are built on ISO 8632's model profile, in lower case.
const BOXING_PROFILES: [&str; 4] = ["webcgm", "s1000d", "ata", "model"];

#[derive(Debug, Default)]
pub(in crate::scene::interpret) struct Catalogue {
    version: i32,
    /// Whether the description names WebCGM, or a profile that shares its rules for text.
    has_profile: bool,
    /// By index. FONT PROPERTIES may come before FONT LIST.
    fonts: BTreeMap<i32, Arc<Font>>,
    unnamed: Arc<Font>,
    character_sets: Vec<Charset>,
    /// The first of them that holds letters from code 128 on.
    right_half: Option<Charset>,
}

impl Catalogue {
    /// Takes what concerns text from any descriptor element.
    pub fn describe(&mut self, descriptor: &Descriptor<'_>, encoding: StringEncoding) {
        match descriptor {
            Descriptor::MetafileVersion(version) => self.version = *version,
            Descriptor::MetafileDescription(text) => {
                let text = encoding.decode(text).to_ascii_lowercase();
                let profile = description_item(&text, "ProfileId").unwrap_or_default();
                self.has_profile = BOXING_PROFILES.iter().any(|name| profile.starts_with(name));
            }
            Descriptor::FontList(names) => {
                for (index, name) in (1..).zip(names.iter().take(LONGEST_LIST)) {
                    let font = Arc::make_mut(self.fonts.entry(index).or_default());
                    font.name = font_name(name, encoding);
                    font.dingbats = names_dingbats(&font.name);
                    if names_symbol(&font.name) {
                        font.class = Some(FontClass::Symbol);
                    }
                }
            }
            Descriptor::FontProperties(properties) => self.add_properties(properties, encoding),
            Descriptor::CharacterSetList(sets) => {
                let sets = sets.iter().take(LONGEST_LIST);
                self.character_sets = sets.map(Charset::listed).collect();
                let has_letters = |set: &&Charset| set.has_right_half() && **set != Charset::Symbol;
                self.right_half = self.character_sets.iter().find(has_letters).cloned();
            }
            _ => {}
        }
    }

    /// Each font index applies to the properties after it, and the first to those before it too.
    fn add_properties(&mut self, properties: &[FontProperty], encoding: StringEncoding) {
        let mut index = properties.iter().find_map(font_index);
        for property in properties {
            index = font_index(property).or(index);
            if let (Some(index), Some(value)) = (index, property.value.first()) {
                let font = Arc::make_mut(self.fonts.entry(index).or_default());
                set_property(font, property.indicator, value, encoding);
            }
        }
    }

    pub(super) fn font(&self, index: i32, report: &mut Report) -> Arc<Font> {
        let font = self.fonts.get(&index).or_else(|| {
            let first = self.fonts.get(&1)?;
            let message = format!("FONT LIST has no font {index}; font 1 is used");
            report.warn(WarningKind::BadValue, message);
            Some(first)
        });
        Arc::clone(font.unwrap_or(&self.unnamed))
    }

    /// The primary and the alternate set, where `alternate` is `None` until the file selects one.
    ///
    /// The alternate index starts at the first set, which seldom has a right half. Producers that
    /// leave it there mean that of the primary set, or else the one that they have listed.
    pub(super) fn character_sets(
        &self,
        primary: i32,
        alternate: Option<i32>,
        report: &mut Report,
    ) -> [&Charset; 2] {
        let primary = self.character_set(primary, report);
        let selected = alternate.map(|index| self.character_set(index, report));
        let candidates = [selected, Some(primary), self.right_half.as_ref()];
        let alternate = candidates.into_iter().flatten().find(|set| set.has_right_half());
        [primary, alternate.unwrap_or(primary)]
    }

    fn character_set(&self, index: i32, report: &mut Report) -> &Charset {
        let slot = usize::try_from(index).ok().and_then(|index| index.checked_sub(1));
        slot.and_then(|slot| self.character_sets.get(slot)).unwrap_or_else(|| {
            let Some(first) = self.character_sets.first() else { return &Charset::Undeclared };
            let message = format!("CHARACTER SET LIST has no set {index}; set 1 is used");
            report.warn(WarningKind::BadValue, message);
            first
        })
    }

    /// How text is restricted until RESTRICTED TEXT TYPE says. Versions 1 and 2 lack that element,
    /// so T.26.7 fixes their method for the files that claim the profile.
    pub fn default_restriction(&self) -> RestrictionKind {
        if self.version <= 2 && self.has_profile {
            RestrictionKind::BoxedCap
        } else {
            RestrictionKind::Basic
        }
    }
}

fn font_name(bytes: &[u8], encoding: StringEncoding) -> String {
    encoding.decode(&bytes[..bytes.len().min(LONGEST_NAME)]).trim().to_owned()
}

/// Hershey's Greek fonts put their letters at the codes of Latin ones, much as Symbol does.
fn names_symbol(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let last_part = name.rsplit([':', '/']).next().unwrap_or_default().trim_start();
    let is_hershey =
        ["hershey", "simplex", "complex", "greek"].iter().any(|it| name.starts_with(it));
    last_part.starts_with("symbol") && !last_part.starts_with("symbola")
        || is_hershey && name.ends_with("greek")
}

fn names_dingbats(name: &str) -> Option<Dingbats> {
    let mut name = name.to_ascii_lowercase();
    name.retain(|c| c.is_ascii_alphanumeric());
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if has(&["zapfdingb", "monotypesorts"]) || name.ends_with("dingbats") {
        Some(Dingbats::Zapf)
    } else if has(&["wingdings2", "wingdings3", "webdings"]) {
        Some(Dingbats::Other)
    } else {
        has(&["wingdings"]).then_some(Dingbats::Wingdings)
    }
}

fn font_index(property: &FontProperty) -> Option<i32> {
    let index = *property.value.first().filter(|_| property.indicator == 1)?.integers().first()?;
    (1..=LONGEST_LIST as i64).contains(&index).then_some(index as i32)
}

/// The indicators and values are those of ISO 8632-3, 8.3; 0 means "not applicable".
fn set_property(font: &mut Font, indicator: i32, value: &Member, encoding: StringEncoding) {
    match (indicator, value.integers()) {
        (4, _) => font.family = value.strings().first().map(|name| font_name(name, encoding)),
        (5, [posture @ 1..=5]) => font.italic = Some(*posture > 1),
        (6, [weight @ 1..=9]) => font.bold = Some(*weight > 5),
        (7, [width @ 1..=9]) => font.condensed = Some(*width < 4),
        (13, [class, ..]) if !font.is_symbol() => font.class = design_class(*class),
        _ => {}
    }
}

/// The classes of ISO 9541-1, annex A.
fn design_class(class: i64) -> Option<FontClass> {
    match class {
        1..=4 => Some(FontClass::Serif),
        5 => Some(FontClass::SansSerif),
        6 => Some(FontClass::Cursive),
        7 => Some(FontClass::Fantasy),
        _ => None,
    }
}
