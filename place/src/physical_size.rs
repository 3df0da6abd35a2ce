//! Whether a picture says how large it is.

use std::io::{self, Write};

use webcgm::{Budget, ConvertOptions, Document, Encoding, RenderOptions, dom::Rect};

/// The longer side, in millimetres, that the library gives a picture that states no size.
const ASSUMED_SIDE: f64 = 297.0;

/// Whether the current picture has a metric SCALING MODE with a factor that can be used.
///
/// `bytes` are its metafile. Only a picture as long as an A4 sheet is in doubt, and for that the
/// descriptors are read as clear text.
pub fn is_stated(document: &Document, bytes: &[u8], budget: &Budget) -> webcgm::Result<bool> {
    let picture = document.picture();
    if (picture.width().max(picture.height()) - ASSUMED_SIDE).abs() > 1e-9 {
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
    let is_unusable = |it: &webcgm::Warning| it.element() == Some("SCALING MODE");
    Ok(descriptors.is_metric && !document.render(&speck)?.warnings().iter().any(is_unusable))
}

/// Takes clear text up to the first picture's body. Each element starts a line there.
#[derive(Default)]
struct Descriptors {
    /// The start of the current line, without its indent.
    line: Vec<u8>,
    is_metric: bool,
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
                }
                self.are_complete = self.line.starts_with(b"BEGPICBODY");
                self.line.clear();
            } else if byte != b' ' && self.line.len() < 16 {
                self.line.push(byte);
            }
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
