//! Reads the declarations of a DOCTYPE's internal subset that roxmltree refuses or ignores:
//! parameter entities, the defaults of attributes, and unparsed entities (XML 1.0, 3.3, 4.2.2 and
//! 4.4.8).
//!
//! The first two are how WebCGM's 4.2.2 extends a companion file, and the last is how S1000D names
//! a figure's file. An external entity is never fetched, and counts as empty.

use std::{collections::HashMap, ops::Range};

use super::leading_name;
use crate::base::{Budget, Limit, Result};

/// Parameter entities that are nested more deeply count as empty, which ends any cycle.
const DEEPEST: usize = 10;

/// The DTDs of WebCGM put the entity of an element's name and this suffix in its attribute list.
const EXTENSION_SUFFIX: &str = "AttEXT";

/// The attributes of one element, each with its default as a literal in quotes, if it has one.
pub(super) type Attributes = Vec<(String, Option<String>)>;

#[derive(Default)]
pub(super) struct Subset {
    /// The declarations and references that are dealt with here.
    pub consumed: Vec<Range<usize>>,
    /// The declarations of general entities that stood in parameter entities.
    pub general_entities: String,
    /// The system identifier of each entity that is declared with `NDATA`.
    pub unparsed_entities: HashMap<String, String>,
    /// The offset of the `]` that ends it.
    pub end: usize,
    pub attributes: HashMap<String, Attributes>,
}

/// `None` if the text has no internal subset, or a malformed one, which the parser will report.
pub(super) fn read(text: &str, budget: &Budget) -> Result<Option<Subset>> {
    let Some(start) = subset_start(text) else { return Ok(None) };
    let mut reader = Reader {
        subset: Subset::default(),
        entities: HashMap::new(),
        extended: Vec::new(),
        work: 0,
        budget,
    };
    let end = start + reader.declarations(&text[start..], Some(start), 0)?;
    for element in std::mem::take(&mut reader.extended) {
        reader.attribute_list(&format!("{element} %{element}{EXTENSION_SUFFIX};"))?;
    }
    Ok(text[end..].starts_with(']').then_some(Subset { end, ..reader.subset }))
}

fn subset_start(text: &str) -> Option<usize> {
    let mut rest = text.trim_start();
    while let Some(length) = aside_length(rest) {
        rest = rest[length..].trim_start();
    }
    let doctype = rest.strip_prefix("<!DOCTYPE")?;
    let inside = doctype[find_unquoted(doctype, b"[>")?..].strip_prefix('[')?;
    Some(text.len() - inside.len())
}

/// The length of the comment, processing instruction or CDATA section that `text` starts with.
pub(super) fn aside_length(text: &str) -> Option<usize> {
    let pairs = [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")];
    let (open, close) = pairs.into_iter().find(|(open, _)| text.starts_with(open))?;
    Some(text[open.len()..].find(close).map_or(text.len(), |end| open.len() + end + close.len()))
}

/// The offset of the first of the `wanted` bytes that is not in quotes.
pub(super) fn find_unquoted(text: &str, wanted: &[u8]) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            None => return wanted.contains(&byte),
            Some(_) => {}
        }
        false
    })
}

/// The words, literals in quotes and groups in parentheses of a declaration or a tag.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    let is_gap = |c: char| c.is_whitespace() || c == '=';
    std::iter::from_fn(move || {
        text = text.trim_start_matches(is_gap);
        let closed_by = |close| text[1..].find(close).map(|inside| inside + 2);
        let length = match text.chars().next()? {
            quote @ ('"' | '\'') => closed_by(quote)?,
            '(' => closed_by(')')?,
            _ => text.find(|c| is_gap(c) || "\"'(".contains(c)).unwrap_or(text.len()),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

fn is_literal(token: &str) -> bool {
    token.starts_with(['"', '\''])
}

/// The name of the parameter entity whose reference `text` starts with.
fn reference(text: &str) -> Option<&str> {
    let name = leading_name(text.strip_prefix('%')?);
    (!name.is_empty() && text[1 + name.len()..].starts_with(';')).then_some(name)
}

struct Reader<'a> {
    subset: Subset,
    entities: HashMap<String, String>,
    /// The elements whose extension entity is declared.
    extended: Vec<String>,
    /// The bytes that entities have expanded to, and the attributes that were compared.
    work: u64,
    budget: &'a Budget,
}

impl Reader<'_> {
    fn charge(&mut self, work: usize) -> Result<()> {
        self.work += work as u64;
        self.budget.check(Limit::XmlBytes, self.work)?;
        // A token of one letter has an allocation, and a place in each of two lists.
        self.budget.afford(self.work as usize * 8)?;
        self.budget.tick(work / 4)
    }

    fn value(&mut self, name: &str, depth: usize) -> Result<String> {
        let value =
            self.entities.get(name).filter(|_| depth < DEEPEST).cloned().unwrap_or_default();
        self.charge(value.len() + 16).map(|()| value)
    }

    /// Reads declarations for as long as there are any, and gives their length. `offset` is that of
    /// `text` in the file, unless it is the value of an entity.
    fn declarations(&mut self, text: &str, offset: Option<usize>, depth: usize) -> Result<usize> {
        let mut rest = text.trim_start();
        loop {
            self.budget.tick(16)?;
            let start = text.len() - rest.len();
            let (length, is_consumed) = if let Some(length) = aside_length(rest) {
                (length, false)
            } else if let Some(name) = reference(rest) {
                let value = self.value(name, depth)?;
                self.declarations(&value, None, depth + 1)?;
                (name.len() + 2, true)
            } else if let Some(end) = find_unquoted(rest, b">").filter(|_| rest.starts_with("<!")) {
                (end + 1, self.declaration(&rest[..=end], offset.is_none())?)
            } else {
                return Ok(start);
            };
            if let Some(offset) = offset.filter(|_| is_consumed) {
                self.subset.consumed.push(offset + start..offset + start + length);
            }
            rest = rest[length..].trim_start();
        }
    }

    /// Says whether the parser is to be spared the declaration.
    fn declaration(&mut self, whole: &str, is_in_entity: bool) -> Result<bool> {
        let inside = &whole[..whole.len() - 1];
        if let Some(list) = inside.strip_prefix("<!ATTLIST") {
            return self.attribute_list(list).map(|()| true);
        }
        let Some(entity) = inside.strip_prefix("<!ENTITY") else { return Ok(false) };
        let mut tokens = tokens(entity);
        let (Some("%"), Some(name), Some(value)) = (tokens.next(), tokens.next(), tokens.next())
        else {
            self.unparsed_entity(entity);
            self.subset.general_entities.push_str(if is_in_entity { whole } else { "" });
            return Ok(false);
        };
        // The first declaration of a name holds.
        if !self.entities.contains_key(name) {
            let value = if is_literal(value) { &value[1..value.len() - 1] } else { "" };
            self.entities.insert(name.into(), value.into());
            self.extended.extend(name.strip_suffix(EXTENSION_SUFFIX).map(String::from));
        }
        Ok(true)
    }

    /// Takes `name SYSTEM "file" NDATA notation`, or the same with a public identifier.
    fn unparsed_entity(&mut self, declaration: &str) {
        if let [name, .., file, "NDATA", _] = tokens(declaration).take(7).collect::<Vec<_>>()[..]
            && is_literal(file)
        {
            let files = &mut self.subset.unparsed_entities;
            files.entry(name.into()).or_insert_with(|| file[1..file.len() - 1].into());
        }
    }

    /// Appends the tokens of `text`, with those of each entity in place of its reference.
    fn expand(&mut self, text: &str, depth: usize, out: &mut Vec<String>) -> Result<()> {
        for token in tokens(text) {
            self.charge(size_of::<String>())?;
            match reference(token) {
                Some(name) => {
                    let value = self.value(name, depth)?;
                    self.expand(&value, depth + 1, out)?;
                }
                None => out.push(token.into()),
            }
        }
        Ok(())
    }

    /// Takes the name of an element, then for each attribute its name, its type and its default.
    fn attribute_list(&mut self, list: &str) -> Result<()> {
        let mut tokens = Vec::new();
        self.expand(list, 0, &mut tokens)?;
        let mut tokens = tokens.into_iter();
        let Some(element) = tokens.next() else { return Ok(()) };
        let mut attributes = self.subset.attributes.remove(&element).unwrap_or_default();
        let is_default = |it: &String| is_literal(it) || it == "#REQUIRED" || it == "#IMPLIED";
        while let (Some(name), Some(default)) = (tokens.next(), tokens.find(is_default)) {
            self.charge(attributes.len())?;
            // The first declaration of an attribute holds, even if it gives no default.
            if attributes.iter().all(|(known, _)| *known != name) {
                attributes.push((name, Some(default).filter(|it| is_literal(it))));
            }
        }
        self.subset.attributes.insert(element, attributes);
        Ok(())
    }
}
