//! One PDF of the pictures of one input, or with `--combine` of all inputs.

use std::{
    path::{self, Path},
    sync::{Arc, OnceLock},
    time::Instant,
};

use webcgm::{Budget, Document, PdfBuilder, PdfPage, RenderOptions};

use super::{convert::Converter, plan::Plan};
use crate::{
    allowance::Allowance,
    console::{self, counted},
    failure::{About, Failure, Outcome},
    figure, folder, input,
    job::{Job, Remarks},
};

pub struct Volume {
    builder: PdfBuilder,
    /// Each picture has a deadline of its own, and so has the end of the file once it has begun.
    ending: Arc<OnceLock<Budget>>,
    pages: usize,
}

impl Volume {
    /// The file counts against the memory of `untimed`.
    pub fn new(untimed: &Budget) -> Self {
        let ending = Arc::new(OnceLock::<Budget>::new());
        let watched = Arc::clone(&ending);
        let is_late = move || watched.get().is_some_and(|budget| budget.poll().is_err());
        let builder = PdfBuilder::within(&untimed.clone().cancel_when(is_late));
        Self { builder, ending, pages: 0 }
    }

    pub fn add(
        &mut self,
        document: &Document,
        options: &RenderOptions,
        page: &PdfPage,
        warnings: &mut Vec<String>,
    ) -> webcgm::Result<()> {
        warnings.extend(figure::texts(self.builder.add_page(document, options, page)?));
        self.pages += 1;
        Ok(())
    }

    pub fn finish(
        self,
        allowance: &Allowance,
        warnings: &mut Vec<String>,
    ) -> webcgm::Result<Vec<u8>> {
        self.ending.get_or_init(|| allowance.timed(&allowance.budget()));
        let pdf = self.builder.finish()?;
        warnings.extend(figure::texts(pdf.warnings()));
        Ok(pdf.into_bytes())
    }
}

/// Writes all inputs into one PDF. If one fails, the rest are still tried, but nothing is written.
pub fn combine(plan: &Plan, converter: &Converter<'_>, output: Option<&Path>) -> Outcome {
    let (start, allowance) = (Instant::now(), &converter.arguments.allowance);
    let name = output.map_or("standard output".into(), |path| path.display().to_string());
    plan.failures.iter().for_each(Failure::print);
    let mut failed = plan.failures.len();
    if failed == 0 && output.is_some_and(|path| converter.is_up_to_date(&plan.jobs, path)) {
        console::note(format_args!("{name} is up to date"));
        return Ok(());
    }
    let mut volume = Volume::new(&allowance.budget());
    for job in &plan.jobs {
        let mut remarks = Remarks::default();
        let opened = converter.open(job, &allowance.budget(), &mut remarks);
        let outcome = opened.and_then(|opened| {
            converter.each_picture(
                job,
                opened,
                &mut remarks,
                |document, warnings| {
                    volume.add(document, &converter.options, &page_of(job, document), warnings)
                },
                |_, ()| Ok(()),
            )
        });
        remarks.print(&job.source, outcome.is_err());
        failed += usize::from(outcome.inspect_err(Failure::print).is_err());
    }
    if failed > 0 {
        return Err(Failure::of(
            name,
            format!("{} failed; nothing is written", counted(failed, "input")),
        ));
    }
    let (pages, mut warnings) = (volume.pages, Vec::new());
    let pdf = volume.finish(allowance, &mut warnings).about(&name)?;
    console::warn(&name, &warnings);
    converter.arguments.check_strictly(&name, warnings.len())?;
    converter.write(output, &pdf)?;
    let (files, seconds) = (counted(plan.jobs.len(), "file"), start.elapsed().as_secs_f64());
    console::note(format_args!(
        "combined {files} into {} in {seconds:.2} s",
        counted(pages, "page")
    ));
    Ok(())
}

/// Its bookmark names the file, and the picture too if the file has several.
fn page_of(job: &Job, document: &Document) -> PdfPage {
    let Some(path) = job.source.path() else {
        return PdfPage::new().bookmark(figure::picture_title(document));
    };
    let stem = folder::metafile_stem(path).or(path.file_stem()).unwrap_or_default();
    let mut title = stem.to_string_lossy().into_owned();
    if document.pictures().len() > 1 {
        title = format!("{title}: {}", figure::picture_title(document));
    }
    PdfPage::new().bookmark(title).address(address(path))
}

/// An IRI that is the same however the path to a metafile was given.
pub fn address(path: &Path) -> String {
    let absolute = path::absolute(path).ok().and_then(|it| url::Url::from_file_path(it).ok());
    absolute.map_or_else(|| input::iri_from_path(path), String::from)
}
