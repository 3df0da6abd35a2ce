//! Turns the links of a picture into ones that a browser can follow safely.

use super::syntax::is_allowed;
use crate::{
    base::Budget,
    fragment::{self, Fragment, ObjectSelector, PictureBehavior},
    output::schemes::is_active,
    scene::model::{Key, Picture},
};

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
