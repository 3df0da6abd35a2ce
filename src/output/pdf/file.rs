//! The objects of a PDF file, which count against the budget as they are written.

use std::{
    collections::HashMap,
    hash::{BuildHasher, Hash, RandomState},
};

use kurbo::{Affine, Rect};
use pdf_writer::{Chunk, Ref, Settings};
use zlib_rs::{adler32::adler32, crc32::crc32};

use super::stream::Data;
use crate::base::{Budget, Limit, Reservation, Result};

/// No dictionary is longer than this, apart from its strings and lists.
const DICTIONARY: usize = 1024;

/// The most bytes that a reference or a number takes in a list.
pub(super) const ITEM: usize = 24;

/// The most bytes of an object's entry in the cross-reference stream.
const TABLE_ENTRY: usize = 11;

/// The memory for an object's offset and its place among the shared ones, in lists that may have
/// twice their room.
const MEMORY_PER_OBJECT: usize = 96;

/// ISO 32000-1 (annex C) allows this many objects.
const MOST_OBJECTS: i32 = (1 << 23) - 1;

pub(super) struct File {
    pdf: pdf_writer::Pdf,
    /// That of the writer's buffer, which does not tell it.
    capacity: usize,
    objects: i32,
    /// The objects that may be used again, by a hash of what they were made from. It has 64 bits
    /// and a random key, so no file can bring about a collision.
    shared: HashMap<u64, Ref>,
    key: RandomState,
    held: Reservation,
    pub budget: Budget,
}

impl File {
    pub fn new(budget: Budget) -> Self {
        let (capacity, settings) = (16 << 10, Settings { pretty: false });
        Self {
            pdf: pdf_writer::Pdf::with_settings_and_capacity(settings, capacity),
            capacity,
            // The catalogue and the page tree have their numbers from the start.
            objects: 2,
            shared: HashMap::new(),
            key: RandomState::new(),
            held: budget.reservation(),
            budget,
        }
    }

    pub const CATALOGUE: Ref = Ref::new(1);
    pub const PAGE_TREE: Ref = Ref::new(2);

    /// The number of an object that is written later.
    pub fn allocate(&mut self) -> Result<Ref> {
        if self.objects == MOST_OBJECTS {
            let message = format!("a PDF cannot have more than {MOST_OBJECTS} objects");
            return Err(crate::output::render::invalid(message));
        }
        self.objects += 1;
        Ok(Ref::new(self.objects))
    }

    /// Lets `write` add one object, whose data, strings and lists take no more than `bytes`.
    pub fn put(&mut self, bytes: usize, write: impl FnOnce(&mut pdf_writer::Pdf)) -> Result<()> {
        self.make_room(bytes.saturating_add(DICTIONARY))?;
        write(&mut self.pdf);
        debug_assert!(self.pdf.len() <= self.capacity);
        self.budget.check(Limit::PdfBytes, self.pdf.len() as u64)
    }

    /// Like [`Self::put`], for an object that gets its number now.
    pub fn add(&mut self, bytes: usize, write: impl FnOnce(&mut Chunk, Ref)) -> Result<Ref> {
        let id = self.allocate()?;
        self.put(bytes, |pdf| write(pdf, id)).map(|()| id)
    }

    /// Adds a stream whose dictionary says only how it is compressed.
    pub fn add_stream(&mut self, data: &Data) -> Result<Ref> {
        self.add(data.bytes.len(), |pdf, id| data.declare(&mut pdf.stream(id, &data.bytes)))
    }

    /// The object that was made from an equal `source`, or else the one that `make` adds. Each kind
    /// of object starts its `source` with a word of its own.
    pub fn share(
        &mut self,
        source: impl Hash,
        make: impl FnOnce(&mut Self) -> Result<Ref>,
    ) -> Result<Ref> {
        let hash = self.key.hash_one(source);
        if let Some(&id) = self.shared.get(&hash) {
            return Ok(id);
        }
        make(self).inspect(|&id| _ = self.shared.insert(hash, id))
    }

    fn make_room(&mut self, more: usize) -> Result<()> {
        self.budget.tick(64 + more / 64)?;
        let needed = self.pdf.len().saturating_add(more);
        // The writer's `Vec` at least doubles when it grows.
        let capacity =
            if needed > self.capacity { needed.max(2 * self.capacity) } else { self.capacity };
        self.held.resize(capacity as u64 + self.objects as u64 * MEMORY_PER_OBJECT as u64)?;
        if capacity > self.capacity {
            let more = capacity - self.pdf.len();
            self.pdf.reserve(more);
            self.capacity = capacity;
        }
        Ok(())
    }

    /// The whole file, and its memory.
    pub fn finish(mut self) -> Result<(Vec<u8>, Reservation)> {
        // The identifier depends on the content alone, so the same input gives the same bytes.
        let (mut crc, mut adler) = (0, 1);
        for piece in self.pdf.as_bytes().chunks(1 << 20) {
            self.budget.tick(piece.len() / 16)?;
            (crc, adler) = (crc32(crc, piece), adler32(adler, piece));
        }
        let id = format!("{crc:08x}{adler:08x}").into_bytes();
        self.pdf.set_file_id((id.clone(), id));
        self.make_room(DICTIONARY + self.objects as usize * TABLE_ENTRY)?;
        let table = self.allocate()?;
        let mut bytes = self.pdf.finish_with_xref_stream(table);
        self.budget.check(Limit::PdfBytes, bytes.len() as u64)?;
        bytes.shrink_to_fit();
        self.held.record(bytes.len() as u64);
        Ok((bytes, self.held))
    }
}

/// The most bytes that `text` takes as a text string, which may be UTF-16 in hexadecimal.
pub(super) fn string_bytes(text: &str) -> usize {
    8 + 4 * text.len()
}

/// `text` without the control characters that a reader would obey or show as boxes. A line break
/// stays one, and a tab becomes a space.
pub(super) fn displayable(text: &str) -> String {
    let kept = text.chars().map(|c| if c == '\t' { ' ' } else { c });
    kept.filter(|&c| c == '\n' || !c.is_control()).collect::<String>().trim().to_owned()
}

/// A number that every reader takes: finite, and within the range of PDF's integers.
pub(super) fn real(value: f64) -> f32 {
    if value.abs() >= 1e-9 { value.clamp(-2e9, 2e9) as f32 } else { 0.0 }
}

pub(super) fn matrix(transform: Affine) -> [f32; 6] {
    transform.as_coeffs().map(real)
}

/// To a thousandth of a unit.
pub(super) fn rectangle(rect: Rect) -> pdf_writer::Rect {
    let [x0, y0, x1, y1] =
        [rect.x0, rect.y0, rect.x1, rect.y1].map(|it| real((it * 1e3).round() / 1e3));
    pdf_writer::Rect::new(x0, y0, x1, y1)
}
