//! What CGM drawing means: turns primitives into fills, strokes, images and clips for a back end.
//!
//! A [`Scene`] is what to draw, and a [`View`] where. The [`Painter`] goes through the primitives
//! in [`walk`], and gives each a [`DrawContext`] with its transform and its inherited style. Each
//! other module adds the methods for one kind of primitive or one kind of treatment.
//!
//! Some words have a fixed meaning here:
//!
//! - The *locus* of a primitive is its bare geometry, without line width (ISO 8632's term).
//! - Its *ink* is everything that it paints, and its *reach* is how far that can lie from the
//!   locus.
//! - The *window* is the rectangle of device pixels that is wanted.
//! - *VDC* are the file's own coordinates, and *NVDC* the model's: millimetres, with y upwards.
//! - The *ACI* is the viewer's configuration file, which gives defaults for what a file leaves
//!   open.
//! - A *layer* of a back end is an offscreen group with an opacity, and not a WebCGM layer.
//!
//! A number such as 3.2.1.1 cites a section of WebCGM 2.1, and one such as T.26.7 a row of the
//! tables in its chapter 6, which are *the profile*.

mod area;
pub(crate) mod backend;
mod callout;
mod cells;
mod clip;
mod context;
mod cull;
mod dash;
mod dash_pattern;
mod extent;
mod footprint;
mod groups;
mod hatch;
mod hatch_styles;
mod highlight;
mod interpolated;
mod line;
mod line_floor;
mod line_types;
mod marker;
mod measured_path;
mod ornament;
mod painter;
mod pattern;
mod scene;
mod solid_lines;
mod text;
mod text_box;
mod walk;

use context::DrawContext;
pub(crate) use extent::Extents;
pub(crate) use painter::Painter;
pub(crate) use scene::{Scene, View};
pub(crate) use text_box::TextBox;
