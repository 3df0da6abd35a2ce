//! Writes elements as clear text that is UTF-8 and free of control characters.

use std::io::{self, Write};

use kurbo::Point;

use super::{
    context::Context,
    form::{Form, Plain},
    grammar,
    names::END_DEFAULTS,
    number, string,
};
use crate::{
    base::{Budget, Printable},
    cgm::element::{Element, Syntax},
};

/// A line is broken at the first gap after this column.
const MARGIN: usize = 88;
/// How far the further lines of an element stand in from its first.
const HANGING_INDENT: usize = 4;
const BYTES_PER_HEX_WORD: usize = 8;

/// Writes a metafile, an element a line.
pub(crate) struct Writer<'w> {
    out: &'w mut dyn Write,
    context: Context,
    budget: &'w Budget,
    /// The room of the last element's line, which the next one uses.
    spare: Vec<u8>,
    length: u64,
    /// The offset in the text of the last element's name.
    pub last_offset: u64,
}

impl<'w> Writer<'w> {
    /// When `budget` runs out, writing fails.
    pub fn new(out: &'w mut dyn Write, budget: &'w Budget) -> Self {
        let (context, spare) = (Context::default(), Vec::new());
        Self { out, context, budget, spare, length: 0, last_offset: 0 }
    }

    /// Forgets what the last metafile has set.
    pub fn reset(&mut self) {
        self.context = Context::default();
    }

    /// The precisions and modes that the text so far has set.
    pub fn syntax(&self) -> &Syntax {
        &self.context.syntax
    }

    /// Writes `element` after `indent` spaces, unless it is NO-OP, which clear text lacks.
    pub fn element(&mut self, element: &Element<'_>, indent: usize) -> io::Result<()> {
        let kind = element.kind();
        let name = match (element, grammar::name(kind.class, kind.id)) {
            (Element::EndDefaults, _) => END_DEFAULTS,
            (_, Some(name)) => name,
            (_, None) => return Ok(()),
        };
        let mut text = std::mem::take(&mut self.spare);
        text.extend(std::iter::repeat_n(b' ', indent));
        text.extend(name.as_bytes());
        self.last_offset = self.length + indent as u64;
        let mut line = Line {
            context: &self.context,
            budget: self.budget,
            out: self.out,
            length: &mut self.length,
            text,
            indent: indent + HANGING_INDENT,
            depth: 0,
            outcome: Ok(()),
        };
        grammar::write_parameters(element, &mut line);
        line.text.push(b';');
        line.end();
        line.outcome?;
        self.spare = line.text;
        self.spare.shrink_to(16 * MARGIN);
        self.context.observe(element);
        Ok(())
    }

    /// Writes a comment on lines of its own.
    pub fn comment(&mut self, text: &str, indent: usize) -> io::Result<()> {
        let mut lines = text.trim().split('\n').map(str::trim).enumerate().peekable();
        while let Some((index, line)) = lines.next() {
            let start = if index == 0 { '%' } else { ' ' };
            let end = if lines.peek().is_none() { " %" } else { "" };
            let line = Printable(&line.replace('%', " percent")).to_string();
            let line = format!("{:indent$}{start} {line}{end}\n", "");
            self.budget.allows(line.len()).then_some(()).ok_or(io::ErrorKind::Other)?;
            self.out.write_all(line.as_bytes())?;
            self.length += line.len() as u64;
        }
        Ok(())
    }
}

/// The text of one element, which goes out as each of its lines fills.
pub(super) struct Line<'w> {
    pub context: &'w Context,
    pub budget: &'w Budget,
    out: &'w mut dyn Write,
    /// The bytes that have gone out.
    length: &'w mut u64,
    /// It is UTF-8.
    text: Vec<u8>,
    indent: usize,
    /// How many strings the text lies in.
    depth: usize,
    outcome: io::Result<()>,
}

impl Line<'_> {
    pub fn has_failed(&self) -> bool {
        self.outcome.is_err()
    }

    fn end(&mut self) {
        self.text.push(b'\n');
        if self.outcome.is_ok() && !self.budget.allows(self.text.len()) {
            self.outcome = Err(io::ErrorKind::Other.into());
        }
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(&self.text);
        }
        *self.length += self.text.len() as u64;
        self.text.clear();
    }

    /// Goes on in a new line.
    pub fn new_row(&mut self) {
        self.end();
        self.text.extend(std::iter::repeat_n(b' ', self.indent));
    }

    pub fn open_row(&mut self) {
        self.new_row();
        self.text.push(b'(');
    }

    pub fn close_row(&mut self) {
        self.text.push(b')');
    }

    #[inline(always)]
    fn separate(&mut self) {
        // A nested string has no line ends at which to count its work.
        if self.depth > 0 && !self.budget.allows(16) {
            self.outcome = Err(io::ErrorKind::Other.into());
        }
        if self.depth == 0 && self.text.len() > MARGIN.max(self.indent + MARGIN / 2) {
            self.new_row();
        } else if !matches!(self.text.last(), None | Some(b' ' | b'(')) {
            self.text.push(b' ');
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
            self.text.extend(word.as_bytes());
        }
    }

    #[inline]
    pub fn integer(&mut self, value: impl TryInto<i64>) {
        if !self.has_failed() {
            self.separate();
            number::push_integer(&mut self.text, value.try_into().unwrap_or(i64::MAX));
        }
    }

    pub fn keyword(&mut self, keyword: &str) {
        self.separate();
        self.text.extend(keyword.bytes().map(|c| c.to_ascii_lowercase()));
    }

    /// Writes the fewest digits that read back as `value`, given the same `single`.
    pub fn number(&mut self, value: f64, single: bool) {
        if !self.has_failed() {
            self.separate();
            number::push(&mut self.text, value, single);
        }
    }

    pub fn vdc(&mut self, value: f64) {
        self.number(value, self.context.has_single_vdc());
    }

    pub fn points(&mut self, points: &[Point]) {
        let single = self.context.has_single_vdc();
        for point in points {
            if self.has_failed() {
                return;
            }
            self.separate();
            self.text.push(b'(');
            number::push(&mut self.text, point.x, single);
            self.text.push(b',');
            number::push(&mut self.text, point.y, single);
            self.text.push(b')');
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
        let mut spelled = String::new();
        string::push_string(&mut spelled, bytes, quote, spelling, utf_16, self.budget);
        self.text.extend(spelled.as_bytes());
    }

    /// Writes a string that holds the clear text which `content` writes.
    pub fn nested(&mut self, content: impl FnOnce(&mut Self)) {
        self.separate();
        let outer = std::mem::take(&mut self.text);
        self.depth += 1;
        content(self);
        self.depth -= 1;
        let (inner, quote) = (std::mem::replace(&mut self.text, outer), self.quote());
        let mut quoted = String::new();
        string::push_quoted(&mut quoted, &String::from_utf8_lossy(&inner), quote);
        self.text.extend(quoted.as_bytes());
    }

    pub fn bitstream(&mut self, bytes: &[u8]) {
        for word in bytes.chunks(BYTES_PER_HEX_WORD) {
            if self.has_failed() {
                return;
            }
            self.separate();
            self.text.extend(string::hex_digits(word));
        }
    }
}
