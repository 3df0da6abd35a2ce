//! From a metafile to an image, as the command and the server both go.

use std::{borrow::Borrow, fmt::Display, path::Path};

use webcgm::{
    Budget, Callouts, Colour, Document, Metafile, PageSize, RenderOptions, Setup, Warning,
    dom::{Attribute, Link},
    fragment::{self, Fragment},
};

use crate::{
    failure::Failure,
    input::{self, Companion},
    layer::LayerSwitch,
    modules::Modules,
    settings::{self, Environment},
};

/// The size and the look of an image.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Look {
    /// Width in pixels; alone, it keeps the aspect ratio [default: a longer side of 1600]
    #[arg(long, value_name = "PX", value_parser = settings::parse_count)]
    pub width: Option<u32>,
    /// Height in pixels; with --width, the picture is fitted and centred
    #[arg(long, value_name = "PX", value_parser = settings::parse_count)]
    pub height: Option<u32>,
    /// Draw at true physical size, with this many pixels to the inch
    #[arg(long, value_name = "N", value_parser = settings::parse_positive)]
    pub dpi: Option<f64>,
    /// A CSS colour, or none for transparency [default: the picture's own]
    #[arg(long, value_name = "COLOUR|none")]
    pub background: Option<Colour>,

    /// Leave out the blank space around the drawing
    #[arg(long)]
    pub crop: bool,
    /// The least width of a line in pixels; 0 lets thin lines fade [default: 1, less in a thumbnail]
    #[arg(long, value_name = "PX", value_parser = settings::parse_line_width)]
    pub min_line_width: Option<f64>,
    /// The least width of a line in millimetres as printed [default: 0.1 in a PDF]
    #[arg(long, value_name = "MM", value_parser = settings::parse_line_width)]
    #[arg(conflicts_with = "min_line_width")]
    pub min_line_width_mm: Option<f64>,
    /// Fit a PDF's figure to a sheet, such as a4, letter, a3-landscape or 170x222mm
    #[arg(long, value_name = "SIZE")]
    pub page: Option<PageSize>,
    /// Blank paper around a PDF's figure [default: 10 with --page, or else 0]
    #[arg(long, value_name = "MM", value_parser = settings::parse_margin)]
    pub margin: Option<f64>,
}

impl Look {
    pub fn options(&self) -> RenderOptions {
        let options = RenderOptions::new().crop(self.crop).refuse_unreadable(true);
        let options = self.width.into_iter().fold(options, RenderOptions::width);
        let options = self.height.into_iter().fold(options, RenderOptions::height);
        let options = self.dpi.into_iter().fold(options, RenderOptions::dpi);
        let options = self.min_line_width.into_iter().fold(options, RenderOptions::min_line_width);
        let options =
            self.min_line_width_mm.into_iter().fold(options, RenderOptions::min_line_width_mm);
        let options = self.page.into_iter().fold(options, RenderOptions::page);
        let options = self.margin.into_iter().fold(options, RenderOptions::margin);
        self.background.into_iter().fold(options, RenderOptions::background)
    }
}

/// What every picture of a metafile is given, before anything is selected.
pub struct Preparation<'a> {
    pub environment: &'a Environment,
    pub callouts: Option<&'a Callouts>,
    pub modules: Option<&'a Modules>,
}

impl Preparation<'_> {
    /// Finds the callouts, and then applies the modules to the figure in `file`. The metafile's own
    /// warnings come first.
    pub fn document(
        &self,
        metafile: Metafile,
        file: Option<&Path>,
        budget: &Budget,
        warnings: &mut Vec<String>,
    ) -> webcgm::Result<Document> {
        warnings.extend(texts(metafile.warnings()));
        let setup =
            self.callouts.cloned().into_iter().fold(self.environment.setup(), Setup::callouts);
        let mut document = setup.open_within(metafile, budget)?;
        if let Some(modules) = self.modules {
            modules.apply(&mut document, file.map(Path::to_string_lossy).as_deref(), warnings)?;
        }
        Ok(document)
    }
}

/// What is to be shown of a metafile.
#[derive(Default)]
pub struct Selection<'a> {
    /// The picture's index, which a fragment may override.
    pub picture: usize,
    pub companions: Vec<&'a Companion>,
    pub layers: &'a [LayerSwitch],
    pub fragments: Vec<&'a Fragment>,
}

/// Why a selection could not be opened.
pub struct Unopened<'a> {
    /// The name of the companion file at fault, if it is not the metafile.
    pub companion: Option<&'a str>,
    pub error: webcgm::Error,
}

impl Unopened<'_> {
    /// `metafile` is the name of the metafile.
    pub fn about(self, metafile: impl Display) -> Failure {
        Failure::of_library(self.companion.unwrap_or(&metafile.to_string()), &self.error)
    }
}

impl<'a> Selection<'a> {
    /// In a copy of the document, selects the picture, applies the companions to it, switches its
    /// layers, and then follows the fragments.
    pub fn open(
        &self,
        prepared: &Document,
        budget: &Budget,
        warnings: &mut Vec<String>,
    ) -> Result<Document, Unopened<'a>> {
        let of_metafile = |error| Unopened { companion: None, error };
        let mut document = prepared.clone();
        document.set_budget(budget);
        document.select_picture(self.picture);
        // A companion may move what a fragment zooms to, so only the picture is settled first.
        for fragment in self.fragments.iter().filter(|fragment| fragment.picture().is_some()) {
            let mut trial = document.clone();
            trial.navigate(fragment);
            document.select_picture(trial.picture().index());
        }
        for Companion { name, bytes } in self.companions.iter().copied() {
            let applied = document.apply_companion(bytes);
            let ignored = applied.map_err(|error| Unopened { companion: Some(name), error })?;
            warnings.extend(ignored.iter().map(|warning| format!("{name}: {warning}")));
        }
        for layer in self.layers {
            warnings.extend(layer.apply(&mut document, budget).map_err(of_metafile)?);
        }
        for fragment in &self.fragments {
            let missing = document.navigate(fragment);
            budget.poll().map_err(of_metafile)?;
            warnings.extend(texts(missing));
        }
        Ok(document)
    }
}

/// What a bookmark calls the current picture.
pub fn picture_title(document: &Document) -> String {
    let picture = document.picture();
    match picture.picture_id().trim() {
        "" => format!("Picture {}", picture.index() + 1),
        id => id.chars().take(200).collect(),
    }
}

pub fn texts(warnings: impl IntoIterator<Item: Borrow<Warning>>) -> impl Iterator<Item = String> {
    warnings.into_iter().map(|warning| warning.borrow().to_string())
}

/// Gives `redirect` each link to another local file, as its resource and its fragment, and
/// replaces the address with the answer, if there is one.
pub fn relink(
    document: &mut Document,
    budget: &Budget,
    redirect: impl Fn(&str, &Fragment) -> Option<String>,
) -> webcgm::Result<()> {
    let redirected = |link: &Link| {
        let (resource, fragment) = fragment::split(link.uri.trim());
        if resource.is_empty() || input::is_remote(resource) {
            return None;
        }
        let fragment = fragment.and_then(|text| text.parse::<Fragment>().ok()).unwrap_or_default();
        let behavior = fragment.picture_behavior().filter(|_| link.behavior.is_empty());
        let behavior = behavior.map_or(&*link.behavior, |behavior| behavior.as_str());
        Some(Link::new(redirect(resource, &fragment)?, &link.title, behavior))
    };
    let linked = document.picture().structures().filter(|it| !it.links().is_empty());
    for node in linked.map(|structure| structure.id()).collect::<Vec<_>>() {
        let structure = document.node(node).and_then(|node| node.as_structure());
        let old = structure.map_or(&[][..], |structure| structure.links());
        // Escaping can triple an address, and the document keeps a copy of the old one as well.
        let bytes =
            |it: &Link| 512 + 6 * (it.uri.len() + it.title.len() + it.behavior.len()) as u64;
        let held = budget.reserve(old.iter().map(bytes).sum())?;
        let new = old.iter().map(|it| budget.poll().map(|()| redirected(it).unwrap_or(it.clone())));
        let new = new.collect::<webcgm::Result<Vec<_>>>()?;
        drop(held);
        if new != old {
            // Only a layer refuses links, and a layer's links are never followed.
            let _ = document.set_attribute(node, Attribute::Links(new));
        }
    }
    Ok(())
}
