//! Writes any metafile as clear text.

mod transcript;

use std::io::{BufWriter, Write};

use crate::{
    base::{Budget, ErrorKind, Limits, Location, Origin, Printable, Result, Warning, Warnings},
    cgm::{
        element::{Element, Encoding, Fault, Sink},
        input::Input,
    },
};
pub(crate) use transcript::{BINARY_DEFAULTS, Transcript};

/// Writes a metafile, in either encoding and compressed or not, as indented clear text
/// (ISO 8632-4) that draws the same picture. The metafiles of a file that has several follow each
/// other, without their wrapper.
///
/// The text is UTF-8 and safe to print on a terminal. A string with control bytes shows stand-ins
/// for them, and a comment after it holds the exact bytes, which this crate reads back. Whatever
/// is damaged in the input becomes a comment and, if something is lost, a warning.
///
/// # Errors
///
/// If `bytes` are not a metafile or exceed `limits`, or with
/// [`ErrorKind::Io`](crate::ErrorKind::Io) if `out` fails.
///
/// ```
/// let mut text = Vec::new();
/// webcgm::dump(b"begmf 'pump' / End_MF /", &webcgm::Limits::new(), &mut text)?;
/// assert_eq!(text, b"BEGMF 'pump';\nENDMF;\n");
/// # Ok::<(), webcgm::Error>(())
/// ```
pub fn dump(bytes: &[u8], limits: &Limits, out: impl Write) -> Result<Vec<Warning>> {
    dump_within(bytes, &Budget::new(limits), out)
}

/// Like [`dump`], as a part of the job that `budget` is for. What `out` keeps is not counted.
///
/// # Errors
///
/// As for [`dump`], or if the budget runs out. The text is then incomplete.
pub fn dump_within(bytes: &[u8], budget: &Budget, mut out: impl Write) -> Result<Vec<Warning>> {
    dump_to(bytes, budget, &mut out)
}

fn dump_to(bytes: &[u8], budget: &Budget, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let input = Input::open(bytes, budget)?;
    let mut out = BufWriter::new(out);
    let mut transcript = Transcript::new(&mut out, budget);
    transcript.next_metafile(input.encoding())?;
    let mut dumper = Dumper { transcript, failure: Ok(()), warnings: Warnings::default() };
    input.read(budget, &mut dumper)?;
    let Dumper { failure, warnings, .. } = dumper;
    failure.and_then(|()| out.flush().map_err(transcript::write_error))?;
    Ok(warnings.into_vec())
}

struct Dumper<'a> {
    transcript: Transcript<'a>,
    /// That of writing a fault, which cannot end the reading itself.
    failure: Result<()>,
    warnings: Warnings,
}

impl Sink for Dumper<'_> {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        let written = self.failure.clone().and_then(|()| self.transcript.element(&element, None));
        written.map_err(|error| match error.kind() {
            ErrorKind::Io => error,
            _ => error.at(Origin::new(element.kind().name, location)),
        })
    }

    fn fault(&mut self, fault: Fault) {
        let text = format!("{}{}", fault.origin, fault.message);
        if let Err(error) = self.transcript.comment(&Printable(&text).to_string()) {
            self.failure = Err(error);
        }
        fault.warn(&mut self.warnings);
    }

    fn next_metafile(&mut self, encoding: Encoding, _: Location) -> Result<()> {
        self.transcript.next_metafile(encoding)
    }
}
