//! The direction of imports in `src/`, as ARCHITECTURE.md states it.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// A module may use itself and those before it. A file belongs to the longest name that it is in.
#[rustfmt::skip]
const ORDER: &[&str] = &[
    "base",
    "cgm::element", "cgm::bits", "cgm::colour_list", "cgm::grammar", "cgm::window",
    "cgm::binary", "cgm::cleartext", "cgm::input", "cgm::dump", "cgm::convert", "cgm",
    "scene::cells", "scene::model", "scene::interpret", "scene::overlay", "scene",
    "companion::xml", "companion::xcf", "companion::aci", "companion::s1000d", "companion",
    "typeset::fonts", "typeset::layout", "typeset",
    "paint::backend", "paint",
    "callout",
    "fragment",
    "dom",
    "output::pixels", "output::png", "output::scanlines", "output::sink",
    "output::tiff", "output::jpeg", "output::viewport", "output::page_size", "output::render",
    "output::schemes", "output::svg", "output::pdf", "output::format", "output::json",
    "output",
    "viewer",
    "check",
];

/// These may use only themselves and what is listed.
const CONFINED: &[(&str, &[&str])] = &[
    ("scene::cells", &["base", "cgm::bits", "cgm::colour_list"]),
    ("output::pixels", &["base", "paint::backend"]),
    ("output::png", &["base", "output::pixels"]),
];

/// The paths in the crate that each module of the library names, without its tests and comments.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut pending, mut found) = (vec![root.clone()], BTreeMap::new());
    while let Some(path) = pending.pop() {
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let name: Vec<_> =
            name.iter().map(|it| it.to_str().unwrap()).filter(|&it| it != "mod").collect();
        match name[..] {
            ["bin" | "lib"] | [.., "tests"] => {}
            _ if path.is_dir() => {
                pending.extend(path.read_dir().unwrap().map(|it| it.unwrap().path()))
            }
            _ => drop(
                found.insert(name.join("::"), paths_in(&fs::read_to_string(&path).unwrap(), &name)),
            ),
        }
    }
    found
}

/// The paths in `source` that start at `crate` or `super`, with the braces of a `use` multiplied
/// out.
fn paths_in(source: &str, module: &[&str]) -> BTreeSet<String> {
    let lines = source.lines().take_while(|&line| line != "mod tests {");
    let code: Vec<_> = lines.map(|line| line.split("//").next().unwrap()).collect();
    let code = code.join("\n");
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut paths = BTreeSet::new();
    for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if code[..start].ends_with(|c| is_word(c) || c == ':') {
            continue;
        }
        let (mut path, mut prefixes) = (String::new(), Vec::<String>::new());
        for c in code[start..].chars() {
            if is_word(c) || c == ':' {
                path.push(c);
            } else if c == '{' && path.ends_with("::") {
                prefixes.push(path.clone());
            } else if prefixes.is_empty() || !c.is_whitespace() {
                if !path.is_empty() && !path.ends_with("::") {
                    paths.insert(absolute(&path, module));
                }
                prefixes.truncate(prefixes.len() - usize::from(c == '}' && !prefixes.is_empty()));
                let Some(prefix) = prefixes.last() else { break };
                path.clone_from(prefix);
            }
        }
    }
    paths
}

fn absolute(path: &str, module: &[&str]) -> String {
    let mut segments = module.to_vec();
    for segment in path.split("::") {
        match segment {
            "crate" => segments.clear(),
            "super" => drop(segments.pop()),
            "self" => {}
            name => segments.push(name),
        }
    }
    segments.join("::")
}

fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// The place in `ORDER`. A name that `lib.rs` exports again has none, since it hides its stage.
fn rank(path: &str) -> Option<usize> {
    (0..ORDER.len()).filter(|&it| is_within(path, ORDER[it])).max_by_key(|&it| ORDER[it].len())
}

#[test]
fn paths_are_found_in_nested_braces_and_not_in_comments() {
    let source = "use crate::{a::{self, B}, c::D};\n// crate::e\nfn f() { super::g::h() }";
    let expected = ["a", "a::B", "c::D", "top::g::h"];
    assert_eq!(Vec::from_iter(paths_in(source, &["top", "own"])), expected);
}

#[test]
fn a_module_uses_only_earlier_stages() {
    let mut faults = Vec::new();
    for (module, paths) in imports() {
        let own = rank(&module).unwrap_or_else(|| panic!("{module} is in no stage"));
        let allowed = CONFINED.iter().find(|(name, _)| *name == ORDER[own]).map(|(_, list)| list);
        let may_use = |other: usize| {
            other == own || other < own && allowed.is_none_or(|list| list.contains(&ORDER[other]))
        };
        let wrong = paths.iter().filter(|path| !rank(path).is_some_and(may_use));
        faults.extend(wrong.map(|path| format!("{module} uses {path}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_files_of_cells_form_no_cycle() {
    let mut left = imports();
    left.retain(|module, _| is_within(module, "scene::cells"));
    assert!(left.len() > 10);
    // A path belongs to the file that it names, or else to `mod.rs`, which uses all the files.
    let files: Vec<String> = left.keys().rev().cloned().collect();
    let owner = |path: &String| files.iter().find(|file| is_within(path, file));
    left.remove("scene::cells");
    while let Some(leaf) = left.iter().find(|(_, paths)| {
        paths
            .iter()
            .filter_map(owner)
            .all(|file| file != "scene::cells" && !left.contains_key(file))
    }) {
        left.remove(&leaf.0.clone());
    }
    assert!(left.is_empty(), "these are in a cycle or use one: {:?}", left.keys());
}
