//! Cell arrays and tile arrays.

mod arrays;
mod bitonal;
#[path = "../chart/mod.rs"]
mod chart;
mod hostile;
mod jpeg;
mod pages;
mod png;
mod quality;
mod tiles;
mod transparency;
