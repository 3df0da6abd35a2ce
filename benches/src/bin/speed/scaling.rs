//! How time and memory grow with a drawing, and shrink with the view.

use std::{env, fs, path::Path, process::Command};

use benches::{Result, fastest, peak_megabytes};
use webcgm::{Document, Metafile, RenderOptions, dom::Point, viewer::Viewer};

use crate::drawings;

/// With it and a file, this program only converts the file and prints its peak memory.
pub const PEAK_FLAG: &str = "--peak";

const SIZE: (u32, u32) = (2000, 1500);

fn convert(bytes: &[u8]) -> Result<Vec<u8>> {
    let options = RenderOptions::new().threads(1).width(SIZE.0).height(SIZE.1);
    Ok(Document::new(&Metafile::parse(bytes)?).render(&options)?.encode_png()?)
}

pub fn print_peak(file: &Path) -> Result {
    convert(&fs::read(file)?)?;
    println!("{}", peak_megabytes()?);
    Ok(())
}

/// The milliseconds and the megabytes that converting takes.
fn cost(bytes: &[u8], scratch: &Path) -> Result<(f64, f64)> {
    let file = scratch.join("large.cgm");
    fs::write(&file, bytes)?;
    let output = Command::new(env::current_exe()?).arg(PEAK_FLAG).arg(file).output()?;
    Ok((fastest(3, || convert(bytes))?.0, String::from_utf8(output.stdout)?.trim().parse()?))
}

pub fn measure(scratch: &Path) -> Result {
    let [small, large] = [100_000, 1_000_000].map(drawings::scatter);
    let costs = [cost(&small, scratch)?, cost(&large, scratch)?];
    println!("| Time, 1,000,000 primitives ÷ 100,000 | {:.1} | ≤ 11 |", costs[1].0 / costs[0].0);
    println!("| Memory, 1,000,000 primitives ÷ 100,000 | {:.1} | ≤ 11 |", costs[1].1 / costs[0].1);
    let allowed = (2.0 * 4.0 * f64::from(SIZE.0 * SIZE.1) + 15.0 * large.len() as f64) / 1e6 + 20.0;
    println!(
        "| Peak memory at 1,000,000 ÷ (2 × pixels + 15 × file + 20 MB) | {:.2} | < 1 |",
        costs[1].1 / allowed
    );

    let mut viewer = Viewer::new(Document::new(&Metafile::parse(&large)?), 1920, 1080);
    let (mut pixels, options) = (vec![0; 1920 * 1080 * 4], RenderOptions::new().threads(1));
    let whole = fastest(3, || Ok(viewer.draw(&mut pixels, &options)?))?.0;
    viewer.zoom(10.0, Point { x: 960.0, y: 540.0 });
    let part = fastest(3, || Ok(viewer.draw(&mut pixels, &options)?))?.0;
    println!("| A view of 1% of 1,000,000 primitives ÷ the whole | {:.3} | < 0.05 |", part / whole);
    Ok(())
}
