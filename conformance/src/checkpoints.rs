//! What the suite says that each test must show.

use std::{collections::HashMap, fs, path::Path};

use roxmltree::{Document, Node};

/// The purpose, checkpoints and notes of each static test, by its name in capitals.
pub fn of_static_tests(path: &Path) -> HashMap<String, Vec<String>> {
    let bytes = fs::read(path).unwrap_or_default();
    let (text, ..) = encoding_rs::WINDOWS_1252.decode(&bytes);
    let Ok(document) = Document::parse(&text) else {
        eprintln!("warning: no checkpoints could be read from {}", path.display());
        return HashMap::new();
    };
    let is_line = |node: &Node<'_, '_>| {
        matches!(node.tag_name().name(), "CGMPurpose" | "CheckPoint" | "SubPoint" | "Row" | "Note")
    };
    let line = |node: Node<'_, '_>| {
        let own =
            |text: &Node<'_, '_>| text.is_text() && text.ancestors().find(is_line) == Some(node);
        words(node.descendants().filter(own).filter_map(|text| text.text()))
    };
    let tests = document.descendants().filter(|node| node.has_tag_name("TestCase"));
    tests
        .filter_map(|test| {
            let lines = test.descendants().filter(is_line).map(line).collect();
            Some((test.attribute("Name")?.trim().to_uppercase(), lines))
        })
        .collect()
}

/// The prose that follows the pictures on a test's page.
pub fn of_page(html: &str) -> Vec<String> {
    let Some(start) = html.to_ascii_lowercase().find("<img") else { return Vec::new() };
    let between_tags = html[start..].split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
    vec![words(between_tags).replace("&mdash;", "—").replace("&nbsp;", " ")]
}

fn words<'a>(pieces: impl Iterator<Item = &'a str>) -> String {
    pieces.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}
