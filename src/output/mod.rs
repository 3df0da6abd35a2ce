//! The back ends that paint draws through, and the file formats.
//!
//! [`pixels`] is the rasterizer, and [`png`], `tiff` and `jpeg` are its encoders. [`svg`] and `pdf`
//! write vectors. [`render`] has the options that they share, and joins a document to the
//! rasterizer. [`format`] chooses among them at run time. `json` describes a document.

pub(crate) mod format;
#[cfg(feature = "jpeg")]
mod jpeg;
#[cfg(feature = "serde")]
pub(crate) mod json;
pub(crate) mod page_size;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
mod pixels;
pub(crate) mod png;
pub(crate) mod render;
#[cfg(any(feature = "jpeg", feature = "tiff"))]
mod scanlines;
mod schemes;
#[cfg(any(feature = "jpeg", feature = "tiff"))]
mod sink;
pub(crate) mod svg;
#[cfg(feature = "tiff")]
mod tiff;
pub(crate) mod viewport;
