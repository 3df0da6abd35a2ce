//! Figures against the S1000D modules that use them.

use std::{
    collections::{BTreeMap, HashSet},
    path::Path,
};

use super::{
    Edition, Subject, Verdict,
    findings::{Clause, Findings},
    links,
};
use crate::{
    base::{Budget, Origin, Result},
    callout::Callouts,
    companion::s1000d::{DataSet, Figure, Module, Targets, file_key, icn_key, is_icn},
    scene::model::Metafile,
};

const FIGURE: Clause = Clause::Delivery("missing-figure");
const MODULE: Clause = Clause::Delivery("missing-module");
const STRUCTURE: Clause = Clause::Delivery("missing-structure");
const CALLOUT: Clause = Clause::Delivery("missing-callout");
const ID: Clause = Clause::Delivery("metafile-id");

#[derive(Debug)]
pub(super) struct Figures<'a> {
    modules: &'a DataSet,
    /// The names of the files that are delivered, in capitals, and the same as ICNs.
    files: HashSet<String>,
    icns: HashSet<String>,
    /// The places of the figures whose metafile has been read.
    read: HashSet<(usize, usize)>,
    /// By the place of their module.
    catalogues: BTreeMap<usize, Catalogue>,
}

#[derive(Debug)]
struct Catalogue {
    /// The index of the first file that is a sheet of it.
    file: usize,
    /// For each item, whether any sheet has a callout for it.
    is_called_out: Vec<bool>,
}

impl<'a> Figures<'a> {
    pub fn new(modules: &'a DataSet) -> Self {
        let (files, icns, read, catalogues) = Default::default();
        Self { modules, files, icns, read, catalogues }
    }

    pub fn list(&mut self, name: &str) {
        self.files.insert(file_key(name));
        // The metadata and the companion of a figure may have its name.
        if ![".XML", ".XCF"].iter().any(|extension| file_key(name).ends_with(extension)) {
            self.icns.insert(icn_key(name));
        }
    }

    /// Checks the file with this index and name, and notes which items it calls out.
    pub fn check(
        &mut self,
        (file, name): (usize, &str),
        metafile: Metafile,
        has_callouts: bool,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<()> {
        let uses = self.modules.uses_of(&metafile, Some(name));
        let figures = || uses.iter().map(|&place| self.modules.figure(place));
        if uses.is_empty() {
            findings.warning_at(
                Origin::default(),
                MODULE,
                self.modules.absence(&metafile, Some(name)),
            );
        }
        let of_file = is_icn(name).then(|| format!("ICN-{}", icn_key(name)));
        let icn = of_file.or_else(|| Some(figures().next()?.1.icn.clone()));
        if let Some(icn) = icn.filter(|icn| icn_key(icn) != icn_key(metafile.id())) {
            let message =
                format!("the metafile id '{}' is not the file's ICN, {icn}", metafile.id().trim());
            findings.warning_at(
                Origin { element: Some("BEGIN METAFILE"), location: None },
                ID,
                message,
            );
        }
        let pictures = Targets::of_pictures(&metafile, self.modules.lookups(uses), budget)?;
        for (module, figure) in figures() {
            for hotspot in &figure.hotspots {
                let has =
                    |found, picture: &Targets<'_>| picture.has(hotspot).map(|has| found || has);
                if !pictures.iter().try_fold(false, has)? {
                    let message = format!(
                        "{} ({}, {})",
                        hotspot.absence(),
                        file_name(module),
                        hotspot.location
                    );
                    findings.warning_at(Origin::default(), STRUCTURE, message);
                }
            }
        }
        drop(pictures);
        self.read.extend(uses);
        self.note_callouts(file, uses, metafile, has_callouts, budget)
    }

    /// A number that is only drawn is a callout too, since a reader finds it.
    fn note_callouts(
        &mut self,
        file: usize,
        uses: &[(usize, usize)],
        metafile: Metafile,
        has_callouts: bool,
        budget: &Budget,
    ) -> Result<()> {
        let modules = self.modules;
        let is_sheet =
            |(module, figure): (&Module, &Figure)| figure.is_sheet && !module.items.is_empty();
        let mut places: Vec<_> =
            uses.iter().filter(|&&it| is_sheet(modules.figure(it))).map(|it| it.0).collect();
        places.dedup();
        let metafile = match places.is_empty() || has_callouts {
            true => metafile,
            false => metafile.with_callouts_within(&Callouts::new(), budget)?,
        };
        let pictures = Targets::of_pictures(&metafile, self.modules.lookups(uses), budget)?;
        for place in places {
            let items = &modules.modules()[place].items;
            let new = || Catalogue { file, is_called_out: vec![false; items.len()] };
            let catalogue = self.catalogues.entry(place).or_insert_with(new);
            for (item, is_called_out) in items.iter().zip(&mut catalogue.is_called_out) {
                budget.tick(64 * pictures.len())?;
                *is_called_out |=
                    pictures.iter().any(|picture| !picture.of_item(&item.number).is_empty());
            }
        }
        Ok(())
    }

    /// Reports the items that no sheet calls out, in the findings of the first. That is not known
    /// until all the sheets have been read.
    pub fn check_items(&self, files: &mut [&mut Findings]) {
        for (&place, Catalogue { file, is_called_out }) in &self.catalogues {
            let module = &self.modules.modules()[place];
            let mut sheets = module.figures.iter().enumerate().filter(|(_, it)| it.is_sheet);
            let Some(findings) = files.get_mut(*file) else { continue };
            if let Some((_, sheet)) =
                sheets.find(|(index, _)| !self.read.contains(&(place, *index)))
            {
                let (name, icn) = (file_name(module), &sheet.icn);
                let message = format!(
                    "the items of {name} are not looked for, since its sheet {icn} is not among the metafiles"
                );
                findings.note_at(Origin::default(), CALLOUT, message);
                continue;
            }
            let items = module.items.iter().zip(is_called_out);
            for (item, _) in
                items.filter(|&(item, &is_called_out)| item.is_illustrated && !is_called_out)
            {
                let (number, name, location) = (&item.number, file_name(module), item.location);
                let message = format!("item {number} has no callout ({name}, {location})");
                findings.warning_at(Origin::default(), CALLOUT, message);
            }
        }
    }

    /// The name and the verdict of each module that has a figure without a file.
    pub fn missing(
        &self,
        exists: &dyn Fn(&Path) -> bool,
    ) -> impl Iterator<Item = (String, Verdict)> {
        self.modules.modules().iter().enumerate().filter_map(move |(place, module)| {
            let is_missing = |&(index, figure): &(usize, &Figure)| {
                let is_listed = match figure.file_name() {
                    Some(name) => self.files.contains(&name),
                    None => figure.keys().any(|key| self.icns.contains(&key)),
                };
                let path = figure
                    .file
                    .as_ref()
                    .and_then(|file| links::beside(&links::absolute(module.name()), file));
                !is_listed
                    && !self.read.contains(&(place, index))
                    && !path.is_some_and(|it| exists(Path::new(&it)))
            };
            let mut missing = module.figures.iter().enumerate().filter(is_missing).peekable();
            missing.peek()?;
            let mut findings = Findings::new(Edition::default());
            for (_, Figure { icn, file, location, .. }) in missing {
                let file = file
                    .as_ref()
                    .map(|file| format!(": there is no file {file}"))
                    .unwrap_or_default();
                findings.error_at(
                    (*location).into(),
                    FIGURE,
                    format!("the figure {icn} is missing{file}"),
                );
            }
            Some((
                module.name().into(),
                Verdict { findings, subject: Subject::Module, profile: None },
            ))
        })
    }
}

fn file_name(module: &Module) -> &str {
    module.name().rsplit(['/', '\\']).next().unwrap_or_default()
}
