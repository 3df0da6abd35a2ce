//! Shows each element of a metafile to every group of rules.

use super::{
    Profile, Subject,
    colours::Colours,
    declaration::Declaration,
    findings::{Clause, Clause::T, Findings, Verdict},
    links::{Link, Links},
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

pub(super) fn validate(
    input: &Input<'_>,
    profile: Profile,
    budget: &Budget,
) -> Result<(Verdict, Vec<Link>, Reservation)> {
    let declaration = Declaration::read(input, budget);
    let mut findings = Findings::new(declaration.edition());
    findings.is_by_iso = profile == Profile::Declared && !declaration.is_webcgm();
    declaration.check(&mut findings);
    let encoding = match input.encoding() {
        Encoding::Binary => 3,
        Encoding::Text => {
            findings.error(T(13, 1), "the file is clear text; the profile allows only binary");
            4
        }
    };
    let mut validator = Validator {
        declaration: &declaration,
        budget,
        held: budget.reservation(),
        encoding: Clause::Iso(encoding),
        findings,
        syntax: Syntax::default(),
        used: Vec::new(),
        order: Order::default(),
        structures: Structures::default(),
        styles: Styles::default(),
        colours: Colours::default(),
        text: Text::default(),
        rasters: Rasters::default(),
        links: (profile == Profile::Declared).then(Links::default),
    };
    match input.read(budget, &mut validator) {
        Err(error) if error.kind() != ErrorKind::Cancelled => return Err(error),
        // The validator stops the reading in the same way as the budget does.
        _ => budget.poll()?,
    }
    let Validator { mut findings, order, used, links, mut held, .. } = validator;
    declaration.check_list(&used, &mut findings);
    order.finish(&mut findings);
    let Links { found, bytes, .. } = links.unwrap_or_default();
    held.resize(bytes as u64)?;
    Ok((
        Verdict { findings, subject: Subject::Metafile, profile: declaration.profile() },
        found,
        held,
    ))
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
    /// `None` unless they are to be followed.
    links: Option<Links>,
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
        let is_prohibited = tables::is_prohibited(findings.clause, findings.edition);
        if is_prohibited {
            findings.breach("the profile prohibits this element");
        }
        if !is_prohibited || findings.is_by_iso {
            if kind.version > version {
                let message = format!("it needs version {}, not {version}", kind.version);
                findings.cgm_error(T(16, 1), message);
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
        let links = self.links.as_mut().map_or(0, |links| {
            links.element(element, syntax.strings, findings);
            links.bytes
        });
        let held = self.held.resize((self.structures.bytes() + self.text.bytes() + links) as u64);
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
