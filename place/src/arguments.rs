//! The command's options.

use std::{fmt::Display, num::NonZeroUsize, path::PathBuf};

use clap::{ArgGroup, ValueHint};
use glam::DVec3;
use webcgm::{Colour, fragment::Fragment};

use crate::{
    allowance::Allowance,
    callouts::CalloutArguments,
    console::Verbosity,
    earth::Position,
    failure::{self, Failure, Outcome},
    folder,
    layer::LayerSwitch,
    modules::ModuleArguments,
    settings::{self, FontArguments},
};

/// No height or offset is greater, in metres.
const FARTHEST: f64 = 1e6;

/// Places a CGM figure in the world, as ARML, POML or an I3S scene layer package
#[derive(clap::Parser)]
#[command(
    name = "webcgm-place",
    version,
    group = ArgGroup::new("anchor").args(["at", "corners", "marker", "space"]).required(true).multiple(true),
    after_help = "\
Examples:
  webcgm-place pump.cgm --at 48.2166,16.3958 --upright --heading 90 -o pump.arml
  webcgm-place pump.cgm --marker plate.png --marker-size 0.08 --offset 0.2,0,0 -o pump.arml
  webcgm-place pump.cgm --space HangarA --offset 2,0,1.5 --upright -o pump.poml
  webcgm-place site.cgm --at -33.8568,151.2153,25 --scale 1:500 -o site.slpk
  webcgm-place line.cgm --upright --corners 56.50,3.10,-4000 56.52,3.30,0 -o line.slpk

Exit status: 0 done, 1 an input failed, 2 wrong usage."
)]
pub struct Arguments {
    /// A metafile, with or without #FRAGMENT, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub figure: PathBuf,
    /// An .arml, .poml or .slpk file; the first two get their image beside them, as OUT.png
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// Fail on any warning, and write nothing
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    pub verbosity: Verbosity,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub allowance: Allowance,

    /// The figure's centre, in degrees of WGS 84 and metres above its ellipsoid
    #[arg(long, value_name = "LAT,LON[,HEIGHT]", value_parser = parse_site, help_heading = "Place")]
    #[arg(allow_hyphen_values = true)]
    pub at: Option<Site>,
    /// Its lower left and upper right corners, each as LAT,LON[,HEIGHT], which give its size too
    #[arg(long, num_args = 2, value_names = ["LOWER_LEFT", "UPPER_RIGHT"], help_heading = "Place")]
    #[arg(value_parser = parse_site, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["at", "heading", "scale", "size", "marker", "space"])]
    pub corners: Vec<Site>,
    /// Stand it up, rather than lay it flat
    #[arg(long, help_heading = "Place")]
    pub upright: bool,
    /// Where its top points, or where one looks to read it upright, clockwise from north [default:
    /// 0]
    #[arg(long, value_name = "DEGREES", value_parser = parse_heading, help_heading = "Place")]
    #[arg(allow_hyphen_values = true)]
    pub heading: Option<f64>,
    /// The scale that it is drawn to: with 1:500, a millimetre of it is half a metre [default: 1:1]
    #[arg(long, value_name = "A:B", value_parser = parse_scale, help_heading = "Place")]
    pub scale: Option<f64>,
    /// Its width in the world, in place of --scale
    #[arg(long, value_name = "METRES", value_parser = settings::parse_positive)]
    #[arg(conflicts_with = "scale", help_heading = "Place")]
    pub size: Option<f64>,
    /// In ARML, place it on this image, which the camera finds; a file or a URL
    #[arg(long, value_name = "IMAGE", value_hint = ValueHint::FilePath, help_heading = "Place")]
    pub marker: Option<PathBuf>,
    /// The marker's width as it is printed [default: 0.1]
    #[arg(long, value_name = "METRES", value_parser = parse_marker_size)]
    #[arg(requires = "marker", help_heading = "Place")]
    pub marker_size: Option<f64>,
    /// In POML, place it in the mapped space with this id
    #[arg(long, value_name = "ID", value_parser = parse_space, help_heading = "Place")]
    pub space: Option<String>,
    /// Its centre in metres along the axes of the marker or of the space [default: 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_offset, help_heading = "Place")]
    #[arg(allow_hyphen_values = true)]
    pub offset: Option<DVec3>,

    /// Pixels to the inch of the figure as printed [default: 300, within bounds on the size]
    #[arg(long, value_name = "N", value_parser = settings::parse_positive, help_heading = "Image")]
    pub dpi: Option<f64>,
    /// A CSS colour, or none for transparency [default: the picture's own]
    #[arg(long, value_name = "COLOUR|none", help_heading = "Image")]
    pub background: Option<Colour>,
    /// Leave out the blank space around the drawing
    #[arg(long, help_heading = "Image")]
    pub crop: bool,

    /// What to zoom to or highlight, such as pump or 'name(seal,full+newHighlight)'
    #[arg(long, help_heading = "Content")]
    pub fragment: Option<Fragment>,
    /// An XML companion file to apply; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Content")]
    pub xcf: Vec<PathBuf>,
    /// Apply to NAME.cgm the companion file NAME.xcf or NAME.xml beside it, if there is one
    #[arg(long, help_heading = "Content")]
    pub pair_xcf: bool,
    /// Show or hide the layer with this name or id; may be repeated
    #[arg(long, value_name = "NAME=on|off", help_heading = "Content")]
    pub layer: Vec<LayerSwitch>,
    /// Which picture to place, from 1 [default: 1]
    #[arg(long, value_name = "N", help_heading = "Content")]
    pub picture: Option<NonZeroUsize>,
    #[command(flatten, next_help_heading = "Hotspots")]
    pub callouts: CalloutArguments,
    #[command(flatten)]
    pub modules: ModuleArguments,
    #[command(flatten, next_help_heading = "Fonts")]
    pub fonts: FontArguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Arml,
    Poml,
    Slpk,
}

/// A position as it was given.
#[derive(Clone, Copy)]
pub struct Site {
    /// Its height is 0 if none was given.
    pub position: Position,
    pub has_height: bool,
}

impl Arguments {
    /// The format of the output, if the other options suit it.
    pub fn format(&self) -> Outcome<Format> {
        let formats = [("arml", Format::Arml), ("poml", Format::Poml), ("slpk", Format::Slpk)];
        let named = formats.iter().find(|(name, _)| folder::has_extension(&self.output, name));
        let refuse = |reason| Err(Failure::Usage(format!("{}: {reason}", self.output.display())));
        match named.map(|&(_, format)| format) {
            None => refuse("end the name in .arml, .poml or .slpk"),
            Some(_) if self.output.is_dir() => refuse("it is a folder"),
            Some(Format::Poml | Format::Slpk) if self.marker.is_some() => {
                refuse("--marker is for ARML, so end the name in .arml")
            }
            Some(Format::Arml | Format::Slpk) if self.space.is_some() => {
                refuse("--space is for POML, so end the name in .poml")
            }
            Some(_) if self.offset.is_some() && self.marker.is_none() && self.space.is_none() => {
                Err(Failure::Usage("--offset needs --marker or --space".into()))
            }
            Some(format) => Ok(format),
        }
    }

    pub fn check_strictly(&self, name: impl Display, warnings: usize) -> Outcome {
        failure::refuse_warnings(name, if self.strict { warnings } else { 0 })
    }
}

fn finite_numbers(text: &str, separator: char) -> Option<Vec<f64>> {
    let number = |text: &str| text.trim().parse().ok().filter(|it: &f64| it.is_finite());
    text.split(separator).map(number).collect()
}

fn parse_site(text: &str) -> Result<Site, &'static str> {
    let (latitude, longitude, height) = match finite_numbers(text, ',').as_deref() {
        Some(&[latitude, longitude]) => (latitude, longitude, None),
        Some(&[latitude, longitude, height]) => (latitude, longitude, Some(height)),
        _ => return Err("write LAT,LON or LAT,LON,HEIGHT in decimals, such as -33.86,151.21,25"),
    };
    let position = Position { latitude, longitude, height: height.unwrap_or(0.0) };
    if latitude.abs() > 90.0 {
        Err("the latitude, which comes first, must be from -90 to 90")
    } else if longitude.abs() > 180.0 {
        Err("the longitude must be from -180 to 180")
    } else if position.height.abs() > FARTHEST {
        Err("the height must be from -1000000 to 1000000 metres")
    } else {
        Ok(Site { position, has_height: height.is_some() })
    }
}

fn parse_heading(text: &str) -> Result<f64, &'static str> {
    let heading = text.parse().ok().filter(|heading| (-360.0..=360.0).contains(heading));
    heading.ok_or("it must be a number of degrees from -360 to 360")
}

/// Gives a length in the world over that on the figure.
fn parse_scale(text: &str) -> Result<f64, &'static str> {
    match finite_numbers(text, ':').as_deref() {
        Some(&[drawn, real]) if drawn > 0.0 && real > 0.0 => Ok(real / drawn),
        _ => Err("write two positive numbers, such as 1:500 or 2:1"),
    }
}

fn parse_offset(text: &str) -> Result<DVec3, &'static str> {
    let offset = finite_numbers(text, ',').and_then(|it| <[f64; 3]>::try_from(it).ok());
    let offset = offset.map(DVec3::from).filter(|it| it.abs().max_element() <= FARTHEST);
    offset.ok_or("write three numbers of metres from -1000000 to 1000000, such as 0.2,0,0")
}

fn parse_marker_size(text: &str) -> Result<f64, &'static str> {
    let size = text.parse().ok().filter(|size| (0.001..=1000.0).contains(size));
    size.ok_or("it must be a number of metres from 0.001 to 1000")
}

fn parse_space(text: &str) -> Result<String, &'static str> {
    let is_plain = !text.trim().is_empty() && text.chars().all(crate::xml::is_allowed);
    is_plain.then(|| text.into()).ok_or("it must be text, with no control characters")
}
