//! Checking files together.

use std::{collections::HashMap, path::Path};

use super::{
    Report, Verdict, damage,
    figures::Figures,
    findings::Findings,
    links::{self, Destinations, Link},
};
use crate::{
    base::{Budget, Reservation, Result},
    callout::Callouts,
    companion::s1000d::DataSet,
};

/// What a metafile is judged by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// WebCGM, whatever the file declares.
    #[default]
    WebCgm,
    /// WebCGM if the file declares that. Any other is judged by ISO 8632, and its differences from
    /// WebCGM are warnings. Rasters are decoded too, and links are followed.
    Declared,
}

/// Files that are checked together, since they refer to each other.
///
/// It keeps the findings, the ids, the names and the links of each file, but not its drawing.
///
/// ```
/// use webcgm::{Budget, check::{Delivery, Profile}};
///
/// let mut delivery = Delivery::new().profile(Profile::Declared).ignore("T.16.21");
/// delivery.add("sample.cgm", &std::fs::read("examples/sample.cgm")?, &Budget::default())?;
/// for (name, report) in delivery.finish(std::path::Path::exists) {
///     assert!(report.conforms(), "{name}: {report}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Delivery<'a> {
    profile: Profile,
    ignored: Vec<String>,
    callouts: Option<Callouts>,
    figures: Option<Figures<'a>>,
    files: Vec<File>,
}

#[derive(Debug)]
struct File {
    name: String,
    verdict: Verdict,
    links: Vec<Link>,
    /// `None` if it is not a metafile that can be read, or if links are not followed.
    destinations: Option<Destinations>,
    _held: Reservation,
}

impl<'a> Delivery<'a> {
    /// One without files, which judges as [`validate`](super::validate) does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what the files that are added from now on are judged by.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Leaves out the findings of a clause, and of those below it: `T.18` stands for `T.18.7` too.
    pub fn ignore(mut self, clause: impl Into<String>) -> Self {
        self.ignored.push(clause.into());
        self
    }

    /// Holds the figures against their modules. Set it before files are added.
    pub fn s1000d(self, modules: &'a DataSet) -> Self {
        Self { figures: Some(Figures::new(modules)), ..self }
    }

    /// Lets the callouts that these find be the targets of links and hotspots.
    pub fn callouts(self, callouts: Callouts) -> Self {
        Self { callouts: Some(callouts), ..self }
    }

    /// Checks a metafile, a companion file or a configuration file. `name` is its path, from which
    /// its links are resolved.
    ///
    /// # Errors
    ///
    /// If the bytes are none of the three, or the budget runs out. The file then gets no report.
    pub fn add(&mut self, name: &str, bytes: &[u8], budget: &Budget) -> Result<()> {
        self.list(name);
        let (mut verdict, links, mut held) = super::judge(bytes, self.profile, budget)?;
        let (is_declared, mut destinations) = (self.profile == Profile::Declared, None);
        let needs_model = verdict.is_metafile() && (is_declared || self.figures.is_some());
        let parsed = needs_model.then(|| damage::parse(bytes, budget, &mut verdict.findings));
        if let Some(mut metafile) = parsed.transpose()?.flatten() {
            if let Some(callouts) = &self.callouts {
                metafile = metafile.with_callouts_within(callouts, budget)?;
            }
            if is_declared {
                damage::check(&metafile, budget, &mut verdict.findings)?;
                destinations = Some(Destinations::new(&metafile, budget, &mut held)?);
            }
            if let Some(figures) = &mut self.figures {
                let file = (self.files.len(), name);
                figures.check(
                    file,
                    metafile,
                    self.callouts.is_some(),
                    budget,
                    &mut verdict.findings,
                )?;
            }
        }
        self.files.push(File { name: name.into(), verdict, links, destinations, _held: held });
        Ok(())
    }

    /// Notes a file that is delivered but not checked, so that it is not a missing figure.
    pub fn list(&mut self, name: &str) {
        self.figures.iter_mut().for_each(|figures| figures.list(name));
    }

    /// The name and the report of each file, in order, and then of each module that lacks a figure.
    ///
    /// `exists` is asked about the files that links and modules name, if they have not been added.
    /// Links into those are not followed.
    pub fn finish(self, exists: impl Fn(&Path) -> bool) -> Vec<(String, Report)> {
        let (mut reports, mut rest) = (Vec::new(), Vec::new());
        for File { name, verdict, links, destinations, .. } in self.files {
            rest.push((links::absolute(&name), links, destinations));
            reports.push((name, verdict));
        }
        let given: HashMap<_, _> =
            rest.iter().map(|(path, _, to)| (&**path, to.as_ref())).collect();
        for ((_, verdict), (path, links, own)) in reports.iter_mut().zip(&rest) {
            let origin = links::Start { path, own: own.as_ref(), given: &given, exists: &exists };
            links.iter().for_each(|link| origin.follow(link, &mut verdict.findings));
        }
        if let Some(figures) = &self.figures {
            let mut findings: Vec<&mut Findings> =
                reports.iter_mut().map(|it| &mut it.1.findings).collect();
            figures.check_items(&mut findings);
            reports.extend(figures.missing(&exists));
        }
        reports.into_iter().map(|(name, it)| (name, it.into_report(&self.ignored))).collect()
    }
}
