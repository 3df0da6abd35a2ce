//! Whether links lead anywhere, within a metafile and between those that are checked together.

use std::{
    collections::HashMap,
    path::{self, Path},
};

use super::{
    findings::{Clause, Findings},
    names,
};
use crate::{
    base::{ALLOCATION, Budget, Origin, Reservation, Result, Seen},
    cgm::element::{Delimiter, Element, Member, StringEncoding},
    fragment::{self, Fragment, ObjectSelector, PictureSelector},
    scene::model::Metafile,
};

const TARGET: Clause = Clause::Delivery("link-target");

/// A `linkuri` attribute.
#[derive(Debug)]
pub(super) struct Link {
    iri: String,
    origin: Origin,
    /// The index of the picture that it stands in.
    picture: usize,
}

/// Collects the different links of a metafile from its elements, which have their places in the
/// file.
#[derive(Default)]
pub(super) struct Links {
    pub found: Vec<Link>,
    pub bytes: usize,
    seen: Seen,
    pictures: usize,
}

impl Links {
    /// Links are followed after the job of their file has ended, so no deadline stops that. This
    /// much holds about 40,000.
    const MOST_BYTES: usize = 8 << 20;

    pub fn element(
        &mut self,
        element: &Element<'_>,
        strings: StringEncoding,
        findings: &mut Findings,
    ) {
        match element {
            Element::Delimiter(Delimiter::BeginPicture(_)) => self.pictures += 1,
            Element::StructureAttribute(attribute)
                if strings.decode(&attribute.name).trim().eq_ignore_ascii_case("linkuri") =>
            {
                let iri = attribute.record.iter().flat_map(Member::strings).next();
                iri.into_iter().for_each(|iri| self.add(strings.decode(iri), findings));
            }
            _ => {}
        }
    }

    fn add(&mut self, iri: String, findings: &mut Findings) {
        let picture = self.pictures.saturating_sub(1);
        if self.bytes > Self::MOST_BYTES {
            findings.warning(
                TARGET,
                "the file has too many links; those from here on are not followed",
            );
        } else if self.seen.insert(&key(picture, "link", &iri)) {
            self.bytes +=
                2 * size_of::<Link>() + Seen::BYTES_PER_STRING + ALLOCATION + iri.capacity();
            self.found.push(Link { iri, origin: findings.origin, picture });
        }
    }
}

/// What a link can name in a metafile.
#[derive(Debug)]
pub(super) struct Destinations {
    count: usize,
    /// The first picture with each id.
    pictures: HashMap<String, usize>,
    /// The ids and the names of its objects, as [`key`] spells them.
    objects: Seen,
}

fn key(picture: usize, what: &str, value: &str) -> String {
    format!("{picture} {what} {value}")
}

impl Destinations {
    pub fn new(metafile: &Metafile, budget: &Budget, held: &mut Reservation) -> Result<Self> {
        let (mut pictures, mut objects) = (HashMap::new(), Seen::default());
        for (index, picture) in metafile.0.pictures.iter().enumerate() {
            held.add(4 * ALLOCATION + picture.id.len())?;
            pictures.entry(picture.id.clone()).or_insert(index);
            for object in picture.structures.iter().filter(|it| it.kind.is_object()) {
                let names = object.attributes.names.iter().map(|name| ("name", name));
                for (what, value) in names.chain([("id", &object.id)]) {
                    budget.tick(64 + value.len())?;
                    held.add(Seen::BYTES_PER_STRING)?;
                    objects.insert(&key(index, what, value));
                }
            }
        }
        Ok(Self { count: metafile.picture_count(), pictures, objects })
    }

    /// What `fragment` names and the metafile lacks, for a viewer that shows picture `current`.
    fn lack(&self, fragment: &Fragment, current: usize) -> Option<String> {
        let has = |picture, what, value: &str| self.objects.contains(&key(picture, what, value));
        let picture = match fragment.picture() {
            None => current,
            Some(PictureSelector::Sequence(number)) if *number <= self.count => {
                number.saturating_sub(1)
            }
            Some(PictureSelector::Sequence(number)) => return Some(format!("picture {number}")),
            Some(PictureSelector::Id(id)) => match self.pictures.get(id) {
                Some(&index) => index,
                None if fragment.undivided_id().is_some_and(|id| has(current, "id", &id)) => {
                    return None;
                }
                None => return Some(format!("picture with the id '{id}'")),
            },
        };
        let (what, value) = match fragment.objects()? {
            ObjectSelector::Id(id) => ("id", id),
            ObjectSelector::Name(name) => ("name", name),
            ObjectSelector::ClearHighlight => return None,
        };
        (!has(picture, what, value)).then(|| format!("object with the {what} '{value}'"))
    }
}

/// The metafile that links start from, among the others.
pub(super) struct Start<'a> {
    /// As [`absolute`] gives it.
    pub path: &'a str,
    pub own: Option<&'a Destinations>,
    pub given: &'a HashMap<&'a str, Option<&'a Destinations>>,
    pub exists: &'a dyn Fn(&Path) -> bool,
}

impl Start<'_> {
    pub fn follow(&self, link: &Link, findings: &mut Findings) {
        if let Some(reason) = self.fault(link) {
            let message = format!("the link '{}' has no target: {reason}", link.iri);
            findings.warning_at(link.origin, TARGET, message);
        }
    }

    /// Links to other hosts and to other kinds of file are not followed. A fragment that does not
    /// parse has a finding of its own.
    fn fault(&self, link: &Link) -> Option<String> {
        let (resource, fragment) = fragment::split(link.iri.trim());
        let path =
            if resource.is_empty() { self.path.into() } else { beside(self.path, resource)? };
        let (destinations, current, whose) = match self.given.get(&*path) {
            _ if resource.is_empty() => (self.own, link.picture, "the metafile"),
            Some(&destinations) => (destinations, 0, resource),
            None if names::is_metafile(resource) => return self.absence(&path),
            None => return None,
        };
        let fragment: Fragment = fragment?.parse().ok()?;
        let companion = fragment.companion().and_then(|iri| beside(&path, iri));
        let lack = destinations?.lack(&fragment, current);
        lack.map(|what| format!("{whose} has no {what}")).or_else(|| self.absence(&companion?))
    }

    fn absence(&self, path: &str) -> Option<String> {
        let is_there = self.given.contains_key(path) || (self.exists)(Path::new(path));
        (!is_there).then(|| "there is no such file".into())
    }
}

/// The path that a relative IRI names from the file `base`, or `None` if it is not relative.
pub(super) fn beside(base: &str, iri: &str) -> Option<String> {
    let path = iri.split('?').next()?;
    let is_relative =
        path.split(['/', '\\']).next().is_some_and(|it| !it.is_empty() && !it.contains(':'));
    is_relative.then(|| normalised(&format!("{base}/../{}", fragment::unescape(path))))
}

/// The same form for every spelling of a file's path, as far as that can be told without the disk.
pub(super) fn absolute(path: &str) -> String {
    let absolute = path::absolute(path).ok().and_then(|it| it.into_os_string().into_string().ok());
    normalised(absolute.as_deref().unwrap_or(path))
}

/// A path with slashes, and without the dot segments that an IRI would lose.
fn normalised(path: &str) -> String {
    let mut segments = Vec::new();
    for segment in path.split(['/', '\\']) {
        match (segment, segments.last()) {
            (".", _) | ("", Some(_)) => {}
            ("..", Some(&last)) if last != ".." && !str::is_empty(last) => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}
