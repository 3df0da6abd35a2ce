//! The graphic segments of NITF 2.0 (MIL-STD-2500A), NITF 2.1 (MIL-STD-2500C) and NSIF 1.0.
//!
//! All fields are text of a fixed width. The file header lists the lengths of the segments, which
//! follow it in the same order: images first, then graphics. Each is a subheader and its data.

use std::ops::Range;

use super::{Part, fault, sniff, wrapped_in};
use crate::{
    base::{Error, ErrorKind, Location, Result},
    cgm::element::{Fault, FaultKind},
};

/// The bytes of the file header, and of a graphic's subheader, before their security fields.
const BEFORE_FILE_SECURITY: usize = 119;
const BEFORE_GRAPHIC_SECURITY: usize = 32;
const SECURITY: usize = 167;
/// In NITF 2.0, security fields that end in this date are followed by a downgrading event.
const HAS_EVENT: &[u8] = b"999998";
const EVENT: usize = 40;
/// The copy numbers, the encryption flag, the background colour and the originator.
const BEFORE_FILE_LENGTH: usize = 56;

pub(super) fn is_nitf(bytes: &[u8]) -> bool {
    bytes.starts_with(b"NITF0") || bytes.starts_with(b"NSIF0")
}

/// The metafiles of the NITF file that starts at `start` in `bytes`.
pub(super) fn graphics(bytes: &[u8], start: usize, faults: &mut Vec<Fault>) -> Result<Vec<Part>> {
    let contents = Contents::read(bytes, start)?;
    let mut found = vec![wrapped_in("an NITF file")];
    let (mut parts, mut others) = (Vec::new(), contents.labels);
    for (number, segment) in (1..).zip(&contents.graphics) {
        let mut report = |kind, problem: &str| {
            let message = format!("NITF graphic segment {number} {problem}");
            let origin = Location::Byte(segment.subheader.min(bytes.len())).into();
            found.push(Fault { origin, ..fault(kind, message) });
        };
        let range = segment.data.start..segment.data.end.min(bytes.len());
        let mut subheader = Fields { bytes, offset: segment.subheader, ..contents.fields };
        match (bytes.get(range.clone()).filter(|data| !data.is_empty()), subheader.format()) {
            (None, _) => report(FaultKind::Truncated, "lies beyond the end of the file"),
            // NITF 2.0 also has bitmaps and predefined objects among its symbols.
            (_, Ok(b"B" | b"O")) => others += 1,
            (Some(data), _) => match sniff::readable(data) {
                Some(encoding) => parts.push(Part { range, encoding }),
                None => report(FaultKind::Lost, "holds no metafile, and is skipped"),
            },
        }
    }
    if parts.is_empty() {
        return Err(match found.get(1) {
            Some(cause) => Error::new(ErrorKind::Malformed, &cause.message).at(cause.origin),
            None => Error::new(
                ErrorKind::NotCgm,
                "not a CGM file: it is an NITF file with no CGM graphic segment",
            ),
        });
    }
    for (count, what) in
        [(contents.images, "imagery is"), (others, "labels and bitmap symbols are")]
    {
        if count > 0 {
            let message = format!("the NITF file's {what} not drawn, only its CGM graphics");
            found.push(fault(FaultKind::Omitted, message));
        }
    }
    faults.append(&mut found);
    Ok(parts)
}

/// What the file header says of the segments.
struct Contents<'a> {
    fields: Fields<'a>,
    images: usize,
    graphics: Vec<Segment>,
    labels: usize,
}

/// Offsets in the file, which may lie beyond its end.
struct Segment {
    subheader: usize,
    data: Range<usize>,
}

impl<'a> Contents<'a> {
    fn read(bytes: &'a [u8], start: usize) -> Result<Self> {
        let mut fields = Fields { bytes, offset: start, is_2_0: false };
        fields.is_2_0 = match fields.take("FHDR", 9)? {
            b"NITF02.00" => true,
            [b'N', b'I', b'T', b'F', b'0', b'2', ..] | [b'N', b'S', b'I', b'F', ..] => false,
            version => {
                let version = version.escape_ascii();
                let message = format!(
                    "not a CGM file: it is an NITF file of the version {version}; only 2.0 and 2.1 are read"
                );
                return Err(Error::new(ErrorKind::NotCgm, message));
            }
        };
        fields.offset = start + BEFORE_FILE_SECURITY;
        fields.pass_security()?;
        fields.offset += BEFORE_FILE_LENGTH;
        fields.take("FL", 12)?;
        let mut next = start + fields.number("HL", 6)?;
        let images = fields.segments([("NUMI", 3), ("LISH", 6), ("LI", 10)], &mut next)?.len();
        let graphics = fields.segments([("NUMS", 3), ("LSSH", 4), ("LS", 6)], &mut next)?;
        // NITF 2.1 keeps this field in reserve.
        let labels = fields.number("NUML", 3).ok().filter(|_| fields.is_2_0).unwrap_or(0);
        Ok(Self { fields, images, graphics, labels })
    }
}

/// A place among the fields of a header.
#[derive(Clone, Copy)]
struct Fields<'a> {
    bytes: &'a [u8],
    offset: usize,
    is_2_0: bool,
}

impl<'a> Fields<'a> {
    fn take(&mut self, name: &str, width: usize) -> Result<&'a [u8]> {
        let field = self.bytes.get(self.offset..).and_then(|rest| rest.get(..width));
        let field = field.ok_or_else(|| self.damaged(format!("the file ends before {name}")))?;
        self.offset += width;
        Ok(field)
    }

    /// A number too large for this platform lies beyond the end of any input, and saturates.
    fn number(&mut self, name: &str, width: usize) -> Result<usize> {
        let before = *self;
        let digits = str::from_utf8(self.take(name, width)?).unwrap_or_default();
        let number = digits.trim().parse::<u64>();
        let number = number.map_err(|_| before.damaged(format!("{name} is not a number")))?;
        Ok(usize::try_from(number).unwrap_or(usize::MAX))
    }

    fn damaged(&self, reason: String) -> Error {
        Error::new(ErrorKind::Malformed, format!("the NITF header is damaged: {reason}"))
            .at(Location::Byte(self.offset.min(self.bytes.len())))
    }

    fn pass_security(&mut self) -> Result<()> {
        if self.take("the security fields", SECURITY)?.ends_with(HAS_EVENT) && self.is_2_0 {
            self.offset += EVENT;
        }
        Ok(())
    }

    /// Reads a count and that many pairs of lengths, each field given by its name and width.
    /// `next` is the offset of the next segment.
    fn segments(
        &mut self,
        [count, subheader, data]: [(&str, usize); 3],
        next: &mut usize,
    ) -> Result<Vec<Segment>> {
        let segments = (0..self.number(count.0, count.1)?).map(|_| {
            let start = *next;
            let data_start = start.saturating_add(self.number(subheader.0, subheader.1)?);
            *next = data_start.saturating_add(self.number(data.0, data.1)?);
            Ok(Segment { subheader: start, data: data_start..*next })
        });
        segments.collect()
    }

    /// From the start of a graphic's subheader, its format: `C` stands for CGM.
    fn format(&mut self) -> Result<&'a [u8]> {
        self.take("SNAME", BEFORE_GRAPHIC_SECURITY)?;
        self.pass_security()?;
        self.take("ENCRYP", 1)?;
        self.take("SFMT", 1)
    }
}
