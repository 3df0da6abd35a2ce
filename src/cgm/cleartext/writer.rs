//! Writes elements as clear text that is UTF-8 and free of control characters.

use std::io::{self, Write};

use super::{context::Context, grammar, line::Line, names::END_DEFAULTS, page::Page, string};
use crate::{
    base::{Budget, Printable},
    cgm::element::{Element, Syntax},
};

/// Writes a metafile, an element a line.
pub(crate) struct Writer<'w> {
    out: &'w mut dyn Write,
    context: Context,
    budget: &'w Budget,
    /// The room of the last element's text, which the next one uses.
    page: Page,
    length: u64,
    /// The offset in the text of the last element's name.
    pub last_offset: u64,
}

impl<'w> Writer<'w> {
    /// When `budget` runs out, writing fails.
    pub fn new(out: &'w mut dyn Write, budget: &'w Budget) -> Self {
        let (context, page) = (Context::default(), Page::default());
        Self { out, context, budget, page, length: 0, last_offset: 0 }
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
        self.last_offset = self.length + indent as u64;
        let mut line = Line::new(&self.context, self.budget, &mut self.page, self.out);
        line.begin(name, indent);
        grammar::write_parameters(element, &mut line);
        self.length += line.finish()?;
        self.context.observe(element);
        Ok(())
    }

    /// Writes a comment on lines of its own.
    pub fn comment(&mut self, text: &str, indent: usize) -> io::Result<()> {
        let mut lines = text.trim().split('\n').map(str::trim).enumerate().peekable();
        while let Some((index, line)) = lines.next() {
            let page = &mut self.page;
            page.indent(indent);
            page.extend(if index == 0 { b"% " } else { b"  " });
            if string::is_plain(line.as_bytes(), '%') {
                page.extend(line.as_bytes());
            } else {
                page.extend(Printable(&line.replace('%', " percent")).to_string().as_bytes());
            }
            page.extend(if lines.peek().is_none() { b" %\n" } else { b"\n" });
            self.length += page.flush(self.out, self.budget)?;
        }
        Ok(())
    }
}
