//! Draws each picture, compares it, and holds the result against its expectation.
//!
//! A match counts only where the comparison can fail: the same reference must reject a page with
//! nothing but the title block, and the reference of every sibling test that shows something else.

use rayon::prelude::*;

use crate::{
    compare::{Comparison, Prepared},
    expectations::{Expectation, Expectations},
    picture::Picture,
    pin::Pin,
    place,
    suite::{self, Case},
};

/// References that differ in no more pixels than this, title blocks aside, show the same thing.
const TWIN_PIXELS: usize = 40;

pub struct Trial {
    pub case: Case,
    pub drawn: Result<Drawn, String>,
}

pub struct Drawn {
    pub ours: Picture,
    pub reference: Picture,
    pub comparison: Comparison,
    pub pin: Pin,
    pub warnings: String,
    /// How many wrong pictures the reference rejected, or the one that it let pass.
    pub controls: Result<usize, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Matches,
    Inspected,
    /// It fails, as expected.
    Fails,
    /// It is worse than expected, or has no expectation and cannot be drawn.
    Regressed,
    /// It does not match, and has no expectation.
    Unjudged,
}

pub struct Judged {
    pub trial: Trial,
    pub verdict: Verdict,
    pub detail: String,
}

pub fn try_all(cases: Vec<Case>) -> Vec<Trial> {
    cases.into_par_iter().map(|case| Trial { drawn: draw(&case), case }).collect()
}

fn draw(case: &Case) -> Result<Drawn, String> {
    let reference = Prepared::new(Picture::load(&case.reference)?);
    let placed = place::place(&case.document()?, &reference, case.captured)?;
    let matches = placed.comparison.matches();
    Ok(Drawn {
        controls: if matches { run_controls(case, &reference) } else { Ok(0) },
        pin: Pin::of(&placed.fitted),
        ours: placed.ours.picture,
        reference: reference.picture,
        comparison: placed.comparison,
        warnings: placed.warnings,
    })
}

fn run_controls(case: &Case, reference: &Prepared) -> Result<usize, String> {
    let picture = &reference.picture;
    let siblings = siblings(case).filter(|(_, sibling)| !are_twins(sibling, picture));
    let mut rejected = 0;
    for (name, wrong) in [("a blank page".into(), blank(picture))].into_iter().chain(siblings) {
        if Comparison::new(&Prepared::new(wrong), reference).matches() {
            return Err(name);
        }
        rejected += 1;
    }
    Ok(rejected)
}

/// The pictures of the tests whose names differ from this one's only in their number.
fn siblings(case: &Case) -> impl Iterator<Item = (String, Picture)> {
    let family = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase();
    let own = family(&suite::stem(&case.reference));
    let files = case.reference.parent().map(suite::list).unwrap_or_default();
    files
        .into_iter()
        .filter(move |path| *path != case.reference && family(&suite::stem(path)) == own)
        .filter(|path| suite::has_extension(path, "png"))
        .filter_map(|path| Some((suite::stem(&path), Picture::load(&path).ok()?)))
}

/// Every title block of the suite lies in this corner.
fn in_title_block(picture: &Picture, x: usize, y: usize) -> bool {
    x * 100 > picture.width * 48 && y * 100 > picture.height * 81
}

fn are_twins(a: &Picture, b: &Picture) -> bool {
    let differs = |&(x, y, pixel): &_| !in_title_block(a, x, y) && b.at(x, y) != pixel;
    (a.width, a.height) == (b.width, b.height)
        && a.enumerate().filter(differs).nth(TWIN_PIXELS).is_none()
}

/// The reference's title block on its background.
fn blank(reference: &Picture) -> Picture {
    let background = reference.at(6.min(reference.width - 1), 6.min(reference.height - 1));
    let keep = |(x, y, pixel)| if in_title_block(reference, x, y) { pixel } else { background };
    Picture { pixels: reference.enumerate().map(keep).collect(), ..*reference }
}

impl Trial {
    pub fn matches(&self) -> bool {
        self.drawn.as_ref().is_ok_and(|drawn| drawn.comparison.matches() && drawn.controls.is_ok())
    }

    /// What the comparison found.
    fn finding(&self) -> String {
        match &self.drawn {
            Ok(Drawn { comparison, controls: Err(wrong), .. }) => {
                format!("{comparison}, but {wrong} would pass too")
            }
            Ok(drawn) => drawn.comparison.to_string(),
            Err(error) => error.clone(),
        }
    }

    pub fn judged(self, expectations: &Expectations) -> Judged {
        let (verdict, remark) = match (expectations.get(&self.case.name), &self.drawn) {
            (Some(Expectation::Matches), _) if self.matches() => (Verdict::Matches, String::new()),
            (Some(Expectation::Matches), _) => (Verdict::Regressed, "it used to match".into()),
            _ if self.matches() => (Verdict::Matches, "not yet recorded".into()),
            (Some(Expectation::Inspected { pin, reason }), Ok(drawn)) => {
                match drawn.pin.change_from(pin) {
                    None => (Verdict::Inspected, reason.clone()),
                    Some((column, row)) => {
                        let place = format!("column {column}, row {row} of 4");
                        (Verdict::Regressed, format!("changed since its inspection, in {place}"))
                    }
                }
            }
            (Some(Expectation::Inspected { .. }) | None, Err(_)) => {
                (Verdict::Regressed, String::new())
            }
            (Some(Expectation::Fails { reason }), _) => (Verdict::Fails, reason.clone()),
            (None, _) => (Verdict::Unjudged, String::new()),
        };
        let detail = if remark.is_empty() {
            self.finding()
        } else {
            format!("{remark} [{}]", self.finding())
        };
        Judged { trial: self, verdict, detail }
    }
}

impl Verdict {
    pub fn label(self) -> &'static str {
        match self {
            Self::Matches => "matches",
            Self::Inspected => "inspected",
            Self::Fails => "fails",
            Self::Regressed => "REGRESSED",
            Self::Unjudged => "unjudged",
        }
    }

    pub fn passes(self) -> bool {
        matches!(self, Self::Matches | Self::Inspected)
    }
}
