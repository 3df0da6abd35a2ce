//! Writes the binary encoding. What comes from a binary metafile unchanged is copied, and the rest
//! is encoded.

use super::{
    cells,
    job::{Job, Source, Target},
    note::{self, Note},
    precisions::{Precisions, QUANTITIES},
    spool::Spool,
};
use crate::{
    base::{Reservation, Result, WarningKind},
    cgm::{
        binary::{self, Fit, Quantity, Rounding},
        dump::BINARY_DEFAULTS,
        element::{
            Delimiter, Descriptor, Element, Encoding, Framed, PictureDescriptor, Size, Syntax,
            VdcType, modal_size,
        },
    },
};

const DEFAULTS_REPLACEMENT: (u8, u8) = (1, 12);
/// Buffers keep this much room from one element to the next.
const KEPT_ROOM: usize = 64 << 10;

pub(super) struct ToBinary<'j, 'a> {
    spool: &'j Spool<'a>,
    /// The precisions and modes that the output has set.
    syntax: Syntax,
    precisions: Precisions,
    /// The parameters of the current element, and the whole of it.
    body: Vec<u8>,
    framed: Vec<u8>,
    /// The elements of the METAFILE DEFAULTS REPLACEMENT that is open.
    defaults: Option<Defaults>,
    /// Whether the text is giving the defaults of the binary encoding, which go without saying.
    is_implied: bool,
    /// Whether no picture or segment of the metafile has begun.
    is_in_descriptor: bool,
    cells: u64,
    length: u64,
    last_offset: u64,
}

struct Defaults {
    elements: Vec<u8>,
    held: Reservation,
    /// Whether an element has been left out of it as going without saying.
    has_implied: bool,
}

impl<'j, 'a> ToBinary<'j, 'a> {
    pub fn new(spool: &'j Spool<'a>) -> Self {
        Self {
            spool,
            syntax: Syntax::default(),
            precisions: Precisions::default(),
            body: Vec::new(),
            framed: Vec::new(),
            defaults: None,
            is_implied: false,
            is_in_descriptor: true,
            cells: 0,
            length: 0,
            last_offset: 0,
        }
    }

    /// Writes the bytes of a whole element.
    #[inline]
    fn push(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(Defaults { elements, held, .. }) = &mut self.defaults {
            return held.make_room(elements, bytes.len()).map(|()| elements.extend(bytes));
        }
        (self.last_offset, self.length) = (self.length, self.length + bytes.len() as u64);
        self.spool.push(bytes)
    }

    fn frame(&mut self, code: (u8, u8), body: &[u8], job: &Job<'_, '_>) -> Result<()> {
        let _held = job.budget.hold(body.len().saturating_mul(2))?;
        let mut framed = std::mem::take(&mut self.framed);
        binary::push_element(code, body, &mut framed);
        self.push(&framed)?;
        self.framed = emptied(framed);
        Ok(())
    }

    #[inline]
    fn copy(&mut self, framed: Framed<'_>, job: &Job<'_, '_>) -> Result<()> {
        match framed.sound_bytes() {
            Some(bytes) => self.push(bytes),
            None => {
                let _joined = job.budget.hold(framed.bytes.len())?;
                self.frame(framed.code, &framed.body(), job)
            }
        }
    }

    fn begin_defaults(&mut self, job: &mut Job<'_, '_>) {
        let held = job.budget.reservation();
        self.defaults = Some(Defaults { elements: Vec::new(), held, has_implied: false });
        self.observe(&Element::Descriptor(Descriptor::MetafileDefaultsReplacement));
    }

    fn end_defaults(&mut self, source: Source<'_>, job: &mut Job<'_, '_>) -> Result<()> {
        let Some(Defaults { elements, has_implied, .. }) = &self.defaults.take() else {
            job.warn(WarningKind::BadElement, "it ends nothing; skipped");
            return Ok(());
        };
        self.observe(&Element::EndDefaults);
        // The last element in it may lack its pad byte.
        let is_same = |body: &[u8]| matches!(elements.strip_prefix(body), Some([] | [0]));
        match source {
            Source::Binary(framed) if !framed.is_cut && is_same(&framed.body()) => {
                self.copy(framed, job)
            }
            _ if *has_implied && elements.is_empty() => Ok(()),
            _ => self.frame(DEFAULTS_REPLACEMENT, elements, job),
        }
    }

    #[inline]
    fn observe(&mut self, element: &Element<'_>) {
        self.syntax.observe(element);
        self.precisions.observe(element);
    }

    /// Writes an element that has no bytes to copy, at the precisions as they are.
    fn write(
        &mut self,
        element: &Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        match element {
            Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => {
                self.begin_defaults(job);
                return Ok(());
            }
            Element::EndDefaults => return self.end_defaults(source, job),
            _ => {}
        }
        let (kind, fit) = (element.kind(), self.encode(element, source, job)?);
        let (code, body) = ((kind.class, kind.id), std::mem::take(&mut self.body));
        let noted = match source {
            Source::Text(Some(Note::Bytes(noted))) => Some(noted),
            _ => None,
        };
        if let Some(noted) =
            noted.filter(|it| note::bytes_hold(it, element, &body, &self.syntax, job))
        {
            self.frame(code, noted, job)?;
        } else if let Some(reason) = fit.invalid.or(fit.overflow.map(|_| "a value is out of range"))
        {
            job.warn(WarningKind::BadValue, format!("{reason} in the binary encoding; skipped"));
            return Ok(());
        } else {
            if fit.real.max(fit.vdc).max(fit.other) == Rounding::Lossy {
                let message = "a number has more digits than its precision holds, and is rounded";
                job.warn(WarningKind::BadValue, message);
            }
            if fit.has_narrow_colour && self.precisions.has_stretched_extent {
                let message = "a colour with no component above 255 now counts to the precision's \
                    end, as the file's others do";
                job.warn(WarningKind::BadValue, message);
            }
            self.frame(code, &body, job)?;
        }
        self.body = emptied(body);
        self.observe(element);
        Ok(())
    }

    /// Leaves the parameters of `element` in `self.body`. If it comes from clear text and needs
    /// more than the precisions hold, they are raised.
    fn encode(
        &mut self,
        element: &Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<Fit> {
        loop {
            self.body.clear();
            let mut fit = binary::encode(element, &self.syntax, job.budget, &mut self.body);
            job.budget.tick(0)?;
            if matches!(source, Source::Made) {
                fit.vdc = Rounding::Exact;
            }
            if job.encoding == Encoding::Binary || fit == Fit::default() {
                return Ok(fit);
            }
            let short = self.precisions.falls_short(fit, &self.syntax, &job.plan.needs);
            if short.map_or(Ok(false), |quantity| self.declare(quantity, false, job))? {
                continue;
            } else if job.spool.can_restart()
                && self.precisions.learn(short, fit, &self.syntax, &mut job.plan.needs)
            {
                job.revise()?;
                continue;
            }
            return Ok(fit);
        }
    }

    /// Writes an element that the input does not have.
    fn add(&mut self, element: &Element<'_>, job: &mut Job<'_, '_>) -> Result<()> {
        job.announce(element.kind())?;
        self.write(element, Source::Made, job)
    }

    /// Raises the precision of `quantity` to what the plan needs, and says whether it was less.
    /// With `by_default`, it is the one that pictures start with.
    fn declare(
        &mut self,
        quantity: Quantity,
        by_default: bool,
        job: &mut Job<'_, '_>,
    ) -> Result<bool> {
        let syntax = if by_default { self.syntax.at_picture() } else { self.syntax.clone() };
        let missing = self.precisions.missing(quantity, by_default, &syntax, &job.plan.needs);
        let Some(element) = missing else { return Ok(false) };
        if matches!(element, Element::Control(_)) && self.is_in_descriptor {
            self.add_default(&element, job)?;
        } else {
            self.add(&element, job)?;
        }
        Ok(true)
    }

    fn add_default(&mut self, element: &Element<'_>, job: &mut Job<'_, '_>) -> Result<()> {
        if self.defaults.is_some() {
            return self.add(element, job);
        }
        let begin = Element::Descriptor(Descriptor::MetafileDefaultsReplacement);
        [&begin, element, &Element::EndDefaults].iter().try_for_each(|it| self.add(it, job))
    }

    /// Declares all that the plan needs and the text's descriptor has not said.
    fn end_precisions(&mut self, job: &mut Job<'_, '_>) -> Result<()> {
        for quantity in QUANTITIES {
            while self.declare(quantity, true, job)? {}
        }
        if let Some(extent) = self.precisions.missing_value_extent(&self.syntax, &job.plan.needs) {
            self.add(&extent, job)?;
        }
        let extent = self.precisions.missing_vdc_extent(&job.input, &self.syntax);
        extent.map_or(Ok(()), |extent| self.add_default(&extent, job))
    }

    /// Sets the specification mode that a size has in the text, unless its length will show it.
    fn set_mode_of(&mut self, element: &Element<'_>, job: &mut Job<'_, '_>) -> Result<()> {
        let Some((size, mode_of, select)) = modal_size(element) else { return Ok(()) };
        let needed = mode_of(&job.input.modes);
        let shows = matches!((element, size), (Element::Attribute(_), Size::Vdc(_)))
            && binary::is_vdc_shorter_than_real(&self.syntax);
        if needed == mode_of(&self.syntax.modes) || shows {
            return Ok(());
        }
        self.add(&Element::Picture(select(needed)), job)
    }

    fn translate(
        &mut self,
        element: &mut Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        let note = if let Source::Text(note) = source { note } else { None };
        if note == Some(&Note::Implied) && is_specification_mode(element) {
            return Ok(());
        }
        let begins_defaults =
            matches!(element, Element::Descriptor(Descriptor::MetafileDefaultsReplacement));
        if self.defaults.is_some() && (begins_defaults || matches!(element, Element::Delimiter(_)))
        {
            job.warn(
                WarningKind::BadElement,
                "METAFILE DEFAULTS REPLACEMENT has not ended before it",
            );
            self.end_defaults(Source::Made, job)?;
        }
        if self.is_in_descriptor && element.ends_precisions() {
            self.end_precisions(job)?;
            self.is_in_descriptor = begins_defaults;
        }
        let is_in_force = self.precisions.translate(element, &self.syntax, &job.plan.needs);
        if self.is_implied && is_in_force == Some(true) {
            self.defaults.iter_mut().for_each(|defaults| defaults.has_implied = true);
            return Ok(());
        }
        // Only real VDC have a default that clear text must put in METAFILE DEFAULTS REPLACEMENT.
        self.is_implied &= is_in_force.is_some()
            || begins_defaults && job.input.vdc_type == VdcType::Real
            || matches!(source, Source::Made);
        self.set_mode_of(element, job)?;
        element.count_cells(&mut self.cells, job.budget)?;
        let _held = cells::adapt(element, note, &self.syntax, job)?;
        self.write(element, source, job)
    }
}

fn is_specification_mode(element: &Element<'_>) -> bool {
    use PictureDescriptor::*;
    matches!(
        element,
        Element::Picture(
            LineWidthSpecificationMode(_)
                | MarkerSizeSpecificationMode(_)
                | EdgeWidthSpecificationMode(_)
        )
    )
}

fn emptied(mut buffer: Vec<u8>) -> Vec<u8> {
    buffer.clear();
    buffer.shrink_to(KEPT_ROOM);
    buffer
}

impl Target for ToBinary<'_, '_> {
    fn next_metafile(&mut self, job: &mut Job<'_, '_>) -> Result<()> {
        *self = Self { cells: self.cells, length: self.length, ..Self::new(self.spool) };
        if job.encoding == Encoding::Text {
            self.spool.doubt();
            job.plan.needs.warn(&mut job.warnings);
        }
        Ok(())
    }

    fn element(
        &mut self,
        element: &mut Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        match (source, &*element) {
            _ if job.encoding == Encoding::Text => self.translate(element, source, job),
            (_, Element::Descriptor(Descriptor::MetafileDefaultsReplacement))
            | (_, Element::EndDefaults)
            | (Source::Made | Source::Text(_), _) => self.write(element, source, job),
            (Source::Binary(framed), _) => {
                self.syntax.observe(element);
                self.copy(framed, job)
            }
        }
    }

    fn undecoded(
        &mut self,
        code: (u8, u8),
        body: &[u8],
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()> {
        if let Source::Binary(framed) = source {
            return self.copy(framed, job);
        }
        // A comment must not draw, nor change how the elements after it are read.
        let mut points = Vec::new();
        match binary::decode_alone(code, body, &self.syntax, &mut points, job.budget) {
            None | Some((Element::Delimiter(Delimiter::NoOp), _)) => self.frame(code, body, job),
            Some((element, _)) => {
                let message = format!("a note holds a whole {}; skipped", element.kind().name);
                job.warn(WarningKind::BadElement, message);
                Ok(())
            }
        }
    }

    fn comment(&mut self, text: &str, job: &mut Job<'_, '_>) -> Result<()> {
        if text.trim() == BINARY_DEFAULTS {
            self.is_implied = true;
        } else {
            job.warn(WarningKind::Unsupported, "the binary encoding has no comments; left out");
        }
        Ok(())
    }

    fn last_offset(&self) -> u64 {
        self.last_offset
    }

    fn encoding(&self) -> Encoding {
        Encoding::Binary
    }
}
