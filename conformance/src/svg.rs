//! Has resvg draw our SVG of every metafile, and compares that with our own pixels.
//!
//! The two anti-alias and resample differently, so single pixels on an edge may differ. The mean
//! colours of small squares must agree, each and on average. That would overlook a thin line, so
//! neither picture may have a mark where the other is blank.

use std::{fmt, path::PathBuf};

use rayon::prelude::*;
use resvg::{tiny_skia, usvg};
use webcgm::{Document, ErrorKind, Metafile, RenderOptions};

use crate::{
    outcome::Outcome,
    picture::{Picture, Rgb},
    suite::{self, Suite},
};

/// The side in pixels of the squares whose means are compared.
const SQUARE: usize = 8;
/// The most that a component's mean in a square may differ, of 255.
const MOST_IN_SQUARE: u8 = 64;
/// The most that components may differ on average over all squares, of 255.
const MOST_OVERALL: f64 = 3.0;

/// resvg anti-aliases each shape alone, which leaves seams and darkens lines that lie on each
/// other. Where that is too much, it draws again this many times as large, which takes far longer.
const SUPERSAMPLING: u32 = 4;

/// A pixel is a stray if it differs by more than this from a blank place in the other picture.
const CONTRAST: u8 = 96;
/// A place is blank if nothing within `REACH` pixels differs from it by more than this.
const BLANK: u8 = 16;
const REACH: usize = 3;
const MOST_STRAYS: usize = 8;

pub fn compare_all(suite: &Suite) -> Vec<Outcome> {
    let outcome = |path: &PathBuf| {
        let name = suite::short_name(path);
        let metafile = match Metafile::parse(&suite::read(path).unwrap_or_default()) {
            // Other parts judge whether that is right.
            Err(error) if error.kind() == ErrorKind::NotCgm => return Outcome::skipped(name),
            parsed => parsed.map_err(|error| error.to_string()),
        };
        let difference = metafile.and_then(|metafile| {
            let mut document = Document::new(&metafile);
            document.set_fonts(suite.fonts.clone());
            (0..metafile.picture_count()).try_fold(Difference::default(), |worst, index| {
                document.select_picture(index);
                Ok(worst.max(Difference::of(&document, &RenderOptions::new().threads(1))?))
            })
        });
        match difference {
            Ok(it) if it.is_tolerable() => Outcome::new(name, Ok(())).note(it.to_string()),
            Ok(it) => Outcome::new(name, Err(it.to_string())),
            Err(error) => Outcome::new(name, Err(error)),
        }
    };
    [suite.metafiles(), suite.samples()].concat().par_iter().map(outcome).collect()
}

#[derive(Clone, Copy, Debug, Default)]
struct Difference {
    in_square: u8,
    overall: f64,
    strays: usize,
}

impl Difference {
    fn of(document: &Document, options: &RenderOptions) -> Result<Self, String> {
        let image = document.render(options).map_err(|error| error.to_string())?;
        let svg = document.render_svg(options).map_err(|error| error.to_string())?;
        let at_scale = |scale: u32| {
            let theirs = rasterize(svg.as_str(), scale * image.width(), scale * image.height())?;
            Ok::<_, String>(Self::between(
                &Picture::from_image(&image),
                &theirs.shrunk(scale as usize),
            ))
        };
        let first = at_scale(1)?;
        if first.is_tolerable() { Ok(first) } else { at_scale(SUPERSAMPLING) }
    }

    fn between(ours: &Picture, theirs: &Picture) -> Self {
        let [one, other] = [ours, theirs].map(|picture| picture.shrunk(SQUARE).pixels);
        let pairs = one.as_flattened().iter().zip(other.as_flattened());
        let differences = pairs.map(|(one, &other)| one.abs_diff(other));
        let total: u64 = differences.clone().map(u64::from).sum();
        Self {
            overall: total as f64 / differences.len().max(1) as f64,
            in_square: differences.max().unwrap_or(0),
            strays: strays(ours, theirs) + strays(theirs, ours),
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            in_square: self.in_square.max(other.in_square),
            overall: self.overall.max(other.overall),
            strays: self.strays.max(other.strays),
        }
    }

    fn is_tolerable(self) -> bool {
        self.in_square <= MOST_IN_SQUARE
            && self.overall <= MOST_OVERALL
            && self.strays <= MOST_STRAYS
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { in_square, overall, strays } = self;
        write!(f, "square {in_square}/{MOST_IN_SQUARE}, overall {overall:.2}/{MOST_OVERALL}, ")?;
        write!(f, "strays {strays}/{MOST_STRAYS}")
    }
}

/// How many pixels of `one` stand out where `other` is blank.
fn strays(one: &Picture, other: &Picture) -> usize {
    let near = |at: usize, size: usize| at.saturating_sub(REACH)..size.min(at + REACH + 1);
    let differ = |a: Rgb, b: Rgb, by: u8| (0..3).any(|c| a[c].abs_diff(b[c]) > by);
    let is_blank = |x, y| {
        let rows = near(y, other.height);
        let mut around = rows.flat_map(|y| near(x, other.width).map(move |x| other.at(x, y)));
        around.all(|pixel| !differ(pixel, other.at(x, y), BLANK))
    };
    let pairs = one.pixels.iter().zip(&other.pixels).enumerate();
    let standing_out = pairs.filter(|(_, (a, b))| a != b && differ(**a, **b, CONTRAST));
    standing_out.filter(|(index, _)| is_blank(index % one.width, index / one.width)).count()
}

/// The SVG as resvg draws it over white.
fn rasterize(svg: &str, width: u32, height: u32) -> Result<Picture, String> {
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers::default());
    let tree = tree.map_err(|error| format!("resvg refuses the SVG: {error}"))?;
    let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or("too large for resvg")?;
    pixmap.fill(tiny_skia::Color::WHITE);
    let (across, down) = (width as f32 / tree.size().width(), height as f32 / tree.size().height());
    resvg::render(&tree, tiny_skia::Transform::from_scale(across, down), &mut pixmap.as_mut());
    Ok(Picture::from_rgba(width, height, pixmap.data()))
}

#[cfg(test)]
mod tests {
    use testkit::{BLACK, BLUE, Cgm, GREEN, Interior, RED};

    use super::*;
    use crate::picture::WHITE;

    /// A drawing for each way in which the two back ends differ.
    fn drawings() -> Vec<(&'static str, Cgm)> {
        let page = || Cgm::new(100, 100).line_width(3).solid(BLUE);
        let zigzag = [(10.3, 12.1), (47.0, 88.4), (55.5, 20.0), (90.0, 61.7)];
        let star = [(50, 95), (22, 8), (96, 62), (4, 62), (78, 8)];
        let shaded = |style, vectors: &[(i32, i32)]| {
            (page().fill_reference_point((30, 40)).interior_style(Interior::Interpolated))
                .interpolated_interior(style, vectors, &[0.4, 1.0], &[RED, GREEN, BLUE])
                .circle((50, 50), 45)
        };
        let chequered = page().pattern_table(1, 2, &[RED, BLUE, GREEN, BLACK]).pattern_index(1);
        let chequered = chequered.pattern_size((0, 10), (20, 0)).interior_style(Interior::Pattern);
        vec![
            ("mitres", page().polyline(&zigzag)),
            ("round", page().line_width(9).line_cap(3, 3).line_join(3).polyline(&zigzag)),
            ("bevels", page().line_width(14).line_cap(4, 3).line_join(4).polyline(&zigzag)),
            ("hairlines", page().line_width(0).polyline(&zigzag)),
            ("dashes", page().line_width(1).line_type(4).polyline(&zigzag)),
            (
                "curves",
                page().polybezier(&zigzag).circular_arc_centre((50, 50), (1, 0), (0, -1), 30),
            ),
            ("even-odd", page().edged(RED, 2).polygon(&star)),
            ("alpha", page().polygon(&zigzag).alpha(0.4).solid(RED).edged(GREEN, 6).polygon(&star)),
            ("clip", page().clip_rectangle((20, 30), (70, 80)).polygon(&star)),
            ("hatch", page().interior_style(Interior::Hatch).hatch_index(6).polygon(&star)),
            ("linear", shaded(1, &[(50, 20)])),
            ("radial", shaded(2, &[(50, 10), (-5, 30)])),
            ("pattern", chequered.polygon(&star)),
            ("markers", page().marker_size(12).marker_type(3).polymarker(&zigzag)),
            (
                "text",
                page()
                    .character_height(6)
                    .text((5, 20), "Pump 12")
                    .character_height(40)
                    .text((5, 45), "R&"),
            ),
            (
                "cells",
                page().cell_array([(10, 90), (90, 10), (90, 90)], 2, &[RED, GREEN, BLUE, BLACK]),
            ),
        ]
    }

    /// resvg draws at four times the size, so that its own anti-aliasing hardly counts. At a corner
    /// our sampling may be off by 0.21, and the outline by 0.17 pixels.
    #[test]
    fn every_pixel_of_the_png_is_what_the_svg_gives() {
        const MOST_IN_PIXEL: u8 = 97;
        for (name, cgm) in drawings() {
            let document = Document::new(&Metafile::parse(&cgm.finish()).unwrap());
            let options = RenderOptions::new().width(500);
            let ours = Picture::from_image(&document.render(&options).unwrap());
            let svg = document.render_svg(&options).unwrap();
            let theirs = rasterize(svg.as_str(), 2000, 2000).unwrap().shrunk(4);
            let pairs = ours.pixels.as_flattened().iter().zip(theirs.pixels.as_flattened());
            let worst = pairs.map(|(one, &other)| one.abs_diff(other)).max().unwrap();
            assert!(worst <= MOST_IN_PIXEL && !ours.is_flat(), "{name} is off by {worst}");
            // An outline that lies 0.17 pixels off changes a square by 6, and two may cross one.
            let Difference { in_square, .. } = Difference::between(&ours, &theirs);
            assert!(in_square <= 12, "a square of {name} is off by {in_square}");
        }
    }

    #[test]
    fn a_short_thin_line_may_not_be_missing() {
        let blank = Picture::filled(400, 400, WHITE);
        let mut lined = blank.clone();
        lined.paste(&Picture::filled(12, 1, [128; 3]), [100, 100]);
        assert!(!Difference::between(&blank, &lined).is_tolerable());
    }

    #[test]
    fn colours_may_not_drift() {
        let [white, grey] = [WHITE, [250; 3]].map(|colour| Picture::filled(40, 40, colour));
        assert!(!Difference::between(&white, &grey).is_tolerable());
    }

    #[test]
    fn zoomed_and_highlighted_views_agree_too() {
        let metafile = Metafile::parse(include_bytes!("../../examples/sample.cgm")).unwrap();
        for fragment in ["", "id(impeller)", "id(section,zoom)", "name(item-7,full+newHighlight)"] {
            let mut document = Document::new(&metafile);
            assert_eq!(document.navigate(&fragment.parse().unwrap()), []);
            let difference = Difference::of(&document, &RenderOptions::new()).unwrap();
            assert!(difference.is_tolerable(), "{fragment}: {difference}");
        }
    }
}
