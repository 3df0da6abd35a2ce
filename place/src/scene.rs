//! What ARML and POML both describe: one image on an anchor, with a label for each hotspot.

use std::path::Path;

use glam::DVec3;
use webcgm::fragment;

use crate::{
    arguments::{Arguments, Site},
    console,
    drawing::Drawing,
    failure::{About, Outcome},
    hotspots::Hotspot,
    input,
    placement::Placement,
    xml,
};

/// The width in metres of a marker for which none is given.
const MARKER_SIZE: f64 = 0.1;

pub struct Scene<'a> {
    pub title: &'a str,
    pub hotspots: &'a [Hotspot],
    pub placement: &'a Placement,
    /// The URI of the image, relative to the document.
    pub image: String,
    pub anchor: Anchor,
}

pub enum Anchor {
    Earth(Site),
    /// A marker by its URI, or a space by its id.
    Local {
        name: String,
        /// A marker's width, in metres.
        size: f64,
        /// The figure's centre, along the axes of the marker or the space.
        offset: DVec3,
    },
}

impl<'a> Scene<'a> {
    /// `image` is the path of the image, which is beside the document.
    pub fn new(
        drawing: &'a Drawing,
        placement: &'a Placement,
        arguments: &Arguments,
        image: &Path,
        warnings: &mut Vec<String>,
    ) -> Outcome<Self> {
        let anchor = match placement.site {
            Some(site) => Anchor::Earth(site),
            None => Anchor::Local {
                name: match &arguments.marker {
                    Some(marker) => marker_uri(marker, &arguments.output, warnings)?,
                    None => arguments.space.clone().unwrap_or_default(),
                },
                size: arguments.marker_size.unwrap_or(MARKER_SIZE),
                offset: arguments.offset.unwrap_or_default(),
            },
        };
        if arguments.marker.is_some() && arguments.marker_size.is_none() {
            console::note(format_args!(
                "note: the marker is taken to be {MARKER_SIZE} m wide; see --marker-size"
            ));
        }
        let rise = placement.rise_of_plane();
        if !arguments.corners.is_empty() && rise > placement.size.max_element() / 10_000.0 {
            let rise = xml::Decimal(rise, 1);
            warnings.push(format!(
                "it is a plane, so its corners are {rise} m above the control points; \
                 I3S follows the earth's curve"
            ));
        }
        let image = input::iri_from_path(Path::new(image.file_name().unwrap_or_default()));
        Ok(Self { title: &drawing.title, hotspots: &drawing.hotspots, placement, image, anchor })
    }

    /// The size of the labels' font in metres. It is that of a callout on a figure of this area.
    pub fn font_size(&self) -> f64 {
        self.placement.size.element_product().sqrt() / 60.0
    }
}

/// A URL as it is, and a file by its path from the folder of the `document`.
fn marker_uri(marker: &Path, document: &Path, warnings: &mut Vec<String>) -> Outcome<String> {
    if !marker.is_file() {
        let text = xml::cleaned(&marker.to_string_lossy());
        if !input::is_remote(&text) {
            warnings.push(format!("the marker {text} is no file here, and is written as given"));
        }
        return Ok(fragment::to_uri(&text));
    }
    let folder_of = |path: &Path| {
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        folder.unwrap_or(Path::new(".")).canonicalize().about(path.display())
    };
    let marker = folder_of(marker)?.join(marker.file_name().unwrap_or_default());
    Ok(match pathdiff::diff_paths(&marker, folder_of(document)?).filter(|it| it.is_relative()) {
        Some(relative) => input::iri_from_path(&relative),
        None => url::Url::from_file_path(&marker).map(String::from).unwrap_or_default(),
    })
}
