//! The style properties of 5.7.5 as they act on drawing.

use std::sync::Arc;

use kurbo::Point;

use crate::{base::Colour, scene::model::InteriorStyle};

/// `None` leaves the metafile's value. `intensity` has been spread over the five that it controls.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub fill_colour: Option<Tint>,
    pub stroke_colour: Option<Tint>,
    pub text_colour: Option<Tint>,
    pub raster_intensity: Option<f64>,
    /// For markers and the auxiliary colour, which have no style property of their own.
    pub other_colours: Option<Tint>,
    pub stroke_weight: Option<Measure>,
    pub text_size: Option<Measure>,
    pub text_font: Option<Arc<str>>,
    pub stroke_type: Option<i32>,
    /// From 0 to 1.
    pub stroke_offset: Option<f64>,
    pub interior_style: Option<InteriorStyle>,
    pub hatch_index: Option<i32>,
    pub pattern_index: Option<i32>,
    pub edge_visibility: Option<bool>,
    pub fill_offset: Option<Point>,
}

impl Style {
    /// Whether it can change how far ink reaches.
    pub fn resizes(&self) -> bool {
        let text = self.text_size.is_some() || self.text_font.is_some();
        text || self.stroke_weight.is_some() || self.edge_visibility.is_some()
    }

    /// These properties, inheriting those that are not set from `parent`.
    pub fn over(&self, parent: &Self) -> Self {
        Self {
            fill_colour: self.fill_colour.or(parent.fill_colour),
            stroke_colour: self.stroke_colour.or(parent.stroke_colour),
            text_colour: self.text_colour.or(parent.text_colour),
            raster_intensity: self.raster_intensity.or(parent.raster_intensity),
            other_colours: self.other_colours.or(parent.other_colours),
            stroke_weight: self.stroke_weight.or(parent.stroke_weight),
            text_size: self.text_size.or(parent.text_size),
            text_font: self.text_font.as_ref().or(parent.text_font.as_ref()).cloned(),
            stroke_type: self.stroke_type.or(parent.stroke_type),
            stroke_offset: self.stroke_offset.or(parent.stroke_offset),
            interior_style: self.interior_style.or(parent.interior_style),
            hatch_index: self.hatch_index.or(parent.hatch_index),
            pattern_index: self.pattern_index.or(parent.pattern_index),
            edge_visibility: self.edge_visibility.or(parent.edge_visibility),
            fill_offset: self.fill_offset.or(parent.fill_offset),
        }
    }
}

/// The value of a style property for a colour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tint {
    /// A colour that replaces the metafile's. Its alpha is not used.
    Absolute(Colour),
    /// The metafile's colour faded: 0 gives white, and 1 leaves it unchanged.
    Intensity(f64),
}

impl Tint {
    /// What becomes of the metafile's `colour`. Its alpha stays.
    pub(crate) fn apply(tint: Option<Self>, colour: Colour) -> Colour {
        match tint {
            None => colour,
            Some(Self::Absolute(new)) => Colour { alpha: colour.alpha, ..new },
            Some(Self::Intensity(intensity)) => {
                let fade = |c: u8| (255.0 - intensity * f64::from(255 - c)).round() as u8;
                Colour::rgba(fade(colour.red), fade(colour.green), fade(colour.blue), colour.alpha)
            }
        }
    }
}

/// The value of a style property for a size. Both kinds are above zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Measure {
    /// Millimetres that replace the metafile's size.
    Absolute(f64),
    /// A factor on the metafile's size: 1 is 100%.
    Relative(f64),
}

impl Measure {
    /// What becomes of the metafile's `length`.
    pub(crate) fn apply(measure: Option<Self>, length: f64) -> f64 {
        match measure {
            None => length,
            Some(Self::Absolute(new)) => new,
            Some(Self::Relative(factor)) => length * factor,
        }
    }
}
