//! Converts one input.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use webcgm::{Budget, Callouts, ConvertOptions, Metafile, Warning};

use super::{Arguments, Encoding, plan::Plan};
use crate::{
    console,
    failure::{self, About, Outcome},
    figure::{self, Preparation, Selection},
    folder,
    input::{self, Companion},
    job::{Job, Remarks},
    modules::Modules,
    output::{self, Draft, Output},
    settings::Environment,
};

/// What all inputs of a run share.
pub struct Writer<'a> {
    arguments: &'a Arguments,
    plan: &'a Plan,
    options: ConvertOptions,
    environment: Environment,
    companions: Vec<Companion>,
    callouts: Option<Callouts>,
    modules: Option<Modules>,
    output: Output,
}

impl<'a> Writer<'a> {
    pub fn new(arguments: &'a Arguments, plan: &'a Plan) -> Outcome<Self> {
        let budget = arguments.allowance.budget();
        let environment = arguments.fonts.load(budget.limits())?;
        let modules = arguments.modules.load(&arguments.allowance)?;
        let unread = modules.as_ref().map_or(0, Modules::warn_of_unread);
        failure::refuse_warnings("--s1000d", if arguments.strict { unread } else { 0 })?;
        let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &budget));
        // Standard input may be a file, which this name then leads to.
        let inputs =
            plan.jobs.iter().map(|job| job.source.path().unwrap_or(Path::new("/dev/stdin")));
        let paired = inputs.clone().filter(|_| arguments.pair_xcf).flat_map(folder::namesakes);
        let mut read: Vec<PathBuf> = inputs.map(Path::to_owned).chain(paired).collect();
        read.extend(arguments.xcf.iter().cloned().chain(arguments.fonts.aci_path()));
        read.extend(modules.iter().flat_map(|modules| modules.files.clone()));
        let options = ConvertOptions::new().gzip(plan.gzip).encoding(match arguments.encoding {
            Some(Encoding::Text) => webcgm::Encoding::Text,
            Some(Encoding::Binary) | None => webcgm::Encoding::Binary,
        });
        Ok(Self {
            arguments,
            plan,
            options: arguments.picture().into_iter().fold(options, ConvertOptions::picture),
            companions: companions.collect::<Outcome<_>>()?,
            callouts: arguments.callouts.callouts(&environment),
            environment,
            modules,
            output: Output::protecting(read),
        })
    }

    pub fn convert(&self, job: &Job, remarks: &mut Remarks) -> Outcome {
        let write = |out: &mut dyn Draft| {
            let warnings = self.write(job, out, &mut remarks.warnings)?;
            remarks.warnings.extend(figure::texts(warnings));
            let count = if self.arguments.strict { remarks.warnings.len() } else { 0 };
            failure::refuse_warnings(&job.source, count)
        };
        let Some(path) = &job.output else {
            let (mut whole, mut out) = (output::staged(write)?, io::stdout().lock());
            return console::unless_closed(
                io::copy(&mut whole, &mut out).and_then(|_| out.flush()),
            );
        };
        let pending = if self.plan.makes_folders && !path.parent().is_some_and(Path::is_dir) {
            // An input that fails is to leave no folder either.
            let mut whole = output::staged(write)?;
            output::provide_folder(path, true)?;
            let mut copy = |file: &mut dyn Write| io::copy(&mut whole, file).about(path.display());
            self.output.prepare_with(path, |file| copy(file).map(drop))
        } else {
            output::provide_folder(path, false).and_then(|()| self.output.prepare_with(path, write))
        };
        pending?.commit().about(path.display())
    }

    /// Gives the warnings of writing. Those of the steps before it go into `earlier`.
    fn write(
        &self,
        job: &Job,
        out: &mut dyn Draft,
        earlier: &mut Vec<String>,
    ) -> Outcome<Vec<Warning>> {
        let (source, allowance) = (&job.source, &self.arguments.allowance);
        let budget = allowance.budget();
        let timed = allowance.timed(&budget);
        let mut own =
            if self.arguments.pair_xcf { source.paired_companions(&timed)? } else { Vec::new() };
        own.extend(job.fragment.as_ref().map_or(Ok(None), |it| source.companion(it, &timed))?);
        let has_hotspots = self.callouts.is_some() || self.modules.is_some();
        if has_hotspots || !own.is_empty() || !self.companions.is_empty() {
            return self.amend(job, &own, &budget, out, earlier);
        }
        let input = source.open_seekable(budget.limits())?;
        let (options, budget) = (&self.options, allowance.timed(&budget));
        webcgm::convert_restartable(input, options, &budget, out, |out| out.clear()).about(source)
    }

    /// Writes an input with its hotspots. `own` are the companions that are for it alone.
    fn amend(
        &self,
        job: &Job,
        own: &[Companion],
        budget: &Budget,
        out: &mut dyn Write,
        warnings: &mut Vec<String>,
    ) -> Outcome<Vec<Warning>> {
        let source = &job.source;
        let _shared = Companion::reserve(&self.companions, budget).about(source)?;
        let _own = Companion::reserve(own, budget).about(source)?;
        let (bytes, budget) = self.arguments.allowance.read(source, budget)?;
        let metafile = Metafile::parse_within(&bytes, &budget).about(source)?;
        let of_drawing = metafile.warnings().len();
        let (callouts, modules) = (self.callouts.as_ref(), self.modules.as_ref());
        let preparation = Preparation { environment: &self.environment, callouts, modules };
        let prepared = preparation.document(metafile, source.path(), &budget, warnings);
        // Writing has warnings of its own on what it loses.
        warnings.drain(..of_drawing);
        let selection = Selection {
            picture: self.arguments.picture().unwrap_or(0),
            companions: self.companions.iter().chain(own).collect(),
            fragments: job.fragment.iter().collect(),
            ..Selection::default()
        };
        let opened = selection.open(&prepared.about(source)?, &budget, warnings);
        let document = opened.map_err(|refused| refused.about(source))?;
        document.convert(&bytes, &self.options, out).about(source)
    }
}
