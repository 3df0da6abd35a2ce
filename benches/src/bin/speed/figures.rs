//! One figure at a time on one core, beside vello_cpu, resvg and plain tiny-skia.

use std::{
    fs,
    path::{Path, PathBuf},
};

use benches::{Result, fastest};
use resvg::{tiny_skia, usvg};
use webcgm::{Document, Metafile, RenderOptions, viewer::Viewer};

use crate::{
    plain,
    programs::{resvg, run, sibling},
    vello,
};

/// The longer side of each image.
const SIDE: u32 = 2000;
const SCREEN: (u32, u32) = (1920, 1080);
const RUNS: u32 = 5;

/// Sums over a set. Times are in milliseconds; a pair is ours and the baseline's.
#[derive(Default)]
struct Totals {
    read: f64,
    draw: [f64; 2],
    encode: f64,
    process: [f64; 2],
    png_bytes: [f64; 2],
    redraw: [f64; 2],
}

pub fn print_head() {
    println!(
        "| Set | Files | Read | Draw | vello_cpu ÷ ours | PNG | Process | resvg ÷ ours \
         | PNG size ÷ resvg's | Redraw | ÷ tiny-skia |\n|---|{}",
        "--:|".repeat(10)
    );
}

/// Prints the means for one figure of a set.
pub fn measure(set: &Path, files: &[PathBuf], scratch: &Path) -> Result {
    let mut totals = Totals::default();
    for file in files {
        totals.add(file, scratch).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    let Totals { read, draw, encode, process, png_bytes, redraw } = totals;
    let mean = |sum: f64| sum / files.len() as f64;
    println!(
        "| {} | {} | {:.1} | {:.1} | {:.1} | {:.1} | {:.1} | {:.1} | {:.2} | {:.1} | {:.2} |",
        set.file_stem().unwrap_or_default().display(),
        files.len(),
        mean(read),
        mean(draw[0]),
        draw[1] / draw[0],
        mean(encode),
        mean(process[0]),
        process[1] / process[0],
        png_bytes[0] / png_bytes[1],
        mean(redraw[0]),
        redraw[0] / redraw[1],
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
        self.draw[0] += draw;
        self.encode += fastest(RUNS, || Ok(image.encode_png()?))?.0;

        let (svg, png) = (scratch.join("figure.svg"), scratch.join("figure.png"));
        let text = document.render_svg(&options)?;
        fs::write(&svg, text.as_str())?;
        let mut drawing = vello::Drawing::new(&parse_svg(text.as_str())?)?;
        let by_vello = fastest(RUNS, || {
            drawing.draw();
            Ok(())
        });
        self.draw[1] += by_vello?.0;

        let (mut ours, mut theirs) = (sibling("webcgm")?, resvg()?);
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

    /// The baseline starts from paths that are already built.
    fn add_redraw(&mut self, document: Document) -> Result {
        let (width, height) = SCREEN;
        let options = RenderOptions::new().threads(1).width(width).height(height);
        let tree = parse_svg(document.render_svg(&options)?.as_str())?;
        let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or("no size")?;
        let mut viewer = Viewer::new(document, width, height);
        self.redraw[0] += fastest(RUNS, || Ok(viewer.draw(pixmap.data_mut(), &options)?))?.0;
        let calls = plain::calls(tree.root());
        let one_by_one = fastest(RUNS, || {
            plain::draw(&calls, &mut pixmap);
            Ok(())
        });
        self.redraw[1] += one_by_one?.0;
        Ok(())
    }
}

fn parse_svg(text: &str) -> Result<usvg::Tree> {
    Ok(usvg::Tree::from_str(text, &usvg::Options::default(), &usvg::Resolvers::default())?)
}
