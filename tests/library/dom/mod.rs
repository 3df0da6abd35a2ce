//! The DOM, fragments, companion files and the viewer, on metafiles that the tests build.

mod attributes;
mod companion;
mod events;
mod fragments;
mod geometry;
mod highlighting;
mod hotspots;
mod labels;
mod nodes;
mod picking;
mod sample;
mod styles;
pub mod support;
mod viewing;
mod xml;
