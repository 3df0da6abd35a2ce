//! The binary encoding (ISO 8632-3). Nothing outside this module knows about its bytes, or nom.
//!
//! Decoding and encoding both run from [`super::grammar`], through the [`form::Form`] of each
//! parameter. Framing alone decides where an element ends, so a bad element never costs the next
//! one.

mod body;
mod compound;
mod form;
mod framing;
mod grammar;
mod number;
mod parameters;
mod raster;
mod record;
mod repair;
#[cfg(test)]
mod tests;

use kurbo::Point;

use crate::{
    base::{Budget, Location, Origin, Reservation, Result, lean},
    cgm::{
        element::{
            Descriptor, Element, Encoding, Fault, FaultKind, Framed, Kind, LONGEST_LIST, Progress,
            Sink, Syntax, Tally, reserve_decoding,
        },
        window::{LOOKAHEAD, Window},
    },
};
use body::Body;
pub(crate) use body::{Fit, Quantity, Rounding};
use framing::{BEGIN_METAFILE, NO_OP, RawElement, RawElements};
pub(crate) use framing::{Framing, push_element};
pub(crate) use number::is_vdc_shorter_than_real;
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

/// Streams the binary metafile that `window` starts with into `sink`, and moves the window past it.
/// Gives how far the metafile came.
///
/// `locate` turns an offset of the window into a place in the file. `pads_partitions` is shared by
/// the metafiles of one file, so that the cost of settling it stays linear.
pub(crate) fn read(
    window: &mut dyn Window,
    locate: &dyn Fn(usize) -> Location,
    pads_partitions: &mut Option<bool>,
    budget: &Budget,
    tally: &mut Tally,
    sink: &mut dyn Sink,
) -> Result<Progress> {
    let (syntax, points, progress) = (Syntax::default(), Vec::new(), Progress::Unfinished);
    let mut reader = Reader { locate, budget, tally, sink, syntax, points, progress };
    loop {
        let mut elements = RawElements::new(window.bytes(), window.offset(), Some(budget));
        (elements.pads_partitions, elements.is_partial) = (*pads_partitions, !window.is_last());
        let has_ended = reader.elements(&mut elements)?;
        let length = elements.offset() - window.offset();
        *pads_partitions = elements.pads_partitions;
        if has_ended {
            return window.advance(length).map(|()| reader.progress);
        }
        window.make_progress(length)?;
    }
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
    /// Reads as many elements as are in sight, and says whether the metafile has ended.
    fn elements(&mut self, elements: &mut RawElements<'_>) -> Result<bool> {
        while !self.progress.has_ended() {
            // The margin is for telling how partitions are padded.
            if !lean::IS_LEAN && elements.is_partial && !elements.has_whole_element(LOOKAHEAD / 2) {
                return Ok(false);
            }
            // A metafile that lacks END METAFILE ends where the next begins.
            if self.progress == Progress::BetweenPictures
                && elements.next_code() == Some(BEGIN_METAFILE)
            {
                break;
            }
            match elements.next() {
                None => break,
                Some(raw) if raw.cut => {
                    self.salvage(raw)?;
                    // Its fault is reported, so nothing more is to be said of the end.
                    self.progress = Progress::Ended;
                    elements.skip_bytes(usize::MAX);
                }
                Some(raw) if raw.code == DEFAULTS_REPLACEMENT => self.defaults(&raw)?,
                Some(raw) => self.element(raw)?,
            }
        }
        Ok(true)
    }

    fn element(&mut self, mut raw: RawElement<'_>) -> Result<()> {
        let location = (self.locate)(raw.offset);
        self.tally.count_element(self.budget, location)?;
        let (code, origin) = (raw.code, || origin(raw.code, location));
        let (length, framed) = (raw.length(), raw.framed(false));
        let held = reserve_decoding(code, length, Encoding::Binary, self.budget);
        let held = held.map_err(|error| error.at(origin()))?;
        let (decoded, flaw) = if raster::is_raster(code) {
            (raster::decode(code, std::mem::take(&mut raw.body), &self.syntax), None)
        } else {
            decode(code, &raw.body, &self.syntax, &mut self.points, self.budget)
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
                let framed = Framed { is_flawed: flaw.is_some(), ..framed };
                self.sink.binary_element(element, location, framed)?;
            }
            Err(problem) => {
                let message = problem.describe(code);
                self.tally.skipped_bytes += length;
                let fault = Fault { kind: FaultKind::Lost, origin: origin(), message };
                self.sink.undecoded(fault, framed)?;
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
        self.sink.binary_element(start, location, outer.framed(false))?;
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
        self.sink.binary_element(Element::EndDefaults, location, outer.framed(false))
    }

    /// Keeps the start of an element that the file ends in, where the start alone is right.
    fn salvage(&mut self, raw: RawElement<'_>) -> Result<()> {
        let origin = origin(raw.code, (self.locate)(raw.offset));
        // Framing also stops short when the budget runs out.
        self.budget.poll().map_err(|error| error.at(origin))?;
        if self.progress == Progress::BetweenPictures && raw.code != BEGIN_PICTURE {
            self.fault(FaultKind::Surplus, origin, "stray bytes in place of END METAFILE");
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

/// Decodes an element's parameters. Its points go into `points`.
#[inline]
fn decode<'a>(
    code: (u8, u8),
    body: &'a [u8],
    syntax: &Syntax,
    points: &'a mut Vec<Point>,
    budget: &Budget,
) -> (Decoded<Element<'a>>, Option<Flaw>) {
    if matches!(code, (1..=2 | 8..=9, _) | (5, 34..)) && body.len() > LONGEST_LIST {
        return (Err(Problem::TooLong), None);
    }
    let mut p = Parameters::new(body, syntax).within(budget, points);
    let decoded = grammar::read(code, &mut p).or_else(|problem| {
        p = Parameters::new(body, syntax);
        repair::read(code, &mut p, problem)
    });
    (decoded, p.finish())
}

/// The element with this class and id whose parameters are `body`, with its memory, unless it
/// cannot be decoded. If the budget has no room for it, the budget's next tick fails.
pub(crate) fn decode_alone<'a>(
    code: (u8, u8),
    body: &'a [u8],
    syntax: &Syntax,
    points: &'a mut Vec<Point>,
    budget: &Budget,
) -> Option<(Element<'a>, Option<Reservation>)> {
    let held = budget.or_stop(reserve_decoding(code, body.len(), Encoding::Binary, budget))?;
    let element = match code {
        DEFAULTS_REPLACEMENT => Element::Descriptor(Descriptor::MetafileDefaultsReplacement),
        _ => decode(code, body, syntax, points, budget).0.ok()?,
    };
    Some((element, held))
}

/// Appends the parameters of `element` to `out`, at the precisions of `syntax`.
pub(crate) fn encode(
    element: &Element<'_>,
    syntax: &Syntax,
    budget: &Budget,
    out: &mut Vec<u8>,
) -> Fit {
    let mut body = Body::new(out, syntax, budget);
    grammar::write(element, &mut body);
    body.fit
}
