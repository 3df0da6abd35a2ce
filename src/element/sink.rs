//! The receiving end of a stream of elements.

use super::{Delimiter, Element};
use crate::base::{Location, Origin, Result, WarningKind, Warnings};

/// Receives a metafile's elements in order, up to END METAFILE. An error ends the reading.
pub(crate) trait Sink {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()>;

    /// Hears of a fault in the encoding, before the element concerned if that is delivered.
    fn fault(&mut self, fault: Fault);
}

/// A departure from the encoding's rules that reading got past.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub origin: Origin,
    /// Holds no offsets, so that repeats can be counted as one.
    pub message: String,
}

impl Fault {
    /// Adds it to `warnings`, unless it is harmless.
    pub fn warn(self, warnings: &mut Warnings) {
        let kind = match self.kind {
            FaultKind::Truncated => WarningKind::Truncated,
            FaultKind::Lost => WarningKind::BadElement,
            FaultKind::Harmless => return,
        };
        warnings.push(kind, self.origin, self.message);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    /// The input ends before its last picture does.
    Truncated,
    /// An element, or a part of one, could not be read.
    Lost,
    /// Invalid, but nothing is lost: surplus bytes, or no END METAFILE after the last picture.
    Harmless,
}

/// How far a stream has come, which decides what is lost if it stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// A picture is open, or none has begun.
    Unfinished,
    BetweenPictures,
    Ended,
}

impl Progress {
    #[inline]
    pub fn after(self, element: &Element<'_>) -> Self {
        match element {
            Element::Delimiter(Delimiter::BeginPicture(_)) => Self::Unfinished,
            Element::Delimiter(Delimiter::EndPicture) => Self::BetweenPictures,
            Element::Delimiter(Delimiter::EndMetafile) => Self::Ended,
            _ => self,
        }
    }

    /// What is wrong with stopping here, before more input or at its end.
    pub fn fault(self, has_more: bool) -> Option<(FaultKind, &'static str)> {
        match self {
            Self::Unfinished => Some((FaultKind::Truncated, "the file ends early")),
            Self::BetweenPictures => Some((FaultKind::Harmless, "END METAFILE is missing")),
            Self::Ended => has_more.then_some((FaultKind::Harmless, "data follows END METAFILE")),
        }
    }
}
