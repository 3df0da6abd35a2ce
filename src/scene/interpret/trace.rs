//! Which elements of a file each structure and each text came from, for amending that file.
//!
//! The model does not keep that, so the file is interpreted again. An element is known by its
//! *place*, which is the number of elements before it.

use super::{Interpreter, Phase, body::Body};
use crate::{
    base::{ALLOCATION, Budget, Location, Reservation, Result},
    cgm::{
        convert::Upgrade,
        element::{Delimiter, Element, Encoding, Fault, Primitive, Sink, StringEncoding},
        input::Input,
    },
    scene::model::{self, Id, Span, Structure},
};

pub(crate) struct Trace {
    /// In the order of the model's pictures.
    pub pictures: Vec<PictureTrace>,
    /// What each metafile of the file has that an amendment must allow for.
    pub metafiles: Vec<Upgrade>,
    held: Reservation,
}

pub(crate) struct PictureTrace {
    /// The index of its metafile.
    pub metafile: usize,
    pub strings: StringEncoding,
    /// Whether its metafile declares edition 1.0 of WebCGM.
    pub is_edition_1: bool,
    /// In the order of the model's structures.
    pub structures: Vec<StructureTrace>,
    /// The texts that a structure may be put around, in painting order.
    texts: Vec<TextTrace>,
    pub primitive_count: usize,
}

pub(crate) struct StructureTrace {
    pub id: String,
    /// The place of the last element before its body.
    pub head_end: u64,
    /// The place of each attribute, with its name in lower case.
    pub attributes: Vec<(u64, String)>,
}

struct TextTrace {
    primitive: Id<model::Primitive>,
    /// The places of its first and its last element.
    places: [u64; 2],
    /// The structure that it stands in, and how many had begun.
    standing: (Option<Id<Structure>>, usize),
}

impl PictureTrace {
    /// The places of the first and the last element of `texts`, if a structure can be put around
    /// them. It cannot in a segment, a compound primitive or a tile array.
    pub fn places_of(&self, texts: Span<model::Primitive>) -> Option<[u64; 2]> {
        let find = |id| self.texts.binary_search_by_key(&id, |text| text.primitive).ok();
        let (first, last) = (find(texts.ids().next()?)?, find(texts.ids().next_back()?)?);
        let (first, last) = (&self.texts[first], &self.texts[last]);
        (first.standing == last.standing).then_some([first.places[0], last.places[1]])
    }
}

impl Trace {
    pub fn of(input: &Input<'_>, budget: &Budget) -> Result<Self> {
        let (pictures, metafiles) = (Vec::new(), vec![Upgrade::default()]);
        let trace = Self { pictures, metafiles, held: budget.reservation() };
        let mut tracer = Tracer { interpreter: Interpreter::new(0, budget), trace, place: 0 };
        input.read(budget, &mut tracer)?;
        let Tracer { mut interpreter, mut trace, .. } = tracer;
        interpreter.end_picture()?;
        for (traced, picture) in trace.pictures.iter_mut().zip(interpreter.pictures.iter()) {
            traced.primitive_count = picture.primitives.len();
        }
        Ok(trace)
    }
}

struct Tracer {
    interpreter: Interpreter,
    trace: Trace,
    place: u64,
}

/// What an element is to the trace.
enum Role {
    BeginPicture,
    /// With its name.
    Attribute(String),
    Text,
    AppendText,
    Other,
}

impl Sink for Tracer {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        let (shared, place) = (&self.interpreter.shared, self.place);
        let role = match &element {
            Element::Delimiter(Delimiter::BeginPicture(_)) => Role::BeginPicture,
            Element::StructureAttribute(attribute) => {
                let name = shared.syntax.strings.decode(&attribute.name);
                Role::Attribute(name.trim().to_ascii_lowercase())
            }
            Element::Primitive(Primitive::Text { .. } | Primitive::RestrictedText { .. }) => {
                Role::Text
            }
            Element::Primitive(Primitive::AppendText { .. }) if self.is_in_text() => {
                Role::AppendText
            }
            _ => Role::Other,
        };
        if let Some(upgrade) = self.trace.metafiles.last_mut() {
            upgrade.version = self.interpreter.identity.version;
            if matches!(element, Element::Primitive(Primitive::RestrictedText { .. })) {
                upgrade.restriction = Some(shared.catalogue.default_restriction() as i32 + 1);
            }
        }
        self.place += 1;
        self.interpreter.element(element, location)?;
        self.record(role, place)
    }

    fn fault(&mut self, _: Fault) {}

    fn next_metafile(&mut self, encoding: Encoding, location: Location) -> Result<()> {
        self.trace.held.make_room(&mut self.trace.metafiles, 1)?;
        self.trace.metafiles.push(Upgrade::default());
        self.interpreter.next_metafile(encoding, location)
    }
}

impl Tracer {
    fn is_in_text(&self) -> bool {
        matches!(&self.interpreter.phase, Phase::Drawing(body) if body.text.is_some())
    }

    fn record(&mut self, role: Role, place: u64) -> Result<()> {
        let (Trace { pictures, metafiles, held }, interpreter) =
            (&mut self.trace, &self.interpreter);
        if matches!(role, Role::BeginPicture) {
            let item =
                |keyword| model::description_item(&interpreter.identity.description, keyword);
            let is_webcgm = item("ProfileId").is_some_and(|id| id.eq_ignore_ascii_case("WebCGM"));
            held.make_room(pictures, 1)?;
            pictures.push(PictureTrace {
                metafile: metafiles.len() - 1,
                strings: interpreter.shared.syntax.strings,
                is_edition_1: is_webcgm && item("ProfileEd") == Some("1.0"),
                structures: Vec::new(),
                texts: Vec::new(),
                primitive_count: 0,
            });
        }
        match (&interpreter.phase, pictures.last_mut()) {
            (Phase::Drawing(body), Some(picture)) if body.segment.is_none() => {
                picture.record(role, place, body, held)
            }
            _ => Ok(()),
        }
    }
}

impl PictureTrace {
    fn record(
        &mut self,
        role: Role,
        place: u64,
        body: &Body,
        held: &mut Reservation,
    ) -> Result<()> {
        let (picture, innermost) = (&body.picture, body.structures.innermost());
        if let Some(new) = picture.structures.get(self.structures.len()) {
            held.add(new.id.len() + ALLOCATION)?;
            held.make_room(&mut self.structures, 1)?;
            let (id, attributes) = (new.id.clone(), Vec::new());
            self.structures.push(StructureTrace { id, head_end: place, attributes });
        }
        let standing = (innermost, picture.structures.len());
        let is_free = body.compound.is_none() && body.tiles.is_none();
        let primitive = picture.primitives.all().ids().next_back();
        match (role, innermost, primitive) {
            (Role::Attribute(name), Some(owner), _) => {
                let structure = &mut self.structures[owner.index()];
                held.add(name.capacity() + 2 * ALLOCATION)?;
                held.make_room(&mut structure.attributes, 1)?;
                structure.attributes.push((place, name));
                structure.head_end += u64::from(structure.head_end + 1 == place);
            }
            (Role::Text, _, Some(primitive)) if is_free => {
                held.make_room(&mut self.texts, 1)?;
                self.texts.push(TextTrace { primitive, places: [place; 2], standing });
            }
            (Role::AppendText, ..) => {
                let open = self.texts.pop_if(|text| Some(text.primitive) == primitive);
                let whole = open.filter(|text| is_free && text.standing == standing);
                self.texts
                    .extend(whole.map(|it| TextTrace { places: [it.places[0], place], ..it }));
            }
            _ => {}
        }
        Ok(())
    }
}
