//! Writes clear text as [`dump`](crate::cgm::dump) does, with a [`Note`] on whatever the way back
//! to the binary encoding would otherwise change.

use std::io::Write;

use super::{
    element_list::ElementList,
    job::{Job, Source, Target},
    note::Note,
};
use crate::{
    base::{Budget, Result},
    cgm::{
        binary, cleartext,
        dump::Transcript,
        element::{
            Delimiter, Descriptor, Element, Encoding, Framed, PictureDescriptor, Primitive, Tile,
            UTF_8_SWITCH,
        },
    },
};

/// The bytes that a note takes for each that it holds: those, its text, and the body that is
/// joined.
const NOTE_COST: usize = 8;

pub(super) struct ToText<'a> {
    transcript: Transcript<'a>,
    /// The element list of the text, which also has the elements that only the text needs.
    list: ElementList,
}

impl<'a> ToText<'a> {
    pub fn new(out: &'a mut dyn Write, budget: &'a Budget) -> Self {
        let mut transcript = Transcript::new(out, budget);
        transcript.added_mode_comment = Some(Note::Implied.to_comment());
        Self { transcript, list: ElementList::default() }
    }

    /// Writes an element of a binary metafile. `framed` are its bytes, unless it has been changed.
    fn transcribe(
        &mut self,
        element: &mut Element<'_>,
        framed: Option<Framed<'_>>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        let length = framed.map_or(0, |framed| framed.bytes.len());
        let is_list = matches!(element, Element::Descriptor(Descriptor::MetafileElementList(_)));
        let is_irregular = framed.is_some_and(|it| is_irregular(element, it, job))
            || cleartext::without_unspelled(element).is_some();
        let _held =
            job.budget.hold(if is_irregular || is_list { length * NOTE_COST } else { 0 })?;
        let bytes = |element: &Element<'_>| {
            Note::Bytes(framed.map_or_else(|| encoded(element, job), |it| it.body().into()))
        };
        let note = match element {
            Element::Primitive(Primitive::CellArray(array)) => {
                Some(if array.colours.run_count_bits.is_none() { Note::Packed } else { Note::Runs })
            }
            _ if is_irregular || is_list => Some(bytes(element)),
            _ => None,
        };
        let is_needed = match element {
            Element::Descriptor(Descriptor::MetafileElementList(entries)) => {
                self.list.amend(entries, &job.plan.implied) || is_irregular
            }
            _ => true,
        };
        let comment = note.filter(|_| is_needed).map(|note| note.to_comment());
        self.transcript.element(element, comment.as_deref())?;
        let mut is_unlisted = false;
        for kind in self.transcript.added.drain(..) {
            if !job.plan.implied.contains(&kind) {
                job.plan.implied.push(kind);
                is_unlisted |= self.list.lacks(kind);
            }
        }
        if is_unlisted { job.revise() } else { Ok(()) }
    }
}

impl Target for ToText<'_> {
    fn next_metafile(&mut self, job: &mut Job<'_, '_>) -> Result<()> {
        self.list = ElementList::default();
        self.transcript.next_metafile(job.encoding)
    }

    fn element(
        &mut self,
        element: &mut Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        match (source, &*element) {
            (Source::Binary(framed), Element::Delimiter(Delimiter::NoOp)) => {
                let _joined = job.budget.hold(framed.bytes.len())?;
                let body = framed.body();
                let is_padding = body.iter().all(|&byte| byte == 0);
                if is_padding { Ok(()) } else { self.undecoded((0, 0), &body, source, job) }
            }
            (Source::Binary(framed), _) => self.transcribe(element, Some(framed), job),
            (Source::Made, _) if job.encoding == Encoding::Binary => {
                self.transcribe(element, None, job)
            }
            (Source::Made, _) => self.transcript.element(element, None),
            (Source::Text(note), _) => {
                self.transcript.element(element, note.map(Note::to_comment).as_deref())
            }
        }
    }

    fn undecoded(
        &mut self,
        code: (u8, u8),
        body: &[u8],
        _: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        let _held = job.budget.hold(body.len().saturating_mul(NOTE_COST))?;
        self.transcript.comment(&Note::Element(code, body.into()).to_comment())
    }

    fn comment(&mut self, text: &str, _: &mut Job<'_, '_>) -> Result<()> {
        self.transcript.comment(text)
    }

    fn last_offset(&self) -> u64 {
        self.transcript.last_offset()
    }

    fn encoding(&self) -> Encoding {
        Encoding::Text
    }
}

fn encoded(element: &Element<'_>, job: &Job<'_, '_>) -> Vec<u8> {
    let mut body = Vec::new();
    binary::encode(element, &job.input, job.budget, &mut body);
    body
}

/// Whether an element's bytes say something that its clear text does not.
#[inline]
fn is_irregular(element: &Element<'_>, framed: Framed<'_>, job: &Job<'_, '_>) -> bool {
    framed.is_flawed
        || match element {
            // The length of a scale factor is the producer's choice.
            Element::Picture(
                PictureDescriptor::ScalingMode { .. }
                | PictureDescriptor::DeviceViewportSpecificationMode { .. },
            ) => encoded(element, job) != *framed.body(),
            // In clear text, this is spelled like a string that needs the whole file to be UTF-8.
            Element::Delimiter(_)
            | Element::Descriptor(_)
            | Element::External(_)
            | Element::StructureAttribute(_) => {
                framed.bytes.contains(&UTF_8_SWITCH[0])
                    && framed.bytes.windows(UTF_8_SWITCH.len()).any(|bytes| bytes == UTF_8_SWITCH)
                    && !matches!(framed.code, (0, 1) | (1, 12))
            }
            // In clear text, its data might pass for a record.
            Element::Escape(escape) => {
                escape.id > 0
                    && (escape.record.is_none() || !encoded(element, job).ends_with(&escape.data))
            }
            Element::Primitive(
                Primitive::Tile { tile, .. } | Primitive::BitonalTile { tile, .. },
            ) => {
                let Tile { compression, row_padding, ref parameters, .. } = *tile;
                let (parameters, (raw_parameters, data)) = (parameters.clone(), Default::default());
                let head = Tile { compression, row_padding, parameters, raw_parameters, data };
                let head = Element::Primitive(Primitive::Tile { tile: head, colour_precision: 0 });
                !encoded(&head, job).ends_with(&tile.raw_parameters)
            }
            _ => false,
        }
}
