//! Refuses, before parsing, the XML that would cost the parser more than linear time or memory.
//!
//! The scans ignore context such as comments. They may overestimate, so nothing can hide from them.

use std::collections::{HashMap, HashSet};

use super::malformed;
use crate::base::{Limit, Limits, Location, Result};

/// The parser compares each attribute of an element with all the others.
const MOST_ATTRIBUTES: usize = 256;
/// The parser searches the prefixes in scope for each name.
const MOST_PREFIXES: usize = 256;
/// The parser refuses entities that are nested more deeply.
const ENTITY_DEPTH: usize = 10;

/// From an offset in the text to its place in the file.
type Locate<'a> = &'a dyn Fn(usize) -> Location;

pub(super) fn check(text: &str, limits: &Limits, locate: Locate<'_>) -> Result<()> {
    check_attributes(text, locate)?;
    check_namespaces(text, limits, locate)?;
    check_entities(text, limits, locate)
}

fn check_attributes(text: &str, locate: Locate<'_>) -> Result<()> {
    let mut offset = 0;
    for tag in text.split('<') {
        if offset > 0 && !tag.starts_with(['!', '?']) && quoted_values(tag) > MOST_ATTRIBUTES {
            let reason = format!("an element has more than {MOST_ATTRIBUTES} attributes");
            return Err(malformed(&reason, locate(offset - 1)));
        }
        offset += tag.len() + 1;
    }
    Ok(())
}

/// How many quoted values come before the `>` that ends a tag.
fn quoted_values(tag: &str) -> usize {
    let (mut count, mut quote) = (0, None);
    for byte in tag.bytes() {
        match (quote, byte) {
            (None, b'>') => break,
            (None, b'"' | b'\'') => (count, quote) = (count + 1, Some(byte)),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    count
}

fn check_namespaces(text: &str, limits: &Limits, locate: Locate<'_>) -> Result<()> {
    let mut prefixes = HashSet::new();
    let (mut declarations, mut name_end) = (0u64, 0);
    for (offset, _) in text.match_indices("xmlns") {
        if offset < name_end {
            continue;
        }
        let ends_name = |c: char| c.is_ascii_whitespace() || "=<>\"'".contains(c);
        let name = text[offset..].split(ends_name).next().unwrap_or_default();
        name_end = offset + name.len();
        declarations += 1;
        if prefixes.insert(name) && prefixes.len() > MOST_PREFIXES {
            let reason = format!("more than {MOST_PREFIXES} namespace prefixes");
            return Err(malformed(&reason, locate(offset)));
        }
    }
    // Each declaration makes the parser copy the prefixes in scope.
    limits.check(Limit::XmlBytes, declarations * prefixes.len() as u64)
}

fn check_entities(text: &str, limits: &Limits, locate: Locate<'_>) -> Result<()> {
    let mut entities = Vec::new();
    let mut scanned = 0u64;
    for (offset, keyword) in text.match_indices("<!ENTITY") {
        let (name, value) = declaration(&text[offset + keyword.len()..]);
        scanned += (keyword.len() + name.len() + value.len()) as u64;
        limits.check(Limit::XmlBytes, scanned).map_err(|error| error.at(locate(offset)))?;
        entities.push((name, value));
    }
    if entities.is_empty() {
        return Ok(());
    }
    // The parser finds an entity by searching the declarations in order.
    let lookup = entities.len() as u64;
    let mut sizes = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        let mut deeper = HashMap::new();
        for (name, value) in &entities {
            let size = deeper.entry(*name).or_insert(0);
            *size = expanded_size(value, &sizes).saturating_add(lookup).max(*size);
        }
        if deeper == sizes {
            break;
        }
        sizes = deeper;
    }
    limits.check(Limit::XmlBytes, expanded_size(text, &sizes))
}

/// The name and the literal value, if any, of the entity declared at the start of `text`.
fn declaration(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    let end = text.find(|c: char| c.is_ascii_whitespace() || c == '<').unwrap_or(text.len());
    let (name, rest) = text.split_at(end);
    let mut rest = rest.trim_ascii_start().chars();
    let quote = rest.next().filter(|c| matches!(c, '"' | '\''));
    (name, quote.and_then(|quote| rest.as_str().split(quote).next()).unwrap_or_default())
}

fn expanded_size(text: &str, sizes: &HashMap<&str, u64>) -> u64 {
    let references = text.split('&').skip(1).filter_map(|rest| sizes.get(rest.split_once(';')?.0));
    references.fold(text.len() as u64, |total, size| total.saturating_add(*size))
}
