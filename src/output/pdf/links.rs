//! Where links lead: to a place in the document, or else to an address.

use std::collections::HashMap;

use kurbo::Rect;
use pdf_writer::{
    Ref, Str,
    types::ActionType,
    writers::{Action, Destination},
};
use percent_encoding::percent_decode_str;

use super::{builder::Page, file::rectangle};
use crate::{
    base::{Budget, Origin, Result, WarningKind, Warnings},
    fragment::{self, Fragment, Navigation, ObjectSelector, PictureSelector},
    output::schemes::is_active,
};

/// The destination of a link that is safe to follow.
pub(super) struct Address {
    iri: String,
}

impl Address {
    /// `None` if `iri` is blank, or could run a script, which is a warning.
    pub fn new(iri: &str, warnings: &mut Warnings) -> Option<Self> {
        if is_active(iri) {
            let message = "a link that could run a script is left out of the PDF";
            warnings.push(WarningKind::Unsupported, Origin::default(), message);
            return None;
        }
        let iri: String = iri.trim().chars().filter(|c| !c.is_control()).collect();
        (!iri.is_empty()).then_some(Self { iri })
    }

    pub fn len(&self) -> usize {
        self.iri.len()
    }
}

/// What following a link does. A PDF has no other actions, so none launches a program.
pub(super) enum Jump {
    To(Place),
    /// It is ASCII.
    Uri(String),
}

/// A rectangle of a page, or else all of it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub page: Ref,
    pub area: Option<Rect>,
}

impl Place {
    pub fn write(self, destination: Destination<'_>) {
        match self.area {
            Some(area) => destination.page(self.page).fit_rect(rectangle(area)),
            None => destination.page(self.page).fit(),
        }
    }
}

impl Jump {
    /// The most bytes that its strings take.
    pub fn bytes(&self) -> usize {
        if let Self::Uri(uri) = self { 4 * uri.len() } else { 0 }
    }

    pub fn write(&self, mut action: Action<'_>) {
        match self {
            Self::To(place) => place.write(action.action_type(ActionType::GoTo).destination()),
            Self::Uri(uri) => _ = action.action_type(ActionType::Uri).uri(Str(uri.as_bytes())),
        }
    }
}

/// The pages of a document, by what a link can call them.
pub(super) struct Directory<'a> {
    /// The metafile at each address, as it is spelled and in lower case.
    sources: HashMap<String, usize>,
    folded_sources: HashMap<String, usize>,
    /// The first page of each metafile, and of each of its pictures.
    pictures: HashMap<(usize, PictureKey<'a>), &'a Page>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum PictureKey<'a> {
    Any,
    Index(usize),
    Id(&'a str),
}

/// An absolute address with its escapes undone, so that two spellings of it compare equal.
fn comparable(base: &str, reference: &str) -> Option<String> {
    let base = fragment::resolve("file:///", base).ok()?;
    let resolved = fragment::resolve(&base, reference).ok()?;
    Some(percent_decode_str(&resolved).decode_utf8_lossy().into_owned())
}

impl<'a> Directory<'a> {
    pub fn new(pages: &'a [Page], budget: &Budget) -> Result<Self> {
        let (sources, folded_sources, pictures) = Default::default();
        let mut directory = Self { sources, folded_sources, pictures };
        for page in pages {
            budget.tick(1024)?;
            if let Some(address) = page.address.as_ref().and_then(|it| comparable(it, "")) {
                directory.folded_sources.entry(address.to_lowercase()).or_insert(page.source);
                directory.sources.entry(address).or_insert(page.source);
            }
            let keys = [PictureKey::Index(page.picture), PictureKey::Id(&page.picture_id)];
            for key in keys.into_iter().chain([PictureKey::Any]) {
                directory.pictures.entry((page.source, key)).or_insert(page);
            }
        }
        Ok(directory)
    }

    /// What a link on the page `from` does. `warn` hears why it does less than it says.
    pub fn resolve(
        &self,
        from: &'a Page,
        address: &Address,
        mut warn: impl FnMut(WarningKind, String),
    ) -> Option<Jump> {
        let iri = &address.iri;
        let (resource, fragment) = fragment::split(iri);
        let fragment = fragment.and_then(|text| text.parse::<Fragment>().ok()).unwrap_or_default();
        let start = if resource.is_empty() { Some(from) } else { self.metafile(from, resource) };
        let Some((page, objects)) = start.and_then(|start| self.picture(start, &fragment)) else {
            if !resource.is_empty() {
                return Some(Jump::Uri(fragment::to_uri(iri)));
            }
            let message =
                format!("the link to {iri} is left out, since the PDF lacks that picture");
            warn(WarningKind::NotFound, message);
            return None;
        };
        if fragment.companion().is_some() {
            warn(
                WarningKind::Unsupported,
                format!("a PDF cannot apply the companion file of {iri}"),
            );
        }
        let found = match &objects {
            Some(ObjectSelector::Id(id)) => page.targets.by_id(id),
            Some(ObjectSelector::Name(name)) => page.targets.by_name(name),
            // These change nothing that a PDF has.
            _ if resource.is_empty() && fragment.picture().is_none() => return None,
            _ => Some(None),
        };
        if found.is_none() {
            warn(
                WarningKind::NotFound,
                format!("the link to {iri} finds no object; it shows the page"),
            );
        }
        let area = found.flatten().filter(|_| fragment.navigation() != Some(Navigation::Full));
        Some(Jump::To(Place { page: page.id, area }))
    }

    /// The first page of the metafile that `resource` names. Letter case counts only if it must,
    /// since many manuals were made where file names ignore it.
    fn metafile(&self, from: &Page, resource: &str) -> Option<&'a Page> {
        let address = comparable(from.address.as_ref()?, resource)?;
        let folded = || self.folded_sources.get(&address.to_lowercase());
        let source = *self.sources.get(&address).or_else(folded)?;
        let page = |key| self.pictures.get(&(source, key)).copied();
        page(PictureKey::Index(0)).or_else(|| page(PictureKey::Any))
    }

    /// The page and the objects that `fragment` selects, with the fallbacks of 3.1.2.1.
    fn picture(
        &self,
        start: &'a Page,
        fragment: &Fragment,
    ) -> Option<(&'a Page, Option<ObjectSelector>)> {
        let at = |index| self.pictures.get(&(start.source, PictureKey::Index(index))).copied();
        let page = match fragment.picture() {
            None => start,
            Some(PictureSelector::Sequence(number)) => {
                at(number.saturating_sub(1).min(start.picture_count - 1))?
            }
            Some(PictureSelector::Id(id)) => {
                let undivided = fragment.undivided_id();
                let undivided = undivided.filter(|id| start.targets.by_id(id).is_some());
                let pictures: &HashMap<(usize, PictureKey<'_>), &'a Page> = &self.pictures;
                match (pictures.get(&(start.source, PictureKey::Id(id))), undivided) {
                    (Some(&page), _) => page,
                    (None, Some(id)) => return Some((start, Some(ObjectSelector::Id(id)))),
                    // With a picture left out, the id may be that one's.
                    (None, None) => at(start.picture_count - 1).and(at(0))?,
                }
            }
        };
        Some((page, fragment.objects().cloned()))
    }
}
