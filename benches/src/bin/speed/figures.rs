//! One figure at a time on one core, beside vello_cpu, resvg and plain tiny-skia.

use std::{
    fs,
    hint::black_box,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use benches::{Result, fastest};
use resvg::{tiny_skia, usvg};
use webcgm::{Document, Metafile, RenderOptions, viewer::Viewer};

use crate::{
    plain,
    programs::{resvg, run, sibling},
    vello,
};

const WIDTH: u32 = 2000;
const SCREEN: (u32, u32) = (1920, 1080);
const RUNS: u32 = 5;
const TURNS: u32 = 3;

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
        let options = RenderOptions::new().threads(1).width(WIDTH);
        let image = document.render(&options)?;
        self.read += read;
        self.encode += fastest(RUNS, || Ok(image.encode_png()?))?.0;

        let (svg, png) = (scratch.join("figure.svg"), scratch.join("figure.png"));
        let text = document.render_svg(&options)?;
        fs::write(&svg, text.as_str())?;
        let mut drawing = vello::Drawing::new(&parse_svg(text.as_str())?)?;
        let times = fastest_in_turn(|baseline| {
            let start = Instant::now();
            if baseline {
                drawing.draw();
            } else {
                black_box(document.render(&options)?);
            }
            Ok(start.elapsed())
        })?;
        self.draw = [0, 1].map(|index| self.draw[index] + times[index]);

        let (mut ours, mut theirs) = (sibling("webcgm")?, resvg()?);
        ours.arg("render")
            .arg(file)
            .args(["--jobs", "1", "--width", &WIDTH.to_string(), "-o"])
            .arg(&png);
        theirs.arg(&svg).arg(&png);
        let mut sizes = [0.0; 2];
        let times = fastest_in_turn(|baseline| {
            // Writing over a file would time how the file system guards the old one.
            fs::remove_file(&png).ok();
            let start = Instant::now();
            run(if baseline { &mut theirs } else { &mut ours })?;
            let time = start.elapsed();
            sizes[usize::from(baseline)] = fs::metadata(&png)?.len() as f64;
            Ok(time)
        })?;
        self.process = [0, 1].map(|index| self.process[index] + times[index]);
        self.png_bytes = [0, 1].map(|index| self.png_bytes[index] + sizes[index]);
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

/// The least milliseconds of our work and of the baseline's. They take turns, so that both meet the
/// same load on the machine, and each runs twice in a turn, so that it also finds its caches warm.
fn fastest_in_turn(mut time: impl FnMut(bool) -> Result<Duration>) -> Result<[f64; 2]> {
    let mut least = [f64::INFINITY; 2];
    for baseline in (0..4 * TURNS).map(|run| run / 2 % 2 == 1) {
        let least = &mut least[usize::from(baseline)];
        *least = least.min(time(baseline)?.as_secs_f64() * 1e3);
    }
    Ok(least)
}

fn parse_svg(text: &str) -> Result<usvg::Tree> {
    Ok(usvg::Tree::from_str(text, &usvg::Options::default(), &usvg::Resolvers::default())?)
}
