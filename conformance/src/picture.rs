//! Opaque RGB pictures, and PNG files of them.

use std::{fs, io::Cursor, path::Path};

use anyhow::{Context, Result};
use webcgm::{Document, Image, RenderOptions};

pub type Rgb = [u8; 3];
pub const WHITE: Rgb = [255; 3];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Rgb>,
}

pub fn thumbnail(document: &Document) -> Result<Image, String> {
    document.render(&RenderOptions::new().width(600).height(600)).map_err(|error| error.to_string())
}

impl Picture {
    pub fn filled(width: usize, height: usize, colour: Rgb) -> Self {
        Self { width, height, pixels: vec![colour; width * height] }
    }

    /// Lays pixels with straight alpha over white.
    pub fn from_rgba(width: u32, height: u32, rgba: &[u8]) -> Self {
        let over_white = |&[red, green, blue, alpha]: &[u8; 4]| {
            [red, green, blue].map(|c| 255 - (u16::from(255 - c) * u16::from(alpha) / 255) as u8)
        };
        let pixels = rgba.as_chunks().0.iter().map(over_white).collect();
        Self { width: width as usize, height: height as usize, pixels }
    }

    pub fn from_image(image: &Image) -> Self {
        Self::from_rgba(image.width(), image.height(), &image.to_rgba())
    }

    /// The document's view, fitted in a square of moderate size.
    pub fn drawn(document: &Document) -> Result<Self, String> {
        Ok(Self::from_image(&thumbnail(document)?))
    }

    pub fn load(path: impl AsRef<Path>) -> Result<Self, String> {
        let path = path.as_ref();
        let read = || Self::decode(&fs::read(path)?);
        read().map_err(|error| format!("{}: {error}", path.display()))
    }

    fn decode(file: &[u8]) -> Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
        let mut reader = decoder.read_info()?;
        let mut samples = vec![0; reader.output_buffer_size().context("too large")?];
        let frame = reader.next_frame(&mut samples)?;
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            samples =
                samples.as_chunks().0.iter().flat_map(|&[v, alpha]| [v, v, v, alpha]).collect();
        }
        Ok(Self::from_rgba(frame.width, frame.height, &samples))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fastest);
        encoder.write_header()?.write_image_data(self.pixels.as_flattened())?;
        fs::write(path, file).with_context(|| path.display().to_string())
    }

    pub fn at(&self, x: usize, y: usize) -> Rgb {
        self.pixels[y * self.width + x]
    }

    /// Every pixel with its column and row.
    pub fn enumerate(&self) -> impl Iterator<Item = (usize, usize, Rgb)> {
        let rows = self.pixels.chunks(self.width).enumerate();
        rows.flat_map(|(y, row)| row.iter().enumerate().map(move |(x, &pixel)| (x, y, pixel)))
    }

    pub fn is_flat(&self) -> bool {
        self.pixels.iter().all(|pixel| *pixel == self.pixels[0])
    }

    /// Copies `other` with its top left corner at `[left, top]`, as far as it fits.
    pub fn paste(&mut self, other: &Self, [left, top]: [isize; 2]) {
        for (x, y, pixel) in other.enumerate() {
            let x = x.checked_add_signed(left).filter(|&x| x < self.width);
            let y = y.checked_add_signed(top).filter(|&y| y < self.height);
            if let Some((x, y)) = x.zip(y) {
                self.pixels[y * self.width + x] = pixel;
            }
        }
    }

    /// The mean of each square of `factor` pixels a side. What is left over at the edges is
    /// dropped.
    pub fn shrunk(&self, factor: usize) -> Self {
        let (width, height) = (self.width / factor, self.height / factor);
        let mut sums = vec![[0; 3]; width * height];
        for (y, row) in self.pixels.chunks(self.width).take(height * factor).enumerate() {
            for (sum, square) in sums[y / factor * width..].iter_mut().zip(row.chunks_exact(factor))
            {
                for pixel in square {
                    *sum = [0, 1, 2].map(|c| sum[c] + usize::from(pixel[c]));
                }
            }
        }
        let area = factor * factor;
        let pixels = sums.iter().map(|sum| sum.map(|c| ((c + area / 2) / area) as u8)).collect();
        Self { width, height, pixels }
    }
}
