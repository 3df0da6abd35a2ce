//! What a metafile's descriptor declares (T.16), which decides the rules for all the rest.

use super::{
    Edition,
    findings::{Clause, Clause::T, Findings},
    tables,
};
use crate::{
    base::{Budget, Error, ErrorKind, Location, Origin, Result},
    cgm::{
        element::{Delimiter, Descriptor, Element, Encoding, Fault, Kind, Sink, StringEncoding},
        input::Input,
    },
    scene::model::description_item,
};

const DESCRIPTION: Clause = T(16, 2);
const DEFAULT_MAXIMUM_COLOUR_INDEX: u32 = 63;

#[derive(Default)]
pub(super) struct Declaration {
    strings: StringEncoding,
    version: Option<i32>,
    /// The first description, and where it stands.
    description: Option<(String, Origin)>,
    monochrome: bool,
    maximum_colour_index: Option<u32>,
    list: Option<ElementList>,
    /// A bit for each id of class 1 that was seen.
    present: u64,
    /// Where the descriptor ends.
    end: Option<Location>,
}

#[derive(Default)]
struct ElementList {
    origin: Origin,
    /// The latest version that a shorthand in it covers.
    version: u8,
    /// For each class, a bit for each element that it names.
    named: [u64; 10],
}

impl Sink for Declaration {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        self.end = Some(location);
        match element {
            Element::Delimiter(Delimiter::BeginMetafile(id)) => {
                self.strings = StringEncoding::from_metafile_id(&id).0;
            }
            Element::Delimiter(Delimiter::BeginPicture(_)) => {
                return Err(Error::new(ErrorKind::Cancelled, "the descriptor has ended"));
            }
            Element::Descriptor(descriptor) => self.describe(&descriptor, location),
            _ => {}
        }
        Ok(())
    }

    fn fault(&mut self, _: Fault) {}

    fn next_metafile(&mut self, _: Encoding, _: Location) -> Result<()> {
        Err(Error::new(ErrorKind::Cancelled, "the descriptor has ended"))
    }
}

impl Declaration {
    /// Reads ahead to the first picture, since the edition governs what comes before it too.
    pub fn read(input: &Input<'_>, budget: &Budget) -> Self {
        let mut declaration = Self::default();
        // Any error but our own request to stop comes again when the whole file is read.
        let _ = input.read(budget, &mut declaration);
        let class = declaration.item("ColourClass");
        declaration.monochrome = class.is_some_and(|it| it.eq_ignore_ascii_case("monochrome"));
        declaration
    }

    fn describe(&mut self, descriptor: &Descriptor<'_>, location: Location) {
        let origin = Origin::new(descriptor.kind().name, location);
        self.present |= 1 << descriptor.kind().id;
        match descriptor {
            Descriptor::MetafileVersion(version) => self.version = Some(*version),
            Descriptor::MetafileDescription(text) if self.description.is_none() => {
                self.description = Some((self.strings.decode(text), origin));
            }
            Descriptor::MaximumColourIndex(index) => self.maximum_colour_index = Some(*index),
            Descriptor::MetafileElementList(list) => {
                let ElementList { version, named, .. } =
                    self.list.get_or_insert(ElementList { origin, ..ElementList::default() });
                for &code in list {
                    match code {
                        (-1, set @ 0..=6) => {
                            *version = [1, 1, 2, 2, 2, 3, 4][set as usize].max(*version);
                        }
                        (class @ 0..10, id @ 0..64) => named[class as usize] |= 1 << id,
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    fn item(&self, keyword: &str) -> Option<&str> {
        description_item(&self.description.as_ref()?.0, keyword)
    }

    pub fn profile(&self) -> Option<String> {
        self.item("ProfileId").map(String::from)
    }

    pub fn is_webcgm(&self) -> bool {
        self.item("ProfileId").is_some_and(|id| id.eq_ignore_ascii_case("WebCGM"))
    }

    pub fn edition(&self) -> Edition {
        let declared = self.item("ProfileEd").filter(|_| self.is_webcgm());
        declared.and_then(Edition::from_number).unwrap_or_default()
    }

    /// The metafile's version. Without a valid one, no element is out of place for it.
    pub fn version(&self) -> u8 {
        self.version.filter(|version| (1..=4).contains(version)).unwrap_or(4) as u8
    }

    pub fn is_monochrome(&self) -> bool {
        self.monochrome
    }

    pub fn maximum_colour_index(&self) -> u32 {
        self.maximum_colour_index.unwrap_or(DEFAULT_MAXIMUM_COLOUR_INDEX)
    }

    /// Checks that the required elements are there, and the keywords of the description.
    pub fn check(&self, findings: &mut Findings) {
        for kind in tables::REQUIRED.iter().filter_map(|&(class, id)| Kind::from_code(class, id)) {
            if self.present >> kind.id & 1 == 0 {
                let origin = Origin { element: Some(kind.name), location: self.end };
                // ISO 8632 itself requires the version and the element list.
                let report = if matches!(kind.id, 1 | 11) {
                    Findings::cgm_error_at
                } else {
                    Findings::error_at
                };
                report(findings, origin, tables::row(kind), "the metafile descriptor lacks it");
            }
        }
        if let Some((text, origin)) = &self.description {
            findings.origin = *origin;
            self.check_description(text, findings);
            findings.origin = Origin::default();
        }
    }

    fn check_description(&self, text: &str, findings: &mut Findings) {
        let other = self.item("ProfileId").filter(|_| !self.is_webcgm()).map(|other| {
            let edition = self.item("ProfileEd").map(|it| format!(", edition {it}"));
            format!("the file declares the profile {other}{}", edition.unwrap_or_default())
        });
        if findings.is_by_iso {
            // The form of a description is a matter for its own profile.
            return findings
                .warning(DESCRIPTION, other.as_deref().unwrap_or("the file declares no profile"));
        } else if let Some(other) = other {
            findings.note(DESCRIPTION, format!("{other}; what follows is judged by WebCGM 2.1"));
        }
        let edition = findings.edition.to_string();
        let required = [
            ("ProfileId", &["WebCGM"][..]),
            ("ProfileEd", &[&edition]),
            ("ColourClass", &["colour", "monochrome"]),
        ];
        let text = text.to_ascii_lowercase();
        let mut quoted = true;
        for (keyword, items) in required {
            let is_right = |item: &&str| items.iter().any(|it| it.eq_ignore_ascii_case(item));
            if let Some(item) = self.item(keyword).filter(is_right) {
                quoted &= text.contains(&format!("\"{keyword}:{item}\"").to_ascii_lowercase());
            } else {
                let forms: Vec<_> = items.iter().map(|it| format!("\"{keyword}:{it}\"")).collect();
                findings.error(DESCRIPTION, format!("it lacks {}", forms.join(" or ")));
            }
        }
        if !quoted {
            let message = "its keywords are not written as \"keyword:item\", in double quotes";
            findings.error(DESCRIPTION, message);
        }
        if let Some(date) = self.item("Date").filter(|date| !is_date(date)) {
            findings.error(DESCRIPTION, format!("the date '{date}' is not of the form yyyymmdd"));
        }
    }

    /// Checks that the element list announces every element that was `used`.
    pub fn check_list(&self, used: &[Kind], findings: &mut Findings) {
        let Some(list) = &self.list else { return };
        let is_missing = |kind: &&Kind| {
            let mandatory = matches!((kind.class, kind.id), (0, 0..=5) | (1, 1 | 11));
            let named = list.named[usize::from(kind.class)] >> kind.id & 1 == 1;
            !mandatory && !named && kind.version > list.version
        };
        let missing: Vec<_> = used.iter().filter(is_missing).map(|kind| kind.name).collect();
        if !missing.is_empty() {
            let message = format!("it leaves out {}", missing.join(", "));
            findings.cgm_error_at(list.origin, T(16, 11), message);
        }
    }
}

fn is_date(text: &str) -> bool {
    let digits = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
    digits && ("01"..="12").contains(&&text[4..6]) && ("01"..="31").contains(&&text[6..])
}
