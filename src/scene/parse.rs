//! The entry point: from bytes to a [`Metafile`].

use super::{interpret::interpret, model::Metafile};
use crate::base::{Budget, Limits, Result};

impl Metafile {
    /// Reads a metafile in the binary or the clear-text encoding, gzipped or not.
    ///
    /// It may be wrapped in an NITF or NSIF file, NCAR's records, or a CALS or MacBinary header.
    /// A file with several metafiles has the pictures of them all, and the id, the version and the
    /// description of the first.
    ///
    /// What cannot be read is skipped and listed in [`Metafile::warnings`].
    ///
    /// # Errors
    ///
    /// If the bytes are no metafile, hold no picture, or go over the default [`Limits`].
    ///
    /// ```
    /// let text = "BEGMF 'm'; BEGPIC 'p'; BEGPICBODY; LINE 0,0 900,900; ENDPIC; ENDMF;";
    /// let metafile = webcgm::Metafile::parse(text.as_bytes())?;
    /// assert_eq!(metafile.id(), "m");
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, &Limits::new())
    }

    /// Like [`Metafile::parse`], under `limits`. They also hold for drawing the metafile.
    ///
    /// # Errors
    ///
    /// If the bytes are no metafile, hold no picture, or go over a limit.
    pub fn parse_with(bytes: &[u8], limits: &Limits) -> Result<Self> {
        Self::parse_within(bytes, &Budget::new(limits))
    }

    /// Like [`Metafile::parse_with`], as a part of the job that `budget` is for.
    ///
    /// `bytes` count against its memory during this call, and the metafile for as long as it lives.
    /// The deadline holds for this call alone: see [`Document::within`](crate::Document::within).
    ///
    /// # Errors
    ///
    /// If the bytes are no metafile or hold no picture, or the budget runs out.
    pub fn parse_within(bytes: &[u8], budget: &Budget) -> Result<Self> {
        interpret(bytes, budget)
    }
}
