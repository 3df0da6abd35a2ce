//! The back ends that paint draws through, and the file formats.
//!
//! [`pixels`] is the rasterizer and [`png`] its encoder. [`svg`] writes vectors. [`render`] has the
//! options that they share, and joins a document to the rasterizer. `json` describes a document.

#[cfg(feature = "serde")]
pub(crate) mod json;
mod pixels;
pub(crate) mod png;
pub(crate) mod render;
pub(crate) mod svg;
pub(crate) mod viewport;
