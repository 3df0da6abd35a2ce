//! The library's public API, on metafiles that the tests build.
//!
//! All areas share this one binary, since each further one costs seconds to compile and link.

mod architecture;
mod callouts;
mod cells;
mod chart;
mod check;
mod converting;
mod dom;
mod drawing;
mod errors;
mod hosting;
mod image;
#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(all(feature = "jpeg", feature = "tiff"))]
mod print_rasters;
mod reading;
mod regions;
mod s1000d;
mod svg;
mod text;
