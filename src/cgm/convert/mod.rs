//! Writes a metafile again: in either encoding, with amendments, or with one picture alone.
//!
//! A [`pass`] streams the elements from the reader to a [`job::Target`]. Some things that are
//! written early depend on what is read late: the precisions that clear text needs, the element
//! list, the offsets in a directory, and which of several metafiles has the picture. They are in
//! the [`Plan`]. A pass that finds the plan wanting improves it, and another pass follows. The
//! [`spool`] lets no byte out for good until that can no longer happen. A plan only ever grows, so
//! the passes are few: most files take one, and nearly all others two.

mod amendment;
mod cells;
mod destination;
mod directory;
mod element_list;
mod job;
mod note;
mod outline;
mod pass;
mod precisions;
mod recode;
mod selection;
mod spool;
mod to_binary;
mod to_text;
mod upgrade;

use std::io::{self, Cursor, Read, Seek, Write};

pub(crate) use amendment::{Addition, Amendments, Change, Value};
use destination::Clearable;
pub(crate) use destination::Destination;
use job::{Job, Plan, Target};
use pass::Pass;
pub(crate) use recode::REASON as RECODING;
use spool::Spool;
pub(crate) use upgrade::Upgrade;

use crate::{
    base::{Budget, Error, ErrorKind, Result, Warning},
    cgm::{
        element::Encoding,
        input::{self, Replay, Seekable},
    },
};

/// How [`convert()`] writes a metafile.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ConvertOptions {
    encoding: Encoding,
    gzip: bool,
    pub(crate) picture: Option<usize>,
}

impl ConvertOptions {
    /// All pictures, in the binary encoding, not compressed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the encoding that is written.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// Sets whether the file is compressed with gzip, as a `.cgz` file is.
    pub fn gzip(self, gzip: bool) -> Self {
        Self { gzip, ..self }
    }

    /// Writes only the picture at `index`, counted from 0, with its metafile's descriptor.
    pub fn picture(self, index: usize) -> Self {
        Self { picture: Some(index), ..self }
    }
}

/// Writes a metafile in the encoding that `options` choose, without any wrapper that it is in.
///
/// Private escapes, application data, unknown elements and raster streams pass through, and a sound
/// binary metafile comes out as the same bytes. Whatever cannot be kept is a warning.
/// `docs/convert.md` has the rules. To change hotspots on the way, use
/// [`Document::convert`](crate::Document::convert).
///
/// # Errors
///
/// If `bytes` are not a metafile, lack the picture, or exceed the default
/// [`Limits`](crate::Limits), or with [`ErrorKind::Io`](crate::ErrorKind::Io) if `out` fails. What
/// was written is then incomplete.
///
/// ```
/// use webcgm::{ConvertOptions, convert};
///
/// let mut binary = Vec::new();
/// convert(b"BEGMF 'a'; ENDMF;", &ConvertOptions::new(), &mut binary)?;
/// assert_eq!(binary, [0x00, 0x22, 1, b'a', 0x00, 0x40]);
/// # Ok::<(), webcgm::Error>(())
/// ```
pub fn convert(bytes: &[u8], options: &ConvertOptions, out: impl Write) -> Result<Vec<Warning>> {
    convert_stream(Cursor::new(bytes), options, &Budget::default(), out)
}

/// Like [`convert()`], for the rest of a file, as a part of the job that `budget` is for.
///
/// Its memory depends on the longest element, and not on the length of the file, unless that is in
/// a wrapper other than gzip or is text in UTF-16. It may read the file more than once, and buffers
/// both it and `out`. What `out` keeps is not counted.
///
/// # Errors
///
/// As for [`convert()`], or if `input` fails or the budget runs out.
pub fn convert_stream(
    mut input: impl Read + Seek,
    options: &ConvertOptions,
    budget: &Budget,
    mut out: impl Write,
) -> Result<Vec<Warning>> {
    convert_file(&mut input, options, budget, Destination::Stream(&mut out))
}

/// Like [`convert_stream`], for an output that `clear` can empty, so that it may be written again.
///
/// The precisions of a binary file stand at its start, and depend on all of its clear text. So
/// [`convert_stream`] reads long clear text twice. This writes at once, which takes half the time,
/// and starts again only if a late value needs more. The metafile is the same.
///
/// # Errors
///
/// As for [`convert_stream`], or if `clear` fails.
///
/// ```no_run
/// use std::{fs::File, io::Seek};
/// use webcgm::{Budget, ConvertOptions, convert_restartable};
///
/// let (input, out) = (File::open("cad.txt")?, File::create("cad.cgm")?);
/// let clear = |out: &mut File| out.set_len(0).and_then(|()| out.rewind());
/// convert_restartable(input, &ConvertOptions::new(), &Budget::default(), out, clear)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn convert_restartable<W: Write>(
    mut input: impl Read + Seek,
    options: &ConvertOptions,
    budget: &Budget,
    out: W,
    clear: impl FnMut(&mut W) -> io::Result<()>,
) -> Result<Vec<Warning>> {
    convert_file(&mut input, options, budget, Destination::Draft(&mut Clearable { out, clear }))
}

fn convert_file<'a>(
    input: &mut dyn Seekable,
    options: &ConvertOptions,
    budget: &'a Budget,
    out: Destination<'a>,
) -> Result<Vec<Warning>> {
    input::with_stream(input, budget, |encoding, replay| {
        write(encoding, replay, &Amendments::default(), options, budget, out)
    })
}

/// Writes the elements of `replay`, whose first metafile is in `encoding`.
pub(crate) fn write<'a>(
    encoding: Encoding,
    replay: &mut Replay<'_>,
    amendments: &Amendments,
    options: &ConvertOptions,
    budget: &'a Budget,
    out: Destination<'a>,
) -> Result<Vec<Warning>> {
    let (spool, mut plan) = (Spool::new(out, options.gzip, budget), Plan::default());
    loop {
        let mut text_out = &spool;
        let target: Box<dyn Target> = match options.encoding {
            Encoding::Binary => Box::new(to_binary::ToBinary::new(&spool)),
            Encoding::Text => Box::new(to_text::ToText::new(&mut text_out, budget)),
        };
        let mut pass = Pass::new(Job::new(&mut plan, &spool, budget), target, amendments, options);
        let outcome = pass.run(encoding, replay);
        let job = pass.into_job();
        if job.is_restarting && !spool.can_restart() {
            return Err(Error::new(ErrorKind::Io, "the file has changed while it was being read"));
        } else if job.is_restarting {
            spool.restart()?;
            continue;
        }
        spool.failure().and(outcome)?;
        if spool.finish()? {
            return Ok(job.warnings.into_vec());
        }
    }
}
