//! Lays out a stream of elements as clear text, with what that encoding needs beyond them.

use std::io::{self, Write};

use crate::{
    base::{Budget, Error, Result},
    cgm::{
        cleartext::Writer,
        element::{
            Control, Delimiter, Descriptor, Element, Encoding, IntegerPrecision, Kind, RealFormat,
            RealPrecision, Size, SpecificationMode, Syntax, VdcType, modal_size,
        },
    },
};

const INDENT: usize = 2;
/// Deeper structures stand no further in, so that the text stays in proportion to the file.
const DEEPEST_INDENT: usize = 24;

/// The comment before the precisions that a binary metafile leaves unsaid.
pub(crate) const BINARY_DEFAULTS: &str = "Defaults of the binary encoding:";

pub(crate) struct Transcript<'a> {
    writer: Writer<'a>,
    budget: &'a Budget,
    /// The modes as the input has them, which the text may depart from.
    file: Syntax,
    depth: usize,
    /// Whether a metafile has begun and not ended.
    is_open: bool,
    /// The precisions that a binary metafile's descriptor has declared, until it ends.
    declared: Option<Vec<Kind>>,
    /// Cells so far, all of which are spelt out however well the file compresses them.
    cells: u64,
    /// A comment for each specification mode that the input does not have.
    pub added_mode_comment: Option<String>,
    /// The kinds of the precisions and modes that it has written and the input does not have.
    pub added: Vec<Kind>,
}

pub(super) fn write_error(error: io::Error) -> Error {
    Error::io("cannot write the clear text", error)
}

impl<'a> Transcript<'a> {
    pub fn new(out: &'a mut dyn Write, budget: &'a Budget) -> Self {
        Self {
            writer: Writer::new(out, budget),
            budget,
            file: Syntax::default(),
            depth: 0,
            is_open: false,
            declared: None,
            cells: 0,
            added_mode_comment: None,
            added: Vec::new(),
        }
    }

    /// Ends any metafile that is open, and gets ready for one that was read from `encoding`.
    pub fn next_metafile(&mut self, encoding: Encoding) -> Result<()> {
        if self.is_open {
            self.depth = 0;
            let written = self.write(&Element::Delimiter(Delimiter::EndMetafile));
            self.checked(written)?;
        }
        self.writer.reset();
        (self.file, self.depth) = (Syntax::default(), 0);
        self.declared = (encoding == Encoding::Binary).then(Vec::new);
        Ok(())
    }

    /// Writes an element, with `comment` right before it.
    pub fn element(&mut self, element: &Element<'_>, comment: Option<&str>) -> Result<()> {
        element.count_cells(&mut self.cells, self.budget)?;
        let written = self.translate(element, comment);
        self.checked(written)
    }

    pub fn comment(&mut self, text: &str) -> Result<()> {
        let written = self.writer.comment(text, self.indent());
        self.checked(written)
    }

    /// The offset in the text of the last element's name.
    pub fn last_offset(&self) -> u64 {
        self.writer.last_offset
    }

    fn checked(&self, written: io::Result<()>) -> Result<()> {
        // Writing also fails when the budget runs out.
        self.budget.tick(0).and(written.map_err(write_error))
    }

    fn indent(&self) -> usize {
        self.depth.min(DEEPEST_INDENT) * INDENT
    }

    fn translate(&mut self, element: &Element<'_>, comment: Option<&str>) -> io::Result<()> {
        let may_lead =
            matches!(element, Element::Delimiter(Delimiter::NoOp | Delimiter::BeginMetafile(_)));
        if !self.is_open && !may_lead {
            // The input's own BEGIN METAFILE could not be read, and the text must have one.
            self.write(&Element::Delimiter(Delimiter::BeginMetafile(Default::default())))?;
        }
        self.declare_precisions(element)?;
        self.file.observe(element);
        let Some((size, mode_of, select)) = modal_size(element) else {
            return self.write_after(comment, element);
        };
        // A binary size can show by its length that it is absolute, whatever the mode. Clear text
        // needs that mode set, and kept for as long as the size is in force.
        let current = mode_of(&self.writer.syntax().modes);
        let needed = match size {
            Size::Vdc(_) => SpecificationMode::Absolute,
            Size::Real(_) => mode_of(&self.file.modes),
        };
        if needed == current {
            return self.write_after(comment, element);
        }
        let added = self.added_mode_comment.clone();
        self.add(added.as_deref(), &Element::Picture(select(needed)))?;
        self.write_after(comment, element)?;
        match element {
            Element::Attribute(_) => Ok(()),
            _ => self.add(added.as_deref(), &Element::Picture(select(current))),
        }
    }

    fn add(&mut self, comment: Option<&str>, element: &Element<'_>) -> io::Result<()> {
        if !self.added.contains(&element.kind()) {
            self.added.push(element.kind());
        }
        self.write_after(comment, element)
    }

    fn write_after(&mut self, comment: Option<&str>, element: &Element<'_>) -> io::Result<()> {
        comment.map_or(Ok(()), |text| self.writer.comment(text, self.indent()))?;
        self.write(element)
    }

    fn write(&mut self, element: &Element<'_>) -> io::Result<()> {
        let (closes, opens) = nesting(element);
        match element {
            Element::Delimiter(Delimiter::BeginMetafile(_)) => self.is_open = true,
            Element::Delimiter(Delimiter::EndMetafile) => self.is_open = false,
            _ => {}
        }
        self.depth = self.depth.saturating_sub(closes.into());
        self.writer.element(element, self.indent())?;
        self.depth += usize::from(opens);
        Ok(())
    }

    /// The two encodings have different default precisions (ISO 8632-4, clause 8), so those that a
    /// binary descriptor leaves unsaid are written where it gives way to defaults or a picture.
    fn declare_precisions(&mut self, next: &Element<'_>) -> io::Result<()> {
        let Some(declared) = &mut self.declared else { return Ok(()) };
        match next {
            Element::Descriptor(Descriptor::MetafileDefaultsReplacement)
            | Element::Delimiter(Delimiter::BeginPicture(_)) => {}
            _ if declared.contains(&next.kind()) => return Ok(()),
            _ => {
                declared.push(next.kind());
                return Ok(());
            }
        }
        let fixed = RealPrecision::Binary(RealFormat::Fixed32);
        let defaults = [
            Descriptor::IntegerPrecision(IntegerPrecision::Bits(16)),
            Descriptor::RealPrecision(fixed),
            Descriptor::IndexPrecision(IntegerPrecision::Bits(16)),
            Descriptor::ColourIndexPrecision(IntegerPrecision::Bits(8)),
        ];
        let unsaid = defaults.into_iter().filter(|default| !declared.contains(&default.kind()));
        let mut elements: Vec<_> = unsaid.map(Element::Descriptor).collect();
        if self.writer.syntax().vdc_type == VdcType::Real {
            elements.extend([
                Element::Descriptor(Descriptor::MetafileDefaultsReplacement),
                Element::Control(Control::VdcRealPrecision(fixed)),
                Element::EndDefaults,
            ]);
        }
        self.declared = None;
        if !elements.is_empty() {
            self.writer.comment(BINARY_DEFAULTS, self.indent())?;
        }
        elements.iter().try_for_each(|element| self.add(None, element))
    }
}

/// Whether an element closes a level of indentation, and whether it opens one.
fn nesting(element: &Element<'_>) -> (bool, bool) {
    use Delimiter::*;
    match element {
        Element::Delimiter(NoOp) => (false, false),
        Element::Delimiter(BeginPictureBody | BeginStructureBody) => (true, true),
        Element::Delimiter(delimiter) => {
            let opens = delimiter.kind().name.starts_with("BEGIN");
            (!opens, opens)
        }
        Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => (false, true),
        Element::EndDefaults => (true, false),
        _ => (false, false),
    }
}
