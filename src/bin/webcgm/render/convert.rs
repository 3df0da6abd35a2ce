//! Converts one input.

use std::{
    ops::Range,
    path::{Path, PathBuf},
    slice,
};

use webcgm::{
    Budget, Callouts, Document, Metafile, PdfPage, RenderOptions, Reservation, fragment::Fragment,
};

use super::{
    Arguments, Pictures, freshness,
    plan::{self, Plan},
    relink::Relinker,
    volume::{self, Volume},
};
use crate::{
    console::{self, counted},
    failure::{About, Failure, Outcome},
    figure::{self, Preparation, Selection},
    folder,
    format::Format,
    input::{self, Companion, Source},
    job::{Job, Remarks},
    modules::Modules,
    output::{self, Output, Pending},
    settings::Environment,
};

/// What all inputs of a run share.
pub struct Converter<'a> {
    pub arguments: &'a Arguments,
    plan: &'a Plan,
    environment: Environment,
    pub options: RenderOptions,
    companions: Vec<Companion>,
    callouts: Option<Callouts>,
    modules: Option<Modules>,
    /// Of the files that the modules were looked for in, the one that changed last.
    latest_module: Option<PathBuf>,
    relinker: Option<Relinker>,
    output: Output,
}

/// A parsed input.
pub struct Opened {
    prepared: Document,
    /// Its budget without a deadline, and with the one that began when it was read.
    untimed: Budget,
    budget: Budget,
    _companions: Reservation,
}

impl<'a> Converter<'a> {
    pub fn new(arguments: &'a Arguments, plan: &'a Plan, threads: usize) -> Outcome<Self> {
        let budget = arguments.allowance.budget();
        let environment = arguments.fonts.load(budget.limits())?;
        let aci = arguments.fonts.aci_path();
        if let Some(path) = &aci {
            arguments.check_strictly(path.display(), environment.aci.warnings().len())?;
        }
        let modules = arguments.modules.load(&arguments.allowance)?;
        arguments
            .check_strictly("--s1000d", modules.as_ref().map_or(0, Modules::warn_of_unread))?;
        let module_files = modules.as_ref().map(|it| it.files.clone()).unwrap_or_default();
        let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &budget));
        let inputs = plan.jobs.iter().filter_map(|job| job.source.path().map(Path::to_owned));
        let paired = inputs.clone().filter(|_| arguments.pair_xcf);
        let paired = paired.flat_map(|input| folder::namesakes(&input));
        Ok(Self {
            arguments,
            plan,
            callouts: arguments.callouts.callouts(&environment),
            environment,
            modules,
            latest_module: arguments.update.then(|| freshness::latest(&module_files)).flatten(),
            options: arguments.options(threads),
            companions: companions.collect::<Outcome<_>>()?,
            relinker: (plan.is_batch && plan.format.has_links() && !arguments.combine)
                .then(|| Relinker::new(&plan.jobs, plan.is_numbered(arguments), plan.format)),
            output: Output::protecting(
                inputs
                    .chain(paired)
                    .chain(arguments.xcf.clone())
                    .chain(aci)
                    .chain(module_files)
                    .collect(),
            ),
        })
    }

    pub fn convert(&self, job: &Job, remarks: &mut Remarks) -> Outcome {
        let (output, format) = (job.output.as_deref(), self.plan.format);
        let is_numbered = self.plan.is_numbered(self.arguments);
        let is_fresh = |path: &Path| self.is_up_to_date(slice::from_ref(job), path);
        if !is_numbered && output.is_some_and(is_fresh) {
            remarks.is_up_to_date = true;
            return Ok(());
        }
        let opened = self.open(job, &self.arguments.allowance.budget(), remarks)?;
        if format == Format::Pdf {
            return self.write(output, &self.draw_volume(job, opened, remarks)?);
        }
        let path_of = |picture: usize| {
            output.map(|it| if is_numbered { plan::numbered(it, picture + 1) } else { it.into() })
        };
        let mut paths = (0..opened.prepared.pictures().len()).map(path_of);
        if is_numbered && paths.all(|path| path.is_some_and(|path| is_fresh(&path))) {
            *remarks = Remarks { is_up_to_date: true, ..Remarks::default() };
            return Ok(());
        }
        // Every picture is drawn before any is put in place, so that a failure leaves none.
        let mut pending = Vec::new();
        let draw = |document: &Document, warnings: &mut Vec<String>| {
            format.encode(document, &self.options, self.arguments.coding, warnings)
        };
        self.each_picture(job, opened, remarks, draw, |picture, image| {
            let Some(path) = path_of(picture) else { return console::print(image) };
            pending.push((self.prepare(&path, &image)?, path));
            Ok(())
        })?;
        pending.into_iter().try_for_each(|(file, path)| file.commit().about(path.display()))
    }

    /// Whether `--update` lets `output`, which is made from `jobs`, stay as it is.
    pub fn is_up_to_date(&self, jobs: &[Job], output: &Path) -> bool {
        self.arguments.update
            && freshness::is_newer(output, jobs, self.arguments, self.latest_module.as_deref())
    }

    pub fn open(&self, job: &Job, untimed: &Budget, remarks: &mut Remarks) -> Outcome<Opened> {
        let source = &job.source;
        let _companions = Companion::reserve(&self.companions, untimed).about(source)?;
        let parse = |(bytes, budget): (Vec<u8>, _)| {
            Ok((Metafile::parse_within(&bytes, &budget).about(source)?, budget))
        };
        let parsed = self.arguments.allowance.read(source, untimed).and_then(parse);
        let (metafile, budget) = parsed.map_err(|failure| match failure {
            Failure::Failed(message) if job.may_be_output => {
                Failure::Failed(format!("{message}; if it is the output, write -o {source}"))
            }
            other => other,
        })?;
        let (callouts, modules) = (self.callouts.as_ref(), self.modules.as_ref());
        let preparation = Preparation { environment: &self.environment, callouts, modules };
        let prepared =
            preparation.document(metafile, source.path(), &budget, &mut remarks.warnings);
        Ok(Opened {
            prepared: prepared.about(source)?,
            untimed: untimed.clone(),
            budget,
            _companions,
        })
    }

    /// Lets `draw` make something of each picture that is wanted. Unless `--strict` refuses that,
    /// `keep` is given the picture's index and the result.
    pub fn each_picture<T>(
        &self,
        job: &Job,
        opened: Opened,
        remarks: &mut Remarks,
        mut draw: impl FnMut(&Document, &mut Vec<String>) -> webcgm::Result<T>,
        mut keep: impl FnMut(usize, T) -> Outcome,
    ) -> Outcome {
        let (arguments, source) = (self.arguments, &job.source);
        let Opened { prepared, untimed, mut budget, _companions } = opened;
        let fragments: Vec<_> = arguments.fragment.iter().chain(&job.fragment).collect();
        let mut own =
            if arguments.pair_xcf { source.paired_companions(&budget)? } else { Vec::new() };
        for fragment in &fragments {
            own.extend(source.companion(fragment, &budget)?);
        }
        let _own = Companion::reserve(&own, &budget).about(source)?;
        let shows_all = !arguments.look.crop && fragments.is_empty();
        let pictures =
            self.wanted_pictures(source, prepared.pictures().len(), &fragments, remarks)?;
        let companions = self.companions.iter().chain(&own).collect();
        let mut selection =
            Selection { picture: 0, companions, layers: &arguments.layer, fragments };
        for picture in pictures {
            selection.picture = picture;
            let opened = selection.open(&prepared, &budget, &mut remarks.warnings);
            let mut document = opened.map_err(|refused| refused.about(source))?;
            if let Some(relinker) = &self.relinker {
                let redirect = |to: &str, fragment: &Fragment| relinker.relink(job, to, fragment);
                figure::relink(&mut document, &budget, redirect).about(source)?;
            }
            let drawn = draw(&document, &mut remarks.warnings).about(source)?;
            arguments.check_strictly(source, remarks.warnings.len())?;
            remarks.is_speck |= shows_all && document.picture().is_mostly_blank();
            drop(document);
            keep(picture, drawn)?;
            budget = arguments.allowance.timed(&untimed);
        }
        Ok(())
    }

    /// The indexes of the pictures to draw, of the `count` that there are.
    fn wanted_pictures(
        &self,
        source: &Source,
        count: usize,
        fragments: &[&Fragment],
        remarks: &mut Remarks,
    ) -> Outcome<Range<usize>> {
        let is_chosen = fragments.iter().any(|fragment| fragment.picture().is_some());
        match self.arguments.picture {
            Some(Pictures::All) => Ok(0..count),
            Some(Pictures::One(index)) if index < count => Ok(index..index + 1),
            Some(Pictures::One(index)) => {
                let reason = format!("it has {}, so no {}", counted(count, "picture"), index + 1);
                Err(Failure::of(source, reason))
            }
            None if self.arguments.combine && !is_chosen => Ok(0..count),
            None => {
                remarks.unchosen = (count > 1 && !is_chosen).then_some(count);
                Ok(0..1)
            }
        }
    }

    /// The PDF of one input. It has bookmarks if it has all the pictures.
    fn draw_volume(&self, job: &Job, opened: Opened, remarks: &mut Remarks) -> Outcome<Vec<u8>> {
        let mut volume = Volume::new(&opened.untimed);
        let address = job.source.path().map(volume::address);
        let page = address.into_iter().fold(PdfPage::new(), PdfPage::address);
        let add = |document: &Document, warnings: &mut Vec<String>| {
            let takes_all = self.arguments.picture == Some(Pictures::All);
            let title = takes_all.then(|| figure::picture_title(document));
            let page = title.into_iter().fold(page.clone(), PdfPage::bookmark);
            volume.add(document, &self.options, &page, warnings)
        };
        self.each_picture(job, opened, remarks, add, |_, ()| Ok(()))?;
        let pdf = volume.finish(&self.arguments.allowance, &mut remarks.warnings);
        let pdf = pdf.about(&job.source)?;
        self.arguments.check_strictly(&job.source, remarks.warnings.len()).map(|()| pdf)
    }

    /// Writes one file, or else to standard output.
    pub fn write(&self, path: Option<&Path>, bytes: &[u8]) -> Outcome {
        let Some(path) = path else { return console::print(bytes) };
        self.prepare(path, bytes)?.commit().about(path.display())
    }

    fn prepare(&self, path: &Path, bytes: &[u8]) -> Outcome<Pending> {
        output::provide_folder(path, self.plan.makes_folders)?;
        self.output.prepare(path, bytes)
    }
}
