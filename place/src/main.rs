//! The `webcgm-place` command.
//!
//! A [`Drawing`] is what is shown, and a [`Placement`] is where. Each format's writer takes the
//! two.

mod arguments;
mod arml;
mod command;
mod drawing;
mod earth;
mod hotspots;
mod i3s;
mod links;
mod opening;
mod physical_size;
mod placement;
mod poml;
mod rectangle;
mod scene;
mod xml;

use std::{
    io::{BufWriter, Write},
    process::ExitCode,
};

use clap::Parser;

use arguments::{Arguments, Format};
use command::{
    allowance, callouts, console, failure, figure, folder, input, layer, modules, output, settings,
    temporary,
};
use drawing::Drawing;
use failure::{About, Failure, Outcome};
use input::Source;
use output::{Output, Pending};
use placement::Placement;
use scene::Scene;

fn main() -> ExitCode {
    run(&Arguments::parse()).map_or_else(Failure::report, |()| 0).into()
}

fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let format = arguments.format()?;
    let (source, fragment) = Source::with_fragment(&arguments.figure)?;
    output::provide_folder(&arguments.output, false)?;
    let mut warnings = Vec::new();
    let files = Drawing::open(arguments, &source, fragment, &mut warnings)
        .and_then(|drawing| write(arguments, format, &drawing, &mut warnings))
        .and_then(|files| arguments.check_strictly(&source, warnings.len()).map(|()| files));
    // The warnings of a run that fails may be the reason, and are printed even when quiet.
    if files.is_err() || !console::is_quiet() {
        warnings.iter().for_each(|it| console::alert(format_args!("warning: {source}: {it}")));
    }
    files?.into_iter().try_for_each(|file| file.commit().about(arguments.output.display()))
}

/// Gives the finished files, none of which is in its place yet. The document comes last.
fn write(
    arguments: &Arguments,
    format: Format,
    drawing: &Drawing,
    warnings: &mut Vec<String>,
) -> Outcome<Vec<Pending>> {
    let placement = Placement::new(arguments, drawing, warnings)?;
    let inputs = drawing.inputs.iter().cloned().chain(arguments.marker.clone());
    let (output, path) = (Output::protecting(inputs.collect()), arguments.output.as_path());
    if format != Format::Arml {
        warnings.extend(hotspots::warn_of_further_links(&drawing.hotspots));
        placement.note_missing_height();
    }
    let write_document = match format {
        Format::Arml => arml::write,
        Format::Poml => poml::write,
        Format::Slpk => {
            if arguments.background.is_some_and(|colour| (1..255).contains(&colour.alpha)) {
                warnings.push("in I3S, a translucent background is either opaque or absent".into());
            }
            let layer = i3s::SceneLayer::new(drawing, &placement, arguments)?;
            return Ok(vec![output.prepare_with(path, |out| layer.write(out, path, warnings))?]);
        }
    };
    let image_path = path.with_added_extension("png");
    let image = output.prepare(&image_path, &drawing.image(arguments.dpi, warnings)?)?;
    let scene = Scene::new(drawing, &placement, arguments, &image_path, warnings)?;
    let document = output.prepare_with(path, |out| {
        let mut out = BufWriter::new(out);
        write_document(&scene, &mut out).and_then(|()| out.flush()).about(path.display())
    })?;
    Ok(vec![image, document])
}
