//! Validates companion files (chapter 4) and configuration files (chapter 9).

use std::collections::HashSet;

use super::{
    Edition, Subject, Verdict,
    dtd::{self, Arrangement, Declared, Value},
    findings::{Clause::Section, Findings},
    names,
};
use crate::{
    base::{Budget, ErrorKind, Origin, Result},
    companion::{
        xcf::NAMESPACE,
        xml::{self, Node, Source},
    },
    dom::{Attribute, Style},
};
/// How far into a file its root element may start.
const SNIFFED_BYTES: usize = 1 << 20;

/// `None` if the bytes are neither kind of file.
pub(super) fn validate(bytes: &[u8], budget: &Budget) -> Result<Option<Verdict>> {
    let Some(apparent) = apparent_subject(bytes) else { return Ok(None) };
    match Source::decode(bytes, budget).and_then(|source| validate_source(&source)) {
        Err(error) if error.kind() == ErrorKind::Malformed => {
            let mut findings = Findings::new(Edition::default());
            findings.origin.location = error.location();
            let section = if apparent == Subject::Companion { "4.2.4" } else { "9.2.3" };
            findings.error(Section(section), error.message());
            Ok(Some(Verdict { findings, subject: apparent, profile: None }))
        }
        outcome => outcome,
    }
}

/// What a file is meant to be, even if it is not well-formed.
fn apparent_subject(bytes: &[u8]) -> Option<Subject> {
    // Dropping NUL leaves the markup of UTF-16 too.
    let ascii = bytes.iter().take(SNIFFED_BYTES).filter(|byte| matches!(byte, 1..0x80));
    let text: String = ascii.map(|&byte| char::from(byte)).collect();
    let has = |name| text.contains(&format!("<{name}")) || text.contains(&format!(":{name}"));
    let subject = if has("webcgmConfig") { Subject::Configuration } else { Subject::Companion };
    (text.trim_start().starts_with('<') && has("webcgm")).then_some(subject)
}

fn validate_source(source: &Source<'_>) -> Result<Option<Verdict>> {
    let document = source.parse()?;
    let root = document.root_element();
    let (subject, dtd) = match root.tag_name().name() {
        "webcgm" => (Subject::Companion, dtd::COMPANION),
        "webcgmConfig" => (Subject::Configuration, dtd::CONFIGURATION),
        _ => return Ok(None),
    };
    let findings = Findings::new(Edition::default());
    let namespace = root.tag_name().namespace();
    let mut validator =
        Validator { source, subject, dtd, namespace, ids: HashSet::new(), findings };
    validator.identify(root, &document.input_text()[..root.range().start]);
    validator.element(root, &dtd[0]);
    source.budget().poll()?;
    Ok(Some(Verdict { findings: validator.findings, subject, profile: None }))
}

struct Validator<'a> {
    source: &'a Source<'a>,
    subject: Subject,
    dtd: &'static [Declared],
    /// The root's.
    namespace: Option<&'a str>,
    ids: HashSet<&'a str>,
    findings: Findings,
}

impl<'a> Validator<'a> {
    fn examine(&mut self, node: Node<'_, '_>, declared: &Declared) {
        self.findings.origin = Origin::new(declared.name, self.source.location(node));
        self.findings.clause = Section(declared.section);
    }

    /// Checks the namespace and the version, and takes the edition from them.
    fn identify(&mut self, root: Node<'_, '_>, prolog: &str) {
        self.examine(root, &self.dtd[0]);
        let findings = &mut self.findings;
        if self.subject == Subject::Configuration {
            if root.namespaces().len() > 0 {
                findings.error(Section("9.2.3"), "a configuration file has no namespaces");
            }
            return;
        }
        if let Some(other) = self.namespace.filter(|&it| it != NAMESPACE) {
            findings.error(Section("4.2.3"), format!("the namespace is {other}, not {NAMESPACE}"));
        }
        let doctype = prolog.split_once("<!DOCTYPE").unwrap_or_default().1;
        let names = |(_, marks): &(_, [&str; 2])| marks.iter().any(|mark| doctype.contains(mark));
        let editions = [
            (Edition::V2_1, ["DTD WebCGM 2.1//", "webcgm21.dtd"]),
            (Edition::V2_0, ["DTD WebCGM 2.0//", "webcgm20.dtd"]),
        ];
        match (xml::own_attribute(root, "version"), editions.into_iter().find(names)) {
            (Some("2.0"), _) => findings.edition = Edition::V2_0,
            (Some(_), _) => {}
            (None, Some((edition, _))) => findings.edition = edition,
            (None, None) => findings.breach("neither a version nor a DOCTYPE gives its edition"),
        }
    }

    /// Only a companion file may be extended (7.4.1).
    fn is_extension(&self, namespace: Option<&str>) -> bool {
        let foreign = namespace.is_some_and(|it| it != NAMESPACE) && namespace != self.namespace;
        foreign && self.subject == Subject::Companion
    }

    /// The DTDs are three elements deep, and so is this recursion.
    fn element(&mut self, element: Node<'a, 'a>, declared: &Declared) {
        self.examine(element, declared);
        self.attributes(element, declared);
        let mut previous = None;
        for child in self.source.children(element) {
            self.examine(child, declared);
            let name = child.tag_name().name();
            if child.is_text() && !child.text().unwrap_or_default().trim_ascii().is_empty() {
                self.findings.breach("it may not hold text");
            } else if !child.is_element() {
            } else if self.is_extension(child.tag_name().namespace()) {
                self.extension(child);
            } else if let Some(place) = declared.children.iter().position(|&it| it == name) {
                if let (Arrangement::Sequence(single), Some(last)) =
                    (declared.arrangement, previous)
                    && (place < last || place == last && place < single)
                {
                    self.findings.breach(format!("<{name}> is repeated or out of order"));
                }
                previous = Some(place);
                if let Some(declared) = self.dtd.iter().find(|it| it.name == name) {
                    self.element(child, declared);
                }
            } else {
                self.findings.breach(format!("it may not hold <{name}>"));
            }
        }
        if declared.arrangement == Arrangement::AtLeastOne && previous.is_none() {
            self.examine(element, declared);
            self.findings.breach("it may not be empty");
        }
    }

    fn extension(&mut self, element: Node<'_, '_>) {
        let standard = |node: &Node<'_, '_>| {
            let namespace = node.tag_name().namespace();
            node.is_element() && (namespace == self.namespace || namespace == Some(NAMESPACE))
        };
        if let Some(inner) = element.descendants().find(standard) {
            self.findings.origin = self.source.location(inner).into();
            let message = format!("<{}> stands in a foreign element", inner.tag_name().name());
            self.findings.error(Section("4.2.2"), message);
        }
    }

    fn attributes(&mut self, element: Node<'a, 'a>, declared: &Declared) {
        let own: Vec<_> = (element.attributes())
            .filter(|attribute| !self.is_extension(attribute.namespace()))
            .map(|attribute| (attribute.name(), attribute.value()))
            .collect();
        let get = |name| own.iter().find(|it| it.0 == name).map(|it| it.1);
        for (name, _) in declared.required.iter().filter(|it| get(it.0).is_none()) {
            self.findings.breach(format!("it lacks the attribute {name}"));
        }
        for &(name, text) in &own {
            let mut known = declared.optional.iter().copied().flatten().chain(declared.required);
            match known.find(|it| it.0 == name) {
                Some((_, Value::Link)) => {
                    names::check_link(text, get("behavior").unwrap_or(""), &mut self.findings);
                }
                Some(&(_, value)) => {
                    if let Err(message) = self.value(name, text, value) {
                        self.findings.breach(message);
                    }
                }
                None => self.findings.breach(format!("it may not have the attribute {name}")),
            }
        }
        let colours = ["fill-color", "stroke-color", "text-color"];
        if let (Some(_), Some(colour)) =
            (get("intensity"), colours.iter().find(|it| get(it).is_some()))
        {
            self.findings.error(Section("4.3.2"), format!("it has both intensity and {colour}"));
        }
    }

    fn value(&mut self, name: &str, text: &'a str, value: Value) -> Result<(), String> {
        let word = text.trim_ascii();
        let (valid, expected) = match value {
            Value::Text | Value::Link => return Ok(()),
            Value::NewStyle if self.findings.edition < Edition::V2_1 => {
                return Err(format!("the style property {name} came with WebCGM 2.1"));
            }
            Value::Style | Value::NewStyle => {
                return Style::parse(name, text).map(drop).map_err(|it| it.to_string());
            }
            Value::Structure => {
                return Attribute::parse(name, text).map(drop).map_err(|it| it.to_string());
            }
            Value::Id if !xml::is_name(word) => (false, "an XML name".into()),
            Value::Id => (self.ids.insert(word), "unique".into()),
            Value::OneOf(words) => (words.contains(&word), format!("one of {}", words.join(", "))),
            Value::Length => {
                let valid = word.parse().is_ok_and(|it: f64| it.is_finite() && it >= 0.0);
                (valid, "a number of 0 or more".into())
            }
            Value::Lengths => {
                let valid = word.split_ascii_whitespace().all(|it| it.parse::<u32>().is_ok());
                (valid && !word.is_empty(), "a list of integers of 0 or more".into())
            }
            Value::Font => (font_count(word) == Some(1), "one font name".into()),
            Value::Fonts => (font_count(word).is_some(), "a list of font names".into()),
        };
        if valid { Ok(()) } else { Err(format!("{name} is '{text}', which is not {expected}")) }
    }
}

/// The names in a list that commas separate, or `None` if one is empty or badly quoted.
fn font_count(mut list: &str) -> Option<usize> {
    let mut count = 0;
    loop {
        list = list.trim_ascii_start();
        let (name, rest) = match list.chars().next()? {
            quote @ ('\'' | '"') => list[1..].split_once(quote)?,
            _ => list.split_at(list.find([',', '\'', '"']).unwrap_or(list.len())),
        };
        count += 1;
        match rest.trim_ascii_start() {
            _ if name.trim_ascii().is_empty() => return None,
            "" => return Some(count),
            rest => list = rest.strip_prefix(',')?,
        }
    }
}
