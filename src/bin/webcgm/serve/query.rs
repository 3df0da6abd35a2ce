//! The options in a query string.

use std::{borrow::Cow, fmt::Display};

use axum::http::StatusCode;
use percent_encoding::percent_decode_str;
use webcgm::{check::Profile, fragment::Fragment};

use super::refusal::{Answer, Refusal};
use crate::{
    callouts::CalloutArguments,
    figure::Look,
    format::{Coding, Format},
    settings::{
        parse_count, parse_line_width, parse_margin, parse_positive, parse_profile, parse_quality,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Image(Format),
    Json,
    /// The validator's report.
    Check,
}

impl Product {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Image(Format::Png) => "image/png",
            Self::Image(Format::Svg) => "image/svg+xml",
            Self::Image(Format::Pdf) => "application/pdf",
            Self::Image(Format::Tiff) => "image/tiff",
            Self::Image(Format::Jpeg) => "image/jpeg",
            Self::Json | Self::Check => "application/json",
        }
    }
}

#[derive(Debug, Default)]
pub struct Query {
    pub product: Option<Product>,
    pub look: Look,
    pub coding: Coding,
    pub fragment: Fragment,
    /// The companion file's path, decoded.
    pub xcf: Option<String>,
    pub callouts: CalloutArguments,
    /// The path of an S1000D module, decoded.
    pub s1000d: Option<String>,
    /// What the validator judges by.
    pub profile: Profile,
    /// The picture, from 1.
    pub picture: Option<u32>,
    /// Whether a PDF has a page for each picture.
    pub takes_all: bool,
    /// The page of an index, from 1.
    pub page: Option<u32>,
}

impl Query {
    /// An empty value counts as none. Other names are ignored, since clients use them to pass
    /// caches.
    pub fn parse(text: Option<&str>) -> Answer<Self> {
        let mut query = Self::default();
        let pairs = text.unwrap_or_default().split('&').filter_map(|pair| match pair {
            "callouts" => Some((pair, "true")),
            _ => pair.split_once('='),
        });
        let pairs = pairs.filter(|(_, value)| !value.is_empty());
        // The format decides which other names count.
        let (formats, others): (Vec<_>, Vec<_>) = pairs.partition(|&(name, _)| name == "format");
        for (name, written) in formats.into_iter().chain(others) {
            query.set(name, written).map_err(|reason| {
                let message = format!("{name}={}: {reason}", decode(written));
                Refusal::new(StatusCode::BAD_REQUEST, message)
            })?;
        }
        Ok(query)
    }

    fn set(&mut self, name: &str, written: &str) -> Result<(), String> {
        let spaced = written.replace('+', " ");
        let value = decode(&spaced);
        let is = |format| self.product == Some(Product::Image(format));
        match name {
            "format" => self.product = Some(parse_product(&value)?),
            "width" => self.look.width = Some(parse_count(&value)?),
            "height" => self.look.height = Some(parse_count(&value)?),
            "dpi" => self.look.dpi = Some(parse_positive(&value)?),
            "background" => self.look.background = Some(value.parse().map_err(reason)?),
            "crop" => self.look.crop = parse_flag(&value)?,
            "min-line-width" => self.look.min_line_width = Some(parse_line_width(&value)?),
            "min-line-width-mm" => self.look.min_line_width_mm = Some(parse_line_width(&value)?),
            "page" if is(Format::Pdf) => self.look.page = Some(value.parse().map_err(reason)?),
            "margin" if is(Format::Pdf) => self.look.margin = Some(parse_margin(&value)?),
            "picture" if is(Format::Pdf) && value == "all" => self.takes_all = true,
            "bitonal" if is(Format::Tiff) => self.coding.bitonal = parse_flag(&value)?,
            "quality" if is(Format::Jpeg) => self.coding.quality = Some(parse_quality(&value)?),
            // People write `zoom+newHighlight` without escaping the plus.
            "fragment" => {
                let fragment = value.parse().or_else(|_| decode(written).parse());
                self.fragment = fragment.map_err(reason)?;
            }
            "xcf" => self.xcf = Some(value.into_owned()),
            "callouts" => self.callouts.callouts = parse_flag(&value)?,
            // In a regular expression, a plus is a plus.
            "callout-pattern" => {
                self.callouts.callout_pattern = Some(decode(written).parse().map_err(reason)?)
            }
            "s1000d" => self.s1000d = Some(value.into_owned()),
            "profile" if self.product == Some(Product::Check) => {
                self.profile = parse_profile(&value)?
            }
            "picture" => self.picture = Some(parse_count(&value)?),
            "page" => self.page = Some(parse_count(&value)?),
            _ => {}
        }
        Ok(())
    }
}

fn decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8_lossy()
}

fn reason(error: impl Display) -> String {
    error.to_string()
}

fn parse_flag(text: &str) -> Result<bool, &'static str> {
    match text {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err("it must be true or false"),
    }
}

fn parse_product(text: &str) -> Result<Product, &'static str> {
    match clap::ValueEnum::from_str(text, true) {
        Ok(format) => Ok(Product::Image(format)),
        Err(_) if text.eq_ignore_ascii_case("json") => Ok(Product::Json),
        Err(_) if text.eq_ignore_ascii_case("check") => Ok(Product::Check),
        Err(_) => Err(
            "it must be png, svg or json, or pdf, tiff or jpeg, or check for the validator's report",
        ),
    }
}
