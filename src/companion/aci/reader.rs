//! Reads the attributes of configuration items, and reports the items that cannot be used.

use std::ops::RangeInclusive;

use crate::{
    base::{Warning, WarningKind, Warnings},
    companion::xml::{Node, Source, own_attribute},
};

pub(super) const UNKNOWN: &str = "the ACI DTD has no such element here";

/// A value, or the reason why its item is skipped.
pub(super) type Outcome<T = ()> = Result<T, String>;

pub(super) struct Reader<'a> {
    source: &'a Source<'a>,
    warnings: Warnings,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        Self { source, warnings: Warnings::default() }
    }

    pub fn each(&mut self, section: Node<'_, '_>, mut read: impl FnMut(Item<'_>) -> Outcome) {
        for element in self.source.children(section).filter(Node::is_element) {
            if let Err(reason) = read(Item(element)) {
                self.skip(element, &reason);
            }
        }
    }

    pub fn skip(&mut self, element: Node<'_, '_>, reason: &str) {
        let message = format!("'{}' is ignored: {reason}", element.tag_name().name());
        self.warnings.push(WarningKind::BadValue, self.source.location(element), message);
    }

    pub fn finish(self) -> Vec<Warning> {
        self.warnings.into_vec()
    }
}

/// A child of `fontMap` or of `defaultAttributes`.
#[derive(Clone, Copy)]
pub(super) struct Item<'a>(Node<'a, 'a>);

impl<'a> Item<'a> {
    pub fn name(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn optional(self, attribute: &str) -> Option<&'a str> {
        own_attribute(self.0, attribute).map(str::trim)
    }

    pub fn text(self, attribute: &str) -> Outcome<&'a str> {
        self.optional(attribute).ok_or_else(|| format!("it has no '{attribute}'"))
    }

    pub fn index(self, attribute: &str, range: RangeInclusive<u8>) -> Outcome<u8> {
        let text = self.text(attribute)?;
        let (first, last) = (range.start(), range.end());
        let index = text.parse().ok().filter(|index| range.contains(index));
        index.ok_or_else(|| format!("'{attribute}' is '{text}', not {first} to {last}"))
    }

    pub fn length(self, attribute: &str) -> Outcome<f64> {
        non_negative(attribute, self.text(attribute)?)
    }

    pub fn lengths(self, attribute: &str) -> Outcome<Vec<f64>> {
        let words = self.text(attribute)?.split(|c: char| c.is_whitespace() || c == ',');
        words.filter(|word| !word.is_empty()).map(|word| non_negative(attribute, word)).collect()
    }
}

fn non_negative(attribute: &str, text: &str) -> Outcome<f64> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| format!("'{attribute}' has '{text}', not a number of 0 or more"))
}
