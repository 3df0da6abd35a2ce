//! The syntax of ids, names and links (3.1.1, 3.1.2, 3.2.2.3).

use super::findings::{Clause, Clause::Section, Findings};
use crate::{
    companion::xml,
    fragment::{self, Fragment, ObjectSelector, PictureBehavior, PictureSelector},
};

const GRAMMAR: Clause = Section("3.1.1.2");
const REPERTOIRE: Clause = Section("3.1.1.3");
const LINK: Clause = Section("3.2.2.3");

pub(super) fn check_id(id: &str, findings: &mut Findings) {
    if !xml::is_name(id) {
        findings.error(REPERTOIRE, format!("the id '{id}' is not an XML name"));
    }
}

pub(super) fn check_name(name: &str, findings: &mut Findings) {
    let fault = match name {
        "" => "is empty",
        "*" => "is reserved",
        _ if name.contains(|c| c < ' ') => "holds a tab, a line end or another control character",
        _ if name.starts_with(' ') || name.ends_with(' ') => "starts or ends with a space",
        _ => return,
    };
    findings.error(REPERTOIRE, format!("the name '{name}' {fault}"));
}

pub(super) fn check_link(iri: &str, behavior: &str, findings: &mut Findings) {
    if !behavior.is_empty() {
        check_picture_behavior(behavior, findings);
    }
    let (resource, Some(text)) = fragment::split(iri) else { return };
    // The fragments of other media types have their own syntax.
    if !resource.is_empty() && !is_metafile(resource) {
        return;
    }
    let fragment = match text.parse::<Fragment>() {
        Ok(fragment) => fragment,
        Err(error) => return findings.error(GRAMMAR, error.message()),
    };
    if let Some(PictureSelector::Id(id)) = fragment.picture() {
        check_id(id, findings);
    }
    match fragment.objects() {
        Some(ObjectSelector::Id(id)) => check_id(id, findings),
        Some(ObjectSelector::Name(name)) => check_name(name, findings),
        _ => {}
    }
    if fragment.objects().is_some() {
        check_object_behavior(text, findings);
    }
    if let Some(embedded) = fragment.picture_behavior() {
        check_picture_behavior(embedded.as_str(), findings);
        if behavior.is_empty() {
            findings.warning(LINK, "a picture behavior in the fragment is discouraged");
        } else {
            findings.error(LINK, "both the fragment and the link give a picture behavior");
        }
    }
}

/// Whether the resource of a link is named as a metafile.
pub(super) fn is_metafile(resource: &str) -> bool {
    let path = resource.split('?').next().unwrap_or_default().to_ascii_lowercase();
    [".cgm", ".cgz", ".cgm.gz"].iter().any(|it| path.ends_with(it))
}

fn check_picture_behavior(text: &str, findings: &mut Findings) {
    let valid = match PictureBehavior::parse(text) {
        Some(PictureBehavior::Target(_)) | None => {
            text.starts_with(|c: char| c.is_ascii_alphabetic()) && xml::is_name(text)
        }
        Some(_) => true,
    };
    if !valid {
        let message = format!("the behavior '{text}' is neither a keyword nor a frame's name");
        findings.error(Section("3.1.2.2"), message);
    }
}

/// The parser of fragments takes more spellings of an object behavior than the grammar has.
fn check_object_behavior(fragment: &str, findings: &mut Findings) {
    let last_argument = fragment.strip_suffix(')').and_then(|text| text.rsplit_once(','));
    let Some(behavior) = last_argument.map(|it| it.1.trim()).filter(|it| !it.contains(['(', '%']))
    else {
        return;
    };
    let navigates = |word| matches!(word, "full" | "zoom" | "move");
    let highlights = |word| matches!(word, "newHighlight" | "addHighlight");
    match (behavior, behavior.split_once('+')) {
        ("view_context" | "highlight" | "highlight_all", _) => {
            findings.retired(Section("7.2.1.2"), &format!("the object behavior {behavior}"));
        }
        (word, None) if navigates(word) || highlights(word) || word == "clearHighlight" => {}
        (_, Some((first, second))) if navigates(first) && highlights(second) => {}
        _ => findings.error(GRAMMAR, format!("the grammar has no object behavior '{behavior}'")),
    }
}
