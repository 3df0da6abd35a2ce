//! Converts one input.

use std::{fmt::Display, path::Path};

use webcgm::{Budget, Metafile, RenderOptions};

use super::{
    Arguments, Pictures,
    output::{self, Output},
    plan::{self, Job, Plan},
    relink::Relinker,
};
use crate::{
    console::{self, counted},
    failure::{About, Failure, Outcome},
    figure::{self, Format, Selection},
    input::{self, Companion, Source},
    settings::Environment,
};

/// What all inputs of a run share.
pub struct Converter<'a> {
    arguments: &'a Arguments,
    plan: &'a Plan,
    environment: Environment,
    options: RenderOptions,
    companions: Vec<Companion>,
    relinker: Option<Relinker>,
    output: Output,
}

/// What the user is told about an input, whether or not it fails.
#[derive(Default, PartialEq)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// How many pictures it has, if it has several and none was chosen.
    unchosen: Option<usize>,
    /// Whether a drawing is a speck in its image.
    is_speck: bool,
}

impl Remarks {
    /// The warnings of an input that `has_failed` may be the reason, and are printed even when
    /// quiet.
    pub fn print(&self, source: &Source, has_failed: bool) {
        if console::is_quiet() && !has_failed {
            return;
        }
        for warning in &self.warnings {
            console::alert(format_args!("warning: {source}: {warning}"));
        }
        if self.is_speck {
            console::note(format_args!(
                "note: {source}: the drawing takes up very little of the picture; see --crop"
            ));
        }
        if let Some(count) = self.unchosen {
            console::note(format_args!(
                "note: {source}: only the first of {count} pictures is drawn; \
                 see --picture N and --picture all"
            ));
        }
    }
}

impl<'a> Converter<'a> {
    pub fn new(arguments: &'a Arguments, plan: &'a Plan, threads: usize) -> Outcome<Self> {
        let budget = arguments.allowance.budget();
        let environment = arguments.fonts.load(budget.limits())?;
        let aci = arguments.fonts.aci_path();
        if let Some(path) = &aci {
            check_strictly(arguments, path.display(), environment.aci.warnings().len())?;
        }
        let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &budget));
        let inputs = plan.jobs.iter().filter_map(|job| job.source.path().map(Path::to_owned));
        Ok(Self {
            arguments,
            plan,
            environment,
            options: arguments.options(threads),
            companions: companions.collect::<Outcome<_>>()?,
            relinker: (plan.is_batch && plan.format == Format::Svg)
                .then(|| Relinker::new(&plan.jobs, arguments.picture == Some(Pictures::All))),
            output: Output::protecting(inputs.chain(arguments.xcf.clone()).chain(aci).collect()),
        })
    }

    pub fn convert(&self, job: &Job, remarks: &mut Remarks) -> Outcome {
        let (source, untimed) = (&job.source, self.arguments.allowance.budget());
        let _companions = Companion::reserve(&self.companions, &untimed).about(source)?;
        let (metafile, mut budget) = self.open(job, &untimed)?;
        remarks.warnings.extend(figure::texts(metafile.warnings()));
        let fragments: Vec<_> = self.arguments.fragment.iter().chain(&job.fragment).collect();
        let named = fragments.iter().map(|fragment| source.companion(fragment, &budget));
        let named = named.collect::<Outcome<Vec<_>>>()?;
        let companions = self.companions.iter().chain(named.iter().flatten()).collect();
        let layers = &self.arguments.layer;
        let mut selection = Selection { picture: 0, companions, layers, fragments };
        let count = metafile.picture_count();
        let is_chosen = selection.fragments.iter().any(|fragment| fragment.picture().is_some());
        let pictures = match self.arguments.picture {
            Some(Pictures::All) => 0..count,
            Some(Pictures::One(index)) if index < count => index..index + 1,
            Some(Pictures::One(index)) => {
                let reason = format!("it has {}, so no {}", counted(count, "picture"), index + 1);
                return Err(Failure::of(source, reason));
            }
            None => {
                remarks.unchosen = (count > 1 && !is_chosen).then_some(count);
                0..1
            }
        };
        // Every picture is drawn before any is put in place, so that a failure leaves none.
        let mut pending = Vec::new();
        for picture in pictures {
            selection.picture = picture;
            let image = self.draw(job, &metafile, &selection, &budget, remarks)?;
            let Some(path) = &job.output else { return console::print(image) };
            let path = match self.arguments.picture {
                Some(Pictures::All) => plan::numbered(path, picture + 1),
                _ => path.clone(),
            };
            match path.parent().filter(|folder| *folder != Path::new("") && !folder.is_dir()) {
                Some(folder) if self.plan.makes_folders => {
                    output::make_folder(folder)?;
                }
                Some(folder) => {
                    let reason = format!("there is no folder {}", folder.display());
                    return Err(Failure::of(path.display(), reason));
                }
                None => {}
            }
            pending.push((self.output.prepare(&path, &image)?, path));
            budget = self.arguments.allowance.timed(&untimed);
        }
        pending.into_iter().try_for_each(|(file, path)| file.commit().about(path.display()))
    }

    /// Gives the metafile, and `budget` with the deadline that began when it was read.
    fn open(&self, job: &Job, budget: &Budget) -> Outcome<(Metafile, Budget)> {
        let source = &job.source;
        let parse = |(bytes, budget): (Vec<u8>, _)| {
            Ok((Metafile::parse_within(&bytes, &budget).about(source)?, budget))
        };
        self.arguments.allowance.read(source, budget).and_then(parse).map_err(|failure| {
            match failure {
                Failure::Failed(message) if job.may_be_output => {
                    Failure::Failed(format!("{message}; if it is the output, write -o {source}"))
                }
                other => other,
            }
        })
    }

    fn draw(
        &self,
        job: &Job,
        metafile: &Metafile,
        selection: &Selection<'_>,
        budget: &Budget,
        remarks: &mut Remarks,
    ) -> Outcome<Vec<u8>> {
        let warnings = &mut remarks.warnings;
        let opened = selection.open(metafile, &self.environment, budget, warnings);
        let mut document = opened.map_err(|refused| refused.about(&job.source))?;
        if let Some(relinker) = &self.relinker {
            figure::relink(&mut document, budget, |to, fragment| {
                relinker.relink(job, to, fragment)
            })
            .about(&job.source)?;
        }
        let image = self.plan.format.encode(&document, &self.options, warnings);
        let image = image.about(&job.source)?;
        check_strictly(self.arguments, &job.source, warnings.len())?;
        let shows_all = !self.arguments.look.crop && selection.fragments.is_empty();
        remarks.is_speck |= shows_all && document.picture().is_mostly_blank();
        Ok(image)
    }
}

fn check_strictly(arguments: &Arguments, name: impl Display, warnings: usize) -> Outcome {
    if arguments.strict && warnings > 0 {
        let reason = format!("{} with --strict; nothing is written", counted(warnings, "warning"));
        return Err(Failure::of(name, reason));
    }
    Ok(())
}
