//! The binary encoding (ISO 8632-3). Nothing outside this module knows about its bytes, or nom.
//!
//! Framing alone decides where an element ends, so a bad element never costs the next one.

mod attribute;
mod control;
mod descriptor;
mod frame;
mod number;
mod parameters;
mod primitive;
mod raster;
mod record;

use kurbo::Point;

use crate::base::{Limit, Limits, Location, Origin, Result};
use crate::element::{Descriptor, Element, Fault, FaultKind, Kind, Progress, Sink, Syntax};
use frame::{Frame, Frames};
use parameters::{Decoded, Flaw, Parameters, Problem};

const DEFAULTS_REPLACEMENT: (u8, u8) = (1, 12);
const POLYLINE: (u8, u8) = (4, 1);
/// The bytes of an element that holds lists or records rather than points or cells. Decoded, they
/// take up to 40 times as much, and the profile allows 32,767.
const LONGEST_LIST: usize = 4 << 20;

/// Whether `bytes` start with BEGIN METAFILE, after any padding.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let first = Frames::new(bytes, 0).find(|frame| frame.code != (0, 0));
    first.is_some_and(|frame| frame.code == (0, 1))
}

/// Streams the elements of a binary metafile into `sink`.
pub(crate) fn read(bytes: &[u8], limits: &Limits, sink: &mut dyn Sink) -> Result<()> {
    let mut reader = Reader {
        limits,
        sink,
        syntax: Syntax::default(),
        points: Vec::new(),
        count: 0,
        progress: Progress::Unfinished,
    };
    let mut frames = Frames::new(bytes, 0);
    for frame in frames.by_ref() {
        match frame.code {
            _ if frame.cut => return reader.salvage(frame),
            DEFAULTS_REPLACEMENT => reader.defaults(&frame)?,
            _ => reader.element(frame)?,
        }
        if reader.progress == Progress::Ended {
            break;
        }
    }
    reader.finish(frames.rest(), bytes.len());
    Ok(())
}

struct Reader<'r> {
    limits: &'r Limits,
    sink: &'r mut dyn Sink,
    syntax: Syntax,
    /// The point list of the current element.
    points: Vec<Point>,
    count: u64,
    progress: Progress,
}

impl Reader<'_> {
    fn element(&mut self, mut frame: Frame<'_>) -> Result<()> {
        let location = Location::Byte(frame.offset);
        self.count += 1;
        self.limits.check(Limit::Elements, self.count).map_err(|error| error.at(location))?;
        let (code, origin) = (frame.code, || origin(frame.code, frame.offset));
        let (decoded, flaw) = if raster::is_raster(code) {
            (raster::decode(code.1, std::mem::take(&mut frame.body), &self.syntax), None)
        } else {
            let mut parameters = Parameters::new(&frame.body, &self.syntax);
            (decode(code, &mut parameters, &mut self.points), parameters.finish())
        };
        match decoded {
            Ok(element) => {
                if let Some(Flaw(kind, message)) = flaw {
                    self.sink.fault(Fault { kind, origin: origin(), message: message.into() });
                }
                self.syntax.observe(&element);
                self.progress = self.progress.after(&element);
                self.sink.element(element, location)
            }
            Err(problem) => {
                let message = problem.describe(code);
                self.sink.fault(Fault { kind: FaultKind::Lost, origin: origin(), message });
                Ok(())
            }
        }
    }

    fn defaults(&mut self, outer: &Frame<'_>) -> Result<()> {
        let location = Location::Byte(outer.offset);
        self.count += 1;
        self.limits.check(Limit::Elements, self.count).map_err(|error| error.at(location))?;
        let start = Element::Descriptor(Descriptor::MetafileDefaultsReplacement);
        self.syntax.observe(&start);
        self.sink.element(start, location)?;
        for frame in Frames::new(&outer.body, outer.body_offset) {
            if frame.cut || frame.code == DEFAULTS_REPLACEMENT || matches!(frame.code, (0, 1..)) {
                let message = "does not fit in METAFILE DEFAULTS REPLACEMENT; skipped";
                self.fault(FaultKind::Lost, origin(frame.code, frame.offset), message);
            } else {
                self.element(frame)?;
            }
        }
        self.syntax.observe(&Element::EndDefaults);
        self.sink.element(Element::EndDefaults, location)
    }

    /// Keeps the start of an element that the file ends in, where the start alone is right.
    fn salvage(&mut self, frame: Frame<'_>) -> Result<()> {
        let origin = origin(frame.code, frame.offset);
        if self.progress == Progress::BetweenPictures && frame.code != (0, 3) {
            self.fault(FaultKind::Harmless, origin, "stray bytes in place of END METAFILE");
            return Ok(());
        }
        self.fault(FaultKind::Truncated, origin, "the file ends inside this element");
        if frame.code == POLYLINE || raster::is_raster(frame.code) {
            self.element(frame)?;
        }
        Ok(())
    }

    fn finish(&mut self, rest: &[u8], length: usize) {
        // Zeros are no-ops, which pad a file to a whole number of records.
        if let Some((kind, message)) = self.progress.fault(rest.iter().any(|&byte| byte != 0)) {
            self.fault(kind, Location::Byte(length - rest.len()).into(), message);
        }
    }

    fn fault(&mut self, kind: FaultKind, origin: Origin, message: &str) {
        self.sink.fault(Fault { kind, origin, message: message.into() });
    }
}

fn origin((class, id): (u8, u8), offset: usize) -> Origin {
    let element = Kind::from_code(class, id).map(|kind| kind.name);
    Origin { element, location: Some(Location::Byte(offset)) }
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
