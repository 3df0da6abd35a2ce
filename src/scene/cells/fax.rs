//! CCITT Group 3 (T.4) and Group 4 (T.6) facsimile coding, through `hayro-ccitt`.
//!
//! The coded data does not say how wide its rows are, and producers disagree on what a tile's row
//! padding means. So each likely [`RowLayout`] is decoded strictly, and the first of these is
//! taken:
//!
//! 1. A layout that gives every row and uses up the data.
//! 2. A layout that gives every row but leaves data over. A wrong layout can do that by luck.
//! 3. The layout that gave the most rows, decoded leniently, if that gives every row.
//! 4. The rows that this layout gives before its first error.

use hayro_ccitt::{CancelHandle, DecodeSettings, EncodingMode};

use super::{
    bitonal::BitonalRows,
    job::Job,
    plane::{Body, Extent, Plane},
    tile::FaxScheme,
};
use crate::{
    base::{Budget, Reservation, Result},
    cgm::bits,
};

/// The bytes that may follow the last row: the end-of-facsimile-block code (EOFB) of T.6, and
/// padding to a word.
const END_MARK_BYTES: usize = 5;

pub(super) fn decode(
    data: &[u8],
    scheme: FaxScheme,
    padding: u32,
    extent: Extent,
    job: &Job<'_>,
) -> Result<Plane> {
    let (width, rows) = (extent.stated[0], extent.needed[1]);
    let attempt = |layout: RowLayout, strictness| {
        let mut decoded = BitonalRows::new(layout.columns, job.budget.reservation());
        let keep = |changes: &[u32]| {
            decoded.push(changes).and_then(|()| job.check_decoded(decoded.bytes() as u64))
        };
        let bytes_read = layout.decode(data, scheme, rows, strictness, job.budget, keep)?;
        Result::<_>::Ok(Attempt { decoded, bytes_read })
    };
    let plane = |layout: RowLayout, decoded: BitonalRows| {
        Plane::new(layout.columns, decoded.count(), Body::Bitonal(decoded.finish()))
    };
    let _changes = reserve_changes(data, width, job.budget)?;
    let layouts = RowLayout::likely(extent, padding);
    let (mut best_layout, mut good_rows) = (layouts[0], 0);
    let mut with_data_left = None;
    for layout in layouts {
        let Attempt { decoded, bytes_read } = attempt(layout, Strictness::Strict)?;
        if decoded.count() == rows && bytes_read + END_MARK_BYTES >= data.len() {
            return Ok(plane(layout, decoded));
        } else if decoded.count() == rows {
            with_data_left.get_or_insert((layout, decoded));
        } else if decoded.count() > good_rows {
            (best_layout, good_rows) = (layout, decoded.count());
        }
    }
    if let Some((layout, decoded)) = with_data_left {
        return Ok(plane(layout, decoded));
    }

    let lenient = attempt(best_layout, Strictness::Lenient)?.decoded;
    if lenient.count() == rows {
        let reason = format!("the facsimile code is damaged after {good_rows} of {rows} rows");
        return Ok(plane(best_layout, lenient).damaged(reason));
    }
    drop(lenient);
    let strict = attempt(best_layout, Strictness::Strict)?.decoded;
    Ok(plane(best_layout, strict).checked(good_rows, extent, "facsimile code"))
}

/// The layout that [`decode`] takes for T.6 data, if it finds no damage. No row is kept.
pub(super) fn sound_layout(
    data: &[u8],
    padding: u32,
    extent: Extent,
    budget: &Budget,
) -> Result<Option<RowLayout>> {
    let _changes = reserve_changes(data, extent.stated[0], budget)?;
    let (rows, mut with_data_left) = (extent.needed[1], None);
    for layout in RowLayout::likely(extent, padding) {
        let mut decoded = 0;
        let count = |_: &[u32]| {
            decoded += 1;
            Ok(())
        };
        let read = layout.decode(data, FaxScheme::T6, rows, Strictness::Strict, budget, count)?;
        if decoded == rows && read + END_MARK_BYTES >= data.len() {
            return Ok(Some(layout));
        } else if decoded == rows {
            with_data_left.get_or_insert(layout);
        }
    }
    Ok(with_data_left)
}

/// The decoder keeps the changes of two rows, in lists that may have twice the room.
fn reserve_changes(data: &[u8], width: u32, budget: &Budget) -> Result<Reservation> {
    budget.reserve(u64::from(width).min(bits::length(data)) * 16)
}

/// A guess at how the rows were coded.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct RowLayout {
    pub columns: u32,
    /// Whether the code of each row starts on a byte boundary.
    pub is_byte_aligned: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Strictness {
    Strict,
    /// A run that is too long is forgiven, and T.4 resynchronises at the next end-of-line code.
    Lenient,
}

/// The result of decoding with one layout.
struct Attempt {
    /// The rows up to the first error.
    decoded: BitonalRows,
    /// It is 0 after an error.
    bytes_read: usize,
}

impl RowLayout {
    /// Padding may have gone into the rows before they were coded, or into the code after each row.
    fn likely(extent: Extent, padding: u32) -> Vec<Self> {
        let width = extent.stated[0];
        let unaligned = |columns| Self { columns, is_byte_aligned: false };
        let mut layouts = vec![
            unaligned(width),
            unaligned(width.checked_next_multiple_of(padding).unwrap_or(width)),
            unaligned(extent.needed[0]),
            Self { columns: width, is_byte_aligned: true },
        ];
        layouts.dedup();
        layouts
    }

    /// Gives `each` the changes of each row up to the first error. Returns the bytes that were
    /// read, or 0 after an error.
    fn decode(
        self,
        data: &[u8],
        scheme: FaxScheme,
        rows: u32,
        strictness: Strictness,
        budget: &Budget,
        each: impl FnMut(&[u32]) -> Result<()>,
    ) -> Result<usize> {
        let (mut sink, watched) = (RowSink { each, budget }, budget.clone());
        let settings = DecodeSettings {
            columns: self.columns,
            rows,
            end_of_block: true,
            end_of_line: false,
            rows_are_byte_aligned: self.is_byte_aligned,
            encoding: match scheme {
                FaxScheme::T4OneDimensional => EncodingMode::Group3_1D,
                FaxScheme::T4TwoDimensional => EncodingMode::Group3_2D,
                FaxScheme::T6 => EncodingMode::Group4,
            },
            strict: strictness == Strictness::Strict,
            cancel: Some(CancelHandle::new(move || !watched.allows(64))),
        };
        // An error shows as missing rows.
        let bytes_read = hayro_ccitt::decode(data, &mut sink, &settings).unwrap_or(0);
        budget.tick(0).map(|()| bytes_read)
    }
}

struct RowSink<'a, F> {
    each: F,
    budget: &'a Budget,
}

impl<F: FnMut(&[u32]) -> Result<()>> hayro_ccitt::Decoder for RowSink<'_, F> {
    fn push_row(&mut self, changes: &[u32]) {
        let Self { each, budget } = self;
        // The decoder hears of a failure when it next asks whether it is cancelled.
        budget.or_stop(each(changes).and_then(|()| budget.tick(changes.len())));
    }
}
