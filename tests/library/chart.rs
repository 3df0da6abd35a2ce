//! Drawn pictures as rows of letters, a letter for each pixel.

// Several test binaries share this module, and each uses a part of it.
#![allow(dead_code)]

use testkit::{BLACK, BLUE, Cgm, GREEN, RED, WHITE, YELLOW};
use webcgm::{Document, Image, Metafile, RenderOptions, WarningKind};

/// The colour of the background, so that what a raster leaves out shows.
pub const PAPER: [u8; 3] = [0, 255, 255];

const LEGEND: [(char, [u8; 3]); 7] = [
    ('.', WHITE),
    ('#', BLACK),
    ('r', RED),
    ('g', GREEN),
    ('b', BLUE),
    ('y', YELLOW),
    ('~', PAPER),
];

/// The colours that letters stand for.
pub fn colours(letters: &str) -> Vec<[u8; 3]> {
    let colour = |letter| LEGEND.iter().find(|entry| entry.0 == letter).unwrap().1;
    letters.chars().map(colour).collect()
}

pub struct Chart {
    pub image: Image,
    pixels: Vec<[u8; 3]>,
    pub warnings: Vec<WarningKind>,
}

/// Draws a page `width` pixels wide.
pub fn draw(cgm: Cgm, width: u32) -> Chart {
    Chart::of(&document(cgm), width)
}

pub fn document(cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

impl Chart {
    /// A chart is small only to be readable, so its lines get the floor of a large image.
    pub fn of(document: &Document, width: u32) -> Self {
        let options = RenderOptions::new().width(width).min_line_width(1.0);
        Self::from_image(document, document.render(&options).unwrap())
    }

    pub fn from_image(document: &Document, image: Image) -> Self {
        let warnings = document.metafile().warnings().iter().chain(image.warnings());
        let mut warnings: Vec<_> = warnings.map(|warning| warning.kind()).collect();
        warnings.dedup();
        let pixels = image.to_rgba().as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        Self { image, pixels, warnings }
    }

    pub fn pixels(&self) -> Vec<[u8; 3]> {
        self.pixels.clone()
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.image.width() as usize + x]
    }

    /// A colour that is not in the legend is `?`.
    pub fn rows(&self) -> Vec<String> {
        let letter = |pixel: &[u8; 3]| LEGEND.iter().find(|e| e.1 == *pixel).map_or('?', |e| e.0);
        let width = self.image.width() as usize;
        self.pixels.chunks(width).map(|row| row.iter().map(letter).collect()).collect()
    }

    /// The row whose lower edge is `y` pixels above the bottom.
    pub fn row(&self, y: usize) -> String {
        self.rows().swap_remove(self.image.height() as usize - 1 - y)
    }

    /// The letters of the pixels whose lower left corners are at `points`, with y up.
    pub fn probe(&self, points: &[(usize, usize)]) -> String {
        points.iter().map(|&(x, y)| char::from(self.row(y).as_bytes()[x])).collect()
    }

    /// How many pixels the ink would fill, if it is black on white.
    pub fn area(&self) -> f64 {
        self.pixels.iter().map(|pixel| f64::from(255 - pixel[1]) / 255.0).sum()
    }

    /// Left, bottom, right and top, with y up, of the pixels that are at least half inked.
    pub fn ink(&self) -> [f64; 4] {
        self.bounds(|pixel| pixel.iter().any(|&component| component < 128))
    }

    /// The same, of the pixels that `wanted` accepts.
    pub fn bounds(&self, wanted: impl Fn([u8; 3]) -> bool) -> [f64; 4] {
        let (width, height) = (self.image.width() as usize, self.image.height() as usize);
        let places = (0..self.pixels.len()).filter(|&i| wanted(self.pixels[i]));
        places.fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], |[left, bottom, right, top], i| {
            let (x, y) = ((i % width) as f64, (height - 1 - i / width) as f64);
            [left.min(x), bottom.min(y), right.max(x + 1.0), top.max(y + 1.0)]
        })
    }

    #[track_caller]
    pub fn is_like(&self, other: &Self) {
        let pairs = self.pixels.as_flattened().iter().zip(other.pixels.as_flattened());
        let worst = pairs.map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(worst <= 64, "{:#?} is not like {:#?}", self.rows(), other.rows());
        assert!(other.pixels.iter().any(|pixel| *pixel != other.pixels[0]), "both are blank");
    }

    #[track_caller]
    pub fn is(&self, rows: &[&str]) {
        assert_eq!(self.rows(), rows);
        assert_eq!(self.warnings, []);
    }

    #[track_caller]
    pub fn is_damaged(&self, rows: &[&str]) {
        assert_eq!(self.rows(), rows);
        assert_eq!(self.warnings, [WarningKind::DamagedRaster]);
    }

    #[track_caller]
    pub fn is_near(&self, x: usize, y: usize, colour: [u8; 3], slack: u8) {
        let pixel = self.at(x, y);
        let near = (0..3).all(|i| pixel[i].abs_diff(colour[i]) <= slack);
        assert!(near, "({x}, {y}) is {pixel:?}, not {colour:?}");
    }
}

#[track_caller]
pub fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], slack: f64) {
    let near =
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= slack);
    assert!(near, "{found:?} is not within {slack} of {expected:?}");
}
