//! A decoder, a rasterizer and the DOM for WebCGM 2.1, the format of the illustrations in S1000D
//! and ATA manuals. It also reads plain CGM (ISO 8632), versions 1 to 4.

#![warn(missing_docs, missing_debug_implementations)]

mod aci;
mod backend;
mod base;
mod binary;
mod cells;
pub mod check;
mod cleartext;
pub mod dom;
mod dump;
mod element;
mod encode;
mod fonts;
pub mod fragment;
mod input;
mod interpret;
mod model;
mod overlay;
mod paint;
mod raster;
mod render;
mod svg;
mod text;
pub mod viewer;
mod xcf;
mod xml;

pub use aci::Aci;
pub use base::{Colour, Error, ErrorKind, Limit, Limits, Location, Result, Warning, WarningKind};
pub use dom::Document;
pub use dump::dump;
pub use encode::Compression;
pub use fonts::Fonts;
pub use model::Metafile;
pub use render::{Image, RenderOptions};
pub use svg::Svg;
