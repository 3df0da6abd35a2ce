//! One figure at a time on one core, beside resvg and plain tiny-skia.

use std::{
    fs,
    path::{Path, PathBuf},
};

use benches::{Result, fastest};
use resvg::{tiny_skia, usvg};
use webcgm::{Document, Metafile, RenderOptions, viewer::Viewer};

use crate::{
    plain,
    programs::{run, sibling},
};

/// The longer side of each image.
const SIDE: u32 = 2000;
const SCREEN: (u32, u32) = (1920, 1080);
const RUNS: u32 = 5;

/// Sums over a set. Times are in milliseconds; a pair is ours and the baseline's.
#[derive(Default)]
struct Totals {
    read: f64,
    draw: f64,
    encode: f64,
    process: [f64; 2],
    png_bytes: [f64; 2],
    /// Ours, plain tiny-skia's and resvg's.
    redraw: [f64; 3],
}

pub fn print_head() {
    println!(
        "| Set | Files | Read | Draw | PNG | Process | resvg | resvg ÷ ours | PNG size ÷ resvg's \
         | Redraw | ÷ tiny-skia | ÷ resvg |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
}

/// Prints the means for one figure of a set.
pub fn measure(set: &Path, files: &[PathBuf], scratch: &Path) -> Result {
    let mut totals = Totals::default();
    for file in files {
        totals.add(file, scratch).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    let Totals { read, draw, encode, process, png_bytes, redraw } = totals;
    let means = [read, draw, encode, process[0], process[1]].map(|sum| sum / files.len() as f64);
    println!(
        "| {} | {} | {} | {:.1} | {:.2} | {:.1} | {:.2} | {:.2} |",
        set.file_stem().unwrap_or_default().display(),
        files.len(),
        means.map(|mean| format!("{mean:.1}")).join(" | "),
        process[1] / process[0],
        png_bytes[0] / png_bytes[1],
        redraw[0] / files.len() as f64,
        redraw[0] / redraw[1],
        redraw[0] / redraw[2],
    );
    Ok(())
}

impl Totals {
    fn add(&mut self, file: &Path, scratch: &Path) -> Result {
        let bytes = fs::read(file)?;
        let (read, metafile) = fastest(RUNS, || Ok(Metafile::parse(&bytes)?))?;
        let document = Document::new(&metafile);
        let one_core = RenderOptions::new().threads(1);
        let (flag, options) = match document.picture() {
            picture if picture.width() >= picture.height() => ("--width", one_core.width(SIDE)),
            _ => ("--height", one_core.height(SIDE)),
        };
        let (draw, image) = fastest(RUNS, || Ok(document.render(&options)?))?;
        self.read += read;
        self.draw += draw;
        self.encode += fastest(RUNS, || Ok(image.encode_png()?))?.0;

        let (svg, png) = (scratch.join("figure.svg"), scratch.join("figure.png"));
        fs::write(&svg, document.render_svg(&options)?.as_str())?;
        let (mut ours, mut theirs) = (sibling("webcgm")?, sibling("resvg-baseline")?);
        ours.arg("render").arg(file).args(["--jobs", "1", flag, &SIDE.to_string(), "-o"]).arg(&png);
        theirs.arg(&svg).arg(&png);
        for (index, command) in [ours, theirs].iter_mut().enumerate() {
            let time = fastest(RUNS, || {
                // Writing over a file would time how the file system guards the old one.
                fs::remove_file(&png).ok();
                run(command)
            });
            self.process[index] += time?.0;
            self.png_bytes[index] += fs::metadata(&png)?.len() as f64;
        }
        self.add_redraw(document)
    }

    /// Both baselines start from paths that are already built.
    fn add_redraw(&mut self, document: Document) -> Result {
        let (width, height) = SCREEN;
        let options = RenderOptions::new().threads(1).width(width).height(height);
        let svg = document.render_svg(&options)?;
        let tree = usvg::Tree::from_str(
            svg.as_str(),
            &usvg::Options::default(),
            &usvg::Resolvers::default(),
        )?;
        let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or("no size")?;
        let mut viewer = Viewer::new(document, width, height);
        self.redraw[0] += fastest(RUNS, || Ok(viewer.draw(pixmap.data_mut(), &options)?))?.0;
        let calls = plain::calls(tree.root());
        let one_by_one = fastest(RUNS, || {
            plain::draw(&calls, &mut pixmap);
            Ok(())
        });
        self.redraw[1] += one_by_one?.0;
        let joined = fastest(RUNS, || {
            resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
            Ok(())
        });
        self.redraw[2] += joined?.0;
        Ok(())
    }
}
