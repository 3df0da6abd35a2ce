//! From the command's inputs to a document.

use std::path::{Path, PathBuf};

use webcgm::{Budget, Document, Metafile, fragment::Fragment};

use crate::{
    arguments::Arguments,
    console::{self, counted},
    failure::{About, Failure, Outcome},
    figure::{Preparation, Selection},
    input::{self, Companion, Source},
    modules::Modules,
    physical_size,
};

pub struct Opened {
    pub document: Document,
    pub budget: Budget,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
    /// Whether the picture's own size is wanted, and it has none.
    pub lacks_size: bool,
}

/// Reads the inputs, and applies them in the order that `webcgm render` has.
pub fn open(
    arguments: &Arguments,
    source: &Source,
    fragments: Vec<&Fragment>,
    warnings: &mut Vec<String>,
) -> Outcome<Opened> {
    let untimed = arguments.allowance.budget();
    let environment = arguments.fonts.load(untimed.limits())?;
    arguments.check_strictly("--aci", environment.aci.warnings().len())?;
    let modules = arguments.modules.load(&arguments.allowance)?;
    arguments.check_strictly("--s1000d", modules.as_ref().map_or(0, Modules::warn_of_unread))?;
    let (bytes, budget) = arguments.allowance.read(source, &untimed)?;
    let metafile = Metafile::parse_within(&bytes, &budget).about(source)?;
    let _bytes = budget.reserve(bytes.len() as u64).about(source)?;

    let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &budget));
    let mut companions = companions.collect::<Outcome<Vec<_>>>()?;
    if arguments.pair_xcf {
        companions.extend(source.paired_companions(&budget)?);
    }
    for fragment in &fragments {
        companions.extend(source.companion(fragment, &budget)?);
    }
    let _companions = Companion::reserve(&companions, &budget).about(source)?;

    let (count, picture) = (metafile.picture_count(), arguments.picture.map_or(1, usize::from));
    if picture > count {
        let reason = format!("it has {}, so no {picture}", counted(count, "picture"));
        return Err(Failure::of(source, reason));
    }
    if count > 1 && arguments.picture.is_none() && fragments.iter().all(|it| it.picture().is_none())
    {
        console::note(format_args!(
            "note: {source}: only the first of {count} pictures is placed; see --picture"
        ));
    }
    let callouts = arguments.callouts.callouts(&environment);
    let (callouts, modules) = (callouts.as_ref(), modules.as_ref());
    let preparation = Preparation { environment: &environment, callouts, modules };
    let prepared =
        preparation.document(metafile, source.path(), &budget, warnings).about(source)?;
    let selection = Selection {
        picture: picture - 1,
        companions: companions.iter().collect(),
        layers: &arguments.layer,
        fragments,
    };
    let document = selection.open(&prepared, &budget, warnings).map_err(|it| it.about(source))?;
    let is_sized = arguments.size.is_some() || !arguments.corners.is_empty();
    let lacks_size =
        !is_sized && !physical_size::is_stated(&document, &bytes, &budget).about(source)?;

    let mut inputs: Vec<_> = companions.into_iter().map(|it| PathBuf::from(it.name)).collect();
    inputs.extend(source.path().map(Path::to_owned).into_iter().chain(arguments.fonts.aci_path()));
    inputs.extend(modules.into_iter().flat_map(|it| it.files.clone()));
    Ok(Opened { document, budget, inputs, lacks_size })
}
