//! The findings of many files, counted by rule.

use std::{cmp::Reverse, collections::BTreeMap};

use webcgm::check::Finding;

use super::Entry;

/// The findings that have one clause and one severity.
pub struct Rule<'a> {
    /// The first of them.
    pub example: &'a Finding,
    pub files: usize,
    pub count: usize,
}

impl Rule<'_> {
    /// What the first finding says, without its place.
    pub fn sentence(&self) -> String {
        let element = self.example.element().map(|name| format!("{name}: ")).unwrap_or_default();
        element + self.example.message()
    }
}

/// Errors first, and then the rules that the most files break.
pub fn rules(entries: &[Entry]) -> Vec<Rule<'_>> {
    let mut rules = BTreeMap::new();
    for (file, entry) in entries.iter().enumerate() {
        for example in entry.findings() {
            let key = (example.severity() as u8, example.clause());
            let (rule, last) =
                rules.entry(key).or_insert((Rule { example, files: 0, count: 0 }, None));
            rule.files += usize::from(last.replace(file) != Some(file));
            rule.count += example.count();
        }
    }
    let mut rules: Vec<_> = rules.into_values().map(|(rule, _)| rule).collect();
    rules.sort_by_key(|rule| (rule.example.severity() as u8, Reverse(rule.files)));
    rules
}

/// The rules as lines of text, or nothing if there are none.
pub fn table(entries: &[Entry]) -> String {
    let rules = rules(entries);
    let width = rules.iter().map(|rule| rule.example.clause().len()).max().unwrap_or(0).max(4);
    let line = |rule: &Rule<'_>| {
        let (Rule { example, files, count }, sentence) = (rule, rule.sentence());
        let (clause, severity) = (example.clause(), example.severity().to_string());
        format!("  {clause:width$}  {severity:8}  {files:5}  {count:8}  {sentence}\n")
    };
    let heading =
        format!("summary by rule:\n  {:width$}  severity  files  findings  the first\n", "rule");
    if rules.is_empty() {
        String::new()
    } else {
        heading + &rules.iter().map(line).collect::<String>()
    }
}

/// The last line. A file of a delivery may pass although it does not conform to WebCGM.
pub fn total(entries: &[Entry], is_delivery: bool) -> String {
    let passed = entries.iter().filter(|entry| entry.passes()).count();
    format!(
        "{}: {passed} of {} files",
        if is_delivery { "passed" } else { "conforming" },
        entries.len()
    )
}
