//! The bodies and the seeds of the fuzz targets. `tests/hostile` runs them too, on stable Rust.
//!
//! A body takes any bytes. It may end in an error, but never in a panic, and each of its jobs has a
//! small budget.

pub mod allowance;
mod calls;
mod codecs;
mod converting;
mod dice;
mod drawing;
mod files;
mod modules;
mod wrappers;

use webcgm::{Document, Metafile, RenderOptions};

use allowance::budget;
pub use dice::noise;

/// One fuzz target.
pub struct Target {
    pub name: &'static str,
    pub body: fn(&[u8]),
    /// Inputs to start from, all of them generated here.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

pub const TARGETS: [Target; 19] = [
    Target { name: "binary", body: files::read, seeds: files::binary_seeds },
    Target { name: "cleartext", body: files::read, seeds: files::clear_text_seeds },
    Target { name: "nitf", body: files::read, seeds: wrappers::nitf_seeds },
    Target { name: "ncar", body: files::read, seeds: wrappers::ncar_seeds },
    Target { name: "layered", body: files::read, seeds: wrappers::layered_seeds },
    Target { name: "charset", body: files::characters, seeds: files::character_seeds },
    Target { name: "render", body: files::render, seeds: files::binary_seeds },
    Target { name: "paint", body: drawing::paint, seeds: dice::seeds },
    Target { name: "list", body: |it| codecs::draw(it, codecs::list), seeds: codecs::list_seeds },
    Target { name: "fax", body: |it| codecs::draw(it, codecs::fax), seeds: codecs::fax_seeds },
    Target { name: "jpeg", body: |it| codecs::draw(it, codecs::jpeg), seeds: codecs::jpeg_seeds },
    Target { name: "png", body: |it| codecs::draw(it, codecs::png), seeds: codecs::png_seeds },
    Target { name: "fragment", body: files::fragment, seeds: files::fragment_seeds },
    Target { name: "xcf", body: files::companion, seeds: files::companion_seeds },
    Target { name: "aci", body: files::configuration, seeds: files::configuration_seeds },
    Target { name: "callouts", body: modules::callouts, seeds: modules::callout_seeds },
    Target { name: "s1000d", body: modules::module, seeds: modules::module_seeds },
    Target { name: "convert", body: converting::round_trip, seeds: converting::seeds },
    Target { name: "dom", body: calls::sequence, seeds: dice::seeds },
];

pub fn target(name: &str) -> &'static Target {
    TARGETS.iter().find(|target| target.name == name).expect("a target has this name")
}

fn open(bytes: &[u8]) -> Option<Document> {
    let budget = budget(bytes);
    Metafile::parse_within(bytes, &budget).ok().map(|metafile| Document::within(&metafile, &budget))
}

/// Draws a square image, with each back end.
fn draw(document: &Document, side: u32) {
    let options = RenderOptions::new().width(side).height(side).threads(1);
    let options = options.refuse_unreadable(side % 2 == 1);
    if let Ok(image) = document.render(&options) {
        assert_eq!((image.width(), image.height()), (side, side));
    }
    if let Ok(svg) = document.render_svg(&options) {
        roxmltree::Document::parse(svg.as_str()).expect("SVG is well-formed");
    }
    #[cfg(feature = "pdf")]
    if let Ok(pdf) = document.render_pdf(&options) {
        assert!(pdf.as_bytes().ends_with(b"%%EOF"));
    }
}
