//! Contact sheets for inspection: each of our pictures to the left of its reference.

use std::{fs, path::Path};

use anyhow::Result;

use crate::{judge::Judged, picture::Picture, suite};

/// The side of the space for one picture. Larger ones are shrunk by a whole factor.
const SIDE: usize = 504;
const GAP: usize = 6;

pub fn write(folder: &Path, pictures: &[Judged], each: usize) -> Result<()> {
    for old in suite::list(folder).iter().filter(|path| suite::stem(path).starts_with("sheet-")) {
        fs::remove_file(old)?;
    }
    let drawn: Vec<_> = pictures
        .iter()
        .filter_map(|judged| Some((&judged.trial.case.name, judged.trial.drawn.as_ref().ok()?)))
        .collect();
    let pairs_in_row = if each > 2 { 2 } else { 1 };
    for (number, tests) in (1..).zip(drawn.chunks(each)) {
        let (columns, rows) = (2 * pairs_in_row, tests.len().div_ceil(pairs_in_row));
        let mut sheet = Picture::filled(columns * (SIDE + GAP), rows * (SIDE + GAP), [128; 3]);
        let pictures = tests.iter().flat_map(|(_, drawn)| [&drawn.ours, &drawn.reference]);
        for (i, picture) in pictures.enumerate() {
            let fitted = picture.shrunk(picture.width.max(picture.height).div_ceil(SIDE));
            sheet.paste(&fitted, [i % columns, i / columns].map(|at| (at * (SIDE + GAP)) as isize));
        }
        let path = folder.join(format!("sheet-{number:02}.png"));
        sheet.save(&path)?;
        let names: Vec<_> = tests.iter().map(|(name, _)| name.as_str()).collect();
        println!("{}: {}", path.display(), names.join(" "));
    }
    Ok(())
}
