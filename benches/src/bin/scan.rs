//! Draws a T.6 sheet of 20,000 by 20,000 cells at 2,000 pixels, and fails if that takes 150 MB.
//!
//! The peak is that of the whole process, so it includes the file and the image. Linux only.
//! `scan FOLDER` only writes the sheets there.

use std::{env, error::Error, fs, path::Path, time::Instant};

use fax::{Color, VecWriter, encoder::Encoder};
use testkit::{BLACK, Cgm, TileArray, WHITE};
use webcgm::{Colour, Document, Metafile, RenderOptions};

const SIDE: u32 = 20_000;
const MOST_MEGABYTES: f64 = 150.0;

/// Whether the cell in a column and a row is black.
type Drawing = fn(u32, u32) -> bool;

/// The lighter comes first, since a process's peak only rises.
const SHEETS: [(&str, Drawing); 2] = [
    ("line work", |x, y| x % 500 < 4 || y % 500 < 4 || (x + y) % 700 < 6),
    ("dense hatching", |x, y| (x + y / 3) % 48 < 8),
];

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(folder) = env::args_os().nth(1) {
        let path = |name: &str| Path::new(&folder).join(format!("{name}.cgm"));
        return SHEETS.iter().try_for_each(|&(name, it)| Ok(fs::write(path(name), sheet(it)?)?));
    }
    println!(
        "| Sheet | File | Peak memory | RGBA sheet ÷ peak | First drawing | First ÷ redrawing |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, drawing) in SHEETS {
        let bytes = sheet(drawing)?;
        let document = Document::new(&Metafile::parse(&bytes)?);
        let (first, again) = (seconds_to_draw(&document)?, seconds_to_draw(&document)?);
        let peak = peak_megabytes()?;
        println!(
            "| {name} | {:.1} MB | {peak:.0} MB | {:.0} | {:.0} ms | {:.1} |",
            bytes.len() as f64 / 1e6,
            f64::from(SIDE).powi(2) * 4.0 / 1e6 / peak,
            first * 1e3,
            first / again,
        );
        if peak >= MOST_MEGABYTES {
            return Err(format!("{name} took {peak:.0} MB, over {MOST_MEGABYTES}").into());
        }
    }
    Ok(())
}

fn sheet(black: Drawing) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut encoder = Encoder::new(VecWriter::new());
    for y in 0..SIDE {
        let colour = |x| if black(x, y) { Color::Black } else { Color::White };
        encoder.encode_line((0..SIDE).map(colour), SIDE)?;
    }
    let array = TileArray::new((0, SIDE), [SIDE as i32; 2]);
    let cgm = Cgm::new(SIDE, SIDE).begin_tile_array(array);
    let cgm = cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &encoder.finish()?.finish());
    Ok(cgm.end_tile_array().finish())
}

fn seconds_to_draw(document: &Document) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let image = document.render(&RenderOptions::new().width(2000))?;
    let seconds = start.elapsed().as_secs_f64();
    if !image.warnings().is_empty() || (0..2000).all(|x| image.pixel(x, 10) == Some(Colour::WHITE))
    {
        return Err("the sheet was not drawn".into());
    }
    Ok(seconds)
}

fn peak_megabytes() -> Result<f64, Box<dyn Error>> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes: f64 = line.ok_or("no VmHWM")?.trim_end_matches("kB").trim().parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}
