//! Options that several commands share.

use std::{env, num::NonZeroUsize, path::PathBuf, thread, time::Duration};

use clap::ValueHint;
use webcgm::{Aci, Budget, Fonts, Limit, Limits, Setup, check::Profile};

use crate::{
    console,
    failure::{About, Outcome},
    input,
};

#[derive(Hash, clap::Args)]
pub struct FontArguments {
    /// Font substitutions and default attributes [default: the variable WebCGM_ACI_File]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    aci: Option<PathBuf>,
    /// A folder with further fonts; may be repeated
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    font_dir: Vec<PathBuf>,
    /// Use only the embedded fonts and those of --font-dir
    #[arg(long)]
    no_system_fonts: bool,
}

/// The fonts and the configuration that every picture is drawn with.
#[derive(Clone)]
pub struct Environment {
    pub fonts: Fonts,
    pub aci: Aci,
}

impl Environment {
    pub fn setup(&self) -> Setup {
        Setup::new().fonts(self.fonts.clone()).aci(self.aci.clone())
    }
}

impl FontArguments {
    pub fn aci_path(&self) -> Option<PathBuf> {
        let variable = || env::var_os("WebCGM_ACI_File").filter(|path| !path.is_empty());
        self.aci.clone().or_else(|| variable().map(PathBuf::from))
    }

    /// Prints the configuration file's warnings.
    pub fn load(&self, limits: &Limits) -> Outcome<Environment> {
        let mut fonts = Fonts::new();
        for folder in &self.font_dir {
            fonts = fonts.with_folder(folder).about("--font-dir")?;
        }
        if !self.no_system_fonts {
            fonts = fonts.with_system_fonts();
        }
        let mut aci = Aci::default();
        if let Some(path) = self.aci_path() {
            let bytes = input::read_file(&path, Limit::XmlBytes, &Budget::new(limits))
                .map_err(|it| it.about(path.display()))?;
            aci = Aci::parse_with(&bytes, limits).about(path.display())?;
            console::warn(path.display(), aci.warnings());
        }
        Ok(Environment { fonts, aci })
    }
}

/// The number of threads that `--jobs` asks for.
pub fn threads(jobs: Option<NonZeroUsize>) -> usize {
    const MOST: usize = 1024;
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(MOST))
}

pub fn parse_positive(text: &str) -> Result<f64, String> {
    let number = text.parse::<f64>().ok().filter(|number| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "it must be a positive number".into())
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    // A year is as good as for ever, and can be added to any instant.
    parse_positive(text).map(|seconds| Duration::from_secs_f64(seconds.min(365.0 * 86_400.0)))
}

pub fn parse_count(text: &str) -> Result<u32, String> {
    let count = text.parse::<u32>().ok().filter(|&count| count > 0);
    count.ok_or_else(|| format!("it must be a whole number from 1 to {}", u32::MAX))
}

pub fn parse_line_width(text: &str) -> Result<f64, &'static str> {
    let width = text.parse().ok().filter(|width| (0.0..=100.0).contains(width));
    width.ok_or("it must be a number from 0 to 100")
}

pub fn parse_margin(text: &str) -> Result<f64, &'static str> {
    let margin = text.parse().ok().filter(|margin| (0.0..=1000.0).contains(margin));
    margin.ok_or("it must be a number of millimetres from 0 to 1000")
}

pub fn parse_profile(text: &str) -> Result<Profile, &'static str> {
    match &*text.to_ascii_lowercase() {
        "webcgm" => Ok(Profile::WebCgm),
        "declared" => Ok(Profile::Declared),
        _ => Err("it must be webcgm or declared"),
    }
}

pub fn parse_quality(text: &str) -> Result<u8, &'static str> {
    let quality = text.parse().ok().filter(|quality| (1..=100).contains(quality));
    quality.ok_or("it must be a whole number from 1 to 100")
}
