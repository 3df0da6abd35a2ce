//! The formats that a picture is written in.

use std::path::Path;

use webcgm::{Document, RenderOptions};

use crate::{figure::texts, settings};

/// The quality at which the artefacts around lines can hardly be seen.
const DEFAULT_QUALITY: u8 = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    #[value(alias = "tif")]
    Tiff,
    #[value(alias = "jpg")]
    Jpeg,
}

/// The options of single raster formats.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Coding {
    /// Write a TIFF in black and white with Group 4, as S1000D and ATA deliveries have it
    #[arg(long)]
    pub bitonal: bool,
    /// The quality of a JPEG, from 1 to 100 [default: 90]
    #[arg(long, value_name = "N", value_parser = settings::parse_quality)]
    pub quality: Option<u8>,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Tiff => "tif",
            Self::Jpeg => "jpg",
        }
    }

    /// What messages call it.
    pub fn name(self) -> String {
        format!("{self:?}").to_uppercase()
    }

    pub fn has_links(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
    }

    pub fn from_extension(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// The bytes of the image. What drawing warns of is added to `warnings`.
    pub fn encode(
        self,
        document: &Document,
        options: &RenderOptions,
        coding: Coding,
        warnings: &mut Vec<String>,
    ) -> webcgm::Result<Vec<u8>> {
        if self == Self::Svg {
            let svg = document.render_svg(options)?;
            warnings.extend(texts(svg.warnings()));
            return Ok(svg.into_string().into_bytes());
        } else if self == Self::Pdf {
            let pdf = document.render_pdf(options)?;
            warnings.extend(texts(pdf.warnings()));
            return Ok(pdf.into_bytes());
        }
        let image = document.render(options)?;
        warnings.extend(texts(image.warnings()));
        let mut lacking_alpha = |name: &str| {
            if !image.is_opaque() {
                warnings.push(format!("{name} has no transparency, so the image is laid on white"));
            }
        };
        match self {
            Self::Jpeg => {
                lacking_alpha("JPEG");
                image.encode_jpeg(coding.quality.unwrap_or(DEFAULT_QUALITY))
            }
            Self::Tiff if coding.bitonal => {
                lacking_alpha("a bitonal TIFF");
                image.encode_bitonal_tiff()
            }
            Self::Tiff => image.encode_tiff(),
            _ => image.encode_png(),
        }
    }
}
