//! Runs other programs on a PDF: qpdf, Poppler's and MuPDF's.

use std::{io::Write, process::Command};

use tempfile::NamedTempFile;

use crate::picture::Picture;

#[derive(Clone, Copy, Debug)]
pub enum Reader {
    Poppler,
    MuPdf,
}

/// A PDF in a temporary file.
pub struct Stored(NamedTempFile);

impl Stored {
    pub fn new(pdf: &[u8]) -> Result<Self, String> {
        let file = NamedTempFile::new().and_then(|mut file| file.write_all(pdf).map(|()| file));
        file.map(Self).map_err(|error| error.to_string())
    }

    /// Runs a command in which `{}` stands for the file. A warning fails it too.
    fn run(&self, line: &str) -> Result<Vec<u8>, String> {
        let path = self.0.path().as_os_str();
        let mut words = line.split(' ').map(|word| if word == "{}" { path } else { word.as_ref() });
        let program = words.next().unwrap_or_default();
        let output = Command::new(program).args(words).output();
        let output = output.map_err(|error| format!("{}: {error}", program.display()))?;
        let complaints = String::from_utf8_lossy(&output.stderr);
        // Debian's MuPDF says this of itself, whatever the file.
        let mut complaints = complaints.lines().filter(|it| !it.contains("ICC support is not"));
        match complaints.next() {
            None if output.status.success() => Ok(output.stdout),
            first => Err(format!("{}: {}", program.display(), first.unwrap_or("it fails"))),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        self.run("qpdf --check {}").map(drop)
    }

    pub fn text(&self, options: &str) -> Result<String, String> {
        let text = self.run(&format!("pdftotext {options}-enc UTF-8 {{}} -"))?;
        String::from_utf8(text).map_err(|error| error.to_string())
    }

    /// The first page, stretched to this size.
    pub fn draw(&self, reader: Reader, width: usize, height: usize) -> Result<Picture, String> {
        let file = self.run(&match reader {
            Reader::Poppler => format!("pdftoppm -scale-to-x {width} -scale-to-y {height} {{}}"),
            Reader::MuPdf => format!("mutool draw -q -w {width} -h {height} -f -F ppm -o - {{}} 1"),
        })?;
        let header = format!("P6\n{width} {height}\n255\n");
        let samples = file.strip_prefix(header.as_bytes());
        let samples = samples.ok_or_else(|| format!("{reader:?} gives no image of that size"))?;
        Ok(Picture { width, height, pixels: samples.as_chunks().0.to_vec() })
    }
}
