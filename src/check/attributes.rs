//! The attributes of application structures, and their records (3.2.2).

use super::{
    findings::{Clause, Clause::Section, Findings},
    names,
};
use crate::cgm::element::{DataType, Member, StringEncoding, StructureAttribute};

pub(super) struct Rule {
    pub name: &'static str,
    pub clause: Clause,
    pub applies_to: &'static [&'static str],
    /// Whether a structure may have it more than once.
    pub repeats: bool,
}

const fn rule(
    name: &'static str,
    section: &'static str,
    applies_to: &'static [&'static str],
    repeats: bool,
) -> Rule {
    Rule { name, clause: Section(section), applies_to, repeats }
}

const OBJECTS: &[&str] = &["grobject", "para", "subpara"];
const OBJECTS_AND_LAYERS: &[&str] = &["grobject", "para", "subpara", "layer"];

static RULES: [Rule; 10] = [
    rule("region", "3.2.2.1", OBJECTS, false),
    rule("viewcontext", "3.2.2.2", OBJECTS, false),
    rule("linkuri", "3.2.2.3", OBJECTS, true),
    rule("layername", "3.2.2.4", &["layer"], false),
    rule("layerdesc", "3.2.2.5", &["layer"], false),
    rule("screentip", "3.2.2.6", OBJECTS, false),
    rule("name", "3.2.2.7", OBJECTS, true),
    rule("content", "3.2.2.8", &["para", "subpara"], false),
    rule("visibility", "3.2.2.9", OBJECTS_AND_LAYERS, false),
    rule("interactivity", "3.2.2.10", OBJECTS_AND_LAYERS, false),
];

/// Checks an attribute's name and record, and gives its rule if it has one.
pub(super) fn check(
    attribute: &StructureAttribute<'_>,
    encoding: StringEncoding,
    findings: &mut Findings,
) -> Option<&'static Rule> {
    let name = encoding.decode(&attribute.name);
    let Some(rule) = RULES.iter().find(|rule| rule.name.eq_ignore_ascii_case(&name)) else {
        findings.error(Section("3.2.2.11"), format!("WebCGM has no attribute '{name}'"));
        return None;
    };
    let record = attribute.record.as_slice();
    let strings: Vec<_> = match record {
        [member] if member.data_type == DataType::StringFixed => {
            member.strings().iter().map(|string| encoding.decode(string)).collect()
        }
        _ => Vec::new(),
    };
    let expected = match (rule.name, strings.as_slice()) {
        ("region", _) => (record.is_empty() || !record.chunks(2).all(is_subregion))
            .then_some("pairs of an index from 1 to 4 and the VDC of that shape"),
        ("viewcontext", _) => {
            (!matches!(record, [member] if vdc(member) == 4)).then_some("one member of four VDC")
        }
        ("linkuri", [iri, _, behavior]) => {
            names::check_link(iri, behavior, findings);
            None
        }
        ("linkuri", _) => Some("one member of three strings of type SF"),
        ("name", [name]) => {
            names::check_name(name, findings);
            None
        }
        ("visibility" | "interactivity", [value]) => {
            (!matches!(value.as_str(), "on" | "off" | "inherit")).then_some("on, off or inherit")
        }
        (_, [_]) => None,
        _ => Some("one member of one string of type SF"),
    };
    if let Some(expected) = expected {
        findings.error(rule.clause, format!("the record of {} is not {expected}", rule.name));
    }
    Some(rule)
}

/// How many VDC a member has.
fn vdc(member: &Member) -> usize {
    if member.data_type == DataType::Vdc { member.reals().len() } else { 0 }
}

fn is_subregion(members: &[Member]) -> bool {
    let [shape, points] = members else { return false };
    let count = vdc(points);
    shape.data_type == DataType::Index
        && match shape.integers() {
            [1] => count == 4,
            [2] => count == 6,
            [3] => count >= 6 && count.is_multiple_of(2),
            [4] => count >= 8 && count % 6 == 2,
            _ => false,
        }
}
