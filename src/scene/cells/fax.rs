//! T.4 and T.6, through `hayro-ccitt`.

use hayro_ccitt::{CancelHandle, DecodeSettings, EncodingMode};

use super::{
    job::Job,
    lines::Lines,
    plane::{Body, Extent, Plane},
    tile::FaxScheme,
};
use crate::{base::Result, cgm::bits};

/// The end mark of T.6, and padding to a word.
const END_MARK_BYTES: usize = 5;

pub(super) fn decode(
    data: &[u8],
    scheme: FaxScheme,
    padding: u32,
    extent: Extent,
    job: &Job<'_>,
) -> Result<Plane> {
    let (width, rows) = (extent.stated[0], extent.needed[1]);
    let attempt = |form: Form, strict| form.decode(data, scheme, rows, strict, job);
    let plane = |form: Form, lines: Lines| {
        Plane::new(form.columns, lines.rows(), Body::Lines(lines.finish()))
    };
    // The decoder keeps the changes of two rows, in lists that may have twice the room.
    let _changes = job.budget.reserve(u64::from(width).min(bits::length(data)) * 16)?;

    // Padding may have gone into the rows before they were coded, or into the code after each row.
    let padded = width.checked_next_multiple_of(padding).unwrap_or(width);
    let mut forms = vec![(width, false), (padded, false), (extent.needed[0], false), (width, true)];
    forms.dedup();
    let mut best = (Form { columns: width, aligned: false }, 0);
    // A wrong guess can give every row by luck, but it seldom ends where the data does.
    let mut with_surplus = None;
    for form in forms.into_iter().map(|(columns, aligned)| Form { columns, aligned }) {
        let (lines, read) = attempt(form, true)?;
        if lines.rows() == rows && read + END_MARK_BYTES >= data.len() {
            return Ok(plane(form, lines));
        } else if lines.rows() == rows {
            with_surplus.get_or_insert((form, lines));
        } else if lines.rows() > best.1 {
            best = (form, lines.rows());
        }
    }
    if let Some((form, lines)) = with_surplus {
        return Ok(plane(form, lines));
    }

    // T.4 finds its footing again at the next end of line, and both forgive a run that is too long.
    let (form, good_rows) = best;
    let (lines, _) = attempt(form, false)?;
    if lines.rows() == rows {
        let reason = format!("the facsimile code is damaged after {good_rows} of {rows} rows");
        return Ok(plane(form, lines).damaged(reason));
    }
    drop(lines);
    Ok(plane(form, attempt(form, true)?.0).checked(good_rows, extent, "facsimile code"))
}

/// A guess at how the rows were coded.
#[derive(Clone, Copy)]
struct Form {
    columns: u32,
    /// The code of each row starts on a byte.
    aligned: bool,
}

impl Form {
    /// The rows up to the first error, and how many bytes were read if there was none.
    fn decode(
        self,
        data: &[u8],
        scheme: FaxScheme,
        rows: u32,
        strict: bool,
        job: &Job<'_>,
    ) -> Result<(Lines, usize)> {
        let mut sink = Sink { lines: Lines::new(self.columns, job.budget.reservation()), job };
        let budget = job.budget.clone();
        let settings = DecodeSettings {
            columns: self.columns,
            rows,
            end_of_block: true,
            end_of_line: false,
            rows_are_byte_aligned: self.aligned,
            encoding: match scheme {
                FaxScheme::T4OneDimensional => EncodingMode::Group3_1D,
                FaxScheme::T4TwoDimensional => EncodingMode::Group3_2D,
                FaxScheme::T6 => EncodingMode::Group4,
            },
            strict,
            cancel: Some(CancelHandle::new(move || !budget.allows(64))),
        };
        // An error shows as missing rows.
        let read = hayro_ccitt::decode(data, &mut sink, &settings).unwrap_or(0);
        job.budget.tick(0).map(|()| (sink.lines, read))
    }
}

struct Sink<'a> {
    lines: Lines,
    job: &'a Job<'a>,
}

impl hayro_ccitt::Decoder for Sink<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let Self { lines, job } = self;
        let kept = lines.push(changes).and_then(|()| job.check_decoded(lines.bytes() as u64));
        // The decoder hears of a failure when it next asks whether it is cancelled.
        job.budget.or_stop(kept.and_then(|()| job.budget.tick(changes.len())));
    }
}
