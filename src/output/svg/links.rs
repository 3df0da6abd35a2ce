//! Turns the links of a picture into ones that a browser can follow safely.

use percent_encoding::percent_decode_str;

use super::syntax::is_allowed;
use crate::{
    base::Budget,
    fragment::{self, Fragment, ObjectSelector, PictureBehavior},
    scene::model::{Key, Picture},
};

/// Schemes whose addresses hold a script or a document, or wrap an address that may.
const ACTIVE_SCHEMES: [&str; 11] = [
    "blob",
    "data",
    "ecmascript",
    "filesystem",
    "jar",
    "javascript",
    "jscript",
    "livescript",
    "mocha",
    "vbscript",
    "viewsource",
];

/// The `href` and `target` of an `a` element.
pub(super) struct Anchor {
    pub href: String,
    pub target: Option<String>,
}

pub(super) struct Links<'a> {
    picture: &'a Picture,
    budget: &'a Budget,
}

impl<'a> Links<'a> {
    pub fn new(picture: &'a Picture, budget: &'a Budget) -> Self {
        Self { picture, budget }
    }

    /// `None` if following the link could run a script.
    pub fn anchor(&self, iri: &str, behavior: &str) -> Option<Anchor> {
        if is_active(iri) {
            return None;
        }
        let iri: String = iri.trim().chars().filter(|&c| is_allowed(c)).collect();
        let (resource, fragment) = fragment::split(&iri);
        let fragment = fragment.and_then(|text| text.parse::<Fragment>().ok()).unwrap_or_default();
        let target = PictureBehavior::parse(behavior)
            .or_else(|| fragment.picture_behavior().cloned())
            .filter(|behavior| *behavior != PictureBehavior::Replace)
            .map(|behavior| behavior.as_str().to_owned());
        // A browser knows only plain ids as fragments.
        let href = match self.selected(&fragment).filter(|_| resource.is_empty()) {
            Some(id) => format!("#{id}"),
            None => iri.clone(),
        };
        Some(Anchor { href: fragment::to_uri(&href), target })
    }

    fn selected(&self, fragment: &Fragment) -> Option<String> {
        match fragment.objects()? {
            ObjectSelector::Id(id) => Some(fragment.undivided_id().unwrap_or_else(|| id.clone())),
            ObjectSelector::Name(name) => {
                let named = self.picture.structures_with(Key::Name(name), self.budget);
                Some(self.picture.structures[*self.budget.or_stop(named)?.first()?].id.clone())
            }
            ObjectSelector::ClearHighlight => Some(String::new()),
        }
    }
}

/// Compares letters alone, since browsers ignore case and various characters in a scheme.
fn is_active(iri: &str) -> bool {
    let iri = percent_decode_str(iri).decode_utf8_lossy();
    let Some((scheme, _)) = iri.split_once(':').filter(|(head, _)| !head.contains(['/', '?', '#']))
    else {
        return false;
    };
    let letters: String = scheme.chars().filter(char::is_ascii_alphabetic).collect();
    ACTIVE_SCHEMES.iter().any(|active| active.eq_ignore_ascii_case(&letters))
}
