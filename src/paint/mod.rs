//! What CGM drawing means: turns primitives into fills, strokes, images and clips for a back end.
//!
//! A [`Scene`] is what to draw and a [`View`] where. The [`Painter`] walks the primitives; each
//! other module adds the methods for one kind of primitive or one kind of treatment.

mod area;
pub(crate) mod backend;
mod cells;
mod clip;
mod cull;
mod dash;
mod extent;
mod footprint;
mod groups;
mod hatch;
mod hatch_styles;
mod highlight;
mod interpolated;
mod line;
mod line_types;
mod marker;
mod ornament;
mod painter;
mod pattern;
mod scene;
mod solid;
mod text;
mod track;

pub(crate) use extent::Extents;
use painter::Frame;
pub(crate) use painter::Painter;
pub(crate) use scene::{Scene, View};
