//! The `fontMap` element (9.3.2).

use std::collections::HashMap;

use super::reader::{Item, Outcome, UNKNOWN};

/// A list is searched each time a text is drawn, so its length and that of its names are bounded.
const MOST_NAMES: usize = 32;
const LONGEST_NAME: usize = 256;

#[derive(Debug, Default)]
pub(crate) struct FontMap {
    pub default_font: Option<String>,
    /// By normalised metafile font name.
    substitutions: HashMap<String, Substitution>,
}

#[derive(Debug)]
pub(crate) struct Substitution {
    /// Whether it applies even if the metafile's font is available.
    pub forced: bool,
    /// Family names and generic names, the most wanted first.
    pub names: Vec<String>,
}

impl FontMap {
    pub fn substitution(&self, cgm_font: &str) -> Option<&Substitution> {
        if self.substitutions.is_empty() {
            return None;
        }
        self.substitutions.get(&normalise(cgm_font))
    }

    pub(super) fn read(&mut self, item: Item<'_>) -> Outcome {
        match item.name() {
            "defaultFont" => match <[String; 1]>::try_from(names(item, "useFont")?) {
                Ok([name]) => self.default_font = Some(name),
                Err(_) => return Err("'useFont' must name exactly one font".into()),
            },
            "mapList" => {
                let forced = match item.optional("forceSubstitution") {
                    None | Some("yes") => true,
                    Some("no") => false,
                    Some(other) => {
                        return Err(format!("'forceSubstitution' is '{other}', not yes or no"));
                    }
                };
                let substitution = Substitution { forced, names: names(item, "substitutionList")? };
                self.substitutions.entry(normalise(item.text("cgmFont")?)).or_insert(substitution);
            }
            _ => return Err(UNKNOWN.into()),
        }
        Ok(())
    }
}

/// 9.3.2.2: lower case, without white space, underscores and hyphens.
pub(crate) fn normalise(name: &str) -> String {
    let kept = name.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '-');
    kept.flat_map(char::to_lowercase).collect()
}

/// Splits a CSS 2 `font-family` list. A comma inside quotes belongs to the name.
fn names(item: Item<'_>, attribute: &str) -> Outcome<Vec<String>> {
    let mut names = Vec::new();
    let mut name = String::new();
    let mut quote = None;
    for c in item.text(attribute)?.chars() {
        match (quote, c) {
            (None, '"' | '\'') if name.is_empty() => {
                quote = Some(c);
            }
            (None, ',') => names.push(std::mem::take(&mut name)),
            (None, _) if name.is_empty() && c.is_whitespace() => {}
            (Some(open), _) if open == c => quote = None,
            _ => name.push(c),
        }
    }
    names.push(name);
    names.retain(|name| !name.trim().is_empty());
    if names.len() > MOST_NAMES || names.iter().any(|name| name.len() > LONGEST_NAME) {
        return Err(format!("'{attribute}' may have {MOST_NAMES} names of {LONGEST_NAME} bytes"));
    }
    if names.is_empty() { Err(format!("'{attribute}' names no font")) } else { Ok(names) }
}
