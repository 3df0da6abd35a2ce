//! The picture that is placed, with all that the options apply to it.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use webcgm::{
    Budget, Document, Format, Limit, RenderOptions, Reservation,
    dom::{Point, Rect},
    fragment::Fragment,
};

use crate::{
    arguments::Arguments,
    console,
    failure::{About, Failure, Outcome},
    figure, folder,
    hotspots::{self, Hotspot},
    input::{self, Source},
    opening::{self, Opened},
    settings, xml,
};

pub const MILLIMETRES_PER_INCH: f64 = 25.4;
const DEFAULT_DPI: f64 = 300.0;
/// The least pixels along the longer side by default, since a small figure may be enlarged.
const LEAST_SIDE: f64 = 2048.0;
/// The most pixels along the longer side of one image by default. It has to fit in a phone's
/// texture.
const GREATEST_SIDE: f64 = 4096.0;

pub struct Drawing {
    /// What messages call the metafile.
    pub name: String,
    /// What the output calls the figure.
    pub title: String,
    /// The files that were read for it.
    pub inputs: Vec<PathBuf>,
    /// The part of the picture that `webcgm render` shows, in NVDC.
    pub window: Rect,
    /// Whether the picture's own size is wanted, and it has none.
    pub lacks_size: bool,
    pub is_opaque: bool,
    pub hotspots: Vec<Hotspot>,
    pub budget: Budget,
    document: Document,
    options: RenderOptions,
    /// The messages of drawing so far, since each image of a picture repeats those of the others.
    reported: Mutex<HashSet<String>>,
    _hotspots: Reservation,
}

impl Drawing {
    pub fn open(
        arguments: &Arguments,
        source: &Source,
        fragment: Option<Fragment>,
        warnings: &mut Vec<String>,
    ) -> Outcome<Self> {
        let fragments = arguments.fragment.iter().chain(&fragment).collect();
        let Opened { document, budget, inputs, lacks_size } =
            opening::open(arguments, source, fragments, warnings)?;
        let options = RenderOptions::new().threads(settings::threads(arguments.jobs));
        let options = arguments.background.into_iter().fold(options, RenderOptions::background);
        let overview = options.clone().crop(arguments.crop).refuse_unreadable(true);
        let overview = document.render(&overview).about(source)?;
        warnings.extend(figure::texts(overview.warnings()));
        let picture = document.picture();
        let mut window = Rect::new(0.0, 0.0, picture.width(), picture.height());
        if arguments.crop || picture.view() != window {
            let to_nvdc = overview.view_matrix().inverse().map_err(webcgm::Error::from);
            let to_nvdc = to_nvdc.about(source)?;
            let lower = to_nvdc.apply(Point::new(0.0, overview.height().into()));
            let upper = to_nvdc.apply(Point::new(overview.width().into(), 0.0));
            window = Rect::new(lower.x, lower.y, upper.x, upper.y);
        }
        let (hotspots, _hotspots) =
            hotspots::collect(&document, window, &budget, warnings).about(source)?;
        Ok(Self {
            name: source.to_string(),
            title: title(source.path(), &document),
            inputs,
            window,
            lacks_size,
            is_opaque: overview.is_opaque(),
            hotspots,
            budget,
            options,
            reported: Mutex::new(
                overview.warnings().iter().map(|it| it.message().into()).collect(),
            ),
            document,
            _hotspots,
        })
    }

    /// The resolution for which no option is given, before a format bounds it.
    pub fn default_dpi(&self) -> f64 {
        DEFAULT_DPI.max(self.dpi_for(LEAST_SIDE))
    }

    /// The resolution at which the longer side has this many pixels.
    fn dpi_for(&self, pixels: f64) -> f64 {
        pixels * MILLIMETRES_PER_INCH / self.window.width().max(self.window.height())
    }

    /// Tells the user that a bound on the size has cost much of the default resolution.
    pub fn note_if_coarse(&self, dpi: f64) {
        if dpi < DEFAULT_DPI / 2.0 {
            let name = &self.name;
            let dpi = xml::Decimal(dpi, if dpi < 10.0 { 4 } else { 0 });
            console::note(format_args!(
                "note: {name}: it is large, so it has {dpi} dpi; see --dpi"
            ));
        }
    }

    /// The whole window as one PNG.
    pub fn image(&self, dpi: Option<f64>, warnings: &mut Vec<String>) -> Outcome<Vec<u8>> {
        let dpi = dpi.unwrap_or_else(|| {
            let dpi = self.default_dpi().min(self.dpi_for(GREATEST_SIDE));
            self.note_if_coarse(dpi);
            dpi
        });
        let pixels = |length: f64| (length * dpi / MILLIMETRES_PER_INCH).round().max(1.0);
        let needed = pixels(self.window.width()) * pixels(self.window.height());
        if needed > self.budget.limits().get(Limit::OutputPixels) as f64 {
            let limit = Limit::OutputPixels;
            let reason =
                input::over_limit(format!("{needed:.3e} pixels"), limit, self.budget.limits());
            return Err(Failure::of(&self.name, format!("{reason}, or give a lower --dpi")));
        }
        // With one side given, the picture is stretched by what rounding adds to the other.
        let options = self.options.clone().region(self.window);
        let options = if self.window.width() > self.window.height() {
            options.width(pixels(self.window.width()) as u32)
        } else {
            options.height(pixels(self.window.height()) as u32)
        };
        self.encode(&options, warnings)
    }

    /// A PNG of `region`, which has the proportions of `size`, drawn on this thread alone.
    pub fn tile(
        &self,
        region: Rect,
        [width, height]: [u32; 2],
        warnings: &mut Vec<String>,
    ) -> Outcome<Vec<u8>> {
        let options = self.options.clone().threads(1).region(region).width(width).height(height);
        self.encode(&options, warnings)
    }

    fn encode(&self, options: &RenderOptions, warnings: &mut Vec<String>) -> Outcome<Vec<u8>> {
        let encoded = self.document.encode(Format::Png, options).about(&self.name)?;
        let mut reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner);
        let new =
            encoded.warnings.iter().filter(|warning| reported.insert(warning.message().into()));
        warnings.extend(figure::texts(new));
        Ok(encoded.bytes)
    }
}

/// The file's name without its extension, or else the picture's id.
fn title(path: Option<&Path>, document: &Document) -> String {
    let stem = path.and_then(|path| folder::metafile_stem(path).or(path.file_stem()));
    let title = stem.map_or_else(|| figure::picture_title(document), |it| it.display().to_string());
    xml::cleaned(&title)
}
