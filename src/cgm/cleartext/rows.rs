//! Writes the rows of a colour list (ISO 8632-4, 7.5).
//!
//! Each row is in parentheses, and has its last colour once however often that repeats. A last row
//! that the data cuts short stays open, since closing it would fill it.

use super::{
    digits,
    line::Line,
    page::{Cursor, Page, Word},
};
use crate::cgm::{
    bits,
    colour_list::{List, for_each_run},
    element::DirectColour,
};

/// For each byte: its digits and a space from the lowest byte up, and their length in the highest.
static BYTE_WORDS: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < table.len() {
        let (mut word, mut length, mut rest) = (b' ' as u64, 1, byte as u64);
        while length == 1 || rest > 0 {
            (word, length, rest) = (word << 8 | (b'0' as u64 + rest % 10), length + 1, rest / 10);
        }
        table[byte] = word | length << 56;
        byte += 1;
    }
    table
};

/// A cursor has room for so many components of a byte, components of any size, or whole cells.
const BYTES_AT_ONCE: usize = 60;
const COMPONENTS_AT_ONCE: u64 = 20;
const FEW_CELLS: u32 = 5;
/// A longer run is spelled once for this many cells, and then copied.
const CELLS_AT_ONCE: u32 = 256;

pub(super) fn write(list: &List, data: &[u8], size: [u32; 2], line: &mut Line<'_>) {
    let budget = line.budget;
    let mut rows = Rows { line, words: Page::default(), components: list.format.components() };
    if list.count_bits.is_none() {
        let packed = list.packed_rows(data, size).take_while(|row| row.1 > 0 && budget.allows(1));
        return packed.for_each(|(start, cells)| rows.packed(list, data, start, cells, size[0]));
    }
    // The latest run is held back until it is known whether it ends its row.
    let (mut column, mut held) = (0, (DirectColour::default(), 0));
    budget.or_stop(for_each_run(list, data, size, budget, |_, count, colour| {
        if column == 0 {
            rows.line.open_row();
        }
        if held.0 != colour {
            rows.run(std::mem::replace(&mut held, (colour, 0)));
        }
        held.1 += count;
        column += count;
        if column >= size[0] {
            rows.run((colour, 1));
            rows.close();
            (column, held.1) = (0, 0);
        }
    }));
    rows.run(held);
    rows.release();
}

struct Rows<'a, 'w> {
    line: &'a mut Line<'w>,
    /// Components that are not yet broken into lines, each with a space after it.
    words: Page,
    components: u8,
}

impl Rows<'_, '_> {
    /// Writes the `cells` from bit `start` on, as a row that should have `width`.
    fn packed(&mut self, list: &List, data: &[u8], start: u64, cells: u32, width: u32) {
        let (format, budget) = (list.format, self.line.budget);
        let place = |cell: u32| start + u64::from(cell) * format.cell_bits();
        let last = format.read(data, place(cells - 1));
        let repeats = |&cell: &u32| format.read(data, place(cell)) == last && budget.allows(1);
        let left_out =
            if cells == width { (0..cells - 1).rev().take_while(repeats).count() } else { 0 };
        let (end, bits) = (place(cells - left_out as u32), format.component_bits());
        self.line.open_row();
        if bits == 8 && start.is_multiple_of(8) {
            for bytes in data[(start / 8) as usize..(end / 8) as usize].chunks(BYTES_AT_ONCE) {
                self.words.append(|cursor| bytes.iter().for_each(|&it| push(cursor, it.into())));
                if !self.goes_on() {
                    return;
                }
            }
        } else {
            let stretch = COMPONENTS_AT_ONCE * u64::from(bits);
            for first in (start..end).step_by(stretch as usize) {
                let places = (first..end.min(first + stretch)).step_by(bits.into());
                self.words.append(|it| places.for_each(|at| push(it, bits::read(data, at, bits))));
                if !self.goes_on() {
                    return;
                }
            }
        }
        if cells == width { self.close() } else { self.release() }
    }

    #[inline(always)]
    fn run(&mut self, (colour, count): (DirectColour, u32)) {
        if count > FEW_CELLS {
            return self.long_run(colour, count);
        }
        let components = self.components;
        self.words.append(|it| (0..count).for_each(|_| push_colour(it, colour, components)));
        self.goes_on();
    }

    #[inline(never)]
    fn long_run(&mut self, colour: DirectColour, mut count: u32) {
        while count > 0 && self.goes_on() {
            let (start, cells) = (self.words.len(), count.min(CELLS_AT_ONCE));
            self.words.append(|cursor| push_colour(cursor, colour, self.components));
            self.words.repeat(start, cells as usize);
            count -= cells;
        }
    }

    /// Keeps the words few, and says whether the line takes more.
    #[inline]
    fn goes_on(&mut self) -> bool {
        if self.words.is_full() {
            self.release();
        }
        !self.line.has_failed()
    }

    fn release(&mut self) {
        self.line.wrap(self.words.text());
        self.words.truncate(0);
    }

    fn close(&mut self) {
        self.release();
        self.line.close_row();
    }
}

#[inline(always)]
fn push_colour(
    cursor: &mut Cursor<'_>,
    [first, second, third, fourth]: DirectColour,
    components: u8,
) {
    push(cursor, first);
    if components > 1 {
        push(cursor, second);
    }
    if components > 2 {
        push(cursor, third);
    }
    if components > 3 {
        push(cursor, fourth);
    }
}

#[inline(always)]
fn push(cursor: &mut Cursor<'_>, component: u32) {
    if let Some(&word) = BYTE_WORDS.get(component as usize) {
        cursor.push_word(Word::new(word, (word >> 56) as u32));
    } else {
        digits::push_integer(cursor, component.into());
        cursor.push(b' ');
    }
}
