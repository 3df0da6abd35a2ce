//! Bounds on what an untrusted input may cost.

use std::{fmt, str::FromStr};

use super::{Error, ErrorKind, Result};

macro_rules! limits {
    ($($(#[$doc:meta])* $variant:ident, $name:literal, $default:expr;)*) => {
        /// One of the quantities that [`Limits`] bounds.
        ///
        /// It displays as, and parses from, the name that `--limit NAME=VALUE` takes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit {
            $($(#[$doc])* $variant,)*
        }

        const TABLE: &[(Limit, &str, u64)] = &[$((Limit::$variant, $name, $default),)*];
    };
}

limits! {
    /// Bytes of a metafile as given. Default: 1 GiB.
    InputBytes, "input-bytes", 1 << 30;
    /// Bytes of a metafile after gzip is undone, and of one decoded tile. Default: 1 GiB.
    InflatedBytes, "inflated-bytes", 1 << 30;
    /// Elements in a metafile. Default: 50 million.
    Elements, "elements", 50_000_000;
    /// Depth of application structures or XML elements. Default: 256.
    Nesting, "nesting", 256;
    /// Cells in one cell array or tile array. Default: 2³².
    RasterCells, "raster-cells", 1 << 32;
    /// Pixels in a rendered image. Default: 2²⁸, which is 16,384 squared.
    OutputPixels, "output-pixels", 1 << 28;
    /// Bytes of an SVG image. Default: 1 GiB.
    SvgBytes, "svg-bytes", 1 << 30;
    /// Bytes of a companion or configuration file, with entities expanded. Default: 64 MiB.
    XmlBytes, "xml-bytes", 64 << 20;
    /// Order of a spline. Default: 32.
    SplineOrder, "spline-order", 32;
    /// Primitives and points that COPY SEGMENT adds to a metafile. Default: 5 million.
    SegmentCopies, "segment-copies", 5_000_000;
    /// Path segments in the regions that clip one primitive. Default: 100,000.
    ClipSegments, "clip-segments", 100_000;
    /// Work beyond what the file spells out: the dashes, hatch lines and steps along curves of one
    /// image, and the table entries that reading copies. Default: 10 million.
    Detail, "detail", 10_000_000;
    /// Pixels painted for one image, as a multiple of its size or of a million pixels, whichever
    /// is more. Default: 2,000.
    Overdraw, "overdraw", 2_000;
    /// Bytes that a job holds at one time: its input, the model, decoded rasters, working buffers
    /// and the output. Default: 16 GiB.
    MemoryBytes, "memory-bytes", 16 << 30;
    /// Bytes of a PDF. Default: 1 GiB.
    PdfBytes, "pdf-bytes", 1 << 30;
}

/// Where [`Limits::untrusted`] departs from the defaults.
const UNTRUSTED: [(Limit, u64); 7] = [
    (Limit::InputBytes, 256 << 20),
    (Limit::InflatedBytes, 256 << 20),
    (Limit::OutputPixels, 1 << 26),
    (Limit::SvgBytes, 256 << 20),
    (Limit::PdfBytes, 256 << 20),
    (Limit::XmlBytes, 16 << 20),
    (Limit::MemoryBytes, 1 << 30),
];

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(TABLE[*self as usize].1)
    }
}

impl FromStr for Limit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        TABLE.iter().find(|row| row.1 == name).map(|row| row.0).ok_or_else(|| {
            let names = TABLE.iter().map(|row| row.1).collect::<Vec<_>>().join(", ");
            Error::new(ErrorKind::InvalidArgument, format!("no limit is named '{name}': {names}"))
        })
    }
}

/// Bounds on the memory and the work that an input may cost.
///
/// The defaults lie well above real use. A host that takes files from anywhere starts from
/// [`Limits::untrusted`], and gives each job a deadline with a [`Budget`](crate::Budget).
///
/// ```
/// use webcgm::{Limit, Limits};
///
/// let limits = Limits::new().with(Limit::InputBytes, 10 << 20);
/// assert_eq!(limits.get(Limit::InputBytes), 10 << 20);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([u64; TABLE.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(std::array::from_fn(|index| TABLE[index].2))
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits for files from anywhere: 1 GiB of memory, 256 MiB of input, of SVG and of PDF, 16 MiB
    /// of XML, and images of 2²⁶ pixels. The other limits keep their defaults.
    pub fn untrusted() -> Self {
        UNTRUSTED.iter().fold(Self::new(), |limits, &(limit, most)| limits.with(limit, most))
    }

    /// Sets the most that `limit` allows.
    #[must_use]
    pub fn with(mut self, limit: Limit, most: u64) -> Self {
        self.0[limit as usize] = most;
        self
    }

    /// Changes limits by settings such as `memory-bytes=2G`, with white space between them.
    ///
    /// # Errors
    ///
    /// If [`Limit::parse_setting`] refuses one.
    pub fn with_settings(self, settings: &str) -> Result<Self> {
        settings.split_whitespace().try_fold(self, |limits, setting| {
            let (limit, most) = Limit::parse_setting(setting).map_err(|error| {
                let message = format!("the limits setting '{setting}' is wrong: {error}");
                Error::new(error.kind(), message)
            })?;
            Ok(limits.with(limit, most))
        })
    }

    /// The most that `limit` allows.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Fails if `needed` is more than `limit` allows.
    #[inline]
    pub(crate) fn check(&self, limit: Limit, needed: u64) -> Result<()> {
        if needed <= self.get(limit) { Ok(()) } else { Err(self.refusal(limit, needed)) }
    }

    #[cold]
    pub(crate) fn refusal(&self, limit: Limit, needed: u64) -> Error {
        limit.refusal(needed, self.get(limit))
    }
}

impl Limit {
    /// Reads a limit and its value from text such as `memory-bytes=2G`.
    ///
    /// ```
    /// use webcgm::Limit;
    ///
    /// assert_eq!(Limit::parse_setting("xml-bytes=2M")?, (Limit::XmlBytes, 2 << 20));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no limit has the name, or [`parse_value`](Self::parse_value) refuses the value.
    pub fn parse_setting(text: &str) -> Result<(Self, u64)> {
        let malformed = || Error::new(ErrorKind::InvalidArgument, "write it as NAME=VALUE");
        let (name, value) = text.split_once('=').ok_or_else(malformed)?;
        Ok((name.parse()?, Self::parse_value(value)?))
    }

    /// Reads a whole number, which a final `K`, `M` or `G` multiplies by a power of 1,024.
    ///
    /// # Errors
    ///
    /// If the text is anything else, or the number does not fit in 64 bits.
    pub fn parse_value(text: &str) -> Result<u64> {
        let (digits, shift) = [(['k', 'K'], 10), (['m', 'M'], 20), (['g', 'G'], 30)]
            .into_iter()
            .find_map(|(suffix, shift)| Some((text.strip_suffix(suffix)?, shift)))
            .unwrap_or((text, 0));
        let number = digits.parse::<u64>().ok().and_then(|number| number.checked_mul(1 << shift));
        number.ok_or_else(|| {
            let message = format!("'{text}' is not a whole number such as 5000 or 64M");
            Error::new(ErrorKind::InvalidArgument, message)
        })
    }

    /// The error for work that needs more than the `most` that is allowed.
    #[cold]
    pub(super) fn refusal(self, needed: u64, most: u64) -> Error {
        use Limit::{InputBytes, OutputPixels, RasterCells, SplineOrder};
        // The other quantities are counted as the work goes, and counting stops at the limit.
        let is_exact = matches!(self, InputBytes | OutputPixels | RasterCells | SplineOrder);
        let bound = if is_exact && needed < u64::MAX { "" } else { "at least " };
        let message = format!("it needs {bound}{needed}, over the {self} limit of {most}");
        Error::new(ErrorKind::LimitExceeded(self), message).raisable()
    }
}
