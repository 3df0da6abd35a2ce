//! Lays out the words of one element.

use std::io::{self, Write};

use kurbo::Point;

use super::{
    context::Context,
    digits,
    form::{Form, Plain},
    page::{Cursor, Page},
    reals,
    singles::{self, Singles},
    string,
};
use crate::base::Budget;

/// A line is broken at the first gap after this column.
const MARGIN: usize = 88;
/// How far the further lines of an element stand in from its first.
const HANGING_INDENT: usize = 4;
/// With this much of a line still free, a cursor has room for it and for a word beyond it.
const MOST_FREE: usize = 128;

/// The text of one element, in as many lines as it needs.
pub(super) struct Line<'w> {
    pub context: &'w Context,
    pub budget: &'w Budget,
    out: &'w mut dyn Write,
    /// The bytes that have gone out.
    length: u64,
    /// The text that has not. It is UTF-8.
    page: &'w mut Page,
    /// Where on the page the current line starts, or the string that the text lies in.
    start: usize,
    indent: usize,
    /// How many strings the text lies in.
    depth: usize,
    outcome: io::Result<()>,
}

impl<'w> Line<'w> {
    /// `page` is empty, and is so again after [`Self::finish`].
    #[inline]
    pub fn new(
        context: &'w Context,
        budget: &'w Budget,
        page: &'w mut Page,
        out: &'w mut dyn Write,
    ) -> Self {
        let outcome = Ok(());
        Self { context, budget, out, length: 0, page, start: 0, indent: 0, depth: 0, outcome }
    }

    #[inline]
    pub fn begin(&mut self, name: &str, indent: usize) {
        self.page.indent(indent);
        self.page.extend(name.as_bytes());
        self.indent = indent + HANGING_INDENT;
    }

    /// Ends the element, and gives its length.
    #[inline]
    pub fn finish(mut self) -> io::Result<u64> {
        self.page.extend(b";\n");
        self.flush();
        self.outcome.map(|()| self.length)
    }

    pub fn has_failed(&self) -> bool {
        self.outcome.is_err()
    }

    #[inline(never)]
    fn flush(&mut self) {
        if self.has_failed() {
            return self.page.truncate(0);
        }
        self.outcome = self.page.flush(self.out, self.budget).map(|length| self.length += length);
    }

    /// Goes on in a new line.
    #[inline(always)]
    pub fn new_row(&mut self) {
        self.page.push(b'\n');
        if self.page.is_full() {
            self.flush();
        }
        self.start = self.page.len();
        self.page.indent(self.indent);
    }

    pub fn open_row(&mut self) {
        self.new_row();
        self.page.push(b'(');
    }

    pub fn close_row(&mut self) {
        self.page.push(b')');
    }

    /// The place on the page after which the current line is broken.
    #[inline(always)]
    fn margin(&self) -> usize {
        self.start + MARGIN.max(self.indent + MARGIN / 2)
    }

    /// How many more bytes the current line takes before it passes its margin.
    #[inline(always)]
    fn free(&self) -> usize {
        self.margin().saturating_sub(self.page.len())
    }

    #[inline(always)]
    fn separate(&mut self) {
        // A nested string has no line ends at which to count its work.
        if self.depth > 0 && !self.budget.allows(16) {
            self.outcome = Err(io::ErrorKind::Other.into());
        }
        if self.depth == 0 && self.page.len() > self.margin() {
            self.new_row();
        } else if self.page.len() > self.start
            && !matches!(self.page.text().last(), Some(b' ' | b'('))
        {
            self.page.push(b' ');
        }
    }

    /// Writes a value in the plain form of its type.
    pub fn put<'e, T>(&mut self, value: &T)
    where
        Plain: Form<'e, T>,
    {
        Plain::write(value, self);
    }

    pub fn word(&mut self, word: &str) {
        if !self.has_failed() {
            self.separate();
            self.page.extend(word.as_bytes());
        }
    }

    /// Writes `words`, each of which has one space after it.
    pub fn wrap(&mut self, mut words: &[u8]) {
        while !words.is_empty() && !self.has_failed() {
            self.separate();
            let full = (self.free() + 1).min(words.len() - 1);
            let end = full + words[full..].iter().take_while(|&&byte| byte != b' ').count();
            self.page.extend(&words[..end]);
            words = words.get(end + 1..).unwrap_or_default();
        }
    }

    /// Writes the word of at most 255 bytes that `spell` writes.
    #[inline(always)]
    fn short_word(&mut self, spell: impl FnOnce(&mut Cursor<'_>)) {
        if !self.has_failed() {
            self.separate();
            self.page.append(spell);
        }
    }

    pub fn keyword(&mut self, keyword: &str) {
        self.short_word(|cursor| cursor.extend(keyword.bytes().map(|c| c.to_ascii_lowercase())));
    }

    pub fn integer(&mut self, value: impl TryInto<i64>) {
        let value = value.try_into().unwrap_or(i64::MAX);
        self.short_word(|cursor| digits::push_integer(cursor, value));
    }

    /// Writes the fewest digits that read back as `value`, given the same `single`.
    pub fn number(&mut self, value: f64, single: bool) {
        self.short_word(|cursor| reals::push(cursor, value, single));
    }

    pub fn vdc(&mut self, value: f64) {
        self.number(value, self.context.has_single_vdc());
    }

    pub fn points(&mut self, points: &[Point]) {
        if !self.context.has_single_vdc() {
            return self.pairs(
                points,
                #[inline(always)]
                |cursor, _, value| reals::push(cursor, value, false),
            );
        }
        let mut singles = Singles::new();
        for batch in points.chunks(singles::BATCH) {
            if self.has_failed() {
                return;
            }
            singles.load(batch);
            self.pairs(
                batch,
                #[inline(always)]
                |cursor, index, value| singles.push(cursor, index, value),
            );
        }
    }

    /// `spell` writes a coordinate, given its place among all.
    #[inline(always)]
    fn pairs(&mut self, points: &[Point], spell: impl Fn(&mut Cursor<'_>, usize, f64)) {
        self.list(
            points,
            #[inline(always)]
            |cursor, index, point| {
                cursor.push(b'(');
                spell(cursor, 2 * index, point.x);
                cursor.push(b',');
                spell(cursor, 2 * index + 1, point.y);
                cursor.push(b')');
            },
        );
    }

    /// `spell` writes an item as a word of at most 64 bytes. One cursor writes a whole line.
    #[inline(always)]
    fn list<T>(&mut self, items: &[T], spell: impl Fn(&mut Cursor<'_>, usize, &T)) {
        let mut index = 0;
        while index < items.len() && !self.has_failed() {
            self.separate();
            let free = self.free().min(MOST_FREE) as u8;
            self.page.append(|cursor| {
                while let Some(item) = items.get(index) {
                    spell(cursor, index, item);
                    index += 1;
                    if cursor.written() > free || index == items.len() {
                        return;
                    }
                    cursor.push(b' ');
                }
            });
        }
    }

    /// 6.3.7: the quotes alternate from level to level.
    fn quote(&self) -> char {
        ['\'', '"'][self.depth % 2]
    }

    pub fn string(&mut self, bytes: &[u8], graphical: bool) {
        // It is spelled in several ways before one is chosen, and may stand in hexadecimal too.
        const PER_BYTE: usize = 24;
        let room = self.budget.afford(bytes.len().saturating_mul(PER_BYTE));
        if self.has_failed() || self.budget.or_stop(room).is_none() {
            return;
        }
        self.separate();
        let (quote, context) = (self.quote(), self.context);
        let (spelling, utf_16) = (context.spelling(graphical), context.is_utf_16(graphical));
        if !utf_16 && string::is_plain(bytes, quote) && self.budget.allows(bytes.len()) {
            self.page.push(quote as u8);
            self.page.extend(bytes);
            return self.page.push(quote as u8);
        }
        let mut spelled = String::new();
        string::push_string(&mut spelled, bytes, quote, spelling, utf_16, self.budget);
        self.page.extend(spelled.as_bytes());
    }

    /// Writes a string that holds the clear text which `content` writes. That has one line.
    pub fn nested(&mut self, content: impl FnOnce(&mut Self)) {
        self.separate();
        let quote = self.quote() as u8;
        self.page.push(quote);
        let outer = std::mem::replace(&mut self.start, self.page.len());
        self.depth += 1;
        content(self);
        self.depth -= 1;
        let start = std::mem::replace(&mut self.start, outer);
        if let Some(inner) = self.page.text().get(start..).filter(|it| it.contains(&quote)) {
            let mut quoted = String::new();
            string::push_quoted(&mut quoted, &String::from_utf8_lossy(inner), quote.into());
            self.page.truncate(start - 1);
            return self.page.extend(quoted.as_bytes());
        }
        self.page.push(quote);
    }

    /// Writes words of eight bytes each.
    pub fn bitstream(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        self.list(
            words,
            #[inline(always)]
            |cursor, _, &[a, b, c, d, e, f, g, h]| {
                digits::push_hex(cursor, [a, b, c, d], 4);
                digits::push_hex(cursor, [e, f, g, h], 4);
            },
        );
        if !rest.is_empty() {
            self.short_word(|it| rest.iter().for_each(|&byte| digits::push_hex(it, [byte; 4], 1)));
        }
    }
}
