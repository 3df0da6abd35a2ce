//! The library's public API, on metafiles that the tests build.
//!
//! All areas share this one binary, since each further one costs seconds to compile and link.

mod cells;
mod chart;
mod check;
mod dom;
mod drawing;
mod image;
mod reading;
mod svg;
mod text;
