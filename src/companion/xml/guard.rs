//! Refuses, before parsing, the XML that would cost the parser more than linear time or memory.
//!
//! The scans ignore context such as comments. They may overestimate, so nothing can hide from them.

use std::collections::{HashMap, HashSet};

use super::malformed;
use crate::base::{Budget, Limit, Location, Result};

/// The parser compares each attribute of an element with all the others.
const MOST_ATTRIBUTES: usize = 256;
/// The parser searches the prefixes in scope for each name.
const MOST_PREFIXES: usize = 256;
/// The parser refuses entities that are nested more deeply.
const ENTITY_DEPTH: usize = 10;
const ENTITY: &str = "<!ENTITY";

/// How many of the parser's comparisons count as a byte against [`Limit::XmlBytes`].
const COMPARISONS_PER_BYTE: u64 = 2;

/// From an offset in the text to its place in the file.
type Locate<'a> = &'a dyn Fn(usize) -> Location;

/// Upper bounds on a document once its entities are expanded.
pub(super) struct Size {
    pub bytes: u64,
    /// Its nodes and its attributes.
    pub items: u64,
}

pub(super) fn check(text: &str, budget: &Budget, locate: Locate<'_>) -> Result<Size> {
    let pairs = check_attributes(text, budget, locate)?;
    let prefixes = check_namespaces(text, budget, locate)?;
    let bytes = check_entities(text, budget, locate)?;
    // A tag may have text after it. An item that an entity adds takes 2 bytes or more.
    let weight = |byte| 2 * u64::from(byte == b'<') + u64::from(byte == b'=');
    let added = bytes.saturating_sub(text.len() as u64);
    let has_markup = added > 0 && entities(text).any(|(_, _, value)| value.contains('<'));
    let items = text.bytes().map(weight).sum::<u64>() + if has_markup { added / 2 } else { 0 };
    // The parser cannot be stopped, so its searches are weighed first.
    let pairs = pairs + if has_markup { added / 4 * MOST_ATTRIBUTES as u64 / 2 } else { 0 };
    let comparisons = pairs.saturating_add(items.saturating_mul(prefixes));
    budget.check(Limit::XmlBytes, comparisons / COMPARISONS_PER_BYTE)?;
    budget.poll().map(|()| Size { bytes, items })
}

/// Gives the pairs of attributes that the parser compares.
fn check_attributes(text: &str, budget: &Budget, locate: Locate<'_>) -> Result<u64> {
    let (mut offset, mut pairs) = (0, 0);
    for tag in text.split('<') {
        let count = if offset > 0 && !tag.starts_with(['!', '?']) { quoted_values(tag) } else { 0 };
        if count > MOST_ATTRIBUTES {
            let reason = format!("an element has more than {MOST_ATTRIBUTES} attributes");
            return Err(malformed(&reason, locate(offset - 1)));
        }
        pairs += (count * count / 2) as u64;
        offset += tag.len() + 1;
        budget.tick(1 + tag.len() / 8)?;
    }
    Ok(pairs)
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

/// Gives the number of prefixes.
fn check_namespaces(text: &str, budget: &Budget, locate: Locate<'_>) -> Result<u64> {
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
        budget.tick(8)?;
        if prefixes.insert(name) && prefixes.len() > MOST_PREFIXES {
            let reason = format!("more than {MOST_PREFIXES} namespace prefixes");
            return Err(malformed(&reason, locate(offset)));
        }
    }
    // Each declaration makes the parser copy the prefixes in scope.
    budget.check(Limit::XmlBytes, declarations * prefixes.len() as u64)?;
    Ok(prefixes.len() as u64)
}

/// The offset, the name and the value of each entity that is declared.
fn entities(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    text.match_indices(ENTITY).map(|(offset, _)| {
        let (name, value) = declaration(&text[offset + ENTITY.len()..]);
        (offset, name, value)
    })
}

/// Gives the length of the text with its entities expanded.
fn check_entities(text: &str, budget: &Budget, locate: Locate<'_>) -> Result<u64> {
    let (declared, mut entities, mut scanned) = (entities(text), Vec::new(), 0u64);
    for (offset, name, value) in declared {
        scanned += (ENTITY.len() + name.len() + value.len()) as u64;
        budget.check(Limit::XmlBytes, scanned).map_err(|error| error.at(locate(offset)))?;
        budget.tick(4 + value.len() / 8)?;
        entities.push((name, value));
    }
    if entities.is_empty() {
        return Ok(text.len() as u64);
    }
    // The parser finds an entity by searching the declarations in order.
    let lookup = entities.len() as u64;
    let mut sizes = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        let mut deeper = HashMap::new();
        for (name, value) in &entities {
            budget.tick(16 + value.len())?;
            let size = deeper.entry(*name).or_insert(0);
            *size = expanded_size(value, &sizes).saturating_add(lookup).max(*size);
        }
        if deeper == sizes {
            break;
        }
        sizes = deeper;
    }
    let bytes = expanded_size(text, &sizes);
    budget.check(Limit::XmlBytes, bytes).map(|()| bytes)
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
