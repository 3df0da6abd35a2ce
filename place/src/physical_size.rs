//! Whether a picture says how large it is.

use std::io::{self, Write};

use webcgm::{Budget, ConvertOptions, Document, Encoding, RenderOptions, Warning, dom::Rect};

/// The longer side, in millimetres, that the library gives a picture that states no size.
const ASSUMED_SIDE: f64 = 297.0;

/// Whether the current picture has a metric SCALING MODE and a VDC EXTENT that can both be used.
///
/// `bytes` are its metafile. A picture is in doubt only if it is as long as an A4 sheet, or if some
/// extent was ignored. Its descriptors are then read as clear text.
pub fn is_stated(document: &Document, bytes: &[u8], budget: &Budget) -> webcgm::Result<bool> {
    let picture = document.picture();
    let concerns =
        |warnings: &[Warning], name| warnings.iter().any(|it| it.element() == Some(name));
    if (picture.width().max(picture.height()) - ASSUMED_SIDE).abs() > 1e-9
        && !concerns(document.metafile().warnings(), "VDC EXTENT")
    {
        return Ok(true);
    }
    let mut descriptors = Descriptors::default();
    let options = ConvertOptions::new().encoding(Encoding::Text).picture(picture.index());
    let read = webcgm::convert_stream(io::Cursor::new(bytes), &options, budget, &mut descriptors);
    if !descriptors.are_complete {
        read?;
    }
    // Whatever is drawn at its true size has a warning if the factor cannot be used.
    let speck = RenderOptions::new().dpi(1.0).region(Rect::new(-2.0, -2.0, -1.0, -1.0));
    let has_bad_factor = concerns(document.render(&speck)?.warnings(), "SCALING MODE");
    Ok(descriptors.is_metric && !descriptors.has_no_area && !has_bad_factor)
}

/// Takes clear text up to the first picture's body. Each element starts a line there.
#[derive(Default)]
struct Descriptors {
    /// The start of the current line, without its spaces.
    line: Vec<u8>,
    is_metric: bool,
    has_no_area: bool,
    are_complete: bool,
}

impl Write for Descriptors {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        for &byte in text {
            if self.are_complete {
                return Err(io::Error::other("the rest is not needed"));
            } else if byte == b'\n' {
                if let Some(mode) = self.line.strip_prefix(b"SCALEMODE") {
                    self.is_metric = mode.starts_with(b"metric");
                } else if let Some(corners) = self.line.strip_prefix(b"VDCEXT") {
                    let numbers = corners.split(|byte| b"(,);".contains(byte));
                    let numbers: Vec<_> = numbers.filter(|it| !it.is_empty()).collect();
                    self.has_no_area =
                        matches!(numbers[..], [x0, y0, x1, y1] if x0 == x1 || y0 == y1);
                }
                self.are_complete = self.line.starts_with(b"BEGPICBODY");
                self.line.clear();
            } else if byte != b' ' && self.line.len() < 256 {
                self.line.push(byte);
            }
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
