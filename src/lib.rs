//! A decoder, a rasterizer and the DOM for WebCGM 2.1, the format of the illustrations in S1000D
//! and ATA manuals. It also reads plain CGM (ISO 8632), versions 1 to 4.
//!
//! ```
//! use webcgm::{Document, Metafile, RenderOptions};
//!
//! let metafile = Metafile::parse(&std::fs::read("examples/sample.cgm")?)?;
//! let mut document = Document::new(&metafile);
//! document.navigate(&"id(impeller,zoom+newHighlight)".parse()?);
//! let png = document.render(&RenderOptions::new().width(1600))?.encode_png()?;
//! # assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read a file once, and share it between threads | [`Metafile`] |
//! | Bound the memory and the time that a file may take | [`Limits::untrusted`], [`Budget`] |
//! | Draw it as PNG or SVG | [`Document::render`], [`Document::render_svg`], [`RenderOptions`] |
//! | Print it as PDF, TIFF or JPEG | `Document::render_pdf`, `PdfBuilder`, [`Image`] |
//! | Draw tiles into your own memory | [`Document::render_region`] |
//! | Find, restyle and highlight parts; apply companion files | [`dom`], [`fragment`] |
//! | Make item numbers clickable, and give them titles from S1000D | [`Callouts`], [`s1000d`] |
//! | Build an interactive viewer in any toolkit | [`viewer`] |
//! | Choose fonts and default attributes | [`Fonts`], [`Aci`], [`Setup`] |
//! | Write a metafile, with new hotspots | [`convert()`], [`Document::convert`] |
//! | Validate a file against the profile, or check a delivery | [`check`] |
//!
//! The default features `cli` and `serve` are for the `webcgm` command; a dependent crate turns
//! them off. The feature `system-fonts` finds fonts in folders and on the system, and `serde`
//! gives the JSON of `webcgm info` and `webcgm check`. `pdf`, `tiff` and `jpeg` each add that
//! format, and `regex` finds callouts by a regular expression.

#![cfg_attr(docsrs, feature(doc_cfg))]
// Paint and the stages before it offer some things that only the PDF back end asks for.
#![cfg_attr(not(feature = "pdf"), allow(dead_code, unused_imports))]
#![warn(missing_docs, missing_debug_implementations)]

mod base;
mod callout;
mod cgm;
pub mod check;
mod companion;
pub mod dom;
pub mod fragment;
mod output;
mod paint;
mod scene;
mod typeset;
pub mod viewer;

pub use base::{
    Budget, Colour, Error, ErrorKind, Limit, Limits, Location, Reservation, Result, Warning,
    WarningKind,
};
#[cfg(feature = "regex")]
pub use callout::CalloutPattern;
pub use callout::Callouts;
pub use cgm::{
    convert::{ConvertOptions, convert, convert_restartable, convert_stream},
    dump::{dump, dump_within},
    element::Encoding,
};
pub use companion::{aci::Aci, s1000d};
pub use dom::{Document, setup::Setup};
#[cfg(feature = "serde")]
pub use output::json::Info;
#[cfg(feature = "pdf")]
pub use output::pdf::{Pdf, PdfBuilder, PdfPage};
pub use output::{
    format::{Encoded, Format},
    page_size::PageSize,
    png::Compression,
    render::{Image, PixelBuffer, RenderOptions},
    svg::Svg,
};
pub use scene::model::Metafile;
pub use typeset::fonts::Fonts;

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// Runs the example of the guide.
#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
