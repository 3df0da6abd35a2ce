//! The options of an image as text, for hosts that take them by name.

use super::{RenderOptions, invalid};
use crate::{base::Result, output::png::Compression};

const NAMES: &str = "width, height, dpi, background, crop, min-line-width, min-line-width-mm, \
    page, margin, bitonal, quality, compression, threads";

impl RenderOptions {
    /// Sets an option by the name that it has in `webcgm render`, from its value as text.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `width`, `height`, `quality`, `threads` | A whole number |
    /// | `dpi`, `min-line-width`, `min-line-width-mm`, `margin` | A number |
    /// | `crop`, `bitonal` | `true` or `1`, `false` or `0` |
    /// | `background` | A CSS colour, or `none` |
    /// | `page` | A [`PageSize`](crate::PageSize) such as `a4` or `170x222mm` |
    /// | `compression` | `fast`, `balanced` or `best` |
    ///
    /// ```
    /// let options = webcgm::RenderOptions::new().with_setting("width", "800")?;
    /// assert!(options.with_setting("background", "no colour").is_err());
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no option has the name, or the value is not of its kind. A number that is out of range
    /// may be refused only when the options are used.
    pub fn with_setting(self, name: &str, value: &str) -> Result<Self> {
        let refusal = |kind: &str| invalid(format!("{name} must be {kind}, not '{value}'"));
        let parsed = value.parse::<f64>().ok();
        let number = || parsed.ok_or_else(|| refusal("a number"));
        let whole = |least: u32, most: u32| {
            let whole = parsed.map(|it| it as u32).filter(|&it| Some(it.into()) == parsed);
            (whole.filter(|it| (least..=most).contains(it)))
                .ok_or_else(|| refusal(&format!("a whole number from {least} to {most}")))
        };
        let pixels = || {
            whole(1, u32::MAX).map_err(|_| refusal("a 32-bit whole number of at least one pixel"))
        };
        let flag = || match value {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(refusal("true or false")),
        };
        Ok(match name {
            "width" => self.width(pixels()?),
            "height" => self.height(pixels()?),
            "dpi" => self.dpi(number()?),
            "background" => self.background(value.parse()?),
            "crop" => self.crop(flag()?),
            "min-line-width" => self.min_line_width(number()?),
            "min-line-width-mm" => self.min_line_width_mm(number()?),
            "page" => self.page(value.parse()?),
            "margin" => self.margin(number()?),
            "bitonal" => self.bitonal(flag()?),
            "quality" => self.quality(whole(1, 100)? as u8),
            "threads" => self.threads(whole(0, 1024)? as usize),
            "compression" => self.compression(match value {
                "fast" => Compression::Fast,
                "balanced" => Compression::Balanced,
                "best" => Compression::Best,
                _ => return Err(refusal("fast, balanced or best")),
            }),
            _ => return Err(invalid(format!("no option is named '{name}': {NAMES}"))),
        })
    }
}
