//! What the stages of a pass share.

use super::{
    directory::Offsets, element_list::ElementList, note::Note, precisions::Needs, spool::Spool,
};
use crate::{
    base::{Budget, Error, ErrorKind, Origin, Result, WarningKind, Warnings},
    cgm::element::{Element, Encoding, Framed, Kind, Syntax},
};

/// What earlier passes have found out.
#[derive(Default)]
pub(super) struct Plan {
    pub needs: Needs,
    /// The kinds of element that are added to the file.
    pub added: Vec<Kind>,
    /// Those that only its clear text has.
    pub implied: Vec<Kind>,
    pub offsets: Offsets,
    /// Whether clear text has strings that Latin-1 cannot hold.
    pub needs_utf_8: bool,
    /// Which metafile of the input has the picture that is taken out.
    pub metafile: usize,
}

pub(super) struct Job<'j, 'a> {
    pub plan: &'j mut Plan,
    pub spool: &'j Spool<'a>,
    pub budget: &'j Budget,
    /// The precisions and modes of the input, and its encoding.
    pub input: Syntax,
    pub encoding: Encoding,
    /// The element of the input that is being written.
    pub origin: Origin,
    pub list: ElementList,
    pub warnings: Warnings,
    pub is_restarting: bool,
}

impl<'j, 'a> Job<'j, 'a> {
    pub fn new(plan: &'j mut Plan, spool: &'j Spool<'a>, budget: &'j Budget) -> Self {
        Self {
            plan,
            spool,
            budget,
            input: Syntax::default(),
            encoding: Encoding::Binary,
            origin: Origin::default(),
            list: ElementList::default(),
            warnings: Warnings::default(),
            is_restarting: false,
        }
    }

    pub fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(kind, self.origin, message);
    }

    /// Ends the pass at once, so that another can follow the plan as it now is.
    pub fn restart(&mut self) -> Result<()> {
        self.is_restarting = true;
        Err(Error::new(ErrorKind::Cancelled, "the pass starts again"))
    }

    /// Sees to it that another pass follows the plan as it now is, unless bytes have gone out.
    pub fn revise(&mut self) -> Result<()> {
        if self.spool.can_restart() && self.spool.give_up() { self.restart() } else { Ok(()) }
    }

    /// Sees to it that METAFILE ELEMENT LIST has an element that is added to the file.
    pub fn announce(&mut self, kind: Kind) -> Result<()> {
        if self.plan.added.contains(&kind) {
            return Ok(());
        }
        self.plan.added.push(kind);
        if self.list.lacks(kind) { self.revise() } else { Ok(()) }
    }
}

/// Where an element comes from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Binary(Framed<'a>),
    /// With the note that stands before it.
    Text(Option<&'a Note>),
    /// The converter has made or changed it.
    Made,
}

/// Writes one of the encodings.
pub(super) trait Target {
    /// Gets ready for a metafile that is read from `job.encoding`.
    fn next_metafile(&mut self, job: &mut Job<'_, '_>) -> Result<()>;

    /// Writes an element, which it may change on the way.
    fn element(
        &mut self,
        element: &mut Element<'_>,
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()>;

    /// Writes an element that is unknown or cannot be decoded, from its class, id and parameters.
    fn undecoded(
        &mut self,
        code: (u8, u8),
        body: &[u8],
        source: Source<'_>,
        job: &mut Job<'_, '_>,
    ) -> Result<()>;

    /// Takes a comment of clear text that is not a note.
    fn comment(&mut self, text: &str, job: &mut Job<'_, '_>) -> Result<()>;

    /// The offset in the output at which the last element starts.
    fn last_offset(&self) -> u64;

    fn encoding(&self) -> Encoding;
}
