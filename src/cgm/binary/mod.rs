//! The binary encoding (ISO 8632-3). Nothing outside this module knows about its bytes, or nom.
//!
//! Framing alone decides where an element ends, so a bad element never costs the next one.

mod attribute;
mod control;
mod descriptor;
mod framing;
mod number;
mod parameters;
mod primitive;
mod raster;
mod record;

use kurbo::Point;

use crate::{
    base::{Budget, Location, Origin, Result},
    cgm::element::{
        Descriptor, Element, Encoding, Fault, FaultKind, Kind, LONGEST_LIST, Progress, Sink,
        Syntax, Tally, reserve_decoding,
    },
};
pub(crate) use framing::Framing;
use framing::{BEGIN_METAFILE, NO_OP, RawElement, RawElements};
use parameters::{Decoded, Flaw, Parameters, Problem};

const DEFAULTS_REPLACEMENT: (u8, u8) = (1, 12);
const BEGIN_PICTURE: (u8, u8) = (0, 3);
const POLYLINE: (u8, u8) = (4, 1);
/// The bytes of no-ops that may come before BEGIN METAFILE.
const LONGEST_PADDING: usize = 8 << 20;

/// Whether `bytes` start with BEGIN METAFILE, after any padding.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let mut elements = RawElements::new(&bytes[..bytes.len().min(LONGEST_PADDING)], 0, None);
    while elements.next_code() == Some(NO_OP) {
        elements.next();
    }
    elements.next_code() == Some(BEGIN_METAFILE)
}

/// Whether the element that `bytes` start with is followed by one of the metafile descriptor, as
/// BEGIN METAFILE is. It looks no further than the longest id that the profiles allow.
pub(crate) fn opens_descriptor(bytes: &[u8]) -> bool {
    let mut elements = RawElements::new(&bytes[..bytes.len().min(1024)], 0, None);
    elements.next();
    matches!(elements.next_code(), Some((1, 1..=24)))
}

/// Streams the binary metafile that `bytes` start with into `sink`. Gives the length of that
/// metafile and how far it came.
///
/// `locate` turns an offset in `bytes` into a place in the file. `pads_partitions` is shared by
/// the metafiles of one file, so that the cost of settling it stays linear.
pub(crate) fn read(
    bytes: &[u8],
    locate: &dyn Fn(usize) -> Location,
    pads_partitions: &mut Option<bool>,
    budget: &Budget,
    tally: &mut Tally,
    sink: &mut dyn Sink,
) -> Result<(usize, Progress)> {
    let (syntax, points, progress) = (Syntax::default(), Vec::new(), Progress::Unfinished);
    let mut reader = Reader { locate, budget, tally, sink, syntax, points, progress };
    let mut elements = RawElements::new(bytes, 0, Some(budget));
    elements.pads_partitions = *pads_partitions;
    while !reader.progress.has_ended() {
        // A metafile that lacks END METAFILE ends where the next begins.
        if reader.progress == Progress::BetweenPictures
            && elements.next_code() == Some(BEGIN_METAFILE)
        {
            break;
        }
        match elements.next() {
            None => break,
            Some(raw) if raw.cut => {
                reader.salvage(raw)?;
                // Its fault is reported, so nothing more is to be said of the end.
                return Ok((bytes.len(), Progress::Ended));
            }
            Some(raw) if raw.code == DEFAULTS_REPLACEMENT => reader.defaults(&raw)?,
            Some(raw) => reader.element(raw)?,
        }
    }
    *pads_partitions = elements.pads_partitions;
    Ok((elements.offset(), reader.progress))
}

struct Reader<'r> {
    locate: &'r dyn Fn(usize) -> Location,
    budget: &'r Budget,
    tally: &'r mut Tally,
    sink: &'r mut dyn Sink,
    syntax: Syntax,
    /// The point list of the current element.
    points: Vec<Point>,
    progress: Progress,
}

impl Reader<'_> {
    fn element(&mut self, mut raw: RawElement<'_>) -> Result<()> {
        let location = (self.locate)(raw.offset);
        self.tally.count_element(self.budget, location)?;
        let (code, origin) = (raw.code, || origin(raw.code, location));
        let length = raw.length();
        let held = reserve_decoding(code, length, Encoding::Binary, self.budget);
        let held = held.map_err(|error| error.at(origin()))?;
        let (decoded, flaw) = if raster::is_raster(code) {
            let (_, id) = code;
            (raster::decode(id, std::mem::take(&mut raw.body), &self.syntax), None)
        } else {
            let mut parameters = Parameters::new(&raw.body, &self.syntax).within(self.budget);
            (decode(code, &mut parameters, &mut self.points), parameters.finish())
        };
        self.budget.tick(length / 4).map_err(|error| error.at(origin()))?;
        match decoded {
            Ok(element) => {
                if let Some(Flaw { kind, message }) = flaw {
                    self.sink.fault(Fault { kind, origin: origin(), message: message.into() });
                }
                // Padding is no evidence that a file is sound.
                self.tally.read_bytes += if code == NO_OP { 0 } else { length };
                self.syntax.observe(&element);
                self.progress = self.progress.after(&element);
                self.sink.element(element, location)?;
            }
            Err(problem) => {
                let message = problem.describe(code);
                self.tally.skipped_bytes += length;
                self.sink.fault(Fault { kind: FaultKind::Lost, origin: origin(), message });
            }
        }
        if held.is_some() {
            self.points = Vec::new();
        }
        Ok(())
    }

    fn defaults(&mut self, outer: &RawElement<'_>) -> Result<()> {
        let location = (self.locate)(outer.offset);
        self.tally.count_element(self.budget, location)?;
        let _joined = self.budget.reserve(outer.body.len() as u64)?;
        let start = Element::Descriptor(Descriptor::MetafileDefaultsReplacement);
        self.syntax.observe(&start);
        self.sink.element(start, location)?;
        for raw in RawElements::new(&outer.body, outer.body_offset, Some(self.budget)) {
            if raw.cut || raw.code == DEFAULTS_REPLACEMENT || matches!(raw.code, (0, 1..)) {
                let message = "does not fit in METAFILE DEFAULTS REPLACEMENT; skipped";
                let origin = origin(raw.code, (self.locate)(raw.offset));
                self.fault(FaultKind::Lost, origin, message);
                self.budget.tick(64)?;
            } else {
                self.element(raw)?;
            }
        }
        self.syntax.observe(&Element::EndDefaults);
        self.sink.element(Element::EndDefaults, location)
    }

    /// Keeps the start of an element that the file ends in, where the start alone is right.
    fn salvage(&mut self, raw: RawElement<'_>) -> Result<()> {
        let origin = origin(raw.code, (self.locate)(raw.offset));
        // Framing also stops short when the budget runs out.
        self.budget.poll().map_err(|error| error.at(origin))?;
        if self.progress == Progress::BetweenPictures && raw.code != BEGIN_PICTURE {
            self.fault(FaultKind::Harmless, origin, "stray bytes in place of END METAFILE");
            return Ok(());
        }
        self.fault(FaultKind::Truncated, origin, "the file ends inside this element");
        if raw.code == POLYLINE || raster::is_raster(raw.code) {
            return self.element(raw);
        }
        self.tally.skipped_bytes += raw.length();
        Ok(())
    }

    fn fault(&mut self, kind: FaultKind, origin: Origin, message: &str) {
        self.sink.fault(Fault { kind, origin, message: message.into() });
    }
}

fn origin((class, id): (u8, u8), location: Location) -> Origin {
    let element = Kind::from_code(class, id).map(|kind| kind.name);
    Origin { element, location: Some(location) }
}

fn decode<'a>(
    (class, id): (u8, u8),
    p: &mut Parameters<'a, '_>,
    points: &'a mut Vec<Point>,
) -> Decoded<Element<'a>> {
    match (class, id) {
        (1..=2 | 8..=9, _) | (5, 34..) if p.remaining() > LONGEST_LIST => Err(Problem::TooLong),
        (0, _) => control::delimiter(id, p).map(Element::Delimiter),
        (1, _) => descriptor::metafile(id, p).map(Element::Descriptor),
        (2, _) => descriptor::picture(id, p).map(Element::Picture),
        (3, _) => control::control(id, p).map(Element::Control),
        (4, _) => primitive::primitive(id, p, points).map(Element::Primitive),
        (5, _) => attribute::attribute(id, p).map(Element::Attribute),
        (6, 1) => control::escape(p).map(Element::Escape),
        (7, _) => control::external(id, p).map(Element::External),
        (8, _) => control::segment(id, p).map(Element::Segment),
        (9, 1) => control::structure_attribute(p).map(Element::StructureAttribute),
        _ => Err(Problem::UnknownElement),
    }
}
