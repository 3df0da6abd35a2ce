//! The receiving end of a stream of elements.

use super::{Delimiter, Element};
use crate::base::{Budget, Limit, Location, Origin, Result, WarningKind, Warnings};

/// An encoding of ISO 8632.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// The binary encoding (ISO 8632-3), which is the only one that WebCGM allows.
    #[default]
    Binary,
    /// Clear text (ISO 8632-4).
    Text,
}

/// Receives the elements of an input's metafiles in order. An error ends the reading.
pub(crate) trait Sink {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()>;

    /// Hears of a fault in the encoding, before the element concerned if that is delivered.
    fn fault(&mut self, fault: Fault);

    /// Hears that another metafile begins, which inherits nothing from those before it.
    fn next_metafile(&mut self, encoding: Encoding, location: Location) -> Result<()>;

    /// Receives an element of a binary metafile, with its bytes.
    #[inline]
    fn binary_element(&mut self, element: Element<'_>, at: Location, _: Framed<'_>) -> Result<()> {
        self.element(element, at)
    }

    /// Hears of an element of a binary metafile that is unknown or cannot be decoded.
    fn undecoded(&mut self, fault: Fault, _: Framed<'_>) -> Result<()> {
        self.fault(fault);
        Ok(())
    }

    /// Receives a comment of a clear-text metafile, before the element that it stands in or before.
    fn comment(&mut self, _: &[u8], _: Location) -> Result<()> {
        Ok(())
    }
}

/// An element as a binary metafile has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framed<'a> {
    /// Class and id.
    pub code: (u8, u8),
    /// From its header to its end.
    pub bytes: &'a [u8],
    /// Whether the input ends before the element does.
    pub is_cut: bool,
    /// Whether its writer put a pad byte after each odd partition.
    pub pads_partitions: bool,
    /// Whether decoding it gave a fault, so that encoding it would give other parameters.
    pub is_flawed: bool,
}

/// What reading an input has met so far, in all its metafiles.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    elements: u64,
    pub read_bytes: usize,
    /// The bytes of elements that could not be read, and of what follows the last one.
    pub skipped_bytes: usize,
}

impl Tally {
    #[inline]
    pub fn count_element(&mut self, budget: &Budget, location: Location) -> Result<()> {
        /// What an element costs besides its parameters.
        const STEPS: usize = 16;
        self.elements += 1;
        let counted = budget.check(Limit::Elements, self.elements);
        counted.and_then(|()| budget.tick(STEPS)).map_err(|error| error.at(location))
    }

    pub fn is_mostly_unreadable(self) -> bool {
        self.skipped_bytes > self.read_bytes
    }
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
            FaultKind::Omitted => WarningKind::Unsupported,
            FaultKind::Harmless | FaultKind::Surplus => return,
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
    /// The file holds more than metafiles, and that is not drawn.
    Omitted,
    /// Invalid, but nothing is lost: a parameter is longer than it should be, or there is no END
    /// METAFILE after the last picture.
    Harmless,
    /// Invalid, and passed over, but no part of a picture: data after END METAFILE, for example.
    Surplus,
}

pub(crate) const FOLLOWS_END: &str = "data follows END METAFILE";

/// How far a stream has come, which decides what is lost if it stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// A picture is open, or none has begun.
    Unfinished,
    BetweenPictures,
    Ended,
    /// END METAFILE came while a picture was open, as it may by chance in damaged data.
    EndedAbruptly,
}

impl Progress {
    #[inline]
    pub fn after(self, element: &Element<'_>) -> Self {
        match element {
            Element::Delimiter(Delimiter::BeginPicture(_)) => Self::Unfinished,
            Element::Delimiter(Delimiter::EndPicture) => Self::BetweenPictures,
            Element::Delimiter(Delimiter::EndMetafile) => match self {
                Self::Unfinished => Self::EndedAbruptly,
                _ => Self::Ended,
            },
            _ => self,
        }
    }

    #[inline]
    pub fn has_ended(self) -> bool {
        matches!(self, Self::Ended | Self::EndedAbruptly)
    }

    /// What is wrong with stopping here, before more input or at its end.
    pub fn fault(self, has_more: bool) -> Option<(FaultKind, &'static str)> {
        match self {
            Self::Unfinished => Some((FaultKind::Truncated, "the file ends early")),
            Self::BetweenPictures => Some((FaultKind::Harmless, "END METAFILE is missing")),
            Self::Ended => has_more.then_some((FaultKind::Surplus, FOLLOWS_END)),
            Self::EndedAbruptly => has_more.then_some((FaultKind::Lost, FOLLOWS_END)),
        }
    }
}
