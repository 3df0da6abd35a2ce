//! Sizes of paper.

use std::str::FromStr;

use kurbo::Size;

use crate::base::{Error, ErrorKind, Result};

pub(crate) const MILLIMETRES_PER_INCH: f64 = 25.4;

/// The bounds on a side, in millimetres.
pub(crate) const SIDES: [f64; 2] = [2.0, 100_000.0];

/// The sheets of ISO 216 and of the United States, upright and in millimetres.
const NAMED: [(&str, f64, f64); 10] = [
    ("a0", 841.0, 1189.0),
    ("a1", 594.0, 841.0),
    ("a2", 420.0, 594.0),
    ("a3", 297.0, 420.0),
    ("a4", 210.0, 297.0),
    ("a5", 148.0, 210.0),
    ("a6", 105.0, 148.0),
    ("letter", 215.9, 279.4),
    ("legal", 215.9, 355.6),
    ("tabloid", 279.4, 431.8),
];

/// A sheet of paper, for [`RenderOptions::page`](crate::RenderOptions::page).
///
/// It parses from `a0` to `a6`, `letter`, `legal` and `tabloid`, which are turned to suit each
/// figure unless `-portrait` or `-landscape` follows. It also parses from a width and a height,
/// such as `170x222mm` or `8.5x11in`, which stay as they are.
///
/// ```
/// use webcgm::PageSize;
///
/// assert_eq!("A4".parse(), Ok(PageSize::A4));
/// assert_eq!("a4-landscape".parse(), Ok(PageSize::new(297.0, 210.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageSize {
    millimetres: Size,
    is_turned_to_suit: bool,
}

impl PageSize {
    /// ISO A4, turned to suit each figure.
    pub const A4: Self = Self::named(NAMED[4]);
    /// US Letter, turned to suit each figure.
    pub const LETTER: Self = Self::named(NAMED[7]);

    const fn named((_, width, height): (&str, f64, f64)) -> Self {
        Self { is_turned_to_suit: true, ..Self::new(width, height) }
    }

    /// A sheet of this width and height in millimetres, which is never turned. Drawing on it fails
    /// unless each lies between 2 and 100,000.
    pub const fn new(width: f64, height: f64) -> Self {
        Self { millimetres: Size::new(width, height), is_turned_to_suit: false }
    }

    /// The same sheet, always upright.
    #[must_use]
    pub fn portrait(self) -> Self {
        Self::new(self.millimetres.min_side(), self.millimetres.max_side())
    }

    /// The same sheet, always on its long side.
    #[must_use]
    pub fn landscape(self) -> Self {
        Self::new(self.millimetres.max_side(), self.millimetres.min_side())
    }

    /// Its width and height in millimetres, for a figure of this shape.
    pub(crate) fn suiting(self, figure: Size) -> Size {
        let is_turned = self.is_turned_to_suit && figure.width > figure.height;
        if is_turned { self.landscape() } else { self }.millimetres
    }

    pub(crate) fn check(self) -> Result<Self> {
        let Size { width, height } = self.millimetres;
        if [width, height].iter().all(|side| (SIDES[0]..=SIDES[1]).contains(side)) {
            return Ok(self);
        }
        let message = "each side of a page must lie between 2 and 100,000 millimetres";
        Err(Error::new(ErrorKind::InvalidArgument, message))
    }
}

impl FromStr for PageSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_ascii_lowercase();
        let size = match lower.rsplit_once('-') {
            Some((sheet, "portrait")) => parse_sheet(sheet).map(Self::portrait),
            Some((sheet, "landscape")) => parse_sheet(sheet).map(Self::landscape),
            _ => parse_sheet(&lower),
        };
        let unknown = || {
            let message = format!(
                "'{text}' is not a page size such as a4, letter, a3-landscape, 170x222mm or 8.5x11in"
            );
            Error::new(ErrorKind::InvalidArgument, message)
        };
        size.ok_or_else(unknown)?.check()
    }
}

fn parse_sheet(text: &str) -> Option<PageSize> {
    if let Some(&row) = NAMED.iter().find(|row| row.0 == text) {
        return Some(PageSize::named(row));
    }
    let (sides, unit) = match text.strip_suffix("in") {
        Some(sides) => (sides, MILLIMETRES_PER_INCH),
        None => (text.strip_suffix("mm").unwrap_or(text), 1.0),
    };
    let (width, height) = sides.split_once('x')?;
    Some(PageSize::new(width.parse::<f64>().ok()? * unit, height.parse::<f64>().ok()? * unit))
}
