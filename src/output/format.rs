//! A picture as a file, in a format that is chosen at run time.

use std::{fmt, str::FromStr};

use crate::{
    base::{Budget, Error, Origin, Result, Warning, WarningKind},
    dom::Document,
    output::render::{Image, RenderOptions, invalid},
};

/// A file format that a picture is written in.
///
/// It parses from its name or its extension in any letter case, such as `png`, `JPG` or `tiff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// As [`Image::encode_png`] writes it.
    Png,
    /// As [`Document::render_svg`] writes it, in UTF-8.
    Svg,
    /// One page. It needs the feature `pdf`.
    Pdf,
    /// In colour, or [bitonal](RenderOptions::bitonal). It needs the feature `tiff`.
    Tiff,
    /// At the [quality](RenderOptions::quality) of the options. It needs the feature `jpeg`.
    Jpeg,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Png => "PNG",
            Self::Svg => "SVG",
            Self::Pdf => "PDF",
            Self::Tiff => "TIFF",
            Self::Jpeg => "JPEG",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(match &*name.to_ascii_lowercase() {
            "png" => Self::Png,
            "svg" => Self::Svg,
            "pdf" => Self::Pdf,
            "tif" | "tiff" => Self::Tiff,
            "jpg" | "jpeg" => Self::Jpeg,
            _ => return Err(invalid(format!("'{name}' is none of png, svg, pdf, tiff and jpeg"))),
        })
    }
}

/// A finished file, and what could not be put into it as the metafile asks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The file.
    pub bytes: Vec<u8>,
    /// The warnings of making it.
    pub warnings: Vec<Warning>,
}

impl Document {
    /// Draws the current picture as a file of this `format`.
    ///
    /// The timeout and the cancellation of `options` hold for the encoding too.
    ///
    /// ```
    /// use webcgm::{Document, Metafile, RenderOptions};
    ///
    /// let document = Document::new(&Metafile::parse(include_bytes!("../../examples/sample.cgm"))?);
    /// let file = document.encode("svg".parse()?, &RenderOptions::new())?;
    /// assert!(file.bytes.starts_with(b"<svg ") && file.warnings.is_empty());
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the crate was built without the format's feature, or as [`render`](Self::render) and the
    /// format's own method fail.
    pub fn encode(&self, format: Format, options: &RenderOptions) -> Result<Encoded> {
        match format {
            Format::Svg => self.render_svg(options).map(|svg| Encoded {
                warnings: svg.warnings().to_vec(),
                bytes: svg.into_string().into_bytes(),
            }),
            #[cfg(feature = "pdf")]
            Format::Pdf => self
                .render_pdf(options)
                .map(|pdf| Encoded { warnings: pdf.warnings().to_vec(), bytes: pdf.into_bytes() }),
            _ => {
                let budget = options.bounding(&self.job());
                let image = self.render_within(options, &budget)?;
                let mut file = image.encode(format, options, &budget)?;
                file.warnings = image.warnings().iter().cloned().chain(file.warnings).collect();
                Ok(file)
            }
        }
    }
}

impl Image {
    /// The file of a raster `format`. Its warnings are not those of drawing.
    #[cfg_attr(not(any(feature = "jpeg", feature = "tiff")), expect(unused_variables))]
    fn encode(&self, format: Format, options: &RenderOptions, budget: &Budget) -> Result<Encoded> {
        let (bytes, without_alpha) = match format {
            Format::Png => (self.png(budget)?, None::<&str>),
            #[cfg(feature = "tiff")]
            Format::Tiff if options.bitonal => (self.bitonal_tiff(budget)?, Some("a bitonal TIFF")),
            #[cfg(feature = "tiff")]
            Format::Tiff => (self.tiff(budget)?, None),
            #[cfg(feature = "jpeg")]
            Format::Jpeg => (self.jpeg(options.quality, budget)?, Some("JPEG")),
            _ => return Err(not_built(format)),
        };
        let loss = without_alpha.filter(|_| !self.is_opaque()).map(|name| {
            let message = format!("{name} has no transparency, so the image is laid on white");
            Warning::new(WarningKind::Unsupported, Origin::default(), message)
        });
        Ok(Encoded { bytes, warnings: loss.into_iter().collect() })
    }
}

fn not_built(format: Format) -> Error {
    invalid(format!("this build of webcgm cannot write {format}"))
}
