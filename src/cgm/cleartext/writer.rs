//! Writes elements as clear text that is UTF-8 and free of control characters.

use std::{
    fmt::{Display, Write as _},
    io::{self, Write},
};

use kurbo::Point;

use super::{
    context::Context,
    form::{Form, Plain},
    grammar,
    names::END_DEFAULTS,
    string,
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
}

impl<'w> Writer<'w> {
    /// When `budget` runs out, writing fails.
    pub fn new(out: &'w mut dyn Write, budget: &'w Budget) -> Self {
        Self { out, context: Context::default(), budget }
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
        let mut line = Line {
            context: &self.context,
            budget: self.budget,
            out: self.out,
            text: format!("{:indent$}{name}", ""),
            indent: indent + HANGING_INDENT,
            depth: 0,
            outcome: Ok(()),
        };
        grammar::write_parameters(element, &mut line);
        line.text.push(';');
        line.end();
        line.outcome?;
        self.context.observe(element);
        Ok(())
    }

    /// Writes a comment on a line of its own.
    pub fn comment(&mut self, text: &str, indent: usize) -> io::Result<()> {
        writeln!(self.out, "{:indent$}% {} %", "", Printable(&text.replace('%', " percent")))
    }
}

/// The text of one element, which goes out as each of its lines fills.
pub(super) struct Line<'w> {
    pub context: &'w Context,
    pub budget: &'w Budget,
    out: &'w mut dyn Write,
    text: String,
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
        self.text.push('\n');
        if self.outcome.is_ok() && !self.budget.allows(self.text.len()) {
            self.outcome = Err(io::ErrorKind::Other.into());
        }
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(self.text.as_bytes());
        }
        self.text.clear();
    }

    /// Goes on in a new line.
    pub fn new_row(&mut self) {
        self.end();
        self.text.extend(std::iter::repeat_n(' ', self.indent));
    }

    pub fn open_row(&mut self) {
        self.new_row();
        self.text.push('(');
    }

    pub fn close_row(&mut self) {
        self.text.push(')');
    }

    fn separate(&mut self) {
        // A nested string has no line ends at which to count its work.
        if self.depth > 0 && !self.budget.allows(16) {
            self.outcome = Err(io::ErrorKind::Other.into());
        }
        if self.depth == 0 && self.text.len() > MARGIN.max(self.indent + MARGIN / 2) {
            self.new_row();
        } else if !self.text.is_empty() && !self.text.ends_with([' ', '(']) {
            self.text.push(' ');
        }
    }

    /// Writes a value in the plain form of its type.
    pub fn put<'e, T>(&mut self, value: &T)
    where
        Plain: Form<'e, T>,
    {
        Plain::write(value, self);
    }

    pub fn word(&mut self, word: impl Display) {
        if self.has_failed() {
            return;
        }
        self.separate();
        let _ = write!(self.text, "{word}");
    }

    pub fn keyword(&mut self, keyword: &str) {
        self.separate();
        self.text.extend(keyword.chars().map(|c| c.to_ascii_lowercase()));
    }

    /// Writes the fewest digits that read back as `value`, given the same `single`.
    pub fn number(&mut self, value: f64, single: bool) {
        self.separate();
        self.push_number(value, single);
    }

    fn push_number(&mut self, value: f64, single: bool) {
        if self.has_failed() {
            return;
        }
        let magnitude = value.abs();
        let plain = magnitude == 0.0 || (1e-5..1e15).contains(&magnitude);
        let _ = match (plain, single) {
            (true, true) => write!(self.text, "{}", value as f32),
            (true, false) => write!(self.text, "{value}"),
            (false, _) => write!(self.text, "{value:E}"),
        };
    }

    pub fn vdc(&mut self, value: f64) {
        self.number(value, self.context.has_single_vdc());
    }

    pub fn point(&mut self, point: Point) {
        let single = self.context.has_single_vdc();
        self.separate();
        self.text.push('(');
        self.push_number(point.x, single);
        self.text.push(',');
        self.push_number(point.y, single);
        self.text.push(')');
    }

    pub fn points(&mut self, points: &[Point]) {
        for &point in points {
            if self.has_failed() {
                return;
            }
            self.point(point);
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
        string::push_string(&mut self.text, bytes, quote, spelling, utf_16, self.budget);
    }

    /// Writes a string that holds the clear text which `content` writes.
    pub fn nested(&mut self, content: impl FnOnce(&mut Self)) {
        self.separate();
        let outer = std::mem::take(&mut self.text);
        self.depth += 1;
        content(self);
        self.depth -= 1;
        let (inner, quote) = (std::mem::replace(&mut self.text, outer), self.quote());
        string::push_quoted(&mut self.text, &inner, quote);
    }

    pub fn bitstream(&mut self, bytes: &[u8]) {
        for word in bytes.chunks(BYTES_PER_HEX_WORD) {
            if self.has_failed() {
                return;
            }
            self.separate();
            string::push_hex(&mut self.text, word);
        }
    }
}
