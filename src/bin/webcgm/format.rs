//! The formats that a picture is written in.

use std::path::Path;

use webcgm::{Document, RenderOptions};

use crate::{figure::texts, settings};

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
        webcgm::Format::from(self).to_string()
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
        let options = options.clone().bitonal(coding.bitonal);
        let options = coding.quality.into_iter().fold(options, RenderOptions::quality);
        let file = document.encode(self.into(), &options)?;
        warnings.extend(texts(file.warnings));
        Ok(file.bytes)
    }
}

impl From<Format> for webcgm::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Png => Self::Png,
            Format::Svg => Self::Svg,
            Format::Pdf => Self::Pdf,
            Format::Tiff => Self::Tiff,
            Format::Jpeg => Self::Jpeg,
        }
    }
}
