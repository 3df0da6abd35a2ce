//! Has other programs check, draw and search our PDF of every metafile.

use unicode_normalization::UnicodeNormalization;
use webcgm::{Document, RenderOptions};

use crate::{
    difference::{Difference, SUPERSAMPLING},
    files,
    outcome::Outcome,
    picture::Picture,
    readers::{Reader, Stored},
    suite::Suite,
};

const READERS: [Reader; 2] = [Reader::Poppler, Reader::MuPdf];

fn stored(document: &Document, options: &RenderOptions) -> Result<Stored, String> {
    Stored::new(document.render_pdf(options).map_err(|error| error.to_string())?.as_bytes())
}

pub fn compare_all(suite: &Suite) -> Vec<Outcome> {
    files::judge_documents(suite, |_, document| {
        let mut worst = READERS.map(|_| Difference::default());
        for index in 0..document.metafile().picture_count() {
            document.select_picture(index);
            // The PDF gets the PNG's least line width, so that a missing hairline shows.
            let options = RenderOptions::new().threads(1).min_line_width(1.0);
            let (pdf, image) = (stored(document, &options)?, document.render(&options));
            let ours = Picture::from_image(&image.map_err(|error| error.to_string())?);
            pdf.check()?;
            for (worst, reader) in worst.iter_mut().zip(READERS) {
                let draw = |width, height| pdf.draw(reader, width, height);
                let mut difference = Difference::from(&ours, draw)?;
                if !difference.is_tolerable() {
                    difference = Difference::from(&supersampled(document, &ours)?, draw)?;
                }
                *worst = worst.max(difference);
            }
        }
        let note = format!("Poppler: {}; MuPDF: {}", worst[0], worst[1]);
        if worst.iter().all(|it| it.is_tolerable()) { Ok(note) } else { Err(note) }
    })
}

/// Our own picture at the size of `ours`, from a larger one. At its own size, a pattern whose cells
/// are smaller than a pixel is filtered, which draws what lies just beyond the edge of its area.
fn supersampled(document: &Document, ours: &Picture) -> Result<Picture, String> {
    let [width, height] = [ours.width, ours.height].map(|side| (side * SUPERSAMPLING) as u32);
    let options = RenderOptions::new().threads(1).width(width).height(height);
    let image = document.render(&options.min_line_width(SUPERSAMPLING as f64));
    Ok(Picture::from_image(&image.map_err(|error| error.to_string())?).shrunk(SUPERSAMPLING))
}

/// The files of which pdftotext cannot find some strings whole, and how many those are.
const UNFINDABLE: [(&str, usize); 7] = [
    // These strings run off the page, or are clipped away altogether.
    ("20tests/region_clip.cgm", 3),
    ("static10/CHRHGT01.cgm", 1),
    ("static10/CHRHTLN.cgm", 1),
    ("static10/CHRSPA01.cgm", 1),
    // These have appended parts with another path or size, which pdftotext gives as separate words.
    ("static10/TXTPTH02.cgm", 1),
    ("static10/TXTPTH03.cgm", 1),
    ("clear-text/text.cgm", 4),
];

pub fn search_all(suite: &Suite) -> Vec<Outcome> {
    files::judge_documents(suite, |name, document| {
        let (mut count, mut missing) = (0, Vec::new());
        for index in 0..document.metafile().picture_count() {
            document.select_picture(index);
            // pdftotext may take the parts of a long string for columns, unless it is told not to.
            let pdf = stored(document, &RenderOptions::new())?;
            let found = words(&(pdf.text("")? + &pdf.text("-raw ")?));
            for string in document.picture().text().map(|it| words(&it)) {
                count += 1;
                missing.extend((!found.contains(&string)).then_some(string));
            }
        }
        let excused = UNFINDABLE.iter().find(|row| row.0 == name).map_or(0, |row| row.1);
        let note = format!("{} of {count} strings", count - missing.len());
        if missing.len() <= excused {
            Ok(note)
        } else {
            Err(format!("{note}, without {missing:?}"))
        }
    })
}

/// The words of `text` with one space between them, in one form for equivalent characters.
fn words(text: &str) -> String {
    let is_mark =
        |c: char| matches!(c, '\u{202a}'..='\u{202e}') || c.is_control() && !c.is_whitespace();
    let text: String = text.nfkc().filter(|&c| !is_mark(c)).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_compared_without_their_spacing_and_direction_marks() {
        assert_eq!(words(" \u{202b}ﬁt\u{202c}\n\n\u{c}A\u{30a} "), "fit Å");
        assert_ne!(words("f it"), words("fit"));
    }
}
