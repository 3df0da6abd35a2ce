//! Shows each element of a metafile to every group of rules.

use super::{
    Report, Subject,
    colours::Colours,
    declaration::Declaration,
    findings::{Clause, Clause::T, Findings},
    order::Order,
    parameters,
    rasters::Rasters,
    strings,
    structures::Structures,
    styles::Styles,
    tables,
    text::Text,
};
use crate::{
    base::{Budget, Error, ErrorKind, Limit, Location, Origin, Reservation, Result},
    cgm::{
        element::{Element, Encoding, FOLLOWS_END, Fault, Kind, Sink, Syntax},
        input::Input,
    },
};

pub(super) fn validate(input: &Input<'_>, budget: &Budget) -> Result<Report> {
    let declaration = Declaration::read(input, budget);
    let mut findings = Findings::new(declaration.edition());
    declaration.check(&mut findings);
    let encoding = match input.encoding() {
        Encoding::Binary => "ISO 8632-3",
        Encoding::ClearText => {
            findings.error(T(13, 1), "the file is clear text; the profile allows only binary");
            "ISO 8632-4"
        }
    };
    let mut validator = Validator {
        declaration: &declaration,
        budget,
        held: budget.reservation(),
        encoding: Clause::Section(encoding),
        findings,
        syntax: Syntax::default(),
        used: Vec::new(),
        order: Order::default(),
        structures: Structures::default(),
        styles: Styles::default(),
        colours: Colours::default(),
        text: Text::default(),
        rasters: Rasters::default(),
    };
    match input.read(budget, &mut validator) {
        Err(error) if error.kind() != ErrorKind::Cancelled => return Err(error),
        // The validator stops the reading in the same way as the budget does.
        _ => budget.poll()?,
    }
    let Validator { mut findings, order, used, .. } = validator;
    declaration.check_list(&used, &mut findings);
    order.finish(&mut findings);
    Ok(findings.into_report(Subject::Metafile, declaration.profile()))
}

struct Validator<'a> {
    declaration: &'a Declaration,
    budget: &'a Budget,
    /// What the rules remember.
    held: Reservation,
    /// The part of ISO 8632 that a fault in the encoding breaks.
    encoding: Clause,
    findings: Findings,
    syntax: Syntax,
    /// The kinds of element so far that the profile and the version allow.
    used: Vec<Kind>,
    order: Order,
    structures: Structures,
    styles: Styles,
    colours: Colours,
    text: Text,
    rasters: Rasters,
}

impl Sink for Validator<'_> {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        let Self { declaration, findings, syntax, order, .. } = self;
        let (kind, element) = (element.kind(), &element);
        findings.origin = Origin::new(kind.name, location);
        findings.clause = tables::row(kind);
        syntax.observe(element);

        let in_text = order.is_in_text();
        let version = declaration.version();
        if tables::is_prohibited(findings.clause, findings.edition) {
            findings.breach("the profile prohibits this element");
        } else {
            if kind.version > version {
                let message = format!("it needs version {}, not {version}", kind.version);
                findings.error(T(16, 1), message);
            } else if !self.used.iter().any(|it| (it.class, it.id) == (kind.class, kind.id)) {
                self.used.push(kind);
            }
            parameters::check(element, version, findings);
        }
        order.element(element, version, findings);
        strings::check(element, syntax, findings);
        self.structures.element(element, in_text, syntax, findings);
        self.styles.element(element, findings);
        self.colours.element(element, &self.styles, declaration, findings);
        self.text.element(element, syntax.strings, version, findings);
        self.rasters.element(element, findings);
        let depth = order.depth() as u64;
        let held = self.held.resize((self.structures.bytes() + self.text.bytes()) as u64);
        let checked = self.budget.check(Limit::Nesting, depth).and(held);
        checked.map_err(|error| error.at(findings.origin))
    }

    fn fault(&mut self, fault: Fault) {
        let message = fault.message.strip_suffix("; skipped").unwrap_or(&fault.message);
        self.findings.error_at(fault.origin, self.encoding, message);
    }

    /// A WebCGM file is one metafile, so reading stops at the second.
    fn next_metafile(&mut self, _: Encoding, location: Location) -> Result<()> {
        let message = format!("{FOLLOWS_END}: another metafile, which is not checked");
        self.findings.error_at(location.into(), self.encoding, &message);
        Err(Error::new(ErrorKind::Cancelled, message))
    }
}
