//! One pass over the input: each element is selected, amended and given to the target.

use std::{collections::btree_map, iter::Peekable};

use super::{
    ConvertOptions,
    amendment::{Addition, Amendments, Change},
    directory::Directories,
    element_list::ElementList,
    job::{Job, Source, Target},
    note::Note,
    outline::Outline,
    recode,
    selection::Selection,
    upgrade::Upgrade,
};
use crate::{
    base::{Error, ErrorKind, Location, Origin, Reservation, Result, Warning, WarningKind},
    cgm::{
        element::{
            Delimiter, Descriptor, Element, Encoding, Fault, FaultKind, Framed, Kind, Sink,
            StringEncoding, Syntax, decode_undeclared,
        },
        input::Replay,
    },
};

pub(super) struct Pass<'j, 'a> {
    job: Job<'j, 'a>,
    target: Box<dyn Target + 'j>,
    amendments: &'j Amendments,
    changes: Peekable<btree_map::Iter<'j, u64, Change>>,
    /// How many elements and metafiles of the input came before the current ones.
    elements: u64,
    metafiles: usize,
    /// That of the current metafile, if it is amended.
    upgrade: Option<Upgrade>,
    /// Whether no picture, segment or defaults of the current metafile have begun.
    is_before_defaults: bool,
    /// The note on the next element, with its memory.
    note: Option<(Note, Option<Reservation>)>,
    selection: Selection,
    outline: Outline,
    directories: Directories,
    has_loss: bool,
    has_graphics: bool,
}

impl<'j, 'a> Pass<'j, 'a> {
    pub fn new(
        job: Job<'j, 'a>,
        target: Box<dyn Target + 'j>,
        amendments: &'j Amendments,
        options: &ConvertOptions,
    ) -> Self {
        let selection = Selection::new(options.picture);
        Self {
            directories: Directories::new(selection.is_partial(), &job),
            job,
            target,
            amendments,
            changes: amendments.changes.iter().peekable(),
            elements: 0,
            metafiles: 0,
            upgrade: None,
            is_before_defaults: true,
            note: None,
            selection,
            outline: Outline::default(),
            has_loss: false,
            has_graphics: false,
        }
    }

    pub fn run(&mut self, encoding: Encoding, replay: &mut Replay<'_>) -> Result<()> {
        if self.selection.is_partial() || !self.amendments.changes.is_empty() {
            self.job.spool.doubt();
        }
        self.begin_metafile(encoding)?;
        replay(self)?;
        self.end_metafile()?;
        self.selection.finish()?;
        if self.has_loss && !self.has_graphics {
            let warnings = self.job.warnings.clone().into_vec();
            let cause = Warning::root_cause(&warnings).map(|cause| format!(": {cause}"));
            let message = format!("nothing of a picture can be read{}", cause.unwrap_or_default());
            return Err(Error::new(ErrorKind::Malformed, message));
        }
        self.directories.finish(&mut self.job)
    }

    pub fn into_job(self) -> Job<'j, 'a> {
        self.job
    }

    fn begin_metafile(&mut self, encoding: Encoding) -> Result<()> {
        let job = &mut self.job;
        (job.input, job.encoding, job.list) = (Syntax::default(), encoding, ElementList::default());
        self.upgrade = self.amendments.upgrades.get(&self.metafiles).copied();
        (self.is_before_defaults, self.note) = (true, None);
        self.selection.next_metafile(self.metafiles, job);
        self.target.next_metafile(job)
    }

    /// Ends whatever the input has left open.
    fn end_metafile(&mut self) -> Result<()> {
        self.job.origin = Origin::default();
        while let Some(mut element) = self.outline.next_ending() {
            self.write(&mut element, Source::Made)?;
        }
        Ok(())
    }

    #[inline]
    fn receive(&mut self, element: &mut Element<'_>, at: Location, from: Source<'_>) -> Result<()> {
        self.job.origin = Origin::new(element.kind().name, at);
        self.amend(element, from).map_err(|error| error.at(self.job.origin))
    }

    #[inline]
    fn amend(&mut self, element: &mut Element<'_>, source: Source<'_>) -> Result<()> {
        let change = self.changes.next_if(|(place, _)| **place == self.elements).map(|it| it.1);
        self.elements += 1;
        self.job.input.observe(element);
        let is_taken = self.selection.takes(element, self.metafiles, &mut self.job)?;
        if !is_taken || !self.outline.is_open() && !self.open_metafile(element, source)? {
            return Ok(());
        }
        let source = self.recode(element, source)?;
        let Some(upgrade) = self.upgrade else { return self.write(element, source) };
        if self.is_before_defaults && element.ends_precisions() {
            self.is_before_defaults = false;
            upgrade.defaults().try_for_each(|element| self.add(element))?;
        }
        change.map_or(Ok(()), |change| self.add_all(&change.before))?;
        let admits_controls = self.outline.is_in_body() || self.outline.is_in_defaults;
        let kind = element.kind();
        match upgrade.apply(element, &self.job.input, admits_controls) {
            _ if change.is_some_and(|change| change.removes) => {}
            true if element.kind() != kind => self.add(element.clone())?,
            true => self.write(element, Source::Made)?,
            false => self.write(element, source)?,
        }
        if matches!(element, Element::Delimiter(Delimiter::BeginMetafile(_))) {
            upgrade.missing_version().map_or(Ok(()), |mut it| self.write(&mut it, Source::Made))?;
        }
        change.map_or(Ok(()), |change| self.add_all(&change.after))
    }

    /// Sees to it that a metafile starts with BEGIN METAFILE, and says whether `first` is kept.
    fn open_metafile(&mut self, first: &Element<'_>, source: Source<'_>) -> Result<bool> {
        match (first, source) {
            (Element::Delimiter(Delimiter::BeginMetafile(_)), _) => {}
            (Element::Delimiter(Delimiter::NoOp), Source::Binary(framed)) => {
                if framed.body().iter().any(|&byte| byte != 0) {
                    self.job.warn(WarningKind::BadElement, "it is before BEGIN METAFILE; left out");
                }
                return Ok(false);
            }
            // The input's own could not be read.
            _ => {
                let mut begin = Element::Delimiter(Delimiter::BeginMetafile(Default::default()));
                let source = self.recode(&mut begin, Source::Made)?;
                self.write(&mut begin, source)?;
            }
        }
        Ok(true)
    }

    /// Whether the strings of the current metafile change from Latin-1 to UTF-8.
    fn is_recoded(&self) -> bool {
        let Job { plan, input, encoding, .. } = &self.job;
        let is_needed = self.upgrade.is_some_and(|upgrade| upgrade.needs_utf_8)
            || plan.needs_utf_8 && *encoding == Encoding::Text;
        is_needed && input.strings == StringEncoding::Latin1
    }

    /// Gives `element` the string encoding of the output, and gives its source after that.
    #[inline]
    fn recode<'s>(&mut self, element: &mut Element<'_>, source: Source<'s>) -> Result<Source<'s>> {
        if matches!(source, Source::Text(None))
            && self.job.input.strings == StringEncoding::Latin1
            && recode::is_needed_by(element)
            && self.target.encoding() == Encoding::Binary
            && (self.job.plan.needs_utf_8 || self.job.spool.can_restart())
        {
            self.job.warn(WarningKind::Unsupported, recode::REASON);
            if !std::mem::replace(&mut self.job.plan.needs_utf_8, true) {
                self.job.revise()?;
            }
        }
        Ok(if self.is_recoded() && recode::to_utf_8(element) { Source::Made } else { source })
    }

    fn add_all(&mut self, additions: &[Addition]) -> Result<()> {
        let strings = if self.is_recoded() { StringEncoding::Utf8 } else { self.job.input.strings };
        additions.iter().try_for_each(|addition| {
            let element = addition.element(strings, &mut self.job);
            self.job.budget.tick(64).and_then(|()| self.add(element))
        })
    }

    /// Writes an element that the input does not have.
    fn add(&mut self, mut element: Element<'_>) -> Result<()> {
        self.job.announce(element.kind())?;
        self.write(&mut element, Source::Made)
    }

    #[inline]
    fn write(&mut self, element: &mut Element<'_>, mut source: Source<'_>) -> Result<()> {
        let job = &mut self.job;
        let has_changed = match element {
            Element::Descriptor(Descriptor::MetafileElementList(entries)) => {
                // The plan is for all metafiles of the input, and only some may be amended.
                let belongs = |kind: &&Kind| self.upgrade.is_some() || kind.version <= 2;
                let added: Vec<_> = job.plan.added.iter().filter(belongs).copied().collect();
                job.budget.tick(entries.len() * (8 + added.len()))?;
                job.list.amend(entries, &added)
            }
            _ => self.directories.correct(element, job)?,
        };
        if has_changed {
            source = Source::Made;
        }
        self.has_graphics |= matches!(element, Element::Primitive(_) | Element::Segment(_));
        job.budget.tick(self.outline.observe(element))?;
        self.target.element(element, source, job)?;
        self.directories.record(element, || self.target.last_offset())
    }

    /// Whether an element that cannot be decoded has a place in the output where it stands.
    fn has_place_for_undecoded(&self) -> bool {
        self.selection.is_taking() && self.outline.is_open()
    }
}

impl Sink for Pass<'_, '_> {
    fn element(&mut self, mut element: Element<'_>, at: Location) -> Result<()> {
        let note = self.note.take();
        self.receive(&mut element, at, Source::Text(note.as_ref().map(|note| &note.0)))
    }

    fn binary_element(
        &mut self,
        mut element: Element<'_>,
        at: Location,
        of: Framed<'_>,
    ) -> Result<()> {
        self.receive(&mut element, at, Source::Binary(of))
    }

    fn fault(&mut self, fault: Fault) {
        if fault.origin.location.is_some() && !self.selection.is_taking() {
            return;
        }
        self.has_loss |= matches!(fault.kind, FaultKind::Lost | FaultKind::Truncated);
        match fault.kind {
            FaultKind::Surplus => {
                let message = format!("{}; that is left out", fault.message);
                self.job.warnings.push(WarningKind::BadElement, fault.origin, message);
            }
            FaultKind::Omitted => {
                let message = fault.message.replace("not drawn", "not written");
                Fault { message, ..fault }.warn(&mut self.job.warnings);
            }
            _ => fault.warn(&mut self.job.warnings),
        }
    }

    fn undecoded(&mut self, fault: Fault, framed: Framed<'_>) -> Result<()> {
        if framed.is_cut || !self.has_place_for_undecoded() {
            self.fault(fault);
            return Ok(());
        }
        let (job, problem) = (&mut self.job, fault.message.trim_end_matches("; skipped"));
        job.origin = fault.origin;
        match (self.target.encoding(), fault.origin.element) {
            (Encoding::Binary, None) => {}
            (Encoding::Binary, Some(_)) => {
                job.warn(WarningKind::BadElement, format!("{problem}; it is copied as it is"));
            }
            (Encoding::Text, _) => {
                job.warn(WarningKind::BadElement, format!("{problem}; it is kept in a comment"));
            }
        }
        let _joined = job.budget.hold(framed.bytes.len())?;
        let written =
            self.target.undecoded(framed.code, &framed.body(), Source::Binary(framed), job);
        written.map_err(|error| error.at(fault.origin))
    }

    fn comment(&mut self, text: &[u8], at: Location) -> Result<()> {
        /// Latin-1 may triple in UTF-8, and each character may then become an escape.
        const PER_BYTE: usize = 16;
        if !self.selection.is_taking() {
            return Ok(());
        }
        let has_place = self.has_place_for_undecoded();
        let job = &mut self.job;
        job.origin = at.into();
        let held = job.budget.hold(text.len().saturating_mul(PER_BYTE)).map_err(|it| it.at(at))?;
        job.budget.tick(text.len())?;
        let text = decode_undeclared(text);
        match Note::parse(&text) {
            Some(Note::Element(code, body)) if has_place => {
                self.target.undecoded(code, &body, Source::Text(None), job)
            }
            Some(Note::Element(..)) | None => self.target.comment(&text, job),
            Some(note) => {
                self.note = Some((note, held));
                Ok(())
            }
        }
    }

    fn next_metafile(&mut self, encoding: Encoding, _: Location) -> Result<()> {
        self.end_metafile()?;
        self.metafiles += 1;
        self.job.budget.tick(256).and_then(|()| self.begin_metafile(encoding))
    }
}
