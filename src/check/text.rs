//! Fonts, character sets and the strings that are drawn (T.14.4, T.16.13 to T.16.21, T.19.5).

use std::collections::BTreeSet;

use super::{
    findings::{Clause::T, Findings},
    strings,
    styles::PerPicture,
    tables,
};
use crate::{base::ALLOCATION, cgm::element::*};

const FONT_INDEX: i32 = 1;

#[derive(Clone, Default)]
struct Settings {
    font: Option<i32>,
    character_set: Option<i32>,
    has_restriction_type: bool,
}

#[derive(Default)]
pub(super) struct Text {
    settings: PerPicture<Settings>,
    /// For each entry of FONT LIST, the start of its name unless it is a core font.
    fonts: Vec<Option<String>>,
    name_bytes: usize,
    /// The indexes that FONT PROPERTIES describes.
    described: BTreeSet<i64>,
    character_sets: Vec<StringEncoding>,
}

impl Text {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.fonts.len() * size_of::<Option<String>>() + self.name_bytes + self.described.len() * 24
    }

    pub fn element(
        &mut self,
        element: &Element<'_>,
        strings: StringEncoding,
        version: u8,
        findings: &mut Findings,
    ) {
        self.settings.follow(element);
        let settings = &mut self.settings.current;
        match element {
            Element::Descriptor(Descriptor::FontList(names)) => {
                self.fonts = names.iter().map(|name| unless_core(strings.decode(name))).collect();
                let names = self.fonts.iter().flatten();
                self.name_bytes = names.map(|name| name.capacity() + ALLOCATION).sum();
            }
            Element::Descriptor(Descriptor::CharacterSetList(sets)) => {
                let encoding = |set| character_set(set, strings, findings);
                self.character_sets = sets.iter().map(encoding).collect();
            }
            Element::Descriptor(Descriptor::FontProperties(properties)) => {
                self.describe(properties, findings);
            }
            Element::Attribute(Attribute::TextFontIndex(index)) => {
                settings.font = Some(*index);
                check_listed(&self.fonts, *index, "FONT LIST", findings);
            }
            Element::Attribute(
                attribute @ (Attribute::CharacterSetIndex(index)
                | Attribute::AlternateCharacterSetIndex(index)),
            ) => {
                if matches!(attribute, Attribute::CharacterSetIndex(_)) {
                    settings.character_set = Some(*index);
                }
                check_listed(&self.character_sets, *index, "CHARACTER SET LIST", findings);
            }
            Element::Attribute(Attribute::RestrictedTextType(_)) => {
                settings.has_restriction_type = true;
            }
            Element::Primitive(Primitive::RestrictedText { string, .. }) => {
                if version > 2 && !settings.has_restriction_type {
                    findings.breach("from version 3, RESTRICTED TEXT TYPE must come before it");
                }
                self.draw(string, findings);
            }
            Element::Primitive(
                Primitive::Text { string, .. } | Primitive::AppendText { string, .. },
            ) => self.draw(string, findings),
            _ => {}
        }
    }

    /// One element may describe several fonts, each from its index on.
    fn describe(&mut self, properties: &[FontProperty], findings: &mut Findings) {
        let is_index = |property: &FontProperty| property.indicator == FONT_INDEX;
        let indexes = || properties.iter().filter(|it| is_index(it)).flat_map(|it| &it.value);
        self.described.extend(indexes().flat_map(Member::integers));
        let several = indexes().count() > 1;
        for font in properties.chunk_by(|_, next| !(several && is_index(next))) {
            for (indicator, name) in [(FONT_INDEX, "index")].iter().chain(&tables::FONT_PROPERTIES)
            {
                if font.iter().all(|property| property.indicator != *indicator) {
                    findings.breach(format!("it lacks a font's {name}"));
                }
            }
        }
    }

    fn draw(&self, string: &[u8], findings: &mut Findings) {
        let Settings { font, character_set, .. } = self.settings.current;
        if self.fonts.is_empty() {
            findings.error(T(16, 13), "a metafile with text needs a FONT LIST");
        }
        if self.character_sets.is_empty() {
            findings.error(T(16, 14), "a metafile with text needs a CHARACTER SET LIST");
        }
        let font = font.unwrap_or(1);
        if let Some(Some(name)) = entry(&self.fonts, font)
            && !self.described.contains(&font.into())
        {
            let message = format!("its font, '{name}', is no core font and has no FONT PROPERTIES");
            findings.error(T(16, 21), message);
        }
        let longest = findings.raised(254, 508);
        findings.at_most(T(14, 4), "bytes in a string", string.len() as u64, longest);
        let encoding = entry(&self.character_sets, character_set.unwrap_or(1));
        let prohibited = |c| matches!(c, '\x01'..='\x1f' | '\u{80}'..='\u{9f}');
        let encoding = encoding.copied().unwrap_or_default();
        strings::check_characters(string, encoding, prohibited, T(14, 4), findings);
    }
}

fn unless_core(name: String) -> Option<String> {
    let is_core = tables::CORE_FONTS.iter().any(|core| core.eq_ignore_ascii_case(&name));
    (!is_core).then(|| name.chars().take(80).collect())
}

fn entry<T>(list: &[T], index: i32) -> Option<&T> {
    list.get(usize::try_from(index).ok()?.checked_sub(1)?)
}

fn check_listed<T>(list: &[T], index: i32, name: &str, findings: &mut Findings) {
    if entry(list, index).is_none() {
        findings.breach(format!("{name} has no entry {index}"));
    }
}

/// Checks an entry of CHARACTER SET LIST, and gives the encoding of the text that uses it.
fn character_set(
    set: &CharacterSet<'_>,
    strings: StringEncoding,
    findings: &mut Findings,
) -> StringEncoding {
    use CharacterSetType::{CompleteCode, Set94, Set96};
    // Producers disagree on whether a switch to UTF-16 holds for a tail.
    let tail =
        if set.tail.contains(&0) { strings } else { StringEncoding::Latin1 }.decode(&set.tail);
    match (set.kind, tail.as_str()) {
        (Set94, "B" | "*:" | "&:") | (Set96, "A") | (CompleteCode, "/I" | "/L") => {}
        (CompleteCode, "I" | "L") => {
            findings.retired(findings.clause, "a tail for Unicode without its 2/15");
        }
        _ => findings.breach(format!("the set '{tail}' is not Latin-1, Symbol, UTF-8 or UTF-16")),
    }
    match (set.kind, tail.chars().last()) {
        (CompleteCode, Some('G'..='I')) => StringEncoding::Utf8,
        (CompleteCode, Some('J'..='L')) => StringEncoding::Utf16,
        _ => StringEncoding::Latin1,
    }
}
