//! Cell arrays and tile arrays.

mod arrays;
pub mod bitonal;
mod hostile;
pub mod jpeg;
mod pages;
mod png;
mod quality;
mod tiles;
mod transparency;

use crate::chart;
