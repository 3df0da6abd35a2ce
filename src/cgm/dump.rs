//! Writes any metafile as clear text.

use std::io::{self, BufWriter, Write};

use crate::{
    base::{Budget, Error, Limit, Limits, Location, Origin, Result, Warning, Warnings},
    cgm::{
        cleartext::Writer,
        element::{
            Attribute, CellArray, Control, Delimiter, Descriptor, Element, Encoding, Fault,
            IntegerPrecision, Kind, Modes, PatternTable, PictureDescriptor, Primitive, RealFormat,
            RealPrecision, Representation, Sink, Size, SpecificationMode, Syntax, VdcType,
        },
        input::Input,
    },
};

const INDENT: usize = 2;
/// Deeper structures stand no further in, so that the text stays in proportion to the file.
const DEEPEST_INDENT: usize = 24;

/// Writes a metafile, in either encoding and compressed or not, as indented clear text
/// (ISO 8632-4) that draws the same picture. The metafiles of a file that has several follow each
/// other, without their wrapper.
///
/// The text is UTF-8 and safe to print on a terminal. A string with control bytes shows stand-ins
/// for them, and a comment after it holds the exact bytes, which this crate reads back. Whatever
/// is damaged in the input becomes a comment and, if something is lost, a warning.
///
/// # Errors
///
/// If `bytes` are not a metafile or exceed `limits`, or with
/// [`ErrorKind::Io`](crate::ErrorKind::Io) if `out` fails.
///
/// ```
/// let mut text = Vec::new();
/// webcgm::dump(b"begmf 'pump' / End_MF /", &webcgm::Limits::new(), &mut text)?;
/// assert_eq!(text, b"BEGMF 'pump';\nENDMF;\n");
/// # Ok::<(), webcgm::Error>(())
/// ```
pub fn dump(bytes: &[u8], limits: &Limits, out: impl Write) -> Result<Vec<Warning>> {
    dump_within(bytes, &Budget::new(limits), out)
}

/// Like [`dump`], as a part of the job that `budget` is for. What `out` keeps is not counted.
///
/// # Errors
///
/// As for [`dump`], or if the budget runs out. The text is then incomplete.
pub fn dump_within(bytes: &[u8], budget: &Budget, mut out: impl Write) -> Result<Vec<Warning>> {
    dump_to(bytes, budget, &mut out)
}

fn dump_to(bytes: &[u8], budget: &Budget, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let input = Input::open(bytes, budget)?;
    let mut out = BufWriter::new(out);
    let mut dumper = Dumper {
        writer: Writer::new(&mut out, budget),
        budget,
        file: Syntax::default(),
        depth: 0,
        is_open: false,
        declared: (input.encoding() == Encoding::Binary).then(Vec::new),
        cells: 0,
        failure: None,
        warnings: Warnings::default(),
    };
    input.read(budget, &mut dumper)?;
    let Dumper { failure, warnings, .. } = dumper;
    failure.map_or_else(|| out.flush(), Err).map_err(write_error)?;
    Ok(warnings.into_vec())
}

fn write_error(error: io::Error) -> Error {
    Error::io("cannot write the clear text", error)
}

struct Dumper<'a> {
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
    failure: Option<io::Error>,
    warnings: Warnings,
}

impl Sink for Dumper<'_> {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        let origin = Origin::new(element.kind().name, location);
        if let Element::Primitive(Primitive::CellArray(CellArray { nx, ny, .. }))
        | Element::Attribute(Attribute::PatternTable(PatternTable { nx, ny, .. })) = element
        {
            let cells = u64::from(nx.unsigned_abs()) * u64::from(ny.unsigned_abs());
            self.cells = self.cells.saturating_add(cells);
            self.budget.check(Limit::RasterCells, self.cells).map_err(|error| error.at(origin))?;
        }
        let written = self.failure.take().map_or_else(|| self.translate(&element), Err);
        // Writing also fails when the budget runs out.
        self.budget.tick(0).map_err(|error| error.at(origin))?;
        written.map_err(write_error)
    }

    fn fault(&mut self, fault: Fault) {
        let text = format!("{}{}", fault.origin, fault.message);
        if let Err(error) = self.writer.comment(&text, self.indent()) {
            self.failure = Some(error);
        }
        fault.warn(&mut self.warnings);
    }

    fn next_metafile(&mut self, encoding: Encoding, _: Location) -> Result<()> {
        if self.is_open {
            self.depth = 0;
            let written = self.write(&Element::Delimiter(Delimiter::EndMetafile));
            self.budget.tick(0).and(written.map_err(write_error))?;
        }
        self.writer.reset();
        (self.file, self.depth) = (Syntax::default(), 0);
        self.declared = (encoding == Encoding::Binary).then(Vec::new);
        Ok(())
    }
}

impl Dumper<'_> {
    fn indent(&self) -> usize {
        self.depth.min(DEEPEST_INDENT) * INDENT
    }

    fn translate(&mut self, element: &Element<'_>) -> io::Result<()> {
        let may_lead =
            matches!(element, Element::Delimiter(Delimiter::NoOp | Delimiter::BeginMetafile(_)));
        if !self.is_open && !may_lead {
            // The input's own BEGIN METAFILE could not be read, and the text must have one.
            self.write(&Element::Delimiter(Delimiter::BeginMetafile(Default::default())))?;
        }
        self.declare_precisions(element)?;
        self.file.observe(element);
        let Some((size, mode_of, select)) = modal_size(element) else { return self.write(element) };
        // A binary size can show by its length that it is absolute, whatever the mode. Clear text
        // needs that mode set, and kept for as long as the size is in force.
        let current = mode_of(&self.writer.syntax().modes);
        let needed = match size {
            Size::Vdc(_) => SpecificationMode::Absolute,
            Size::Real(_) => mode_of(&self.file.modes),
        };
        if needed == current {
            return self.write(element);
        }
        self.write(&Element::Picture(select(needed)))?;
        self.write(element)?;
        match element {
            Element::Attribute(_) => Ok(()),
            _ => self.write(&Element::Picture(select(current))),
        }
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
            self.writer.comment("Defaults of the binary encoding:", self.indent())?;
        }
        elements.iter().try_for_each(|element| self.write(element))
    }
}

/// A size, how to look up its specification mode, and the element that sets that mode.
type ModalSize =
    (Size, fn(&Modes) -> SpecificationMode, fn(SpecificationMode) -> PictureDescriptor<'static>);

fn modal_size(element: &Element<'_>) -> Option<ModalSize> {
    use PictureDescriptor::*;
    Some(match *element {
        Element::Attribute(Attribute::LineWidth(size))
        | Element::Picture(
            LineRepresentation(Representation { size, .. })
            | LineAndEdgeTypeDefinition { cycle: size, .. },
        ) => (size, |modes| modes.line_width, LineWidthSpecificationMode),
        Element::Attribute(Attribute::MarkerSize(size))
        | Element::Picture(MarkerRepresentation(Representation { size, .. })) => {
            (size, |modes| modes.marker_size, MarkerSizeSpecificationMode)
        }
        Element::Attribute(Attribute::EdgeWidth(size))
        | Element::Picture(EdgeRepresentation(Representation { size, .. })) => {
            (size, |modes| modes.edge_width, EdgeWidthSpecificationMode)
        }
        _ => return None,
    })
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
